import type { Cycle } from "../../solve/reproduction.ts";
import type { Notice } from "../../errors/notice.ts";
import type { Measure } from "../../model/measures/measure.ts";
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

/** A value over time. The band is empty without draws. */
export interface ScenarioCurve {
  estimate: number[];
  lower: number[];
  upper: number[];
}

/** How a value stands against one capacity. */
export interface ScenarioCapacity {
  capacity: number;
  /** "put-off" if it is passed only after the end, and "unsettled" if the value is still rising long after. */
  verdict: "within" | "over" | "put-off" | "unsettled";
  /** The share of draws that are "within". Null without draws from a law. */
  chanceWithin: number | null;
  /** When it is first passed, after the end too. The upper end is null if some draws never pass it. */
  firstOver: Estimate | null;
  timeOver: Estimate;
}

/** A value whose peak matters. */
export interface ScenarioLevel {
  name: string;
  label: string;
  /** Whether no series of the fit bears on it, so that it rests on the model file's values. */
  assumed: boolean;
  peak: Estimate;
  peakTime: Estimate;
  /** Where it has a capacity: the most that it is seen to reach after the end. */
  laterPeak: number | null;
  capacities: ScenarioCapacity[];
  curve: ScenarioCurve;
}

/** A flow's total, the arrivals in a compartment that nobody leaves, or a level summed over time. */
export interface ScenarioTotal {
  name: string;
  label: string;
  /** As in a level. */
  assumed: boolean;
  kind: "events" | "arrivals" | "time";
  total: Estimate;
  averted: Estimate;
}

/** A series that the model was fitted to. */
export interface ScenarioSeries {
  name: string | null;
  /** The flow or level that it counts. */
  observes: string;
  /** The level that it counts in full and at once, if there is one. It then has no `reports`, which would be that level's curve. */
  level: string | null;
  /** The time that each count covers. Null for prevalence. */
  interval: number | null;
  time: number[];
  values: (number | null)[];
  /** What it is expected to show at these times, in each scenario, without noise or weekday factors. */
  reports: { time: number[]; curves: ScenarioCurve[] } | null;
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
  /** Whether every value stays within each of its capacities, after the end too. Null without one. */
  withinCapacity: boolean | null;
  /** The share of draws in which that is so. Null without draws from a law. */
  chanceWithinCapacity: number | null;
  limit: ScenarioLimit | null;
  strata?: { name: string; cases: Estimate; casesAverted: Estimate }[];
  /** With several dimensions: the same for each patch, each age group and so on. */
  strataBy?: Record<string, NonNullable<ScenarioOutcome["strata"]>>;
  /** What is watched, at each of the model's times. */
  curve: ScenarioCurve;
  /** The watched value first. */
  levels: ScenarioLevel[];
  totals: ScenarioTotal[];
  /** Whether the watched value is still rising at the end, so that some of what is averted may only be put off. */
  stillRising: boolean;
}

export interface ScenarioModel extends Cycle {
  model: string;
  R0: number | null;
  generationTime: number | null;
  population: number;
  /** As in a simulation's summary. */
  noShares?: true;
  /** After a fit with drift and no population: `population` is then only a number too large to run out. */
  unlimited?: true;
  /** With groups: the factor on the contact matrix that gives the whole its R0. */
  contactScale?: number;
  /** The value whose peak is reported and compared with the capacity. */
  watch: string;
  /** The number of draws behind the intervals. */
  draws: number;
  time: number[];
  /** The baseline first. */
  scenarios: ScenarioOutcome[];
  /** With a fit: its data. */
  series: ScenarioSeries[];
}

/** How far the models agree about one scenario. */
export interface ScenarioAgreement {
  name: string;
  /** The least and the most that any model expects. */
  casesAverted: [number, number];
  peak: [number, number];
  /** The models in which it stays within every capacity. Null without one. */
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
  /** The end of a fit's data. */
  present: number | null;
  /** Such as "day". Null if neither the data nor the model say. */
  timeUnit: string | null;
  /** The first capacity of the watched value. */
  capacity: number | null;
  /** The baseline first, and then each scenario's own measures. */
  plans: { name: string; measures: Measure[] }[];
  find: "weakest" | "latest" | null;
  /** Null where nothing was drawn at random. A fit with drift brings its own draws. */
  seed: number | null;
  models: ScenarioModel[];
  /** Empty for a single model. */
  agreement: ScenarioAgreement[];
  /** Those that could change the decision come first, and the rest are notes. `warnings` holds their messages. */
  concerns: Notice[];
  warnings: string[];
}
