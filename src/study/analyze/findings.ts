// The findings in plain sentences, the most important first. All rest on the account.
import { toDayNumber } from "../../data/time-axis.ts";
import { formatNumber, formatPercent, formatRoughly, listWords } from "../../errors/wording.ts";
import { restsOnPrior } from "../../infer/drift/concerns.ts";
import type { Band, Drift } from "../../infer/drift/result.ts";
import { timeUnitOf } from "../../infer/fit/calendar.ts";
import { hasConcern } from "../../infer/fit/ranking.ts";
import type { Fit, FitResult } from "../../infer/fit/result.ts";
import type { Course } from "../../infer/rt/course.ts";
import type { Estimate } from "../../numerics/estimate.ts";
import { sum } from "../../numerics/statistics.ts";
import type { ForecastResult } from "../forecast/result.ts";
import { assumptionNames, type Assumptions, STATEMENTS } from "./assumptions.ts";
import { type RtPath, shownRt } from "./present.ts";
import { VAGUE } from "./verdicts.ts";
import { isKnown, knowsGeneration, quote, quoteMoment, quoteRange, quoteTime } from "./quoting.ts";

export interface Evidence {
  result: FitResult;
  account: Fit;
  assumptions: Assumptions;
  course: Course | null;
  forecast: ForecastResult | null;
  hasSurvey: boolean;
}

type Finding = (evidence: Evidence, drift: Drift) => string | undefined;

/** A first growth counts as one if R0 is likely to be above this. */
const GROWING = 1;

const twoDigits = (value: number): string => formatRoughly(value, 2);
const people = (count: number): string => formatRoughly(count < 1 ? count : Math.round(count));
const percent = (share: number): string => (share < 0.0001 ? "0%" : formatPercent(share, 2));
const entry = ({ estimate, lower, upper }: Band, at: number): Estimate => ({
  estimate: estimate[at],
  lower: lower[at],
  upper: upper[at],
});

/** The stretches in which Rt was surely on one side of 1, each from when its estimate crossed over. */
function phasesOf({ rt, informed }: RtPath): { grows: boolean; from: number }[] {
  const phases: { grows: boolean; from: number }[] = [];
  for (let at = 0; rt && at < informed; at++) {
    const grows = rt.lower[at] > 1;
    if ((!grows && rt.upper[at] >= 1) || phases.at(-1)?.grows === grows) continue;
    let from = at;
    while (from > 0 && rt.estimate[from - 1] > 1 === grows) from--;
    phases.push({ grows, from });
  }
  return phases;
}

/** The first sure move of the path, and how far it has ranged if it has moved back since. */
function describePath(result: FitResult, drift: Drift, hasSizes: boolean): string {
  const [path] = drift.paths;
  const [, , resumed] = phasesOf(drift).filter(({ grows }, index) => grows || index > 0);
  const before = (end: number, values: number[], pick: (...ends: number[]) => number): number =>
    values.indexOf(pick(...values.slice(0, end)));
  const [low, high] = [
    before(resumed?.from || drift.informed, path.upper, Math.min),
    before(drift.informed, path.lower, Math.max),
  ];
  const when = (at: number): string => quoteTime(result, drift.time[at]);
  const moves = [
    path.upper[low] < 1 && {
      at: low,
      words: hasSizes
        ? `fell to ${quote(entry(path, low), percent)} of its first level by ${when(low)}`
        : `fell until ${when(low)}`,
    },
    path.lower[high] > 1 && {
      at: high,
      words: hasSizes
        ? `rose to ${quote(entry(path, high), twoDigits)} times its first level by ${when(high)}`
        : `rose until ${when(high)}`,
    },
  ].filter((move) => move !== false);
  const told = moves.sort((a, b) => a.at - b.at).map(({ words }) => words);
  const since = resumed && moves.length === 1 ? ", and has gone up and down since" : "";
  const times = listWords(drift.changes.map((time) => quoteTime(result, time)));
  const sudden = drift.changes.length > 0 ? ` It changed sharply around ${times}.` : "";
  return `${moves.length > 0 ? `Transmission changed: it ${listWords(told)}${since}.` : "Transmission changed over time."}${sudden}`;
}

const transmission: Finding = ({ result, assumptions, account }, drift) => {
  const { verdict } = assumptions["changing-transmission"];
  const departures = assumptionNames.slice(2).filter((name) => assumptions[name].verdict === "supported");
  const hasTurned = phasesOf(drift).some(({ grows }, index) => !grows && index > 0);
  const isOpen = assumptions.depletion.verdict === "cannot-tell" && hasTurned && departures.length === 0;
  return [
    verdict === "supported" && describePath(result, drift, knowsGeneration(account)),
    verdict === "ruled-out" && "Transmission was steady, to within a quarter.",
    verdict === "cannot-tell" &&
      (isOpen
        ? "The data do not show whether the spread slowed because transmission fell or because people became immune."
        : "The data do not show that transmission changed."),
    assumptions.depletion.verdict === "supported" &&
      `Immunity ${verdict === "supported" ? "also " : ""}slowed the spread.`,
    departures.length > 0 &&
      `The data support a departure from the textbook model: ${listWords(departures.map((name) => STATEMENTS[name].toLowerCase()))}.`,
  ]
    .filter(Boolean)
    .join(" ");
};

const opening: Finding = ({ result, account, course }, drift) => {
  const { rt, time, informed } = shownRt(course, account) ?? drift;
  const { R0, doublingTime, generationTime } = account.outcomes ?? {};
  const unit = timeUnitOf(result);
  const doubling = isKnown(doublingTime)
    ? `infections doubled every ${quote(doublingTime, twoDigits, unit)}`
    : undefined;
  if (knowsGeneration(account) && !R0)
    return `${doubling ? `At first ${doubling}. ` : ""}There is no finite R0, since a few stay infectious very long.`;
  if (!knowsGeneration(account) || !R0)
    return `${doubling ? `At first ${doubling}. ` : ""}R0 cannot be told without the generation time, the time from one infection to the next.`;
  const basis = generationTime
    ? `, at ${formatRoughly(generationTime.estimate, 2)} ${unit} from one infection to the next`
    : "";
  const value = quote(R0, (end) => end.toFixed(end < 10 ? ((R0.upper ?? 0) - (R0.lower ?? 0) < 1 ? 2 : 1) : 0));
  const top = rt ? rt.lower.indexOf(Math.max(...rt.lower.slice(0, informed))) : 0;
  if (rt && (R0.lower ?? 0) < GROWING && rt.lower[top] > GROWING)
    return `The data do not begin in clear growth, so they give no R0. Spread was fastest around ${quoteTime(result, time[top])}, when each case caused ${quote(entry(rt, top), twoDigits)} others${basis}.`;
  if ((R0.lower ?? 0) < GROWING)
    return `The data do not begin in clear growth, so they give no R0. At first each case caused ${value} others${basis}.`;
  return `R0 is ${value}: the cases that each early case caused${basis}.${doubling ? ` At first ${doubling}.` : ""}`;
};

const TRENDS = {
  growing: "the epidemic was growing",
  falling: "the epidemic was shrinking",
  unclear: "it is unclear whether the epidemic was growing",
};

/** When Rt crossed 1, and how it stands now. */
function turnsAndTrend({ result, account, course }: Pick<Evidence, "result" | "account" | "course">): string[] {
  const drift = shownRt(course, account);
  if (!drift?.rt) return [];
  const at = drift.informed - 1;
  const now = entry(drift.rt, at);
  const phases = phasesOf(drift);
  const first = phases.find(({ grows }, index) => !grows && index > 0);
  const hasResumed = phases.some(({ grows, from }) => grows && first && from > first.from);
  const rose = drift.rt.estimate.findLastIndex((value, k, all) => k <= at && value > 1 && all[k - 1] <= 1);
  const again = hasResumed ? `, and last rose above it around ${quoteTime(result, drift.time[rose])}` : "";
  const turns = first
    ? `Rt, the cases that each case causes, ${hasResumed ? "first " : ""}fell below 1 around ${quoteTime(result, drift.time[first.from])}${again}. `
    : "";
  const byInterval = (now.lower ?? 0) > 1 ? "growing" : (now.upper ?? 1) < 1 ? "falling" : "unclear";
  const trend = TRENDS[course?.latest ? course.trend : byInterval];
  const size = !knowsGeneration(account)
    ? ""
    : first
      ? `, with Rt ${quote(now, (end) => end.toFixed(2))}`
      : `: each case caused ${quote(now, (end) => end.toFixed(2))} others (Rt)`;
  return [turns, `By ${quoteTime(result, drift.time[at])}, the latest that the reports show well, ${trend}${size}.`];
}

const latest: Finding = (evidence) => turnsAndTrend(evidence).join("") || undefined;

const infected: Finding = ({ result, account }) => {
  const total = account.outcomes?.infected;
  const { population, kind, values } = result.series[0];
  if (!total || population === undefined) return undefined;
  const shares = quoteRange(
    { lower: (total.lower ?? 0) / population, upper: (total.upper ?? population) / population },
    percent,
  );
  const counted =
    kind === "incidence" ? `, against ${formatNumber(sum(values.map((value) => value ?? 0)))} counted` : "";
  if (!restsOnPrior(account, "reporting"))
    return `So far ${quote(total, people)} have been infected (${shares} of people)${counted}.`;
  const [least, most] = [total.lower ?? 0, total.upper ?? population].map((end) => end / population);
  const limit =
    most < VAGUE
      ? `, and at most ${percent(most)} if no fewer than 1 infection in ${twoDigits(1 / (account.parameters.reporting.lower ?? NaN))} was reported`
      : "";
  return `At least ${percent(least)} of people have been infected${limit}. How many were missed, these counts cannot show.`;
};

/** How the fall of Rt, from the start to its lowest, divides between immunity and transmission. */
const causes: Finding = ({ result, hasSurvey, account }, { rt, immunity, informed, time }) => {
  if (!rt || !hasSurvey || !knowsGeneration(account)) return undefined;
  const seen = rt.estimate.slice(0, informed);
  const at = seen.indexOf(Math.min(...seen));
  const top = seen.indexOf(Math.max(...seen.slice(0, at + 1)));
  if (!(rt.upper[at] < rt.lower[top])) return undefined;
  const fall = Math.log(rt.estimate[at] / rt.estimate[top]);
  const shareOf = (ends: number[], whole: number): number =>
    Math.min(1, Math.max(0, Math.log(ends[at] / ends[top]) / whole));
  const reach = Math.hypot(Math.log(rt.upper[at] / rt.estimate[at]), Math.log(rt.upper[top] / rt.estimate[top]));
  const share = shareOf(immunity.estimate, fall);
  const ends = [shareOf(immunity.upper, fall), shareOf(immunity.lower, fall)].map((end, side) =>
    Math.min(1, share * Math.exp((2 * side - 1) * Math.hypot(Math.log(end / share) || 0, reach / fall))),
  );
  const part = quote({ estimate: share, lower: ends[0], upper: ends[1] }, percent);
  return `Given the survey, immunity accounts for ${part} of the fall in Rt from ${twoDigits(rt.estimate[top])} to ${twoDigits(rt.estimate[at])} by ${quoteTime(result, time[at])}, and changed transmission for the other ${percent(1 - share)}.`;
};

const outlook: Finding = ({ result, account }) => {
  const { peak, peakTime, finalSize } = account.outcomes ?? {};
  if (hasConcern(account, "poor-fit")) return undefined;
  // An interval that reaches back before the first report dates nothing.
  const first = toDayNumber(result.series[0].time[0]) - toDayNumber(result.timeOrigin);
  const isDated = peakTime && (peakTime.lower ?? -Infinity) >= first + Number(account.definition.start ?? 0);
  const when = isDated ? ` around ${quoteMoment(result, account, peakTime)}` : "";
  const parts = [
    isKnown(peak) && `the number infected at once peaks at ${quote(peak, people)}${when}`,
    isKnown(finalSize) && `${quote(finalSize, people)} are infected in all`,
  ].filter((part) => typeof part === "string");
  return parts.length > 0 ? `If transmission stays as it is, ${parts.join("; ")}.` : undefined;
};

function nextWeek({ levels, forecasts: [{ quantiles }], regions: [{ weeks, kind }] }: ForecastResult): string {
  const at = (level: number): number => Math.round(quantiles[levels.indexOf(level)]);
  const { total = null, eventual } = weeks.at(-1) ?? {};
  const last = eventual === undefined ? total : (eventual?.estimate ?? null);
  const against =
    eventual && last !== total
      ? `about ${formatRoughly(last ?? NaN, 2)} expected in the end for`
      : `${formatNumber(last ?? NaN)} in`;
  const next = quote({ estimate: at(0.5), lower: at(0.025), upper: at(0.975) });
  if (kind === "prevalence")
    return `The recent trend points to ${next} a week after the data${last === null ? "" : `, against ${formatNumber(last)} on their last day`}.`;
  return `The recent trend points to ${next} reported in the week after the data${last === null || last < 0 ? "" : `, against ${against} their last week`}.`;
}

export function findingsOf(evidence: Evidence): string[] {
  const { account, forecast } = evidence;
  const { drift } = account;
  const own =
    drift && account.converged
      ? [transmission, opening, latest, infected, causes, outlook].flatMap((finding) => finding(evidence, drift) ?? [])
      : ["These data are too few or too irregular to say what happened to transmission."];
  return [...own, ...(forecast ? [nextWeek(forecast)] : [])];
}

/** The findings without what a situation report says too: the trend now, and the week to come. */
export function withoutPresent(
  findings: readonly string[],
  evidence: Pick<Evidence, "result" | "account" | "course" | "forecast">,
): string[] {
  const [turns, trend] = turnsAndTrend(evidence);
  const week = evidence.forecast && nextWeek(evidence.forecast);
  return findings.flatMap((finding) =>
    finding === week ? [] : finding === turns + trend ? turns.trim() || [] : finding,
  );
}
