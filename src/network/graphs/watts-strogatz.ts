import type { Random } from "../../numerics/random.ts";
import { buildGraph, pairKey } from "../graph.ts";
import type { DrawnGraph } from "./drawn-graph.ts";

export interface WattsStrogatz {
  nodes: number;
  /** Even: half on each side. */
  degree: number;
  rewiring: number;
}

/** A ring of nodes joined to their nearest, in which each edge's far end moves to a random node with some probability. */
export function wattsStrogatzGraph({ nodes, degree, rewiring }: WattsStrogatz, random: Random): DrawnGraph {
  const ends = new Int32Array(nodes * degree);
  const degrees = new Int32Array(nodes).fill(degree);
  for (let end = 0; end < ends.length; end += 2) {
    ends[end] = Math.floor(end / degree);
    ends[end + 1] = (ends[end] + 1 + (end % degree) / 2) % nodes;
  }
  const leadsTo = (node: number, other: number): boolean =>
    ends.subarray(node * degree, (node + 1) * degree).includes(other);
  const longEdges = new Set<number>();
  for (let end = 0; end < ends.length; end += 2) {
    const node = ends[end];
    if (random() >= rewiring || degrees[node] === nodes - 1) continue;
    let other = node;
    while (leadsTo(node, other) || leadsTo(other, node)) other = Math.floor(random() * nodes);
    degrees[ends[end + 1]]--;
    degrees[other]++;
    ends[end + 1] = other;
    longEdges.add(pairKey(node, other));
  }
  const around = (wave: (angle: number) => number): Float64Array =>
    new Float64Array(nodes).map((_, node) => wave((2 * Math.PI * node) / nodes));
  return {
    graph: buildGraph({ nodes, ends }),
    longEdges,
    get positions() {
      return { x: around(Math.cos), y: around(Math.sin) };
    },
  };
}
