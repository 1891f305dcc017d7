import type { Nowcast } from "../../infer/nowcast/result.ts";
import type { Reports } from "../../observe/reports.ts";
import { totalOf } from "../forecast/late-rows.ts";
import type { LatestWeek } from "./result.ts";

const PEOPLE_IN_A_RATE = 100_000;

/** The latest seven days that have counts, against the seven before. Null if any of them is missing. */
export function latestWeekOf(reports: Reports, nowcast: Nowcast | null, population?: number): LatestWeek | null {
  const { rows, timeOf } = reports;
  const { end, days: covered } = rows[rows.length - 1];
  const days = Math.max(7, covered);
  const tidy = (total: number): number => Number(total.toPrecision(12));
  const [latest, earlier] = [end, end - days].map((last) => totalOf(reports, nowcast, last, days));
  if (Number.isNaN(latest.reported)) return null;
  const reported = tidy(latest.reported);
  const { estimate, lower, upper } = latest.eventual ?? { estimate: reported, lower: reported, upper: reported };
  const before = Number.isNaN(earlier.reported) ? null : tidy(earlier.eventual?.estimate ?? earlier.reported);
  return {
    end: timeOf(end),
    days,
    reported,
    eventual: { estimate, lower, upper },
    before,
    change: before !== null && before > 0 && estimate >= 0 ? estimate / before - 1 : null,
    rate: population ? (PEOPLE_IN_A_RATE * estimate) / population : null,
  };
}
