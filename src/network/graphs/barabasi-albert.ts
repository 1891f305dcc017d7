import type { Random } from "../../numerics/random.ts";
import { buildGraph } from "../graph.ts";
import type { DrawnGraph } from "./drawn-graph.ts";

export interface BarabasiAlbert {
  nodes: number;
  /** Even: each new node brings half this many edges. */
  degree: number;
}

/**
 * Grows from a star; each new node joins distinct older ones, chosen in proportion to their degree. A random end of a
 * random edge is just such a choice.
 */
export function barabasiAlbertGraph({ nodes, degree }: BarabasiAlbert, random: Random): DrawnGraph {
  const brought = degree / 2;
  const ends = new Int32Array(degree * (nodes - brought));
  const lastChosenBy = new Int32Array(nodes);
  for (let node = brought, end = 0; node < nodes; node++) {
    for (const older = end; end < older + degree;) {
      const other = older === 0 ? end / 2 : ends[Math.floor(random() * older)];
      if (lastChosenBy[other] === node) continue;
      lastChosenBy[other] = node;
      ends[end++] = node;
      ends[end++] = other;
    }
  }
  return { graph: buildGraph({ nodes, ends }) };
}
