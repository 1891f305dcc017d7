// A share p of cases has the outcome, after a delay. One who has had it counts by p times the chance of that delay, and
// one who has not by 1 − p F, where F is the share of delays short enough to have ended: a mixture cure model.
import { toIsoDate } from "../../data/time-axis.ts";
import { InputError } from "../../errors/input-error.ts";
import { notice, type Notice } from "../../errors/notice.ts";
import { countOf, formatPercent } from "../../errors/wording.ts";
import type { Distribution } from "../../numerics/distributions/distribution.ts";
import type { Estimate } from "../../numerics/estimate.ts";
import { NORMAL_95 } from "../../numerics/normal.ts";
import { findRoot } from "../../numerics/roots.ts";
import { sum } from "../../numerics/statistics.ts";
import { acrossLaws, openBeyond } from "../durations/across-laws.ts";
import { delaySample, endedIn, splitByStart } from "../durations/delay-sample.ts";
import { betweenDates, countBy, edgeAfter } from "../durations/whole-days.ts";
import type { Case, Cohort } from "./cohort.ts";
import { askForDelay, givenDelayConcerns, seenUnder, type DelayChoice, type SeenBy } from "./given-delay.ts";
import { describePeriod, periodsOver } from "./periods.ts";
import type { Finding, SeverityRatio } from "./result.ts";

const FEWEST_DATED = 5;
/** The cases are cut by date into groups with at least this many outcomes each, and at most so many groups. */
const [GROUP_EVENTS, MOST_GROUPS] = [15, 8];
const ALMOST_ALL = 1 - 1e-9;

/** Cases that share one ratio. `waiting` counts those without the outcome, by the steps for which they were followed. */
interface Group {
  cases: number;
  events: number;
  /** Those known to have ended otherwise. */
  spared: number;
  waiting: [limit: number, count: number][];
}

const total = (cases: readonly Case[]): number => sum(cases.map(({ count }) => count));
const withStatus = (cases: readonly Case[], wanted: Case["status"]): Case[] =>
  cases.filter(({ status }) => status === wanted);

function groupOf(cases: readonly Case[]): Group {
  const waiting = [
    ...countBy(
      cases.filter(({ status }) => status !== "yes"),
      ({ limit }) => limit,
    ),
  ];
  return {
    cases: total(cases),
    events: total(withStatus(cases, "yes")),
    spared: total(withStatus(cases, "never")),
    waiting,
  };
}

/** A group's likeliest ratio, the log-likelihood there but for the delays' own, and the share of its outcomes seen. */
function solve(
  { cases, events, waiting }: Group,
  seenBy: SeenBy,
): { share: number; logLikelihood: number; resolved: number } {
  const seen = waiting.map(([limit]) => seenBy(limit));
  const over = (term: (seen: number) => number): number =>
    waiting.reduce((all, [, count], i) => all + count * term(seen[i]), 0);
  const exposed = over((part) => part);
  if (events === 0) return { share: 0, logLikelihood: 0, resolved: cases > 0 ? exposed / cases : 1 };
  const excess = (share: number): number => over((part) => (share * part) / (1 - share * part)) - events;
  const most = Math.min(ALMOST_ALL, events / exposed);
  const share = excess(most) > 0 ? findRoot(excess, 0, most, 1e-10 * most) : most;
  const logLikelihood = events * Math.log(share) + over((part) => Math.log1p(-share * part));
  return { share, logLikelihood, resolved: Math.min(1, events / (share * cases)) };
}

/** The share of all the groups' outcomes that has been seen. */
function resolvedIn(groups: readonly Group[], seenBy: SeenBy): number {
  if (groups.length === 1) return solve(groups[0], seenBy).resolved;
  return sum(groups.map(({ events }) => events)) / sum(groups.map((group) => group.cases * solve(group, seenBy).share));
}

/** The score interval of a binomial share (Wilson 1927). */
function wilson(events: number, cases: number): [number, number] {
  const z = NORMAL_95;
  const reach = z * Math.sqrt((events * (cases - events)) / cases + (z * z) / 4);
  return [
    events === 0 ? 0 : (events + (z * z) / 2 - reach) / (cases + z * z),
    (events + (z * z) / 2 + reach) / (cases + z * z),
  ];
}

/**
 * The share with the outcome so far, over the share of outcomes seen. Their errors are nearly independent, and are added
 * in squares on the log scale (Zou and Donner 2008). `inflation` multiplies the first one's variance. No more can
 * have the outcome than have not ended otherwise.
 */
function ratioOf({ cases, events, spared }: Group, resolved: Estimate, inflation = 1): Estimate {
  const [low, high] = wilson(events / inflation, cases / inflation);
  const [least, most] = [resolved.lower ?? 0, resolved.upper ?? 1];
  const ceiling = wilson(cases - spared, cases);
  if (events === 0) return { estimate: 0, lower: 0, upper: Math.min(ceiling[1], high / resolved.estimate) };
  const [naive, estimate] = [events / cases, events / cases / resolved.estimate];
  const down = Math.hypot(Math.log(low / naive), Math.log(most / resolved.estimate));
  const up = Math.hypot(Math.log(high / naive), Math.log(least / resolved.estimate));
  return {
    estimate: Math.min(estimate, 1 - spared / cases),
    lower: Math.min(Math.max(low, estimate * Math.exp(-down)), ceiling[0]),
    upper: Math.min(estimate * Math.exp(up), ceiling[1], 1),
  };
}

/** Where groups have their own ratios, the few outcomes of the latest stand for many cases, which adds to the variance. */
function inflationOf(groups: readonly Group[], whole: Group, seenBy: SeenBy): number {
  if (groups.length === 1) return 1;
  const variance = ({ cases, events }: Group, resolved: number): number =>
    (events * (1 - events / cases)) / resolved ** 2;
  const parts = sum(groups.map((group) => variance(group, solve(group, seenBy).resolved)));
  return Math.max(1, parts / variance(whole, resolvedIn(groups, seenBy)) || 1);
}

/** A delay for groups of cases, and what follows from it with its uncertainty. */
interface Timing {
  seenBy: SeenBy;
  estimate(quantities: (seenBy: SeenBy) => number[]): { values: Estimate[]; delay: SeverityRatio["delay"] };
}

function givenTiming({ text, law }: NonNullable<DelayChoice["given"]>, step: number): Timing {
  const seenBy = seenUnder(law, step);
  return {
    seenBy,
    estimate: (quantities) => ({
      values: quantities(seenBy).map((estimate) => ({ estimate, lower: estimate, upper: estimate })),
      delay: { law: text, given: true, mean: null },
    }),
  };
}

function fittedTiming({ cases, step }: Cohort, groups: readonly Group[]): Timing {
  const read =
    (dated: Distribution): SeenBy =>
    (steps) =>
      dated.cumulative(edgeAfter(steps, step));
  const undated = [
    ...countBy(
      withStatus(cases, "yes").filter(({ length }) => length === null),
      ({ limit }) => limit,
    ),
  ];
  const fit = acrossLaws({
    ...delaySample({ step, unended: "none" }, endedIn(cases)),
    selection: (law) =>
      sum(groups.map((group) => solve(group, read(law)).logLikelihood)) +
      sum(undated.map(([limit, count]) => count * Math.log(read(law)(limit)))),
  });
  const followed = step * cases.reduce((most, { limit }) => Math.max(most, limit + 1), 0);
  return {
    seenBy: read(betweenDates(fit.law, step)),
    estimate(quantities) {
      const { mean, ...values } = fit.estimate((law) => ({
        ...Object.fromEntries(quantities(read(betweenDates(law, step))).entries()),
        mean: law.mean,
      }));
      return {
        values: Object.values(values),
        delay: { law: fit.text, given: false, mean: openBeyond(followed, mean) },
      };
    },
  };
}

/** Cases whose outcome was never written down, and lists that hold only cases that are over. */
function followUpConcerns({ outcome, column, cases }: Cohort, seenBy: SeenBy, { ratio }: SeverityRatio): Notice[] {
  const old = cases.filter(({ limit }) => seenBy(limit) > 0.95);
  const lost = total(withStatus(old, "unknown")) / total(old);
  if (lost > 0.05 && lost < 1) {
    const ifAlike = Math.min(1, ratio.estimate / (1 - lost));
    const message = `Of the cases old enough to have an outcome, ${formatPercent(lost, 2)} have none in "${column}". They count as no ${outcome}. If they fared like the rest, the ratio is about ${formatPercent(ifAlike, 2)}.`;
    return [notice("not-identified", "unknown-outcomes", message, { outcome, lost, ifAlike })];
  }
  const isClosed = cases.every(({ status }) => status === "yes" || status === "never");
  if (!isClosed || total(old) > 0.5 * total(cases)) return [];
  const message = `Every case has an outcome, though many are recent. If those who are still ill were left off the list, the ratio leans towards whichever outcome comes sooner. List them too.`;
  return [notice("not-identified", "closed-cases-only", message, { outcome })];
}

/**
 * One outcome's ratio in a line list. Earlier and later cases have ratios of their own: were one forced on all, a ratio
 * that falls would pass for a longer delay, with more outcomes to come.
 */
export function lineListRatio(cohort: Cohort, choice: DelayChoice, period?: number): Finding {
  const { outcome, column, cases, asOf, step } = cohort;
  const { given } = choice;
  const whole = groupOf(cases);
  const dated = total(endedIn(cases));
  if (!given && dated < FEWEST_DATED)
    throw new InputError(
      `With ${countOf(dated, `dated ${outcome}`)} among ${countOf(whole.cases, "case")}, the list cannot show the delay to ${outcome}, which takes at least ${FEWEST_DATED}. ${askForDelay(choice)}`,
    );
  const marked = cases.map((each) => ({ ...each, length: each.status === "yes" ? 0 : null }));
  const groups = splitByStart(marked, Math.min(MOST_GROUPS, Math.floor(whole.events / GROUP_EVENTS))).map(groupOf);
  const timing = given ? givenTiming(given, step) : fittedTiming(cohort, groups);
  const { seenBy } = timing;
  if (given && !(sum(cases.map(({ limit, count }) => count * seenBy(limit))) > 0.01 * whole.cases))
    throw new InputError(
      `Under a delay of ${given.text} days, hardly any ${outcome} could have happened yet. Check the delay and its unit.`,
    );

  const first = cases.reduce((least, { start }) => Math.min(least, start), Infinity);
  const last = cases.reduce((most, { start }) => Math.max(most, start), -Infinity);
  const spans = periodsOver(first, last, whole.events, period);
  const stretches = spans.map(([from, to]) => groupOf(cases.filter(({ start }) => start >= from && start <= to)));
  const { values, delay } = timing.estimate((seen) => [
    resolvedIn(groups, seen),
    ...stretches.map((group) => solve(group, seen).resolved),
  ]);
  const ratio = ratioOf(whole, values[0], inflationOf(groups, whole, seenBy));
  const result: SeverityRatio = {
    outcome,
    column,
    from: toIsoDate(first),
    to: toIsoDate(last),
    asOf: toIsoDate(asOf),
    cases: whole.cases,
    events: whole.events,
    naive: whole.events / whole.cases,
    ratio,
    awaited: Math.max(0, ratio.estimate * whole.cases - whole.events),
    delay,
    periods: stretches.map((group, i) => {
      const [start, end] = spans[i].map(toIsoDate);
      const resolved = values[i + 1];
      return describePeriod({ start, end, cases: group.cases, events: group.events, resolved: resolved.estimate }, () =>
        ratioOf(group, resolved),
      );
    }),
  };
  const concerns = [
    ...cohort.concerns,
    ...followUpConcerns(cohort, seenBy, result),
    ...(given
      ? givenDelayConcerns(outcome, (pace) => result.naive / resolvedIn(groups, seenUnder(given.law, step * pace)))
      : []),
  ];
  return { ratio: result, concerns };
}
