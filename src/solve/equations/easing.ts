import type { Flow, Model } from "../../model/model.ts";
import { rolesOf } from "../../model/roles.ts";
import type { Formulas } from "../program/formulas.ts";
import { type Id, MIX } from "../program/graph.ts";

/** The share of a compartment's initial count below which its rate is eased. */
const NEARLY_EMPTY = 1e-9;

/**
 * A rate such as S^0.2 has an infinite slope where S is empty, and no stepper can hold S there while it is refilled.
 * The factor S² / (S² + ε²) makes the slope finite, and leaves at most about ε more people in S.
 * The infected are never eased, since an epidemic can regrow from any number of them.
 */
export function easedNearEmpty(formulas: Formulas, model: Model, { from }: Flow, rate: Id): Id {
  const { graph } = formulas;
  // The walk stays within the flow's own group.
  const within = (root: Id): Id[] => {
    const found = new Set([root]);
    for (const id of found) if (graph.nodes[id].op !== MIX) for (const part of graph.nodes[id].parts) found.add(part);
    return [...found];
  };
  const powers = within(rate).filter((id) => graph.nodes[id].op === "countPower");
  const source = powers.length > 0 ? model.compartments.find(({ name }) => name === from) : undefined;
  if (!source || rolesOf(model).infected.includes(source.name)) return rate;
  const count = formulas.named(source.name);
  if (!powers.some((id) => within(graph.nodes[id].parts[0]).includes(count))) return rate;
  const least = graph.product(graph.number(NEARLY_EMPTY), formulas.baseline(source.initial));
  const square = graph.product(count, count);
  return graph.product(rate, graph.apply("perHead", square, graph.sum([square, graph.product(least, least)])));
}
