import type { Series } from "./series.ts";
import { DAY_MS } from "./time/calendar.ts";

/** Days since 1970-01-01 for an ISO date; a number stays as it is. */
export function toDayNumber(time: string | number): number {
  return typeof time === "number" ? time : Date.parse(`${time}T00:00:00Z`) / DAY_MS;
}

/** The ISO date nearest to a day number. */
export function toIsoDate(day: number): string {
  return new Date(Math.round(day) * DAY_MS).toISOString().slice(0, 10);
}

/** Whether a value is a date that exists, written as 2020-03-09. */
export function isIsoDate(value: unknown): value is string {
  if (typeof value !== "string" || !/^\d{4}-\d\d-\d\d$/.test(value)) return false;
  const day = toDayNumber(value);
  return !Number.isNaN(day) && toIsoDate(day) === value;
}

/** The last day that `toIsoDate` can write. */
export const LATEST_DAY = 2_932_896;

/** A series' times as numbers. */
export interface TimeAxis {
  /** Whether the numbers are day numbers of dates. */
  dated: boolean;
  ends: number[];
  /** The length of time that each value covers. */
  spans: number[];
  /** The usual (median) step between rows. */
  step: number;
}

export function timeAxis({ time, spans }: Pick<Series, "time" | "spans">): TimeAxis {
  const ends = Array.from<string | number, number>(time, toDayNumber);
  const steps = ends.slice(1).map((end, row) => end - ends[row]);
  const step = steps.toSorted((a, b) => a - b)[(steps.length - 1) >> 1] ?? spans?.[0] ?? 1;
  return {
    dated: typeof time[0] === "string",
    ends,
    spans: spans ?? ends.map((_, row) => steps[row - 1] ?? step),
    step,
  };
}
