// The weighted sums of a graph, gathered into products of a matrix and a vector.
import type { Graph, Id } from "./graph.ts";

/** Weighted sums of the same parts, which are a matrix times a vector. */
interface Product {
  rows: Int32Array;
  columns: Int32Array;
  weights: Float64Array;
}

/** Each sum runs from left to right, as in generated code. Four go side by side, so that none waits for an addition. */
function multiply({ rows, columns, weights }: Product, vector: Float64Array, values: Float64Array): void {
  const width = columns.length;
  for (let column = 0; column < width; column++) vector[column] = values[columns[column]];
  let row = 0;
  for (; row + 4 <= rows.length; row += 4) {
    let a = 0,
      b = 0,
      c = 0,
      d = 0;
    for (let column = 0, at = row * width; column < width; column++, at++) {
      const value = vector[column];
      a += weights[at] * value;
      b += weights[at + width] * value;
      c += weights[at + 2 * width] * value;
      d += weights[at + 3 * width] * value;
    }
    values[rows[row]] = a;
    values[rows[row + 1]] = b;
    values[rows[row + 2]] = c;
    values[rows[row + 3]] = d;
  }
  for (; row < rows.length; row++) {
    let sum = 0;
    for (let column = 0; column < width; column++) sum += weights[row * width + column] * vector[column];
    values[rows[row]] = sum;
  }
}

/** The same for three products with one matrix, three rows at a time: nine sums for every six numbers read. */
function multiplyThree([first, second, third]: Product[], vector: Float64Array, values: Float64Array): void {
  const { weights } = first;
  const [width, height] = [first.columns.length, first.rows.length];
  for (let column = 0; column < width; column++) {
    vector[3 * column] = values[first.columns[column]];
    vector[3 * column + 1] = values[second.columns[column]];
    vector[3 * column + 2] = values[third.columns[column]];
  }
  for (let next = 0; next < height; next += 3) {
    const row = Math.min(next, height - 3);
    let a0 = 0,
      a1 = 0,
      a2 = 0,
      b0 = 0,
      b1 = 0,
      b2 = 0,
      c0 = 0,
      c1 = 0,
      c2 = 0;
    for (let from = 0, at = row * width; from < 3 * width; from += 3, at++) {
      const x = vector[from],
        y = vector[from + 1],
        z = vector[from + 2];
      const u = weights[at],
        v = weights[at + width],
        w = weights[at + 2 * width];
      a0 += u * x;
      a1 += v * x;
      a2 += w * x;
      b0 += u * y;
      b1 += v * y;
      b2 += w * y;
      c0 += u * z;
      c1 += v * z;
      c2 += w * z;
    }
    put(values, first.rows, row, a0, a1, a2);
    put(values, second.rows, row, b0, b1, b2);
    put(values, third.rows, row, c0, c1, c2);
  }
}

function put(values: Float64Array, rows: Int32Array, row: number, a: number, b: number, c: number): void {
  values[rows[row]] = a;
  values[rows[row + 1]] = b;
  values[rows[row + 2]] = c;
}

/** Computes some weighted sums, none of which uses another, in place among the values of all nodes. */
export function mixLoop({ nodes }: Graph, ids: Int32Array): (values: Float64Array) => void {
  const sharing = new Map<readonly Id[], Id[]>();
  for (const id of ids) if (!sharing.get(nodes[id].parts)?.push(id)) sharing.set(nodes[id].parts, [id]);
  // Every age group has the same matrix between patches.
  const matrices = new Map<unknown, Product[]>();
  const families: Product[][] = [];
  for (const [parts, rows] of sharing) {
    const product = { rows: Int32Array.from(rows), columns: Int32Array.from(parts) };
    const family = matrices.get(nodes[rows[0]].weights);
    const isSame = (id: Id, row: number): boolean => nodes[id].weights === nodes[rows[row]].weights;
    if (family?.[0].rows.length === rows.length && family[0].rows.every(isSame)) {
      family.push({ ...product, weights: family[0].weights });
      continue;
    }
    const weights = new Float64Array(rows.length * parts.length);
    rows.forEach((id, row) => weights.set(nodes[id].weights ?? [], row * parts.length));
    families.push([{ ...product, weights }]);
    matrices.set(nodes[rows[0]].weights, families[families.length - 1]);
  }
  const vector = new Float64Array(3 * families.reduce((widest, [{ columns }]) => Math.max(widest, columns.length), 0));
  const threes: Product[][] = [];
  for (const family of families)
    while (family.length >= 3 && family[0].rows.length >= 3) threes.push(family.splice(-3));
  const singles = families.flat();
  return (values) => {
    for (const three of threes) multiplyThree(three, vector, values);
    for (const product of singles) multiply(product, vector, values);
  };
}
