// The cases of a line list, each with its outcome as it was known on the as-of date.
import { listSome, quote } from "../../data/names.ts";
import type { DataTable } from "../../data/table/read-table.ts";
import { toIsoDate } from "../../data/time-axis.ts";
import { InputError } from "../../errors/input-error.ts";
import { notice, type Notice } from "../../errors/notice.ts";
import { option } from "../../errors/option.ts";
import { countOf } from "../../errors/wording.ts";
import type { DatedDelay } from "../durations/from-dates.ts";
import { readLineList, someRows, type Days, type LineList, type LineListOptions } from "../durations/line-list.ts";
import { outcomeColumns, type OutcomeColumnNames, type OutcomeColumns } from "./outcome-columns.ts";
import type { Status } from "./outcome-words.ts";
import type { Outcome } from "./result.ts";
import { readStatuses } from "./statuses.ts";

export type CohortOptions = OutcomeColumnNames & LineListOptions;

/** An outcome that happened on an unknown date has the status "yes" and no `length`. */
export interface Case extends DatedDelay {
  status: Status;
}

export interface Cohort {
  outcome: Outcome;
  column: string;
  asOf: number;
  step: number;
  cases: Case[];
  concerns: Notice[];
}

function cohortOf(
  table: DataTable,
  list: LineList,
  columns: OutcomeColumns,
  dates: Days | undefined,
  rows: number[],
  died: (string | number)[],
): Cohort {
  const { outcome, date, marker, isShared } = columns;
  const { asOf, step, counts, hasStrays } = list;
  const column = table.header[(isShared ? marker : date) ?? marker ?? 0];
  const { statuses, decisions, concerns } = readStatuses(table, columns, isShared ? undefined : dates, died);
  list.decisions.push(...decisions);
  const early: number[] = [];
  const undated: number[] = [];
  const cases = rows.map((row): Case => {
    const [start, written] = [list.columns[0][row] ?? NaN, dates?.[row] ?? null];
    const day = hasStrays && (written ?? 0) > asOf ? null : written;
    let status = statuses[row];
    if (written !== null && !isShared) status = "yes";
    if (day !== null && day > asOf) status = "not-yet";
    if (status === "yes" && day === null) undated.push(row);
    if (status === "yes" && day !== null && day < start) early.push(row);
    const length = status === "yes" && day !== null ? Math.max(0, day - start) / step : null;
    return {
      start,
      length,
      status,
      limit: Math.floor((asOf - start) / step),
      count: counts[row],
      line: table.lines[row],
    };
  });
  if (early.length > 0) {
    const message = `The ${outcome} is dated before the case in ${someRows(table, early)}. Each still counts, with no delay. Check those dates, or give an earlier one as ${option("start")}.`;
    concerns.push(notice("data", "outcome-before-case", message, { outcome, rows: early.length }));
  }
  if (undated.length > 0) {
    const message = `The ${outcome} has no date in ${someRows(table, undated)}. Each is taken to have happened by ${toIsoDate(asOf)}.`;
    concerns.push(notice("data", "undated-outcome", message, { outcome, rows: undated.length }));
  }
  return { outcome, column, asOf, step, cases, concerns };
}

/** A cohort for each outcome that the table has. */
export function cohortsIn(
  table: DataTable,
  options: CohortOptions,
): { cohorts: Cohort[]; decisions: string[]; concerns: Notice[] } {
  const { start, outcomes } = outcomeColumns(table, options);
  const known = `The columns are ${listSome(table.header.map(quote), 12)}.`;
  if (start === undefined)
    throw new InputError(`No column dates the cases. Name their onset or report with ${option("start")}. ${known}`);
  if (outcomes.length === 0)
    throw new InputError(
      `No column tells of deaths or admissions. Name their dates with ${option("deaths")} or ${option("admissions")}, or give ${option("outcome")} with ${option("outcomeDate")}. ${known}`,
    );
  const died = [options.died ?? []].flat();
  if (died.length > 0 && !outcomes.some(({ outcome, marker }) => outcome === "death" && marker !== undefined))
    throw new InputError(`${option("died")} needs ${option("outcome")}, to name the column that holds it. ${known}`);
  const wanted = [start, ...outcomes.flatMap(({ date }) => date ?? [])];
  if (wanted.lastIndexOf(start) > 0)
    throw new InputError(
      `${quote(table.header[start])} dates both the cases and their outcome. Name another ${option("start")}.`,
    );
  const list = readLineList(table, wanted, options);
  if (!list.dated)
    throw new InputError(
      `${quote(table.header[start])} holds plain numbers, but dates of days or weeks are needed. Name another column with ${option("start")}.`,
    );
  const { asOf, counts, decisions, concerns } = list;
  const rows = list.columns[0].flatMap((day, row) => (day !== null && day <= asOf && counts[row] > 0 ? row : []));
  if (rows.length === 0)
    throw new InputError(
      `No case was known by ${toIsoDate(asOf)} within the dates asked for. Check ${option("from")}, ${option("to")} and ${option("asOf")}.`,
    );
  const name = quote(table.header[start]);
  const blank = list.columns[0].flatMap((day, row) => (day === null && counts[row] > 0 ? row : []));
  if (blank.length > 0) {
    const message = `Left out ${someRows(table, blank)}, where ${name} is blank. If those cases are milder or graver than the rest, date all by another column with ${option("start")}.`;
    concerns.push(notice("data", "no-start", message, { rows: blank.length }));
  }
  const dated = outcomes.flatMap(({ outcome, date }) =>
    date === undefined ? [] : `, ${outcome}s by ${quote(table.header[date])}`,
  );
  decisions.unshift(
    `The table is read as a line list of ${countOf(table.rows.length, "row")}. Cases are dated by ${name}${dated.join("")}.`,
    `The list is taken as it stood on ${toIsoDate(asOf)}${options.asOf === undefined ? `, the latest ${list.hasStrays ? "sound " : ""}date in the file. If it was drawn later, give ${option("asOf")}` : ""}. Every outcome up to then is taken to be in it.`,
  );
  const cohorts = outcomes.map((columns) =>
    cohortOf(table, list, columns, list.columns[wanted.indexOf(columns.date ?? -1)], rows, died),
  );
  return { cohorts, decisions, concerns };
}
