import { leastSquares } from "../../numerics/minimize.ts";
import { linearRegression } from "../../numerics/regression.ts";
import { variance } from "../../numerics/statistics.ts";

/** The range in which h is sought. */
export const H_RANGE = [-20, 50] as const;
const STARTING_H = [-8, -3, -1, 0, 0.5, 1, 1.5, 2, 3, 4.5, 7, 11, 18];
const POLISHED_STARTS = 3;

/** The cumulative fraction of the population at each time since day zero. */
export interface Growth {
  days: number[];
  fractions: number[];
}

/**
 * The curve of Kosmidis and Macheras (2020) as logit = level + slope · expm1((1 − h) ln(t/T)) / (1 − h), where T is
 * the last day. Unlike their a and c, these stay moderate at any h, and h = 1 is an ordinary point.
 */
export type Shape = [level: number, logSlope: number, h: number];

export interface CurveFit {
  shape: Shape;
  h: number;
  a: number;
  /** The natural logarithm of c; null at h = 1, where c has no value. */
  logC: number | null;
  rSquared: number;
  converged: boolean;
}

function stretchedTime(logTime: number, h: number): number {
  return h === 1 ? logTime : Math.expm1((1 - h) * logTime) / (1 - h);
}

function logTimesOf(days: readonly number[]): number[] {
  return days.map((day) => Math.log(day / days[days.length - 1]));
}

function fractionsAt([level, logSlope, h]: readonly number[], logTimes: readonly number[]): number[] {
  const slope = Math.exp(logSlope);
  return logTimes.map((logTime) => 1 / (1 + Math.exp(-level - slope * stretchedTime(logTime, h))));
}

/** The curve's fraction on each of these days, the last of which is T. */
export function curveValues(shape: readonly number[], days: readonly number[]): number[] {
  return fractionsAt(shape, logTimesOf(days));
}

/** At a given h the logit is linear. Weighting it by f (1 − f) mimics least squares on the fraction itself. */
function linearStart(h: number, logTimes: number[], fractions: number[]): Shape[] {
  const weights = fractions.map((f) => f * (1 - f));
  const times = logTimes.map((logTime, i) => weights[i] * stretchedTime(logTime, h));
  const logits = fractions.map((f, i) => (weights[i] > 0 ? weights[i] * Math.log(f / (1 - f)) : 0));
  const [level, slope] = linearRegression([weights, times], logits, { intercept: false })?.coefficients ?? [];
  return slope > 0 ? [[level, Math.log(slope), h]] : [];
}

/** Least squares on the cumulative fraction, from each dip along a grid of h. Null if the fraction never rises. */
export function fitCurve({ days, fractions }: Growth): CurveFit | null {
  const logTimes = logTimesOf(days);
  const spread = Math.sqrt(variance(fractions) * (days.length - 1));
  const residuals = (shape: number[]): number[] =>
    fractionsAt(shape, logTimes).map((f, i) => (f - fractions[i]) / spread);
  const box = { lower: [-Infinity, -60, H_RANGE[0]], upper: [Infinity, 20, H_RANGE[1]] };
  const [best] = STARTING_H.flatMap((h) => linearStart(h, logTimes, fractions))
    .map((start) => ({ start, misfit: residuals(start).reduce((total, r) => total + r * r, 0) }))
    .filter(({ misfit }, i, all) => !(all[i - 1]?.misfit < misfit || all[i + 1]?.misfit < misfit))
    .sort((a, b) => a.misfit - b.misfit)
    .slice(0, POLISHED_STARTS)
    .map(({ start }) => leastSquares(residuals, start, box))
    .sort((a, b) => a.value - b.value);
  if (!(best?.value < 1)) return null;
  const [level, logSlope, h] = best.point;
  return {
    shape: [level, logSlope, h],
    h,
    a: Math.exp(logSlope + (h - 1) * Math.log(days[days.length - 1])),
    logC: h === 1 ? null : Math.exp(logSlope) / (1 - h) - level,
    rSquared: 1 - best.value,
    converged: best.converged,
  };
}
