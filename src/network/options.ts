import { checkChoice } from "../errors/checks.ts";
import type { ContactGraph } from "./contact-graph.ts";
import type { Neighbourhood } from "./graphs/grid.ts";
import type { MixtureComponent } from "./graphs/mixture.ts";

export const graphKinds = ["grid", "mixture", "erdos-renyi", "watts-strogatz", "barabasi-albert"] as const;
export type GraphKind = (typeof graphKinds)[number];

/** Plain data, named as the flags of `epikin network` are. An option that does not apply to the graph is refused. */
export interface NetworkOptions {
  /** A kind of graph to make, or one from `readGraph`. By default, "grid". */
  graph?: GraphKind | ContactGraph;
  /** Grid: nodes along each side (100). */
  side?: number;
  /** Grid: the shape of a neighbourhood ("axial"). */
  neighbours?: Neighbourhood;
  /** Grid: how far a neighbourhood extends (1). */
  reach?: number;
  /** Grid: join opposite edges. */
  wrap?: boolean;
  /** Random graphs: their size (10,000). */
  nodes?: number;
  /** Mixture: how many nearest points each point joins (4). */
  nearest?: number;
  /** Grid and mixture: further edges between random pairs (0). */
  longEdges?: number;
  /** Mixture: its Gaussians (the paper's three). */
  mixture?: MixtureComponent[];
  /** Erdős-Rényi, Watts-Strogatz and Barabási-Albert: the mean degree (4). */
  degree?: number;
  /** Watts-Strogatz: the chance that an edge is moved (0.1). */
  rewiring?: number;
  /** Random graphs, and grids with long edges: draw one for all runs, not one for each. */
  sameGraph?: boolean;
  /** Read graphs: an edge of weight w counts as w contacts in each step. */
  weighted?: boolean;
  /** Timed contacts: replay them, each step covering this length of the file's time. */
  replay?: number;

  /** β: the chance that one infected neighbour infects a node in one step (0.3). */
  transmission?: number;
  /** α: the chance of recovering in one step (0.05). */
  recovery?: number;
  /** η: the chance of losing immunity in one step (0; the paper has 0.01). */
  waning?: number;
  /** The chance that each node starts infected. */
  initialFraction?: number;
  /** Labels of nodes that start infected. Made graphs number their nodes from 0, a grid row by row. */
  initialNodes?: (string | number)[];
  /** Start with this many neighbouring nodes infected, around `initialNodes` or else a random node. */
  initialCluster?: number;
  /** Draw again where `initialFraction` gives a run no case. True if no first cases are given, and otherwise false. */
  atLeastOneCase?: boolean;
  /** The share of all nodes that start immune, in R. Each run draws them from those that are not first cases. */
  initialImmune?: number;
  /** Labels of nodes that start immune. They count towards `initialImmune`. */
  immuneNodes?: (string | number)[];

  /** The chance that an edge is removed while distancing lasts. */
  distancing?: number;
  /** Which edges distancing may remove ("all"). */
  distancingEdges?: "all" | "long";
  /** The first step with distancing (1), or its ISO date. */
  distancingFrom?: number | string;
  /** The last step with distancing (the last of all), or its ISO date. */
  distancingTo?: number | string;
  /** The ISO date of step 0, a step being a day. */
  timeOrigin?: string;

  /** 49 by default, or the length of a replayed record. */
  steps?: number;
  /** 100 by default. */
  runs?: number;
  seed?: number;
  /** Regress new infections on the counts of the same step (0, as in the paper), or of the step before (1). */
  lag?: number;
  /** How many runs to return whole, each with its series and its four regressions (10). */
  keepRuns?: number;
  /** Steps at which to picture the first run, or true for four spread over it. */
  snapshots?: number[] | boolean;
  /** Whether to solve `sir-power` and `sir` with the fitted values and compare them with the runs (true). */
  equations?: boolean;
}

/** The options with defaults filled in. A read graph stands as "file". */
export type NetworkSettings = Omit<NetworkOptions, "graph"> & { graph: GraphKind | "file" } & Required<
    Pick<NetworkOptions, "transmission" | "recovery" | "waning" | "steps" | "runs" | "seed" | "lag" | "keepRuns">
  >;

const optionNames = [
  "side",
  "neighbours",
  "reach",
  "wrap",
  "nodes",
  "nearest",
  "longEdges",
  "mixture",
  "degree",
  "rewiring",
  "sameGraph",
  "weighted",
  "replay",
  "transmission",
  "recovery",
  "waning",
  "initialFraction",
  "initialNodes",
  "initialCluster",
  "atLeastOneCase",
  "initialImmune",
  "immuneNodes",
  "distancing",
  "distancingEdges",
  "distancingFrom",
  "distancingTo",
  "timeOrigin",
  "steps",
  "runs",
  "seed",
  "lag",
  "keepRuns",
  "snapshots",
  "equations",
] as const satisfies (keyof NetworkOptions)[];

/** The options that are given, but for the graph, without whatever else an object holds. */
export function knownOptions(options: Omit<NetworkOptions, "graph">): Omit<NetworkOptions, "graph"> {
  return Object.fromEntries(
    optionNames.flatMap((name) => (options[name] === undefined ? [] : [[name, options[name]]])),
  );
}

/** A misspelt option would otherwise be ignored, and its default used in silence. */
export function checkOptionNames(options: NetworkOptions): void {
  for (const [name, value] of Object.entries(options)) {
    if (value !== undefined) checkChoice("network option", name, ["graph", ...optionNames]);
  }
}
