import { checkNumber } from "../errors/checks.ts";
import { InputError } from "../errors/input-error.ts";
import { option } from "../errors/option.ts";
import { randomStream, type Random } from "../numerics/random.ts";
import type { ContactGraph } from "./contact-graph.ts";
import { findNodes } from "./named-nodes.ts";
import type { NetworkOptions } from "./options.ts";

export const PAPER_FRACTION = 0.001;
const MOST_CLUSTER = 1_000_000;

export interface FirstCases {
  fraction: number;
  named: number[];
  cluster: number;
  /** Whether a draw by `fraction` that gives no case is made again. */
  atLeastOne?: true;
}

/** The paper's fraction, given at least one case. Where it would give under one on average, one random node. */
export function defaultFirstCases(options: NetworkOptions, nodes: number): NetworkOptions {
  if ((options.initialFraction ?? options.initialNodes ?? options.initialCluster) !== undefined) return {};
  if (nodes * PAPER_FRACTION < 1) return { initialCluster: 1 };
  return { initialFraction: PAPER_FRACTION, atLeastOneCase: options.atLeastOneCase ?? true };
}

export function planFirstCases(options: Omit<NetworkOptions, "graph">, nodes: number, read?: ContactGraph): FirstCases {
  const { initialFraction = 0, initialCluster, atLeastOneCase } = options;
  const named = findNodes("initialNodes", options.initialNodes, nodes, read);
  if (initialCluster !== undefined) {
    const rule = { min: Math.max(1, named.length), max: Math.min(nodes, MOST_CLUSTER), whole: true };
    checkNumber(option("initialCluster"), initialCluster, rule);
  }
  const fraction = checkNumber(option("initialFraction"), initialFraction, { min: 0, max: 1 });
  const cluster = initialCluster ?? 0;
  if (!atLeastOneCase || named.length + cluster > 0) return { fraction, named, cluster };
  if (fraction === 0)
    throw new InputError(`${option("atLeastOneCase")} needs an ${option("initialFraction")} above 0. Raise it.`);
  return { fraction, named, cluster, atLeastOne: true };
}

/** How many nodes are passed over before the next case. */
function drawGap(fraction: number, random: Random): number {
  return Math.floor(Math.log(1 - random()) / Math.log1p(-fraction));
}

/** The same, given that it is fewer than `places`: the geometric law, cut short and inverted. */
function drawGapWithin(places: number, fraction: number, random: Random): number {
  const logMiss = Math.log1p(-fraction);
  return Math.min(places - 1, Math.floor(Math.log1p(random() * Math.expm1(places * logMiss)) / logMiss));
}

/** Whether the independent draws leave any of the first `runs` runs without a case. */
export function leavesRunEmpty({ fraction }: FirstCases, places: number, seed: number, runs: number): boolean {
  for (let index = 0; index < runs; index++) if (drawGap(fraction, randomStream(seed, index)) >= places) return true;
  return false;
}

/** Numbers the nodes that are not in a rising list. The places asked about must not fall. */
function placesAround(barred: readonly number[]): (place: number) => number {
  let passed = 0;
  return (place) => {
    while (passed < barred.length && barred[passed] <= place + passed) passed++;
    return place + passed;
  };
}

/**
 * The distinct nodes infected at step 0, none of them in the rising list `barred`. A cluster grows breadth first, and
 * stops if it can reach no more nodes.
 */
export function drawFirstCases(
  { fraction, named, cluster, atLeastOne }: FirstCases,
  nodes: number,
  barred: readonly number[],
  neighboursOf: (node: number) => Iterable<number>,
  random: Random,
): number[] {
  const places = nodes - barred.length;
  const isCentred = cluster === 0 || named.length > 0;
  const chosen = new Set(isCentred ? named : [placesAround(barred)(Math.floor(random() * places))]);
  const avoided = new Set(cluster > chosen.size ? barred : []);
  for (const node of chosen) {
    if (chosen.size >= cluster) break;
    for (const other of neighboursOf(node)) if (chosen.size < cluster && !avoided.has(other)) chosen.add(other);
  }
  const cases = [...chosen];
  if (fraction === 0) return cases;
  const nodeAt = placesAround(barred);
  let place = drawGap(fraction, random);
  if (atLeastOne && place >= places) place = drawGapWithin(places, fraction, random);
  for (; place < places; place += 1 + drawGap(fraction, random)) {
    const node = nodeAt(place);
    if (!chosen.has(node)) cases.push(node);
  }
  return cases;
}
