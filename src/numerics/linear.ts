/** A small dense matrix, as its rows. */
export type Matrix = number[][];

export function zeros(length: number): number[] {
  const vector: number[] = [];
  for (let i = 0; i < length; i++) vector.push(0);
  return vector;
}

export function zeroMatrix(rows: number, columns = rows): Matrix {
  return zeros(rows).map(() => zeros(columns));
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** The product of a matrix and a column vector. */
export function multiply(matrix: Matrix, vector: ArrayLike<number>): number[] {
  return matrix.map((row) => dot(row, vector));
}

/** The lower triangle L with L Lᵀ = matrix, or null unless the matrix is positive definite. Reads the lower half only. */
export function cholesky(matrix: Matrix): Matrix | null {
  const factor = zeroMatrix(matrix.length);
  for (let i = 0; i < matrix.length; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = matrix[i][j];
      for (let k = 0; k < j; k++) rest -= factor[i][k] * factor[j][k];
      if (j < i) factor[i][j] = rest / factor[j][j];
      else if (rest > 0 && rest < Infinity) factor[i][i] = Math.sqrt(rest);
      else return null;
    }
  }
  return factor;
}

/** Solves L Lᵀ x = right, given the factor L from `cholesky`. */
export function solveCholesky(factor: Matrix, right: ArrayLike<number>): number[] {
  const x = zeros(factor.length);
  for (let i = 0; i < x.length; i++) {
    let rest = right[i];
    for (let k = 0; k < i; k++) rest -= factor[i][k] * x[k];
    x[i] = rest / factor[i][i];
  }
  for (let i = x.length - 1; i >= 0; i--) {
    for (let k = i + 1; k < x.length; k++) x[i] -= factor[k][i] * x[k];
    x[i] /= factor[i][i];
  }
  return x;
}

/** The inverse of a symmetric matrix, or null unless it is positive definite. */
export function invertPositiveDefinite(matrix: Matrix): Matrix | null {
  const factor = cholesky(matrix);
  return factor && matrix.map((row, i) => solveCholesky(factor, zeros(row.length).with(i, 1)));
}

/** Solves a square system by Gaussian elimination with partial pivoting. Null if the matrix is singular. */
export function solveLinear(matrix: Matrix, right: ArrayLike<number>): number[] | null {
  const size = matrix.length;
  const rows = matrix.map((row, i) => [...row, right[i]]);
  for (let column = 0; column < size; column++) {
    let pivot = column;
    for (let i = column + 1; i < size; i++) if (Math.abs(rows[i][column]) > Math.abs(rows[pivot][column])) pivot = i;
    [rows[column], rows[pivot]] = [rows[pivot], rows[column]];
    for (let i = column + 1; i < size; i++) {
      const ratio = rows[i][column] / rows[column][column];
      for (let j = column; j <= size; j++) rows[i][j] -= ratio * rows[column][j];
    }
  }
  const x = zeros(size);
  for (let i = size - 1; i >= 0; i--) x[i] = (rows[i][size] - dot(x, rows[i])) / rows[i][i];
  return x.every(Number.isFinite) ? x : null;
}
