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
import {
  labelsIn,
  outcomeColumns,
  statusOf,
  type OutcomeColumnNames,
  type OutcomeColumns,
  type Status,
} from "./outcome-columns.ts";
import type { Outcome } from "./result.ts";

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

/** Each row's status by the marker. Where that says only "yes", a blank is a "no". */
function readStatuses(table: DataTable, { outcome, marker }: OutcomeColumns, decisions: string[]): Status[] {
  if (marker === undefined) return table.rows.map(() => "not-yet");
  const statuses = new Map(labelsIn(table, marker).map((cell) => [cell, statusOf(cell, outcome, table.missing)]));
  const labels = (...wanted: Status[]): string[] =>
    [...statuses].flatMap(([cell, status]) => (wanted.includes(status) ? quote(cell) : []));
  const [name, yes, no] = [quote(table.header[marker]), labels("yes"), labels("never", "not-yet")];
  const isCoded = [...statuses.keys()].some((cell) => Number(cell) > 1);
  if (isCoded || (yes.length === 0 && labels("not-yet").some((label) => !/^"(0|no?|false|alive)"$/i.test(label))))
    throw new InputError(
      `${name} holds ${listSome([...yes, ...no])}, which does not say who ${outcome === "death" ? "died" : "was admitted"}. Recode it as yes and no, or name a column of dates.`,
    );
  if (yes.length > 0)
    decisions.push(
      `In ${name}, ${listSome(yes)} counts as ${outcome}${no.length > 0 ? `, and ${listSome(no)} as none so far` : ""}.`,
    );
  return table.rows.map((row) => {
    const status = statuses.get(row[marker]) ?? "unknown";
    return status === "unknown" && no.length === 0 ? "not-yet" : status;
  });
}

function cohortOf(
  table: DataTable,
  list: LineList,
  columns: OutcomeColumns,
  dates: Days | undefined,
  rows: number[],
): Cohort {
  const { outcome, date, marker, isShared } = columns;
  const { asOf, step, counts } = list;
  const column = table.header[(isShared ? marker : date) ?? marker ?? 0];
  const statuses = readStatuses(table, columns, list.decisions);
  const early: number[] = [];
  const undated: number[] = [];
  const cases = rows.map((row): Case => {
    const [start, day] = [list.columns[0][row] ?? NaN, dates?.[row] ?? null];
    let status = day !== null && !isShared ? "yes" : statuses[row];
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
  const concerns: Notice[] = [];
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
  const wanted = [start, ...outcomes.flatMap(({ date }) => date ?? [])];
  if (wanted.lastIndexOf(start) > 0)
    throw new InputError(
      `${quote(table.header[start])} dates both the cases and their outcome. Name another ${option("start")}.`,
    );
  const list = readLineList(table, wanted, options);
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
    `The list is taken as it stood on ${toIsoDate(asOf)}${options.asOf === undefined ? `, the latest date in the file. If it was drawn later, give ${option("asOf")}` : ""}. Every outcome up to then is taken to be in it.`,
  );
  const cohorts = outcomes.map((columns) =>
    cohortOf(table, list, columns, list.columns[wanted.indexOf(columns.date ?? -1)], rows),
  );
  return { cohorts, decisions, concerns };
}
