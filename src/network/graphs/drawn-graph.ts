import type { Graph, Positions } from "../graph.ts";

/** A graph with what its maker knows about it. */
export interface DrawnGraph {
  graph: Graph;
  positions?: Positions;
  /** The shortcuts added to a local graph, by `pairKey`. */
  longEdges?: Set<number>;
}

/** Long edges are held in a set, whose size JavaScript limits. */
export const MOST_LONG_EDGES = 10_000_000;
