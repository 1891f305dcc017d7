// A whole distribution from a forecast's quantiles.
import type { Estimate } from "../../numerics/estimate.ts";
import { NORMAL_95, normalQuantile } from "../../numerics/normal.ts";
import { LEVELS } from "../forecast/levels.ts";

/** The value at a normal score: a quantile function, with Φ⁻¹(level) as its argument. */
export type Distribution = (score: number) => number;

const SCORES = LEVELS.map((level) => normalQuantile(level));
/** A hub may ask for levels 0 and 1, which have no finite score. */
const LEAST_TAIL = 1e-4;

export const scoreOf = (level: number): number => normalQuantile(Math.min(Math.max(level, LEAST_TAIL), 1 - LEAST_TAIL));

/** Straight lines between the quantiles against their normal scores, continued into the tails. Exact for a normal law. */
export function throughQuantiles(quantiles: readonly number[]): Distribution {
  return (score) => {
    let upper = 1;
    while (upper < SCORES.length - 1 && SCORES[upper] < score) upper++;
    const share = (score - SCORES[upper - 1]) / (SCORES[upper] - SCORES[upper - 1]);
    return Math.max(0, quantiles[upper - 1] + share * (quantiles[upper] - quantiles[upper - 1]));
  };
}

/** Two halves of normal laws, which meet at an estimate and pass through the ends of its 95% interval. */
export function aroundEstimate({ estimate, lower, upper }: Estimate): Distribution {
  return (score) => {
    const end = (score < 0 ? lower : upper) ?? estimate;
    return Math.max(0, estimate + (Math.abs(score) / NORMAL_95) * (end - estimate));
  };
}

/** The normal scores of the midpoints of `count` slices of equal probability, ascending. */
export function evenScores(count: number): Float64Array {
  return Float64Array.from({ length: count }, (_, slice) => normalQuantile((slice + 0.5) / count));
}
