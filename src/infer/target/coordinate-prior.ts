import { sum } from "../../numerics/statistics.ts";
import type { Target } from "./target.ts";

/** One unknown's prior, on the coordinate where it is sampled. */
export interface CoordinatePrior {
  distribution: string;
  /** False for a default. */
  given: boolean;
  lower: number;
  upper: number;
  /** Between the limits, and less a constant. */
  logDensity(coordinate: number): number;
}

const CELLS = 2000;

/** The coordinates below which a prior has these shares of its weight, by sums on ever finer grids. */
export function priorQuantiles({ lower, upper, logDensity }: CoordinatePrior, shares: number[]): number[] {
  for (let zooms = 0; ; zooms++) {
    const width = (upper - lower) / CELLS;
    const heights = Array.from({ length: CELLS }, (_, cell) => logDensity(lower + (cell + 0.5) * width));
    const highest = Math.max(...heights);
    const masses = heights.map((height) => Math.exp(height - highest));
    const [first, last] = [masses.findIndex((mass) => mass > 1e-9), masses.findLastIndex((mass) => mass > 1e-9)];
    if (last - first < CELLS / 4 && zooms < 4) {
      [lower, upper] = [lower + Math.max(0, first - 1) * width, lower + Math.min(CELLS, last + 2) * width];
      continue;
    }
    return shares.map((share) => {
      let [cell, left] = [0, share * sum(masses)];
      while (cell < CELLS - 1 && left > masses[cell]) left -= masses[cell++];
      return lower + (cell + left / masses[cell]) * width;
    });
  }
}

/** The log of the priors' density at a point, less a constant. */
export function logPrior(priors: readonly CoordinatePrior[]): (point: readonly number[]) => number {
  return (point) => {
    let total = 0;
    for (let i = 0; i < priors.length; i++) {
      if (!(point[i] >= priors[i].lower && point[i] <= priors[i].upper)) return -Infinity;
      total += priors[i].logDensity(point[i]);
    }
    return total;
  };
}

/** The log of the posterior density at a point, less a constant. A point that the priors rule out costs no solve. */
export function logPosterior(target: Target, priors: readonly CoordinatePrior[]): (point: readonly number[]) => number {
  const priorAt = logPrior(priors);
  return (point) => {
    const prior = priorAt(point);
    return prior === -Infinity ? prior : prior + target.logLikelihood(point);
  };
}
