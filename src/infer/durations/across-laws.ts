// What a delay implies, with intervals that allow for not knowing its law. Where the tail is yet to be seen, that is
// much of the doubt.
import { InputError } from "../../errors/input-error.ts";
import type { Distribution } from "../../numerics/distributions/distribution.ts";
import type { Estimate } from "../../numerics/estimate.ts";
import { NORMAL_95 } from "../../numerics/normal.ts";
import { derivedIntervals } from "../methods/derived-intervals.ts";
import { profileAll } from "../methods/profiles.ts";
import { delayFamilies, lawText, type DelayName } from "./families.ts";
import { climbFamily, lawAt, type Sample } from "./likelihood.ts";

/** A law with less of the 95% deviance left than this adds nothing to an interval. */
const LEAST_ROOM = 0.02;

interface AcrossLaws {
  /** The law with the best AIC, and its text. */
  law: Distribution;
  text: string;
  /** Quantities at that law, each with its range over every law and value within the 95% deviance of the best. */
  estimate(quantities: (law: Distribution, sd: number) => Record<string, number>): Record<string, Estimate>;
}

/** Fits every law for a delay. The choice among them is profiled as one more unknown (Dauncey et al. 2015). */
export function acrossLaws(sample: Sample): AcrossLaws {
  const fits = (Object.keys(delayFamilies) as DelayName[])
    .map((name) => ({ family: delayFamilies[name], ...climbFamily(delayFamilies[name], sample) }))
    .filter(({ found }) => found.value < Infinity)
    .sort((a, b) => a.found.value + a.found.point.length - b.found.value - b.found.point.length);
  if (fits.length === 0)
    throw new InputError("No law gives these delays a likelihood above zero. Check the dates for a stray one.");
  const [{ family, found }] = fits;
  const least = Math.min(...fits.map((fit) => fit.found.value));
  return {
    law: lawAt(family, found.point),
    text: lawText(family, found.point.map(Math.exp)),
    estimate(quantities) {
      const valuesAt = (of: typeof family, point: readonly number[]): Record<string, number> =>
        quantities(lawAt(of, point), of.sd(point.map(Math.exp)));
      const ranges = fits.flatMap((fit) => {
        const room = 1 - (2 * (fit.found.value - least)) / NORMAL_95 ** 2;
        // The exponential law is one of the gamma laws.
        if (room < LEAST_ROOM || fit.family === delayFamilies.exponential) return [];
        const { profiles } = profileAll(fit.target, fit.found, { inflationAt: () => room });
        return profiles ? [derivedIntervals(profiles, (point) => valuesAt(fit.family, point), [], {})] : [];
      });
      const entries = Object.entries(valuesAt(family, found.point)).map(([name, estimate]): [string, Estimate] => {
        const lower = Math.min(estimate, ...ranges.map((range) => range[name]?.lower ?? 0));
        const upper = Math.max(estimate, ...ranges.map((range) => range[name]?.upper ?? Infinity));
        if (ranges.length === 0) return [name, { estimate, lower: null, upper: null }];
        return [name, { estimate, lower, upper: upper < Infinity ? upper : null }];
      });
      return Object.fromEntries(entries);
    },
  };
}

/** A time whose interval runs far beyond the longest that anyone was followed has no upper end that the data set. */
export function openBeyond(followed: number, { upper, ...rest }: Estimate): Estimate {
  return { ...rest, upper: upper !== null && upper <= 3 * followed ? upper : null };
}
