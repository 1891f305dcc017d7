import type { Random } from "../../numerics/random.ts";
import { pairKey } from "../graph.ts";

/**
 * Fills `ends` with distinct random pairs that the local graph does not join, and returns them by `pairKey`. `isLocal`
 * must also hold for a node and itself.
 */
export function drawLongEdges(
  nodes: number,
  ends: Int32Array,
  isLocal: (node: number, other: number) => boolean,
  random: Random,
): Set<number> {
  const longEdges = new Set<number>();
  for (let end = 0; end < ends.length;) {
    const [a, b] = [Math.floor(random() * nodes), Math.floor(random() * nodes)];
    if (isLocal(a, b) || longEdges.has(pairKey(a, b))) continue;
    longEdges.add(pairKey(a, b));
    ends[end++] = a;
    ends[end++] = b;
  }
  return longEdges;
}
