// Which columns of a line list tell who died or was admitted, and when.
import * as timeWords from "../../data/layout/time-words.ts";
import { isCaseNumber, measureOf, saysIdentifier } from "../../data/layout/vocabulary.ts";
import { anyOf } from "../../data/layout/word-tests.ts";
import { isMissing } from "../../data/table/numbers.ts";
import { findColumn, type DataTable } from "../../data/table/read-table.ts";
import { cellText, type Cell } from "../../data/table/rows.ts";
import { option } from "../../errors/option.ts";
import {
  eventColumns,
  holdsDates,
  saysAdmission,
  saysDeath,
  saysDischarge,
  saysOutcome,
  saysReport,
} from "../durations/line-list.ts";
import { isNo, isYes, statusOf } from "./outcome-words.ts";
import type { Outcome } from "./result.ts";

export interface OutcomeColumnNames {
  /** The column of each case's own date. By default its onset, or else its report. */
  start?: string;
  /** The column of dates of death, blank for the rest; or of yes and no. */
  deaths?: string;
  /** The same for admission to hospital. */
  admissions?: string;
  /** The column that says who died, as "died" and "recovered" do. */
  outcome?: string;
  /** The values in that column that mean death, where they are codes or unusual words. */
  died?: string | number | (string | number)[];
  /** The column of the dates of those outcomes. */
  outcomeDate?: string;
}

export interface OutcomeColumns {
  outcome: Outcome;
  date?: number;
  /** The column that says whether it happened. */
  marker?: number;
  /** Whether the dates are those of any outcome, so that only the marker tells a death from a recovery. */
  isShared: boolean;
}

const saysConfirmed = anyOf("confirm*");
/** A column of outcomes has no more values than this. */
const MOST_OUTCOMES = 30;

export const labelsIn = ({ rows }: DataTable, column: number): Cell[] => [...new Set(rows.map((row) => row[column]))];

function isYesOrNo(table: DataTable, column: number): boolean {
  const labels = labelsIn(table, column).filter((cell) => !isMissing(cell, table.missing));
  return labels.length > 0 && labels.every((cell) => isYes(cellText(cell)) || isNo(cellText(cell)));
}

const tellsOfDeath = (table: DataTable, column: number): boolean =>
  table.types[column] === "text" &&
  saysOutcome(table.header[column]) &&
  labelsIn(table, column).some((cell) => !isYes(cellText(cell)) && statusOf(cell, "death", table.missing) === "yes");

/** A column named for death that holds codes such as 1 and 2, in a table whose rows are people. */
function isCodedDeath(table: DataTable, column: number): boolean {
  const labels = labelsIn(table, column).filter((cell) => !isMissing(cell, table.missing));
  return (
    saysDeath(table.header[column]) &&
    labels.length > 0 &&
    labels.every((cell) => /^(1|2|9+)$/.test(cellText(cell))) &&
    table.header.some((name) => isCaseNumber(name) || saysIdentifier(name) || timeWords.saysOnset(name))
  );
}

/** A column that is named for the outcome, in codes or words that are not known. A "status" may be of something else. */
function unreadMarker(table: DataTable, columns: number[], mayBeStatus: boolean): number | undefined {
  const unread = columns.filter((column) => {
    const labels = labelsIn(table, column);
    return labels.length <= MOST_OUTCOMES && labels.some((cell) => !statusOf(cell, "death", table.missing));
  });
  const named = unread.filter((column) => saysOutcome(table.header[column]) || isCodedDeath(table, column));
  return named.find((column) => !/status/i.test(table.header[column])) ?? (mayBeStatus ? named[0] : undefined);
}

/** The case's own date, and the columns of each outcome that the table has. */
export function outcomeColumns(
  table: DataTable,
  names: OutcomeColumnNames,
): { start?: number; outcomes: OutcomeColumns[] } {
  const { header, types, rows, missing } = table;
  const named = (key: Exclude<keyof OutcomeColumnNames, "died">): number | undefined =>
    names[key] === undefined ? undefined : findColumn(table, names[key], "column", option(key));
  const all = header.map((_, column) => column);
  const dates = [
    ...eventColumns(table),
    ...all.filter((column) => types[column] === "blank" && timeWords.saysDate(header[column])),
  ];
  const filled = (column: number): number =>
    rows.filter((row) => !isMissing(row[column], missing)).length / rows.length;
  const first = (among: number[], ...tests: ((name: string) => boolean)[]): number | undefined =>
    tests.flatMap((says) => among.filter((column) => says(header[column])))[0];
  const isLater = (name: string): boolean => [saysDeath, saysOutcome, saysDischarge].some((says) => says(name));
  const chosen = [named("deaths"), named("admissions"), named("outcomeDate")];
  const starts = dates.filter((column) => !chosen.includes(column) && !isLater(header[column]) && filled(column) > 0.5);
  const start =
    named("start") ??
    first(starts, timeWords.saysOnset, saysReport, saysConfirmed, (name) => !saysAdmission(name), saysAdmission);
  const rest = dates.filter((column) => column !== start);

  const columnsOf = (outcome: Outcome, given: number | undefined, says: (name: string) => boolean): OutcomeColumns => {
    const isDate = given !== undefined && (types[given] === "blank" || holdsDates(table, given));
    const flag = all.find((column) => says(header[column]) && !dates.includes(column) && isYesOrNo(table, column));
    // A column that was named as dates stands alone: it may be of another ward or cause than the table's own marker.
    if (isDate) return { outcome, date: given, isShared: false };
    return { outcome, date: first(rest, says), marker: given ?? flag, isShared: false };
  };
  const death = columnsOf("death", named("deaths"), saysDeath);
  const undated = all.filter((column) => !dates.includes(column));
  const needsMarker = death.date === undefined || names.died !== undefined;
  death.marker =
    named("outcome") ??
    death.marker ??
    undated.find((column) => tellsOfDeath(table, column)) ??
    (needsMarker ? unreadMarker(table, undated, names.died !== undefined || !header.some(saysAdmission)) : undefined);
  if (death.marker !== undefined && (names.outcomeDate !== undefined || death.date === undefined))
    Object.assign(death, { date: named("outcomeDate") ?? first(rest, saysOutcome, saysDischarge), isShared: true });
  const admission = columnsOf(
    "admission",
    named("admissions"),
    (name) => saysAdmission(name) && !isLater(name) && !/icu/i.test(name),
  );
  // Where nearly everyone has a date of admission, the list is one of patients.
  const isWard =
    names.admissions === undefined &&
    (saysAdmission(header[start ?? -1] ?? "") || (admission.date !== undefined && filled(admission.date) > 0.95));
  const outcomes = [death, ...(isWard ? [] : [admission])].filter(({ date, marker }) => (date ?? marker) !== undefined);
  return { start, outcomes };
}

/** Whether a table has one case a row. A table of counts has numbers where this has dates or words. */
export function isLineList(table: DataTable, names: OutcomeColumnNames): boolean {
  if ((names.start ?? names.outcome ?? names.outcomeDate ?? names.died) !== undefined) return true;
  const { header, types } = table;
  const counted = header.filter((_, column) => types[column] === "number" && !holdsDates(table, column));
  if (counted.some((name) => measureOf(name) === "cases" && !/(^|[^a-z])(id|no|nr|number)$|^case$/i.test(name)))
    return false;
  const given = [names.deaths, names.admissions].filter((name) => name !== undefined);
  const isMarker = (column: number): boolean => isYesOrNo(table, column) || isCodedDeath(table, column);
  if (given.some((name) => counted.includes(name) && !isMarker(header.indexOf(name)))) return false;
  const { start, outcomes } = outcomeColumns(table, {});
  return (
    start !== undefined &&
    (outcomes.length > 0 || counted.length === 0 || (eventColumns(table).length > 1 && given.length > 0))
  );
}
