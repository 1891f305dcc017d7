import type { ContactGraph } from "../../../src/network/contact-graph.ts";
import { listEdges } from "../../../src/network/graph.ts";

/** Edges as sorted text, such as "a-b:2 b-c:1". */
export function edgesOf(graph: ContactGraph): string {
  const { ends, weights } = listEdges(graph);
  return Array.from({ length: ends.length / 2 }, (_, edge) => {
    const pair = [ends[2 * edge], ends[2 * edge + 1]]
      .map((node) => graph.labels[node])
      .sort()
      .join("-");
    return weights ? `${pair}:${weights[edge]}` : pair;
  })
    .sort()
    .join(" ");
}
