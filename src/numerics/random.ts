import { checkNumber } from "../errors/checks.ts";

/** Uniform draws in [0, 1). d3-random takes one as its source. */
export type Random = () => number;

/** The finaliser of MurmurHash3: every input bit reaches every output bit. */
export function scramble(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/** Generator state for one stream. The seed is hashed with the indices, so that neighbouring runs are unrelated. */
export function streamState(seed: number, indices: readonly number[], words = 4): Int32Array {
  const keys = [seed % 2 ** 32, Math.floor(seed / 2 ** 32), ...indices];
  return Int32Array.from({ length: words }, (_, word) =>
    keys.reduce((hash, key) => scramble(hash + scramble(key + 0x9e3779b9)), scramble(word + 1)),
  );
}

/**
 * The random stream of one run, with 53 bits a draw (xoshiro128**, Blackman and Vigna 2021).
 * It depends only on its arguments, so a result does not depend on which thread made it.
 *
 * @example const random = randomStream(seed, runIndex);
 */
export function randomStream(seed: number, ...indices: number[]): Random {
  const state = streamState(seed, indices);
  const next = (): number => {
    const product = Math.imul(state[1], 5);
    const shifted = state[1] << 9;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = (state[3] << 11) | (state[3] >>> 21);
    return Math.imul((product << 7) | (product >>> 25), 9);
  };
  return () => ((next() >>> 5) * 2 ** 26 + (next() >>> 6)) / 2 ** 53;
}

/** The user's seed, checked, or a fresh one for the result to report. */
export function chooseSeed(seed?: number): number {
  if (seed === undefined) return Math.floor(Math.random() * 1e9);
  return checkNumber("seed", seed, { min: 0, max: Number.MAX_SAFE_INTEGER, whole: true });
}
