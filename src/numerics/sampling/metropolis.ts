import { randomGamma, randomNormal } from "d3-random";
import type { Matrix } from "../linear.ts";
import type { Random } from "../random.ts";
import { DEGREES, mixtureDensity, type Mixture } from "./mixture.ts";

/**
 * The logarithm of a density, less any constant. −Infinity outside its support. A costly one may also give −Infinity
 * as soon as it is sure to fall below `floor`.
 */
export type LogDensity = (point: number[], floor?: number) => number;

/** Where a chain stands. The log-density there is carried along, since a noisy one must not be drawn a second time. */
export interface Place {
  point: number[];
  height: number;
}

/** A stretch of one chain, under one fixed proposal. */
export interface Leg {
  /** Its weights sum to 1. */
  mixture: Mixture;
  start: Place;
  /** How many points to keep, and how many steps to take for each. */
  length: number;
  thinning: number;
  /** The share of steps that jump to a fresh draw from the mixture. The rest are local. */
  jumps: number;
  /** The target is raised to the power 1 / temperature, which is 1 by default. */
  temperature?: number;
}

/** Local steps range over this ratio of lengths, so that some suit a place that the mixture describes badly. */
const STEP_RANGE = 8;

function pick(shares: ArrayLike<number>, uniform: number): number {
  let index = 0;
  for (let left = uniform - shares[0]; left > 0 && index + 1 < shares.length;) left -= shares[++index];
  return index;
}

/** A function that gives a point `length` standard deviations of a random normal step from another. */
export function normalSteps(random: Random): (from: readonly number[], factor: Matrix, length: number) => number[] {
  const normal = randomNormal.source(random)();
  return (from, factor, length) => {
    const to = from.slice();
    for (let j = 0; j < to.length; j++) {
      const step = length * normal();
      for (let i = j; i < to.length; i++) to[i] += factor[i][j] * step;
    }
    return to;
  };
}

/**
 * Metropolis-Hastings with two moves. A jump proposes an independent draw from the mixture, and so crosses a ridge or
 * reaches another mode in one step. A local move is a random walk shaped like a component that is picked by its share
 * of the density where the chain stands. Both leave the target unchanged, whatever the mixture.
 */
export function runLeg(
  target: LogDensity,
  { mixture, start, length, thinning, jumps, temperature = 1 }: Leg,
  random: Random,
): { points: Matrix; end: Place; jumpRate: number } {
  const [density, step] = [mixtureDensity(mixture), normalSteps(random)];
  const chiSquared = randomGamma.source(random)(DEGREES / 2, 2);
  const weights = mixture.map(({ weight }) => weight);
  const longest = 4 / Math.sqrt(start.point.length);
  let [shares, trialShares] = [new Float64Array(mixture.length), new Float64Array(mixture.length)];
  let [point, height, proposed] = [start.point, start.height, density(start.point, shares)];
  let [tried, landed] = [0, 0];
  const points: Matrix = [];
  for (let move = 1; move <= length * thinning; move++) {
    const isJump = random() < jumps;
    const k = pick(isJump ? weights : shares, random());
    const { centre, factor } = mixture[k];
    const trial = isJump
      ? step(centre, factor, Math.sqrt(DEGREES / chiSquared()))
      : step(point, factor, longest / STEP_RANGE ** (random() ** 2));
    const trialProposed = density(trial, trialShares);
    const correction = isJump ? proposed - trialProposed : Math.log(trialShares[k] / shares[k]);
    const bar = Math.log(random());
    const trialHeight = target(trial, height + temperature * (bar - correction));
    const accepted = bar < (trialHeight - height) / temperature + correction;
    if (accepted)
      [point, height, proposed, shares, trialShares] = [trial, trialHeight, trialProposed, trialShares, shares];
    if (isJump) [tried, landed] = [tried + 1, landed + Number(accepted)];
    if (move % thinning === 0) points.push(point);
  }
  return { points, end: { point, height }, jumpRate: landed / Math.max(1, tried) };
}
