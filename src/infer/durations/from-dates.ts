// The delays between two columns of dates, and what kept the others from being seen.
import { saysOnset } from "../../data/layout/time-words.ts";
import { anyOf } from "../../data/layout/word-tests.ts";
import { listSome, quote } from "../../data/names.ts";
import { findColumn, type DataTable } from "../../data/table/read-table.ts";
import { checkChoice } from "../../errors/checks.ts";
import { InputError } from "../../errors/input-error.ts";
import { notice, type Notice } from "../../errors/notice.ts";
import { option } from "../../errors/option.ts";
import { countOf } from "../../errors/wording.ts";
import type { DurationColumns } from "./from-table.ts";
import {
  eventColumns,
  holdsDates,
  readLineList,
  refuseOptions,
  saysReport,
  showDay,
  someRows,
  type LineListOptions,
} from "./line-list.ts";

export interface DelayOptions extends LineListOptions {
  /** The columns of the dates, or numbered days, on which each delay began and ended. */
  start?: string;
  end?: string;
  /** Says that no delay is missing for being too long: nothing more will be added to the list. */
  complete?: boolean;
  /**
   * What a blank end means. With "never", the default, it may never come, and the row is left out. With "ongoing",
   * every case is listed and every delay will end, so the row has lasted up to `asOf`.
   */
  blank?: "never" | "ongoing";
}

/** Rows with one start, in days, and one `length`, in steps: null if it had not ended. `limit` is the longest that could be seen. */
export interface DatedDelay {
  start: number;
  length: number | null;
  limit: number;
  count: number;
  line: number;
}

export interface DatedDelays {
  start: string;
  end: string;
  asOf: number;
  dated: boolean;
  step: number;
  /** How the delays that had not ended by `asOf` are allowed for. */
  unended: "truncated" | "censored" | "none";
  delays: DatedDelay[];
  decisions: string[];
  concerns: Notice[];
}

interface DelayColumns {
  pair: number[];
  /** Whether the file chose them, so that the earlier dates may be in either. */
  isFound: boolean;
}

const saysAmount = anyOf(
  "delay lag to from since days duration time interval period weeks? hours? first last cases count* onsets reports",
);

/** Columns of numbered days are found only by the names of onset and report: others may be the bounds of one time. */
function findNumberedPair({ header, types }: DataTable): DelayColumns | undefined {
  const [onsets, reports] = [saysOnset, saysReport].map((says) =>
    header.flatMap((name, column) => (types[column] === "number" && says(name) && !saysAmount(name) ? column : [])),
  );
  return onsets.length === 1 && reports.length === 1 ? { pair: [...onsets, ...reports], isFound: false } : undefined;
}

function findPair(table: DataTable): DelayColumns | undefined {
  const dates = eventColumns(table);
  if (dates.length === 0) return findNumberedPair(table);
  const numbers = table.header.filter((_, column) => table.types[column] === "number" && !dates.includes(column));
  // A lone column of numbers beside the dates is read as the durations, unless it labels or counts the rows.
  const isTimes =
    numbers.length === 1 &&
    !/(^|[^a-z])(id|no|nr|n|age|count|cases?|row|index)($|[^a-z])|^column \d+$|^$/i.test(numbers[0]);
  if (dates.length < 2 || isTimes) return undefined;
  if (dates.length === 2) return { pair: dates, isFound: true };
  const [onsets, reports] = [saysOnset, saysReport].map((says) => dates.filter((column) => says(table.header[column])));
  if (onsets.length === 1 && reports.length === 1) return { pair: [...onsets, ...reports], isFound: true };
  throw new InputError(
    `The columns of dates are ${listSome(dates.map((column) => quote(table.header[column])))}. Name two with ${option("start")} and ${option("end")}.`,
  );
}

/** The two columns of dates that the options name or the table implies. Undefined if the durations are numbers. */
export function delayColumns(table: DataTable, options: DelayOptions & DurationColumns): DelayColumns | undefined {
  const find = (key: "start" | "end" | "lower" | "upper"): number =>
    findColumn(table, options[key] ?? "", "column", option(key));
  const { start, end, lower, upper, column, event } = options;
  if ((start ?? end) !== undefined) {
    refuseOptions(options, ["lower", "upper"], `does not go with ${option("start")} and ${option("end")}`);
    if (start === undefined || end === undefined)
      throw new InputError(`Give both ${option("start")} and ${option("end")}: the columns of the two dates.`);
    return { pair: [find("start"), find("end")], isFound: false };
  }
  if (lower === undefined || upper === undefined)
    return (lower ?? upper ?? column ?? event) === undefined ? findPair(table) : undefined;
  const pair = [find("lower"), find("upper")];
  return pair.every((index) => holdsDates(table, index)) ? { pair, isFound: false } : undefined;
}

function treatmentOf(options: DelayOptions): DatedDelays["unended"] {
  const blank = checkChoice(option("blank"), options.blank ?? "never", ["never", "ongoing"]);
  if (!options.complete) return blank === "ongoing" ? "censored" : "truncated";
  const why = `does not go with ${option("complete")}, which says that every delay has ended`;
  refuseOptions(options, blank === "ongoing" ? ["blank"] : ["asOf"], why);
  return "none";
}

/** Reads the delays as they were known on the as-of date. Rows that cannot be used are counted in notices. */
export function delaysInTable(table: DataTable, { pair, isFound }: DelayColumns, options: DelayOptions): DatedDelays {
  if (pair[0] === pair[1])
    throw new InputError(`${option("start")} and ${option("end")} name the same column. Name two.`);
  const unended = treatmentOf(options);
  const { columns, counts, asOf, dated, hasStrays, step, decisions, concerns } = readLineList(
    table,
    pair,
    options,
    unended === "none",
  );
  const [[start, end], [starts, ends]] = [pair.map((column) => table.header[column]), columns];
  const rowsWhere = (holds: (from: number, to: number) => boolean): number[] =>
    starts.flatMap((from, row) => (holds(from ?? NaN, ends[row] ?? NaN) ? row : []));
  const backwards = rowsWhere((from, to) => to < from);
  if (backwards.length > rowsWhere((from, to) => to > from).length) {
    if (isFound) return delaysInTable(table, { pair: pair.toReversed(), isFound: false }, options);
    throw new InputError(
      `${quote(end)} is before ${quote(start)} in ${someRows(table, backwards)}. Give the earlier event as ${option("start")} and the later as ${option("end")}.`,
    );
  }
  const leaveOut = (code: string, rows: number[], why: string): void => {
    if (rows.length > 0)
      concerns.push(notice("data", code, `Left out ${someRows(table, rows)}, ${why}`, { rows: rows.length }));
  };
  leaveOut("end-before-start", backwards, `where ${quote(end)} is before ${quote(start)}. Check those dates.`);
  leaveOut("no-start", rowsWhere(Number.isNaN), `where ${quote(start)} is blank.`);

  const known = starts.flatMap((from, row): DatedDelay | [] => {
    const to = ends[row] ?? Infinity;
    if (from === null || from > asOf || to < from || counts[row] === 0) return [];
    if (hasStrays && to > asOf && to < Infinity) return [];
    const length = to <= asOf ? (to - from) / step : null;
    return { start: from, length, limit: Math.floor((asOf - from) / step), count: counts[row], line: table.lines[row] };
  });
  const waiting = known.reduce((total, { length, count }) => total + (length === null ? count : 0), 0);
  const date = `${showDay(asOf, dated)}${options.asOf === undefined ? `, the latest ${hasStrays ? "sound " : ""}date in the file` : ""}`;
  const otherwise =
    options.asOf === undefined
      ? ` If it was drawn later, give ${option("asOf")}; if nothing more will be added, ${option("complete")}.`
      : "";
  decisions.unshift(
    unended === "none"
      ? "The list is taken as complete, so nothing is allowed for delays that have yet to end."
      : `The list is taken as it stood on ${date}. Delays that had not ended by then are allowed for.${otherwise}`,
  );
  if (waiting > 0) {
    const some = `${countOf(waiting, "case")} had no ${quote(end)}`;
    decisions.splice(
      1,
      0,
      unended === "censored"
        ? `${some}, and each is taken as still going on. That is right only if every case is listed from its start, and every one will end.`
        : `${some}. They are left out, which is right whether or not it will ever come.${unended === "none" ? "" : ` If it will come for all, as a stay must end, ${option("blank", "ongoing")} uses them and narrows the intervals.`}`,
    );
  }
  if (waiting === 0 && unended === "censored")
    throw new InputError(
      `${option("blank", "ongoing")} says that delays still going on are listed, but every row has its ${quote(end)}. Leave it out, or those that have yet to end are not allowed for.`,
    );
  const delays = unended === "censored" ? known : known.filter(({ length }) => length !== null);
  return { start, end, asOf, dated, step, unended, delays, decisions, concerns };
}
