import { indexOfName, quote } from "../names.ts";
import type { WeekSystem } from "../options.ts";
import type { Reading } from "../reading.ts";
import type { Frame } from "../table/frame.ts";
import { type Cell, cellText } from "../table/rows.ts";
import { weekdayOf, weekOf } from "../time/calendar.ts";
import { parseStamp } from "../time/stamps.ts";
import { datedRows } from "./column-sample.ts";
import { namesTime } from "./time-names.ts";
import * as timeWords from "./time-words.ts";
import { measureOf, statedKind } from "./vocabulary.ts";

/** The week's number in 5, "week 5", 202405 or 2024-W05. */
function weekNumberIn(cell: Cell | undefined): number | undefined {
  const text = cellText(cell);
  const digits = /^(?:\d{4}|\p{L}+\.? ?)?(\d\d?)$/u.exec(text)?.[1];
  if (digits) return Number(digits);
  const stamp = parseStamp(text);
  return stamp?.type === "week" ? stamp.week : stamp?.type === "numbered" ? stamp.number : undefined;
}

/** A level is read on its day, whatever week that begins. */
function readsLevel({ header, types }: Frame, { options }: Reading): boolean {
  if (options.kind !== undefined) return options.kind === "prevalence";
  const asked = header[indexOfName(header, options.column ?? "")];
  const named = header.filter((name, column) => types[column] === "number" && (measureOf(name) ?? statedKind(name)));
  const names = asked === undefined ? named : [asked];
  return options.column === "active" || (names.length > 0 && names.every((name) => statedKind(name) === "prevalence"));
}

/**
 * Why a column's dates are the first days of their weeks, where its name does not say so. Mondays begin ISO weeks and
 * end none. Sundays begin MMWR weeks but end ISO weeks, so the system has to be known.
 */
export function whyWeekStarts(frame: Frame, column: number, reading: Reading): string | undefined {
  const { header, types } = frame;
  const name = header[column];
  if (timeWords.saysEnd(name) || (timeWords.saysStart(name) && !timeWords.saysOnset(name))) return undefined;
  const rows = datedRows(frame, column);
  const fallOn = (weekday: number): boolean => rows.every(({ days }) => days.some((day) => weekdayOf(day) === weekday));
  const system = rows.length < 2 ? undefined : fallOn(1) ? "iso" : fallOn(0) ? "mmwr" : undefined;
  if (!system || readsLevel(frame, reading)) return undefined;
  const [weekday, weekdays] = system === "iso" ? [1, "Mondays"] : [0, "Sundays"];
  const numbers = (other: number, as: WeekSystem): boolean =>
    rows.every(({ cells, days }) =>
      days.some((day) => weekdayOf(day) === weekday && weekOf(day, as) === weekNumberIn(cells[other])),
    );
  const isMmwr = (label: string): boolean => timeWords.saysMmwrWeek(label) || reading.options.weeks === "mmwr";
  const isWeekName = (label: string): boolean =>
    namesTime(label, timeWords.saysWeek) || timeWords.isEpiWeekLetters(label);
  const beside = [...header.keys()].filter(
    (other) =>
      other !== column &&
      (isWeekName(header[other]) || types[other] === "date" || /^\d{6}$/.test(cellText(rows[0].cells[other]))) &&
      weekNumberIn(rows[0].cells[other]) !== undefined,
  );
  const telling = beside.find(
    (other) => numbers(other, system) && (system === "iso" || isMmwr(header[other]) || !numbers(other, "iso")),
  );
  if (telling !== undefined) return `they are the ${weekdays} on which the weeks of ${quote(header[telling])} begin`;
  if (beside.some((other) => isWeekName(header[other]))) return undefined;
  const isSaid = system === "iso" ? isWeekName(name) || reading.options.weeks === "iso" : isMmwr(name);
  return isSaid ? `they are ${weekdays}, on which ${system.toUpperCase()} weeks begin` : undefined;
}
