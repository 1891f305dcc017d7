import { normalLogLikelihood } from "../numerics/regression.ts";

export const FEWEST_DAYS = 5;
/** A spread smaller than this share of what it was computed from is rounding error. */
const NEGLIGIBLE = 1e-10;

/** Means, and sums of products about them, of i = log I, s = log S and y = log ΔI over a run's usable days. */
export interface LogMoments {
  days: number;
  i: number;
  s: number;
  y: number;
  ii: number;
  is: number;
  ss: number;
  iy: number;
  sy: number;
  yy: number;
}

/** One least-squares fit of log ΔI = log c + γ log I + κ log S. */
export interface IncidenceFit {
  logC: number;
  gamma: number;
  kappa: number;
  logLikelihood: number;
  /** σ counts as a parameter. */
  aic: number;
}

/** The four regressions of Taghvaei et al. (2020): both exponents free, κ = 1, γ = 1, and both 1. */
export const variants = ["free", "kappa1", "gamma1", "massAction"] as const;
export type ByVariant<Value> = Record<(typeof variants)[number], Value>;

/**
 * All that the four regressions need, in one pass; a general routine would take longer than the run itself. Days with a
 * zero are left out. Logarithms are measured from the first usable day's, which keeps the sums well conditioned.
 */
export function logMoments(S: Int32Array, I: Int32Array, newInfections: Int32Array, lag: number): LogMoments {
  const sums = { days: 0, i: 0, s: 0, y: 0, ii: 0, is: 0, ss: 0, iy: 0, sy: 0, yy: 0 };
  let first = 0;
  for (let step = 1; step < S.length; step++) {
    if (newInfections[step] === 0 || I[step - lag] === 0 || S[step - lag] === 0) continue;
    first ||= step;
    const i = Math.log(I[step - lag] / I[first - lag]);
    const s = Math.log(S[step - lag] / S[first - lag]);
    const y = Math.log(newInfections[step] / newInfections[first]);
    sums.days++;
    sums.i += i;
    sums.s += s;
    sums.y += y;
    sums.ii += i * i;
    sums.is += i * s;
    sums.ss += s * s;
    sums.iy += i * y;
    sums.sy += s * y;
    sums.yy += y * y;
  }
  const { days, i, s, y } = sums;
  if (days === 0) return sums;
  return {
    days,
    i: i / days + Math.log(I[first - lag]),
    s: s / days + Math.log(S[first - lag]),
    y: y / days + Math.log(newInfections[first]),
    ii: sums.ii - (i * i) / days,
    is: sums.is - (i * s) / days,
    ss: sums.ss - (s * s) / days,
    iy: sums.iy - (i * y) / days,
    sy: sums.sy - (s * y) / days,
    yy: sums.yy - (y * y) / days,
  };
}

function sumOfSquares({ ii, is, ss, iy, sy, yy }: LogMoments, gamma: number, kappa: number): number {
  return yy - 2 * (gamma * iy + kappa * sy) + gamma * gamma * ii + 2 * gamma * kappa * is + kappa * kappa * ss;
}

function fitLevel(moments: LogMoments, gamma: number, kappa: number, parameters: number): IncidenceFit {
  const logLikelihood = normalLogLikelihood(sumOfSquares(moments, gamma, kappa), moments.days);
  const logC = moments.y - gamma * moments.i - kappa * moments.s;
  return { logC, gamma, kappa, logLikelihood, aic: 2 * parameters - 2 * logLikelihood };
}

/** Null with too few days, if I and S do not vary apart, or if the fit is perfect and so has no finite likelihood. */
export function fitIncidence(moments: LogMoments): ByVariant<IncidenceFit> | null {
  const { days, ii, is, ss, iy, sy, yy } = moments;
  const determinant = ii * ss - is * is;
  if (days < FEWEST_DAYS || !(determinant > NEGLIGIBLE * ii * ss)) return null;
  const gamma = (iy * ss - sy * is) / determinant;
  const kappa = (sy * ii - iy * is) / determinant;
  if (!(sumOfSquares(moments, gamma, kappa) > NEGLIGIBLE * (yy + gamma * gamma * ii + kappa * kappa * ss))) return null;
  return {
    free: fitLevel(moments, gamma, kappa, 4),
    kappa1: fitLevel(moments, (iy - is) / ii, 1, 3),
    gamma1: fitLevel(moments, 1, (sy - is) / ss, 3),
    massAction: fitLevel(moments, 1, 1, 2),
  };
}
