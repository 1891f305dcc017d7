import type { ReportDelay } from "../../infer/nowcast/result.ts";
import type { Assumed, RegionCourse } from "../../infer/rt/course.ts";
import type { Estimate } from "../../numerics/estimate.ts";
import type { WeekForecast } from "../forecast/result.ts";

/** One recent interval's eventual count. */
export interface NowcastRow {
  date: string | number;
  reported: number;
  /** One for each of the result's levels. */
  quantiles: number[];
}

/** One count as the file has it. */
export interface ReportedCount {
  /** The last of the `days` that it covers. */
  date: string | number;
  days: number;
  count: number | null;
}

/** The last seven days before any pause in reporting, or the last count where counts cover more. */
export interface LatestWeek {
  end: string | number;
  days: number;
  reported: number;
  /** Imported cases, as reported. They are in none of the other numbers. Null unless the file has some. */
  imported: number | null;
  /** With what is still to be reported. Where nothing is, all three numbers equal `reported`. */
  eventual: Estimate;
  /** The eventual total of as many days before, and the change from it: 0.25 is a rise of a quarter. */
  before: number | null;
  change: number | null;
  /** The eventual total for each 100,000 people. Null if the population is not known, or the file holds a rate. */
  rate: number | null;
}

/** One region's situation. Its counts are given even if it has a `failure`. */
export interface RegionSituation extends RegionCourse {
  region: string | null;
  /** The name in full, where `region` is a code and the table of populations has its name. */
  regionName: string | null;
  /** What was counted. */
  name: string | null;
  /**
   * What the counts, weeks and forecasts are of. Where the file tells imported cases apart, they leave those out. A rate's
   * values are added up as counts would be, so a week of daily ones is seven times their average.
   */
  counted: "cases" | "local-cases" | "rate";
  population: number | null;
  /** Whether it adds up the other regions, as a nation does beside its states. */
  isTotal: boolean;
  /** 1 for the region of most concern, and 0 for a total. */
  rank: number;
  counts: ReportedCount[];
  latestWeek: LatestWeek | null;
  /** Empty where nothing says that the latest counts are incomplete. */
  nowcast: NowcastRow[];
  /** What does say so, with the delay if it is known. */
  late: {
    basis: "report-dates" | "given-delay" | "looks-incomplete";
    asOf: string | number;
    delay: ReportDelay | null;
  } | null;
  /** Weekly totals. Empty where the series allows none, and a warning says why. */
  forecasts: WeekForecast[];
}

export interface SituationResult {
  format: 1;
  levels: number[];
  assumed: Assumed;
  /** In the order given. */
  regions: RegionSituation[];
  /** Those of all regions, merged. */
  warnings: string[];
}
