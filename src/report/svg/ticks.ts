import { ticks, tickStep } from "d3-array";
import { toIsoDate } from "../../data/time-axis.ts";
import { DAY_MS } from "../../data/time/calendar.ts";

/** A labelled value on an axis. A date's year, where it is new, is a second line. */
export interface Tick {
  value: number;
  lines: string[];
}

const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const DAYS_IN_MONTH = 30.44;
const FIRST_MONDAY = 4;
const UNITS = [
  [1e9, "bn"],
  [1e6, "M"],
  [1e3, "k"],
] as const;

/** A round number in few characters, in the unit that suits `size`: 0.25, 2000, 20k, 1.5M, 1e-6. */
function tickLabel(value: number, size: number): string {
  const rounded = (scaled: number): number => Number(scaled.toPrecision(12));
  if (value === 0) return "0";
  if (size >= 1e12 || size < 1e-3) return rounded(value).toExponential().replace("+", "").replace(/^-/, "−");
  const [unit, suffix] = (size >= 1e4 && UNITS.find(([least]) => size >= least)) || [1, ""];
  return `${rounded(value / unit)}${suffix}`.replace(/^-/, "−");
}

export function linearTicks(low: number, high: number, count: number): Tick[] {
  const size = Math.max(Math.abs(low), Math.abs(high));
  return ticks(low, high, count).map((value) => ({ value, lines: [tickLabel(value, size)] }));
}

/** Powers of ten; with 2 and 5 times each where there is room, and evenly spaced numbers within a narrow range. */
export function logTicks(low: number, high: number, count: number): Tick[] {
  const decades = Math.log10(high) - Math.log10(low);
  if (decades < 0.9) return linearTicks(low, high, Math.min(count, 5));
  const multiples = decades * 3 <= count + 2 ? [1, 2, 5] : decades * 2 <= count + 2 ? [1, 3] : [1];
  const stride = Math.ceil(decades / (count + 2));
  const values: number[] = [];
  for (let power = Math.floor(Math.log10(low) / stride) * stride; power <= Math.log10(high) + 1; power += stride)
    values.push(...multiples.map((multiple) => Number(`${multiple}e${power}`)));
  return values
    .filter((value) => value >= low * (1 - 1e-9) && value <= high * (1 + 1e-9))
    .map((value) => ({ value, lines: [tickLabel(value, value)] }));
}

/** Day numbers at a round step of at least `gap` days: days, Mondays, or the starts of months or years. */
function roundDays(low: number, high: number, gap: number): { days: number[]; unit: "day" | "month" | "year" } {
  const multiples = (from: number, to: number, step: number): number[] => {
    const first = Math.ceil(from / step);
    return Array.from({ length: Math.max(0, Math.floor(to / step) - first + 1) }, (_, index) => (first + index) * step);
  };
  const dayStep = [1, 2, 3, 7, 14].find((step) => step >= gap);
  if (dayStep) {
    const days = multiples(low - FIRST_MONDAY, high - FIRST_MONDAY, dayStep).map((day) => day + FIRST_MONDAY);
    return { days, unit: "day" };
  }
  const months = gap / DAYS_IN_MONTH;
  const monthStep = [1, 2, 3, 4, 6, 12].find((step) => step >= months) ?? 12 * tickStep(0, months / 8, 1);
  const monthOf = (day: number): number => 12 * 1970 + day / DAYS_IN_MONTH;
  const days = multiples(monthOf(low) - 3, monthOf(high) + 3, monthStep)
    .map((month) => Date.UTC(1970, month - 12 * 1970) / DAY_MS)
    .filter((day) => day >= low && day <= high);
  return { days, unit: monthStep < 12 ? "month" : "year" };
}

export function dateTicks(low: number, high: number, count: number): Tick[] {
  const { days, unit } = roundDays(low, high, (high - low) / (count + 1));
  const dates = days.map((day) => toIsoDate(day).split("-"));
  return dates.map(([year, month, day], index) => {
    const monthName = MONTHS[Number(month) - 1];
    const label = unit === "day" ? `${Number(day)} ${monthName}` : monthName;
    const lines = unit === "year" ? [year] : year === dates[index - 1]?.[0] ? [label] : [label, year];
    return { value: days[index], lines };
  });
}
