import { option } from "../../errors/option.ts";
import { detach, quote, wordsOf } from "../names.ts";
import { ChoiceError } from "../reading.ts";
import type { Frame } from "../table/frame.ts";
import { parseNumber } from "../table/numbers.ts";
import { type Cell, cellText } from "../table/rows.ts";
import { fullYear, monthNumber, parseStamp } from "../time/stamps.ts";
import { numbersOf, sampleOf } from "./column-sample.ts";
import type { TimeColumns } from "./time-columns.ts";
import { namesTime } from "./time-names.ts";
import * as timeWords from "./time-words.ts";

type NameTest = (name: string) => boolean;

function whole(cell: Cell | undefined): string {
  const text = cellText(cell);
  return /^\d+$/.test(text)
    ? text
    : String(parseNumber(text.replace(/[年月日년월일]$/, ""), ".") ?? parseNumber(text, ",") ?? text);
}

/** The year and month of "2021-03", 202103 or "March 2021", or of the 1 March that a workbook shows so. */
function yearAndMonth(cell: Cell | undefined): string | undefined {
  const stamp = parseStamp(cellText(cell).replace(/^(\d{4})(\d\d)$/, "$1-$2"));
  if (stamp?.type === "numbered") return `${stamp.year}-${stamp.number}`;
  return stamp?.type === "month" || (stamp?.type === "day" && stamp.day === 1)
    ? `${stamp.year}-${stamp.month}`
    : undefined;
}

const MOST_REMEMBERED = 1000;

/** A function of a cell that is worked out once for each of the few values that a part of a date takes. */
function remembering(read: (cell: Cell | undefined) => string): (cell: Cell | undefined) => string {
  const known = new Map<Cell | undefined, string>();
  return (cell) => {
    let result = known.get(cell);
    if (result === undefined) {
      result = read(cell);
      if (known.size < MOST_REMEMBERED) known.set(typeof cell === "string" ? detach(cell) : cell, result);
    }
    return result;
  };
}

/** One slip among many is let through, to be refused by its line. */
function liesWithin(numbers: number[], low: number, high: number): boolean {
  return (
    numbers.filter((number) => number < low || number > high).length <= (numbers.length >= 4 && high <= 31 ? 1 : 0)
  );
}

/** The columns of a date's parts, each -1 if there is none. `fullMonth` is a month with its year. */
function findParts(frame: Frame): Record<"year" | "week" | "month" | "fullMonth" | "day", number> {
  const { header, types } = frame;
  const find = (test: NameTest, low: number, high: number, mayBeText = false): number =>
    header.findIndex(
      (name, column) =>
        namesTime(name, test) &&
        (types[column] === "number" || (mayBeText && types[column] !== "date")) &&
        liesWithin(numbersOf(frame, column), low, high),
    );
  const orElse = (column: number, other: () => number): number => (column >= 0 ? column : other());
  const hasLetters = [timeWords.isMonthLetter, timeWords.isDayName].every((test) => header.some(test));
  const month = orElse(find(timeWords.saysMonth, 1, 12, true), () =>
    hasLetters || header.some((name) => /^yyyy$/i.test(name)) ? find(timeWords.isMonthLetter, 1, 12) : -1,
  );
  const fullMonth = header.findIndex(
    (name, column) => namesTime(name, timeWords.saysMonth) && sampleOf(frame, column).slice(0, 40).every(yearAndMonth),
  );
  // "onset_day" goes with "onset_month", and "Meldetag" with "Meldemonat".
  const stem = (name: string): string =>
    wordsOf(name).replace(/month|monat|mois|mese?|maand|day|tag|jour|dia|giorno|dag/, "");
  const monthName = header[orElse(month, () => fullMonth)];
  const isDay = (name: string): boolean =>
    timeWords.isDayName(name) || (monthName !== undefined && timeWords.saysDay(name) && stem(name) === stem(monthName));
  const day = find(isDay, 1, 31);
  const year = orElse(find(timeWords.saysYear, 1000, 2999), () =>
    month >= 0 && day >= 0 ? find((name) => timeWords.isYearLetter(name) || timeWords.saysYear(name), 0, 2999) : -1,
  );
  const week = orElse(find(timeWords.saysWeek, 0, 54), () =>
    month >= 0 ? -1 : find(timeWords.isEpiWeekLetters, 1, 53),
  );
  const isCounter = (column: number): boolean =>
    numbersOf(frame, column).every(
      (number, row, all) => row === 0 || Math.abs(number - all[row - 1]) <= 1 || number === 1 || number > 51,
    );
  const isWeek =
    week >= 0 &&
    (!timeWords.isEpiWeekLetters(header[week]) || (isCounter(week) && numbersOf(frame, week).every(Number.isInteger)));
  return { year, week: isWeek ? week : -1, month, fullMonth, day };
}

/** Year and week, year and month, or a month and its day, each in a column of its own. `within` must be one of them. */
export function splitDate(frame: Frame, within?: number): TimeColumns | undefined {
  const { year, week, month, fullMonth, day } = findParts(frame);
  const monthIn = remembering((cell) => String(monthNumber(cellText(cell)) ?? whole(cell)));
  const fullMonthIn = remembering((cell) => yearAndMonth(cell) ?? "");
  const withYear =
    (join: (year: string, cells: Cell[]) => string) =>
    (cells: Cell[]): Cell => {
      const written = whole(cells[year]);
      if (!/^\d+$/.test(written)) return cells[year] ?? "";
      return join(written.length > 2 ? written : String(fullYear(Number(written))), cells);
    };
  const forms: [number[], (cells: Cell[]) => Cell][] = [
    [[year, month, day], withYear((written, cells) => `${written}-${monthIn(cells[month])}-${whole(cells[day])}`)],
    [
      [fullMonth, day],
      (cells) =>
        fullMonthIn(cells[fullMonth])
          ? `${fullMonthIn(cells[fullMonth])}-${whole(cells[day])}`
          : (cells[fullMonth] ?? ""),
    ],
    [[year, week], withYear((written, cells) => `${written} week ${whole(cells[week])}`)],
    [[year, month], withYear((written, cells) => `${written}M${monthIn(cells[month])}`)],
  ];
  const form = forms.find(
    ([columns]) => !columns.includes(-1) && (within === undefined || columns.includes(within, 1)),
  );
  if (!form) return undefined;
  const [columns, cellOf] = form;
  return { columns, name: columns.map((column) => frame.header[column]).join(" and "), cellOf };
}

/** Refuses to take as the time a day that starts again with each month, or the month of such days. */
export function checkHasYear(frame: Frame, column: number): void {
  const { month, day } = findParts(frame);
  if (month < 0 || day < 0 || (column !== day && column !== month)) return;
  const rows = frame.sample.filter(({ cells }) => /^\d+$/.test(whole(cells[day])));
  const spans = new Map<string, [first: number, last: number]>();
  for (const { cells } of rows) {
    const [key, number] = [cellText(cells[month]), Number(whole(cells[day]))];
    const [first, last] = spans.get(key) ?? [number, number];
    if (key !== "") spans.set(key, [Math.min(first, number), Math.max(last, number)]);
  }
  // Days that are counted from the start of an outbreak go on rising into the next month.
  const rises = (number: number[], index: number, all: number[][]): boolean =>
    index === 0 || number[0] > all[index - 1][1];
  const numberOf = (key: string): number => monthNumber(key) ?? Number(key);
  const inOrder = [...spans].sort(([a], [b]) => ((numberOf(a) - numberOf(b) + 18) % 12) - 6).map(([, span]) => span);
  if (inOrder.every(rises)) return;
  throw new ChoiceError(
    "dateColumn",
    `Columns ${quote(frame.header[month])} and ${quote(frame.header[day])} give a month and a day, but no year. ` +
      `Add a column of years, or name a column of whole dates with ${option("dateColumn")}.`,
  );
}
