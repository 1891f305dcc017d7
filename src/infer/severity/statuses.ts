// Each row's status, by the column that marks who had an outcome. No word that is not understood passes for survival.
import { listSome, nameKey, quote } from "../../data/names.ts";
import type { DataTable } from "../../data/table/read-table.ts";
import { cellText, type Cell } from "../../data/table/rows.ts";
import { InputError } from "../../errors/input-error.ts";
import { notice, type Notice } from "../../errors/notice.ts";
import { option } from "../../errors/option.ts";
import { someRows, type Days } from "../durations/line-list.ts";
import { labelsIn, type OutcomeColumns } from "./outcome-columns.ts";
import { isNo, isYes, saysSurvival, statusOf, type Status } from "./outcome-words.ts";

/** Words that are not understood stop the analysis if they could raise the count of outcomes by this share. */
const MATERIAL = 0.05;

type Meanings = Map<Cell, Status | undefined>;

const keyOf = (cell: Cell): string => nameKey(cellText(cell).replace(/^(\d+)\.0+$/, "$1"));

const isFlag = (cell: Cell): boolean => isYes(cellText(cell)) || isNo(cellText(cell));

/** Among codes such as 1 and 2, or under a name such as "survived", not even 1 is known to mean death. */
function knownMeanings(table: DataTable, marker: number, { outcome }: OutcomeColumns): Meanings {
  const labels = labelsIn(table, marker).map((cell) => [cell, statusOf(cell, outcome, table.missing)] as const);
  const isCoded = labels.some(([cell, status]) => status === undefined && Number(cell) > 1);
  const isOpen = isCoded || (outcome === "death" && saysSurvival(table.header[marker]));
  return new Map(labels.map(([cell, status]) => [cell, isOpen && isFlag(cell) ? undefined : status]));
}

/** The values that were named mean death, as do the words known for it. No other does. */
function givenMeanings(known: Meanings, died: readonly (string | number)[], name: string): Meanings {
  const labels = [...known.keys()];
  const absent = died.find((word) => !labels.some((cell) => keyOf(cell) === keyOf(word)));
  if (absent !== undefined)
    throw new InputError(
      `No row has ${quote(absent)} in ${name}, for ${option("died")}. It holds ${listSome(labels.filter(cellText).map(quote))}.`,
    );
  const keys = died.map(keyOf);
  const otherwise = (cell: Cell): Status => (isFlag(cell) ? "not-yet" : (known.get(cell) ?? "not-yet"));
  return new Map(labels.map((cell) => [cell, keys.includes(keyOf(cell)) ? "yes" : otherwise(cell)]));
}

/** Where the marker says only "yes", a blank is a "no". `dates` are the outcome's own, which settle a row whatever its word. */
export function readStatuses(
  table: DataTable,
  columns: OutcomeColumns,
  dates: Days | undefined,
  died: readonly (string | number)[],
): { statuses: Status[]; decisions: string[]; concerns: Notice[] } {
  const { outcome, marker } = columns;
  if (marker === undefined) return { statuses: table.rows.map(() => "not-yet"), decisions: [], concerns: [] };
  const name = quote(table.header[marker]);
  const known = knownMeanings(table, marker, columns);
  const meanings = outcome === "death" && died.length > 0 ? givenMeanings(known, died, name) : known;
  const labels = (...wanted: Status[]): string[] =>
    [...meanings].flatMap(([cell, status]) => (status && wanted.includes(status) ? quote(cell) : []));
  const [yes, no] = [labels("yes"), labels("never", "not-yet")];
  const read = table.rows.map((row, at) => ((dates?.[at] ?? null) === null ? meanings.get(row[marker]) : "yes"));
  const unread = read.flatMap((status, row) => (status === undefined ? row : []));
  const concerns: Notice[] = [];
  if (unread.length > 0) {
    const words = [...new Set(unread.map((row) => quote(table.rows[row][marker])))];
    const finding = `${name} holds ${listSome(words, 12)} in ${someRows(table, unread)}, which does not say who ${outcome === "death" ? "died" : "was admitted"}.`;
    const remedy =
      outcome === "death"
        ? `Give ${option("died")} for each value that means death; the rest then count as alive.${yes.length > 0 ? ` If none of these does, give ${option("died", yes[0].slice(1, -1))}.` : ""}`
        : "Recode it as yes and no, or name a column of dates.";
    if (unread.length > MATERIAL * read.filter((status) => status === "yes").length)
      throw new InputError(`${finding} ${remedy}`, { line: table.lines[unread[0]] });
    const message = `${finding} They count as no ${outcome} so far. ${remedy}`;
    concerns.push(notice("data", "unknown-words", message, { outcome, rows: unread.length }));
  }
  const decision = `In ${name}, ${listSome(yes)} counts as ${outcome}${no.length > 0 ? `, and ${listSome(no)} as none so far` : ""}.`;
  return {
    statuses: read.map((status = "unknown") => (status === "unknown" && no.length === 0 ? "not-yet" : status)),
    decisions: yes.length > 0 ? [decision] : [],
    concerns,
  };
}
