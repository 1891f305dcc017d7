// From the view's settings to the library's options, and to the commands that do the same.
import type { ContactGraph } from "../../src/network/contact-graph.ts";
import type { NetworkOptions } from "../../src/network/options.ts";
import type { NetworkSweepOptions } from "../../src/network/sweep-network.ts";
import { commandLine } from "../parts/command-line.ts";
import { firstRandomGraph, type GraphReading, type Network } from "./settings.ts";

/** Long edges for each node. At the last, γ has about reached 1 with the paper's chances. */
const LONG_EDGE_SHARES = [0, 0.005, 0.01, 0.02, 0.04, 0.07, 0.1];

export interface GraphSource {
  name: string;
  reading?: GraphReading;
}

/** All that some results are made from. It goes with them, so that no name or command is ever put to another's. */
export interface Experiment<Options = NetworkOptions> {
  options: Options;
  source?: GraphSource;
}

export function listOf(text: string | undefined): string[] | undefined {
  const parts = text?.split(",").flatMap((part) => part.trim() || []);
  return parts?.length ? parts : undefined;
}

/** There is none while a graph file is awaited. */
export function experimentOf(
  network: Network,
  opened?: { graph: ContactGraph; source: GraphSource },
): Experiment | undefined {
  const { graph, side, neighbours, reach, nodes, nearest, longEdges } = network;
  const { transmission, recovery, waning, initialFraction, initialCluster, steps, runs, seed } = network;
  const start = {
    initialFraction,
    atLeastOneCase: (initialFraction !== undefined && network.atLeastOneCase) || undefined,
    initialCluster,
    initialNodes: listOf(network.initialNodes),
    initialImmune: network.initialImmune || undefined,
    immuneNodes: listOf(network.immuneNodes),
  };
  const epidemic = { transmission, recovery, waning, ...start, steps, runs, seed };
  if (graph === "grid")
    return { options: { graph, side, neighbours, reach, longEdges: network.gridLongEdges || undefined, ...epidemic } };
  if (graph === "mixture") return { options: { graph, nodes, nearest, longEdges, ...epidemic } };
  if (graph === "erdos-renyi") return { options: { graph, ...(network.random ?? firstRandomGraph), ...epidemic } };
  if (!opened) return undefined;
  const use = { weighted: opened.graph.weights && network.weighted, replay: opened.graph.contacts && network.replay };
  const length = use.replay === undefined ? steps : network.replaySteps;
  return { options: { graph: opened.graph, ...use, ...epidemic, steps: length }, source: opened.source };
}

export function longEdgeCounts(nodes: number): number[] {
  return [...new Set(LONG_EDGE_SHARES.map((share) => Math.round(share * nodes)))];
}

/** The same experiment with ever more long edges, if its graph has a number of them. */
export function sweepOf({ longEdges, ...options }: NetworkOptions): NetworkSweepOptions | undefined {
  if (longEdges === undefined) return undefined;
  return { ...options, vary: { longEdges: longEdgeCounts(options.nodes ?? (options.side ?? 0) ** 2) } };
}

export function networkCommand({ options, source }: Experiment<Partial<NetworkSweepOptions>>): string {
  const { graph, vary, ...rest } = options;
  const { header, columnRoles, ...reading } = source?.reading ?? {};
  const flags = Object.entries(rest).map(([name, value]) => [name, Array.isArray(value) ? value.join(",") : value]);
  return commandLine("network", [], {
    // A file that is called "grid" must not be taken for one.
    graph: typeof graph === "string" ? graph : source?.name.replace(/^(?=-|[^.]*$)/, "./"),
    ...{ columnRoles: listOf(columnRoles)?.join(","), header, noHeader: header === false, ...reading },
    ...Object.fromEntries(flags),
    vary: vary && `long-edges=${vary.longEdges?.join(",")}`,
  });
}
