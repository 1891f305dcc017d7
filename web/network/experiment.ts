import type { ContactGraph } from "../../src/network/contact-graph.ts";
import { PAPER_FRACTION } from "../../src/network/first-cases.ts";
import type { NetworkOptions } from "../../src/network/options.ts";
import type { NetworkSweepOptions } from "../../src/network/sweep-network.ts";
import type { Settings } from "../link/settings.ts";
import { commandLine } from "../parts/command-line.ts";

/** Long edges for each node. At the last, γ has about reached 1 with the paper's chances. */
const LONG_EDGE_SHARES = [0, 0.005, 0.01, 0.02, 0.04, 0.07, 0.1];

/** The library's options for the settings. There are none while a graph file is awaited. */
export function optionsOf(network: Settings["network"], read?: ContactGraph): NetworkOptions | undefined {
  const { graph, side, neighbours, reach, nodes, nearest, longEdges, weighted, replay } = network;
  const { transmission, recovery, waning, steps, runs, seed } = network;
  const start = {
    initialFraction: network.paperDraws ? PAPER_FRACTION : undefined,
    initialImmune: network.initialImmune || undefined,
    immuneNodes: network.immuneNodes?.split(",").flatMap((label) => label.trim() || []),
  };
  const epidemic = { transmission, recovery, waning, ...start, steps, runs, seed };
  if (graph === "grid")
    return { graph, side, neighbours, reach, longEdges: network.gridLongEdges || undefined, ...epidemic };
  if (graph === "mixture") return { graph, nodes, nearest, longEdges, ...epidemic };
  return read && { graph: read, weighted: read.weights && weighted, replay: read.contacts && replay, ...epidemic };
}

export function longEdgeCounts({ graph, side, nodes }: Settings["network"]): number[] {
  const size = graph === "grid" ? side * side : nodes;
  return [...new Set(LONG_EDGE_SHARES.map((share) => Math.round(share * size)))];
}

export function sweepOf(network: Settings["network"]): NetworkSweepOptions | undefined {
  const options = optionsOf(network);
  if (options?.longEdges === undefined) return undefined;
  return { ...options, longEdges: undefined, vary: { longEdges: longEdgeCounts(network) } };
}

export function networkCommand({ graph, vary, ...options }: Partial<NetworkSweepOptions>, fileName?: string): string {
  const plain = Object.entries({ ...options, immuneNodes: options.immuneNodes?.join(",") }).filter(
    (entry): entry is [string, string | number | boolean] => typeof entry[1] !== "object",
  );
  return commandLine("network", [], {
    graph: typeof graph === "string" ? graph : fileName,
    ...Object.fromEntries(plain),
    vary: vary && `long-edges=${vary.longEdges?.join(",")}`,
  });
}
