// The dates of a table with one case a row, and the day up to which they are known.
import * as timeWords from "../../data/layout/time-words.ts";
import { isBareCount, measureOf, saysIdentifier, isCaseNumber } from "../../data/layout/vocabulary.ts";
import { anyOf } from "../../data/layout/word-tests.ts";
import { quote } from "../../data/names.ts";
import { checkOptions, type DateOrder, type WeekSystem } from "../../data/options.ts";
import { ChoiceError, startReading } from "../../data/reading.ts";
import { isMissing } from "../../data/table/numbers.ts";
import { findColumn, numberColumn, type DataTable } from "../../data/table/read-table.ts";
import { resolveTimes } from "../../data/time/resolve.ts";
import { lastBeforeStrays } from "../../data/stray-dates.ts";
import { InputError } from "../../errors/input-error.ts";
import { notice, passedOn, type Notice } from "../../errors/notice.ts";
import { option } from "../../errors/option.ts";
import { countOf } from "../../errors/wording.ts";
import { readTime, writeTime } from "../../observe/clock.ts";

export interface LineListOptions {
  /** The last day on which the list was filled in. Later dates are not used. By default, its latest date that is no stray. */
  asOf?: string;
  /** The column of the cases that each row stands for. By default, one named as a count, or else one case a row. */
  count?: string;
  /** The first and last dates of start to use. */
  from?: string | number;
  to?: string | number;
  dateOrder?: DateOrder;
  weeks?: WeekSystem;
}

/** A last date that stands so many days after the rest is a slip, even where the outbreak had ended. */
const MISTYPED_YEAR = 180;

export type Days = (number | null)[];

interface NamedDays {
  name: string;
  days: Days;
}

export interface LineList {
  /** Day numbers, for each column that was asked for. */
  columns: Days[];
  /** The cases in each row: 0 where it was reported after `asOf`, or starts outside `from` and `to`. */
  counts: number[];
  asOf: number;
  /** False where the days are plain numbers. */
  dated: boolean;
  /** Whether the dates after `asOf` are slips, and not events that were yet to happen. */
  hasStrays: boolean;
  /** The days that a date stands for: 7 where all dates are weeks. */
  step: number;
  decisions: string[];
  concerns: Notice[];
}

/** The latest date is suspect if nothing else happened for this many days before it. */
const LONE_DAYS = 28;
const FEWEST_WEEKS = 5;

export const saysDeath = (name: string): boolean => measureOf(name) === "deaths" || /^dod$/i.test(name);
export const saysAdmission = anyOf("*admission* adm admit* *hosp* ricover* ingreso *aufnahme*");
export const saysOutcome = anyOf("outcome* status evoluc* esito ausgang desenlace desfecho disposition uitkomst");
export const saysDischarge = anyOf("discharg* recover* left entlass* dimission* sortie alta");
/** A date of report, and not of some event that was reported. */
export const saysReport = (name: string): boolean =>
  timeWords.saysReportDate(name) && ![timeWords.saysEventDate, saysDeath, saysOutcome].some((says) => says(name));

/** A date, or a numbered day, as it stands in a sentence. */
export const showDay = (day: number, dated: boolean): string => `${dated ? "" : "day "}${writeTime(day, dated)}`;

/** Refuses options that would otherwise be ignored. */
export function refuseOptions<Options>(options: Options, keys: readonly (keyof Options & string)[], why: string): void {
  const given = keys.find((key) => options[key] !== undefined);
  if (given) throw new InputError(`${option(given)} ${why}. Leave it out.`);
}

/** Whether a column holds dates. A spreadsheet's serials and codes such as 20200301 are numbers under a date's name. */
export function holdsDates({ header, types, rows }: DataTable, column: number): boolean {
  if (types[column] !== "number") return types[column] === "date";
  const isNamed = timeWords.saysDate(header[column]) || timeWords.saysOnset(header[column]);
  return isNamed && rows.every((row) => !(Number(row[column]) < 10_000) || row[column] === "");
}

/** The columns of dates, but for those of a birth or of the file itself. */
export function eventColumns(table: DataTable): number[] {
  return table.header.flatMap((name, column) =>
    holdsDates(table, column) && !timeWords.saysOtherDate(name) ? column : [],
  );
}

function readDays(
  table: DataTable,
  column: number,
  options: LineListOptions,
): { days: Days; dated?: boolean; order?: DateOrder; said: string[]; warnings: string[] } {
  const name = table.header[column];
  const cells = [...new Set(table.rows.map((row) => row[column]))].filter((cell) => !isMissing(cell, table.missing));
  if (cells.length === 0) return { days: table.rows.map(() => null), said: [], warnings: [] };
  const reading = startReading({ dateOrder: options.dateOrder, weeks: options.weeks });
  const { at, dated, period } = resolveTimes(cells, name, undefined, reading);
  if (period === "month")
    throw new InputError(`${quote(name)} holds months, but dates of days or weeks are needed. Name another column.`);
  if (!dated && !at.every((day) => day === undefined || Number.isInteger(day)))
    throw new InputError(
      `${quote(name)} holds fractions, but dates or whole numbers of days are needed. Round them down, or name another column.`,
    );
  const days = new Map(cells.map((cell, index) => [cell, at[index]]));
  const bad = table.rows.findIndex((row) => days.has(row[column]) && days.get(row[column]) === undefined);
  if (bad >= 0) {
    const [line, text] = [table.lines[bad], String(table.rows[bad][column])];
    throw new InputError(
      `Line ${line}: ${quote(text)} in ${quote(name)} is not a date. Correct it, or read it as a blank with ${option("missing")}.`,
      { line },
    );
  }
  const { settings, decisions, warnings } = reading;
  return {
    days: table.rows.map((row) => days.get(row[column]) ?? null),
    dated,
    order: settings.dateOrder,
    said: decisions,
    warnings,
  };
}

/** A column whose own dates leave the order of day and month open takes it from another. */
function readTogether(table: DataTable, columns: number[], options: LineListOptions): ReturnType<typeof readDays>[] {
  const alone = columns.map((column) => {
    try {
      return readDays(table, column, options);
    } catch (error) {
      if (error instanceof ChoiceError && error.option === "dateOrder") return undefined;
      throw error;
    }
  });
  const dateOrder = options.dateOrder ?? alone.find((read) => read?.order)?.order;
  return columns.map((column, i) => alone[i] ?? readDays(table, column, { ...options, dateOrder }));
}

/** The column that counts each row's cases, or -1. Numbers that are all different label the rows instead. */
function countColumn(table: DataTable, count: string | undefined): number {
  if (count !== undefined) return findColumn(table, count, "column", option("count"));
  return table.header.findIndex(
    (name, column) =>
      table.types[column] === "number" &&
      (/^(new.?)?cases$/i.test(name) || (isBareCount(name) && !/val|wert/i.test(name))) &&
      !saysIdentifier(name) &&
      !isCaseNumber(name) &&
      new Set(table.rows.map((row) => row[column])).size < 0.9 * table.rows.length,
  );
}

function readCounts(table: DataTable, column: number): number[] {
  return numberColumn(table, column, { isCount: true }).map((count, row) => {
    if (count === null || (Number.isInteger(count) && count >= 0)) return count ?? 0;
    const line = table.lines[row];
    throw new InputError(
      `Line ${line}: ${quote(table.header[column])} is ${count}, but each row must stand for a whole number of cases, 0 or more. A count that was revised down has no delay of its own; leave such rows out.`,
      { line },
    );
  });
}

const distinctDays = (columns: Days[]): number[] =>
  [...new Set(columns.flat())].filter((day) => day !== null).sort((a, b) => a - b);

function asOfConcerns(
  table: DataTable,
  columns: NamedDays[],
  asOf: number,
  isGiven: boolean,
  dated: boolean,
): Notice[] {
  const days = distinctDays(columns.map((column) => column.days));
  const [before, latest] = days.slice(-2);
  const facts = { latest: writeTime(latest, dated) };
  if (isGiven) {
    const message = `${option("asOf")} is ${countOf(asOf - latest, "day")} after the latest date, ${showDay(latest, dated)}. It is taken that the list was kept up all that time, and nothing happened.`;
    return asOf > latest + LONE_DAYS ? [notice("data", "late-as-of", message, facts)] : [];
  }
  if (latest === asOf && !(latest - before > LONE_DAYS)) return [];
  const rest = latest > asOf ? asOf : before;
  const isLater = (day: number | null): boolean => day !== null && day > rest;
  const rows = [...table.rows.keys()].filter((row) => columns.some((column) => isLater(column.days[row])));
  const { name, days: own } = columns.find((column) => isLater(column.days[rows[0]])) ?? columns[0];
  const day = own[rows[0]] ?? latest;
  const finding = `In ${someRows(table, rows)}, a date stands apart: ${quote(name)} is ${showDay(day, dated)}, ${countOf(day - rest, "day")} after the rest end.`;
  const message =
    latest > asOf
      ? `${finding} It is taken for a slip, and is not used. Correct it; or if the list does run so far, give ${option("asOf", facts.latest)}.`
      : `${finding} If it is a slip, too little is allowed for what is still to come: give ${option("asOf", writeTime(before, dated))}.`;
  return [
    notice("data", latest > asOf ? "stray-date" : "lone-latest-date", message, {
      ...facts,
      line: table.lines[rows[0]],
    }),
  ];
}

/** Reads columns of dates, of which the first holds the starts. The dates of other events tell how far the list runs. */
export function readLineList(
  table: DataTable,
  wanted: number[],
  options: LineListOptions,
  isComplete = false,
): LineList {
  checkOptions({ dateOrder: options.dateOrder, weeks: options.weeks });
  const tests = [timeWords.saysOnset, saysReport, saysDeath, saysAdmission, saysOutcome, saysDischarge];
  const read = readTogether(table, wanted, options);
  const dateOrder = options.dateOrder ?? read.find(({ order }) => order)?.order;
  const numbered = read.findIndex((column) => column.dated === false);
  const dated = numbered < 0;
  if (!dated && read.some((column) => column.dated))
    throw new InputError(
      `${quote(table.header[wanted[numbered]])} holds plain numbers, beside a column of dates. Give both as dates, or name another column.`,
    );
  const others = eventColumns(table)
    .filter((column) => dated && !wanted.includes(column) && tests.some((says) => says(table.header[column])))
    .flatMap((column) => {
      try {
        const other = readDays(table, column, { ...options, dateOrder });
        return other.dated ? { name: table.header[column], days: other.days } : [];
      } catch (error) {
        // A column that was not asked for cannot stop the analysis.
        if (error instanceof InputError) return [];
        throw error;
      }
    });
  const columns = read.map(({ days }) => days);
  const [first] = distinctDays(columns.slice(0, 1));
  if (first === undefined)
    throw new InputError(
      `${quote(table.header[wanted[0]])} holds no dates. Name another column with ${option("start")}.`,
    );
  const named = wanted.map((column, i) => ({ name: table.header[column], days: columns[i] }));
  const all = [...named, ...others].map(({ days }) => days);
  const counted = countColumn(table, options.count);
  const counts = counted >= 0 ? readCounts(table, counted) : table.rows.map(() => 1);
  const [latest] = distinctDays(all).slice(-1);
  const given = options.asOf === undefined ? undefined : readTime(option("asOf"), options.asOf, dated);
  const lasts = counts.map((_, row) => Math.max(...all.map((days) => days[row] ?? -Infinity)));
  const asOf = given ?? (isComplete ? undefined : lastBeforeStrays(lasts, counts, MISTYPED_YEAR)) ?? latest;
  const hasStrays = given === undefined && asOf < latest;
  if (asOf < first)
    throw new InputError(
      `${option("asOf", writeTime(asOf, dated))} is before the data, which start on ${showDay(first, dated)}. Give a later date.`,
    );

  const decisions = [...new Set(read.flatMap(({ said }) => said))];
  if (counted >= 0) decisions.push(`Each row stands for the number of cases in ${quote(table.header[counted])}.`);
  const report = hasStrays ? undefined : [...named, ...others].find(({ name }) => saysReport(name));
  const unreported = report?.days.flatMap((day, row) => (day !== null && day > asOf ? row : [])) ?? [];
  for (const row of unreported) counts[row] = 0;
  if (unreported.length > 0)
    decisions.push(`Left out ${countOf(unreported.length, "row")} reported after ${showDay(asOf, dated)}.`);
  const from = options.from === undefined ? -Infinity : readTime(option("from"), options.from, dated);
  const to = options.to === undefined ? Infinity : readTime(option("to"), options.to, dated);
  for (const [row, day] of columns[0].entries()) if (day !== null && (day < from || day > to)) counts[row] = 0;
  const limits = [
    from > -Infinity && `from ${showDay(from, dated)}`,
    to < Infinity && `up to ${showDay(to, dated)}`,
  ].filter(Boolean);
  if (limits.length > 0) decisions.push(`Only the cases with ${quote(named[0].name)} ${limits.join(" ")} are used.`);
  const used = distinctDays(columns).filter((day) => !hasStrays || day <= asOf);
  const isWeekly = dated && used.length >= FEWEST_WEEKS && used.every((day) => (day - first) % 7 === 0);
  if (!dated)
    decisions.push(
      "The columns hold plain numbers, taken as days. If they are weeks, so is every length of time here.",
    );
  if (isWeekly) decisions.push("All dates fall on one weekday, so each stands for a week.");
  const warnings = [...new Set([...(table.warnings ?? []), ...read.flatMap((column) => column.warnings)])];
  const concerns = [
    ...passedOn("data", warnings),
    ...asOfConcerns(table, [...named, ...others], asOf, given !== undefined, dated),
  ];
  return { columns, counts, asOf, dated, hasStrays, step: isWeekly ? 7 : 1, decisions, concerns };
}

/** "3 rows, first on line 12". */
export function someRows({ lines }: DataTable, rows: readonly number[]): string {
  return `${countOf(rows.length, "row")}${rows.length > 1 ? ", first" : ","} on line ${lines[rows[0]]}`;
}
