import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import { listWords } from "../../errors/wording.ts";
import { withWarnings } from "../editing.ts";
import { call, constant, type Expression, named, namesIn } from "../expression.ts";
import { populationOf } from "../head-count.ts";
import type { Flow, Model, Parameter, Strata } from "../model.ts";
import { roleOf } from "../parameter-roles.ts";
import { rolesOf } from "../roles.ts";
import { Contacts } from "./contacts.ts";
import { type Difference, differencesOf } from "./differences.ts";
import { type Dimension, type Division, nounsFor, PATCH } from "./division.ts";
import { GroupFormulas, totalOf } from "./group-formulas.ts";
import { Layout } from "./layout.ts";
import { migrationFlows, migrationWarnings } from "./migration.ts";
import { Mixing } from "./mixing.ts";
import { Travel } from "./travel.ts";

/** Groups divide one population of people, some of whom can be infected. Patches divide vectors too. */
export function checkDivisible(model: Model, dimensions: readonly Dimension[]): void {
  const { susceptible, transmissions } = rolesOf(model);
  const capitalised = (some: readonly Dimension[]): string => nounsFor(some)[1].replace(/^./, (a) => a.toUpperCase());
  if (transmissions.length === 0 || susceptible.length === 0) {
    throw new InputError(
      `${capitalised(dimensions)} have no meaning for ${model.name}: it has no flow by which the infected infect a susceptible compartment. Choose a model that has, such as sir or sir-power.`,
    );
  }
  const connected = populationOf(model, susceptible[0]);
  const apart = susceptible.filter((name) => !connected.has(name));
  const ofPeople = dimensions.filter(({ name }) => name !== PATCH);
  if (apart.length > 0 && ofPeople.length > 0) {
    throw new InputError(
      `${capitalised(ofPeople)} have no single meaning for ${model.name}: ${susceptible[0]} and ${listWords(apart)} belong to separate populations, as hosts and vectors do. Write the groups as compartments of the model file.`,
    );
  }
}

/** Refuses to place first cases that the model has no parameter for. */
export function checkSeeded(model: Model, { startIn }: Division): void {
  if (startIn?.length === 0) throw new InputError(`${option("startIn")} names no group. Name at least one.`);
  if (!startIn || model.parameters.some(({ name }) => roleOf(model, name) === "seed")) return;
  throw new InputError(
    `${option("startIn")}: ${model.name} has no parameter for its first cases. Name one "initialInfected", or give it the role "seed".`,
  );
}

/** Each group's share of the first cases. */
function seedShares(layout: Layout, { startIn }: Division): number[] {
  if (!startIn) return layout.shares;
  const members = new Set(layout.find(startIn));
  const whole = layout.shareOf([...members]);
  return layout.shares.map((share, group) => (members.has(group) ? share / whole : 0));
}

function splitParameters(
  { parameters }: Model,
  groups: GroupFormulas,
  differences: ReadonlyMap<string, Difference>,
  division: Division,
): Parameter[] {
  const seeded = seedShares(groups.layout, division);
  return parameters.flatMap((parameter): Parameter[] => {
    const { name, value, course, min, max, whole, unit } = parameter;
    if (!groups.isSplit(name)) return [{ ...parameter, course: course && groups.overall(course) }];
    const follows = !division.given.includes(name) && namesIn(value).some((used) => groups.isSplit(used));
    const own = groups.holdersOf(name).map((group): Parameter => {
      const stated = differences.get(name)?.values[group] ?? null;
      const common = follows ? groups.atStart(value, group) : named(name);
      const share = (follows ? groups.layout.shares : seeded)[group];
      const otherwise = groups.seeds.has(name) ? call("*", constant(share), common) : common;
      return {
        ...{ name: groups.names[group][name], min, max, whole, unit, fit: false },
        value: stated === null ? otherwise : constant(stated),
        course: course && groups.course(course, group),
      };
    });
    return [{ ...parameter, course: undefined }, ...own];
  });
}

function splitFlow(flow: Flow, groups: GroupFormulas, mixed?: Expression[]): Flow[] {
  return groups.names.map((names, group) => {
    const within = (expression: Expression): Expression => groups.within(expression, group);
    const name = names[flow.name];
    const to = flow.to.map(({ compartment, share }) => ({ compartment: names[compartment], share: within(share) }));
    if (flow.after)
      return {
        name,
        to,
        from: names[flow.from],
        after: { ...flow.after, arguments: flow.after.arguments.map(within) },
      };
    return {
      name,
      to,
      from: flow.from && names[flow.from],
      rate: mixed?.[group] ?? groups.shrunk(within(flow.rate), group),
    };
  });
}

function splitDefinitions({ compartments, flows, definitions }: Model, groups: GroupFormulas): Model["definitions"] {
  const totals = [...compartments, ...flows].map(({ name }) => ({
    name,
    value: totalOf(groups.names.map((names) => named(names[name]))),
  }));
  const own = definitions
    .filter(({ name }) => groups.isSplit(name))
    .flatMap(({ name, value }) =>
      groups.names.map((names, group) => {
        const within = groups.within(value, group);
        return { name: names[name], value: groups.isCount(name) ? groups.shrunk(within, group) : within };
      }),
    );
  return [...totals, ...definitions.map(({ name, value }) => ({ name, value: groups.overall(value) })), ...own];
}

/** With several dimensions, the totals of each patch, of each age group and so on. */
function subtotals(model: Model, groups: GroupFormulas): { margins: Strata["margins"]; sums: Model["definitions"] } {
  const { layout } = groups;
  const counts = [...model.compartments, ...model.definitions, ...model.flows]
    .map(({ name }) => name)
    .filter((name) => groups.isSplit(name) && groups.isCount(name));
  const sums: Model["definitions"] = [];
  const margins = (layout.axes.length > 1 ? layout.dimensions : []).flatMap((dimension, axis) =>
    dimension.names.map((name, level) => {
      const members = layout.membersOf(new Map([[axis, [level]]]));
      const names = counts.map((count) => {
        const value = totalOf(members.map((group) => named(groups.names[group][count])));
        sums.push({ name: groups.nameFor(count, name), value });
        return [count, sums[sums.length - 1].name];
      });
      return { dimension: dimension.name, name, names: Object.fromEntries(names), members };
    }),
  );
  return { margins, sums };
}

/** The parameters of the person at risk, with those that follow them. */
function atRiskParameters(model: Model, { atRisk, reach, byGroup }: Division): Set<string> {
  const found = new Set([...atRisk, ...(reach?.atRisk ?? [])]);
  if (Object.hasOwn(byGroup, "susceptibility")) found.add("susceptibility");
  for (const { name, value } of model.parameters) if (namesIn(value).some((used) => found.has(used))) found.add(name);
  return found;
}

/** A copy of every compartment and flow for each group, as `I_0_4`, with the totals under the original names. */
export function stratify(model: Model, division: Division): Model {
  const { dimensions, contactScale, reach } = division;
  checkDivisible(model, dimensions);
  const layout = new Layout(dimensions);
  const differences = differencesOf(model, layout, division);
  const groups = new GroupFormulas(model, layout, differences, division);
  const scale = groups.fresh("contactScale");
  const travel = layout.hasPatches ? new Travel(dimensions[0], reach?.travel ?? []) : undefined;
  const mixing = new Mixing(
    model,
    groups,
    new Contacts(model, groups, travel),
    scale,
    atRiskParameters(model, division),
  );
  const { transmissions } = rolesOf(model);
  const flows = model.flows.flatMap((flow) =>
    splitFlow(flow, groups, flow.rate && transmissions.includes(flow) ? mixing.rates(flow.name, flow.rate) : undefined),
  );
  const moves = migrationFlows(model, division, groups, travel);
  const { margins, sums } = subtotals(model, groups);
  const parts = {
    parameters: [
      ...splitParameters(model, groups, differences, division),
      { name: scale, value: constant(contactScale), min: 0, fit: false, description: "multiplies the contact matrix" },
    ],
    compartments: model.compartments.flatMap(({ name, initial, order }) =>
      groups.names.map((names, group) => ({
        name: names[name],
        initial: call("*", constant(layout.shares[group]), groups.atStart(initial, group)),
        order: order && groups.atStart(order, group),
      })),
    ),
    triggers: model.triggers.map(({ name, on, off }) => ({
      name,
      on: groups.overall(on),
      off: off && groups.overall(off),
    })),
    definitions: [...splitDefinitions(model, groups), ...sums, ...groups.workings],
  };
  const strata: Strata = {
    dimensions: dimensions.map(({ name }) => name),
    groups: groups.names.map((names, group) => ({ name: layout.label(group), names })),
    margins,
    compartments: model.compartments.map(({ name }) => name),
    flows: model.flows.map(({ name }) => name),
    scale,
    workings: groups.workings.map(({ name }) => name),
    moves: moves.map(({ name }) => name),
    plain: model,
    division,
  };
  const divided = { ...model, ...parts, flows: [...flows, ...moves], contains: [], strata };
  const warnings = migrationWarnings(model, division);
  return warnings.length > 0 ? withWarnings(divided, warnings) : divided;
}

/** A change to a model. A divided one is changed as it was before, and divided again, so that it can still be saved. */
export function beforeDividing(model: Model, change: (plain: Model) => Model): Model {
  const { plain, division } = model.strata ?? {};
  return plain && division ? { ...stratify(change(plain), division), warnings: model.warnings } : change(model);
}

/** The model for a run that sets these parameters. Their copies in the groups then follow them, and no formula. */
export function withGiven(model: Model, names: readonly string[]): Model {
  const { plain, division, groups } = model.strata ?? {};
  if (!plain || !division || !groups) return model;
  const isSplit = (name: string): boolean => Object.hasOwn(groups[0].names, name);
  const following = plain.parameters.filter(
    ({ name, value }) => names.includes(name) && !division.given.includes(name) && namesIn(value).some(isSplit),
  );
  if (following.length === 0) return model;
  const given = [...division.given, ...following.map(({ name }) => name)];
  return { ...stratify(plain, { ...division, given }), warnings: model.warnings };
}
