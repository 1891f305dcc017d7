import { countOf, formatNumber } from "../../../errors/wording.ts";
import type { ReportDelay } from "../../../infer/nowcast/result.ts";
import type { Assumed } from "../../../infer/rt/course.ts";
import type { LatestWeek, RegionSituation } from "../../../study/situation/result.ts";
import type { Chart } from "../../chart.ts";
import type { Block, Cell, Table } from "../../page.ts";
import { countsChart } from "./counts-chart.ts";
import { middleAndEnds, regionClock } from "./counts.ts";
import { courseGrowthChart, courseInfectionsChart, courseRtChart } from "./course-charts.ts";
import { rtInWords, verdictBlocks, verdictSentences } from "./verdict.ts";
import { capitalised, daysInWords, daysRange, nounOf, periodInWords, roughCount, roughRange } from "./words.ts";

/** A page opens with this many days of daily or of coarser counts, if the series is half as long again. */
const RECENT_DAYS = { daily: 84, coarser: 182 };
const TABULATED_DAYS = 21;
const TABULATED_NOWCASTS = 28;

const isOpen = ({ reported, eventual: { lower, upper } }: LatestWeek): boolean =>
  lower !== reported || upper !== reported;

function recentDays({ counts }: RegionSituation): number | undefined {
  const length = counts.reduce((total, { days }) => total + days, 0);
  const days =
    length < 4 * counts.length ? RECENT_DAYS.daily : Math.max(RECENT_DAYS.coarser, (18 * length) / counts.length);
  return length > 1.5 * days ? Math.round(days) : undefined;
}

function countFacts(region: RegionSituation): [string, Cell][] {
  const { latestWeek: week, forecasts } = region;
  const noun = capitalised(nounOf(region));
  const facts: [string, Cell][] = [];
  if (week) {
    const { estimate, lower, upper } = week.eventual;
    facts.push([
      `${noun}, latest ${week.days === 7 ? "week" : countOf(week.days, "day")}`,
      isOpen(week)
        ? `${roughCount(estimate, week.reported)} (${roughRange(lower, upper, week.reported)})`
        : formatNumber(Math.round(week.reported)),
    ]);
  }
  if (forecasts.length > 0) {
    const [middle, lower, upper] = middleAndEnds(forecasts[0].quantiles);
    facts.push([`${noun}, next week`, `${roughCount(middle)} (${roughRange(lower, upper)})`]);
  }
  return facts;
}

function comparison({ days, before, change }: LatestWeek, estimated: boolean): string {
  if (before === null) return "";
  const earlier = `the ${days === 7 ? "week" : countOf(days, "day")} before`;
  const total = estimated ? `about ${roughCount(before)}` : formatNumber(Math.round(before));
  if (change === null || Math.abs(change) < 0.005) return ` The total for ${earlier} was ${total}.`;
  const size =
    change >= 1
      ? `${formatNumber(1 + change, 2)} times as many as`
      : `${Math.round(100 * Math.abs(change))}% ${change > 0 ? "more" : "fewer"} than`;
  return ` That is ${size} in ${earlier} (${total}).`;
}

function latestSentences(region: RegionSituation): string[] {
  const { latestWeek: week, late } = region;
  if (!week)
    return region.counts.length > 0 ? ["The latest week has no total, since some of its days have no count."] : [];
  const { estimate, lower, upper } = week.eventual;
  const period = periodInWords(week.end, week.days, regionClock(region));
  const reported = Math.round(week.reported);
  const counted = countOf(reported, nounOf(region).slice(0, -1));
  const rate =
    week.rate === null ? "" : `, or ${formatNumber(week.rate, week.rate < 10 ? 2 : 3)} for each 100,000 people`;
  if (!isOpen(week)) return [`${capitalised(period)} had ${counted}${rate}.${comparison(week, false)}`];
  const allowing =
    late?.basis === "looks-incomplete"
      ? "The latest counts look incomplete, and the total may come to"
      : `Once ${estimate < reported ? "they are revised" : "late reports are in"}, expect`;
  return [
    `For ${period}, ${counted} ${reported === 1 ? "has" : "have"} been reported so far. ${allowing} about ` +
      `${roughCount(estimate, week.reported)} (${roughRange(lower, upper, week.reported)})${rate}.${comparison(week, true)}`,
  ];
}

function forecastSentences(region: RegionSituation): string[] {
  return region.forecasts.slice(0, 1).map(({ targetEndDate, quantiles }) => {
    const [middle, lower, upper] = middleAndEnds(quantiles);
    const period = periodInWords(targetEndDate, 7, regionClock(region));
    return `The forecast for ${period} is about ${roughCount(middle)} (95% interval: ${roughRange(lower, upper)}).`;
  });
}

/** The verdict, the headline figures, the latest week and the next. */
export function answerBlocks(region: RegionSituation, assumed: Assumed): Block[] {
  const sentences = [...latestSentences(region), ...forecastSentences(region)];
  const [lead, ...rest] = verdictBlocks(region, assumed, countFacts(region), sentences);
  return [lead, ...(region.failure === null ? [] : [{ type: "paragraph", text: region.failure } as const]), ...rest];
}

/** The counts, and then the course behind them. Growth leads where Rt rests on a stand-in. */
function chartsFor(region: RegionSituation, assumed: Assumed, days: number | undefined): Chart[] {
  if (region.counts.length === 0) return [];
  const counts = countsChart(region, days);
  if (region.rt.length === 0) return [counts];
  const growth = assumed.generationTime.given ? [] : [courseGrowthChart(region, assumed, days)];
  return [counts, ...growth, courseRtChart(region, assumed, days), courseInfectionsChart(region, assumed, days)];
}

/** What a picture holds: the counts under the verdict, and a pair of charts below. */
export function pictureCharts(region: RegionSituation, assumed: Assumed, name: string | null): Chart[] {
  const title = `${name ? `${name}: ` : ""}${verdictSentences(region, assumed)[0]}`;
  return chartsFor(region, assumed, recentDays(region))
    .slice(0, 3)
    .map((chart, place) => (place === 0 ? { ...chart, title } : chart));
}

/** The counts beside Rt, or beside growth where Rt rests on a stand-in. */
export function briefCharts(region: RegionSituation, assumed: Assumed): Chart[] {
  return chartsFor(region, assumed, recentDays(region)).slice(0, 2);
}

/** The counts have a row to themselves. */
export function chartBlocks(region: RegionSituation, assumed: Assumed, days = recentDays(region)): Block[] {
  const charts = chartsFor(region, assumed, days);
  const others = charts
    .slice(1)
    .map((chart, place, all) => (place === 0 && all.length > 2 ? { ...chart, aspect: 0.28 } : chart));
  return [charts.slice(0, 1), others].map((some) => ({ type: "charts", charts: some }));
}

function delayChart({ days, shares, nearlyAll }: ReportDelay): Chart {
  const shown = Math.max(3, days.findLastIndex((day) => day <= Math.max(7, 1.5 * nearlyAll)) + 1);
  const [x, y] = [days.slice(0, shown), shares.slice(0, shown).map((share) => 100 * share)];
  return {
    title: "How fast reports come in",
    x: { label: "Days waited" },
    y: { label: "Share of the final count that is known, %", min: 0 },
    marks: [
      { type: "rule", y: 100 },
      { type: "line", x, y, color: 4 },
      { type: "points", x, y, color: 4 },
    ],
  };
}

function delaySentence({ mean, median, nearlyAll }: ReportDelay): string {
  const range =
    mean.lower === null || mean.upper === null || mean.lower === mean.upper
      ? ""
      : ` (${daysRange(mean.lower, mean.upper)})`;
  const by = (days: number): string => (days < 0.5 ? "at once" : `within ${daysInWords(days)}`);
  if (!(mean.estimate > 0)) return "Counts are nearly complete when first reported, or are later revised down.";
  return `Reports take ${daysInWords(mean.estimate)} on average${range}. Half arrive ${by(median)}, and 95% ${by(nearlyAll)}.`;
}

/** What is known of late reports, in a sentence or two. */
export function lateSentence({ late }: Pick<RegionSituation, "late">): string {
  if (!late) return "The latest counts are taken as complete. If reports are still coming in, growth is understated.";
  return {
    "report-dates": "What is still to come is estimated from how late earlier reports came.",
    "given-delay": "What is still to come follows from the reporting delay that was given.",
    "looks-incomplete":
      "The latest counts look incomplete, and nothing says by how much. The verdict does not rest on them.",
  }[late.basis];
}

function forecastTable({ forecasts }: RegionSituation): Table {
  return {
    columns: ["Week ending", "Forecast total", "95% interval"],
    rows: forecasts.map(({ targetEndDate, quantiles }) => {
      const [middle, lower, upper] = middleAndEnds(quantiles);
      return [String(targetEndDate), roughCount(middle), roughRange(lower, upper)];
    }),
    caption: "A forecast cannot foresee new variants, measures or changes in reporting.",
  };
}

function nowcastTable({ nowcast }: RegionSituation): Table {
  return {
    columns: ["Date", "Reported so far", "Expected in the end", "95% interval"],
    rows: nowcast.slice(-TABULATED_NOWCASTS).map(({ date, reported, quantiles }) => {
      const [middle, lower, upper] = middleAndEnds(quantiles);
      return [String(date), reported, roughCount(middle, reported), roughRange(lower, upper, reported)];
    }),
  };
}

function courseTable({ rt, infections, latest }: RegionSituation): Table {
  const edge = rt.findIndex(({ date }) => date === latest?.date);
  const rows = rt.map((day, at): Cell[] => [
    typeof day.date === "number" ? Number(day.date.toFixed(2)) : day.date,
    rtInWords(day),
    infections[at]
      ? `${roughCount(infections[at].estimate)} (${roughRange(infections[at].lower, infections[at].upper)})`
      : null,
    edge >= 0 && at > edge ? "partly projected" : "",
  ]);
  return { columns: ["Date", "Rt", "Infections", "Note"], rows: rows.slice(-TABULATED_DAYS) };
}

/** The reporting delay, where it is known. */
export function lateBlocks(region: RegionSituation): Block[] {
  const delay = region.late?.delay;
  if (!delay) return [];
  return [
    { type: "heading", text: "Late reports" },
    { type: "paragraph", text: delaySentence(delay) },
  ];
}

/** All that a reader needs only to check or to quote, folded. */
export function detailBlocks(region: RegionSituation, assumed: Assumed): Block[] {
  const folded = (shows: boolean, summary: string, blocks: () => Block[]): Block[] =>
    shows ? [{ type: "details", summary, blocks: blocks() }] : [];
  const [days, hasCourse, delay] = [recentDays(region), region.rt.length > 0, region.late?.delay];
  return [
    ...folded(region.forecasts.length > 0, "The forecast, week by week", () => [
      { type: "table", table: forecastTable(region) },
    ]),
    ...folded(region.nowcast.length > 0, "Late reports, date by date", () => [
      { type: "table", table: nowcastTable(region) },
      { type: "charts", charts: delay ? [delayChart(delay)] : [] },
    ]),
    ...folded(hasCourse, "Rt, growth and infections, day by day", () => [
      { type: "charts", charts: assumed.generationTime.given ? [courseGrowthChart(region, assumed, days)] : [] },
      { type: "table", table: courseTable(region) },
    ]),
    ...folded(days !== undefined, "The whole series", () => chartBlocks(region, assumed, Infinity)),
  ];
}
