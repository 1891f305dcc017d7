import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import { countOf } from "../../errors/wording.ts";
import { sum } from "../../numerics/statistics.ts";
import type { Layout } from "../layout/layout.ts";
import type { ReportColumns } from "../layout/repeats.ts";
import { marksStart, saysReportDate, saysWeek } from "../layout/time-words.ts";
import { quote } from "../names.ts";
import { ChoiceError, type Reading, startReading } from "../reading.ts";
import { isMissing } from "../table/numbers.ts";
import { cellText } from "../table/rows.ts";
import { lastBeforeStrays } from "../stray-dates.ts";
import { toDayNumber, toIsoDate } from "../time-axis.ts";
import { resolveTimes, type Times } from "../time/resolve.ts";
import { type Gathered, keepRows, type Part } from "./gather.ts";
import { readBound } from "./window.ts";

/** What a file's report dates say, once each part's `reports` are day numbers. NaN there is a row without one. */
export interface ReportDates extends ReportColumns {
  /** The distinct dates, ascending, up to the one asked for. */
  days: number[];
  asOf: number;
  /** Whether `asOf` is only that of a table's last cell, which may be a filler for a day still to come. */
  isGuessed: boolean;
}

/** Any one of a weekly table's days, or undefined if they do not all fall on one weekday. */
function weeklyDay({ at, dated }: Times): number | undefined {
  const days = [...new Set(at.filter((day) => day !== undefined))];
  return dated && days.length > 1 && days.every((day) => (day - days[0]) % 7 === 0) ? days[0] : undefined;
}

/** Delays are in the unit that their name gives, or else in the series' own step. */
function delayUnit({ name }: ReportColumns, delays: number[], times: Times, { decisions }: Reading): number {
  const inDays =
    /day|\dd\b|_d\b/i.test(name) || weeklyDay(times) === undefined || delays.every((delay) => !(delay % 7));
  const inWeeks = times.dated && (/week|\dw\b|_w\b/i.test(name) || !inDays);
  if (times.dated) decisions.push(`Delays are in ${inWeeks ? "weeks" : "days"}.`);
  return inWeeks ? 7 : 1;
}

/** For each distinct cell, its day or its delay in days. Like a week of events, a week of reports is dated by its end. */
function readCells(
  gathered: Gathered,
  columns: ReportColumns,
  layout: Layout,
  times: Times,
  reading: Reading,
): number[] {
  const [weekDay, timeName] = [weeklyDay(times), layout.time?.name ?? ""];
  const areStarts = weekDay !== undefined && !times.period && layout.shape !== "line list" && marksStart(timeName);
  if (columns.areDelays) {
    const delays = gathered.reports.map((cell) => (cellText(cell) === "" ? NaN : Number(cell)));
    const unit = delayUnit(columns, delays, times, reading);
    return delays.map((delay) => unit * delay + (areStarts ? 6 : 0));
  }
  const { dateOrder, weeks } = { ...reading.options, ...reading.settings };
  const { at, dated } = resolveTimes(gathered.reports, columns.name, layout.named, startReading({ dateOrder, weeks }));
  if (dated !== times.dated)
    throw new InputError(
      `Of ${quote(columns.name)} and the times, one holds dates and the other plain numbers. Give both as dates.`,
    );
  const weekStart = areStarts ? weekDay : times.period === "week" ? (weekDay ?? NaN) - 6 : NaN;
  const beginWeeks = saysWeek(columns.name) && at.every((day) => day === undefined || (day - weekStart) % 7 === 0);
  return at.map((day) => (day ?? NaN) + (beginWeeks ? 6 : 0));
}

function checkReadable({ parts, reports }: Gathered, days: number[], { name }: ReportColumns): void {
  const bad = days.findIndex((day, id) => Number.isNaN(day) && !isMissing(reports[id]));
  const part = bad < 0 ? undefined : parts.find((each) => each.isWanted && each.reports.includes(bad));
  if (!part) return;
  const line = part.lines[part.reports.indexOf(bad)];
  throw new InputError(
    `Line ${line}: ${quote(reports[bad])} in column ${quote(name)} does not say when the row was reported. Correct it.`,
    { line },
  );
}

/** A few cases reported before their event are slips. Many show that the column dates something else. */
function checkOrder(
  { parts }: Gathered,
  days: number[],
  { name }: ReportColumns,
  { at }: Times,
  { warnings }: Reading,
): void {
  const early = parts.flatMap(({ times, reports, lines }) =>
    lines.filter((_, row) => days[reports[row]] < (at[times[row]] ?? NaN)),
  );
  if (early.length === 0) return;
  const first = early.reduce((low, line) => Math.min(low, line));
  const finding = `In ${countOf(early.length, "row")}, ${quote(name)} is before the date that is counted, first on line ${first}.`;
  if (early.length > 0.2 * sum(parts.map(({ lines }) => lines.length)) && early.length > 1)
    throw new InputError(`${finding} It cannot be when they became known: check ${option("dateColumn")}.`, {
      line: first,
    });
  warnings.push(`${finding} Check those dates.`);
}

function repeatsDates(parts: Part[], { at }: Times): boolean {
  return parts.some(({ times }) => new Set(times.map((id) => at[id])).size < times.length);
}

/** Keeps the rows that were known by a day. Where there are no report dates, those are the rows dated by then. */
function keepKnown(
  gathered: Gathered,
  asOf: number,
  dayOf: (part: Part, row: number) => number,
  times: Times,
  { decisions, warnings }: Reading,
): void {
  const show = (day: number): string | number => (times.dated ? toIsoDate(day) : day);
  const used = new Set<number | undefined>();
  let [first, undated] = [Infinity, 0];
  for (const part of gathered.parts)
    keepRows(part, (row) => {
      const day = dayOf(part, row);
      if (part.isWanted && day < first) first = day;
      if (part.isWanted && Number.isNaN(day)) undated++;
      if (day <= asOf) used.add(times.at[part.times[row]]);
      return day <= asOf;
    });
  gathered.parts = gathered.parts.filter((part) => part.times.length > 0);
  times.at = times.at.map((time) => (time !== undefined && time > asOf && !used.has(time) ? undefined : time));
  if (asOf < first && first < Infinity)
    throw new ChoiceError(
      "asOf",
      `Nothing was known by ${option("asOf", show(asOf))}: the first report is of ${show(first)}. Give that or a later one.`,
    );
  decisions.push(`Used only what was known by ${show(asOf)}.`);
  if (undated > 0) warnings.push(`Left out ${countOf(undated, "row")} with no date of report, for ${option("asOf")}.`);
}

/** A list's few rows that are dated well after the rest do not say how far it has got. Gives the last day that does. */
function setStraysAside(gathered: Gathered, times: Times, { warnings }: Reading): number | undefined {
  const eventOf = (part: Part, row: number): number => times.at[part.times[row]] ?? NaN;
  const latestOf = (part: Part, row: number): number =>
    Math.max(...[part.reports[row], eventOf(part, row)].filter(Number.isFinite));
  const last = lastBeforeStrays(gathered.parts.flatMap((part) => part.times.map((_, row) => latestOf(part, row))));
  if (last === undefined) return undefined;
  const strays = gathered.parts.flatMap((part) =>
    part.lines.flatMap((line, row) =>
      latestOf(part, row) > last ? { line, day: latestOf(part, row), isKept: eventOf(part, row) <= last } : [],
    ),
  );
  for (const part of gathered.parts) {
    keepRows(part, (row) => latestOf(part, row) <= last || eventOf(part, row) <= last);
    part.reports = part.reports.map((day) => (day > last ? NaN : day));
  }
  gathered.parts = gathered.parts.filter((part) => part.times.length > 0);
  times.at = times.at.map((time) => (time !== undefined && time > last ? undefined : time));
  const { line, day } = strays.reduce((latest, stray) => (stray.day > latest.day ? stray : latest));
  const dropped = strays.filter(({ isKept }) => !isKept).length;
  warnings.push(
    `The list stops at ${toIsoDate(last)} but for ${countOf(strays.length, "row")} dated well after it, such as ${toIsoDate(day)} on line ${line}. ` +
      `That is taken as a slip${dropped > 0 ? `, and ${countOf(dropped, "row")} left out` : " in the date of report"}. ` +
      `Correct it, or give ${option("asOf", toIsoDate(day))} if it is right.`,
  );
  return last;
}

/** Reads when each row became known, and leaves out those that came after `asOf`. */
export function settleReportDates(
  gathered: Gathered,
  layout: Layout,
  times: Times,
  reading: Reading,
): ReportDates | undefined {
  const { options, decisions, warnings } = reading;
  const asOf = options.asOf === undefined ? undefined : toDayNumber(readBound("asOf", options.asOf, times.dated));
  const timeOf = (part: Part, row: number): number => times.at[part.times[row]] ?? NaN;
  const columns = layout.reports;
  const mayStray = asOf === undefined && layout.shape === "line list" && times.dated && !columns?.areCopies;
  if (!columns) {
    if (mayStray) setStraysAside(gathered, times, reading);
    if (asOf === undefined) return undefined;
    keepKnown(gathered, asOf, timeOf, times, reading);
    const areReported = layout.shape === "line list" && saysReportDate(layout.time?.name ?? "");
    if (!areReported)
      warnings.push(
        `No column says when each count became known, so those up to ${option("asOf")} include any later revisions.`,
      );
    return undefined;
  }
  let cells: number[];
  try {
    cells = readCells(gathered, columns, layout, times, reading);
    checkReadable(gathered, cells, columns);
    if (layout.shape === "line list" && !columns.areDelays && !times.period)
      checkOrder(gathered, cells, columns, times, reading);
  } catch (error) {
    const isCounted = layout.shape === "line list" && !columns.areCopies;
    const areNeeded = asOf !== undefined || (!isCounted && repeatsDates(gathered.parts, times));
    if (areNeeded || !(error instanceof InputError)) throw error;
    decisions.push(`The dates of report were not used. ${error.text}`);
    return undefined;
  }
  for (const part of gathered.parts)
    part.reports = part.reports.map((id, row) => cells[id] + (columns.areDelays ? timeOf(part, row) : 0));
  decisions.push(
    columns.across
      ? `The table is a reporting triangle, with a column for each ${columns.areDelays ? "delay" : "date of report"}.`
      : `Column ${quote(columns.name)} says when each ${columns.areCopies ? "copy of the data was made" : "row was reported"}.`,
  );
  if (asOf !== undefined) keepKnown(gathered, asOf, (part, row) => part.reports[row], times, reading);
  const last = asOf ?? (mayStray ? setStraysAside(gathered, times, reading) : undefined);
  const known = new Set(columns.areDelays ? [] : cells);
  if (columns.areDelays) for (const part of gathered.parts) for (const day of part.reports) known.add(day);
  const days = [...known].filter((day) => day <= (last ?? Infinity)).sort((a, b) => a - b);
  const isGuessed = asOf === undefined && columns.across !== undefined && !columns.areCopies;
  return days.length === 0 ? undefined : { ...columns, days, asOf: asOf ?? days[days.length - 1], isGuessed };
}
