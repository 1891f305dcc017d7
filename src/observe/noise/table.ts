import { negativeBinomialNoise, poissonNoise } from "./counts.ts";
import type { Noise } from "./noise.ts";
import { leastSquaresNoise, lognormalNoise } from "./normal.ts";

export type NoiseName = "negative-binomial" | "poisson" | "lognormal" | "least-squares" | "binomial";

/** Each noise model, as a function of the values that it is to describe. */
export const noiseModels: Record<NoiseName, (observed: Float64Array, offset?: number) => Noise> = {
  "negative-binomial": negativeBinomialNoise,
  poisson: poissonNoise,
  lognormal: lognormalNoise,
  "least-squares": leastSquaresNoise,
  // Each event of a random run is reported or not. A smooth curve stands for Poisson events, of which any share is Poisson too.
  binomial: poissonNoise,
};

export const noiseNames = Object.keys(noiseModels) as NoiseName[];

/** Those that describe reports about a smooth curve. */
export const curveNoiseNames = noiseNames.filter((name) => name !== "binomial");

export const isForCounts = (name: NoiseName): boolean => name !== "lognormal" && name !== "least-squares";
