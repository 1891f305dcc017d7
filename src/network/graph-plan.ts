import { checkChoice, checkNumber } from "../errors/checks.ts";
import { InputError } from "../errors/input-error.ts";
import { option } from "../errors/option.ts";
import { listWords } from "../errors/wording.ts";
import type { Random } from "../numerics/random.ts";
import type { ContactGraph } from "./contact-graph.ts";
import { checkEdgeCount, MOST_NODES, type Graph } from "./graph.ts";
import { barabasiAlbertGraph, type BarabasiAlbert } from "./graphs/barabasi-albert.ts";
import { MOST_LONG_EDGES, type DrawnGraph } from "./graphs/drawn-graph.ts";
import { erdosRenyiGraph, type ErdosRenyi } from "./graphs/erdos-renyi.ts";
import { describeGrid, gridGraph, gridWithLongEdges, neighbourhoods, type Grid } from "./graphs/grid.ts";
import { checkMixture, mixtureGraph, paperMixture, type Mixture } from "./graphs/mixture.ts";
import { wattsStrogatzGraph, type WattsStrogatz } from "./graphs/watts-strogatz.ts";
import { graphKinds, type GraphKind, type NetworkOptions } from "./options.ts";

/** A checked recipe for a graph. */
export type GraphPlan =
  | ({ graph: "grid"; nodes: number; /** Absent if there are none. */ longEdges?: number } & Grid)
  | ({ graph: "mixture" } & Mixture)
  | ({ graph: "erdos-renyi" } & ErdosRenyi)
  | ({ graph: "watts-strogatz" } & WattsStrogatz)
  | ({ graph: "barabasi-albert" } & BarabasiAlbert)
  | { graph: "file"; nodes: number; given: Graph };

const MOST_REACH = 100;
const MOST_NEAREST = 1000;
const MOST_DEGREE = 1000;

const optionsByKind: Record<GraphPlan["graph"], (keyof NetworkOptions)[]> = {
  grid: ["side", "neighbours", "reach", "wrap", "longEdges", "sameGraph"],
  mixture: ["nodes", "nearest", "longEdges", "mixture", "sameGraph"],
  "erdos-renyi": ["nodes", "degree", "sameGraph"],
  "watts-strogatz": ["nodes", "degree", "rewiring", "sameGraph"],
  "barabasi-albert": ["nodes", "degree", "sameGraph"],
  file: ["weighted", "replay"],
};

function refuseOtherOptions(kind: GraphPlan["graph"], options: NetworkOptions): void {
  for (const name of Object.values(optionsByKind).flat()) {
    if (options[name] === undefined || options[name] === false || optionsByKind[kind].includes(name)) continue;
    const kinds = Object.entries(optionsByKind).flatMap(([other, names]) => (names.includes(name) ? other : []));
    const owners = listWords(kinds, "or").replace("file", "FILE");
    const given = kind === "file" ? "a graph file" : option("graph", kind);
    throw new InputError(
      `${option(name)} does not apply to ${given}. Leave it out, or use ${option("graph", owners)}.`,
    );
  }
}

function planGrid(options: NetworkOptions): GraphPlan {
  const { side = 100, neighbours = "axial", reach = 1, wrap = false, longEdges = 0 } = options;
  checkNumber(option("side"), side, { min: 2, max: Math.floor(Math.sqrt(MOST_NODES)), whole: true });
  checkNumber(option("reach"), reach, { min: 1, max: MOST_REACH, whole: true });
  checkChoice(option("neighbours"), neighbours, neighbourhoods);
  if (wrap && side <= 2 * reach) {
    throw new InputError(
      `With ${option("wrap")} and ${option("reach", reach)}, neighbourhoods overlap themselves. Use a ${option("side")} above ${2 * reach}.`,
    );
  }
  const plan = { graph: "grid", nodes: side * side, side, neighbours, reach, wrap } as const;
  if (longEdges === 0) return plan;
  const { nodes, edges } = describeGrid(plan);
  const unjoined = (nodes * (nodes - 1)) / 2 - edges;
  checkNumber(option("longEdges"), longEdges, { min: 0, max: Math.min(unjoined, MOST_LONG_EDGES), whole: true });
  checkEdgeCount(edges + longEdges, `Lower ${option("side")} or ${option("reach")}.`);
  return { ...plan, longEdges };
}

function planMixture(nodes: number, { nearest = 4, longEdges = 0, mixture = paperMixture }: NetworkOptions): GraphPlan {
  checkNumber(option("nearest"), nearest, { min: 1, max: Math.min(nodes - 1, MOST_NEAREST), whole: true });
  const surelyUnjoined = Math.max(0, (nodes * (nodes - 1)) / 2 - nodes * nearest);
  checkNumber(option("longEdges"), longEdges, { min: 0, max: Math.min(surelyUnjoined, MOST_LONG_EDGES), whole: true });
  checkEdgeCount(nodes * nearest + longEdges, `Lower ${option("nodes")} or ${option("nearest")}.`);
  return { graph: "mixture", nodes, nearest, longEdges, mixture: checkMixture(mixture) };
}

function planRandomGraph(graph: Exclude<GraphKind, "grid">, options: NetworkOptions): GraphPlan {
  const { nodes = 10_000, degree = 4, rewiring = 0.1 } = options;
  checkNumber(option("nodes"), nodes, { min: 2, max: MOST_NODES, whole: true });
  if (graph === "mixture") return planMixture(nodes, options);
  checkNumber(option("degree"), degree, { above: 0, max: Math.min(nodes - 1, MOST_DEGREE) });
  checkEdgeCount((nodes * degree) / 2, `Lower ${option("nodes")} or ${option("degree")}.`);
  if (graph === "erdos-renyi") return { graph, nodes, degree };
  if (degree % 2 !== 0)
    throw new InputError(`${option("degree")} is ${degree}, but must be even for ${option("graph", graph)}.`);
  if (graph === "barabasi-albert") return { graph, nodes, degree };
  checkNumber(option("rewiring"), rewiring, { min: 0, max: Math.min(1, (2 * MOST_LONG_EDGES) / (nodes * degree)) });
  return { graph, nodes, degree, rewiring };
}

/** Only what the runs need goes to other threads: no labels, and no weights unless they are used. */
function planGivenGraph(graph: ContactGraph, weighted = false): GraphPlan {
  if (!(graph?.offsets instanceof Int32Array && graph.offsets.length === graph.nodes + 1)) {
    throw new InputError(`graph must be ${listWords(graphKinds, "or")}, or the result of readGraph.`);
  }
  const { nodes, offsets, neighbours, weights } = graph;
  if (weighted && !weights) {
    throw new InputError(
      `${option("weighted")} needs weights, and the graph has none. Leave it out, or name their column with ${option("columnRoles")}.`,
    );
  }
  const negative = weighted ? weights?.find((weight) => weight < 0) : undefined;
  if (negative !== undefined) {
    throw new InputError(
      `An edge has weight ${negative}, but a weight counts contacts and cannot be negative. Leave out ${option("weighted")}.`,
    );
  }
  return { graph: "file", nodes, given: { nodes, offsets, neighbours, weights: weighted ? weights : undefined } };
}

export function planGraph(options: NetworkOptions): GraphPlan {
  const { graph = "grid" } = options;
  refuseOtherOptions(typeof graph === "string" ? checkChoice(option("graph"), graph, graphKinds) : "file", options);
  if (typeof graph !== "string") return planGivenGraph(graph, options.weighted);
  return graph === "grid" ? planGrid(options) : planRandomGraph(graph, options);
}

/** Whether chance has a part in the graph. */
export function isRandomGraph({ graph, longEdges }: { graph: GraphPlan["graph"]; longEdges?: number }): boolean {
  return graph === "grid" ? Boolean(longEdges) : graph !== "file";
}

export function drawGraph(plan: GraphPlan, random: Random): DrawnGraph {
  switch (plan.graph) {
    case "grid":
      return plan.longEdges ? gridWithLongEdges(plan, plan.longEdges, random) : { graph: gridGraph(plan) };
    case "mixture":
      return mixtureGraph(plan, random);
    case "erdos-renyi":
      return erdosRenyiGraph(plan, random);
    case "watts-strogatz":
      return wattsStrogatzGraph(plan, random);
    case "barabasi-albert":
      return barabasiAlbertGraph(plan, random);
    case "file":
      return { graph: plan.given };
  }
}
