// The number of people that a peak or a final size is a share of. It is not always the sum of the compartments.
import { type Expression, named, namesIn, partsOf } from "./expression.ts";
import { populationOf } from "./head-count.ts";
import { vectorsIn } from "./hosts.ts";
import type { Flow, Model } from "./model.ts";
import { mainParameter } from "./parameter-roles.ts";
import { evaluateConstant, type Values } from "./parameters.ts";
import { rolesOf } from "./roles.ts";

type Rule = (values: Values, counted: number) => number | undefined;

/** A flow's rate, and every defined value behind it. */
function formulasBehind({ definitions }: Model, { rate }: Flow): Expression[] {
  const formulas = new Set(rate ? [rate] : []);
  for (const formula of formulas)
    for (const name of namesIn(formula))
      for (const definition of definitions) if (definition.name === name) formulas.add(definition.value);
  return [...formulas];
}

/** The N of a formula N − I − R, which stands for susceptibles who have no compartment. */
function totalIn(model: Model, formula: Expression): Expression | undefined {
  const isCount = (part: Expression): boolean =>
    part.type === "call"
      ? part.callee === "+" && part.arguments.every(isCount)
      : part.type === "name" && model.compartments.some(({ name }) => name === part.name);
  if (formula.type !== "call" || formula.callee !== "-" || !isCount(formula.arguments[1])) return undefined;
  const [first] = formula.arguments;
  const isConstant = namesIn(first).every((used) => model.parameters.some(({ name }) => name === used));
  return isConstant ? first : totalIn(model, first);
}

function ruleFor(model: Model): Rule {
  const { flows, compartments, observe } = model;
  const isCompartment = (used: string): boolean => compartments.some(({ name }) => name === used);
  const entry = flows.find(({ name, from }) => name === observe.incidence && from === undefined);
  const sources = entry ? [entry] : flows.filter(({ from }) => from === undefined);
  const formulas = sources.flatMap((flow) => formulasBehind(model, flow));
  const total = formulas
    .flatMap((formula) => partsOf(formula))
    .map((part) => totalIn(model, part))
    .find((found) => found !== undefined);
  const { transmissions } = rolesOf(model);
  if (!transmissions.some(({ from }) => from !== undefined)) {
    const used = formulas.flatMap(namesIn);
    const size = total ?? used.flatMap((name) => (name === mainParameter(model, "population") ? named(name) : []))[0];
    if (size) return (values, counted) => Math.max(counted, evaluateConstant(size, values));
    if (entry || transmissions.length > 0) return () => undefined;
  }
  const vectors = vectorsIn(model);
  const hosts = compartments.filter(({ name }) => !vectors.has(name));
  if (vectors.size > 0)
    return (values) => hosts.reduce((all, { initial }) => all + evaluateConstant(initial, values), 0) || undefined;
  // Hosts and their vectors are not one population, and without the role it is not known which are which.
  const own = isCompartment(observe.prevalence ?? "") ? populationOf(model, observe.prevalence ?? "") : undefined;
  const apart = compartments.filter(({ name }) => own?.has(name) === false);
  const isAlone = (values: Values): boolean => apart.every(({ initial }) => evaluateConstant(initial, values) === 0);
  return (values, counted) => (counted > 0 && isAlone(values) ? counted : undefined);
}

const rules = new WeakMap<Model, Rule>();

/**
 * Everyone at the start, given that the compartments hold `counted`. Where the infected come from no compartment it is
 * read from the rate of infection. Undefined if there is no one such number.
 */
export function wholePopulation(model: Model, values: Values, counted: number): number | undefined {
  if (model.strata) return wholePopulation(model.strata.plain, values, counted);
  let rule = rules.get(model);
  if (!rule) rules.set(model, (rule = ruleFor(model)));
  return rule(values, counted);
}
