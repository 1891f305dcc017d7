// The latest week and the next, in figures and in sentences.
import { toDayNumber } from "../../../data/time-axis.ts";
import { countOf, formatNumber } from "../../../errors/wording.ts";
import type { LatestWeek, RegionSituation } from "../../../study/situation/result.ts";
import type { Cell } from "../../page.ts";
import { middleAndEnds, regionClock } from "./counts.ts";
import { measureOf, type Measure } from "./measure.ts";
import { capitalised, periodInWords } from "./words.ts";

/** A change of less than this share is not worth a word. */
const SLIGHT = { revision: 0.01, change: 0.03 };

/** Whether a week may still change by enough to matter. One case more or less does not. */
export function isOpen({ reported, eventual: { lower, upper } }: LatestWeek): boolean {
  const most = Math.max(reported - (lower ?? 0), (upper ?? Infinity) - reported);
  return most > SLIGHT.revision * reported && most !== 1;
}

/** Whether a change plainly goes against the verdict. */
const isAgainst = ({ trend }: RegionSituation, change: number): boolean =>
  trend === "growing" ? change < -SLIGHT.change : trend === "falling" && change > SLIGHT.change;

/** "240", or "310 (280 to 360)" while reports are still to come. */
export function latestInWords(week: LatestWeek, { exact, rough, range }: Measure): string {
  const { reported, days, eventual } = week;
  return isOpen(week)
    ? `${rough(eventual.estimate, reported, days)} (${range(eventual.lower, eventual.upper, reported, days)})`
    : exact(reported, days);
}

export function forecastInWords(quantiles: number[], { rough, range }: Measure): string {
  const [middle, lower, upper] = middleAndEnds(quantiles);
  return `${rough(middle)} (${range(lower, upper)})`;
}

export function weekFacts(region: RegionSituation): [string, Cell][] {
  const { latestWeek: week, forecasts, late } = region;
  const measure = measureOf(region);
  const label = measure.isRate ? (measure.span < 7 ? "Average" : "Value") : measure.label;
  const facts: [string, Cell][] = [];
  if (week)
    facts.push([
      `${label}, latest ${week.days === 7 ? "week" : countOf(week.days, "day")}`,
      latestInWords(week, measure),
    ]);
  if (forecasts.length === 0) return facts;
  const [{ targetEndDate, quantiles }] = forecasts;
  const isPast = late !== null && toDayNumber(targetEndDate) <= toDayNumber(late.asOf);
  facts.push([`${label}, ${isPast ? "the week after" : "next week"}`, forecastInWords(quantiles, measure)]);
  return facts;
}

function comparison(week: LatestWeek, { isRate, exact, rough }: Measure): string {
  const { days, before, change } = week;
  if (before === null) return "";
  const earlier = `the ${days === 7 ? "week" : countOf(days, "day")} before`;
  const total = isOpen(week) ? `about ${rough(before, 0, days)}` : exact(before, days);
  const { lower, upper } = week.eventual;
  if (isOpen(week) && (lower ?? 0) < before && before < (upper ?? Infinity))
    return ` It is too early to say whether that is above or below ${earlier} (${total}).`;
  if (change === null || Math.abs(change) < 0.005) return ` The figure for ${earlier} was ${total}.`;
  const [as, up, down] = isRate ? ["high", "higher", "lower"] : ["many", "more", "fewer"];
  const size =
    change >= 1
      ? `${formatNumber(1 + change, 2)} times as ${as} as`
      : `${Math.round(100 * Math.abs(change))}% ${change > 0 ? up : down} than`;
  return ` That is ${size} in ${earlier} (${total}).`;
}

function disagreement(region: RegionSituation, { change, before, eventual }: LatestWeek): string[] {
  if (change === null || before === null || !isAgainst(region, change)) return [];
  if ((eventual.lower ?? 0) < before && before < (eventual.upper ?? Infinity)) return [];
  return [
    `That ${change > 0 ? "rise" : "drop"} goes against the verdict, which is for an earlier day and allows for chance and ` +
      "uneven reporting. It may be one of those, or the first sign of a turn.",
  ];
}

function latestSentence(region: RegionSituation, week: LatestWeek, measure: Measure): string {
  const { reported, days, eventual } = week;
  const period = periodInWords(week.end, days, regionClock(region));
  const rate =
    week.rate === null ? "" : `, or ${formatNumber(week.rate, week.rate < 10 ? 2 : 3)} for each 100,000 people`;
  const stood = `In ${period}, ${measure.noun} ${measure.span < 7 ? "averaged" : "was"} ${measure.exact(reported, days)}`;
  const counted = measure.counted(reported);
  if (!isOpen(week)) return measure.isRate ? `${stood}.` : `${capitalised(period)} had ${counted}${rate}.`;
  const soFar = measure.isRate ? stood : `For ${period}, ${counted} ${reported === 1 ? "has" : "have"} been reported`;
  const allowing =
    region.late?.basis === "looks-incomplete"
      ? "The latest counts look incomplete. Going by those before them, the week may come to"
      : `Once ${eventual.estimate < reported ? "they are revised" : "late reports are in"}, expect`;
  return `${soFar} so far. ${allowing} about ${latestInWords(week, measure)}${rate}.`;
}

function latestSentences(region: RegionSituation, measure: Measure): string[] {
  const { latestWeek: week } = region;
  if (!week)
    return region.counts.length > 0 ? ["The latest week has no total, since some of its days have no count."] : [];
  const { imported = null } = week;
  const last = region.counts.at(-1)?.date ?? week.end;
  const silent = Math.round((toDayNumber(last) - toDayNumber(week.end)) * regionClock(region).days);
  return [
    latestSentence(region, week, measure) + comparison(week, measure),
    ...disagreement(region, week),
    ...(imported === null
      ? []
      : [`In the same week, ${measure.exact(imported)} more ${imported === 1 ? "was" : "were"} imported.`]),
    ...(silent > 0 ? [`The ${countOf(silent, "day")} since then ${silent === 1 ? "has" : "have"} no report.`] : []),
  ];
}

/** Whether the forecast leaves out most of the latest week as a backlog, and so stands or falls with that guess. */
export function restsOnBacklog({ concerns = [], latestWeek }: Partial<RegionSituation>): boolean {
  const week = latestWeek?.eventual.estimate ?? Infinity;
  return concerns.some(({ code, facts }) => code === "backlog" && Number(facts.count) > week / 2);
}

function forecastCaveat(region: RegionSituation, middle: number): string {
  if (restsOnBacklog(region))
    return " It takes the latest surge as a backlog, and is far too low if the surge is real.";
  const { latestWeek: week, trend } = region;
  if (week?.days !== 7 || !isAgainst(region, middle / week.eventual.estimate - 1)) return "";
  return ` It goes by the recent weekly totals and not by the trend, and does not expect the ${trend === "growing" ? "rise" : "fall"} to go on.`;
}

function forecastSentences(region: RegionSituation, { rough, range, noun }: Measure): string[] {
  return region.forecasts.slice(0, 1).map(({ targetEndDate, quantiles }) => {
    const [middle, lower, upper] = middleAndEnds(quantiles);
    const period = periodInWords(targetEndDate, 7, regionClock(region));
    const of = region.counted === "local-cases" ? ` of ${noun}` : "";
    return `The forecast${of} for ${period} is about ${rough(middle)} (95% interval: ${range(lower, upper)}).${forecastCaveat(region, middle)}`;
  });
}

export function weekSentences(region: RegionSituation): string[] {
  const measure = measureOf(region);
  return [...latestSentences(region, measure), ...forecastSentences(region, measure)];
}
