// Puts the regions of a forecast in order of concern.
import type { SavedForecast } from "../saved-results.ts";
import { totalAmong } from "../situation/total.ts";
import type { WeekForecast } from "./result.ts";
import { quantileAt } from "./levels.ts";

const DIRECTIONS = ["rise", "unclear", "fall"] as const;

export interface RankedForecast {
  /** Its place among the result's regions. */
  index: number;
  /** Whether it adds up all the others. */
  isTotal: boolean;
  /** The last week's count, with what is still to be reported. */
  latest: number | null;
  /** Of the last horizon's median from `latest`, as a share. */
  change: number | null;
  /** "rise" or "fall" where that has a chance of 75% or more by the last horizon. */
  direction: (typeof DIRECTIONS)[number];
}

/** Every region has the same number of weeks, in order. */
export function weeksOf({ forecasts, regions }: SavedForecast, index: number): WeekForecast[] {
  const horizon = forecasts.length / regions.length;
  return forecasts.slice(index * horizon, (index + 1) * horizon);
}

/** Any total first. Then the likely rises, the unclear and the likely falls, each by the last horizon's median. */
export function rankForecasts(result: SavedForecast): RankedForecast[] {
  const whole = totalAmong(
    result.regions.map(({ weeks }) => weeks.map(({ end, total }) => ({ date: end, count: total }))),
  );
  const rows = result.regions.map(({ weeks }, index) => {
    const quantiles = weeksOf(result, index).at(-1)?.quantiles ?? [];
    const [low, median, high] = [0.25, 0.5, 0.75].map((level) => quantileAt(quantiles, level));
    const latest = weeks.at(-1)?.eventual?.estimate ?? weeks.at(-1)?.total ?? null;
    const direction = latest === null ? "unclear" : low > latest ? "rise" : high < latest ? "fall" : "unclear";
    const change = latest !== null && latest > 0 ? median / latest - 1 : null;
    const row: RankedForecast = { index, isTotal: index === whole, latest, change, direction };
    return { row, median, group: row.isTotal ? -1 : DIRECTIONS.indexOf(direction) };
  });
  return rows.sort((a, b) => a.group - b.group || b.median - a.median).map(({ row }) => row);
}
