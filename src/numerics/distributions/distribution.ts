import type { Random } from "../random.ts";

/** The law of a waiting time. */
export interface Distribution {
  /** Infinity where the tail is too heavy to have one. */
  mean: number;
  /** The chance of lasting longer than t. */
  survival(t: number): number;
  /** The chance of ending by t: 1 − survival, with all its digits where it is small. */
  cumulative(t: number): number;
  density(t: number): number;
  /** The logarithm of the density at a positive time. It stays finite where the density underflows. */
  logDensity(t: number): number;
  /** One draw, from a source of uniform numbers in [0, 1) such as `Math.random`. */
  sample(random: Random): number;
}
