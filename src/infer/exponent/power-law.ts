import { dot } from "../../numerics/linear.ts";
import {
  autoregressiveVariance,
  linearRegression,
  neweyWestCovariance,
  normalLogLikelihood,
  type Regression,
} from "../../numerics/regression.ts";
import { autocorrelation, mean, variance } from "../../numerics/statistics.ts";
import { studentQuantile } from "../../numerics/student.ts";

const STRONGEST_CORRELATION = 0.98;
const FEWEST_DEGREES = 2;

/** The least-squares line log(new cases) = log c + γ log(cases), beside the line with γ = 1. */
export interface PowerLaw {
  /** The number of days used. */
  n: number;
  gamma: number;
  /** γ's 95% interval, which allows for autocorrelated residuals. */
  lower: number;
  upper: number;
  standardError: number;
  /** The effective degrees of freedom of that error. */
  degreesOfFreedom: number;
  c: number;
  /** The correlation of each residual with the next. */
  autocorrelation: number;
  /** With σ counted as a parameter. Null for an exact fit, whose likelihood is infinite. */
  aic: number | null;
  /** The greatest log-likelihood, divided by n. */
  mll: number | null;
  cGamma1: number;
  aicGamma1: number | null;
  mllGamma1: number | null;
}

/**
 * The slope's standard error: the larger of Newey and West's, which allows for unequal variances but is too small in
 * short persistent series, and that under first-order autoregressive errors. Residuals understate both the size and
 * the correlation of the errors, because the line absorbs their slow part; both are corrected for that.
 */
function slopeError(line: Regression, observed: number): { standardError: number; degreesOfFreedom: number } {
  const n = line.residuals.length;
  const memory = Math.min(STRONGEST_CORRELATION, Math.max(0, observed + (2 + 5 * observed) / n));
  const [level, slope] = [new Float64Array(n).fill(1), line.influence[1]];
  const absorbed =
    autoregressiveVariance(level, memory) / n + autoregressiveVariance(slope, memory) / dot(slope, slope);
  const autoregressive = (line.sumOfSquares / (n - absorbed)) * autoregressiveVariance(slope, memory);
  return {
    standardError: Math.sqrt(Math.max(autoregressive, neweyWestCovariance(line)[1][1])),
    degreesOfFreedom: Math.max(FEWEST_DEGREES, (n * (1 - memory)) / (1 + memory) - 2),
  };
}

function scores(sumOfSquares: number, n: number, parameters: number): [aic: number | null, mll: number | null] {
  const logLikelihood = normalLogLikelihood(sumOfSquares, n);
  return sumOfSquares > n * 1e-24 ? [2 * (parameters - logLikelihood), logLikelihood / n] : [null, null];
}

/** Fits positive counts in time order (Taghvaei et al. 2020, eq. 10). Null if `cases` never changes. */
export function fitPowerLaw(cases: readonly number[], newCases: readonly number[]): PowerLaw | null {
  const [x, y, n] = [cases.map(Math.log), newCases.map(Math.log), cases.length];
  const line = linearRegression([x], y);
  if (!line) return null;
  const [logC, gamma] = line.coefficients;
  const observed = autocorrelation(line.residuals) || 0;
  const error = slopeError(line, observed);
  const margin = studentQuantile(0.975, error.degreesOfFreedom) * error.standardError;
  const logRatios = y.map((value, i) => value - x[i]);
  const [aic, mll] = scores(line.sumOfSquares, n, 3);
  const [aicGamma1, mllGamma1] = scores(variance(logRatios) * (n - 1), n, 2);
  return {
    n,
    gamma,
    lower: gamma - margin,
    upper: gamma + margin,
    ...error,
    c: Math.exp(logC),
    autocorrelation: observed,
    aic,
    mll,
    cGamma1: Math.exp(mean(logRatios)),
    aicGamma1,
    mllGamma1,
  };
}
