import { toDayNumber } from "../../../data/time-axis.ts";
import { option } from "../../../errors/option.ts";
import { countOf, formatNumber } from "../../../errors/wording.ts";
import type { Assumed } from "../../../infer/rt/course.ts";
import type { RegionSituation } from "../../../study/situation/result.ts";
import type { Block, Table } from "../../page.ts";
import { smallChart, smallChartsNote } from "./counts-chart.ts";
import { regionClock } from "./counts.ts";
import { measureOf } from "./measure.ts";
import { answerBlocks, briefCharts } from "./one-region.ts";
import { commonest } from "./present.ts";
import { rankedTable, type RankedRow, tallySentence } from "./ranking.ts";
import { reasonOf, trendInWords } from "./verdict.ts";
import { capitalised, daysInWords, groupNoun, periodInWords, timeInWords, type Time } from "./words.ts";

export type Labelled = RegionSituation & { label: string };

/** A table longer than `all` shows only its `first` rows, and the rest are folded or left to a file. */
const PAGE_ROWS = { all: 30, first: 20 };
const TERMINAL_ROWS = { all: 20, first: 15 };
const MOST_SMALL_CHARTS = 300;
const MOST_DETAILED = 8;

export const nounFor = (regions: Labelled[]): string => groupNoun(regions.map(({ label }) => label));

/** The dates that the table speaks of, which need not be the same in every row. */
function dateSentences(regions: Labelled[]): string[] {
  const clock = regionClock(regions.find(({ counts }) => counts.length > 1) ?? regions[0]);
  const words = (time: Time): string => timeInWords(time, clock);
  const dates = regions.flatMap(({ latest }) => latest?.date ?? []).sort((a, b) => toDayNumber(a) - toDayNumber(b));
  const end = commonest(regions.map(({ latestWeek }) => latestWeek?.end));
  const days = regions.find(({ latestWeek }) => latestWeek?.end === end)?.latestWeek?.days ?? 7;
  const isAlike = regions.every(({ latestWeek: week }) => !week || week.end === end);
  const [first, last] = [dates[0], dates[dates.length - 1]];
  return [
    end !== undefined &&
      `The latest counts are for ${periodInWords(end, days, clock)}` +
        `${isAlike ? "" : ", except where a row says otherwise"}.`,
    dates.length > 0 &&
      `Trends are as of the latest day that the counts can speak for: ${words(first)}${words(first) === words(last) ? "" : ` to ${words(last)}`}.`,
  ].filter((sentence) => sentence !== false);
}

/** What the weeks' figures are of, where that is not simply all cases. */
function measureSentences(regions: Labelled[]): string[] {
  const other = regions.find(({ counted }) => counted === "rate" || counted === "local-cases");
  if (!other) return [];
  const { isRate, span, noun } = measureOf(other);
  return isRate
    ? [`The weeks' figures are ${span < 7 ? "averages" : "values"} of ${noun}.`]
    : [`The weeks' figures and Rt are of ${noun} only. The trend includes imported ones.`];
}

/** Each row, with the end of its latest week if that is not the one that most have. */
function withOwnEnds(regions: Labelled[]): RankedRow[] {
  const end = commonest(regions.map(({ latestWeek }) => latestWeek?.end));
  return regions.map((own) => {
    const week = own.latestWeek;
    return week && week.end !== end ? { ...own, countsEnd: timeInWords(week.end, regionClock(own)) } : own;
  });
}

function rtNote({ generationTime: { given, mean } }: Assumed): string {
  return given
    ? ""
    : ` *Rt assumes ${daysInWords(mean)} from one infection to the next. The trend hardly depends on that.`;
}

function tableNote(regions: Labelled[], assumed: Assumed): string {
  const late = regions.some(({ nowcast }) => nowcast.length > 0)
    ? " The latest week includes what is still to be reported."
    : "";
  return (
    "Those that are growing come first, then unclear and falling ones, each by how much is to come. Change is from the week " +
    `before; the trend allows for chance and odd reports, and can differ.${late} Rt is the number of people infected by each case. ` +
    `Ranges are 95% intervals.${rtNote(assumed)}`
  );
}

const shownRows = (count: number, { all, first }: typeof PAGE_ROWS): number => (count > all ? first : count);

/** The answer and the ranked table. */
export function rankingBlocks(regions: Labelled[], assumed: Assumed): Block[] {
  const { rows, ...table } = rankedTable(withOwnEnds(regions), assumed);
  const shown = shownRows(rows.length, PAGE_ROWS);
  const rest: Table = { ...table, rows: rows.slice(shown) };
  const dates = [...dateSentences(regions), ...measureSentences(regions)].join(" ");
  const summary = `The other ${countOf(rest.rows.length, nounFor(regions))}`;
  return [
    { type: "paragraph", text: tallySentence(regions, assumed), lead: true },
    ...(dates ? [{ type: "paragraph", text: dates } as const] : []),
    { type: "table", table: { ...table, rows: rows.slice(0, shown), caption: tableNote(regions, assumed) } },
    ...(rest.rows.length > 0
      ? [{ type: "details", summary, blocks: [{ type: "table", table: rest }] } satisfies Block]
      : []),
  ];
}

/** As `rankingBlocks`, for a terminal. */
export function briefRankingBlocks(regions: Labelled[], assumed: Assumed): Block[] {
  const shown = shownRows(regions.length, TERMINAL_ROWS);
  const table = rankedTable(withOwnEnds(regions).slice(0, shown), assumed, true);
  const notes = [
    ...dateSentences(regions),
    ...measureSentences(regions),
    "Change is from the week before, and next is the forecast for the week after.",
    table.rows.some((row) => String(row[2]).startsWith("~")) && "~ includes what is still to be reported.",
    rtNote(assumed).trim(),
    shown < regions.length &&
      `${option("out", "situation.html")} has the other ${countOf(regions.length - shown, nounFor(regions))}.`,
  ].filter((note) => typeof note === "string" && note !== "") as string[];
  return [
    { type: "paragraph", text: tallySentence(regions, assumed) },
    { type: "table", table },
    { type: "list", items: notes },
  ];
}

export function smallChartBlocks(regions: Labelled[]): Block[] {
  const counted = regions.filter(({ counts }) => counts.length > 0);
  if (counted.length === 0) return [];
  const limit =
    counted.length > MOST_SMALL_CHARTS ? ` Only the first ${formatNumber(MOST_SMALL_CHARTS)} are drawn.` : "";
  return [
    { type: "heading", text: "The latest weeks, and the next" },
    { type: "paragraph", text: smallChartsNote(counted) + limit },
    {
      type: "charts",
      small: true,
      charts: counted.slice(0, MOST_SMALL_CHARTS).map((own) => smallChart(own, own.label)),
    },
  ];
}

/** The regions of most concern, each folded. */
export function closerBlocks(regions: Labelled[], assumed: Assumed): Block[] {
  const folded = regions.slice(0, MOST_DETAILED).map((own): Block => ({
    type: "details",
    summary: `${own.label}: ${trendInWords(own)}`,
    blocks: [
      ...answerBlocks(own, assumed),
      { type: "charts", charts: briefCharts(own, assumed) },
      { type: "cautions", items: own.warnings.filter((warning) => warning !== reasonOf(own)) },
    ],
  }));
  return [
    {
      type: "heading",
      text: regions.length > MOST_DETAILED ? `The first ${MOST_DETAILED} in detail` : "Each in detail",
    },
    ...folded,
  ];
}

/** Every region's own warnings, of which the page's cautions give each kind once. */
export function noteBlocks(regions: Labelled[]): Block[] {
  const rows = regions.flatMap(({ label, warnings }) => (warnings.length > 0 ? [[label, warnings.join(" ")]] : []));
  const table = { columns: [capitalised(nounFor(regions)), "Notes"], rows };
  return rows.length > 0
    ? [{ type: "details", summary: `Notes on each ${nounFor(regions)}'s data`, blocks: [{ type: "table", table }] }]
    : [];
}
