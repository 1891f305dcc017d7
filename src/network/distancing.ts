import { isIsoDate, toDayNumber } from "../data/time-axis.ts";
import { checkChoice, checkNumber } from "../errors/checks.ts";
import { InputError } from "../errors/input-error.ts";
import { option } from "../errors/option.ts";
import type { Random } from "../numerics/random.ts";
import type { GraphPlan } from "./graph-plan.ts";
import { buildGraph, listEdges, neighboursOf, pairKey, type Graph } from "./graph.ts";
import type { DrawnGraph } from "./graphs/drawn-graph.ts";
import type { NetworkOptions } from "./options.ts";

/** Infections in steps `from` to `to`, both included, pass only along the edges that remain. */
export interface Distancing {
  share: number;
  edges: "all" | "long";
  from: number;
  to: number;
}

function dayOf(name: string, date: string): number {
  if (isIsoDate(date)) return toDayNumber(date);
  throw new InputError(`${name} is "${String(date)}", but must be a date such as 2020-03-09.`);
}

function stepOf(name: string, when: number | string, timeOrigin?: string): number {
  if (typeof when !== "string") return when;
  const day = dayOf(name, when);
  if (timeOrigin === undefined)
    throw new InputError(`${name} is a date, so give the date of step 0 with ${option("timeOrigin")}.`);
  return day - dayOf(option("timeOrigin"), timeOrigin);
}

function checkHasLongEdges(plan: GraphPlan): void {
  if (plan.graph === "file" || plan.graph === "watts-strogatz" || ("longEdges" in plan && plan.longEdges)) return;
  throw new InputError(
    `${option("distancingEdges", "long")} needs a graph with long edges: a grid or a mixture with ${option("longEdges")}, watts-strogatz or a file.`,
  );
}

export function planDistancing(options: NetworkOptions, graph: GraphPlan, steps: number): Distancing | undefined {
  const { distancing, distancingEdges, distancingFrom, distancingTo, timeOrigin } = options;
  if (timeOrigin !== undefined) dayOf(option("timeOrigin"), timeOrigin);
  if (distancing === undefined) {
    if ((distancingEdges ?? distancingFrom ?? distancingTo) === undefined) return undefined;
    throw new InputError(
      `Give the share of edges to remove with ${option("distancing")}, as in ${option("distancing", 0.5)}.`,
    );
  }
  const share = checkNumber(option("distancing"), distancing, { min: 0, max: 1 });
  const edges = checkChoice(option("distancingEdges"), distancingEdges ?? "all", ["all", "long"]);
  if (edges === "long") checkHasLongEdges(graph);
  const from = stepOf(option("distancingFrom"), distancingFrom ?? 1, timeOrigin);
  const to = stepOf(option("distancingTo"), distancingTo ?? steps, timeOrigin);
  checkNumber(`The step of ${option("distancingFrom")}`, from, { min: 0, max: steps, whole: true });
  checkNumber(`The step of ${option("distancingTo")}`, to, { min: Math.max(from, 1), whole: true });
  return { share, edges, from: Math.max(from, 1), to: Math.min(to, steps) };
}

/**
 * Tests for a local bridge: an edge whose ends share no neighbour, and so a shortcut between circles of contacts.
 * It is quick when asked about one node's edges in a row.
 */
function bridgeTest(graph: Graph): (node: number, other: number) => boolean {
  const nextTo = new Int32Array(graph.nodes).fill(-1);
  let marked = -1;
  return (node, other) => {
    if (marked !== node) for (const neighbour of neighboursOf(graph, (marked = node))) nextTo[neighbour] = node;
    return !neighboursOf(graph, other).some((neighbour) => nextTo[neighbour] === node);
  };
}

/** The graph while distancing lasts. A graph that does not know its long edges has its local bridges taken as such. */
export function removeEdges({ graph, longEdges }: DrawnGraph, { share, edges }: Distancing, random: Random): Graph {
  let mayGo: (low: number, high: number) => boolean = () => true;
  if (edges === "long") mayGo = longEdges ? (low, high) => longEdges.has(pairKey(low, high)) : bridgeTest(graph);
  return buildGraph(listEdges(graph, (low, high) => !(random() < share && mayGo(low, high))));
}
