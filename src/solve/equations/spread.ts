// The part of a model that passes infection on, which must keep its digits however small it becomes.
import { namesIn } from "../../model/expression.ts";
import type { Flow, Model } from "../../model/model.ts";
import { downstreamOf, rolesOf, type Roles } from "../../model/roles.ts";

export type Spreaders = Pick<Roles, "transmissions" | "infected" | "susceptible">;

/** The compartments that a flow's rate uses, other than its source. */
function countsBehind(model: Model, { rate, from }: Flow): string[] {
  const formulas = new Map(model.definitions.map(({ name, value }) => [name, value]));
  const used = new Set(rate ? namesIn(rate) : []);
  for (const name of used) {
    const formula = formulas.get(name);
    if (formula) for (const other of namesIn(formula)) used.add(other);
  }
  return model.compartments.map(({ name }) => name).filter((name) => name !== from && used.has(name));
}

/**
 * A model's roles. Where cases from outside are written into the same rate as transmission, as in S * (I + visitors),
 * the model has none, and any flow that leads to a compartment which its rate uses is taken for transmission.
 */
export function spreadersOf(model: Model): Spreaders {
  const roles = rolesOf(model);
  if (roles.infected.length > 0) return roles;
  const loops = model.flows.flatMap((flow) => {
    const barred = flow.from === undefined ? [] : [flow.from];
    const targets = flow.to.map(({ compartment }) => compartment);
    const drivers = countsBehind(model, flow);
    const infected = [...downstreamOf(model, targets, barred)].filter((name) =>
      drivers.some((driver) => downstreamOf(model, [name], barred).has(driver)),
    );
    return infected.length > 0 ? { flow, infected, barred } : [];
  });
  return {
    transmissions: loops.map(({ flow }) => flow),
    infected: [...new Set(loops.flatMap(({ infected }) => infected))],
    susceptible: loops.flatMap(({ barred }) => barred),
  };
}
