import { InputError } from "../errors/input-error.ts";
import { formatNumber } from "../errors/wording.ts";

export const MOST_NODES = 50_000_000;
export const MOST_EDGES = 100_000_000;

/** An undirected graph without loops or repeats. Node v's neighbours are `neighbours[offsets[v] .. offsets[v + 1])`. */
export interface Graph {
  nodes: number;
  offsets: Int32Array;
  neighbours: Int32Array;
  /** Parallel to `neighbours`. An edge of weight w counts as w contacts in each step. */
  weights?: Float64Array;
}

/** Edges as they were listed or drawn. Edge e joins `ends[2e]` and `ends[2e + 1]`. */
export interface EdgeList {
  nodes: number;
  ends: Int32Array;
  weights?: Float64Array;
}

export interface Positions {
  x: Float64Array;
  y: Float64Array;
}

/** What was left out when a list of edges became a graph. */
export interface Dropped {
  selfLoops: number;
  repeatedEdges: number;
}

/** Refuses a graph too large to hold as lists of neighbours. */
export function checkEdgeCount(edges: number, remedy: string): void {
  if (edges <= MOST_EDGES) return;
  throw new InputError(
    `The graph has ${formatNumber(edges)} edges, over the limit of ${formatNumber(MOST_EDGES)}. ${remedy}`,
  );
}

/** Files each edge under both its ends, by a counting sort. Loops are left out; repeats are not. */
function sortByNode({ nodes, ends, weights }: EdgeList): Graph {
  const offsets = new Int32Array(nodes + 1);
  for (let end = 0; end < ends.length; end += 2) {
    if (ends[end] === ends[end + 1]) continue;
    offsets[ends[end]]++;
    offsets[ends[end + 1]]++;
  }
  for (let node = 1; node <= nodes; node++) offsets[node] += offsets[node - 1];
  const neighbours = new Int32Array(offsets[nodes]);
  const sortedWeights = weights && new Float64Array(neighbours.length);
  for (let end = ends.length - 1; end >= 0; end--) {
    if (ends[end] === ends[end ^ 1]) continue;
    const slot = --offsets[ends[end]];
    neighbours[slot] = ends[end ^ 1];
    if (sortedWeights) sortedWeights[slot] = weights[end >> 1];
  }
  return { nodes, offsets, neighbours, weights: sortedWeights };
}

/** Builds the graph in linear time. `merge` gives the weight of an edge listed again; by default the first stands. */
export function buildGraph(
  list: EdgeList,
  merge: (kept: number, repeat: number) => number = (kept) => kept,
): Graph & { dropped: Dropped } {
  const { nodes, offsets, neighbours, weights } = sortByNode(list);
  const lastSlot = new Int32Array(nodes).fill(-1);
  let kept = 0;
  for (let node = 0; node < nodes; node++) {
    const first = kept;
    for (let slot = offsets[node]; slot < offsets[node + 1]; slot++) {
      const other = neighbours[slot];
      if (lastSlot[other] < first) {
        if (weights) weights[kept] = weights[slot];
        lastSlot[other] = kept;
        neighbours[kept++] = other;
      } else if (weights) weights[lastSlot[other]] = merge(weights[lastSlot[other]], weights[slot]);
    }
    offsets[node] = first;
  }
  offsets[nodes] = kept;
  return {
    nodes,
    offsets,
    neighbours: neighbours.subarray(0, kept),
    weights: weights?.subarray(0, kept),
    dropped: { selfLoops: (list.ends.length - neighbours.length) / 2, repeatedEdges: (neighbours.length - kept) / 2 },
  };
}

/** Each edge once, lower end first, if `keep` accepts it. */
export function listEdges(graph: Graph, keep: (low: number, high: number) => boolean = () => true): EdgeList {
  const { nodes, offsets, neighbours } = graph;
  const ends = new Int32Array(neighbours.length);
  const weights = graph.weights && new Float64Array(neighbours.length / 2);
  let edges = 0;
  for (let node = 0; node < nodes; node++) {
    for (let slot = offsets[node]; slot < offsets[node + 1]; slot++) {
      if (neighbours[slot] < node || !keep(node, neighbours[slot])) continue;
      if (weights && graph.weights) weights[edges] = graph.weights[slot];
      ends[2 * edges] = node;
      ends[2 * edges++ + 1] = neighbours[slot];
    }
  }
  return { nodes, ends: ends.subarray(0, 2 * edges), weights: weights?.subarray(0, edges) };
}

export function neighboursOf({ offsets, neighbours }: Graph, node: number): Int32Array {
  return neighbours.subarray(offsets[node], offsets[node + 1]);
}

/** One number for an unordered pair of nodes; exact, because MOST_NODES² is below 2^53. */
export function pairKey(a: number, b: number): number {
  return Math.min(a, b) * MOST_NODES + Math.max(a, b);
}
