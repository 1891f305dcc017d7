import { option } from "../../errors/option.ts";
import { listSome, quote } from "../names.ts";
import { ChoiceError, type Reading } from "../reading.ts";
import { findColumn, type Frame } from "../table/frame.ts";
import { type Cell, cellText } from "../table/rows.ts";
import { monthNumber, parseStamp } from "../time/stamps.ts";
import * as timeWords from "./time-words.ts";
import * as words from "./vocabulary.ts";

/** Where a long table keeps its time. */
export interface TimeColumns {
  columns: number[];
  name: string;
  /** A row's time as one cell, joined from several columns where need be. */
  cellOf(cells: Cell[]): Cell;
}

const sampleOf = ({ sample }: Frame, column: number): Cell[] => sample.map(({ cells }) => cells[column] ?? "");
const numbersOf = (frame: Frame, column: number): number[] =>
  sampleOf(frame, column).flatMap((cell) =>
    /^-?[\d.,]+$/.test(cellText(cell)) ? Number(cellText(cell).replace(",", ".")) : [],
  );

/** A name that speaks of time, and not of a count per unit of it, such as "cases this week". */
const namesTime = (name: string, test: (name: string) => boolean): boolean =>
  test(name) &&
  words.measureOf(name) === undefined &&
  !words.saysRate(name) &&
  !words.saysAverage(name) &&
  !words.saysWindow(name);

function single({ header }: Frame, column: number): TimeColumns {
  return { columns: [column], name: header[column], cellOf: (cells) => cells[column] ?? "" };
}

/** Year and week, year and month, or year, month and day, each in a column of its own. */
function splitDate(frame: Frame, within?: number): TimeColumns | undefined {
  const find = (test: (name: string) => boolean, low: number, high: number): number =>
    frame.header.findIndex(
      (name, column) =>
        namesTime(name, test) &&
        frame.types[column] !== "date" &&
        (frame.types[column] === "number" || test === timeWords.saysMonth) &&
        numbersOf(frame, column).every((number) => number >= low && number <= high),
    );
  const [year, week] = [find(timeWords.saysYear, 1000, 2999), find(timeWords.saysWeek, 0, 54)];
  const [month, day] = [find(timeWords.saysMonth, 1, 12), find(timeWords.isDayName, 1, 31)];
  const whole = (cell: Cell | undefined): string => cellText(cell).replace(/\.0+$/, "");
  const monthIn = (cell: Cell | undefined): string => String(monthNumber(cellText(cell)) ?? whole(cell));
  const forms: [number[], (cells: Cell[]) => string][] = [
    [[year, month, day], (cells) => `${whole(cells[year])}-${monthIn(cells[month])}-${whole(cells[day])}`],
    [[year, week], (cells) => `${whole(cells[year])} week ${whole(cells[week])}`],
    [[year, month], (cells) => `${whole(cells[year])}M${monthIn(cells[month])}`],
  ];
  const form = forms.find(
    ([columns]) => !columns.includes(-1) && (within === undefined || columns.includes(within, 1)),
  );
  if (!form) return undefined;
  const [columns, join] = form;
  const cellOf = (cells: Cell[]): Cell => (/^\d+$/.test(whole(cells[year])) ? join(cells) : (cells[year] ?? ""));
  return { columns, name: columns.map((column) => frame.header[column]).join(" and "), cellOf };
}

/** Higher for the column that is likelier to date the event that is counted. */
function dateScore(frame: Frame, column: number): number {
  const name = frame.header[column];
  const cells = sampleOf(frame, column).filter((cell) => cell !== "");
  const type = parseStamp(cellText(cells[0]))?.type;
  const faults = [
    [16, new Set(cells).size === 1],
    [8, timeWords.saysOtherDate(name)],
    [4, type === "week" || type === "month" || type === "numbered"],
    [2, timeWords.saysStart(name) && !timeWords.saysOnset(name)],
    [2, words.measureOf(name) === "deaths" || words.measureOf(name) === "other"],
    [1, !timeWords.saysOnset(name)],
  ] as const;
  return -faults.reduce((sum, [weight, holds]) => sum + (holds ? weight : 0), 0);
}

function dateColumns(frame: Frame): number[] {
  const isCoded = (column: number): boolean =>
    (timeWords.saysDate(frame.header[column]) || namesTime(frame.header[column], timeWords.saysWeek)) &&
    !words.saysCount(frame.header[column]) &&
    (words.measureOf(frame.header[column]) === undefined || timeWords.saysOnset(frame.header[column])) &&
    numbersOf(frame, column).every((number) => number >= 10_000);
  return frame.types.flatMap((type, column) =>
    type === "date" || (type === "number" && isCoded(column)) ? column : [],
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

/** The columns that give each row's time. Undefined for a lone column of counts, whose rows are simply numbered. */
export function findTimeColumns(frame: Frame, reading: Reading): TimeColumns | undefined {
  const { options, choices, decisions } = reading;
  const dates = dateColumns(frame);
  const other = otherTimeColumn(frame);
  choices.dateColumns = [...new Set([...dates, other])].flatMap((column) => frame.header[column] ?? []);
  if (options.dateColumn !== undefined) {
    const column = findColumn(frame, options.dateColumn, "dateColumn");
    return splitDate(frame, column) ?? single(frame, column);
  }
  const scores = dates.map((column) => dateScore(frame, column));
  const best = dates[scores.indexOf(Math.max(...scores))];
  const isDoubtful = best === undefined || (Math.max(...scores) <= -16 && frame.sample.length > 1);
  const split = splitDate(frame);
  const spellsOut =
    !isDoubtful &&
    split?.columns.length === 3 &&
    parseStamp(cellText(frame.sample[0].cells[best]))?.type === "unordered";
  if (split && (isDoubtful || spellsOut)) return split;
  if (isDoubtful && other >= 0 && (best === undefined || frame.types[other] === "number")) return single(frame, other);
  if (best !== undefined) {
    const rest = dates.flatMap((column) => (column === best ? [] : quote(frame.header[column])));
    if (rest.length > 0) decisions.push(`Other columns of dates, for ${option("dateColumn")}: ${listSome(rest)}.`);
    return single(frame, best);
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
