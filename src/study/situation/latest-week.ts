import type { Nowcast } from "../../infer/nowcast/result.ts";
import { quantile, sum } from "../../numerics/statistics.ts";
import { dailyCounts, firstDayOf, type Reports } from "../../observe/reports.ts";
import type { LatestWeek } from "./result.ts";

const PEOPLE_IN_A_RATE = 100_000;

/** The latest seven days that have counts, against the seven before. Null if any of them is missing. */
export function latestWeekOf(reports: Reports, nowcast: Nowcast | null, population?: number): LatestWeek | null {
  const { rows, timeOf, dayOf } = reports;
  const { end, days: covered } = rows[rows.length - 1];
  const days = Math.max(7, covered);
  const late = new Map(nowcast?.counts.map((count) => [Math.round(dayOf(nowcast.series.time[count.row])), count]));
  const totalsTo = (last: number): { reported: number; draws: Float64Array } => {
    const reported = sum(dailyCounts(rows, last - days + 1, last));
    const draws = new Float64Array(nowcast?.counts[0]?.draws.length ?? 1).fill(reported);
    for (const row of rows.filter((own) => own.end > last - days && firstDayOf(own) <= last)) {
      const share = (Math.min(last, row.end) - Math.max(last - days, row.end - row.days)) / row.days;
      late.get(row.end)?.draws.forEach((draw, at) => (draws[at] += share * (draw - row.count)));
    }
    return { reported, draws };
  };
  const tidy = (total: number): number => Number(total.toPrecision(12));
  const [{ reported, draws }, earlier] = [totalsTo(end), totalsTo(end - days)];
  if (Number.isNaN(reported)) return null;
  const [estimate, lower, upper] = [0.5, 0.025, 0.975].map((level) => tidy(quantile(draws, level)));
  const before = Number.isNaN(earlier.reported) ? null : tidy(quantile(earlier.draws, 0.5));
  return {
    end: timeOf(end),
    days,
    reported: tidy(reported),
    eventual: { estimate, lower, upper },
    before,
    change: before !== null && before > 0 && estimate >= 0 ? estimate / before - 1 : null,
    rate: population ? (PEOPLE_IN_A_RATE * estimate) / population : null,
  };
}
