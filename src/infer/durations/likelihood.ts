import type { Distribution } from "../../numerics/distributions/distribution.ts";
import type { Estimate } from "../../numerics/estimate.ts";
import { invertPositiveDefinite } from "../../numerics/linear.ts";
import { hessian, minimize, type Minimum } from "../../numerics/minimize.ts";
import { NORMAL_95 } from "../../numerics/normal.ts";
import { findRoot } from "../../numerics/roots.ts";
import type { Family } from "./families.ts";
import type { Tally } from "./observations.ts";

/** Below this standard error of a logarithm the likelihood is a parabola, and walking its profile adds nothing. */
const PARABOLIC_ERROR = 0.04;

/** A negative log-likelihood over the logarithms of the parameters, and the box that they stay in. */
interface Surface {
  cost(point: number[]): number;
  lower: number[];
  upper: number[];
}

export interface FamilyFit {
  law: Distribution;
  parameters: Record<string, Estimate>;
  logLikelihood: number;
  converged: boolean;
}

/** The chance of ending after `lower` and by `upper`, from whichever tail keeps its digits. */
function chanceBetween(law: Distribution, lower: number, upper: number): number {
  const lasting = law.survival(lower);
  if (upper === Infinity) return lasting;
  return lasting > 0.999 ? law.cumulative(upper) - law.cumulative(lower) : lasting - law.survival(upper);
}

/** An exact time counts by its density, and a censored one by the chance of its interval. */
function logLikelihood(law: Distribution, tallies: readonly Tally[]): number {
  let total = 0;
  for (const { lower, upper, count } of tallies) {
    total += count * (lower === upper ? law.logDensity(lower) : Math.log(chanceBetween(law, lower, upper)));
  }
  return total;
}

/** How far one coordinate can go, the others being refitted, before the data reject it at 5%. Null if to the wall. */
function profileEnd(surface: Surface, best: Minimum, index: number, firstStep: number): number | null {
  let inside = best.point;
  const excess = (x: number): number => {
    const others = (values: number[]): number[] => values.toSpliced(index, 1);
    const box = { lower: others(surface.lower), upper: others(surface.upper), tolerance: 1e-6, step: 0.1 };
    const cost = (rest: number[]): number => surface.cost(rest.toSpliced(index, 0, x));
    const refit = inside.length > 1 ? minimize(cost, others(inside), box) : { point: [], value: cost([]) };
    const score = Math.sqrt(2 * Math.max(0, refit.value - best.value));
    if (score < NORMAL_95) inside = refit.point.toSpliced(index, 0, x);
    return score < Infinity ? score - NORMAL_95 : Infinity;
  };
  const wall = (firstStep < 0 ? surface.lower : surface.upper)[index];
  for (let from = best.point[index], step = firstStep; from !== wall; step *= 1.5) {
    const to = Math.abs(step) < Math.abs(wall - from) ? from + step : wall;
    if (excess(to) > 0) return findRoot(excess, from, to, 1e-4 * Math.abs(step));
    from = to;
  }
  return null;
}

/** Each coordinate's 95% interval. */
function intervals(surface: Surface, best: Minimum): (number | null)[][] {
  const clear = (i: number, margin: number): boolean =>
    best.point[i] - margin > surface.lower[i] && best.point[i] + margin < surface.upper[i];
  const interior = best.point.every((_, i) => clear(i, 1e-3));
  const covariance = interior ? invertPositiveDefinite(hessian(surface.cost, best.point)) : null;
  const errors = best.point.map((_, i) => (covariance ? Math.sqrt(covariance[i][i]) : 0.05));
  const parabolic = errors.every((error, i) => error < PARABOLIC_ERROR && clear(i, 4 * error));
  return errors.map((error, i) =>
    [-1, 1].map((side) =>
      parabolic
        ? best.point[i] + side * NORMAL_95 * error
        : profileEnd(surface, best, i, side * Math.min(0.3, 2 * error)),
    ),
  );
}

/** Fits one law by maximum likelihood, with profile-likelihood intervals. `typical` is a rough mean duration. */
export function fitFamily(family: Family, tallies: readonly Tally[], typical: number): FamilyFit {
  const logs = (field: "start" | "min" | "max"): number[] =>
    family.parameters.map((parameter) => Math.log(parameter[field] * (parameter.timed ? typical : 1)));
  const lawAt = (point: number[]): Distribution => family.law(...point.map(Math.exp));
  const surface: Surface = {
    cost: (point) => -logLikelihood(lawAt(point), tallies),
    lower: logs("min"),
    upper: logs("max"),
  };
  // A censored time far into the tail has a chance that underflows, unless the search starts at a longer scale.
  const starts = [0, 3, 6, 12].map((shift) => logs("start").with(0, logs("start")[0] + shift));
  const start = starts.find((point) => surface.cost(point) < Infinity) ?? starts[0];
  const best = minimize(surface.cost, start, { ...surface, tolerance: 1e-9 * tallies.length });
  const ends = best.value < Infinity ? intervals(surface, best) : best.point.map(() => [null, null]);
  const parameters = family.parameters.map(({ name, closed, max }, i): [string, Estimate] => {
    const [lower, upper] = ends[i].map((end) => (end === null ? null : Math.exp(end)));
    return [name, { estimate: Math.exp(best.point[i]), lower, upper: upper ?? (closed ? max : null) }];
  });
  return {
    law: lawAt(best.point),
    parameters: Object.fromEntries(parameters),
    logLikelihood: -best.value,
    converged: best.converged,
  };
}
