// What users say about groups: how parameters differ between them, and where the first cases are.
import { checkNumber } from "../../errors/checks.ts";
import { InputError } from "../../errors/input-error.ts";
import { suggestName } from "../../errors/nearest-name.ts";
import { countOf, listWords } from "../../errors/wording.ts";
import { productOf } from "../editing.ts";
import { constant, named } from "../expression.ts";
import type { Model } from "../model.ts";
import { roleOf } from "../parameter-roles.ts";
import { findParameter } from "../parameters.ts";
import { rolesOf } from "../roles.ts";
import { type ByGroup, type Division, nounsFor } from "./division.ts";
import type { Layout } from "./layout.ts";

/** Factors on infection that any model with groups has, unless it has a parameter of the same name. */
export const GROUP_FACTORS = ["susceptibility", "infectivity"];

/** How one parameter differs. */
export interface Difference {
  /** The dimensions that it differs in. It has one copy for each group of those. */
  axes: number[];
  /** A value for every group, or null where it keeps the common one. */
  values: (number | null)[];
}

/** The dimensions that a list has a value for each group of. */
function axesOfList(name: string, length: number, layout: Layout): number[] {
  if (length === layout.groups.length) return layout.axes;
  const { dimensions } = layout;
  const axes = layout.axes.filter((axis) => dimensions[axis].names.length === length);
  if (axes.length === 1) return axes;
  const counts = dimensions.map((dimension) => countOf(dimension.names.length, ...nounsFor([dimension])));
  throw new InputError(
    `${name} has ${countOf(length, "value")} for ${listWords(counts)}. ${axes.length > 1 ? "Name the groups, to say which are meant." : "Give one for each, or name the groups."}`,
  );
}

function labelledValues(name: string, given: ByGroup[string], layout: Layout): [string, number][] {
  const cells = (groups: number[], axes: number[]): string[] =>
    groups.flatMap((group) => (layout.firstLike(group, axes) === group ? layout.fullLabel(group, axes) : []));
  if (Array.isArray(given))
    return cells(layout.groups, axesOfList(name, given.length, layout)).map((label, index) => [label, given[index]]);
  if (typeof given !== "object" || given === null)
    throw new InputError(`Give ${name} a list of values, or a value for each named group.`);
  return Object.entries(given).flatMap(([text, value]) => {
    const selection = layout.select(text);
    const axes = layout.axes.filter((axis) => selection.has(axis));
    return cells(layout.membersOf(selection), axes).map((label): [string, number] => [label, value]);
  });
}

/** The groups that some texts mean, each with its dimensions. */
export function labelGroups(texts: readonly string[], layout: Layout): string[] {
  return texts.flatMap((text) => labelledValues("", { [text]: 1 }, layout).map(([label]) => label));
}

/** The model with each of these names as a new parameter, 1 by default, that multiplies every transmission. */
export function withFactors(model: Model, byGroup: ByGroup): Model {
  const factors = GROUP_FACTORS.filter(
    (factor) => Object.hasOwn(byGroup, factor) && !model.parameters.some(({ name }) => name === factor),
  );
  if (factors.length === 0) return model;
  const taken = [model.compartments, model.definitions, model.flows, model.triggers]
    .flat()
    .find(({ name }) => factors.includes(name));
  if (taken)
    throw new InputError(
      `"${taken.name}" is not a parameter of ${model.name}, so it cannot be given by group. Rename it in the model file.`,
    );
  const { transmissions } = rolesOf(model);
  return {
    ...model,
    parameters: [...model.parameters, ...factors.map((name) => ({ name, value: constant(1), min: 0, fit: false }))],
    flows: model.flows.map((flow) =>
      flow.rate && transmissions.includes(flow)
        ? { ...flow, rate: productOf([flow.rate, ...factors.map(named)]) }
        : flow,
    ),
  };
}

/** Checks one parameter's values by group, and names each group in full. */
export function readByGroup(
  model: Model,
  layout: Layout,
  name: string,
  given: ByGroup[string],
): Record<string, number> {
  if (roleOf(model, name) === "population")
    throw new InputError(`The groups' sizes give the population of each. Remove ${name} from the values by group.`);
  const choices = [...model.parameters.map((parameter) => parameter.name), ...GROUP_FACTORS];
  if (!choices.includes(name))
    throw new InputError(
      `The model ${model.name} has no parameter "${name}" to give by group. ${suggestName(name, choices)}`,
    );
  const rule = model.parameters.find((parameter) => parameter.name === name) ?? { min: 0 };
  const values = labelledValues(name, given, layout);
  for (const [label, value] of values)
    checkNumber(`${name} in the group ${layout.axes.length > 1 ? label : label.replace(/^.*?: /, "")}`, value, rule);
  return Object.fromEntries(values);
}

/** Every parameter that is said to differ. First cases given for a patch are shared among its groups by size. */
export function differencesOf(model: Model, layout: Layout, division: Division): Map<string, Difference> {
  const differences = new Map<string, Difference>();
  const nothing = (): Difference["values"] => layout.groups.map(() => null);
  for (const [name, given] of Object.entries(division.byGroup)) {
    const [values, used] = [nothing(), new Set<number>()];
    const isSeed = roleOf(model, name) === "seed";
    for (const [label, value] of Object.entries(given)) {
      const selection = layout.select(label);
      const members = layout.membersOf(selection);
      const whole = layout.shareOf(members);
      for (const group of members) values[group] = isSeed ? value * (layout.shares[group] / whole) : value;
      for (const axis of selection.keys()) used.add(axis);
    }
    differences.set(name, { values, axes: layout.axes.filter((axis) => isSeed || used.has(axis) || used.size === 0) });
  }
  for (const { name } of division.startIn ? model.parameters : [])
    if (roleOf(model, name) === "seed" && !differences.has(name))
      differences.set(name, { values: nothing(), axes: layout.axes });
  for (const [name, members] of Object.entries(division.reach?.members ?? {})) {
    const values = layout.groups.map(() => 0);
    for (const group of members) values[group] = 1;
    const varies = (axis: number): boolean =>
      values.some((value, group) => value !== values[layout.neighbour(group, axis, 0)]);
    differences.set(name, { values, axes: layout.axes.some(varies) ? layout.axes.filter(varies) : [0] });
  }
  for (const name of division.atRisk) findParameter(model, name);
  return differences;
}
