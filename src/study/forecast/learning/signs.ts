// The signs by which a first guess is corrected. Each is on the scale of the change that it would make in the log total.
import type { CoefficientPrior } from "../../../numerics/running-regression.ts";
import type { Outset } from "../track.ts";
import { nearNewYear, type Recalled, type Shape } from "./seasons.ts";
import { OWN_PRIORS, SHARED_PRIORS } from "./settings.ts";

/** The variance of reporting noise at which a region counts as neither quiet nor noisy. */
const MIDDLING_NOISE = 0.03;
const TREND_SIGNS = ["ahead", "slowGrowth", "height", "depth"] as const;
const SEASON_SIGNS = ["season", "week", "holiday"] as const;

/** The shared signs are those of the trend, then of the series' own seasons, then of a related series'. */
export const FIRST_SEASON_SIGN = TREND_SIGNS.length;
export const HEIGHT = TREND_SIGNS.indexOf("height");

export function sharedPriors(counts: "daily" | "weekly"): CoefficientPrior[] {
  return [...TREND_SIGNS, ...SEASON_SIGNS, ...SEASON_SIGNS].map((name) => ({
    mean: SHARED_PRIORS[counts][name],
    sd: SHARED_PRIORS.sd[name],
  }));
}

export function ownPriors(counts: "daily" | "weekly"): CoefficientPrior[] {
  return Object.values(OWN_PRIORS).map((prior) => ({ mean: prior[counts], sd: prior.sd }));
}

/** The change that the first guess expects, the month's growth, the height, the excess and the last week's gap. */
export function trendSigns({ centres, level, slowGrowth, height, excess, gap }: Outset, ahead: number): number[] {
  const weeks = ahead + 1;
  const root = Math.sqrt(weeks);
  return [centres[ahead] - level, slowGrowth * weeks, height * weeks * root, excess * root, gap];
}

/**
 * From the regions' mean trend signs, and the height at this time of earlier years. Height counts only beyond that.
 * The members expect a low count to rise back to the usual, which a falling season does not do: `depth` undoes that,
 * until earlier years show when the rise comes.
 */
export function sharedTrendSigns(
  [ahead, slowGrowth, height]: readonly number[],
  usual: Recalled,
  blankYears: number,
): number[] {
  const years = usual.years + blankYears;
  return [ahead, slowGrowth, height - usual.total / years, (Math.min(0, height) * blankYears) / years];
}

/** How a region differs from its part of the mean of all, given the sum of its own seasonal misses beyond theirs. */
export function ownSigns(
  own: readonly number[],
  shared: readonly number[],
  kin: number,
  { noise }: Outset,
  season: number,
): number[] {
  const apart = own.map((sign, at) => sign - kin * shared[at]);
  apart.push(apart[0] * (noise / (noise + MIDDLING_NOISE) - 0.5), season);
  return apart;
}

/** Each source of seasons has its share of all the years seen. `day` is the middle of the weeks forecast, if dated. */
export function seasonSigns(shapes: readonly Shape[], blankYears: number, day: number | undefined): number[] {
  const yearsOf = (part: keyof Shape): number => shapes.reduce((years, shape) => years + shape[part].years, blankYears);
  return shapes.flatMap(({ broad, exact }) => {
    const week = exact.total / yearsOf("exact");
    return [broad.total / yearsOf("broad"), week, day === undefined ? 0 : week * nearNewYear(day)];
  });
}
