import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import type { Model } from "../../model/model.ts";
import type { Observations } from "../../observe/observations.ts";
import type { FitOptions } from "../fit/options.ts";
import { logEvidence } from "../methods/nested-laplace.ts";
import { type DriftOptions, planDrift } from "./plan.ts";
import { bestAccount, type Found } from "./best-account.ts";
import { bestPeak, firstPoint, indexOf, type WarmStart } from "./search.ts";
import { CHANGE_COST } from "./sudden-changes.ts";
import { DriftTarget } from "./target.ts";

/** A path has an unknown size and a level, and the counts an unknown scatter. */
const FEWEST_VALUES = 7;

export interface DriftFit extends Found {
  target: DriftTarget;
}

/** Whether a model is fitted along a path of infections, and not as one smooth solution. */
export const hasDrift = (model: Model, { drift }: FitOptions): boolean =>
  !!drift || model.parameters.some((parameter) => parameter.drift);

/** Fits a model with drift. `like` is a fit of the same data on the same steps, to start from and share changes with. */
export function fitWithDrift(model: Model, data: Observations, options: DriftOptions, like?: WarmStart): DriftFit {
  if (model.strata)
    throw new InputError(
      `A model with groups cannot be fitted with drift, which follows one path of infections. For changes in transmission use ${option("changeAt")}; or fit without the groups.`,
    );
  const plan = planDrift(model, data, options);
  const count = plan.data.streams.reduce((total, { rows }) => total + rows.length, 0);
  if (count < FEWEST_VALUES)
    throw new InputError(
      options.pathOnly
        ? `Too few reports to tell a trend: there ${count === 1 ? "is" : "are"} ${count} to go by, and at least ${FEWEST_VALUES} are needed. Use a longer stretch of time.`
        : `Too few points: a fit with drift needs at least ${FEWEST_VALUES} reports, but there are only ${count}. Widen ${option("from")} and ${option("to")}.`,
    );
  const target = new DriftTarget(plan);
  const start = firstPoint(target, options.start, like);
  if (!like) return { target, ...bestAccount(target, start) };
  const held = like.held.map((name) => indexOf(target, name)).filter((i) => i >= 0);
  return { target, peak: bestPeak(target, start, held), held, changes: plan.paths.length > 0 ? like.changes : [] };
}

/** What another fit can start from. It keeps the numbers named in `held`. */
export function warmStartFrom({ target, peak, changes }: DriftFit, held: string[]): WarmStart {
  const { steps } = target.plan.grid;
  const rates = new Float64Array(steps);
  for (let i = 0; i < target.pathsAt; i++) rates[i % steps] += Math.exp(peak.latent[i]);
  return { values: target.valuesAt(peak.point), infections: rates.map(Math.log), jumps: target.jumps, changes, held };
}

/** The logarithm of the probability of the data, with every unknown integrated out but those held or in `kept`. */
export function evidenceOf({ target, peak, changes, held }: DriftFit, kept: readonly string[]): number {
  const { searched } = target.plan;
  const over = searched.flatMap(({ name }, i) => (kept.includes(name) || held.includes(i) ? [] : i));
  const priors = searched.reduce(
    (total, { prior }, i) => total + (over.includes(i) ? 0 : prior.logDensity(peak.point[i])),
    0,
  );
  return logEvidence(peak, over) - priors - CHANGE_COST * changes.length;
}
