/**
 * Factors a square matrix, stored by rows, in place. Zeros below a pivot cost nothing, which suits sparse Jacobians.
 * Pivots are chosen as if each row were divided by its entry in `sizes`, so that a tiny unknown is not found as a
 * difference of large ones. The sizes are reordered with the rows.
 */
export function factorize(matrix: Float64Array, pivots: Int32Array, sizes?: Float64Array): void {
  const size = pivots.length;
  for (let k = 0; k < size; k++) {
    let best = k;
    for (let i = k + 1; i < size; i++) {
      const entry = Math.abs(matrix[i * size + k]);
      if ((sizes ? entry * (sizes[best] / sizes[i]) : entry) > Math.abs(matrix[best * size + k])) best = i;
    }
    if (sizes) [sizes[k], sizes[best]] = [sizes[best], sizes[k]];
    pivots[k] = best;
    for (let j = 0; best !== k && j < size; j++) {
      const kept = matrix[k * size + j];
      matrix[k * size + j] = matrix[best * size + j];
      matrix[best * size + j] = kept;
    }
    const inverse = (matrix[k * size + k] = 1 / matrix[k * size + k]);
    for (let i = k + 1; i < size; i++) {
      if (matrix[i * size + k] === 0) continue;
      const factor = (matrix[i * size + k] *= inverse);
      for (let j = k + 1; j < size; j++) matrix[i * size + j] -= factor * matrix[k * size + j];
    }
  }
}

/** Replaces `right` with the solution of the system that `factorize` was given. */
export function substitute(matrix: Float64Array, pivots: Int32Array, right: Float64Array): void {
  const size = pivots.length;
  for (let i = 0; i < size; i++) {
    let sum = right[pivots[i]];
    right[pivots[i]] = right[i];
    for (let j = 0; j < i; j++) sum -= matrix[i * size + j] * right[j];
    right[i] = sum;
  }
  for (let i = size - 1; i >= 0; i--) {
    let sum = right[i];
    for (let j = i + 1; j < size; j++) sum -= matrix[i * size + j] * right[j];
    right[i] = sum * matrix[i * size + i];
  }
}
