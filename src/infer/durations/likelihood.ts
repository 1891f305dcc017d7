import type { Distribution } from "../../numerics/distributions/distribution.ts";
import type { Estimate } from "../../numerics/estimate.ts";
import type { Minimum } from "../../numerics/minimize.ts";
import { NORMAL_95 } from "../../numerics/normal.ts";
import { climb } from "../methods/climb.ts";
import { profileAll } from "../methods/profiles.ts";
import { covarianceAt } from "../methods/region.ts";
import { logScale } from "../target/scale.ts";
import type { Target } from "../target/target.ts";
import type { Family } from "./families.ts";
import { countWhere, type Tally } from "./observations.ts";
import { betweenDates } from "./whole-days.ts";

/** Below this standard error of a logarithm the likelihood is a parabola, and walking its profile adds nothing. */
const PARABOLIC_ERROR = 0.04;
/** This likelihood is exact and cheap, so its profiles are followed closely. */
const CLOSENESS = 1e-3;
/** The likelihood of dates rests on a quadrature, and is not followed so far. */
const DATED_GAIN = 1e-4;

/** Durations, and how they came to be seen. */
export interface Sample {
  tallies: readonly Tally[];
  /** A rough mean duration. */
  typical: number;
  /** Where the durations are differences of dates, the days that one date stands for. */
  step?: number;
  /** What the choice of these durations adds to the log-likelihood, as when only those that have ended are listed. */
  selection?(law: Distribution): number;
}

export interface FamilyFit {
  law: Distribution;
  parameters: Record<string, Estimate>;
  logLikelihood: number;
  converged: boolean;
}

/** The chance of ending after `lower` and by `upper`, from whichever tail keeps its digits. */
export function chanceBetween(law: Distribution, lower: number, upper: number): number {
  const lasting = law.survival(lower);
  if (upper === Infinity) return lasting;
  return lasting > 0.999 ? law.cumulative(upper) - law.cumulative(lower) : lasting - law.survival(upper);
}

/** An exact time counts by its density, and a censored one by the chance of its interval. */
function logLikelihood(exact: Distribution, { tallies, step, selection }: Sample): number {
  const law = step ? betweenDates(exact, step) : exact;
  let total = selection?.(law) ?? 0;
  for (const { lower, upper, count } of tallies) {
    total += count * (lower === upper ? law.logDensity(lower) : Math.log(chanceBetween(law, lower, upper)));
  }
  return total;
}

/** The best point and each coordinate's 95% interval. An end is null if the profile runs to the limit. */
function withIntervals(target: Target, found: Minimum): { best: Minimum; ends: (number | null)[][] } {
  const { point } = found;
  const errors = covarianceAt(target, point).map((row, i) => Math.sqrt(row[i]));
  const isParabolic = (error: number, i: number): boolean =>
    error < PARABOLIC_ERROR && point[i] - 4 * error > target.lower[i] && point[i] + 4 * error < target.upper[i];
  if (errors.every(isParabolic))
    return { best: found, ends: errors.map((error, i) => [-1, 1].map((side) => point[i] + side * NORMAL_95 * error)) };
  const { best, profiles } = profileAll(target, found, { closeness: CLOSENESS });
  return {
    best,
    ends: point.map((_, i) => profiles?.ends[i]?.map((end) => (end.open ? null : end.point[i])) ?? [null, null]),
  };
}

/** The law at a point of its target. */
export const lawAt = (family: Family, point: readonly number[]): Distribution => family.law(point.map(Math.exp));

/** One law's likelihood, and its highest point. */
export function climbFamily(family: Family, sample: Sample): { target: Target; found: Minimum } {
  const { tallies, typical, step } = sample;
  const unknowns = family.parameters.map(({ name, timed, start, min, max }) => {
    const unit = timed ? typical : 1;
    return { name, scale: logScale(min * unit, max * unit), start: Math.log(start * unit) };
  });
  const target: Target = {
    unknowns,
    lower: unknowns.map(({ scale }) => scale.lower),
    upper: unknowns.map(({ scale }) => scale.upper),
    count: countWhere(tallies, () => true),
    logLikelihood(point) {
      const total = logLikelihood(lawAt(family, point), sample);
      return Number.isFinite(total) ? total : -Infinity;
    },
    leastGain: () => (step ? DATED_GAIN : 1e-9 * tallies.length),
  };
  // A censored time far into the tail has a chance that underflows, unless the search starts at a longer scale.
  const starts = [0, 3, 6, 12].map((shift) => unknowns.map(({ start }, i) => start + (i === 0 ? shift : 0)));
  const found = climb(target, starts.find((point) => target.logLikelihood(point) > -Infinity) ?? starts[0]);
  return { target, found };
}

/** Fits one law by maximum likelihood, with profile-likelihood intervals. */
export function fitFamily(family: Family, sample: Sample): FamilyFit {
  const { target, found } = climbFamily(family, sample);
  const { best, ends } =
    found.value < Infinity ? withIntervals(target, found) : { best: found, ends: found.point.map(() => [null, null]) };
  const parameters = family.parameters.map(({ name, closed, max }, i): [string, Estimate] => {
    const [lower, upper] = ends[i].map((end) => (end === null ? null : Math.exp(end)));
    return [name, { estimate: Math.exp(best.point[i]), lower, upper: upper ?? (closed ? max : null) }];
  });
  return {
    law: lawAt(family, best.point),
    parameters: Object.fromEntries(parameters),
    logLikelihood: -best.value,
    converged: best.converged,
  };
}
