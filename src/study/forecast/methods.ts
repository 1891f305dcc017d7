import type { TimeUnit } from "../../data/series.ts";
import { checkChoice, checkNumber } from "../../errors/checks.ts";
import { InputError } from "../../errors/input-error.ts";
import { suggestName } from "../../errors/nearest-name.ts";
import { option } from "../../errors/option.ts";
import { builtinModel, builtinModelNames } from "../../model/catalogue.ts";
import type { Model } from "../../model/model.ts";
import type { Forecaster, Method } from "./forecaster.ts";
import { fittedModel, type FittedContext, type FittedOptions } from "./members/fitted-model.ts";
import { DRIFTING_RENEWAL } from "./members/drifting-renewal.ts";
import { MEMBERS } from "./members/member-table.ts";
import { FEWEST_WEEKS, REMEMBERED_WEEKS } from "./situation.ts";
import { LONGEST_HORIZON } from "./track.ts";

export const ENSEMBLE = "ensemble";
export const BASELINE = "baseline";
/** The forecasters that need no fit, and all that need no model file. */
export const QUICK_METHODS: readonly string[] = [ENSEMBLE, ...MEMBERS.map(({ name }) => name), BASELINE];
export const METHOD_NAMES: readonly string[] = [...QUICK_METHODS, DRIFTING_RENEWAL];

/** The furthest horizon on which the method was scored. */
export const TESTED_HORIZON = 4;
/** The parameters that belong to every fit. */
const OBSERVATION_NAMES = ["reporting", "dispersion", "sigma"];

/** What a forecast and a backtest have in common. */
export interface MethodOptions extends FittedOptions {
  /** The weeks ahead; 4 by default. */
  horizon?: number;
  timeUnit?: TimeUnit;
}

/** "ensemble", one of its members, "baseline", a catalogue model's name, or a model. */
export type Choice = string | Model;

/** A method, and why it last gave no forecast. */
export interface ChosenMethod {
  method: Method;
  failure(): string;
}

export function checkHorizon({ horizon = TESTED_HORIZON }: MethodOptions): number {
  return checkNumber(`${option("horizon")} (in weeks)`, horizon, { min: 1, max: LONGEST_HORIZON, whole: true });
}

export function nameOf(choice: Choice): string {
  return typeof choice === "string" ? choice : choice.name;
}

export function isFitted(choice: Choice): choice is Model {
  return typeof choice !== "string";
}

/** Whether each origin costs a fit. */
export function isSlow(choice: Choice): boolean {
  return isFitted(choice) || choice === DRIFTING_RENEWAL;
}

function parameterNames({ parameters }: Model): string[] {
  return [...parameters.map(({ name }) => name), ...OBSERVATION_NAMES];
}

/** Refuses options of a fit that would go unused. */
function checkFittedOptions(models: readonly Model[], { set = {}, free = [], noise, window }: FittedOptions): void {
  const names = [...Object.keys(set), ...free];
  if (models.length === 0 && (names.length > 0 || (noise ?? window) !== undefined))
    throw new InputError(
      `${option("set")}, ${option("free")}, ${option("noise")} and ${option("window")} apply only to a catalogue model or model file. Name one with ${option("model")}.`,
    );
  if (window !== undefined)
    checkNumber(`${option("window")} (in weeks)`, window, { min: FEWEST_WEEKS, max: REMEMBERED_WEEKS, whole: true });
  const known = new Set(models.flatMap(parameterNames));
  const unknown = names.find((name) => !known.has(name));
  if (unknown !== undefined)
    throw new InputError(
      `${option("set")} or ${option("free")} names ${unknown}, which no ${option("model")} has. ${suggestName(unknown, known)}`,
    );
}

/** Checks the choices, drops repeats, and turns each catalogue name into its model. */
export function chooseMethods(given: readonly Choice[], options: FittedOptions = {}): Choice[] {
  const resolve = (choice: Choice): Choice => {
    if (isFitted(choice) || METHOD_NAMES.includes(choice)) return choice;
    return builtinModel(checkChoice(option("model"), choice, [...METHOD_NAMES, ...builtinModelNames()]));
  };
  const choices = [...new Set(given.map(resolve))];
  const repeated = choices.map(nameOf).find((name, index, names) => names.indexOf(name) < index);
  if (repeated)
    throw new InputError(
      `Two models are named "${repeated}". Drop one ${option("model")}, or change the name in its file.`,
    );
  checkFittedOptions(choices.filter(isFitted), options);
  return choices;
}

/** Of the options given for several methods, those that apply to one. */
export function optionsFor(choice: Choice, options: MethodOptions): MethodOptions {
  if (!isFitted(choice)) return { horizon: options.horizon, timeUnit: options.timeUnit };
  const names = parameterNames(choice);
  const set = Object.fromEntries(Object.entries(options.set ?? {}).filter(([name]) => names.includes(name)));
  return { ...options, set, free: options.free?.filter((name) => names.includes(name)) };
}

function fittedMethod(
  model: Model,
  forecaster: Forecaster,
  options: FittedOptions,
  context: FittedContext,
): ChosenMethod {
  let reason = "";
  const project = fittedModel(model, optionsFor(model, options), context, (latest) => (reason = latest));
  return { method: forecaster.fitted(`model ${model.name}`, project), failure: () => reason };
}

/** For any choice but the ensemble, whose regions are forecast together. */
export function methodFor(
  choice: Choice,
  forecaster: Forecaster,
  options: FittedOptions,
  context: FittedContext,
): ChosenMethod {
  if (isFitted(choice)) return fittedMethod(choice, forecaster, options, context);
  const failure = (): string =>
    choice === DRIFTING_RENEWAL ? "It needs a dozen recent cases." : "It needs two complete weeks in a row.";
  if (choice === BASELINE) return { method: forecaster.baseline, failure };
  return { method: forecaster.member(choice), failure };
}
