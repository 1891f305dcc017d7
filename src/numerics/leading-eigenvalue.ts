// The leading eigenvalue of a matrix with no negative entry, by Arnoldi's (1951) method with restarts. It needs only
// products with the matrix, and copes where the next eigenvalue is very near, as among loosely linked places.

/** Writes the matrix times a vector. */
export type Multiply = (vector: Float64Array, out: Float64Array) => void;

const WIDEST_BASIS = 32;
const MOST_RESTARTS = 60;
const MOST_SQUARINGS = 60;
/** Steps of the plain power method, which come to exactly nothing where the matrix has no cycle. */
const FIRST_STEPS = 8;

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

function addTo(target: Float64Array, factor: number, other: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i] += factor * other[i];
}

/** Scales a vector to length 1, and returns the length that it had. */
function normalize(vector: Float64Array): number {
  const length = Math.sqrt(dot(vector, vector));
  for (let i = 0; length > 0 && i < vector.length; i++) vector[i] /= length;
  return length;
}

/** The leading eigenvector of a small matrix given by columns, from a high power. The shift stops it from cycling. */
function leadingVector(columns: readonly Float64Array[]): Float64Array {
  const size = columns.length;
  const shift = Math.sqrt(dot(columns[0], columns[0])) / 2;
  let power = columns.map((column, j) => column.slice(0, size).map((entry, i) => (i === j ? entry + shift : entry)));
  for (let round = 0, change = 1; round < MOST_SQUARINGS && change > 1e-11; round++) {
    const factor = power;
    power = factor.map((column) => {
      const image = new Float64Array(size);
      for (let k = 0; k < size; k++) addTo(image, column[k], factor[k]);
      return image;
    });
    const scale = 1 / Math.sqrt(power.reduce((sum, column) => sum + dot(column, column), 0));
    change = 0;
    power.forEach((column, j) => {
      for (let i = 0; i < size; i++) change = Math.max(change, Math.abs((column[i] *= scale) - factor[j][i]));
    });
  }
  return power[0];
}

/**
 * `vector` is where the search starts, and must be positive or an earlier answer. It is left as the eigenvector.
 * `tolerance` is the relative error of the products.
 */
export function leadingEigenvalue(multiply: Multiply, vector: Float64Array, tolerance = 1e-14): number {
  const size = vector.length;
  const [trial, image] = [vector.slice(), new Float64Array(size)];
  for (let step = 0; step < Math.min(size, FIRST_STEPS); step++) {
    multiply(trial, image);
    const length = normalize(image);
    if (!(length > 0 && length < Infinity)) return length;
    trial.set(image);
  }
  let [value, least, stalled] = [NaN, Infinity, 0];
  for (let restart = 0; restart < MOST_RESTARTS && stalled < 4; restart++) {
    normalize(vector);
    const [basis, columns]: Float64Array[][] = [[vector.slice()], []];
    for (let open = true; open;) {
      const [next, column] = [new Float64Array(size), new Float64Array(WIDEST_BASIS + 1)];
      multiply(basis[columns.length], next);
      // Twice, since one pass leaves rounding in proportion to what it takes away.
      for (let pass = 0; pass < 2; pass++)
        basis.forEach((earlier, row) => {
          const along = dot(earlier, next);
          column[row] += along;
          addTo(next, -along, earlier);
        });
      const rest = (column[basis.length] = normalize(next));
      if (columns.push(column) === 1) {
        if (!(rest > tolerance * Math.abs(column[0]))) return column[0];
        if (rest < least) [value, least, stalled] = [column[0], rest, 0];
        else stalled++;
      }
      open = basis.length < Math.min(size, WIDEST_BASIS) && rest > tolerance * Math.abs(columns[0][0]);
      basis.push(next);
    }
    vector.fill(0);
    leadingVector(columns).forEach((weight, index) => addTo(vector, weight, basis[index]));
  }
  return value;
}

/** The same for a matrix that is written out. */
export function spectralRadius(matrix: readonly (readonly number[])[]): number {
  if (matrix.length === 1) return matrix[0][0];
  const rows = matrix.map((row) => Float64Array.from(row));
  const multiply: Multiply = (vector, out) => rows.forEach((row, index) => (out[index] = dot(row, vector)));
  return leadingEigenvalue(multiply, new Float64Array(matrix.length).fill(1));
}
