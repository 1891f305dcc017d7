import type { Fit } from "./result.ts";

/** A model within this much adjusted AIC of the best keeps real support (Burnham and Anderson 2002). */
const SUPPORT = 4;

export function informationCriteria(
  logLikelihood: number,
  parameters: number,
  observations: number,
): Pick<Fit, "aic" | "aicc" | "bic"> {
  const aic = 2 * parameters - 2 * logLikelihood;
  return {
    aic,
    aicc: aic + (2 * parameters * (parameters + 1)) / (observations - parameters - 1),
    bic: parameters * Math.log(observations) - 2 * logLikelihood,
  };
}

/** The largest variance inflation among a fit's series. */
export function inflationOf({ curves }: Fit): number {
  return Math.max(1, ...curves.map(({ checks }) => checks?.inflation ?? 1));
}

/**
 * Sorts the fits by AIC, with those that did not converge last, and gives each its weight. AIC takes every value as
 * independent evidence, so whether a model is still `supported` is judged by quasi-AICc, in which the log-likelihood is
 * divided by the best model's variance inflation.
 */
export function rank(fits: readonly Fit[]): Fit[] {
  const isRanked = (fit: Fit): fit is Fit & { aic: number; aicc: number; logLikelihood: number } =>
    fit.converged && fit.aic !== null;
  const ranked = fits.filter(isRanked).sort((a, b) => a.aic - b.aic);
  if (ranked.length === 0) return [...fits];
  const [best] = ranked;
  const inflation = inflationOf(best);
  const adjusted = ({ aicc, logLikelihood }: typeof best): number => aicc + 2 * logLikelihood * (1 - 1 / inflation);
  const support = ({ aic }: typeof best): number => Math.exp((best.aic - aic) / 2);
  const total = ranked.reduce((sum, fit) => sum + support(fit), 0);
  return [
    ...ranked.map((fit) => ({
      ...fit,
      deltaAic: fit.aic - best.aic,
      weight: support(fit) / total,
      supported: Math.min(fit.aic - best.aic, adjusted(fit) - adjusted(best)) < SUPPORT,
    })),
    ...fits.filter((fit) => !isRanked(fit)),
  ];
}
