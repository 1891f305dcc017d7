import { mean, sum } from "../../numerics/statistics.ts";
import { LEVELS, quantileAt } from "./levels.ts";

/** The three parts of the weighted interval score, which add up to it. */
export interface ScoreParts {
  /** The cost of the intervals' width. */
  dispersion: number;
  /** The costs of having been too high, and too low. */
  overprediction: number;
  underprediction: number;
}

/** Sums over some forecasts of one region. */
export interface Tally extends ScoreParts {
  forecasts: number;
  absoluteError: number;
  /** The flat baseline's score on the same weeks. */
  baseline: number;
  within50: number;
  within95: number;
}

/** Means over some forecasts, in the data's units. Lower is better. */
export interface Scores extends ScoreParts {
  forecasts: number;
  /** The weighted interval score. */
  wis: number;
  /** Of the median. */
  absoluteError: number;
  /** The summed score over the flat baseline's; the geometric mean of that over regions. Null if either is 0 in all. */
  relative: number | null;
  /** The shares of weeks inside the 50% and 95% intervals, ends included. */
  coverage50: number;
  coverage95: number;
}

/**
 * The weighted interval score (Bracher et al. 2021): a mean over central intervals of their width, and of how far the
 * observation fell outside. For a forecast with no spread it is the absolute error.
 */
export function scoreParts(quantiles: readonly number[], observed: number): ScoreParts {
  const intervals = (LEVELS.length - 1) / 2;
  const parts = { dispersion: 0, overprediction: 0, underprediction: 0 };
  for (let k = 0; k <= intervals; k++) {
    const [lower, upper] = [quantiles[k], quantiles[LEVELS.length - 1 - k]];
    const weight = (k === intervals ? 0.5 : 1) / (intervals + 0.5);
    parts.dispersion += weight * LEVELS[k] * (upper - lower);
    parts.overprediction += weight * Math.max(0, lower - observed);
    parts.underprediction += weight * Math.max(0, observed - upper);
  }
  return parts;
}

export function wholeScore({ dispersion, overprediction, underprediction }: ScoreParts): number {
  return dispersion + overprediction + underprediction;
}

/** `baseline` is the flat baseline's score on the same week. */
export function tallyOf(quantiles: readonly number[], baseline: number, observed: number): Tally {
  const within = (lower: number, upper: number): number =>
    Number(quantileAt(quantiles, lower) <= observed && observed <= quantileAt(quantiles, upper));
  return {
    ...scoreParts(quantiles, observed),
    forecasts: 1,
    absoluteError: Math.abs(quantileAt(quantiles, 0.5) - observed),
    baseline,
    within50: within(0.25, 0.75),
    within95: within(0.025, 0.975),
  };
}

export function addTallies(tallies: readonly Tally[]): Tally {
  const total = (key: keyof Tally): number => sum(tallies.map((tally) => tally[key]));
  return {
    forecasts: total("forecasts"),
    dispersion: total("dispersion"),
    overprediction: total("overprediction"),
    underprediction: total("underprediction"),
    absoluteError: total("absoluteError"),
    baseline: total("baseline"),
    within50: total("within50"),
    within95: total("within95"),
  };
}

/** Scores from one tally for each region. Undefined if they hold no forecast. */
export function summarize(regions: readonly Tally[]): Scores | undefined {
  const total = addTallies(regions);
  const { forecasts } = total;
  if (forecasts === 0) return undefined;
  const logRatios = regions.map((tally) => Math.log(wholeScore(tally) / tally.baseline)).filter(Number.isFinite);
  return {
    forecasts,
    wis: wholeScore(total) / forecasts,
    dispersion: total.dispersion / forecasts,
    overprediction: total.overprediction / forecasts,
    underprediction: total.underprediction / forecasts,
    absoluteError: total.absoluteError / forecasts,
    relative: logRatios.length > 0 ? Math.exp(mean(logRatios)) : null,
    coverage50: total.within50 / forecasts,
    coverage95: total.within95 / forecasts,
  };
}
