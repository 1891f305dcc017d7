import { option } from "../../errors/option.ts";
import { listSome, quote } from "../names.ts";
import { ChoiceError, type Reading } from "../reading.ts";
import { findColumn, type Frame } from "../table/frame.ts";
import { type Cell, cellText } from "../table/rows.ts";
import { SERIAL_OF_1904, weekdayOf } from "../time/calendar.ts";
import { isSerial, stampOfNumber } from "../time/number-codes.ts";
import { areYearCodes } from "../time/period-codes.ts";
import { parseStamp } from "../time/stamps.ts";
import { datedRows, daysMeant, numbersOf, sampleOf, stampIn } from "./column-sample.ts";
import { checkHasYear, splitDate } from "./split-dates.ts";
import { namesTime } from "./time-names.ts";
import * as timeWords from "./time-words.ts";
import * as words from "./vocabulary.ts";
import { weekStarter, whyWeekStarts } from "./week-starts.ts";

/** Where a long table keeps its time. */
export interface TimeColumns {
  columns: number[];
  name: string;
  /** A row's time as one cell, joined from several columns where need be. */
  cellOf(cells: Cell[]): Cell;
}

function single(frame: Frame, column: number, reading: Reading): TimeColumns {
  const name = frame.header[column];
  const written = (cells: Cell[]): Cell => cells[column] ?? "";
  checkHasYear(frame, column);
  const reason = whyWeekStarts(frame, column, reading);
  if (reason !== undefined) {
    reading.decisions.push(`The dates in ${quote(name)} are first days, since ${reason}.`);
    const weekOf = weekStarter(frame);
    return { columns: [column], name, cellOf: (cells) => weekOf(written(cells)) };
  }
  if (!frame.from1904) return { columns: [column], name, cellOf: written };
  const isNamedDate = timeWords.saysDate(name) || frame.types[column] === "date";
  const shift = (cell: Cell): Cell =>
    typeof cell === "number" && isSerial(cell + SERIAL_OF_1904, isNamedDate) ? cell + SERIAL_OF_1904 : cell;
  return { columns: [column], name, cellOf: (cells) => shift(written(cells)) };
}

const isConstant = (frame: Frame, column: number): boolean =>
  new Set(sampleOf(frame, column).filter((cell) => cell !== "")).size === 1;

function isPeriod(frame: Frame, column: number): boolean {
  const first = cellText(sampleOf(frame, column).find((cell) => cell !== ""));
  const type = parseStamp(first)?.type;
  return type === "week" || type === "month" || type === "numbered" || /^(19|20)\d\d[0-5]\d$/.test(first);
}

/** Whether another column has the last day of the week that this one begins, whatever their names. */
function isFollowedByEnd(frame: Frame, column: number, dates: number[]): boolean {
  const others = dates.filter((other) => other !== column && !saysLaterDate(frame.header[other]));
  const rows = others.length > 0 ? datedRows(frame, column) : [];
  return (
    rows.length > 0 &&
    others.some((other) =>
      rows.every(({ cells, days }) =>
        days.some(
          (day) =>
            (weekdayOf(day) <= 1 || timeWords.saysEnd(frame.header[other])) &&
            daysMeant(stampIn(cells[other], frame)).includes(day + 6),
        ),
      ),
    )
  );
}

/** Higher for the column that is likelier to date the event that is counted. */
function dateScore(frame: Frame, column: number, dates: number[]): number {
  const name = frame.header[column];
  const faults = [
    [16, isConstant(frame, column)],
    [8, timeWords.saysOtherDate(name)],
    [4, isPeriod(frame, column)],
    [2, timeWords.marksStart(name) || isFollowedByEnd(frame, column, dates)],
    [2, words.measureOf(name) === "deaths" || words.measureOf(name) === "other"],
    [1, !timeWords.saysOnset(name)],
    // A forecast hub's "reference_date" is the forecast's own.
    [0.5, !timeWords.saysTarget(name)],
    [0.25, timeWords.saysMmwrWeek(name) && dates.some((other) => /^iso/i.test(frame.header[other]))],
  ] as const;
  return -faults.reduce((sum, [weight, holds]) => sum + (holds ? weight : 0), 0);
}

/** Whether a name is that of the date of a report or of a copy of the data, which come after the event. */
function saysLaterDate(name: string): boolean {
  const isReport = timeWords.saysReportDate(name) && !timeWords.saysEventDate(name);
  return isReport || timeWords.saysResult(name) || timeWords.saysOtherDate(name);
}

/** Whether the rows of one report or copy have different times, so that those cannot have been worked out from it. */
function variesWithin({ sample }: Frame, report: number, timeOf: (cells: Cell[]) => Cell): boolean {
  const first = new Map<Cell, Cell>();
  return sample.some(({ cells }) => {
    if (!first.has(cells[report])) first.set(cells[report], timeOf(cells));
    return cellText(cells[report]) !== "" && first.get(cells[report]) !== timeOf(cells);
  });
}

/** The columns of dates, without those of reports where the event's own stands beside them. */
function eventColumns(frame: Frame, dates: number[]): number[] {
  const later = dates.filter((column) => saysLaterDate(frame.header[column]));
  const others = dates.filter((column) => !later.includes(column));
  const datesEvent = (column: number): boolean => {
    const name = frame.header[column];
    const filled = sampleOf(frame, column).filter((cell) => /\d/.test(cellText(cell))).length / frame.sample.length;
    if (timeWords.saysEventDate(name)) return filled > 0.5;
    if (filled < 0.9 || isConstant(frame, column)) return false;
    if (timeWords.isBareDate(name) || words.measureOf(name) === "deaths") return true;
    const isWeek = timeWords.saysWeek(name) || isPeriod(frame, column);
    return isWeek && later.some((report) => variesWithin(frame, report, (cells) => cells[column]));
  };
  return later.length > 0 && others.some(datesEvent) ? others : dates;
}

/** 2022/23 and 2023/24 are seasons, and not the 23rd and 24th weeks. */
function isSeason(frame: Frame, column: number): boolean {
  const texts = new Set(sampleOf(frame, column).map(cellText).filter(Boolean));
  const spansTwoYears = (text: string): boolean =>
    /^\d{4}\D\d\d$/.test(text) && (Number(text.slice(0, 4)) + 1) % 100 === Number(text.slice(5));
  return [...texts].every(spansTwoYears) && (texts.size > 1 || timeWords.saysSeason(frame.header[column]));
}

function dateColumns(frame: Frame): number[] {
  const isCoded = (column: number): boolean => {
    const name = frame.header[column];
    if (words.saysCount(name) || (words.measureOf(name) !== undefined && !timeWords.saysOnset(name))) return false;
    if (timeWords.saysDate(name) || namesTime(name, timeWords.saysWeek))
      return numbersOf(frame, column).every((number) => number >= 10_000);
    if (timeWords.saysOnset(name)) return numbersOf(frame, column).every((number) => stampOfNumber(number));
    const isOther = words.saysIdentifier(name) || words.saysCode(name) || words.placeLevel(name) !== undefined;
    return isPeriod(frame, column) && !isOther && !words.isCaseNumber(name) && areYearCodes(numbersOf(frame, column));
  };
  return frame.types.flatMap((type, column) =>
    (type === "date" && !isSeason(frame, column)) || (type === "number" && isCoded(column)) ? column : [],
  );
}

/** A column of plain numbers, or of unreadable dates, that is named as time; or else a first column that runs in order. */
function otherTimeColumn(frame: Frame): number {
  const { header, types } = frame;
  const tests = [timeWords.saysDate, timeWords.saysTime, timeWords.saysWeek, timeWords.saysMonth, timeWords.saysYear];
  for (const type of ["number", "text"])
    for (const test of tests) {
      const column = header.findIndex((name, index) => types[index] === type && namesTime(name, test));
      if (column >= 0) return column;
    }
  const numbers = numbersOf(frame, 0);
  const directions = new Set(numbers.slice(1).map((number, row) => Math.sign(number - numbers[row])));
  const isOrdered = directions.size === 1 && !directions.has(0);
  const isUnnamed = words.measureOf(header[0]) === undefined && words.statedKind(header[0]) === undefined;
  return types[0] === "number" && types.includes("number", 1) && isOrdered && isUnnamed ? 0 : -1;
}

/** The column that `reportColumn` names, if it names one. */
export function askedReportColumn(frame: Frame, { options: { reportColumn } }: Reading): number | undefined {
  const isNone = reportColumn === undefined || (/^none$/i.test(reportColumn) && !frame.header.includes(reportColumn));
  return isNone ? undefined : findColumn(frame, reportColumn, "reportColumn");
}

/** The columns that give each row's time. Undefined for a lone column of counts, whose rows are simply numbered. */
export function findTimeColumns(frame: Frame, reading: Reading): TimeColumns | undefined {
  const { options, choices, decisions } = reading;
  const report = askedReportColumn(frame, reading);
  const dates = dateColumns(frame).filter((column) => column !== report);
  const other = otherTimeColumn(frame);
  choices.dateColumns = [...new Set([...dates, other])].flatMap((column) => frame.header[column] ?? []);
  if (options.dateColumn !== undefined) {
    const column = findColumn(frame, options.dateColumn, "dateColumn");
    return splitDate(frame, column) ?? single(frame, column, reading);
  }
  const events = eventColumns(frame, dates);
  const scores = events.map((column) => dateScore(frame, column, dates));
  const best = events[scores.indexOf(Math.max(...scores))];
  const isDoubtful = best === undefined || (isConstant(frame, best) && frame.sample.length > 1 && events === dates);
  /** Whether `best` dates a report or a copy that holds several of these times. */
  const reports = (timeOf: (cells: Cell[]) => Cell): boolean =>
    saysLaterDate(frame.header[best]) && variesWithin(frame, best, timeOf);
  const split = splitDate(frame);
  const spellsOut = (columns: number[]): boolean =>
    columns.includes(best) ||
    (columns.length === 3 && parseStamp(cellText(frame.sample[0].cells[best]))?.type === "unordered");
  if (split && (isDoubtful || spellsOut(split.columns) || reports(split.cellOf))) return split;
  const isNumbered = other >= 0 && frame.types[other] === "number";
  const isInCopies = (): boolean =>
    timeWords.saysOtherDate(frame.header[best]) && namesTime(frame.header[other]) && reports((cells) => cells[other]);
  if (best === undefined ? other >= 0 : isNumbered && (isDoubtful || isInCopies()))
    return single(frame, other, reading);
  if (best !== undefined) {
    const rest = dates.flatMap((column) => (column === best ? [] : quote(frame.header[column])));
    if (rest.length > 0) decisions.push(`Other columns of dates, for ${option("dateColumn")}: ${listSome(rest)}.`);
    return single(frame, best, reading);
  }
  if (frame.header.length === 1 && frame.types[0] === "number") return undefined;
  choices.dateColumns = frame.header;
  throw new ChoiceError(
    "dateColumn",
    `No column holds dates or times. Name one with ${option("dateColumn")}; the columns are ${listSome(frame.header.map(quote), 12)}.`,
  );
}

/** The columns that are headed by a date or a numbered day, with that time, if the table runs across. */
export function findTimesAcross({ header, hasHeader, types }: Frame): Map<number, Cell> | undefined {
  if (!hasHeader) return undefined;
  const headed = (read: (name: string) => Cell | undefined): Map<number, Cell> =>
    new Map(header.flatMap((name, column) => (read(name) === undefined ? [] : [[column, read(name) ?? ""] as const])));
  const dated = headed((name) => (parseStamp(name) ? name : undefined));
  if (dated.size > (types.includes("date") ? 2 : 1)) return dated;
  const numbered = headed((name) => /^(?:(?:day|week|wk|[dwt])[ _]?)?(\d+)$/i.exec(name)?.[1]);
  const hasTimeColumn =
    types.includes("date") ||
    header.some(
      (name, column) =>
        types[column] === "number" &&
        !numbered.has(column) &&
        (timeWords.saysTime(name) || timeWords.saysWeek(name) || timeWords.saysDate(name)),
    );
  return numbered.size >= 3 && !hasTimeColumn ? numbered : undefined;
}
