// The prior of the eventual counts' logarithms: a smooth path, an effect of the weekday, and each count's own scatter.
import { type Matrix, zeroMatrix } from "../../numerics/linear.ts";
import { sum } from "../../numerics/statistics.ts";

/** The days over which a rate of growth is forgotten, and the fewest steps. */
const [TREND_DAYS, TREND_STEPS] = [25, 3];
/** The candidates for each sd: of growth a day, of one count about the path, and of a weekday. */
const CHOICES = [
  [0.008, 0.016, 0.03, 0.06, 0.12],
  [0.03, 0.06, 0.11, 0.2, 0.35, 0.6],
  [0.03, 0.15, 0.5],
];
const LEVEL_VARIANCE = 25;

/** The place of each sd among its candidates. */
export type Roughness = readonly number[];

export const USUAL: Roughness = [2, 2, 1];

/** Between the counts of these steps, each of so many days. The rate of growth reverts to 0. */
export function pathCovariance(places: readonly number[], days: number, roughness: Roughness, times = 1): Matrix {
  const [growth, scatter, weekday] = roughness.map((index, which) => times * CHOICES[which][index] ** 2);
  const memory = Math.max(TREND_STEPS, TREND_DAYS / days);
  const last = places[places.length - 1];
  const drifts = new Float64Array(last - places[0] + 1).map(
    (_, lag) => growth * (Math.min(days, 14) * memory) ** 2 * (lag / memory + Math.expm1(-lag / memory)),
  );
  const covariance = zeroMatrix(places.length);
  for (let i = 0; i < places.length; i++)
    for (let j = 0; j <= i; j++) {
      const lag = places[i] - places[j];
      const own = (i === j ? scatter : 0) + (days === 1 && lag % 7 === 0 ? weekday : 0);
      covariance[i][j] = covariance[j][i] =
        LEVEL_VARIANCE + drifts[last - places[i]] + drifts[last - places[j]] - drifts[lag] + own;
    }
  return covariance;
}

/** Goes from the usual sds to better ones, one at a time. `misfit` is minus the log-likelihood. */
export function bestRoughness(days: number, misfit: (roughness: Roughness) => number): Roughness {
  const costOf = (roughness: Roughness): number =>
    misfit(roughness) + sum(roughness.map((index, which) => (index - USUAL[which]) ** 2)) / 4;
  let [best, least] = [USUAL, costOf(USUAL)];
  for (const which of days === 1 ? [2, 1, 0] : [1, 0, 1])
    for (const way of [1, -1]) {
      const before = best;
      while (best[which] + way in CHOICES[which]) {
        const candidate = best.with(which, best[which] + way);
        const cost = costOf(candidate);
        if (cost >= least) break;
        [best, least] = [candidate, cost];
      }
      if (best !== before) break;
    }
  return best;
}
