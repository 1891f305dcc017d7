// The columns, beside the labels, that tell apart the rows of one date: when each was reported, and codes.
import { option } from "../../errors/option.ts";
import { quote } from "../names.ts";
import { ChoiceError, type Reading } from "../reading.ts";
import type { Frame } from "../table/frame.ts";
import { type Cell, cellText, isBlank, type Row } from "../table/rows.ts";
import { isMissing } from "../table/numbers.ts";
import { parseStamp } from "../time/stamps.ts";
import { sampleOf } from "./column-sample.ts";
import { laterDates, unusedLaterDate } from "./later-dates.ts";
import { askedReportColumn, type TimeColumns } from "./time-columns.ts";
import {
  saysCopy,
  saysDate,
  saysFileDate,
  saysKnownDate,
  saysReportDate,
  saysSnapshot,
  saysTime,
  saysWeek,
} from "./time-words.ts";
import * as words from "./vocabulary.ts";
import { oneOf } from "./word-tests.ts";

/** Where a table says when its numbers became known. */
export interface ReportColumns {
  name: string;
  /** Whether each date is that of a copy of all the data, and not of some late reports. */
  areCopies: boolean;
  /** Whether the cells give the time since the event, and not a date. */
  areDelays: boolean;
  column?: number;
  /** In a triangle with a column for each delay or report date, those columns with what heads them. */
  across?: Map<number, Cell>;
}

const isDelayName = oneOf("(report(ing)?_)?(delay|lag|verzug)(_in)?(_(days?|weeks?|d|w))?");
const DELAY_HEADING = /^(delay|lag|d|w|value|day|week|)[_ .]?(>|\+|)(\d{1,3})[_ ]?(d|w|days?|weeks?|)\+?$/i;

const distinct = (rows: Row[], keyOf: (cells: Cell[]) => unknown): number =>
  new Set(rows.map(({ cells }) => keyOf(cells))).size;

/** The rows of the sample, keyed by their time and by some more columns. */
export const keyBy =
  (time: TimeColumns, columns: number[]) =>
  (cells: Cell[]): string =>
    [time.cellOf(cells), ...columns.map((column) => cells[column])].join("\0");

/** Whether a column's values are in more rows of the sample than the key alone can tell apart. */
function tellsApart({ sample }: Frame, time: TimeColumns, known: number[], column: number): boolean {
  const rows = sample.filter(({ cells }) => !isBlank(time.cellOf(cells)));
  return distinct(rows, keyBy(time, [...known, column])) > distinct(rows, keyBy(time, known));
}

/** The latest rows of a triangle have had the least time to fill. */
function isStaircase(frame: Frame, columns: number[]): boolean {
  const filled = frame.sample.map(({ cells }) => columns.findLastIndex((column) => !isMissing(cells[column])) + 1);
  return [filled.slice(-3).reverse(), filled.slice(0, 3)].some(([a, b, c]) => a > 0 && a < b && b < c);
}

/** A triangle with a row for each date, and a column for each delay or each date of report. */
export function findReportsAcross(frame: Frame): ReportColumns | undefined {
  const { header, types, hasHeader } = frame;
  const dates = header.filter((_, column) => types[column] === "date");
  if (!hasHeader || dates.length !== 1 || saysCopy(dates[0]) || saysFileDate(dates[0])) return undefined;
  const dated = [...header.entries()].filter(([, name]) => parseStamp(name) !== undefined);
  const isByDate = new Set(sampleOf(frame, header.indexOf(dates[0]))).size > 2 && !saysReportDate(dates[0]);
  if (dated.length > 2)
    return isByDate ? { name: "the header", areCopies: false, areDelays: false, across: new Map(dated) } : undefined;
  const heads = header.flatMap((name, column) => {
    const [, prefix, over, delay, unit] = DELAY_HEADING.exec(name) ?? [];
    return delay === undefined ? [] : { column, word: prefix + unit, delay: Number(delay) + Number(over === ">") };
  });
  if (heads.length < 3 || heads.some(({ delay }, index) => delay !== heads[0].delay + index)) return undefined;
  const [{ word, delay, column }] = heads;
  const columns = heads.map((head) => head.column);
  if (delay > 1 || !(/delay|lag/i.test(word) || (word !== "" && delay === 0) || isStaircase(frame, columns)))
    return undefined;
  const across = new Map(heads.map((head) => [head.column, head.delay]));
  return { name: header[column], areCopies: false, areDelays: true, across };
}

/** Whether a column holds dates, week codes, or numbered days like those of the table's own time. */
function holdsTimes(frame: Frame, column: number, time: TimeColumns | undefined): boolean {
  const { header, types } = frame;
  if (types[column] !== "number") return types[column] === "date";
  const name = header[column];
  if (words.measureOf(name) !== undefined || words.saysCount(name) || words.statedKind(name) !== undefined)
    return false;
  const isNumbered = time !== undefined && types[time.columns[0]] === "number" && (saysTime(name) || saysWeek(name));
  const isCode = (cell: Cell): boolean => /^((19|20)\d{4}(\d\d)?|[34]\d{4}|)$/.test(cellText(cell));
  return isNumbered || ((saysDate(name) || saysWeek(name) || saysCopy(name)) && sampleOf(frame, column).every(isCode));
}

/** The column that the user named. Plain numbers beside dates are delays. */
function namedReports(frame: Frame, column: number, time: TimeColumns | undefined, isLineList: boolean): ReportColumns {
  const name = frame.header[column];
  const isTime = holdsTimes(frame, column, time);
  const areDelays =
    frame.types[column] === "number" &&
    (isDelayName(name) || (!isTime && frame.types[time?.columns[0] ?? -1] === "date"));
  if (time?.columns.includes(column) || (frame.types[column] === "text" && !isTime))
    throw new ChoiceError(
      "reportColumn",
      `${option("reportColumn")} needs a column of dates or delays, beside the dates that are counted. ${quote(name)} is not one. Name another, or check ${option("dateColumn")}.`,
    );
  return { name, column, areDelays, areCopies: isLineList ? saysSnapshot(name) : saysCopy(name) || saysFileDate(name) };
}

/**
 * Among the `free` columns, the one that says when each row became known. Unless rows are added up, its name must say
 * so, or suggest it where its dates follow those that are counted.
 */
export function findReportColumn(
  frame: Frame,
  time: TimeColumns | undefined,
  labels: number[],
  isLineList: boolean,
  free: number[],
  reading: Reading,
): ReportColumns | undefined {
  const { options, warnings } = reading;
  const asked = askedReportColumn(frame, reading);
  if (options.reportColumn !== undefined)
    return asked === undefined ? undefined : namedReports(frame, asked, time, isLineList);
  const addsUp = options.sum === true;
  const isByReport = time !== undefined && (saysReportDate(time.name) || saysCopy(time.name));
  const ranked = free.flatMap((column) => {
    const name = frame.header[column];
    const areDelays = frame.types[column] === "number" && isDelayName(name) && time !== undefined && !isByReport;
    if (!areDelays && !holdsTimes(frame, column, time)) return [];
    const areCopies = saysCopy(name) || (saysFileDate(name) && !isLineList);
    if (isLineList && areCopies && !saysSnapshot(name)) return [];
    const isNamed = areCopies || areDelays || (saysReportDate(name) && words.measureOf(name) !== "deaths");
    const splits = time !== undefined && tellsApart(frame, time, labels, column);
    if (!isNamed && (isLineList || !addsUp || !splits || isByReport)) return [];
    const rank = 8 * Number(splits) + 4 * Number(isNamed) + 2 * Number(!areDelays) + Number(saysCopy(name));
    return { rank, found: { name, column, areCopies, areDelays } };
  });
  if (ranked.length > 0 || !time) return ranked.sort((a, b) => b.rank - a.rank)[0]?.found;
  const dates = free.filter(
    (column) => holdsTimes(frame, column, time) && (isLineList || tellsApart(frame, time, labels, column)),
  );
  const later = laterDates(frame, time, dates);
  const column = later.find((each) => saysKnownDate(frame.header[each]));
  if (column !== undefined) return { name: frame.header[column], column, areCopies: false, areDelays: false };
  if (isLineList && later.length > 0) warnings.push(unusedLaterDate(frame.header[later[0]], time));
  return undefined;
}

/**
 * Among some columns of numbers or dates, those that label the rows: a version, or a code for an age group. A code has
 * about as many values as a date has rows, and is not named as a count.
 */
export function findCodes(
  frame: Frame,
  time: TimeColumns,
  known: number[],
  free: number[],
  { addsUp, hasCopies }: { addsUp: boolean; hasCopies: boolean },
): number[] {
  const { header, types, sample } = frame;
  // A file that is sorted by version may show but one in its opening rows.
  const isVersion = (column: number): boolean =>
    saysCopy(header[column]) &&
    (tellsApart(frame, time, known, column) || (!hasCopies && new Set(sampleOf(frame, column)).size === 1));
  const codes = free.filter(isVersion);
  const rowsPerKey = (): number => sample.length / distinct(sample, keyBy(time, [...known, ...codes]));
  for (const column of free) {
    if (rowsPerKey() === 1) break;
    const name = header[column];
    const isCounted =
      words.measureOf(name) !== undefined || words.saysCount(name) || words.statedKind(name) !== undefined;
    const values = new Set(sampleOf(frame, column)).size;
    const isCode =
      types[column] === "date" ? !addsUp : !isCounted && values <= 2 * rowsPerKey() && 2 * values <= sample.length;
    const isLastCount = free.every((other) => other === column || codes.includes(other) || types[other] !== "number");
    if (
      isCode &&
      !codes.includes(column) &&
      (types[column] === "date" || !isLastCount) &&
      tellsApart(frame, time, [...known, ...codes], column)
    )
      codes.push(column);
  }
  return codes;
}
