import { cholesky, solveCholesky, zeroMatrix, zeros, type Matrix } from "./linear.ts";

/** What is believed of a coefficient before any row is seen. */
export interface CoefficientPrior {
  mean: number;
  sd: number;
}

/**
 * Linear regression with a normal prior, one row at a time. With few rows the coefficients stay near the prior, and
 * with many they are those of weighted least squares.
 *
 * @example const line = new RunningRegression(1); line.add([1], 4, 1); line.coefficients([{ mean: 0, sd: 1 }]); // [2]
 */
export class RunningRegression {
  /** The lower triangle of XᵀWX, and XᵀWy. */
  private readonly squares: Matrix;
  private readonly products: number[];

  constructor(predictors: number) {
    this.squares = zeroMatrix(predictors);
    this.products = zeros(predictors);
  }

  /** `weight` is one over the variance of the response about the line. */
  add(predictors: ArrayLike<number>, response: number, weight: number): void {
    for (let i = 0; i < this.products.length; i++) {
      const weighted = weight * predictors[i];
      this.products[i] += weighted * response;
      for (let j = 0; j <= i; j++) this.squares[i][j] += weighted * predictors[j];
    }
  }

  /** Multiplies the weight of every row so far. */
  fade(kept: number): void {
    for (let i = 0; i < this.products.length; i++) {
      this.products[i] *= kept;
      for (let j = 0; j <= i; j++) this.squares[i][j] *= kept;
    }
  }

  coefficients(priors: readonly CoefficientPrior[]): number[] {
    const { squares, products } = this;
    const factor = cholesky(
      priors.map(({ sd }, i) =>
        priors.map((_, j) => squares[Math.max(i, j)][Math.min(i, j)] + (i === j ? sd ** -2 : 0)),
      ),
    );
    if (!factor) throw new Error("A running regression was given a row that is not finite.");
    return solveCholesky(
      factor,
      priors.map(({ mean, sd }, i) => products[i] + mean / sd ** 2),
    );
  }
}
