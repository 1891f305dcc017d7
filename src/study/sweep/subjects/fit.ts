import type { Series } from "../../../data/series.ts";
import { checkNumber, obeys } from "../../../errors/checks.ts";
import { InputError } from "../../../errors/input-error.ts";
import type { Notice } from "../../../errors/notice.ts";
import { option } from "../../../errors/option.ts";
import { fit } from "../../../infer/fit/fit.ts";
import type { FitOptions } from "../../../infer/fit/options.ts";
import { withheldIn } from "../../../infer/fit/possible/possible-fit.ts";
import type { Fit } from "../../../infer/fit/result.ts";
import type { Model } from "../../../model/model.ts";
import type { Reading, Subject } from "../subject.ts";
import { checkCaseNames, checkParameterNames, parameterNames, regionLabels } from "./cases.ts";

/** Factors are parameters, each held at its value while the rest are estimated, or `generationTime`. */
export interface FitSweepSubject {
  of: "fit";
  models: Model[];
  /** One for each region. Each is fitted by itself. */
  series: Series[];
  options?: FitOptions;
}

/** What every fit has beside its model's parameters. */
const OWN_NAMES = ["reporting", "dispersion", "sigma", "generationTime"];
const UNCHECKED = `With ${option("intervals", false)} the residuals are not checked, so a model that fits badly gets no warning.`;

/** A fit that did not converge has a row and a note, but no numbers that could be mistaken for estimates. */
function readingOf(row: Fit, shared: readonly Notice[]): Reading {
  const { model, converged, parameters, outcomes, logLikelihood, aic, deltaAic, weight, particle } = row;
  const concerns = [...new Map([...row.concerns, ...shared].map((concern) => [concern.message, concern])).values()];
  if (!converged) return { labels: { model }, outputs: {}, details: { converged: "no" }, concerns };
  const implied = outcomes && {
    R0: outcomes.R0,
    ...(outcomes.infected && { infected: outcomes.infected }),
    ...((!outcomes.infected || particle) && { peak: outcomes.peak, finalSize: outcomes.finalSize }),
  };
  const withheld = withheldIn(row).flatMap((name) => (Object.hasOwn(parameters, name) ? [[name, null]] : []));
  const chance = particle && { over: particle.over?.probability ?? null, logLikelihood };
  const outputs = { ...chance, ...implied, ...parameters, ...Object.fromEntries(withheld), logLikelihood };
  const error = particle && { logLikelihoodError: particle.logLikelihoodError };
  return { labels: { model }, outputs, details: { ...error, aic, deltaAic, weight, converged: "yes" }, concerns };
}

/** One run fits all the models to one region, so that their weights can be compared. */
export function fitSubject({ models, series, options = {} }: FitSweepSubject, seed: number): Subject {
  const random = (options.method ?? "likelihood") !== "likelihood";
  checkCaseNames(
    "model",
    models.map(({ name }) => name),
  );
  const declared = models.flatMap(({ parameters }) => parameters);
  const isParameter = (name: string): boolean => declared.some((parameter) => parameter.name === name);
  return {
    cases: regionLabels(series),
    heavy: true,
    random,
    cautions: options.intervals === false ? [UNCHECKED] : [],
    check(values) {
      const { set = {}, generationTime, free = [], prior = {} } = options;
      const fixed = generationTime === undefined ? set : { ...set, generationTime };
      checkParameterNames([...parameterNames(models), ...OWN_NAMES], fixed, values);
      for (const [name, value] of Object.entries(values)) {
        if (free.includes(name))
          throw new InputError(`${name} is given to both ${option("free")} and ${option("vary")}. Keep one.`);
        if (Object.hasOwn(prior, name))
          throw new InputError(`${name} is given to both ${option("prior")} and ${option("vary")}. Keep one.`);
        const rules = declared.filter((parameter) => parameter.name === name);
        if (!rules.some((rule) => obeys(value, rule)))
          checkNumber(option("vary", name), value, rules[0] ?? { above: 0 });
      }
    },
    run(caseIndex, values) {
      const { generationTime = options.generationTime, ...others } = values;
      const held = isParameter("generationTime") ? { set: values } : { set: others, generationTime };
      const { fits, concerns } = fit(models, series[caseIndex], {
        ...(random && { seed }),
        ...options,
        ...held,
        set: { ...options.set, ...held.set },
      });
      const saidOfBest = new Set(fits[0].concerns.map(({ kind }) => kind));
      const shared = concerns.filter(({ kind }) => kind === "data" || !saidOfBest.has(kind));
      return models.flatMap(({ name }) =>
        fits.filter(({ model }) => model === name).map((row) => readingOf(row, shared)),
      );
    },
  };
}
