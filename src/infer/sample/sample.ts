import type { Diagnostics } from "../../numerics/sampling/diagnostics.ts";
import type { Outcomes } from "../fit/result.ts";

/** A prior as it was used: cut off at the parameter's bounds, with the central 95% of what is left. */
export interface UsedPrior {
  distribution: string;
  /** False for a default. */
  given: boolean;
  lower: number;
  upper: number;
}

interface Draws {
  /** Each estimated parameter's draws. The values at one index belong together. */
  draws: Record<string, number[]>;
  /** What each draw implies. Null where that is undefined or infinite. */
  outcomes: Partial<Record<keyof Outcomes, (number | null)[]>>;
}

/** Draws from the posterior, one chain after another. */
export interface Posterior extends Draws {
  method: "bayes" | "particle";
  chains: number;
  /** The steps of each chain before its first draw, and between two draws. */
  warmUp: number;
  thinning: number;
  priors: Record<string, UsedPrior>;
  diagnostics: Record<string, Diagnostics>;
  /** Whether every R-hat is below 1.01, and every effective sample size above 400. */
  converged: boolean;
}

/** The estimates from simulated repeats of the data. */
export interface Bootstrap extends Draws {
  method: "bootstrap";
  /** Whether each repeat was a random outbreak. Otherwise only its reports were random. */
  withChance: boolean;
  /** The repeats that could not be simulated or fitted, and are left out. */
  failed: number;
}

export type Sample = Posterior | Bootstrap;
