import type { WeekSystem } from "../options.ts";

export const DAY_MS = 86_400_000;
/** The spreadsheet serial of 1970-01-01. */
export const SERIAL_OF_EPOCH = 25_569;
/** The serial of 1904-01-01, from which some workbooks count instead. */
export const SERIAL_OF_1904 = 1462;

/** Days since 1970-01-01, or undefined for a date that no calendar has. */
export function dayOf(year: number, month: number, day: number): number | undefined {
  if (!(year >= 1000 && year <= 2999 && month >= 1 && month <= 12 && day >= 1)) return undefined;
  const days = Date.UTC(year, month - 1, day) / DAY_MS;
  return days <= monthEnd(12 * year + month - 1) ? days : undefined;
}

/** Months since January of year 0. */
export function monthOf(day: number): number {
  const date = new Date(day * DAY_MS);
  return 12 * date.getUTCFullYear() + date.getUTCMonth();
}

/** The last day of a month, counted as by `monthOf`. */
export function monthEnd(month: number): number {
  return Date.UTC(Math.floor(month / 12), (month % 12) + 1, 0) / DAY_MS;
}

/** 0 for Sunday to 6 for Saturday. */
export function weekdayOf(day: number): number {
  return (((day + 4) % 7) + 7) % 7;
}

/** The last day of the week that holds a day: Sunday for ISO weeks, and Saturday for MMWR weeks. */
export function endOfWeek(day: number, system: WeekSystem): number {
  return day + (((system === "iso" ? 7 : 6) - weekdayOf(day)) % 7);
}

/** The last day of a numbered week, or undefined if the year has no such week. In both systems week 1 holds 4 January. */
export function weekEnd(year: number, week: number, system: WeekSystem): number | undefined {
  const [first, next] = [year, year + 1].map((each) => endOfWeek(Date.UTC(each, 0, 4) / DAY_MS, system));
  const end = first + 7 * (week - 1);
  return year >= 1000 && year <= 2999 && week >= 1 && end < next ? end : undefined;
}

/** The number of the week that holds a day. A week belongs to the year of its fourth day. */
export function weekOf(day: number, system: WeekSystem): number {
  const fourth = endOfWeek(day, system) - 3;
  return 1 + Math.floor((fourth - Date.UTC(Math.floor(monthOf(fourth) / 12), 0, 1) / DAY_MS) / 7);
}

/** The year, month and day of a day number. */
export function partsOf(day: number): { year: number; month: number; day: number } {
  const date = new Date(Math.floor(day) * DAY_MS);
  return { year: date.getUTCFullYear(), month: date.getUTCMonth() + 1, day: date.getUTCDate() };
}
