/** The leading eigenvalue of a matrix of positive entries, by plain powers. */
export function leadingEigenvalue(matrix: number[][]): number {
  let [vector, value] = [matrix.map(() => 1), 0];
  for (let round = 0; round < 2000; round++) {
    const image = matrix.map((row) => row.reduce((sum, entry, column) => sum + entry * vector[column], 0));
    value = Math.max(...image);
    vector = image.map((entry) => entry / value);
  }
  return value;
}

/** Solves z_a = s_a (1 − exp(−Σ K[a][b] z_b)): the final size of each group, whatever the dwell law. */
export function finalSizes(kernel: number[][], susceptible = kernel.map(() => 1)): number[] {
  let sizes = susceptible;
  for (let round = 0; round < 2000; round++)
    sizes = kernel.map(
      (row, a) => susceptible[a] * -Math.expm1(-row.reduce((sum, entry, b) => sum + entry * sizes[b], 0)),
    );
  return sizes;
}
