// A mistyped date after all the others of a line list would make the weeks before it look empty, and every delay seem
// to have had time to end.
import { median, sum } from "../numerics/statistics.ts";

/** So many cases can be slips, or this part of all if that is more. */
const [FEW, PART] = [2, 0.01];
/** The gap before them has at least so many days, and so many usual steps. Only its first days count. */
const [LEAST_DAYS, LEAST_STEPS, MOST_DAYS] = [4, 3, 14];
/** For each stray case, and one more, so many were due in the gap at the pace before it. */
const DUE = 15;
/** A shorter list may be of one burst of cases, which can well stop dead. */
const FEWEST_DATES = 10;

/**
 * The last day that is not among a few strays after a gap, or undefined if none stray. `days` has each row's latest
 * date, and `counts` its cases. A gap of over `longest` days needs no cases to have been due.
 */
export function lastBeforeStrays(
  days: readonly number[],
  counts: readonly number[] = [],
  longest = Infinity,
): number | undefined {
  const cases = new Map<number, number>();
  for (const [row, day] of days.entries())
    if (Number.isFinite(day)) cases.set(day, (cases.get(day) ?? 0) + (counts[row] ?? 1));
  const latest = [...cases].sort(([a], [b]) => b - a);
  const most = Math.max(FEW, PART * sum([...cases.values()]));
  let found: number | undefined;
  for (let [at, strays] = [1, 0]; at + FEWEST_DATES <= latest.length; at++) {
    strays += latest[at - 1][1];
    if (strays > most) break;
    const [[day], gap] = [latest[at], latest[at - 1][0] - latest[at][0]];
    const step = median(latest.slice(at + 1, at + FEWEST_DATES).map(([each], index) => latest[at + index][0] - each));
    if (gap < Math.max(LEAST_DAYS, LEAST_STEPS * step)) continue;
    const span = Math.max(7, step);
    const pace = sum(latest.slice(at).map(([each, count]) => (each > day - span ? count : 0))) / span;
    const due = pace * Math.min(gap, Math.max(MOST_DAYS, LEAST_STEPS * step));
    if (due >= DUE * (strays + 1) || gap > Math.max(longest, 30 * step)) found = day;
  }
  return found;
}
