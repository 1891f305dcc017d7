/** Applies the reflection in a unit vector that is zero before `from`. */
function reflect(mirror: Float64Array, from: number, vector: Float64Array): void {
  let along = 0;
  for (let i = from; i < vector.length; i++) along += mirror[i] * vector[i];
  for (let i = from; i < vector.length; i++) vector[i] -= 2 * along * mirror[i];
}

/**
 * Factors a tall matrix once, by Householder reflections, for many least-squares problems. Unlike the normal equations,
 * this copes with columns that are nearly dependent, as exponentials are. The columns are overwritten.
 */
export function leastSquaresSolver(columns: Float64Array[]): (target: Float64Array) => Float64Array {
  const diagonal = columns.map((column, k) => {
    let square = 0;
    for (let i = k; i < column.length; i++) square += column[i] ** 2;
    const pivot = column[k] > 0 ? -Math.sqrt(square) : Math.sqrt(square);
    const length = Math.sqrt(2 * (square - pivot * column[k]));
    column[k] -= pivot;
    for (let i = k; i < column.length; i++) column[i] /= length;
    for (let later = k + 1; later < columns.length; later++) reflect(column, k, columns[later]);
    return pivot;
  });
  return (target) => {
    const solution = target.slice();
    columns.forEach((column, k) => reflect(column, k, solution));
    for (let k = columns.length - 1; k >= 0; k--) {
      solution[k] /= diagonal[k];
      for (let i = 0; i < k; i++) solution[i] -= columns[k][i] * solution[k];
    }
    return solution.subarray(0, columns.length);
  };
}
