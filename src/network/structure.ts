import type { Graph } from "./graph.ts";

export interface GraphStructure {
  nodes: number;
  edges: number;
  degree: { mean: number; min: number; max: number };
  components: number;
  /** Nodes in the largest component. */
  largestComponent: number;
  /** The longest shortest path in the largest component: exact for grids, otherwise a lower bound that is often exact. */
  diameter: number;
}

/**
 * Breadth-first search through nodes whose `distance` is negative. Fills in their distances, and returns the part of
 * `queue` that lists them, nearest first.
 */
export function searchFrom(graph: Graph, source: number, distance: Int32Array, queue: Int32Array): Int32Array {
  const { offsets, neighbours } = graph;
  distance[source] = 0;
  queue[0] = source;
  let reached = 1;
  for (let head = 0; head < reached; head++) {
    const node = queue[head];
    for (let slot = offsets[node]; slot < offsets[node + 1]; slot++) {
      const other = neighbours[slot];
      if (distance[other] >= 0) continue;
      distance[other] = distance[node] + 1;
      queue[reached++] = other;
    }
  }
  return queue.subarray(0, reached);
}

/** Visits each component's nodes, in order of distance from its lowest. The list is valid only during the visit. */
export function forEachComponent(graph: Graph, visit: (members: Int32Array) => void): void {
  const distance = new Int32Array(graph.nodes).fill(-1);
  const queue = new Int32Array(graph.nodes);
  for (let node = 0; node < graph.nodes; node++) {
    if (distance[node] < 0) visit(searchFrom(graph, node, distance, queue));
  }
}

/** A node far from anywhere is near an end of a longest path, so search from it, and again from where that ends. */
function estimateDiameter(graph: Graph, outlying: number): number {
  const distance = new Int32Array(graph.nodes);
  const queue = new Int32Array(graph.nodes);
  for (let sweep = 0; sweep < 2; sweep++) {
    const reached = searchFrom(graph, outlying, distance.fill(-1), queue);
    outlying = reached[reached.length - 1];
  }
  return distance[outlying];
}

export function describeGraph(graph: Graph): GraphStructure {
  const { nodes, offsets } = graph;
  const degree = { mean: offsets[nodes] / nodes, min: Infinity, max: 0 };
  for (let node = 0; node < nodes; node++) {
    degree.min = Math.min(degree.min, offsets[node + 1] - offsets[node]);
    degree.max = Math.max(degree.max, offsets[node + 1] - offsets[node]);
  }
  let [components, largestComponent, outlying] = [0, 0, 0];
  forEachComponent(graph, (members) => {
    components++;
    if (members.length > largestComponent) [largestComponent, outlying] = [members.length, members[members.length - 1]];
  });
  const diameter = estimateDiameter(graph, outlying);
  return { nodes, edges: offsets[nodes] / 2, degree, components, largestComponent, diameter };
}
