// Puts the regions of a forecast in order of concern.
import { toDayNumber } from "../../data/time-axis.ts";
import { median as middleOf } from "../../numerics/statistics.ts";
import type { SavedForecast } from "../saved-results.ts";
import { totalAmong } from "../situation/total.ts";
import type { WeekForecast } from "./result.ts";
import { quantileAt } from "./levels.ts";

const DIRECTIONS = ["rise", "unclear", "fall"] as const;
type Direction = (typeof DIRECTIONS)[number];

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
  direction: Direction;
  /** The same for the first horizon. */
  firstDirection: Direction;
  /** Whether its forecast ends before most regions' data do. */
  isStale: boolean;
}

/** Every region has the same number of weeks, in order. */
export function weeksOf({ forecasts, regions }: SavedForecast, index: number): WeekForecast[] {
  const horizon = forecasts.length / regions.length;
  return forecasts.slice(index * horizon, (index + 1) * horizon);
}

function directionOf({ quantiles }: WeekForecast, latest: number | null): Direction {
  if (latest === null) return "unclear";
  return quantileAt(quantiles, 0.25) > latest ? "rise" : quantileAt(quantiles, 0.75) < latest ? "fall" : "unclear";
}

/**
 * Any total first. Then the likely rises, the unclear and the likely falls, each by the last horizon's median. Regions
 * whose data stopped long ago come last.
 */
export function rankForecasts(result: SavedForecast): RankedForecast[] {
  const whole = totalAmong(
    result.regions.map(({ weeks }) => weeks.map(({ end, total }) => ({ date: end, count: total }))),
  );
  const usualEnd = middleOf(result.regions.map(({ weeks }) => toDayNumber(weeks.at(-1)?.end ?? 0)));
  const rows = result.regions.map(({ weeks }, index) => {
    const ahead = weeksOf(result, index);
    const last = ahead[ahead.length - 1];
    const [median, isStale] = [quantileAt(last.quantiles, 0.5), toDayNumber(last.targetEndDate) <= usualEnd];
    const latest = weeks.at(-1)?.eventual?.estimate ?? weeks.at(-1)?.total ?? null;
    const [firstDirection, direction] = [ahead[0], last].map((week) => directionOf(week, latest));
    const change = latest !== null && latest > 0 ? median / latest - 1 : null;
    const row: RankedForecast = { index, isTotal: index === whole, latest, change, direction, firstDirection, isStale };
    return { row, median, group: row.isTotal ? -1 : isStale ? DIRECTIONS.length : DIRECTIONS.indexOf(direction) };
  });
  return rows.sort((a, b) => a.group - b.group || b.median - a.median).map(({ row }) => row);
}
