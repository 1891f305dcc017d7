import { negativeBinomialNoise, poissonNoise } from "./counts.ts";
import { leastSquaresNoise, lognormalNoise } from "./normal.ts";

/** Each noise model, as a function of the values that it is to describe. */
export const noiseModels = {
  "negative-binomial": negativeBinomialNoise,
  poisson: poissonNoise,
  lognormal: lognormalNoise,
  "least-squares": leastSquaresNoise,
};

export type NoiseName = keyof typeof noiseModels;

export const noiseNames = Object.keys(noiseModels) as NoiseName[];
