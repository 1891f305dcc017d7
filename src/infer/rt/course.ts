import type { Notice } from "../../errors/notice.ts";
import type { Estimate } from "../../numerics/estimate.ts";

/** An estimate for the infections of one day, with its 95% interval. */
export interface DayEstimate {
  date: string | number;
  estimate: number;
  lower: number;
  upper: number;
}

/** Growing or falling means a chance of at least 90%. */
export type Trend = "growing" | "falling" | "unclear";

/** How things stood on the latest day that the reports inform. Later days are partly projected. */
export interface Latest {
  date: string | number;
  rt: Estimate;
  /** The exponential rate a day of all cases, imported ones too. It hardly depends on the generation time. */
  growthRate: Estimate;
  /** In days. Only the one that applies is given, and its upper end is null if there may be no change at all. */
  doublingTime: Estimate | null;
  halvingTime: Estimate | null;
  /** The weight of other regions in this estimate, from 0 to 1. */
  borrowed: number;
}

/** What an epidemic has been doing, by date of infection. */
export interface Course {
  trend: Trend;
  /** That cases were growing on the date of `latest`: that Rt was above 1, unless many are imported. */
  probabilityGrowing: number | null;
  latest: Latest | null;
  rt: DayEstimate[];
  growthRate: DayEstimate[];
  /** Those that are counted sooner or later. Imported cases are not among them. */
  infections: DayEstimate[];
}

/** A course with what to know of it. If it has a `failure`, its trend is unclear and it has no Rt. */
export interface RegionCourse extends Course {
  /** Why there is no estimate, or null. */
  failure: string | null;
  /** Gravest first, with their messages in `warnings`. */
  concerns: Notice[];
  warnings: string[];
}

/** What the estimates rest on, in days. A `range` is a 95% interval of the mean, and null where that is taken as known. */
export interface Assumed {
  generationTime: { mean: number; sd: number; range: [number, number] | null; given: boolean };
  /** From infection to the date by which a case is counted. With none, the estimates are dated as the counts are. */
  delay: { law: string; mean: number; range: [number, number] | null } | null;
}
