// The course of care in a model with a parameter of severity: what lies between an infection and a bed or a death.
import { type Expression, namesIn } from "./expression.ts";
import { lawNamed } from "./laws/law-table.ts";
import type { Flow, Model } from "./model.ts";
import { evaluateConstant, type Values } from "./parameters.ts";
import { downstreamOf, rolesOf } from "./roles.ts";
import { originalOf } from "./strata/copies.ts";

/** Whether a model follows its own severe cases, so that admissions, beds and deaths are not mere shares of infections. */
export const hasCare = ({ parameters }: Model): boolean => parameters.some(({ role }) => role === "severity");

/** How people come to be counted in one flow or level. All are names of parameters. */
export interface Route {
  /** The shares that turn some people away from it, from the first that they meet. */
  gates: string[];
  /** Everything that acts on it after infection. */
  acting: Set<string>;
  /** For a level: what sets the stay in it, or in the first of its parts, where that can change with time. */
  stays: string[];
}

const timingOf = (flow: Flow): readonly Expression[] => (flow.after ? flow.after.arguments : [flow.rate]);
const sharesOf = (flow: Flow): Expression[] => flow.to.map(({ share }) => share);

/** The parameters in some formulas, with all that they follow. */
function parametersBehind(model: Model, formulas: readonly Expression[], isGiven: (name: string) => boolean): string[] {
  const values = new Map([...model.parameters, ...model.definitions].map(({ name, value }) => [name, value]));
  const names = new Set(formulas.flatMap(namesIn));
  for (const name of names) {
    const value = values.get(name);
    if (value && !isGiven(name)) for (const used of namesIn(value)) names.add(used);
  }
  return model.parameters.flatMap(({ name }) => (names.has(name) ? name : []));
}

/** For each flow, compartment and defined value, those whose people it takes or counts. An infection has none. */
function feedersIn(model: Model): Map<string, string[]> {
  const { infections } = rolesOf(model);
  const feeders = new Map(model.compartments.map(({ name }): [string, string[]] => [name, []]));
  for (const { name, value } of model.definitions) feeders.set(name, namesIn(value));
  for (const flow of model.flows) {
    feeders.set(flow.name, flow.from === undefined || infections.includes(flow) ? [] : [flow.from]);
    for (const { compartment } of flow.to) feeders.get(compartment)?.push(flow.name);
  }
  return feeders;
}

/** A parameter that `isGiven` no longer follows its formula. */
export function routeTo(model: Model, name: string, isGiven: (name: string) => boolean = () => false): Route {
  if (model.strata) return routeTo(model.strata.plain, originalOf(model, name), isGiven);
  const feeders = feedersIn(model);
  const [passed, counted] = [new Set([name]), new Set([name])];
  for (const each of passed) for (const feeder of feeders.get(each) ?? []) passed.add(feeder);
  for (const each of counted)
    if (model.definitions.some((own) => own.name === each))
      for (const feeder of feeders.get(each) ?? []) counted.add(feeder);
  const behind = (formulas: readonly Expression[]): string[] => parametersBehind(model, formulas, isGiven);
  const flows = new Map(model.flows.map((flow) => [flow.name, flow]));
  const taken = [...passed].reverse().flatMap((each) => flows.get(each) ?? []);
  const onward = (flow: Flow): Expression[] =>
    flow.to.flatMap(({ compartment, share }) => (passed.has(compartment) ? share : []));
  const exits = model.flows.filter(({ from = "" }) => passed.has(from));
  const main = [...counted].find((each) => model.compartments.some((own) => own.name === each));
  const rigid = behind(
    model.flows.flatMap(({ after }) => (after && lawNamed(after.name).form !== "stages" ? after.arguments : [])),
  );
  return {
    gates: [...new Set(taken.flatMap((flow) => (onward(flow).length < flow.to.length ? behind(onward(flow)) : [])))],
    acting: new Set(behind([...exits.flatMap(timingOf), ...taken.flatMap(onward)])),
    stays: behind(exits.filter(({ from = "" }) => from === main).flatMap(timingOf)).filter(
      (stay) => !rigid.includes(stay),
    ),
  };
}

/** The parameters that decide only what becomes of cases, and nothing of the spread: the shares at branches, and the times. */
export function careParameters(
  model: Model,
  isGiven: (name: string) => boolean,
): { shares: string[]; times: string[] } {
  if (model.strata) return careParameters(model.strata.plain, isGiven);
  if (!hasCare(model)) return { shares: [], times: [] };
  const { infected, susceptible, infections } = rolesOf(model);
  const spreads = (compartment = ""): boolean => infected.includes(compartment) || susceptible.includes(compartment);
  const later = downstreamOf(model, infected, susceptible);
  const leaving = model.flows.filter(
    ({ from = "", to }) => later.has(from) && !to.some(({ compartment }) => spreads(compartment)),
  );
  const inCare = leaving.filter(({ from }) => !spreads(from));
  const behind = (formulas: readonly Expression[]): string[] => parametersBehind(model, formulas, isGiven);
  const others = behind(
    model.flows.flatMap((flow) => [
      ...(inCare.includes(flow) && !infections.includes(flow) ? [] : timingOf(flow)),
      ...(leaving.includes(flow) ? [] : sharesOf(flow)),
    ]),
  );
  const shares = behind(leaving.flatMap(sharesOf)).filter((name) => !others.includes(name));
  return {
    shares,
    times: behind(inCare.flatMap(timingOf)).filter((name) => !others.includes(name) && !shares.includes(name)),
  };
}

/** The mean of a compartment's stay, or its first argument where the law has no finite mean. 0 if it has no such law. */
function meanStay({ flows, parameters }: Model, compartment: string, values: Values): number {
  const after = flows.find((flow) => flow.after && flow.from === compartment)?.after;
  if (!after || !after.arguments.flatMap(namesIn).every((used) => parameters.some(({ name }) => name === used)))
    return 0;
  const [law, numbers] = [lawNamed(after.name), after.arguments.map((part) => evaluateConstant(part, values))];
  const mean =
    "points" in law
      ? law.points(numbers).reduce((total, { duration, probability }) => total + duration * probability, 0)
      : "distribution" in law
        ? law.distribution(numbers).mean
        : NaN;
  return Number.isFinite(mean) ? mean : numbers[0];
}

/**
 * By the slowest way: the mean time from infection until people pass through a flow or have left a level, and how much
 * of it they spend in that level.
 */
export function timesTo(model: Model, name: string, values: Values): { journey: number; stay: number } {
  if (model.strata) return timesTo(model.strata.plain, originalOf(model, name), values);
  const feeders = feedersIn(model);
  const known = new Map<string, { journey: number; stay: number }>();
  const visit = (each: string): { journey: number; stay: number } => {
    let times = known.get(each);
    if (times) return times;
    // A way that comes round to itself adds nothing.
    known.set(each, (times = { journey: 0, stay: 0 }));
    for (const earlier of (feeders.get(each) ?? []).map(visit)) if (earlier.journey > times.journey) times = earlier;
    const stay = meanStay(model, each, values);
    known.set(each, (times = stay > 0 ? { journey: times.journey + stay, stay } : times));
    return times;
  };
  return visit(name);
}
