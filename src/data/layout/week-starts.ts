import { detach, indexOfName, quote } from "../names.ts";
import type { WeekSystem } from "../options.ts";
import type { Reading } from "../reading.ts";
import type { Frame } from "../table/frame.ts";
import { parseNumber } from "../table/numbers.ts";
import { type Cell, cellText } from "../table/rows.ts";
import { toIsoDate } from "../time-axis.ts";
import { weekdayOf, weekOf } from "../time/calendar.ts";
import { parseStamp } from "../time/stamps.ts";
import { datedRows, daysMeant, stampIn } from "./column-sample.ts";
import { namesTime } from "./time-names.ts";
import * as timeWords from "./time-words.ts";
import { measureOf, statedKind } from "./vocabulary.ts";

/** A column of weeks may hold a slip, or a week 53 that its system lacks. */
const NEARLY_ALL = 0.9;

/** The week's number in 5, "week 5", 202405 or 2024-W05. */
function weekNumberIn(cell: Cell | undefined): number | undefined {
  const text = String(parseNumber(cell ?? "", ".") ?? cellText(cell));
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
  if (timeWords.saysEnd(name) || timeWords.marksStart(name)) return undefined;
  const rows = datedRows(frame, column);
  const fallOn = (weekday: number): boolean => rows.every(({ days }) => days.some((day) => weekdayOf(day) === weekday));
  const system = rows.length < 2 ? undefined : fallOn(1) ? "iso" : fallOn(0) ? "mmwr" : undefined;
  if (!system || readsLevel(frame, reading)) return undefined;
  const [weekday, weekdays] = system === "iso" ? [1, "Mondays"] : [0, "Sundays"];
  const numbered = (other: number): typeof rows => rows.filter(({ cells }) => weekNumberIn(cells[other]) !== undefined);
  const numbers = (other: number, as: WeekSystem): boolean =>
    numbered(other).filter(({ cells, days }) =>
      days.some((day) => weekdayOf(day) === weekday && weekOf(day, as) === weekNumberIn(cells[other])),
    ).length >=
    NEARLY_ALL * numbered(other).length;
  const isMmwr = (label: string): boolean => timeWords.saysMmwrWeek(label) || reading.options.weeks === "mmwr";
  const isWeekName = (label: string): boolean =>
    namesTime(label, timeWords.saysWeek) || timeWords.isEpiWeekLetters(label);
  const beside = [...header.keys()].filter(
    (other) =>
      other !== column &&
      (isWeekName(header[other]) || types[other] === "date" || /^\d{6}$/.test(cellText(rows[0].cells[other]))) &&
      2 * numbered(other).length > rows.length,
  );
  const telling = beside.find(
    (other) => numbers(other, system) && (system === "iso" || isMmwr(header[other]) || !numbers(other, "iso")),
  );
  if (telling !== undefined) return `they are the ${weekdays} on which the weeks of ${quote(header[telling])} begin`;
  if (beside.some((other) => isWeekName(header[other]))) return undefined;
  const isSaid = system === "iso" ? isWeekName(name) || reading.options.weeks === "iso" : isMmwr(name);
  return isSaid || timeWords.saysWeekStart(name)
    ? `they are ${weekdays}, on which ${system.toUpperCase()} weeks begin`
    : undefined;
}

/** A function that rewrites a date as "week of" that date, and leaves any other cell as it is. */
export function weekStarter(frame: Frame): (cell: Cell) => Cell {
  const known = new Map<Cell, Cell>();
  const rewrite = (cell: Cell): Cell => {
    const stamp = stampIn(cell, frame);
    const [day] = daysMeant(stamp);
    if (day === undefined) return cell;
    if (stamp?.type !== "unordered") return `week of ${toIsoDate(day)}`;
    return `week of ${stamp.parts.map((part) => String(part).padStart(2, "0")).join(stamp.mark || "/")}`;
  };
  return (cell) => {
    if (!known.has(cell)) known.set(typeof cell === "string" ? detach(cell) : cell, rewrite(cell));
    return known.get(cell) ?? cell;
  };
}
