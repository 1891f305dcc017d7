// A graph's formulas as loops over arrays. Nodes of one operation that do not wait for each other form a batch, so a
// model in a thousand groups has no more loops than a model in one.
import { lookups } from "../../model/operations.ts";
import { type Graph, type Id, MIX, operationOf } from "./graph.ts";
import { mixLoop } from "./mix-loop.ts";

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
