// Which flows are infections and which compartments are infected, read from a model's structure alone.
import { type Expression, namesIn } from "./expression.ts";
import type { Flow, Model, Strata } from "./model.ts";
import { applyOperation } from "./operations.ts";

export interface Roles {
  /** Flows that need an infectious person: they stop when only their source is occupied. */
  transmissions: Flow[];
  /** Every flow that makes new cases: the transmissions, and cases from outside. */
  infections: Flow[];
  /** Compartments whose members are infectious, or will be. */
  infected: string[];
  susceptible: string[];
}

type Occupied = (compartment: string) => boolean;

/** Tells whether a flow is sure to be zero, whatever the parameters not `fixed`, when only some compartments have anyone in them. */
export function zeroTest(
  model: Model,
  fixed: Readonly<Record<string, number>> = {},
): (flow: Pick<Flow, "name">, occupied: Occupied) => boolean {
  const compartments = new Set(model.compartments.map(({ name }) => name));
  const formulas = new Map(model.definitions.map(({ name, value }) => [name, value]));
  for (const flow of model.flows) formulas.set(flow.name, flow.rate ?? { type: "name", name: flow.from });
  return (flow, occupied) => {
    const known = new Map<string, number | undefined>();
    const valueOfName = (name: string): number | undefined => {
      const formula = formulas.get(name);
      if (!formula && Object.hasOwn(fixed, name)) return fixed[name];
      if (!formula) return compartments.has(name) && !occupied(name) ? 0 : undefined;
      if (!known.has(name)) known.set(name, valueOf(formula));
      return known.get(name);
    };
    const valueOf = (expression: Expression): number | undefined => {
      if (expression.type === "number") return expression.value;
      if (expression.type !== "call")
        return valueOfName(expression.type === "name" ? expression.name : expression.compartment);
      const { callee } = expression;
      const parts = expression.arguments.map(valueOf);
      if ((callee === "*" || callee === "min") && parts.includes(0)) return 0;
      if ((callee === "/" || callee === "^" || callee === "pow") && parts[0] === 0) return 0;
      if (expression.weights) return parts.every((part) => part === 0) ? 0 : undefined;
      if (callee === "if" && parts[1] === parts[2]) return parts[1];
      return parts.every((part) => part !== undefined) ? applyOperation(callee, parts) : undefined;
    };
    return valueOfName(flow.name) === 0;
  };
}

function reachable(starts: Iterable<string>, links: readonly (readonly [string, string])[]): Set<string> {
  const next = new Map<string, string[]>();
  for (const [from, to] of links) next.set(from, [...(next.get(from) ?? []), to]);
  const found = new Set(starts);
  for (const name of found) for (const other of next.get(name) ?? []) found.add(other);
  return found;
}

const targetsOf = (flow: Flow): string[] => flow.to.map(({ compartment }) => compartment);

/** The compartments that hold those who have passed through any of `sources`, without passing through `barred`. */
export function downstreamOf(model: Model, sources: readonly string[], barred: readonly string[]): Set<string> {
  const links = model.flows.flatMap((flow) =>
    targetsOf(flow).flatMap((to) => (flow.from === undefined || barred.includes(to) ? [] : [[flow.from, to] as const])),
  );
  return reachable(sources, links);
}

function findRoles(model: Model): Roles {
  const isZero = zeroTest(
    model,
    Object.fromEntries(model.parameters.flatMap(({ name, replays }) => (replays ? [[name, 0]] : []))),
  );
  const uses = [
    ...model.definitions.flatMap(({ name, value }) => namesIn(value).map((used) => [name, used] as const)),
    ...model.flows.flatMap(({ name, rate, from }) =>
      (rate ? namesIn(rate) : [from]).map((used) => [name, used] as const),
    ),
  ];
  /** The compartments that can each drive a flow which, without them, is zero. */
  const driversOf = (flow: Flow): string[] => {
    if (!flow.rate || !isZero(flow, (name) => name === flow.from)) return [];
    const used = reachable([flow.name], uses);
    const others = model.compartments.map(({ name }) => name).filter((name) => used.has(name));
    return others.filter((other) => !isZero(flow, (name) => name === other || name === flow.from));
  };
  const drivers = new Map(model.flows.map((flow) => [flow, driversOf(flow)]));
  const observed = model.flows.find(({ name }) => name === model.observe.incidence);
  const driven = model.flows.filter((flow) => drivers.get(flow)?.length && flow.to.length > 0);
  const contacts = driven.filter((flow) => flow.from !== undefined);
  // With no susceptibles, as in pure growth, only `observe` can tell infection from birth.
  const candidates = contacts.length > 0 ? contacts : driven.filter((flow) => flow === observed);
  const infectious = new Set(candidates.flatMap((flow) => drivers.get(flow) ?? []));
  const susceptible = new Set(
    candidates.flatMap(({ from }) => (from === undefined || infectious.has(from) ? [] : from)),
  );
  const links = model.flows
    .filter((flow) => !candidates.includes(flow))
    .flatMap((flow) =>
      (flow.from === undefined ? (drivers.get(flow) ?? []) : [flow.from]).flatMap((from) =>
        targetsOf(flow).map((to) => [from, to] as const),
      ),
    )
    .filter(([from, to]) => !susceptible.has(from) && !susceptible.has(to));
  const afterInfection = reachable(candidates.flatMap(targetsOf), links);
  const beforeInfectious = reachable(
    infectious,
    links.map(([from, to]) => [to, from]),
  );
  const infected = new Set([...afterInfection].filter((name) => beforeInfectious.has(name)));
  const entersInfected = (flow: Flow): boolean =>
    !infected.has(flow.from ?? "") && targetsOf(flow).some((name) => infected.has(name));
  const transmissions = candidates.filter(entersInfected);
  const isImport = (flow: Flow): boolean =>
    entersInfected(flow) && (flow.from === undefined ? !driven.includes(flow) : susceptible.has(flow.from));
  const infections = model.flows.filter((flow) => transmissions.includes(flow) || isImport(flow));
  return {
    transmissions,
    infections: infections.length === 0 && observed ? [observed] : infections,
    infected: model.compartments.map(({ name }) => name).filter((name) => infected.has(name)),
    susceptible: [...new Set(transmissions.flatMap(({ from }) => from ?? []))],
  };
}

/** Each copy in a divided model has the role of what it is a copy of. */
function inheritRoles({ flows, compartments }: Model, { plain, groups }: Strata): Roles {
  const { transmissions, infections, infected, susceptible } = rolesOf(plain);
  const copiesOf = (originals: readonly string[]): string[] =>
    originals.flatMap((original) => groups.map(({ names }) => names[original]));
  const among = <Member extends { name: string }>(members: Member[], originals: readonly string[]): Member[] => {
    const copies = new Set(copiesOf(originals));
    return members.filter(({ name }) => copies.has(name));
  };
  const namesOf = (members: { name: string }[]): string[] => members.map(({ name }) => name);
  return {
    transmissions: among(flows, namesOf(transmissions)),
    infections: among(flows, namesOf(infections)),
    infected: namesOf(among(compartments, infected)),
    susceptible: copiesOf(susceptible),
  };
}

const found = new WeakMap<Model, Roles>();

export function rolesOf(model: Model): Roles {
  let roles = found.get(model);
  if (!roles) found.set(model, (roles = model.strata ? inheritRoles(model, model.strata) : findRoles(model)));
  return roles;
}
