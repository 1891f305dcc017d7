// The account that an analysis rests on: an ordinary epidemic whose transmission may drift.
import type { Series } from "../../data/series.ts";
import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import { observe } from "../../observe/observations.ts";
import { type DriftOptions, planDrift } from "../../infer/drift/plan.ts";
import { nearValue } from "../../infer/drift/priors.ts";
import {
  GENERATION_SD,
  PERIOD,
  USUAL_GENERATION,
  USUAL_VARIATION,
  VARIATION,
  VARIATION_SD,
} from "../../infer/drift/generation.ts";
import type { FitOptions } from "../../infer/fit/options.ts";
import type { Fit } from "../../infer/fit/result.ts";
import { logScale } from "../../infer/target/scale.ts";
import { builtinModel } from "../../model/catalogue.ts";
import type { Model } from "../../model/model.ts";

/** A catalogue model, under the name that it has as an account. */
export function withDrift(name: string): Model {
  const model = builtinModel(name);
  const description = `${model.description} Transmission follows a smooth path, with room for sudden changes.`;
  return { ...model, name: `${name}-drift`, description, contains: [] };
}

/**
 * New cases alone need no more than a generation time, so they get the renewal model. Counts of those ill, and a period
 * that the user sets, speak of compartments.
 */
export function accountBase(series: readonly Series[], { set = {}, generationSd, disease }: FitOptions): Model {
  const hasLevels = series.some(({ kind }) => kind === "prevalence");
  const hasSpread = generationSd !== undefined || disease !== undefined || Object.hasOwn(set, VARIATION);
  const name =
    !hasLevels && (hasSpread || !Object.hasOwn(set, PERIOD)) ? "renewal" : "latentPeriod" in set ? "seir" : "sir";
  return withDrift(name);
}

export const isRenewal = (model: Model): boolean => model.parameters.some(({ name }) => name === VARIATION);

export const isRenewalFit = ({ parameters, fixed }: Fit): boolean => VARIATION in parameters || VARIATION in fixed;

/** Of the user's settings, those that mean the same in this model: not, say, a level of transmission that is to drift. */
export function optionsFor(model: Model, options: FitOptions): FitOptions {
  const { set = {}, prior = {}, observe = [], noise, weekday, generationTime, delay, timeOrigin, surveys } = options;
  const applies = ([name]: [string, unknown]): boolean =>
    /^(reporting|reportingDelay|reportingDelaySd|dispersion|sigma)\d*$/.test(name) ||
    model.parameters.some((own) => own.name === name);
  const names = [...model.flows, ...model.compartments, ...model.definitions].map(({ name }) => name);
  const priors = Object.fromEntries(Object.entries(prior).filter(applies));
  return {
    noise,
    weekday,
    generationTime,
    delay,
    timeOrigin,
    surveys,
    drift: true,
    set: Object.fromEntries(Object.entries(set).filter(applies)),
    prior: priors,
    free: [...Object.keys(priors), ...(options.free ?? []).filter((name) => name.startsWith("reporting"))],
    observe: observe.every((name) => names.includes(name)) ? observe : [],
  };
}

/** `days` are those in a unit of the data's time. */
export function accountOptions(model: Model, given: FitOptions, days: number): DriftOptions {
  const { generationTime, ...options } = optionsFor(model, given);
  const isPeriod = generationTime !== undefined && (isRenewal(model) || model.name === "sir-drift");
  const set = { ...options.set, ...(isPeriod && { [PERIOD]: generationTime }) };
  const usual = USUAL_GENERATION / days;
  const beliefs = [
    nearValue(PERIOD, logScale(Math.max(0.1, usual / 10), Math.min(365, usual * 10)), usual, GENERATION_SD),
    nearValue(VARIATION, logScale(0.2, 1.3), USUAL_VARIATION, VARIATION_SD),
  ].map((belief) => ({ ...belief, isAssumed: true }));
  if (!isRenewal(model)) return { ...options, set, ...(!isPeriod && { generationTime }) };
  const free = [...(options.free ?? []), ...(Object.hasOwn(set, VARIATION) ? [] : [VARIATION])];
  return { ...options, set, free, beliefs, timescale: set[PERIOD] ?? usual };
}

/** Refuses a survey or a prior that no fit could use, which would otherwise only leave the analysis without an account. */
export function checkAccount(
  model: Model,
  { series, accountOptions: given, days }: { series: Series[]; accountOptions: FitOptions; days: number },
): void {
  if (!given.surveys?.length && Object.keys(given.prior ?? {}).length === 0) return;
  const options = accountOptions(model, given, days);
  const idle = Object.keys(given.prior ?? {}).find((name) => !Object.hasOwn(options.prior ?? {}, name));
  if (idle)
    throw new InputError(
      `${option("prior")} bears on the account alone, which has no parameter ${idle}. Use it with a fit instead.`,
    );
  planDrift(model, observe(series, options), options);
}
