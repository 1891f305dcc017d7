import { scramble, streamState } from "../random.ts";

const ROUNDS = 8;

/**
 * A random ordering of 0 … `length` − 1 that is worked out place by place, with nothing stored. A Feistel network
 * shuffles the numbers below a power of four, and is applied again until it lands in range (Black and Rogaway 2002).
 */
export function randomPermutation(length: number, seed: number, ...indices: number[]): (place: number) => number {
  const keys = streamState(seed, indices, ROUNDS);
  const halfBits = Math.max(3, Math.ceil(Math.log2(length) / 2));
  const mask = 2 ** halfBits - 1;
  return (place) => {
    do {
      let left = place >>> halfBits;
      let right = place & mask;
      for (const key of keys) [left, right] = [right, left ^ (scramble(right + key) & mask)];
      place = left * (mask + 1) + right;
    } while (place >= length);
    return place;
  };
}
