import { option } from "../../errors/option.ts";
import { countOf, formatPercent, listWords } from "../../errors/wording.ts";
import type { Distribution } from "../../numerics/distributions/distribution.ts";
import { countWhere, type Tally } from "./observations.ts";
import type { DurationFit } from "./ranking.ts";
import type { SurvivalStep } from "./turnbull.ts";

export const FEW_ENDINGS = 20;
export const KOLMOGOROV_1_PERCENT = 1.63;
export const HARMLESS_GAP = 0.05;
const MOST_COMPARED = 200;

/** Whether the law strays from the nonparametric curve by more than chance allows, and so fits poorly though best. */
export function misfitCautions(
  name: string,
  law: Distribution,
  tallies: readonly Tally[],
  steps: readonly SurvivalStep[],
): string[] {
  const total = countWhere(tallies, () => true);
  const stride = Math.ceil(steps.length / MOST_COMPARED);
  const gaps = steps
    .filter((_, j) => j % stride === 0)
    .map(({ to, survival }) => {
      const followed = countWhere(tallies, ({ lower, upper }) => lower >= to || upper < Infinity);
      const straddling = countWhere(tallies, ({ lower, upper }) => lower < to && to < upper && upper < Infinity);
      const gap = Math.abs(law.survival(to) - survival);
      // Late in follow-up few remain at risk, and under interval censoring the curve converges only as n^(−1/3).
      const atRisk = countWhere(tallies, ({ lower }) => lower >= to);
      const effective = Math.min(followed, atRisk / Math.max(survival, 1 / total) + 1);
      const allowed = straddling > 0 ? 1.3 / Math.cbrt(effective) : KOLMOGOROV_1_PERCENT / Math.sqrt(effective);
      return gap > Math.max(HARMLESS_GAP, allowed) ? gap : 0;
    });
  const largest = Math.max(0, ...gaps);
  if (largest === 0) return [];
  return [
    `Even the best law, ${name}, misses the observed survival by ${formatPercent(largest, 2)} of the sample. The durations may mix distinct groups, or be rounded (${option("resolution")}); a table law may serve better.`,
  ];
}

/** What the sample leaves open, whichever law is fitted. */
export function sampleCautions(tallies: readonly Tally[], steps: readonly SurvivalStep[]): string[] {
  const cautions: string[] = [];
  const ended = countWhere(tallies, ({ upper }) => upper < Infinity);
  if (ended < FEW_ENDINGS)
    cautions.push(`Only ${countOf(ended, "duration")} ended, so the ranking and the intervals are rough.`);
  const remaining = steps[steps.length - 1].survival;
  if (remaining > 0.2) {
    cautions.push(
      `An estimated ${formatPercent(remaining, 2)} outlast the last ending seen, so each mean rests on the law's tail, which the data do not show.`,
    );
  }
  const exact = tallies.filter(({ lower, upper }) => lower === upper);
  const coarse = countWhere(exact, ({ lower }) => lower <= 2) > 0.2 * ended;
  if (coarse && exact.every(({ lower }) => Number.isInteger(lower))) {
    cautions.push(
      `The exact times are small whole numbers. If they were rounded, add ${option("resolution", 1)}, or the shapes will be biased.`,
    );
  }
  return cautions;
}

/** What the fits leave open: near ties, unbounded parameters and failed searches. */
export function rankingCautions(fits: readonly DurationFit[]): string[] {
  const close = fits.filter(({ deltaAic }) => deltaAic < 2 - 1e-6).map(({ distribution }) => distribution);
  const cautions = close.length > 1 ? [`The data do not separate ${listWords(close)}: their AICs are within 2.`] : [];
  for (const { distribution, parameters, mean, converged } of fits) {
    const open = Object.keys(parameters).filter(
      (name) => parameters[name].lower === null || parameters[name].upper === null,
    );
    if (open.length > 0)
      cautions.push(`${distribution}: the data leave the interval of ${listWords(open)} open at one end.`);
    if (mean === null) cautions.push(`${distribution}: the fitted tail is too heavy to have a mean; use the median.`);
    if (!converged) cautions.push(`${distribution}: the search did not converge, so its rank may be too low.`);
  }
  return cautions;
}
