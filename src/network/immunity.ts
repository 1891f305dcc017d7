import { quote } from "../data/names.ts";
import { checkNumber } from "../errors/checks.ts";
import { InputError } from "../errors/input-error.ts";
import { option } from "../errors/option.ts";
import type { Random } from "../numerics/random.ts";
import type { ContactGraph } from "./contact-graph.ts";
import type { FirstCases } from "./first-cases.ts";
import { findNodes } from "./named-nodes.ts";
import type { NetworkOptions } from "./options.ts";

/** The nodes that start in R. */
export interface Immunity {
  /** How many, the named ones included. */
  count: number;
  /** In rising order. */
  named: number[];
}

/** Undefined if nobody starts immune. */
export function planImmunity(
  { initialImmune = 0, immuneNodes }: NetworkOptions,
  firstCases: FirstCases,
  nodes: number,
  read?: ContactGraph,
): Immunity | undefined {
  const share = checkNumber(option("initialImmune"), initialImmune, { min: 0, max: 1 });
  const named = findNodes("immuneNodes", immuneNodes, nodes, read).sort((a, b) => a - b);
  const infected = new Set(firstCases.named);
  const both = named.find((node) => infected.has(node));
  if (both !== undefined) {
    throw new InputError(
      `${quote(read?.labels[both] ?? both)} is in both ${option("initialNodes")} and ${option("immuneNodes")}. Take it out of one.`,
    );
  }
  if (named.length === nodes)
    throw new InputError(`${option("immuneNodes")} names every node, so none can be a first case. Leave one out.`);
  const count = Math.max(named.length, Math.round(share * nodes));
  return count > 0 ? { count, named } : undefined;
}

/**
 * The named nodes, and enough others to make up the count, or all that the first cases leave. Each in turn is taken
 * with the chance wanted / left, which makes every set of them equally likely.
 */
export function drawImmune(
  { count, named }: Immunity,
  nodes: number,
  cases: readonly number[],
  random: Random,
): Int32Array {
  const immune = new Int32Array(Math.min(count, nodes - cases.length));
  immune.set(named);
  if (immune.length === named.length) return immune;
  const isSettled = new Uint8Array(nodes);
  for (const list of [named, cases]) for (const node of list) isSettled[node] = 1;
  let left = nodes - named.length - cases.length;
  for (let node = 0, taken = named.length; taken < immune.length; node++) {
    if (!isSettled[node] && random() * left-- < immune.length - taken) immune[taken++] = node;
  }
  return immune;
}
