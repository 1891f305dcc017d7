import { gammaSerialInterval, infectivityOn, reproductionAtGrowth } from "../../../infer/rt/serial-interval.ts";
import { sum } from "../../../numerics/statistics.ts";
import type { Situation } from "../situation.ts";
import { HANDFUL } from "./member.ts";

/** R is derived from the growth rate and turned back into growth, so the interval's exact length matters little. */
export const GENERATION = { mean: 5, sd: 2.5, longest: 16 };
/** The share of log R that fades each day. */
const FADING = 0.05;
/** The susceptible pool, in weeks of the usual total: a year's cases. */
const POOL_WEEKS = 52;

const weights = gammaSerialInterval(GENERATION.mean, GENERATION.sd).weights.slice(0, GENERATION.longest + 1);
const serial = { ...GENERATION, weights: weights.map((weight) => weight / sum(weights)) };

/**
 * The renewal equation, day by day: cases are R times the earlier cases weighted by the generation interval. R fades
 * towards 1, and falls as cases outrun the pool's replenishment. The days so far have the `shape`, and their last week
 * the log total `level`.
 */
export function renewFrom(
  shape: readonly number[],
  level: number,
  firstLogR: number,
  usualTotal: number,
  weeks: number,
): number[] {
  const scale = Math.exp(level) / sum(shape.slice(-7));
  const cases = shape.map((height) => scale * height);
  const pool = POOL_WEEKS * (usualTotal + HANDFUL);
  let logR = firstLogR;
  return Array.from({ length: weeks }, () => {
    for (let day = 0; day < 7; day++) {
      logR = (1 - FADING) * logR - (cases[cases.length - 1] - (usualTotal + 1) / 7) / pool;
      cases.push(Math.exp(logR) * infectivityOn(cases.length, cases, serial));
    }
    return Math.log(sum(cases.slice(-7)));
  });
}

/** R starts at the value that the current growth implies. */
export function renewal({ trend, usualTotal }: Situation, weeks: number): number[] {
  const growthRate = trend.growth / 7;
  const shape = Array.from({ length: GENERATION.longest }, (_, day) => Math.exp(growthRate * day));
  return renewFrom(shape, trend.level, Math.log(reproductionAtGrowth(serial, growthRate)), usualTotal, weeks);
}
