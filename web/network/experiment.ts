import type { ContactGraph } from "../../src/network/contact-graph.ts";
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
  const epidemic = { transmission, recovery, waning, steps, runs, seed };
  if (graph === "grid") return { graph, side, neighbours, reach, ...epidemic };
  if (graph === "mixture") return { graph, nodes, nearest, longEdges, ...epidemic };
  return read && { graph: read, weighted: read.weights && weighted, replay: read.contacts && replay, ...epidemic };
}

export function longEdgeCounts(nodes: number): number[] {
  return [...new Set(LONG_EDGE_SHARES.map((share) => Math.round(share * nodes)))];
}

export function sweepOf(network: Settings["network"]): NetworkSweepOptions | undefined {
  if (network.graph !== "mixture") return undefined;
  return { ...optionsOf(network), longEdges: undefined, vary: { longEdges: longEdgeCounts(network.nodes) } };
}

export function networkCommand({ graph, vary, ...options }: Partial<NetworkSweepOptions>, fileName?: string): string {
  const plain = Object.entries(options).filter(
    (entry): entry is [string, string | number | boolean] => typeof entry[1] !== "object",
  );
  return commandLine("network", [], {
    graph: typeof graph === "string" ? graph : fileName,
    ...Object.fromEntries(plain),
    vary: vary && `long-edges=${vary.longEdges?.join(",")}`,
  });
}
