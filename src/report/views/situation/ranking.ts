import { countOf, formatNumber, listWords } from "../../../errors/wording.ts";
import type { Assumed, Course } from "../../../infer/rt/course.ts";
import type { RegionSituation } from "../../../study/situation/result.ts";
import type { Cell, Table } from "../../page.ts";
import { middleAndEnds } from "./counts.ts";
import { measureOf } from "./measure.ts";
import { isStale } from "./present.ts";
import { problemsOf } from "./problems.ts";
import { rtInWords, subjectOf, trendInWords } from "./verdict.ts";
import { forecastInWords, isOpen, latestInWords, restsOnBacklog } from "./weeks.ts";
import { capitalised, groupNoun, signedPercent } from "./words.ts";

/** A region under the name that a reader sees. Of a situation's other parts, a table shows those that are given. */
export type RankedRow = Course & {
  label: string;
  /** The last day of its latest week, in words, if that differs from the others'. */
  countsEnd?: string;
} & Partial<
    Pick<
      RegionSituation,
      "name" | "isTotal" | "counted" | "counts" | "failure" | "latestWeek" | "forecasts" | "concerns"
    >
  >;

const MOST_NAMED = 3;
/** A change is given only if both weeks have so many cases between them. */
const FEWEST_COMPARED = 10;
/** A table gives only the start of a reason. The rest, with its remedy, is among the warnings. */
const FIRST_CLAUSE_END = /(?<=\.) (?=\p{Lu})|(?<=.{20}): /u;
const TERMINAL = { width: 120, gap: 2, label: 18 };

const cut = (text: string, most: number): string =>
  text.length > most ? `${text.slice(0, most - 1).trimEnd()}…` : text;

export const rowName = ({ label, isTotal }: RankedRow): string => `${isTotal ? "Total: " : ""}${label}`;

function totalSentence({ label, trend, probabilityGrowing }: RankedRow): string {
  if (probabilityGrowing === null) return "";
  return ` In their total, ${label}, ${trend === "unclear" ? "the trend is unclear" : `they are ${trend}`}.`;
}

/** How many regions are growing, falling or unclear, in brief. Those that grow are named if they are few. A total is not counted. */
export function tallySentence(all: readonly RankedRow[], assumed: Assumed): string {
  const [rows, whole] = [all.filter(({ isTotal }) => !isTotal), all.find(({ isTotal }) => isTotal)];
  const known = rows.filter(({ probabilityGrowing }) => probabilityGrowing !== null);
  const [growing, falling, unclear] = ["growing", "falling", "unclear"].map((own) =>
    known.filter(({ trend }) => trend === own),
  );
  const total = countOf(rows.length, groupNoun(rows.map(({ label }) => label)));
  const names = growing.length <= MOST_NAMED ? ` (${listWords(growing.map(({ label }) => label))})` : "";
  const share =
    growing.length === 0
      ? `none of ${total}`
      : growing.length === rows.length
        ? `all ${total}`
        : `${growing.length} of ${total}${names}`;
  const parts = [`growing in ${share}`, ...(falling.length > 0 ? [`falling in ${falling.length}`] : [])];
  const rest = [
    ...(unclear.length > 0 ? [`unclear in ${unclear.length}`] : []),
    ...(known.length < rows.length ? [`not known in ${rows.length - known.length}`] : []),
  ];
  const clearly = growing.length === 0 && rest.length > 0 ? "clearly " : "";
  return `${capitalised(subjectOf(rows[0], assumed))} are ${clearly}${parts.join(" and ")}.${rest.length > 0 ? ` The trend is ${listWords(rest)}.` : ""}${whole ? totalSentence(whole) : ""}`;
}

/** Each column, without intervals if it must be `brief`. */
function columnsOf(noun: string, { generationTime }: Assumed, brief: boolean): [string, (row: RankedRow) => Cell][] {
  const latestWeek = (row: RankedRow): Cell => {
    const [week, measure] = [row.latestWeek, measureOf(row)];
    if (!week) return null;
    if (!isOpen(week) && measure.isWhole) return Math.round(week.reported);
    return brief && isOpen(week)
      ? `~${measure.rough(week.eventual.estimate, week.reported, week.days)}`
      : latestInWords(week, measure);
  };
  const nextWeek = (row: RankedRow): Cell => {
    const [quantiles, measure] = [row.forecasts?.[0]?.quantiles, measureOf(row)];
    if (!quantiles || restsOnBacklog(row)) return null;
    return brief ? measure.rough(middleAndEnds(quantiles)[0]) : forecastInWords(quantiles, measure);
  };
  const change = (row: RankedRow): Cell => {
    const week = row.latestWeek;
    if (!week || week.change === null) return null;
    if (measureOf(row).isWhole && week.eventual.estimate + (week.before ?? 0) < FEWEST_COMPARED) return null;
    return signedPercent(week.change);
  };
  const rate = ({ latestWeek: week }: RankedRow): Cell =>
    typeof week?.rate !== "number"
      ? null
      : week.rate > 0 && week.rate < 0.05
        ? "<0.1"
        : week.rate < 999.5
          ? week.rate.toFixed(1)
          : formatNumber(week.rate);
  return [
    [capitalised(noun), (row) => rowName(brief ? { ...row, label: cut(row.label, TERMINAL.label) } : row)],
    ["Trend (chance)", trendInWords],
    [brief ? "Latest" : "Latest week", latestWeek],
    [brief ? "Per 100k" : "Per 100,000", rate],
    ["Change", change],
    [
      generationTime.given ? "Rt" : "Rt*",
      ({ latest }) => latest && (brief ? latest.rt.estimate.toFixed(2) : rtInWords(latest.rt)),
    ],
    [brief ? "Next" : "Next week", nextWeek],
    [
      "Data problems",
      ({ failure, concerns = [], countsEnd }) => {
        const problems = failure ? [failure.split(FIRST_CLAUSE_END)[0]] : problemsOf(concerns);
        const end = countsEnd ? [`counts to ${countsEnd}`] : [];
        return capitalised((failure ? [...problems, ...end] : [...end, ...problems]).join(", "));
      },
    ],
  ];
}

/** The last column gets what room the others leave. */
function fitTerminal({ columns, rows }: Table): Table {
  const width = (column: number): number =>
    Math.max(
      ...[columns, ...rows].map(
        ({ [column]: cell }) => (typeof cell === "number" ? formatNumber(cell) : (cell ?? "")).length,
      ),
    );
  const used = columns.slice(0, -1).reduce((sum, _, column) => sum + width(column) + TERMINAL.gap, 0);
  const room = Math.max(columns[columns.length - 1].length, TERMINAL.width - used);
  return {
    columns,
    rows: rows.map((row) =>
      row.map((cell, column) => (column === row.length - 1 && typeof cell === "string" ? cut(cell, room) : cell)),
    ),
  };
}

/** A row for each region, in the order given. A column with nothing in it is left out. A `brief` one fits a terminal. */
export function rankedTable(given: readonly RankedRow[], assumed: Assumed, brief = false): Table {
  const rows = given.map((row) => (isStale(row) ? { ...row, latestWeek: null } : row));
  const shown = columnsOf(groupNoun(rows.map(({ label }) => label)), assumed, brief).filter(([, cellOf]) =>
    rows.some((row) => (cellOf(row) ?? "") !== ""),
  );
  const table = {
    columns: shown.map(([name]) => name),
    rows: rows.map((row) => shown.map(([, cellOf]) => cellOf(row))),
  };
  return brief ? fitTerminal(table) : { ...table, dense: true };
}
