// No forecast has more cases to come than there are people who could be one.
import { notice, type Notice } from "../../errors/notice.ts";
import { option } from "../../errors/option.ts";
import { formatNumber } from "../../errors/wording.ts";
import { sum } from "../../numerics/statistics.ts";
import type { Report } from "../../observe/reports.ts";
import { LEVELS } from "./levels.ts";
import { rowsBetween } from "./weekly-totals.ts";

/** Someone counted longer ago than this may be a case again. */
const PROTECTED_DAYS = 90;
const MEDIAN = LEVELS.indexOf(0.5);

/** The population, less its recent cases. Negative where the counts cannot be of these people, each counted once. */
export function peopleLeft(rows: readonly Report[], origin: number, population = Infinity): number {
  const recent = rowsBetween(rows, origin - PROTECTED_DAYS, origin);
  return population - Math.max(0, sum(recent.map(({ count }) => count)));
}

/**
 * Each week's quantiles, kept within the people that the earlier weeks leave. The medians then add up to no more than
 * are left. A high quantile goes with few earlier cases, so it is set against the earlier weeks' matching low one.
 */
export function withinPeopleLeft(forecast: number[][], left: number): number[][] {
  if (left < 0) return forecast;
  const taken = LEVELS.map(() => 0);
  return forecast.map((quantiles) => {
    const kept = quantiles.map((value, level) =>
      Math.min(value, left - taken[Math.min(MEDIAN, LEVELS.length - 1 - level)]),
    );
    kept.forEach((value, level) => (taken[level] += value));
    return kept;
  });
}

/** `forecast` is already within the limit. */
export function peopleLeftConcerns(forecast: readonly number[][], left: number, population = Infinity): Notice[] {
  const facts = { population, left: Math.max(0, left) };
  if (left < 0) {
    const message =
      `The last ${PROTECTED_DAYS} days hold more cases than the population of ${formatNumber(population)}, so it sets no limit on the forecast. ` +
      `Check ${option("population")} and ${option("kind")}.`;
    return [notice("data", "count-over-population", message, facts)];
  }
  const middle = sum(forecast.map((quantiles) => quantiles[MEDIAN]));
  if (middle < left && forecast.every((quantiles) => quantiles[quantiles.length - 1] < left)) return [];
  const message =
    `Only ${formatNumber(left)} of the ${formatNumber(population)} people ${left === 1 ? "has" : "have"} not been a case in the last ${PROTECTED_DAYS} days, ` +
    `so the forecast stops there. If more are at risk, raise ${option("population")}.`;
  return [notice("population", "forecast-capped", message, facts)];
}

/** For current counts, whose `forecast` is already within the population. */
export function ceilingConcerns(forecast: readonly number[][], population: number): Notice[] {
  if (forecast.every((quantiles) => quantiles[quantiles.length - 1] < population)) return [];
  const message = `The forecast stops at the population of ${formatNumber(population)}. If more can be counted at once, raise ${option("population")}.`;
  return [notice("population", "forecast-capped", message, { population })];
}
