// The latest week and the next, in figures and in sentences.
import { toDayNumber } from "../../../data/time-axis.ts";
import { countOf, formatNumber } from "../../../errors/wording.ts";
import type { LatestWeek, RegionSituation } from "../../../study/situation/result.ts";
import type { Cell } from "../../page.ts";
import { middleAndEnds, regionClock } from "./counts.ts";
import { measureOf, type Measure } from "./measure.ts";
import { capitalised, periodInWords } from "./words.ts";

export const isOpen = ({ reported, eventual: { lower, upper } }: LatestWeek): boolean =>
  lower !== reported || upper !== reported;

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
  const { latestWeek: week, forecasts } = region;
  const measure = measureOf(region);
  const label = measure.isRate ? (measure.span < 7 ? "Average" : "Value") : measure.label;
  const facts: [string, Cell][] = [];
  if (week)
    facts.push([
      `${label}, latest ${week.days === 7 ? "week" : countOf(week.days, "day")}`,
      latestInWords(week, measure),
    ]);
  if (forecasts.length > 0) facts.push([`${label}, next week`, forecastInWords(forecasts[0].quantiles, measure)]);
  return facts;
}

function comparison(week: LatestWeek, { isRate, exact, rough }: Measure): string {
  const { days, before, change } = week;
  if (before === null) return "";
  const earlier = `the ${days === 7 ? "week" : countOf(days, "day")} before`;
  const total = isOpen(week) ? `about ${rough(before, 0, days)}` : exact(before, days);
  if (change === null || Math.abs(change) < 0.005) return ` The figure for ${earlier} was ${total}.`;
  const [as, up, down] = isRate ? ["high", "higher", "lower"] : ["many", "more", "fewer"];
  const size =
    change >= 1
      ? `${formatNumber(1 + change, 2)} times as ${as} as`
      : `${Math.round(100 * Math.abs(change))}% ${change > 0 ? up : down} than`;
  return ` That is ${size} in ${earlier} (${total}).`;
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
    ...(imported === null
      ? []
      : [`Besides those, ${measure.exact(imported)} ${imported === 1 ? "was" : "were"} imported.`]),
    ...(silent > 0 ? [`The ${countOf(silent, "day")} since then ${silent === 1 ? "has" : "have"} no report.`] : []),
  ];
}

function forecastSentences(region: RegionSituation, { rough, range, noun }: Measure): string[] {
  return region.forecasts.slice(0, 1).map(({ targetEndDate, quantiles }) => {
    const [middle, lower, upper] = middleAndEnds(quantiles);
    const period = periodInWords(targetEndDate, 7, regionClock(region));
    const of = region.counted === "local-cases" ? ` of ${noun}` : "";
    return `The forecast${of} for ${period} is about ${rough(middle)} (95% interval: ${range(lower, upper)}).`;
  });
}

export function weekSentences(region: RegionSituation): string[] {
  const measure = measureOf(region);
  return [...latestSentences(region, measure), ...forecastSentences(region, measure)];
}
