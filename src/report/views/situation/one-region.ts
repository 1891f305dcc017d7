import type { ReportDelay } from "../../../infer/nowcast/result.ts";
import type { Assumed } from "../../../infer/rt/course.ts";
import type { RegionSituation } from "../../../study/situation/result.ts";
import type { Chart } from "../../chart.ts";
import type { Block, Cell, Table } from "../../page.ts";
import { countsChart } from "./counts-chart.ts";
import { middleAndEnds } from "./counts.ts";
import { courseGrowthChart, courseInfectionsChart, courseRtChart } from "./course-charts.ts";
import { measureOf } from "./measure.ts";
import { rtInWords, verdictBlocks, verdictSentences } from "./verdict.ts";
import { weekFacts, weekSentences } from "./weeks.ts";
import { daysInWords, daysRange } from "./words.ts";

/** A page opens with this many days of daily or of coarser counts, if the series is half as long again. */
const RECENT_DAYS = { daily: 84, coarser: 182 };
const TABULATED_DAYS = 21;
const TABULATED_NOWCASTS = 28;

function recentDays({ counts }: RegionSituation): number | undefined {
  const length = counts.reduce((total, { days }) => total + days, 0);
  const days =
    length < 4 * counts.length ? RECENT_DAYS.daily : Math.max(RECENT_DAYS.coarser, (18 * length) / counts.length);
  return length > 1.5 * days ? Math.round(days) : undefined;
}

/** The verdict, the headline figures, the latest week and the next. */
export function answerBlocks(region: RegionSituation, assumed: Assumed): Block[] {
  const isBare = region.counts.length > 0 && region.rt.length === 0;
  const sentences = [
    ...weekSentences(region),
    ...(isBare ? ["With no estimate of the trend, only the counts are charted."] : []),
  ];
  return verdictBlocks(region, assumed, weekFacts(region), sentences);
}

/** The counts, and then the course behind them. Growth leads where Rt rests on a stand-in. A rate gives no number of infections. */
function chartsFor(region: RegionSituation, assumed: Assumed, days: number | undefined): Chart[] {
  if (region.counts.length === 0) return [];
  const counts = countsChart(region, days);
  if (region.rt.length === 0) return [counts];
  const growth = assumed.generationTime.given ? [] : [courseGrowthChart(region, assumed, days)];
  const infections = region.counted === "rate" ? [] : [courseInfectionsChart(region, assumed, days)];
  return [counts, ...growth, courseRtChart(region, assumed, days), ...infections];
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
    .map((chart, place, all) => (place === 0 && all.length % 2 === 1 ? { ...chart, aspect: 0.28 } : chart));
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

function delaySentence({ mean, median, nearlyAll, shares: seen }: ReportDelay): string {
  if (Math.max(...seen) < 0.95)
    return `The longest delays have not had time to show. Reports take at least ${daysInWords(mean.lower ?? mean.estimate)} on average, and probably over ${daysInWords(mean.estimate)}.`;
  const range =
    mean.lower === null || mean.upper === null || mean.lower === mean.upper
      ? ""
      : ` (${daysRange(mean.lower, mean.upper)})`;
  if (!(mean.estimate > 0)) return "Counts are nearly complete when first reported, or are later revised down.";
  if (nearlyAll < 0.5) return "At least 95% of a count is in its first report.";
  const shares =
    median < 0.5
      ? `Most of a count is in its first report, and 95% is in within ${daysInWords(nearlyAll)}.`
      : `Half arrive within ${daysInWords(median)}, and 95% within ${daysInWords(nearlyAll)}.`;
  return mean.estimate < 1 && median < 0.5
    ? shares
    : `Reports take ${daysInWords(mean.estimate)} on average${range}. ${shares}`;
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

function forecastTable(region: RegionSituation): Table {
  const { rough, range } = measureOf(region);
  return {
    columns: ["Week ending", "Forecast", "95% interval"],
    rows: region.forecasts.map(({ targetEndDate, quantiles }) => {
      const [middle, lower, upper] = middleAndEnds(quantiles);
      return [String(targetEndDate), rough(middle), range(lower, upper)];
    }),
    caption: "A forecast cannot foresee new variants, measures or changes in reporting.",
  };
}

function nowcastTable(region: RegionSituation): Table {
  const { rough, range, span } = measureOf(region);
  return {
    columns: ["Date", "Reported so far", "Expected in the end", "95% interval"],
    rows: region.nowcast.slice(-TABULATED_NOWCASTS).map(({ date, reported, quantiles }) => {
      const [middle, lower, upper] = middleAndEnds(quantiles);
      return [String(date), reported, rough(middle, reported, span), range(lower, upper, reported, span)];
    }),
  };
}

function courseTable(region: RegionSituation): Table {
  const { rt, infections, latest } = region;
  const { isRate, rough, range } = measureOf(region);
  const edge = rt.findIndex(({ date }) => date === latest?.date);
  const rows = rt.slice(-TABULATED_DAYS).map((day, row, shown): Cell[] => {
    const at = rt.length - shown.length + row;
    const own = infections.at(at);
    return [
      typeof day.date === "number" ? Number(day.date.toFixed(2)) : day.date,
      rtInWords(day),
      ...(isRate ? [] : [own ? `${rough(own.estimate)} (${range(own.lower, own.upper)})` : null]),
      edge >= 0 && at > edge ? "partly projected" : "",
    ];
  });
  return { columns: ["Date", "Rt", ...(isRate ? [] : ["Infections"]), "Note"], rows };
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
