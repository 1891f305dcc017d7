import type { Triangle } from "./series.ts";
import { toDayNumber } from "./time-axis.ts";

/** Completeness is judged on this many of the latest counts that have had time to fill. */
const COUNTS_JUDGED = 60;

/**
 * The share of its present size that a count typically had at a given age, in the triangle's own units of time.
 * Undefined where no count has been followed well beyond that age.
 */
export function completeness({ asOf, copies, time, reported, values }: Triangle, age: number): number | undefined {
  const [now, firstCopy] = [toDayNumber(asOf), copies ? toDayNumber(copies[0]) : -Infinity];
  const days = Array.from<string | number, number>(time, toDayNumber);
  const followed = [...new Set(days)].filter((day) => day + age >= firstCopy && day + age < now);
  const older = followed.slice(0, Math.ceil(followed.length * 0.75)).slice(-COUNTS_JUDGED);
  let [then, eventually] = [0, 0];
  for (const [row, day] of days.entries()) {
    if (!(day >= older[0] && day <= older[older.length - 1])) continue;
    eventually += values[row];
    if (toDayNumber(reported[row]) <= day + age) then += values[row];
  }
  return eventually >= 10 ? then / eventually : undefined;
}
