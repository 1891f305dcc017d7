import { withoutTotals } from "../../data/assemble/totals.ts";
import { toDayNumber } from "../../data/time-axis.ts";
import type { ReportedCount } from "./result.ts";

/** The latest counts of each region that are compared. */
const COUNTS_SEEN = 60;

/** The place of the region that adds up all the others, as a nation does beside its states, or -1. */
export function totalAmong(regions: readonly (readonly Pick<ReportedCount, "date" | "count">[])[]): number {
  const all = regions.map(
    (counts) => new Map(counts.slice(-COUNTS_SEEN).map(({ date, count }) => [date, count ?? NaN])),
  );
  const dates = [...new Set(all.flatMap((own) => [...own.keys()]))]
    .sort((a, b) => toDayNumber(a) - toDayNumber(b))
    .slice(-COUNTS_SEEN);
  return withoutTotals(all.map((own) => Float64Array.from(dates, (date) => own.get(date) ?? NaN))).whole ?? -1;
}
