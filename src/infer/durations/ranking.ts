import { InputError } from "../../errors/input-error.ts";
import type { Distribution } from "../../numerics/distributions/distribution.ts";
import type { Estimate } from "../../numerics/estimate.ts";
import { sum } from "../../numerics/statistics.ts";
import { lawText, quantileOf, type DistributionName, type Family } from "./families.ts";
import { fitFamily, type FamilyFit, type Sample } from "./likelihood.ts";
import { lastSeen } from "./observations.ts";

const CURVE_POINTS = 201;

export interface DurationFit {
  distribution: DistributionName;
  /** Named and ordered as in a model file. */
  parameters: Record<string, Estimate>;
  logLikelihood: number;
  aic: number;
  deltaAic: number;
  /** Akaike's weight: this law's share of the support. */
  weight: number;
  mean: number | null;
  median: number;
  /** The fitted law as a model file's `after:` takes it. */
  after: string;
  /** The fitted survival at each of the result's `time`s. */
  survival: number[];
  converged: boolean;
}

function describeFit(
  distribution: DistributionName,
  family: Family,
  { law, ...fit }: FamilyFit,
  time: number[],
): DurationFit {
  const values = Object.values(fit.parameters).map(({ estimate }) => estimate);
  return {
    distribution,
    ...fit,
    aic: 2 * (values.length - fit.logLikelihood),
    deltaAic: 0,
    weight: 1,
    mean: law.mean < Infinity ? law.mean : null,
    median: quantileOf(law, 0.5),
    after: lawText(family, values),
    survival: time.map(law.survival),
  };
}

/** Fits each law and ranks them by AIC. Those that give the sample no likelihood have `failed`. */
export function rankLaws(
  candidates: Partial<Record<DistributionName, Family>>,
  sample: Sample,
): { fits: DurationFit[]; time: number[]; best: Distribution; failed: DistributionName[] } {
  const end = sample.tallies.reduce((latest, tally) => Math.max(latest, lastSeen(tally)), 0);
  // The times crowd towards 0, where a heavy-tailed law does nearly all its falling.
  const time = Array.from({ length: CURVE_POINTS }, (_, i) => end * (i / (CURVE_POINTS - 1)) ** 4);
  const tried = (Object.entries(candidates) as [DistributionName, Family][]).map(([name, family]) => ({
    name,
    family,
    fit: fitFamily(family, sample),
  }));
  const failed = tried.filter(({ fit }) => !Number.isFinite(fit.logLikelihood)).map(({ name }) => name);
  const fits = tried.flatMap(({ name, family, fit }) =>
    failed.includes(name) ? [] : describeFit(name, family, fit, time),
  );
  fits.sort((a, b) => a.aic - b.aic);
  const best = tried.find(({ name }) => name === fits[0]?.distribution);
  if (!best)
    throw new InputError("No law gives these durations a likelihood above zero. Check them for a stray value.");
  for (const fit of fits) fit.deltaAic = fit.aic - fits[0].aic;
  const support = sum(fits.map(({ deltaAic }) => Math.exp(-deltaAic / 2)));
  for (const fit of fits) fit.weight = Math.exp(-fit.deltaAic / 2) / support;
  return { fits, time, best: best.fit.law, failed };
}
