import type { Expression } from "./expression.ts";
import type { Model } from "./model.ts";
import { rolesOf } from "./roles.ts";

/**
 * Returns a reader of sums such as S + I + R: distinct compartments only, with a susceptible and an infected one among
 * them. It gives their names, or undefined for any other formula.
 */
export function headCountReader(model: Model): (expression: Expression) => string[] | undefined {
  const { susceptible, infected } = rolesOf(model);
  const formulas = new Map(model.definitions.map(({ name, value }) => [name, value]));
  const known = new Map<string, string[] | undefined>(model.compartments.map(({ name }) => [name, [name]]));
  const summands = (expression: Expression): string[] | undefined => {
    if (expression.type === "name") {
      const formula = formulas.get(expression.name);
      if (formula && !known.has(expression.name)) known.set(expression.name, summands(formula));
      return known.get(expression.name);
    }
    if (expression.type !== "call" || expression.callee !== "+") return undefined;
    const [left, right] = expression.arguments.map(summands);
    return left && right && !left.some((name) => right.includes(name)) ? [...left, ...right] : undefined;
  };
  return (expression) => {
    const names = summands(expression);
    const hasBoth = [susceptible, infected].every((role) => names?.some((name) => role.includes(name)));
    return hasBoth ? names : undefined;
  };
}

/** The compartments of the people whose cases are observed: not vectors, nor tallies such as of doses. */
export function residentsOf(model: Model): string[] {
  const observed = model.flows.find(({ name }) => name === model.observe.incidence)?.from;
  const people = populationOf(model, observed ?? rolesOf(model).susceptible[0]);
  return model.compartments.map(({ name }) => name).filter((name) => people.has(name));
}

/** The compartments that people can move between, directly or not, with this one. Hosts and vectors are apart. */
export function populationOf({ flows }: Model, compartment: string): Set<string> {
  const routes = flows.flatMap(({ from, to }) =>
    from === undefined ? [] : [[from, ...to.map((part) => part.compartment)]],
  );
  const connected = new Set([compartment]);
  for (const name of connected)
    for (const other of routes.filter((route) => route.includes(name)).flat()) connected.add(other);
  return connected;
}
