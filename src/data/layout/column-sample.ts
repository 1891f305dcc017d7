import type { Frame } from "../table/frame.ts";
import { type Cell, cellText } from "../table/rows.ts";
import { dateOrders } from "../options.ts";
import { dayOf } from "../time/calendar.ts";
import { dayInOrder, parseStamp } from "../time/stamps.ts";

/** So many rows show how two columns of times are related. */
const MOST_COMPARED = 40;

export const sampleOf = ({ sample }: Frame, column: number): Cell[] => sample.map(({ cells }) => cells[column] ?? "");

export const numbersOf = (frame: Frame, column: number): number[] =>
  sampleOf(frame, column).flatMap((cell) =>
    /^-?[\d.,]+$/.test(cellText(cell)) ? Number(cellText(cell).replace(",", ".")) : [],
  );

/** The first rows in which a column has each of its dates, with the days that the date can mean in any order. */
export function datedRows({ sample }: Frame, column: number): { cells: Cell[]; days: number[] }[] {
  const rows: { cells: Cell[]; days: number[] }[] = [];
  const seen = new Set<Cell>();
  for (const { cells } of sample) {
    if (seen.has(cells[column])) continue;
    if (seen.add(cells[column]).size > MOST_COMPARED) break;
    const days = daysMeant(cells[column]);
    if (days.length > 0) rows.push({ cells, days });
  }
  return rows;
}

/** A cell's text, with 20210301 written as a date. */
export const dateText = (cell: Cell | undefined): string =>
  cellText(cell).replace(/^((?:19|20)\d\d)(\d\d)(\d\d)$/, "$1-$2-$3");

/** The days that a cell can mean. None if it is no date. */
export function daysMeant(cell: Cell | undefined): number[] {
  const stamp = parseStamp(dateText(cell));
  if (stamp?.type === "unordered") return dateOrders.slice(0, 2).flatMap((order) => dayInOrder(stamp, order) ?? []);
  return stamp?.type === "day" && !stamp.startsWeek ? [dayOf(stamp.year, stamp.month, stamp.day) ?? []].flat() : [];
}
