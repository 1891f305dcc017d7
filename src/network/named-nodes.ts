import { InputError } from "../errors/input-error.ts";
import { suggestName } from "../errors/nearest-name.ts";
import { option } from "../errors/option.ts";
import type { ContactGraph, Label } from "./contact-graph.ts";

const MOST_SUGGESTED_FROM = 20_000;

/** The distinct nodes that an option names: by label or id in a read graph, and otherwise by number. */
export function findNodes(key: string, names: readonly Label[] = [], nodes: number, read?: ContactGraph): number[] {
  if (!Array.isArray(names)) throw new InputError(`${option(key)} must be a list of labels.`);
  if (names.length === 0) return [];
  const wanted = new Map(names.map((name) => [String(name).trim().normalize("NFKC"), -1]));
  const labels = read?.labels;
  for (const list of [read?.identifiers, labels]) {
    list?.forEach((label, node) => wanted.has(String(label)) && wanted.set(String(label), node));
  }
  const found = [...wanted].map(([name, node]) => {
    if (node >= 0) return node;
    if (!labels && /^\d+$/.test(name) && Number(name) < nodes) return Number(name);
    const remedy = labels
      ? suggestName(name, labels.slice(0, MOST_SUGGESTED_FROM).map(String))
      : `Nodes are numbered from 0 to ${nodes - 1}.`;
    throw new InputError(`${option(key)} names "${name}", which is not in the graph. ${remedy}`);
  });
  return [...new Set(found)];
}
