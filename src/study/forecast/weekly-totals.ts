import { dailyCounts, firstDayOf, type Report } from "../../observe/reports.ts";
import { sum } from "../../numerics/statistics.ts";

/** The rows that end after one day, and no later than another. */
export function rowsBetween(rows: readonly Report[], after: number, until: number): Report[] {
  const countUpTo = (day: number): number => {
    let [low, high] = [0, rows.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (rows[middle].end <= day) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  return rows.slice(countUpTo(after), countUpTo(until));
}

/** Sums of `size` values each, counted back from the end. What is left over at the start is dropped. */
export function sumsFromEnd(values: Float64Array, size: number): number[] {
  const sums: number[] = [];
  for (let start = values.length % size; start < values.length; start += size) {
    let total = 0;
    for (let i = start; i < start + size; i++) total += values[i];
    sums.push(total);
  }
  return sums;
}

/** Removes the rounding error of sharing a whole count among days and adding it up again. */
function tidy(total: number): number {
  return Math.abs(total - Math.round(total)) < 1e-12 * Math.abs(total) ? Math.round(total) : total;
}

/** The totals of up to `weeks` weeks ending on `origin`, as reported by that day. NaN where a day is missing. */
export function weeklyTotals(rows: readonly Report[], origin: number, weeks = Infinity): number[] {
  const first = Math.max(firstDayOf(rows[0]), origin - 7 * weeks + 1);
  if (first > origin) return [];
  return sumsFromEnd(dailyCounts(rowsBetween(rows, first - 1, origin), first, origin), 7).map(tidy);
}

/** The total that the week, or other `days`, ending on `end` turned out to have. NaN if a day is missing. */
export function finalTotal(rows: readonly Report[], end: number, days = 7): number {
  return tidy(sum(dailyCounts(rowsBetween(rows, end - days, end + Math.max(28, days)), end - days + 1, end)));
}
