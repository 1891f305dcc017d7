// One region's weeks, reported and forecast, as distributions.
import type { Series } from "../../data/series.ts";
import { toDayNumber } from "../../data/time-axis.ts";
import type { ForecastResult } from "../forecast/result.ts";
import { aroundEstimate, throughQuantiles, type Distribution } from "./distribution.ts";
import { lastDayOf, reportedWeeks } from "./hub-weeks.ts";

/** Of a log count that looks settled. Hubs score a peak months later, after hospitals have corrected their reports. */
const REVISION_SD = 0.05;

export interface Outlook {
  /** Whether its forecasts are whole counts. */
  isWhole: boolean;
  /** Of the week that ends on a day. Undefined for a week that is neither reported nor forecast. */
  week(end: number): Distribution | undefined;
  /** That week's value in each path. A reported week is at its likely eventual count, and an unknown one is NaN. */
  along(end: number, scores: readonly Float64Array[]): Float64Array;
  /** The same, but each path has its own revision of the reported weeks. */
  revisedAlong(end: number, scores: readonly Float64Array[]): Float64Array;
}

/** Undefined if the series was given no forecast. */
export function outlookOf(series: Series, { regions, forecasts }: ForecastResult): Outlook | undefined {
  const isOwn = ({ region }: { region: string | null }): boolean => region === (series.region ?? null);
  const [basis, ahead] = [regions.find(isOwn), forecasts.filter(isOwn)];
  if (!basis) return undefined;
  const [lastDay, reported] = [lastDayOf(series), reportedWeeks(series)];
  const week = (end: number): Distribution | undefined => {
    const forecast = ahead.find(({ targetEndDate }) => toDayNumber(targetEndDate) === end);
    if (forecast) return throughQuantiles(forecast.quantiles);
    const eventual = basis.weeks.find((own) => toDayNumber(own.end) === end)?.eventual;
    if (eventual) return aroundEstimate(eventual);
    const count = end <= lastDay ? reported(end) : NaN;
    return Number.isNaN(count) ? undefined : () => Math.max(0, count);
  };
  const along = (end: number, scores: readonly Float64Array[]): Float64Array => {
    const at = week(end);
    if (at && end > lastDay) return scores[(end - lastDay) / 7 - 1].map(at);
    return new Float64Array(scores[0].length).fill(at?.(0) ?? NaN);
  };
  const revisedAlong = (end: number, scores: readonly Float64Array[]): Float64Array => {
    const [at, [first]] = [week(end), scores];
    if (!at || end > lastDay) return along(end, scores);
    // Another path's score, so that a revision is independent of the weeks to come.
    return first
      .map((_, path) => first[(path + 1) % first.length])
      .map((score) => at(score) * Math.exp(REVISION_SD * score));
  };
  return { isWhole: ahead.every(({ quantiles }) => quantiles.every(Number.isInteger)), week, along, revisedAlong };
}
