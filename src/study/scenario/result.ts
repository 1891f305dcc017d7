import type { Estimate } from "../../numerics/estimate.ts";

/** What a search for the least that keeps the peak within capacity found. */
export interface ScenarioLimit {
  /** "unneeded" if the baseline stays within capacity, and "impossible" if nothing that was tried does. */
  outcome: "found" | "unneeded" | "impossible";
  /**
   * The weakest strength, where 1 is the measures as written, or the latest start of the first of them. An end of the
   * interval is null where some draws need no measure, or allow none.
   */
  value: Estimate | null;
  /** A greater strength or an earlier start at which the peak is over capacity again, if there is one. */
  failsAgainAt: number | null;
  /** For a strength: the amount that it gives each of the scenario's measures. Null for a table. */
  amounts: (number | null)[];
  /** The peak at that value; where it is impossible, the lowest peak that was found. */
  peak: number;
}

/** One scenario in one model. Each difference is the baseline less the scenario, taken draw by draw. */
export interface ScenarioOutcome {
  name: string;
  peak: Estimate;
  peakTime: Estimate;
  /** New infections, reported or not, with imported cases. */
  cases: Estimate;
  /** Null without a capacity. */
  timeOverCapacity: Estimate | null;
  /** The time for which any of the scenario's own measures acts. */
  timeInForce: Estimate;
  casesAverted: Estimate;
  /** As a share of the baseline's cases. Null if it has none. */
  shareAverted: Estimate | null;
  peakAverted: Estimate;
  timeOverCapacityAverted: Estimate | null;
  /** The share of draws whose peak is within capacity. Null without both. */
  chanceWithinCapacity: number | null;
  limit: ScenarioLimit | null;
  strata?: { name: string; cases: Estimate; casesAverted: Estimate }[];
  /** What is watched, at each of the model's times. The band is empty without draws. */
  curve: { estimate: number[]; lower: number[]; upper: number[] };
}

export interface ScenarioModel {
  model: string;
  R0: number | null;
  generationTime: number | null;
  population: number;
  /** As in a simulation's summary. */
  noShares?: true;
  /** After a fit with drift and no population: `population` is then only a number too large to run out. */
  unlimited?: true;
  /** With age groups: the factor on the contact matrix that gives the whole its R0. */
  contactScale?: number;
  /** The value whose peak is reported and compared with the capacity. */
  watch: string;
  /** The number of draws behind the intervals. */
  draws: number;
  time: number[];
  /** The baseline first. */
  scenarios: ScenarioOutcome[];
}

/** How far the models agree about one scenario. */
export interface ScenarioAgreement {
  name: string;
  /** The least and the most that any model expects. */
  casesAverted: [number, number];
  peak: [number, number];
  /** The models in which the peak stays within capacity. Null without one. */
  withinCapacity: string[] | null;
}

export interface ScenarioResult {
  format: 1;
  description: string | null;
  /** The date of time 0, if there is one. */
  timeOrigin: string | null;
  /** The stretch of time that every outcome is counted over. */
  from: number;
  until: number;
  capacity: number | null;
  find: "weakest" | "latest" | null;
  /** Null where nothing was drawn at random. A fit with drift brings its own draws. */
  seed: number | null;
  models: ScenarioModel[];
  /** Empty for a single model. */
  agreement: ScenarioAgreement[];
  warnings: string[];
}
