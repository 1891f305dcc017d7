// Cases with a date of report but none of onset. They are mostly the latest, so leaving them out would look like a fall.
import { option } from "../../errors/option.ts";
import { countOf, formatPercent } from "../../errors/wording.ts";
import { sum } from "../../numerics/statistics.ts";
import type { Layout } from "../layout/layout.ts";
import { isBareDate, saysEventDate, saysOutcomeDate } from "../layout/time-words.ts";
import { quote } from "../names.ts";
import { ChoiceError, type Reading } from "../reading.ts";
import { isMissing, isNumber, parseNumber } from "../table/numbers.ts";
import { cellText } from "../table/rows.ts";
import { monthEnd, monthOf } from "../time/calendar.ts";
import type { Times } from "../time/resolve.ts";
import { parseStamp } from "../time/stamps.ts";
import { type Gathered, keepRows, type Part } from "./gather.ts";
import type { ReportDates } from "./report-dates.ts";
import { leftOut, type RowTest } from "./undated-rows.ts";

/** The cases with both dates that a list needs, and those whose delays are drawn on for each day of report. */
const [FEWEST_DATED, ENOUGH_DELAYS] = [10, 30];
/** A place or group keeps to its own delays if it has enough within this many days. */
const OWN_REACH = 7;
/** Under a name that says nothing, a date is taken to be one that every case has if this share of them do. */
const NEARLY_ALL = 0.8;
/** A table of counts cannot be dated case by case. It is refused if it lacks the date of this share of its latest. */
const MOST_LEFT_OUT = 0.1;
/** Its multiples spread evenly between 0 and 1, however few are taken. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

type Delays = [report: number, delays: number[]][];

/** A test for the rows that lack a date but have a report. A blank date of death or admission means that there was none. */
export function placeableRows(
  { parts, times: cells, reports }: Gathered,
  { at }: Times,
  { shape, time, reports: columns }: Layout,
): RowTest {
  if (shape === "across" || !time || !columns || columns.areCopies || columns.areDelays) return () => false;
  const isReport = reports.map((cell) => /^\d+$/.test(cellText(cell)) || parseStamp(cellText(cell)) !== undefined);
  const count = (holds: (id: number) => boolean): number =>
    sum(parts.map((part) => part.times.filter((id, row) => isReport[part.reports[row]] && holds(id)).length));
  const dated = count((id) => at[id] !== undefined);
  const isOfAll = saysEventDate(time.name) || isBareDate(time.name) || dated >= NEARLY_ALL * count(() => true);
  if (dated < FEWEST_DATED || !isOfAll || saysOutcomeDate(time.name)) return () => false;
  return (part, row) =>
    isReport[part.reports[row]] &&
    isMissing(cells[part.times[row]]) &&
    (shape === "line list" || (cells[part.times[row]] !== "" && isNumber(part.cells[0][row])));
}

/** The share of the last week's reports that `holds`, with each row weighed by its first count, if it has one. */
function shareOfLastWeek(parts: Part[], { asOf }: ReportDates, holds: RowTest, weighs: boolean): number {
  let [some, all] = [0, 0];
  for (const part of parts.filter(({ isWanted }) => isWanted))
    for (const [row, report] of part.reports.entries()) {
      if (!(report > asOf - 7)) continue;
      const weight = weighs ? (parseNumber(part.cells[0][row], ".") ?? 0) : 1;
      all += weight;
      if (holds(part, row)) some += weight;
    }
  return all > 0 ? some / all : 0;
}

function delaysByReport(parts: Part[], { at, period }: Times): Delays {
  const byReport = new Map<number, number[]>();
  for (const { times, reports } of parts)
    for (const [row, report] of reports.entries()) {
      const delay = report - (at[times[row]] ?? NaN);
      // A week or a month is dated by its end, which may come after the report.
      if (delay >= (period ? -31 : 0) && !byReport.get(report)?.push(delay)) byReport.set(report, [delay]);
    }
  return [...byReport];
}

/** The delays of the cases reported nearest to a day, ascending, and how far from that day they had to be sought. */
function delaysNear(all: Delays, day: number): { delays: number[]; reach: number } {
  const found: number[][] = [];
  let [size, reach] = [0, 0];
  for (const [report, delays] of all.toSorted(([a], [b]) => Math.abs(a - day) - Math.abs(b - day))) {
    if (size >= ENOUGH_DELAYS && Math.abs(report - day) > reach) break;
    found.push(delays);
    [size, reach] = [size + delays.length, Math.abs(report - day)];
  }
  return { delays: found.flat().sort((a, b) => a - b), reach: size < ENOUGH_DELAYS ? Infinity : reach };
}

/** Gives the index of a day among the times, after moving it on to their weeks or months, and not before the first. */
function timeFinder({ at, period, dated }: Times): (rough: number, report: number) => number {
  const ids = new Map(at.flatMap((day, id) => (day === undefined ? [] : [[day, id] as const])));
  const days = [...ids.keys()];
  const first = days.reduce((low, day) => Math.min(low, day));
  const isWeekly = dated && days.length > 1 && days.every((day) => (day - first) % 7 === 0);
  return (rough, report) => {
    const nearest = first + 7 * Math.round((rough - first) / 7);
    const weekly = nearest > report && !period ? nearest - 7 : nearest;
    const day = Math.max(first, period === "month" ? monthEnd(monthOf(rough - 15)) : isWeekly ? weekly : rough);
    const id = ids.get(day) ?? at.push(day) - 1;
    ids.set(day, id);
    return id;
  };
}

/**
 * Dates each case that has only its report, by the delays of those reported around then. Delays that are counted back
 * from a report are all seen, so they need no correction. The cases are spread evenly over them, without chance.
 */
export function placeUndatedRows(
  gathered: Gathered,
  times: Times,
  { shape, time }: Layout,
  reports: ReportDates | undefined,
  { warnings }: Reading,
): void {
  const isUndated = (part: Part, row: number): boolean => times.at[part.times[row]] === undefined;
  const lacking = gathered.parts.filter((part) => part.times.some((_, row) => isUndated(part, row)));
  if (lacking.length === 0) return;
  const [name, isList] = [quote(time?.name ?? ""), shape === "line list"];
  const share = reports ? shareOfLastWeek(gathered.parts, reports, isUndated, !isList) : 0;
  if (reports && !isList && share > MOST_LEFT_OUT)
    throw new ChoiceError(
      "dateColumn",
      `${name} is missing for ${formatPercent(share, 2)} of the last week's reports, and leaving those out would look like a fall. Give a row for each case, so that they can be dated; or count by report, with ${option("dateColumn", reports.name)} and ${option("sum")}.`,
    );
  const pooled = reports && isList ? delaysByReport(gathered.parts, times) : [];
  let placed = 0;
  const left: number[] = [];
  const idOf = pooled.length > 0 ? timeFinder(times) : undefined;
  for (const part of lacking) {
    const rows = [...part.times.keys()].filter((row) => isUndated(part, row) && !Number.isNaN(part.reports[row]));
    const own = delaysByReport([part], times);
    let [day, delays]: [number, number[]] = [NaN, []];
    for (const row of rows.sort((a, b) => part.reports[a] - part.reports[b])) {
      if (!idOf) break;
      if (part.reports[row] !== day) {
        day = part.reports[row];
        const near = delaysNear(own, day);
        ({ delays } = near.reach <= OWN_REACH ? near : delaysNear(pooled, day));
      }
      part.times[row] = idOf(day - delays[Math.floor(((0.5 + placed++ * GOLDEN) % 1) * delays.length)], day);
    }
    for (const [row, line] of part.lines.entries()) if (isUndated(part, row)) left.push(line);
    keepRows(part, (row) => !isUndated(part, row));
  }
  gathered.parts = gathered.parts.filter((part) => part.times.length > 0);
  if (left.length > 0) warnings.push(leftOut(left));
  if (!reports || placed === 0) return;
  const recent = share >= 0.01 ? `, including ${formatPercent(share, 2)} of the last week's reports` : "";
  warnings.push(
    `${name} is blank for ${countOf(placed, "case")}${recent}. Each was dated back from its ${quote(reports.name)}, by the delays of cases reported around then. ` +
      `If their delays differ, check the trend with ${option("dateColumn", reports.name)}.`,
  );
}
