import type { Series, TimeUnit } from "../../data/series.ts";
import type { Notice } from "../../errors/notice.ts";
import type { Estimate } from "../../numerics/estimate.ts";

export interface NowcastOptions {
  /**
   * For a file with one date only: the days from that date until a case appears in the file, as a number or a law such
   * as "gamma(6, 4)". A number is the mean of a usual law, and 0 says that the counts are complete. Report dates in the file take its place.
   */
  reportDelay?: string | number;
  /** When a file with one date only was drawn up. By default, its last date. */
  asOf?: string | number;
  /** What one unit of time is, in a file whose times are plain numbers. */
  timeUnit?: TimeUnit;
}

/** One interval whose count may still change. */
export interface LateCount {
  /** Its place in `Nowcast.series`. */
  row: number;
  reported: number;
  /**
   * What is expected to have been reported by now, as a share of the eventual count, from the delays alone. It is
   * above 1 where counts are revised down. Null where nothing says, and the count must not be used.
   */
  share: number | null;
  /** The sd of the logarithm of the true share about that, beyond counting noise. */
  shareSd: number;
  /** Of the eventual count. The same place in each interval's draws belongs to one joint draw. */
  draws: Float64Array;
}

/** How long reports take at present, in days from the date by which they are counted. */
export interface ReportDelay {
  mean: Estimate;
  /** The days by which half, and 95%, have come. */
  median: number;
  nearlyAll: number;
  /** The share of the eventual count that is known at each age in `days`. */
  days: number[];
  shares: number[];
}

/** What a series' latest counts will become. */
export interface Nowcast {
  /** What says that they are incomplete: dates in the file, `reportDelay`, or only the look of the last counts. */
  basis: "report-dates" | "given-delay" | "looks-incomplete";
  asOf: string | number;
  /** The series, carried on to `asOf` with zeros where nothing has been reported yet. Copies and tables with one date are not. */
  series: Series;
  /** Its last rows, without a gap. */
  counts: LateCount[];
  /** Between the errors of neighbouring rows' shares. */
  correlation: number;
  /** Null where the counts only look incomplete, or where none has lately changed after its first report. */
  delay: ReportDelay | null;
  concerns: Notice[];
}
