// Hosts and their vectors. Only the hosts' infections are cases.
import { namesIn } from "./expression.ts";
import { populationOf } from "./head-count.ts";
import type { Flow, Model } from "./model.ts";
import { rolesOf } from "./roles.ts";

/** The compartments whose first count uses a parameter of role `vectors`, and all that their members can move to. */
export function vectorsIn(model: Model): Set<string> {
  if (model.strata) {
    const { plain, groups } = model.strata;
    return new Set([...vectorsIn(plain)].flatMap((name) => groups.map(({ names }) => names[name])));
  }
  const sizes = model.parameters.flatMap(({ name, role }) => (role === "vectors" ? name : []));
  const counted =
    sizes.length > 0
      ? model.compartments.filter(({ initial }) => namesIn(initial).some((used) => sizes.includes(used)))
      : [];
  return new Set(counted.flatMap(({ name }) => [...populationOf(model, name)]));
}

/** Of some flows, by default all infections, those that are not of vectors. */
export function amongHosts(model: Model, flows: Flow[] = rolesOf(model).infections): Flow[] {
  const vectors = vectorsIn(model);
  return vectors.size > 0 ? flows.filter(({ to }) => !to.some(({ compartment }) => vectors.has(compartment))) : flows;
}
