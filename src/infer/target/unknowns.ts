import { checkNumber, obeys } from "../../errors/checks.ts";
import { InputError } from "../../errors/input-error.ts";
import { suggestName } from "../../errors/nearest-name.ts";
import { option } from "../../errors/option.ts";
import type { Model, Parameter, ParameterRole } from "../../model/model.ts";
import { mainParameter, roleOf } from "../../model/parameter-roles.ts";
import { resolveParameters } from "../../model/parameters.ts";
import { originalOf } from "../../model/strata/copies.ts";
import { sum } from "../../numerics/statistics.ts";
import { influentialNames } from "../../model/dependencies.ts";
import { observedNames } from "../../observe/signals.ts";
import { type CarePlan, planCare } from "./care-plan.ts";
import { givenByFlags } from "./extensions.ts";
import type { Observations, Stream } from "../../observe/observations.ts";
import type { FitOptions } from "../fit/options.ts";
import { chooseScale, linearScale, logScale, toValue, type Scale } from "./scale.ts";
import { guessWeekdayRatios } from "../../observe/weekdays.ts";
import { isShaping, type Coordinate } from "./target.ts";

/** A number to estimate. */
export interface Unknown extends Coordinate {
  /** A "model" parameter and a "moment" (a point in time) need a new solution when they change; the others do not. */
  role: "model" | "moment" | "reporting" | "spread" | "weekday";
  /** For a model's own parameter, its role there. */
  meaning?: ParameterRole;
  /** Whether it is a spread whose likelihood is level for all large values. */
  isDispersion?: boolean;
  /** A value to start from. */
  typical: number;
  /** The bounds that the model file or the parameter's meaning sets. The scale may stop short of them. */
  min?: number;
  max?: number;
}

/** Which parameters are estimated and which are given. */
export interface Plan {
  /** The model's own come first. */
  unknowns: Unknown[];
  /** The model's parameters that the user or the data give. */
  given: Record<string, number>;
  /** The streams' parameters that are not estimated. */
  streamValues: Record<string, number>;
  /** The names that act on the solution. */
  influential: Set<string>;
  /** The parameter that follows from a given generation time. */
  tied?: string;
  /** Given for a model of severe cases. */
  care?: CarePlan;
}

const LEAST_REPORTING = 1e-9;
const LEAST_SHARE = 1e-6;
const WIDEST_WEEKDAY_RATIO = 1e5;

export const needsSolving = ({ role }: Unknown): boolean => role === "model" || role === "moment";

/** The value at a coordinate, kept within the bounds that rounding could cross. */
export function valueOf({ scale, min = -Infinity, max = Infinity }: Unknown, coordinate: number): number {
  return Math.min(max, Math.max(min, toValue(scale, coordinate)));
}

/**
 * The number of parameters for AIC. A search for the time of a change finds one in pure noise far more readily than
 * an ordinary parameter would, and the penalty that makes up for it is that of three.
 */
export function parameterCountOf({ unknowns }: Plan): number {
  return unknowns.reduce((count, { role }) => count + (role === "moment" ? 3 : 1), 0);
}

/** The number of unknowns that shape the smooth curve. */
export const shapeCountOf = ({ unknowns }: Plan): number => unknowns.filter(isShaping).length;

export const reportingName = ({ suffix }: Stream): string => `reporting${suffix}`;

export const spreadName = ({ noise, suffix }: Stream): string | undefined => noise.spread && noise.spread.name + suffix;

export const weekdayNames = ({ weekdays, suffix }: Stream): string[] =>
  weekdays
    ? ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday"].map((day) => `${day} factor${suffix}`)
    : [];

/** Refuses a name that no model has, and a parameter both set and freed. */
export function checkNames(
  models: readonly Model[],
  { streams }: Observations,
  { set = {}, free = [], start = {}, prior = {} }: FitOptions,
): void {
  const known = new Set(streams.flatMap((stream) => [reportingName(stream), spreadName(stream) ?? []].flat()));
  for (const model of models) for (const { name } of model.parameters) known.add(name);
  const owner = models.length === 1 ? `${models[0].name} has no` : "None of the models has a";
  const check = (source: string, name: string): void => {
    if (!known.has(name))
      throw new InputError(`${source} ${name}: ${owner} parameter of that name. ${suggestName(name, known)}`);
  };
  for (const [source, values] of [
    [option("set"), set],
    [option("start"), start],
  ] as const)
    for (const [name, value] of Object.entries(values)) {
      check(source, name);
      const declared = models.flatMap(({ parameters }) => parameters.filter((parameter) => parameter.name === name));
      if (!declared.some((parameter) => obeys(value, parameter))) checkNumber(`${source} ${name}`, value, declared[0]);
    }
  for (const name of free) {
    check(Object.hasOwn(prior, name) ? option("prior") : option("free"), name);
    if (Object.hasOwn(set, name))
      throw new InputError(`${name} is given to both ${option("set")} and ${option("free")}. Keep one.`);
  }
}

/** The fewest people that the data call for: the largest value. Reinfection can make the total larger than the population. */
function largestValue({ streams }: Observations): number {
  return Math.max(...streams.map(({ observed }) => observed.reduce((most, value) => Math.max(most, value))));
}

function modelUnknown(
  model: Model,
  parameter: Parameter,
  values: Record<string, number>,
  data: Observations,
  knowsPopulation: boolean,
): Unknown {
  const { name, min, max, whole } = parameter;
  if (whole)
    throw new InputError(
      `${name} takes whole numbers, so it cannot be estimated. Compare fits with ${option("set", { [name]: 1 })}, 2 and so on.`,
    );
  const [meaning, population] = [roleOf(model, name), mainParameter(model, "population")];
  const unknown = (scale: Scale, typical = values[name]): Unknown => ({
    name,
    role: "model",
    meaning,
    scale,
    typical,
    min,
    max,
  });
  if (meaning === "moment") {
    const margin = data.duration / Math.max(data.streams[0].rows.length / 2, 4);
    const earliest = Math.max(min ?? -Infinity, model.start + margin);
    const latest = Math.min(max ?? Infinity, model.start + data.duration - margin);
    const typical = data.changes.length > 0 ? values[name] : (earliest + latest) / 2;
    const scale = linearScale(earliest, latest);
    const cornerSpacing = data.duration / data.streams[0].rows.length / scale.unit;
    if (earliest < latest) return { name, role: "moment", meaning, scale, typical, cornerSpacing };
  }
  if (meaning === "population") {
    const { series, observed } = data.streams[0];
    const typical = Math.max(1.5 * (series.kind === "incidence" ? sum(observed) : 2 * largestValue(data)), min ?? 0);
    return unknown(
      logScale(Math.max(min ?? 0, largestValue(data) / 2), Math.min(max ?? Infinity, 1e6 * typical)),
      typical,
    );
  }
  if (meaning === "seed" && population !== undefined) {
    const ceiling = Math.min(max ?? Infinity, knowsPopulation ? values[population] / 2 : 1e3 * largestValue(data));
    // An earlier start calls for fewer first cases.
    const typical = Math.min(values[name] || Infinity, ceiling / 50, largestValue(data)) / (data.lead > 0 ? 20 : 1);
    if ((min ?? 0) < ceiling) return unknown(logScale(Math.max(min ?? 0, typical * 1e-9), ceiling), typical);
  }
  return unknown(chooseScale(values[name], min, max));
}

/** A stream's own parameters. The model file may declare one, to give its value or bounds; if its equations use it, it is theirs. */
function planStream(stream: Stream, model: Model, plan: Plan, options: FitOptions, estimateReporting: boolean): void {
  const add = (name: string, role: Unknown["role"], byDefault: boolean, min: number, max: number): void => {
    const declared = model.parameters.find((parameter) => parameter.name === name);
    const set = options.set?.[name];
    if (role === "reporting" && plan.influential.has(name)) plan.streamValues[name] = 1;
    else if (set !== undefined)
      plan.streamValues[name] = checkNumber(name, set, { above: 0, max: role === "reporting" ? max : undefined });
    else if (!(options.free?.includes(name) || (declared?.fit ?? byDefault)))
      plan.streamValues[name] = declared ? resolveParameters(model, plan.given)[name] : 1;
    else {
      const scale = logScale(declared?.min || min, declared?.max ?? max);
      plan.unknowns.push({
        name,
        role,
        isSpread: role === "spread",
        isDispersion: role === "spread" && stream.noise.spread?.isDispersion,
        scale,
        typical: 1,
        max: role === "reporting" ? (declared?.max ?? max) : undefined,
      });
    }
  };
  add(reportingName(stream), "reporting", estimateReporting && stream.series.kind === "incidence", LEAST_REPORTING, 1);
  const { spread } = stream.noise;
  if (spread) add(spread.name + stream.suffix, "spread", true, spread.min, spread.max);
  if (!stream.weekdays) return;
  const [ratios, scale] = [guessWeekdayRatios(stream), logScale(1 / WIDEST_WEEKDAY_RATIO, WIDEST_WEEKDAY_RATIO)];
  plan.unknowns.push(
    ...weekdayNames(stream).map((name, day): Unknown => ({
      name,
      role: "weekday",
      isNuisance: true,
      scale,
      typical: ratios[day],
    })),
  );
}

/** The population that the data give. A series of one group knows only that group's people, which will not do. */
function populationInData(model: Model, data: Observations, options: FitOptions, name: string): number | undefined {
  const isOfGroup = (observed: string): boolean => originalOf(model, observed) !== observed;
  if (data.population === undefined || !model.strata) return data.population;
  if (!observedNames(model, data.streams, options.observe).some(isOfGroup)) return data.population;
  throw new InputError(
    `The groups' sizes are shares, and the population of one group's series does not give the whole. Give that with ${option("set", { [name]: "PEOPLE" })}, or give the sizes in people.`,
  );
}

/**
 * Decides what a fit of this model estimates. `reporting` is estimated for incidence when the population is known;
 * otherwise it is 1 and the population is estimated, since the data fix only their product.
 */
export function planFit(model: Model, data: Observations, options: FitOptions, tied?: string): Plan {
  const { set = {}, free = [] } = options;
  const population = mainParameter(model, "population");
  const given: Record<string, number> = {};
  for (const { name, value } of model.parameters) {
    if (Object.hasOwn(set, name)) given[name] = set[name];
    else if (name === population && value.type === "number" && !free.includes(name)) {
      const known = model.strata?.division?.counted ? value.value : populationInData(model, data, options, name);
      if (known !== undefined) given[name] = known;
    }
  }
  const flagged = givenByFlags(data);
  for (const { name, value } of model.parameters)
    if (flagged.includes(name) && value.type === "number" && !free.includes(name)) given[name] ??= value.value;
  const isFree = ({ name, fit, value }: Parameter): boolean =>
    !Object.hasOwn(given, name) &&
    name !== tied &&
    (fit || free.includes(name) || (name === population && value.type === "number"));
  const candidates = model.parameters.filter(isFree);
  const used = influentialNames(
    model,
    (name) => Object.hasOwn(given, name) || name === tied || candidates.some((other) => other.name === name),
  );
  for (const name of flagged) used.add(name);
  const open = candidates.filter(({ name }) => used.has(name));
  const knowsPopulation = !open.some(({ name }) => name === population);
  const care = planCare(
    model,
    observedNames(model, data.streams, options.observe),
    open.map(({ name }) => name),
    (name) => Object.hasOwn(given, name) || open.some((other) => other.name === name),
    { free, knowsPopulation },
  );
  const estimated = open.filter(({ name }) => !care?.untold.includes(name));
  const values = resolveParameters(model, given);
  const plan: Plan = {
    unknowns: estimated.map((parameter) => {
      const unknown = modelUnknown(model, parameter, values, data, knowsPopulation);
      const isShare = care?.shares.includes(parameter.name) && parameter.max === 1;
      return isShare ? { ...unknown, scale: logScale(parameter.min || LEAST_SHARE, 1) } : unknown;
    }),
    given,
    streamValues: {},
    influential: used,
    tied,
    ...(care && { care }),
  };
  // A model that declares a population but does not use it has no scale, so reporting cannot be told from its first cases.
  const hasScale = knowsPopulation && (population === undefined || used.has(population));
  data.streams.forEach((stream, index) =>
    planStream(stream, model, plan, options, !care?.gated[index] && (hasScale || index !== (care?.anchor ?? 0))),
  );
  return plan;
}
