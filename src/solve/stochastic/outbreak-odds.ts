import type { Estimate } from "../../numerics/estimate.ts";
import { NORMAL_95 } from "../../numerics/normal.ts";

/** Wilson's (1927) interval for a proportion. */
export function proportion(hits: number, trials: number): Estimate {
  const square = NORMAL_95 ** 2;
  const centre = (hits + square / 2) / (trials + square);
  const half = Math.sqrt(square * ((hits * (trials - hits)) / trials + square / 4)) / (trials + square);
  return { estimate: hits / trials, lower: hits === 0 ? 0 : centre - half, upper: hits === trials ? 1 : centre + half };
}

/** Outbreaks at the threshold R0 = 1 reach about N^(2/3) cases (Martin-Löf 1998), which parts minor from major. */
export const minorSizeOf = (population: number): number => Math.max(10, Math.ceil(population ** (2 / 3) - 1e-9));
