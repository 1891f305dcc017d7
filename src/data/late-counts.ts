// The words for last counts that are not yet complete.
import { option } from "../errors/option.ts";
import { formatNumber, formatPercent } from "../errors/wording.ts";
import { incompleteTail, type Tail } from "./incomplete-tail.ts";
import type { Series, Triangle } from "./series.ts";
import { type TimeAxis, toDayNumber } from "./time-axis.ts";

/** Completeness is judged on this many of the latest counts that have had time to fill. */
const COUNTS_JUDGED = 60;

/**
 * The share of its present size that a count typically had at a given age, in the triangle's own units of time.
 * Undefined where no count has been followed well beyond that age.
 */
function completeness({ asOf, copies, time, reported, values }: Triangle, age: number): number | undefined {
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

export const when = ({ time }: Series, row: number): string =>
  typeof time[row] === "string" ? time[row] : `time ${time[row]}`;

export function describeTail(series: Series, { rows, look }: Tail): string {
  const first = series.values.length - rows;
  if (rows === 1)
    return `The last count, ${formatNumber(series.values[first] ?? 0)} at ${when(series, first)}, is well below what those before it suggest, and may be incomplete.`;
  const finding =
    look === "paused" ? "are 0, as when reports have paused" : "dwindle as counts do when reports are still to come";
  return `The last ${rows} counts, from ${when(series, first)}, ${finding}, and may be incomplete.`;
}

/** The last counts, if the report dates show that counts of their age still had over a tenth to come. */
function byReportDates({ time }: Series, triangle: Triangle, { ends }: TimeAxis): string | undefined {
  const shareAt = (row: number): number => completeness(triangle, toDayNumber(triangle.asOf) - ends[row]) ?? 1;
  const last = ends.length - 1;
  let whole = last;
  while (whole > 0 && shareAt(whole) < 0.9) whole--;
  if (whole === last) return undefined;
  return (
    `${whole === last - 1 ? "The last count is" : `The last ${last - whole} counts are`} still being reported, and may look like a fall: at the age of the latest, ` +
    `earlier ones had ${formatPercent(Math.round(100 * shareAt(last)) / 100)} of their present size. ${option("to", time[whole])} leaves out what is incomplete.`
  );
}

/** What the report dates show of the last counts, or else what their look suggests. */
export function lateCountsNote(series: Series, axis: TimeAxis): string | undefined {
  if (series.triangle) return byReportDates(series, series.triangle, axis);
  const tail = incompleteTail(series, axis);
  if (!tail) return undefined;
  const whole = series.time[series.time.length - 1 - tail.rows];
  return `${describeTail(series, tail)} ${option("to", whole)} leaves ${tail.rows === 1 ? "it" : "them"} out.`;
}
