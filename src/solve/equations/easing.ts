import type { Flow, Model } from "../../model/model.ts";
import { rolesOf } from "../../model/roles.ts";
import { usersOf } from "../program/dependence.ts";
import type { Formulas } from "../program/formulas.ts";
import type { Id } from "../program/graph.ts";

/** The share of a compartment's initial count below which its rate is eased. */
const NEARLY_EMPTY = 1e-9;

/**
 * A rate such as S^0.2 has an infinite slope where S is empty, and no stepper can hold S there while it is refilled.
 * The factor S² / (S² + ε²) makes the slope finite, and leaves at most about ε more people in S.
 * The infected are never eased, since an epidemic can regrow from any number of them.
 */
export function easedNearEmpty(formulas: Formulas, model: Model, { from }: Flow, rate: Id): Id {
  const { graph } = formulas;
  const powers = graph.needed([rate]).filter((id) => graph.nodes[id].op === "countPower");
  const source = model.compartments.find(({ name }) => name === from);
  if (powers.length === 0 || !source || rolesOf(model).infected.includes(source.name)) return rate;
  const count = formulas.named(source.name);
  const usesCount = usersOf(graph, [count]);
  if (!powers.some((id) => usesCount[graph.nodes[id].parts[0]])) return rate;
  const least = graph.product(graph.number(NEARLY_EMPTY), formulas.baseline(source.initial));
  const square = graph.product(count, count);
  return graph.product(rate, graph.apply("perHead", square, graph.sum([square, graph.product(least, least)])));
}
