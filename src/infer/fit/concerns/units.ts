// A fit is in the data's unit of time, whatever unit its models were written for.
import type { Series, TimeUnit } from "../../../data/series.ts";
import { DAYS_IN, NAMED_UNITS, unitDoubt, unitOfTime } from "../../../data/time-unit.ts";
import { notice, type Notice, noticed } from "../../../errors/notice.ts";
import { option } from "../../../errors/option.ts";
import { formatNumber, listWords } from "../../../errors/wording.ts";
import { PERIOD, VARIATION } from "../../drift/generation.ts";
import type { FitOptions } from "../options.ts";
import type { Fit } from "../result.ts";

type Declared = Record<string, { value?: unknown; unit?: string; prior?: unknown } | null>;

/** `needsDays` says whether anything that is known in days was used. */
export function unitConcerns(series: Series | undefined, given: TimeUnit | undefined, needsDays: boolean): Notice[] {
  const doubt = series && (needsDays || given !== undefined) ? unitDoubt(series, given) : undefined;
  return doubt ? [notice("assumed", given ? "idle-time-unit" : "taken-as-days", doubt)] : [];
}

/** Says which of a model file's values and priors were written for another unit than the one they were used in. */
export function withUnitConcern(fit: Fit, series: Series, { set = {}, prior = {} }: FitOptions, account?: string): Fit {
  const unit = unitOfTime(series);
  if (unit === undefined || !fit.converged) return fit;
  const parameters = (fit.definition.parameters ?? {}) as Declared;
  // An analysis has its own prior for a renewal model's generation time.
  const converted = fit.model === account && Object.hasOwn(parameters, VARIATION) ? PERIOD : undefined;
  const misread = Object.entries(parameters).flatMap(([name, declared]) => {
    const written = NAMED_UNITS.find((each) => declared?.unit === each || declared?.unit === `1/${each}`);
    if (!declared || !written || written === unit || Object.hasOwn(set, name) || Object.hasOwn(prior, name)) return [];
    const value = Number(declared.value);
    const isFixed = value > 0 && fit.fixed[name] === value;
    const usesPrior = fit.drift
      ? declared.unit === written && Object.hasOwn(fit.drift.priors, name) && name !== converted
      : !!fit.sample && declared.prior !== undefined && Object.hasOwn(fit.parameters, name);
    const meant = value * (DAYS_IN[written] / DAYS_IN[unit]) ** (declared.unit === written ? 1 : -1);
    return isFixed || usesPrior ? { name, written, isFixed, value, meant } : [];
  });
  if (misread.length === 0) return fit;
  const [{ name, written, meant }] = misread;
  const what = misread.map((each) =>
    each.isFixed ? `${each.name} = ${formatNumber(each.value)}` : `the prior of ${each.name}`,
  );
  const example = Number.isFinite(meant) ? Number(meant.toPrecision(3)) : "VALUE";
  const message =
    `The model is written in ${written}s, but the data count ${unit}s, so ${listWords(what)} ${what.length > 1 ? "were" : "was"} read in ${unit}s. ` +
    `Give ${what.length > 1 ? "them" : "it"} in ${unit}s, as in ${option("set", { [name]: example })}.`;
  const facts = { parameters: misread.map((each) => each.name), written, unit };
  const concern: Notice = { ...notice("assumed", "other-time-unit", message, facts), severity: "warning" };
  return { ...fit, ...noticed([concern, ...fit.concerns]) };
}
