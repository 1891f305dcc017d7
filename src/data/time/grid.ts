import { checkLimit, type DataLimits } from "../limits.ts";
import { monthEnd, monthOf } from "./calendar.ts";

/** This many equal steps in a row are a rhythm of reporting, and not a run of gaps. */
const RHYTHM_STEPS = 3;

/** The times of a series, with those restored that a regular series lacks. */
export interface Grid {
  times: number[];
  /** The usual step between rows, if the series has one. */
  step?: number | "month";
  /** The length of the first interval, which no earlier row marks. */
  firstSpan: number;
}

/** Rounds away the error of subtracting decimal fractions. */
export const tidy = (value: number): number => (Number.isInteger(value) ? value : Number(value.toPrecision(12)));

function commonest(steps: number[]): number {
  const counts = new Map<number, number>();
  for (const step of steps) counts.set(step, (counts.get(step) ?? 0) + 1);
  return [...counts].reduce((best, entry) =>
    entry[1] > best[1] || (entry[1] === best[1] && entry[0] < best[0]) ? entry : best,
  )[0];
}

/** The step that is usual around each step, since a daily series may turn weekly. */
function rhythms(steps: number[]): number[] {
  const startsRun = (index: number): boolean =>
    index + RHYTHM_STEPS <= steps.length &&
    steps.slice(index, index + RHYTHM_STEPS).every((step) => step === steps[index]);
  let current = steps.find((_, index) => startsRun(index)) ?? commonest(steps);
  return steps.map((step, index) => (step !== current && startsRun(index) ? (current = step) : current));
}

function monthlyGrid(times: number[], areMonths: boolean): Grid | undefined {
  const dayOfMonth = (day: number): number => day - monthEnd(monthOf(day) - 1);
  const areEnds = times.every((day) => day === monthEnd(monthOf(day)));
  if (!areEnds && !times.every((day) => dayOfMonth(day) === dayOfMonth(times[0]))) return undefined;
  const months = times.map(monthOf);
  const steps = months.slice(1).map((month, index) => month - months[index]);
  if (!areMonths && (steps.length < 2 || commonest(steps) !== 1)) return undefined;
  const inMonth = (month: number): number =>
    areEnds ? monthEnd(month) : Math.min(monthEnd(month), monthEnd(month - 1) + dayOfMonth(times[0]));
  const filled = Array.from({ length: months[months.length - 1] - months[0] + 1 }, (_, index) =>
    inMonth(months[0] + index),
  );
  return { times: filled, step: "month", firstSpan: times[0] - inMonth(months[0] - 1) };
}

/**
 * Finds the rhythm of ascending times. A step that is a multiple of the rhythm hides absent rows; where fewer than
 * half the steps keep any rhythm, the intervals are simply uneven.
 */
export function findGrid(
  times: number[],
  { dated, step }: { dated: boolean; step?: number | "month" },
  limits: DataLimits,
): Grid {
  if (dated) checkLimit(limits, "span", times[times.length - 1] - times[0]);
  const monthly = dated && typeof step !== "number" ? monthlyGrid(times, step === "month") : undefined;
  if (monthly) return monthly;
  const steps = times.slice(1).map((time, index) => Number((time - times[index]).toPrecision(9)));
  const given = typeof step === "number" ? step : undefined;
  if (steps.length === 0) return { times, step: given, firstSpan: given ?? 1 };
  const usual = given ? steps.map(() => given) : rhythms(steps);
  const kept = steps.filter((each, index) => each === usual[index]).length;
  if (
    !given &&
    (2 * kept < steps.length ||
      (kept === 1 && steps.length === 2 && steps[0] !== 1 && steps[1] !== 1 && Math.min(...steps) !== 7))
  )
    return { times, firstSpan: steps[0] };
  const filled = [times[0]];
  steps.forEach((each, index) => {
    const count = Number((each / usual[index]).toPrecision(7));
    if (Number.isInteger(count)) {
      checkLimit(limits, "span", filled.length + count - 1);
      for (let absent = 1; absent < count; absent++) filled.push(tidy(times[index] + absent * usual[index]));
    }
    filled.push(times[index + 1]);
  });
  return { times: filled, step: commonest(usual), firstSpan: usual[0] };
}
