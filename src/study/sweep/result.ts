import type { Estimate } from "../../numerics/estimate.ts";
import type { DesignKind } from "./design.ts";
import type { SweepFactor } from "./factor.ts";
import type { Labels } from "./subject.ts";

/** A row of the tidy table: `run` (from 1), the labels, the varied values, the outputs, and `note` if it has one. */
export type SweepRow = Record<string, string | number | null>;

/** How much an output owes to one factor. A measure that the design cannot give is null. */
export interface Sensitivity {
  factor: string;
  /** The partial rank correlation. On a grid, which is no random sample, it has no interval. */
  partialRank: Estimate | null;
  /** Sobol's indices, from the "sobol" design. */
  firstOrder: Estimate | null;
  total: Estimate | null;
}

/** One output over the points of the design, for one region, model or horizon. */
export interface OutputSummary {
  labels: Labels;
  output: string;
  /** The runs that gave a value. */
  count: number;
  mean: number;
  min: number;
  max: number;
  /** How many runs the quantiles and rank correlations rest on: all, or a random 20,000 or so. */
  sampled: number;
  median: number;
  /** The 2.5% and 97.5% quantiles. */
  lower: number;
  upper: number;
  /** Empty if the output never changed, or the runs are too few to tell. */
  sensitivity: Sensitivity[];
}

export interface SweepResult {
  format: 1;
  of: "simulate" | "fit" | "forecast" | "network";
  design: DesignKind;
  /** For a grid, each factor's levels. */
  vary: Record<string, SweepFactor>;
  /** Null if nothing was random. */
  seed: number | null;
  runs: number;
  /** Runs that gave no result. Each has a row whose `note` says why. */
  failed: number;
  columns: string[];
  /** Which of the columns are labels, and which are outputs. */
  labels: string[];
  outputs: string[];
  /** The rows of every run, or of a random `keepRuns` of them. A column that a row lacks is null. */
  rows: SweepRow[];
  totalRows: number;
  /** Empty when nothing is varied. */
  summaries: OutputSummary[];
  warnings: string[];
}
