import type { Notice } from "../../errors/notice.ts";
import type { Estimate } from "../../numerics/estimate.ts";

export type Outcome = "death" | "admission";

/** The cases of one stretch of time, by their own date. */
export interface SeverityPeriod {
  start: string | number;
  end: string | number;
  cases: number;
  /** In a line list, the outcomes of these cases so far. In two series, those reported in the period, whoever's they are. */
  events: number;
  /** `events` over `cases`. Null without cases. */
  naive: number | null;
  /** The share of these cases' outcomes that has had time to happen. */
  resolved: number;
  /** Whether so much is still to come that the ratio rests on the delay. */
  unresolved: boolean;
  /** Null without cases, and where it is too early to say. */
  ratio: Estimate | null;
}

/** The share of the reported cases that has, or will have, one outcome. */
export interface SeverityRatio {
  outcome: Outcome;
  /** The column that the outcomes were read from. */
  column: string;
  /** The first and last dates of the cases, and the last of the outcomes. */
  from: string | number;
  to: string | number;
  asOf: string | number;
  cases: number;
  /** The outcomes so far. */
  events: number;
  /** `events` over `cases`. */
  naive: number;
  ratio: Estimate;
  /** The outcomes still to come among these cases. */
  awaited: number;
  /** From a case's date to its outcome, in days. A law that was `given` is taken as exact, and has no `mean` here. */
  delay: { law: string; given: boolean; mean: Estimate | null };
  periods: SeverityPeriod[];
  /** For two series: the outcomes a day in each stretch that ends at `time`, as `seen` and as `expected` from the cases. */
  fit?: { time: (string | number)[]; seen: number[]; expected: number[] };
}

export interface SeverityResult {
  source: "line-list" | "series";
  region?: string;
  /** Deaths first. */
  ratios: SeverityRatio[];
  /** Each choice made in reading, as a sentence. */
  decisions: string[];
  concerns: Notice[];
  warnings: string[];
}

/** One outcome's part of a result. */
export interface Finding {
  ratio: SeverityRatio;
  concerns: Notice[];
}
