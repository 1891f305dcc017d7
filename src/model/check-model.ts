import { dependencyOrder } from "./dependency-order.ts";
import type { Entry } from "./document-entry.ts";
import { constant, type Expression, named, rewrite } from "./expression.ts";
import { flowsIn } from "./flow-sums.ts";
import { PARAMETER_ROLES, type Flow, type Model, type Outcome, type Parameter } from "./model.ts";
import { parseExpression } from "./parse-expression.ts";
import { parsePrior } from "./priors.ts";
import { ANY, CONSTANT, type NameKind, Scope } from "./scope.ts";
import { readGroups } from "./strata/groups-document.ts";

export const MODEL_FORMAT = 1;

export const MODEL_KEYS = [
  "$schema",
  "format",
  "name",
  "description",
  "start",
  "parameters",
  "compartments",
  "orders",
  "define",
  "triggers",
  "flows",
  "observe",
  "outcomes",
  "groups",
  "contains",
] as const;
export const PARAMETER_KEYS = [
  "value",
  "min",
  "max",
  "whole",
  "fit",
  "role",
  "drift",
  "unit",
  "description",
  "prior",
  "course",
] as const;
export const FLOW_KEYS = ["from", "to", "rate", "after"] as const;

type Sections = Record<(typeof MODEL_KEYS)[number], Entry>;

const text = (entry: Entry): string => entry.text();
const number = (entry: Entry): number => entry.number();
const flag = (entry: Entry): boolean => entry.flag();

function readParameter(name: string, entry: Entry, scope: Scope): Parameter {
  if (!entry.isMapping) return { name, value: scope.expression(entry, CONSTANT), fit: false };
  const fields = entry.fields(PARAMETER_KEYS);
  const value = scope.expression(fields.value, CONSTANT);
  const [min, max] = [fields.min.optional(number), fields.max.optional(number)];
  if (min !== undefined && max !== undefined && min >= max)
    fields.max.fail(`max is ${max}, but must be above min, ${min}.`);
  if (value.type === "number" && (value.value < (min ?? -Infinity) || value.value > (max ?? Infinity))) {
    fields.value.fail(`The value ${value.value} is outside the parameter's own min and max. Change one of them.`);
  }
  const [whole, fit = false] = [fields.whole.optional(flag), fields.fit.optional(flag)];
  if (whole && fit) fields.fit.fail("A whole-number parameter cannot be estimated. Remove one of the two.");
  const drift = fields.drift.optional(flag);
  if (whole && drift) fields.drift.fail("A whole-number parameter cannot drift. Remove one of the two.");
  return {
    name,
    value,
    min,
    max,
    whole,
    fit,
    role: fields.role.optional((role) => role.choice("role", PARAMETER_ROLES)),
    drift,
    unit: fields.unit.optional(text),
    description: fields.description.optional(text),
    prior: fields.prior.optional((prior) => prior.formula(parsePrior)),
    course: fields.course.optional((course) => scope.expression(course, ANY)),
  };
}

function readFlow(name: string, entry: Entry, scope: Scope, compartments: string[]): Flow {
  const fields = entry.fields(FLOW_KEYS);
  const compartment = (place: Entry): string => place.choice("compartment", compartments);
  const from = fields.from.optional(compartment);
  const to = fields.to.isMapping
    ? Object.entries(fields.to.fields(compartments))
        .filter(([, share]) => share.value !== undefined)
        .map(([target, share]) => ({ compartment: target, share: scope.expression(share, ANY) }))
    : (fields.to.optional((target) => [{ compartment: compartment(target), share: constant(1) }]) ?? []);
  if (from === undefined && to.length === 0) entry.fail('A flow needs "from", "to" or both.');
  if (fields.rate.absent === fields.after.absent) entry.fail('A flow needs either "rate" or "after", and not both.');
  if (fields.after.absent) return { name, from, to, rate: scope.expression(fields.rate, ANY) };
  if (from === undefined)
    return fields.after.fail('"after" is the time spent in a compartment, so the flow needs "from".');
  return { name, from, to, after: scope.law(fields.after) };
}

function readFlows(section: Entry, scope: Scope): Flow[] {
  const compartments = scope.names("compartment");
  const timed = new Map<string, string>();
  return section.members().map(([name, entry]) => {
    const flow = readFlow(name, entry, scope, compartments);
    if (!flow.after) return flow;
    if (timed.has(flow.from)) {
      const remedy = 'Keep one, and split it with shares, as in "to: { R: 0.99, D: 0.01 }".';
      entry.fail(`${flow.from} already has the "after" flow ${timed.get(flow.from)}. ${remedy}`);
    }
    timed.set(flow.from, name);
    return flow;
  });
}

function readOutcomes(section: Entry, scope: Scope): Outcome[] {
  section.fields(scope.names("compartment", "defined value", "flow"));
  return section.members().map(([name, entry]) => {
    if (!entry.isMapping) return { name, label: entry.text() };
    const { label, total } = entry.fields(["label", "total"]);
    return { name, label: label.text(), ...(!total.absent && { total: total.text() }) };
  });
}

function readContains(section: Entry, parameters: string[]): Model["contains"] {
  return section.members().map(([model, entry]) => {
    const given = Object.entries(entry.fields(parameters)).filter(([, formula]) => !formula.absent);
    const formulas = given.map(([name, formula]) => [name, formula.formula((source) => parseExpression(source))]);
    return { model, parameters: Object.fromEntries(formulas) };
  });
}

/** Puts the parameters in order, and refuses any cycle among the values that are formulas. */
function ordered(model: Model, entries: Map<string, Entry>): Model {
  const fail = (name: string, message: string): never => (entries.get(name) as Entry).fail(message, "key");
  const formulas = new Map<string, Expression[]>(model.parameters.map(({ name, value }) => [name, [value]]));
  const order = new Map(dependencyOrder(formulas, fail).map((name, index) => [name, index]));
  for (const { name, value, course } of model.parameters) {
    const own = (part: Expression): Expression | undefined =>
      part.type === "name" && part.name === name ? named("t") : undefined;
    if (course) formulas.set(name, [value, rewrite(course, own)]);
  }
  for (const { name, value } of model.definitions) formulas.set(name, [value]);
  for (const flow of model.flows) formulas.set(flow.name, flow.after ? flow.after.arguments : [flow.rate]);
  dependencyOrder(formulas, fail);
  const parameters = model.parameters.toSorted((a, b) => (order.get(a.name) ?? 0) - (order.get(b.name) ?? 0));
  return { ...model, parameters };
}

function declareNames(sections: Sections, scope: Scope): Map<string, Entry> {
  const kinds: [Entry, NameKind][] = [
    [sections.parameters, "parameter"],
    [sections.compartments, "compartment"],
    [sections.define, "defined value"],
    [sections.triggers, "trigger"],
    [sections.flows, "flow"],
  ];
  for (const [section, kind] of kinds) for (const [name, entry] of section.members()) scope.declare(name, kind, entry);
  return new Map(kinds.flatMap(([section]) => section.members()));
}

/** Checks the contents of a model file. */
export function checkModel(root: Entry): Model {
  if (!root.isMapping) root.expected('a model, with "compartments" and "flows"');
  const sections = root.fields(MODEL_KEYS);
  sections.format.format(MODEL_FORMAT);
  const scope = new Scope();
  const entries = declareNames(sections, scope);
  if (sections.compartments.members().length === 0)
    sections.compartments.expected('compartments with their initial counts, such as "S: 990"');
  const orders = sections.orders.fields(scope.names("compartment"));
  const observe = sections.observe.fields(["incidence", "prevalence"]);
  const model: Model = {
    name: sections.name.optional(text) ?? "model",
    description: sections.description.optional(text),
    start: sections.start.optional(number) ?? 0,
    parameters: sections.parameters.members().map(([name, entry]) => readParameter(name, entry, scope)),
    compartments: sections.compartments.members().map(([name, entry]) => ({
      name,
      initial: scope.expression(entry, CONSTANT),
      order: orders[name].optional((order) => scope.expression(order, CONSTANT)),
    })),
    definitions: sections.define.members().map(([name, entry]) => ({ name, value: scope.expression(entry, ANY) })),
    flows: readFlows(sections.flows, scope),
    triggers: sections.triggers.members().map(([name, entry]) => {
      const { on, off } = entry.fields(["on", "off"]);
      return {
        name,
        on: scope.expression(on, ANY),
        off: off.optional((condition) => scope.expression(condition, ANY)),
      };
    }),
    observe: {
      incidence: observe.incidence.optional(
        (entry) =>
          scope.names("defined value").find((name) => name === entry.value) ??
          entry.choice("flow", scope.names("flow")),
      ),
      prevalence: observe.prevalence.optional((entry) =>
        entry.choice("compartment or defined value", scope.names("compartment", "defined value")),
      ),
    },
    ...(!sections.outcomes.absent && { outcomes: readOutcomes(sections.outcomes, scope) }),
    contains: readContains(sections.contains, scope.names("parameter")),
  };
  const [first, second] = model.parameters.filter(({ role }) => role === "population");
  if (second)
    entries.get(second.name)?.fail(`${first.name} already has the role "population". Give it to one parameter.`, "key");
  const plain = ordered(model, entries);
  const { incidence } = plain.observe;
  if (incidence !== undefined && !flowsIn(plain, incidence))
    observe.incidence.fail(`${incidence} is no flow, nor a plain sum of flows, so it counts no events.`);
  return sections.groups.absent ? plain : readGroups(sections.groups, plain);
}
