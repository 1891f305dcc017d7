import { scramble, streamState } from "../random.ts";
import { randomPermutation } from "./permutation.ts";

/**
 * Points in the unit cube, one in each of the `samples` equal slices of every axis (McKay, Beckman and Conover 1979).
 * Any point can be had without the others, so threads and shards need share only the seed.
 */
export function latinHypercube(samples: number, dimensions: number, seed: number): (sample: number) => number[] {
  const axes = Array.from({ length: dimensions }, (_, axis) => ({
    sliceOf: randomPermutation(samples, seed, axis, 0),
    key: streamState(seed, [axis, 1], 1)[0],
  }));
  return (sample) =>
    axes.map(({ sliceOf, key }) => {
      const withinSlice = ((scramble(scramble(sample) + key) >>> 8) + 0.5) / 2 ** 24;
      return (sliceOf(sample) + withinSlice) / samples;
    });
}
