import { dot } from "./linear.ts";

/** A column counts as a combination of earlier ones when less than this share of its length is new. */
const DEPENDENT_SHARE = 1e-10;

export interface Regression {
  /** The intercept first, if there is one, then one for each predictor. */
  coefficients: number[];
  residuals: Float64Array;
  sumOfSquares: number;
  /** Each coefficient is a weighted sum of the responses. These are the weights: the rows of (XᵀX)⁻¹Xᵀ. */
  influence: Float64Array[];
}

function subtractMultiple(target: Float64Array, factor: number, source: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i] -= factor * source[i];
}

/**
 * Linear least squares by modified Gram-Schmidt (Björck 1967). Each predictor is one column, as long as the response.
 * Returns null when the columns do not determine the coefficients: too few rows, or one a combination of the others.
 *
 * @example linearRegression([[0, 1, 2]], [1, 3, 5]).coefficients; // [1, 2]
 */
export function linearRegression(
  predictors: readonly ArrayLike<number>[],
  response: ArrayLike<number>,
  { intercept = true }: { intercept?: boolean } = {},
): Regression | null {
  const basis = predictors.map((column) => Float64Array.from(column));
  if (intercept) basis.unshift(new Float64Array(response.length).fill(1));
  const lengths = basis.map((column) => dot(column, column));
  const residuals = Float64Array.from(response);
  const overlaps = basis.map((): number[] => []);
  const coefficients: number[] = [];
  const influence: Float64Array[] = [];
  for (const [j, column] of basis.entries()) {
    const square = dot(column, column);
    if (!(square > DEPENDENT_SHARE ** 2 * lengths[j])) return null;
    for (let k = j + 1; k < basis.length; k++) {
      overlaps[j][k] = dot(column, basis[k]) / square;
      subtractMultiple(basis[k], overlaps[j][k], column);
    }
    coefficients[j] = dot(column, residuals) / square;
    subtractMultiple(residuals, coefficients[j], column);
    influence[j] = column.map((value) => value / square);
  }
  for (let j = basis.length - 2; j >= 0; j--) {
    for (let k = j + 1; k < basis.length; k++) {
      coefficients[j] -= overlaps[j][k] * coefficients[k];
      subtractMultiple(influence[j], overlaps[j][k], influence[k]);
    }
  }
  return { coefficients, residuals, sumOfSquares: dot(residuals, residuals), influence };
}

/**
 * The coefficients' covariance when errors up to `lags` rows apart may be correlated, and their variances differ
 * (Newey and West 1987, with Bartlett weights and the factor n / (n − k)).
 */
export function neweyWestCovariance(
  { influence, residuals }: Regression,
  lags = Math.floor(4 * (residuals.length / 100) ** (2 / 9)),
): number[][] {
  const n = residuals.length;
  const scores = influence.map((weights) => weights.map((weight, i) => weight * residuals[i]));
  const entry = (a: Float64Array, b: Float64Array): number => {
    let total = dot(a, b);
    for (let lag = 1; lag <= Math.min(lags, n - 1); lag++) {
      total += (1 - lag / (lags + 1)) * (dot(a.subarray(lag), b) + dot(b.subarray(lag), a));
    }
    return (total * n) / (n - scores.length);
  };
  return scores.map((a) => scores.map((b) => entry(a, b)));
}

/** Σᵢ Σⱼ wᵢ wⱼ ρ^|i − j|: the variance of a weighted sum of errors of variance 1, each correlated ρ with the next. */
export function autoregressiveVariance(weights: Iterable<number>, correlation: number): number {
  let [total, carried] = [0, 0];
  for (const weight of weights) {
    total += weight * (weight + 2 * carried);
    carried = correlation * (carried + weight);
  }
  return total;
}

/** The greatest log-likelihood of `count` independent normal errors with this sum of squares, σ being estimated. */
export function normalLogLikelihood(sumOfSquares: number, count: number): number {
  return (-count / 2) * (Math.log((2 * Math.PI * sumOfSquares) / count) + 1);
}
