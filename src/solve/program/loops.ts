// A graph's formulas as loops over arrays. Nodes of one operation that do not wait for each other form a batch, so a
// model in a thousand groups has no more loops than a model in one.
import { lookups } from "../../model/operations.ts";
import { type Graph, type Id, MIX, operationOf } from "./graph.ts";

/** Nodes of one operation, and their first, second and third parts. */
export interface Batch {
  op: string;
  ids: Int32Array;
  parts: Int32Array[];
}

/** Computes one batch in place, among the values of all nodes. */
export type Loop = (values: Float64Array) => void;

/** Batches of the nodes that have parts, each after those that it uses. `ids` must rise. */
export function batchesOf({ nodes }: Graph, ids: readonly Id[]): Batch[] {
  const depths = new Int32Array(nodes.length);
  const levels: Map<string, Id[]>[] = [];
  for (const id of ids) {
    const { op, parts } = nodes[id];
    if (parts.length === 0) continue;
    let depth = 0;
    for (const part of parts) if (depths[part] > depth) depth = depths[part];
    depths[id] = depth + 1;
    const level = (levels[depth] ??= new Map());
    if (!level.get(op)?.push(id)) level.set(op, [id]);
  }
  return levels.flatMap((level) =>
    [...level].map(([op, members]) => ({
      op,
      ids: Int32Array.from(members),
      parts: [0, 1, 2].map((place) => Int32Array.from(members, (id) => nodes[id].parts[place] ?? nodes[id].parts[0])),
    })),
  );
}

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

function mixLoop({ nodes }: Graph, ids: Int32Array): Loop {
  const sharing = new Map<readonly Id[], Id[]>();
  for (const id of ids) if (!sharing.get(nodes[id].parts)?.push(id)) sharing.set(nodes[id].parts, [id]);
  // Every age group has the same matrix between patches, and one copy of it stays in the processor's cache.
  const matrices = new Map<unknown, { rows: Id[]; weights: Float64Array }>();
  const products = [...sharing].map(([parts, rows]): Product => {
    let matrix = matrices.get(nodes[rows[0]].weights);
    const isSame = (id: Id, row: number): boolean => nodes[id].weights === nodes[rows[row]].weights;
    if (matrix?.rows.length !== rows.length || !matrix.rows.every(isSame)) {
      const weights = new Float64Array(rows.length * parts.length);
      rows.forEach((id, row) => weights.set(nodes[id].weights ?? [], row * parts.length));
      matrices.set(nodes[rows[0]].weights, (matrix = { rows, weights }));
    }
    return { rows: Int32Array.from(rows), columns: Int32Array.from(parts), weights: matrix.weights };
  });
  const vector = new Float64Array(products.reduce((widest, { columns }) => Math.max(widest, columns.length), 0));
  return (values) => {
    for (const product of products) multiply(product, vector, values);
  };
}

type Kernel = (values: Float64Array, ids: Int32Array, a: Int32Array, b: Int32Array) => void;

/** The commonest operations, each with a loop of its own. */
const KERNELS = new Map<string, Kernel>(
  Object.entries<Kernel>({
    "+": (values, ids, a, b) => {
      for (let i = 0; i < ids.length; i++) values[ids[i]] = values[a[i]] + values[b[i]];
    },
    "-": (values, ids, a, b) => {
      for (let i = 0; i < ids.length; i++) values[ids[i]] = values[a[i]] - values[b[i]];
    },
    "*": (values, ids, a, b) => {
      for (let i = 0; i < ids.length; i++) values[ids[i]] = values[a[i]] * values[b[i]];
    },
    "/": (values, ids, a, b) => {
      for (let i = 0; i < ids.length; i++) values[ids[i]] = values[a[i]] / values[b[i]];
    },
  }),
);

export function loopOf(graph: Graph, { op, ids, parts: [a, b, c] }: Batch): Loop {
  const count = ids.length;
  if (op === MIX) return mixLoop(graph, ids);
  const kernel = KERNELS.get(op);
  if (kernel) return (values) => kernel(values, ids, a, b);
  const lookup = lookups.get(op);
  if (lookup)
    return (values) => {
      for (let i = 0; i < count; i++) values[ids[i]] = lookup(values[a[i]], values, b[i], graph.nodes[ids[i]].value);
    };
  const apply = operationOf(op)?.apply ?? (() => NaN);
  return (values) => {
    for (let i = 0; i < count; i++) values[ids[i]] = apply(values[a[i]], values[b[i]], values[c[i]]);
  };
}

/** The nodes among some that read the state, and their slots. */
export function statesAmong({ nodes }: Graph, ids: readonly Id[]): { states: Int32Array; slots: Int32Array } {
  const states = Int32Array.from(ids.filter((id) => nodes[id].op === "state"));
  return { states, slots: states.map((id) => nodes[id].value) };
}

/** As `Program`, with the operations of generated code, so that results are identical. It leaves each node's value. */
export function looped(
  graph: Graph,
  outputs: readonly Id[],
  needed = graph.needed(outputs),
): (time: number, state: Float64Array, values: Float64Array, out: Float64Array) => void {
  const clock = needed.find((id) => graph.nodes[id].op === "time");
  const { states, slots } = statesAmong(graph, needed);
  const loops = batchesOf(graph, needed).map((batch) => loopOf(graph, batch));
  const results = Int32Array.from(outputs);
  return (time, state, values, out) => {
    if (clock !== undefined) values[clock] = time;
    for (let i = 0; i < states.length; i++) values[states[i]] = state[slots[i]];
    for (const loop of loops) loop(values);
    for (let i = 0; i < results.length; i++) out[i] = values[results[i]];
  };
}
