import type { Frame } from "../table/frame.ts";
import { type Cell, cellText } from "../table/rows.ts";
import { dayOf, SERIAL_OF_1904 } from "../time/calendar.ts";
import { isSerial, stampOfNumber } from "../time/number-codes.ts";
import { dayInOrder, parseStamp, type Stamp } from "../time/stamps.ts";
import { isTotalLabel } from "./vocabulary.ts";

/** So many rows show how two columns of times are related. */
const MOST_COMPARED = 40;
const LAST_ROWS = 10;

export const sampleOf = ({ sample }: Frame, column: number): Cell[] => sample.map(({ cells }) => cells[column] ?? "");

/** A column's numbers, without that of a row of totals. */
export const numbersOf = ({ sample }: Frame, column: number): number[] =>
  sample.flatMap(({ cells }, row) => {
    const text = cellText(cells[column]);
    const isTotal = row >= sample.length - LAST_ROWS && isTotalLabel(cellText(cells[0]));
    return /^-?[\d.,]+$/.test(text) && !isTotal ? Number(text.replace(",", ".")) : [];
  });

/** The first rows in which a column has each of its dates, with the days that the date can mean in any order. */
export function datedRows(frame: Frame, column: number): { cells: Cell[]; days: number[] }[] {
  const rows: { cells: Cell[]; days: number[] }[] = [];
  const seen = new Set<Cell>();
  for (const { cells } of frame.sample) {
    if (seen.has(cells[column])) continue;
    if (seen.add(cells[column]).size > MOST_COMPARED) break;
    const days = daysMeant(stampIn(cells[column], frame));
    if (days.length > 0) rows.push({ cells, days });
  }
  return rows;
}

/** A cell as a date, whether it is text or a number that stands for one. */
export function stampIn(cell: Cell | undefined, { from1904 }: Frame): Stamp | undefined {
  const text = cellText(cell);
  if (!/^\d+(\.\d+)?$/.test(text)) return parseStamp(text);
  return stampOfNumber(
    Number(text) + (from1904 && isSerial(Number(text) + SERIAL_OF_1904, false) ? SERIAL_OF_1904 : 0),
  );
}

/** The days that a date can mean. None if it is no date. */
export function daysMeant(stamp: Stamp | undefined): number[] {
  if ((stamp?.type !== "day" && stamp?.type !== "unordered") || stamp.startsWeek) return [];
  if (stamp.type === "day") return [dayOf(stamp.year, stamp.month, stamp.day) ?? []].flat();
  return (["dmy", "mdy"] as const).flatMap((order) => dayInOrder(stamp, order) ?? []);
}
