// The law of a delay between two dates, from a list in which the longer delays of recent cases have yet to end.
import { quote } from "../../data/names.ts";
import { InputError } from "../../errors/input-error.ts";
import { noticed } from "../../errors/notice.ts";
import { option } from "../../errors/option.ts";
import { countOf } from "../../errors/wording.ts";
import type { Distribution } from "../../numerics/distributions/distribution.ts";
import type { Estimate } from "../../numerics/estimate.ts";
import { sum } from "../../numerics/statistics.ts";
import { acrossLaws, openBeyond } from "./across-laws.ts";
import { delayConcerns } from "./delay-concerns.ts";
import { delaySample, endedIn } from "./delay-sample.ts";
import type { DurationsResult } from "./durations.ts";
import { delayFamilies, quantileOf } from "./families.ts";
import type { DatedDelays } from "./from-dates.ts";
import { chanceBetween } from "./likelihood.ts";
import { showDay } from "./line-list.ts";
import { countWhere } from "./observations.ts";
import { rankLaws } from "./ranking.ts";
import { turnbullCurve, type SurvivalStep } from "./turnbull.ts";
import { betweenDates, countBy, edgeAfter } from "./whole-days.ts";

const FEWEST_ENDINGS = 5;
const PROBABILITIES = [0.05, 0.25, 0.5, 0.75, 0.95];

/** All times are in days. The intervals allow for the choice of law. */
export interface DelaySummary {
  /** The two columns. */
  start: string;
  end: string;
  /** A date, or "day 12" where the days are numbered. Null if the list is complete. */
  asOf: string | null;
  /** The delays that had not ended are missing from the list, are in it as still going on, or do not exist. */
  unended: "truncated" | "censored" | "none";
  mean: Estimate;
  sd: Estimate;
  quantiles: ({ probability: number } & Estimate)[];
  /** The plain mean of the delays that have ended. */
  naiveMean: number;
  /** The best law, as the options for a delay take it. */
  law: string;
  /** By difference of dates: the number `seen`, the number that the law has `expected` so far, and its `eventual` share. */
  histogram: { days: number[]; seen: number[]; expected: number[]; eventual: number[] };
  /** Each choice made in reading, as a sentence. */
  decisions: string[];
}

function histogramOf({ delays, step, unended }: DatedDelays, exact: Distribution): DelaySummary["histogram"] {
  const law = betweenDates(exact, step);
  const counts = countBy(endedIn(delays), ({ length }) => length);
  const limits = [...countBy(delays, ({ limit }) => (unended === "none" ? Infinity : limit))];
  const lengths = Array.from({ length: Math.max(...counts.keys()) + 1 }, (_, length) => length);
  const eventual = lengths.map((length) => chanceBetween(law, edgeAfter(length - 1, step), edgeAfter(length, step)));
  const cases = limits.map(
    ([limit, count]) => count / (unended === "truncated" ? law.cumulative(edgeAfter(limit, step)) : 1),
  );
  return {
    days: lengths.map((length) => length * step),
    seen: lengths.map((length) => counts.get(length) ?? 0),
    expected: eventual.map((share, length) => share * sum(cases.filter((_, i) => limits[i][0] >= length))),
    eventual,
  };
}

/**
 * The product limit in reverse time (Lagakos et al. 1988). It gives shares of the delays that are short enough to have
 * been seen, so it is scaled by the fitted law's share of those.
 */
function truncatedCurve({ delays, step }: DatedDelays, law: Distribution): SurvivalStep[] {
  const ended = endedIn(delays);
  const [counts, limits] = [countBy(ended, ({ length }) => length), countBy(ended, ({ limit }) => limit)];
  const longest = Math.max(...limits.keys());
  let share = betweenDates(law, step).cumulative(edgeAfter(longest, step));
  const steps: SurvivalStep[] = [];
  for (let length = longest, atRisk = 0; length >= 0; length--) {
    atRisk += limits.get(length) ?? 0;
    const count = counts.get(length);
    if (!count) continue;
    steps.push({ from: edgeAfter(length - 1, step), to: edgeAfter(length, step), survival: 1 - share });
    share *= 1 - count / atRisk;
    atRisk -= count;
  }
  return steps.reverse();
}

/** Fits and ranks the laws of a delay between dates. */
export function fitDelays(dated: DatedDelays): DurationsResult {
  const { start, end, asOf, step, unended, delays, decisions } = dated;
  const ended = endedIn(delays);
  const count = sum(ended.map((delay) => delay.count));
  if (count < FEWEST_ENDINGS)
    throw new InputError(
      `${countOf(count, "case")} had both ${quote(start)} and ${quote(end)} by ${showDay(asOf, dated.dated)}, but a delay needs at least ${FEWEST_ENDINGS}. Check the columns, and any ${option("asOf")}, ${option("from")} or ${option("to")}.`,
    );
  if (ended.every(({ length }) => length === ended[0].length))
    throw new InputError(
      `${quote(end)} is always ${countOf(ended[0].length * step, "day")} after ${quote(start)}, so there is no spread to fit. As a delay, give that number.`,
    );
  const sample = delaySample(dated, delays);
  const { fits, time, best } = rankLaws(delayFamilies, sample);
  const found = acrossLaws(sample).estimate((law, sd) => ({
    mean: law.mean,
    sd,
    ...Object.fromEntries(PROBABILITIES.map((probability) => [probability, quantileOf(law, probability)])),
  }));
  const followed =
    unended === "none" ? Infinity : step * delays.reduce((most, { limit }) => Math.max(most, limit + 1), 0);
  const delay: DelaySummary = {
    start,
    end,
    asOf: unended === "none" ? null : showDay(asOf, dated.dated),
    unended,
    mean: openBeyond(followed, found.mean),
    sd: openBeyond(followed, found.sd),
    quantiles: PROBABILITIES.map((probability) => ({ probability, ...openBeyond(followed, found[probability]) })),
    naiveMean: (step * sum(ended.map(({ length, count }) => length * count))) / count,
    law: fits[0].after,
    histogram: histogramOf(dated, best),
    decisions,
  };
  const steps = unended === "truncated" ? truncatedCurve(dated, best) : turnbullCurve(sample.tallies).steps;
  return {
    counts: {
      exact: 0,
      rightCensored: countWhere(sample.tallies, ({ upper }) => upper === Infinity),
      intervalCensored: count,
    },
    fits,
    time,
    nonparametric: steps.map(({ from, ...rest }) => ({ from: Math.max(0, from), ...rest })),
    delay,
    ...noticed([...delayConcerns(dated, delay, fits[0], best), ...dated.concerns]),
  };
}
