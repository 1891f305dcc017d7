// One account of the past, cut down to what a model needs in order to run on from it.
import { sum } from "../../numerics/statistics.ts";
import type { Guess } from "../methods/nested-laplace.ts";
import type { DriftPlan } from "./plan.ts";
import type { Past } from "./result.ts";
import type { DriftTarget } from "./target.ts";

/** A stretch between knots is this share of the time from it to the end, but never over a generation. */
const COARSENING = 0.1;
const DIGITS = 6;

export const rounded = (value: number): number => Number(value.toPrecision(DIGITS));

/** The steps at which the stretches begin, and the step after the last. */
function knotSteps({ grid, timescale }: DriftPlan): number[] {
  const steps = [grid.steps - 1];
  while (steps[0] > 0) {
    const length = Math.min(COARSENING * (grid.steps - steps[0]), timescale / grid.step);
    steps.unshift(Math.max(0, steps[0] - Math.max(1, Math.floor(length))));
  }
  return steps;
}

/** The same in the model's time. The last step may reach beyond the data, but the last stretch ends with them. */
export function knotsOf(plan: DriftPlan): number[] {
  const { grid, data } = plan;
  const timeOf = (step: number): number => Math.min(grid.start + step * grid.step, grid.earliest + data.duration);
  return knotSteps(plan).map((step) => Number(timeOf(step).toPrecision(12)));
}

/** The first cases are among the infections, and so the model starts without any. */
export function pastOf(target: DriftTarget, { point, latent }: Guess): Past {
  const { plan, flows, pathsAt } = target;
  const { grid, seed, searched, levels, tie, paths, walks } = plan;
  const knots = knotSteps(plan);
  const rates = Array.from({ length: flows }, (_, flow) =>
    latent.subarray(flow * grid.steps, (flow + 1) * grid.steps - 1).map(Math.exp),
  );
  const scale = Math.min(1, plan.susceptible / (grid.step * sum(rates.map(sum))));
  const all = { ...target.valuesAt(point), ...target.parametersAt(point, latent) };
  const values = Object.fromEntries(
    [...searched, ...levels, ...walks.map(({ parameter }) => parameter), ...(tie ? [tie] : [])].map(({ name }) => [
      name,
      all[name],
    ]),
  );
  if (plan.unlimited !== undefined) values[plan.unlimited] = all[plan.unlimited];
  if (seed !== undefined) values[seed] = all[seed];
  const meansOf = (own: Float64Array, factor = 1): number[] =>
    knots.slice(1).map((end, k) => rounded((factor * sum(own.subarray(knots[k], end))) / (end - knots[k])));
  const shifts = paths.map((_, path) =>
    latent.subarray(pathsAt + path * grid.steps, pathsAt + (path + 1) * grid.steps),
  );
  for (const walk of walks) shifts[walk.path] = shifts[walk.path].map((shift) => shift - latent[target.endOf(walk)]);
  return {
    values,
    infections: rates.map((own) => meansOf(own, scale)),
    lived: paths.map((moved, path) => (moved === null ? [] : meansOf(shifts[path]))),
    shifts: shifts.map((own) => rounded(own[grid.steps - 2])),
  };
}
