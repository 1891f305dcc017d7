// Which outcomes no series of a fit bears on, so that their size is the model file's guess.
import { type Expression, namesIn } from "../../model/expression.ts";
import { ingredientsOf, usesOf } from "../../model/measures/influence.ts";
import type { Model } from "../../model/model.ts";
import { rolesOf } from "../../model/roles.ts";
import type { Subject } from "./subjects.ts";

/** The parameters that lie between an infection and a value. */
function parametersBehind(model: Model, name: string): Set<string> {
  const { infected, susceptible } = rolesOf(model);
  const isSpread = (compartment = ""): boolean => infected.includes(compartment) || susceptible.includes(compartment);
  const uses = usesOf({ ...model, flows: [], triggers: [] });
  const found = ingredientsOf(uses, [name]);
  const add = (formulas: Expression[]): void => {
    for (const used of ingredientsOf(uses, formulas.flatMap(namesIn))) found.add(used);
  };
  for (const member of found) {
    if (isSpread(member)) continue;
    for (const flow of model.flows) {
      const ways = flow.to.filter(({ compartment }) => compartment === member);
      if (ways.length > 0) found.add(flow.name);
      add(ways.map(({ share }) => share));
      if (flow.name !== member && flow.from !== member) continue;
      if (flow.rate) add([flow.rate]);
      else if (!isSpread(flow.from)) add(flow.after.arguments);
      if (flow.from !== undefined) found.add(flow.from);
    }
  }
  return found;
}

/** Whether a value was not fitted, and follows from a parameter that neither the data nor the user gave. */
export function isAssumed({ model, concerns, observed }: Subject, name: string): boolean {
  const untold = concerns.flatMap(({ code, facts }) =>
    code === "assumed-parameters" ? [facts.parameters].flat() : [],
  );
  if (untold.length === 0 || observed.some(({ observation }) => observation.observes === name)) return false;
  const behind = parametersBehind(model, name);
  return untold.some((parameter) => behind.has(String(parameter)));
}
