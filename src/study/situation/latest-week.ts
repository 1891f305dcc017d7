import type { Series } from "../../data/series.ts";
import type { Nowcast } from "../../infer/nowcast/result.ts";
import { sum } from "../../numerics/statistics.ts";
import type { Reports } from "../../observe/reports.ts";
import { totalOf } from "../forecast/late-rows.ts";
import { countedIn } from "./counted.ts";
import { lastReport } from "./last-report.ts";
import type { LatestWeek } from "./result.ts";

const PEOPLE_IN_A_RATE = 100_000;

/** The latest seven days before any pause in reporting, against the seven before. Null if any of them is missing. */
export function latestWeekOf(series: Series, reports: Reports, nowcast: Nowcast | null): LatestWeek | null {
  const { rows, timeOf, dayOf } = reports;
  const { population, imported = [], time } = series;
  const counted = countedIn(series);
  const { end, days: covered } = nowcast ? rows[rows.length - 1] : lastReport(series, reports);
  const days = Math.max(7, covered);
  const tidy = (total: number): number => Number(total.toPrecision(12));
  const [latest, earlier] = [end, end - days].map((last) => totalOf(reports, nowcast, last, days));
  if (Number.isNaN(latest.reported)) return null;
  const reported = tidy(latest.reported);
  const { estimate, lower, upper } = latest.eventual ?? { estimate: reported, lower: reported, upper: reported };
  const before = Number.isNaN(earlier.reported) ? null : tidy(earlier.eventual?.estimate ?? earlier.reported);
  const isWithin = (row: number): boolean =>
    Math.round(dayOf(time[row])) > end - days && Math.round(dayOf(time[row])) <= end;
  return {
    end: timeOf(end),
    days,
    reported,
    imported: counted === "local-cases" ? tidy(sum(imported.map((count, row) => (isWithin(row) && count) || 0))) : null,
    eventual: { estimate, lower, upper },
    before,
    change: before !== null && before > 0 && estimate >= 0 ? estimate / before - 1 : null,
    rate: population && counted !== "rate" ? (PEOPLE_IN_A_RATE * estimate) / population : null,
  };
}
