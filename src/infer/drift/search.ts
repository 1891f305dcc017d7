// Starts, and peaks of a drifting fit's posterior. A decline can be put down to drift or to immunity, and both are tried.
import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import { sum } from "../../numerics/statistics.ts";
import {
  climbNested,
  glimpse,
  type Guess,
  type Peak,
  settle,
  type Settled,
  settleNear,
} from "../methods/nested-laplace.ts";
import { toCoordinate } from "../target/scale.ts";
import { reportingName, spreadName } from "../target/unknowns.ts";
import type { DriftTarget } from "./target.ts";

/** What another fit of the same data found, on the same steps. */
export interface WarmStart {
  values: Record<string, number>;
  /** The logarithm of all infections in each step. */
  infections: ArrayLike<number>;
  jumps: ArrayLike<number>;
  /** The names to keep at these values. */
  held: string[];
  changes: number[];
}

/** A start is followed up unless its value is this far below the best peak. */
const HOPELESS = 15;
/** The size of drift at which the steady account is tried, against the usual start. */
const STEADY = 0.1;
/** Shares of the population infected, at which immunity is tried. */
const ATTACK_RATES = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.78, 0.85, 0.9, 0.94, 0.97];

export const indexOf = ({ plan }: DriftTarget, name?: string): number =>
  plan.searched.findIndex((each) => each.name === name);

function withValue(target: DriftTarget, point: number[], name: string | undefined, value: number): number[] {
  const i = indexOf(target, name);
  if (i < 0 || !(value > -Infinity)) return point;
  const coordinate = toCoordinate(target.plan.searched[i].scale, value);
  return point.with(i, Math.min(target.upper[i], Math.max(target.lower[i], coordinate)));
}

function latentFrom(
  { plan, flows, singlesAt, centres }: DriftTarget,
  infections: (step: number) => number,
): Float64Array {
  const { steps } = plan.grid;
  const latent = new Float64Array(singlesAt + centres.length);
  for (let i = 0; i < flows * steps; i++) latent[i] = infections(i % steps) - Math.log(flows);
  latent.set(centres, singlesAt);
  if (plan.seed !== undefined) latent[singlesAt + plan.levels.length] = infections(0);
  return latent;
}

/** The first stream's rough course, scaled until the model can run along it and its totals are about right. */
function coldStart(target: DriftTarget, values: Record<string, number>): { point: number[]; latent: Float64Array } {
  const { searched, grid, rough, lag, data, population = Infinity, timescale } = target.plan;
  const [stream] = data.streams;
  let point = searched.map(({ start }, i) => Math.min(target.upper[i], Math.max(target.lower[i], start)));
  const first = reportingName(stream);
  const isTotal = stream.series.kind === "incidence";
  if (isTotal)
    point = withValue(
      target,
      point,
      first,
      Math.max(target.valuesAt(point)[first], (2 * sum(stream.observed)) / population),
    );
  for (const [name, value] of Object.entries(values)) point = withValue(target, point, name, value);
  const ahead = lag + (isTotal ? 0 : timescale / 2);
  const at = (step: number): number => rough.at(grid.start - grid.earliest + (step + 0.5) * grid.step + ahead);
  let shift = -Math.log(target.valuesAt(point)[first] ?? 1) - (isTotal ? 0 : Math.log(timescale));
  const walked: number[] = [];
  const latentNow = (): Float64Array => {
    const latent = latentFrom(target, (step) => at(step) + shift);
    const { pathsAt } = target;
    walked.forEach((own, path) => latent.fill(own, pathsAt + path * grid.steps, pathsAt + (path + 1) * grid.steps));
    return latent;
  };
  const runAt = (): ReturnType<DriftTarget["linearize"]> => {
    for (let tries = 0; tries < 40; tries++, shift -= 0.2) {
      const run = target.linearize(point, latentNow());
      if (run) return run;
    }
    return null;
  };
  const anchor = target.plan.care?.anchor ?? 0;
  const ratio = sum(data.streams[anchor].observed) / sum(runAt()?.reports[anchor].expected ?? []);
  if (ratio > 0 && ratio < Infinity) shift += Math.log(ratio);
  // Each further series sets the share that it owns, before those that lie beyond it.
  const { care, walks } = target.plan;
  for (const index of care?.order.slice(1) ?? []) {
    const [name, reports] = [care?.owned[index], runAt()?.reports];
    if (!reports || !care?.shares.includes(name ?? "")) continue;
    const ratio = sum(data.streams[index].observed) / sum(reports[index].expected);
    const walk = walks.find(({ parameter }) => parameter.name === name);
    if (walk && ratio > 0 && ratio < Infinity) walked[walk.path] = Math.log(ratio);
    else point = withValue(target, point, name, ratio * target.valuesAt(point)[name ?? ""]);
  }
  const run = runAt();
  data.streams.forEach((own, index) => {
    if (!run) return;
    const share = sum(own.observed) / sum(run.reports[index].expected);
    if (index !== anchor) point = withValue(target, point, reportingName(own), share * run.values[reportingName(own)]);
    const predictors = run.reports[index].expected.map((value) => share * value);
    own.noise.link(predictors);
    const spread = own.noise.bestSpread(predictors, 10);
    point = withValue(
      target,
      point,
      spreadName(own),
      own.noise.spread?.name === "dispersion" ? Math.min(spread, 50) : spread,
    );
  });
  return { point, latent: latentNow() };
}

/** The best point with little drift, among shares reported that would make immunity count. */
function steadyStart(target: DriftTarget, from: Guess, held: readonly number[]): Settled | null {
  const { searched, population, scale, grid, paths } = target.plan;
  const calm = from.point.map((x, i) =>
    searched[i].isPathSize ? Math.min(x, searched[i].start + Math.log(STEADY)) : x,
  );
  const i = indexOf(target, scale);
  const infected = grid.step * sum(from.latent.subarray(0, target.pathsAt).map(Math.exp));
  const shares =
    i < 0 || held.includes(i) || !population
      ? []
      : ATTACK_RATES.map((rate) => from.point[i] + Math.log(infected / population / rate));
  const points = shares.filter((x) => x > target.lower[i] && x < target.upper[i]).map((x) => calm.with(i, x));
  const tried = [...(paths.length > 0 ? [calm] : []), ...points].map((point) => ({
    point,
    value: glimpse(target, from, point),
  }));
  const [best] = tried.sort((a, b) => b.value - a.value);
  return best ? settleNear(target, from, best.point) : null;
}

/** The best peak with only these unknowns held, climbing from a point and from the steady start beside it. */
export function bestPeak(target: DriftTarget, start: Settled | Peak, held: number[]): Peak {
  const peak = climbNested(target, start, held, "lore" in start ? start : undefined);
  const steady = steadyStart(target, peak, held);
  const isElsewhere = steady?.point.some((x, i) => Math.abs(x - peak.point[i]) > 1);
  if (!steady || !isElsewhere || steady.value < peak.value - HOPELESS) return peak;
  const other = climbNested(target, steady, held);
  // Far from its mode, a linearisation can promise any value.
  if (other.converged !== peak.converged) return other.converged ? other : peak;
  return other.value > peak.value ? other : peak;
}

/** A first point with its latent vector, from `values` where they are given. */
export function firstPoint(target: DriftTarget, values: Record<string, number> = {}, warm?: WarmStart): Settled {
  const { model } = target.plan;
  const cold = coldStart(target, { ...warm?.values, ...values });
  let start = null;
  if (warm) {
    target.jumps.set(warm.jumps);
    const point = Object.entries({ ...warm.values, ...values }).reduce(
      (moved, [name, value]) => withValue(target, moved, name, value),
      cold.point,
    );
    const latent = latentFrom(target, (step) => warm.infections[step]);
    start = settle(target, point, latent);
    // With no path, a wrong share reported is soon put down to noise, and from there the right one cannot be found.
    const held = warm.held.map((name) => indexOf(target, name));
    const immune = target.plan.paths.length === 0 ? steadyStart(target, { point, latent }, held) : null;
    if (immune?.converged && !(start?.converged && start.value > immune.value)) start = immune;
  }
  start ??= settle(target, cold.point, cold.latent);
  if (!start)
    throw new InputError(
      `${model.name} cannot follow these data with drift. ${target.lastFailure ?? "Its values are not finite."}` +
        (target.flows > 1
          ? ` Drift needs cases by every route of infection at all times. For a strain that arrives later, use ${option("changeAt")} in its place.`
          : ""),
    );
  return start;
}
