import { type AgeGroups, checkAgeGroups } from "../data/groups/age-groups.ts";
import { checkPatches, type Patches } from "../data/groups/patches.ts";
import { checkChoice, checkNumber } from "../errors/checks.ts";
import { InputError } from "../errors/input-error.ts";
import { option } from "../errors/option.ts";
import { formatNumber, listWords } from "../errors/wording.ts";
import { withValues, withWarnings } from "../model/editing.ts";
import { residentsOf } from "../model/head-count.ts";
import { compensations, ingredientsOf, usesOf } from "../model/measures/influence.ts";
import type { Model } from "../model/model.ts";
import { mainParameter, roleOf } from "../model/parameter-roles.ts";
import { evaluateConstant, resolveParameters, type Values } from "../model/parameters.ts";
import { rolesOf } from "../model/roles.ts";
import { differencesOf, GROUP_FACTORS, labelGroups, readByGroup, withFactors } from "../model/strata/differences.ts";
import {
  AGE,
  type ByGroup,
  type Dimension,
  type Division,
  nounsFor,
  PATCH,
  type Reach,
} from "../model/strata/division.ts";
import { Layout } from "../model/strata/layout.ts";
import { matrixScale } from "../model/strata/matrix-scale.ts";
import { checkDivisible, checkSeeded, stratify, withGiven } from "../model/strata/stratify.ts";
import { withTravelScale } from "../model/strata/travel.ts";
import { sum } from "../numerics/statistics.ts";
import { reproductionAt } from "./reproduction.ts";
import { rescalingWarnings } from "./rescaling-warnings.ts";

export interface AgeGroupOptions {
  /** The values that the run will set. */
  parameters?: Values;
  /** Parameters that differ between groups. Any model also has `susceptibility` and `infectivity`, which are 1. */
  byGroup?: ByGroup;
  /** In an infection, a parameter has the infector's value. These have that of the person at risk. */
  atRisk?: readonly string[];
  /** The groups or patches that share the first cases, by size. By default, all. */
  startIn?: readonly string[];
}

export interface GroupOptions extends AgeGroupOptions {
  ageGroups?: AgeGroups;
  patches?: Patches;
  /** The compartments whose members do not migrate. By default, those named as the dead or the patients. */
  stay?: readonly string[];
}

/** A model that is ready for its measures, and then to be divided. */
export interface Grouping {
  plain: Model;
  layout: Layout;
  divide(measured: Model, reach?: Reach): Model;
}

/** The values of the parameters that a model has. Others are for its groups. */
const ownValues = ({ parameters }: Model, given: Values): Values =>
  Object.fromEntries(parameters.flatMap(({ name }) => (Object.hasOwn(given, name) ? [[name, given[name]]] : [])));

function areShares(sizes: readonly number[]): boolean {
  const total = sum(sizes);
  return Math.abs(total - 1) < 0.02 || (Math.abs(total - 100) < 1 && !sizes.every(Number.isInteger));
}

/** The model with the groups' total as its population, unless that was set or the sizes are only shares. */
function withPopulation(model: Model, { name, sizes }: Dimension, given: Values): Model {
  const total = sum(sizes);
  const settable = mainParameter(model, "population");
  if (settable && Object.hasOwn(given, settable)) return model;
  const sized = settable && !areShares(sizes) ? withValues(model, { [settable]: total }) : model;
  const values = resolveParameters(sized, ownValues(model, given));
  const people = residentsOf(model);
  const present = sum(
    sized.compartments
      .filter((own) => people.includes(own.name))
      .map(({ initial }) => evaluateConstant(initial, values)),
  );
  if (Math.abs(present - total) <= 0.001 * total) return sized;
  const remedy = settable
    ? `Use ${option("parameters")} ${settable} to change that.`
    : 'Give the model a parameter "population" to use their sum.';
  return withWarnings(sized, [
    `The ${name === AGE ? "ages" : "patches"} sum to ${formatNumber(total)} and are used as shares of the ${formatNumber(present)} people that ${model.name} starts with. ${remedy}`,
  ]);
}

function dimensionsOf({ patches, ageGroups }: GroupOptions): Dimension[] {
  const dimensions: Dimension[] = [];
  if (patches) {
    const { names, sizes, mixing } = patches;
    const migration = patches.migration?.map((row, from) => row.map((people) => people / sizes[from]));
    dimensions.push({ name: PATCH, names, sizes, mixing, ...(migration && { migration }) });
  }
  if (!ageGroups) return dimensions;
  const { names, sizes, contacts } = ageGroups;
  const byPatch = patches?.byAge;
  if (byPatch && (byPatch.length !== patches.names.length || byPatch.some((row) => row.length !== names.length)))
    throw new InputError("The patches' byAge needs a row for each patch, with a number for each age group.");
  for (const people of byPatch?.flat() ?? []) checkNumber("A number in the patches' byAge", people, { above: 0 });
  return [...dimensions, { name: AGE, names, sizes, mixing: contacts, ...(byPatch && { byPatch }) }];
}

/** The factor on contacts at which a model with groups has the R0 of the one before. Null if either has no R0. */
export function contactScaleFor(before: Model, grouped: Model, given: Values): number | null {
  const values = resolveParameters(grouped, ownValues(grouped, given));
  const wanted = reproductionAt(before, resolveParameters(before, ownValues(before, given)), false).R0;
  const found = reproductionAt(grouped, values, false).R0;
  return wanted && found && grouped.strata ? (values[grouped.strata.scale] * wanted) / found : null;
}

/** Says whose value a parameter takes, where a model with several kinds of susceptibles leaves that open. */
function sideWarnings(model: Model, differing: readonly string[], given: Values): string[] {
  const { susceptible, transmissions } = rolesOf(model);
  const infecting = ingredientsOf(
    usesOf(model, given),
    transmissions.map(({ name }) => name),
  );
  const unclear = differing.filter((name) => infecting.has(name));
  if (susceptible.length < 2 || unclear.length === 0) return [];
  return [
    `In an infection, ${listWords(unclear)} takes the infector's value. If it describes the person at risk, name it in ${option("atRisk")}.`,
  ];
}

/** The parameters by group that can alter R0 in a way that the contact matrix alone does not show. */
export function diseaseDifferences(model: Model, byGroup: ByGroup = {}): string[] {
  return Object.keys(byGroup).filter((name) => roleOf(model, name) !== "seed" && !GROUP_FACTORS.includes(name));
}

/** Divides a model so that it keeps the R0 that it had `before`. */
function keepingR0(before: Model, model: Model, division: Division, layout: Layout, given: Values): Model {
  const grouped = stratify(model, {
    ...division,
    contactScale: matrixScale(layout, differencesOf(model, layout, division)),
  });
  const differing = diseaseDifferences(model, division.byGroup);
  if (division.dimensions.some(({ migration }) => migration)) differing.push("migration");
  if (differing.length === 0 && !before.strata) return grouped;
  const contactScale = contactScaleFor(withGiven(before, Object.keys(given)), grouped, given);
  if (contactScale !== null && grouped.strata) {
    const scaled = withValues(grouped, { [grouped.strata.scale]: contactScale });
    return { ...scaled, strata: { ...grouped.strata, division: { ...division, contactScale } } };
  }
  if (differing.length === 0) return grouped;
  return withWarnings(grouped, [
    `${model.name} has no R0 to match, so contacts are scaled by the matrix alone, whatever ${listWords(differing)} does to the spread.`,
  ]);
}

/** Says how far keeping R0 moved the groups from the values in `byGroup`, unless the run sets the scale itself. */
function byGroupWarnings(before: Model, { strata }: Model, layout: Layout, byGroup: ByGroup, given: Values): string[] {
  if (!strata?.division || Object.hasOwn(given, strata.scale)) return [];
  const { plain, division } = strata;
  const names = Object.keys(byGroup).filter((name) => roleOf(plain, name) !== "seed");
  if (names.length === 0) return [];
  const without = { ...division, byGroup: before.strata?.division?.byGroup ?? {} };
  const unscaled =
    before.strata || division.dimensions.some(({ migration }) => migration)
      ? keepingR0(before, plain, without, layout, given).strata?.division?.contactScale
      : matrixScale(layout, new Map());
  const common = resolveParameters(plain, ownValues(plain, given));
  return unscaled ? rescalingWarnings(plain, layout, division, { names, common, unscaled }) : [];
}

/** The dimensions of a model and those added, with the patches first. */
function joined(model: Model, added: readonly Dimension[]): Dimension[] {
  const own = model.strata?.division?.dimensions ?? [];
  const repeated = added.find(({ name }) => own.some((other) => other.name === name));
  if (repeated) throw new InputError(`The model ${model.name} already has ${nounsFor([repeated])[1]}.`);
  return [...added, ...own].sort((a, b) => Number(b.name === PATCH) - Number(a.name === PATCH));
}

function checkStay(model: Model, dimensions: readonly Dimension[], stay: readonly string[]): string[] {
  if (!dimensions.some(({ migration }) => migration))
    throw new InputError(`${option("stay")} says who does not migrate, so it needs ${option("migration")}.`);
  const compartments = model.compartments.map(({ name }) => name);
  return stay.map((name) => checkChoice("compartment", name, compartments));
}

/** How a model is to be divided: as it is already, and as the options say. Nothing if neither gives any groups. */
export function groupingOf(model: Model, options: GroupOptions): Grouping | undefined {
  const { parameters: given = {}, byGroup = {}, atRisk = [], startIn, stay, ageGroups, patches } = options;
  const { plain: undivided = model, division: earlier } = model.strata ?? {};
  const warnings = [...(patches ? checkPatches(patches) : []), ...(ageGroups ? checkAgeGroups(ageGroups) : [])];
  const added = dimensionsOf(options);
  const isNew = added.length + Object.keys(byGroup).length + atRisk.length > 0;
  const dimensions = joined(model, added);
  if (dimensions.length === 0 || (model.strata && (!earlier || earlier.reach))) {
    if (!isNew && !startIn && !stay) return undefined;
    if (model.strata)
      throw new InputError(`${model.name} was changed after it was divided. Give all its groups and changes at once.`);
    const needing = startIn
      ? option("startIn")
      : stay
        ? option("stay")
        : `${option("byGroup")} and ${option("atRisk")}`;
    throw new InputError(
      `${needing} need${(startIn ?? stay) ? "s" : ""} age groups or patches. Give ${option("ageGroups")}, or ${option("patches")}.`,
    );
  }
  checkDivisible(undivided, dimensions);
  const layout = new Layout(dimensions);
  const counts = added.find(({ sizes }) => !areShares(sizes));
  const sizing = earlier?.counted ? undefined : (counts ?? added.at(0));
  const whole = withWarnings(undivided, model.warnings ?? []);
  const plain = withTravelScale(sizing ? withPopulation(whole, sizing, given) : whole, dimensions);
  const read = Object.entries(byGroup).map(([name, values]) => [
    name,
    { ...earlier?.byGroup[name], ...readByGroup(plain, layout, name, values) },
  ]);
  const division: Division = {
    dimensions,
    byGroup: { ...earlier?.byGroup, ...Object.fromEntries(read) },
    atRisk: [...new Set([...(earlier?.atRisk ?? []), ...atRisk])],
    startIn: startIn ? labelGroups(startIn, layout) : earlier?.startIn,
    stay: stay ? checkStay(plain, dimensions, stay) : earlier?.stay,
    contactScale: earlier?.contactScale ?? 1,
    given: [...new Set([...(earlier?.given ?? []), ...Object.keys(ownValues(plain, given))])],
    counted: counts ? true : earlier?.counted,
  };
  checkSeeded(plain, division);
  const divide: Grouping["divide"] = (measured, reach) => {
    const factored = withFactors(measured, division.byGroup);
    const reaches = reach && Object.keys(reach.members).length + reach.travel.length > 0;
    const own = reaches ? { ...division, reach } : division;
    const differing = diseaseDifferences(factored, byGroup);
    const divided = isNew ? keepingR0(model, factored, own, layout, given) : stratify(factored, own);
    return withWarnings(divided, [
      ...warnings,
      ...byGroupWarnings(model, divided, layout, byGroup, given),
      ...differing.flatMap((name) => compensations(factored, name, given)),
      ...sideWarnings(
        withFactors(plain, division.byGroup),
        differing.filter((name) => !atRisk.includes(name)),
        given,
      ),
    ]);
  };
  return { plain, layout, divide };
}

/**
 * A model in patches, in age groups, or in both. The force of infection on age a in patch p is proportional to the sum
 * over q and b of mixing[p][q] · contacts[a][b] · I_qb / N_qb, scaled so that the whole keeps the model's R0. Totals
 * keep their names.
 *
 * @example
 * const patches = { names: ["town", "village"], sizes: [9e4, 1e4], mixing: [[0.99, 0.01], [0.09, 0.91]] };
 * simulate(withGroups(builtinModel("seir"), { patches, startIn: ["town"] })).strata;
 */
export function withGroups(model: Model, options: GroupOptions): Model {
  const grouping = groupingOf(model, options);
  return grouping ? grouping.divide(grouping.plain) : model;
}

/**
 * `withGroups`, for age groups alone.
 *
 * @example
 * const groups = { names: ["young", "old"], sizes: [6e5, 4e5], contacts: [[10, 2], [3, 4]] };
 * simulate(withAgeGroups(builtinModel("seir"), groups)).strata;
 */
export function withAgeGroups(model: Model, groups: AgeGroups, options: AgeGroupOptions = {}): Model {
  return withGroups(model, { ...options, ageGroups: groups });
}
