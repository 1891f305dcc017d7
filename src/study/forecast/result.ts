import type { Series } from "../../data/series.ts";
import type { Notice } from "../../errors/notice.ts";
import type { Estimate } from "../../numerics/estimate.ts";
import type { PastForecast } from "./replay.ts";
import type { Scores } from "./scoring.ts";

/** The distribution of one week's eventual total. Horizon 1 is the first week after the data. */
export interface WeekForecast {
  region: string | null;
  horizon: number;
  targetEndDate: string | number;
  /** One for each of the result's levels. */
  quantiles: number[];
}

/** How the same method did on the same series, from each recent week and with only the data up to that week. */
export interface TrackRecord extends Scores {
  byHorizon: (Scores & { horizon: number })[];
  history: PastForecast[];
  /** Given where those data have been revised since, which flatters the record. A backtest uses them as they stood. */
  revised?: true;
}

/** The factors by which the members' mean was multiplied, one for each horizon. */
export interface Adjustments {
  /** For what the same weeks held in earlier years, here, in the other regions and in any related series. */
  season: number[];
  /** For how this region's trend differs from the others'. */
  regions: number[];
  /** For how forecasts from a like trend have fared. */
  record: number[];
  /** The other regions that it learnt from. */
  otherRegions: number;
}

/** What stands behind one region's forecast. */
export interface ForecastBasis {
  region: string | null;
  /** What was counted. */
  name: string | null;
  /** With "prevalence", each weekly figure is the number present on the week's last day. Earlier versions have none. */
  kind?: Series["kind"];
  /**
   * The latest weeks as reported. The total is null where a day is missing. A week with reports still to come has
   * `eventual`. That is null only in results of earlier versions, where nothing said how many.
   */
  weeks: { end: string | number; total: number | null; eventual?: Estimate | null }[];
  /** Each member's share of the ensemble and its central total for each horizon. Empty for any other model. */
  members: { name: string; weight: number; totals: number[] }[];
  /** Only the ensemble has these. */
  adjustments?: Adjustments;
  /** Null where the series is too short to have one. */
  trackRecord: TrackRecord | null;
  /** Its own, with their messages in `warnings`. The result's warnings merge those of all regions. */
  concerns: Notice[];
  warnings: string[];
}

export interface ForecastResult {
  model: string;
  levels: number[];
  forecasts: WeekForecast[];
  regions: ForecastBasis[];
  warnings: string[];
}
