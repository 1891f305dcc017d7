import { InputError } from "../../errors/input-error.ts";
import { hasConcern } from "../../infer/fit/concerns/overall.ts";
import { fit } from "../../infer/fit/fit.ts";
import type { FitOptions } from "../../infer/fit/options.ts";
import type { Fit, FitResult } from "../../infer/fit/result.ts";
import type { Model } from "../../model/model.ts";
import { hasChange } from "./assumption-findings.ts";

const RIVAL = "sir-gradual-change";

const declares = (model: Model, name: string): boolean => model.parameters.some((parameter) => parameter.name === name);
const isCredible = (row: Fit): boolean => row.converged && !hasConcern(row, "depletion");

/** The rival with every infection counted, which leaves as few people immune as the data allow. */
function refit(rival: Model, models: readonly Model[], { series, fits }: FitResult, options: FitOptions): Fit | null {
  const applies = (name: string): boolean =>
    name !== "reporting" && (declares(rival, name) || !models.some((model) => declares(model, name)));
  const set = Object.fromEntries(Object.entries(options.set ?? {}).filter(([name]) => applies(name)));
  try {
    const free = options.free?.filter(applies);
    const [row] = fit(rival, series, { ...options, set: { ...set, reporting: 1 }, free, start: undefined }).fits;
    return { ...row, deltaAic: (row.aic ?? 0) - (fits[0].aic ?? 0), weight: null, supported: false };
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

/**
 * Where the best fit puts the decline down to an implausible immunity, the fit in which transmission fell instead.
 * A free reporting fraction lets even a model with a change use immunity, so that model may have to be fitted again.
 */
export function fitWithoutDepletion(models: readonly Model[], result: FitResult, options: FitOptions): Fit | null {
  const rival = models.find(({ name }) => name === RIVAL);
  const ranked = result.fits.find(({ model }) => model === RIVAL);
  if (!rival || !ranked || !hasConcern(result.fits[0], "depletion")) return null;
  const row = isCredible(ranked) ? ranked : ranked.parameters.reporting && refit(rival, models, result, options);
  return row && isCredible(row) && hasChange(row) && row.parameters.changeFactor.estimate < 1 ? row : null;
}
