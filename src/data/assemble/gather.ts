import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import type { Layout } from "../layout/layout.ts";
import { checkLimit } from "../limits.ts";
import { detach, indexOfName, quote } from "../names.ts";
import type { Reading } from "../reading.ts";
import { type Frame, isRagged } from "../table/frame.ts";
import { isMissing, isWithheld, parseNumber } from "../table/numbers.ts";
import { rowFilter } from "../table/row-filter.ts";
import { type Cell, cellText, type Row } from "../table/rows.ts";
import type { RegionFilter } from "./region-filter.ts";

/** Rows of other regions are kept from the start of the file, as evidence of what its numbers mean. */
const PEER_CELLS = 20_000;
const MOST_PEER_TIMES = 100_000;
const MOST_LINES_NOTED = 1000;

/** The rows that share all their labels, column by column. */
export interface Part {
  labels: string[];
  /** False for the rows of a region that was not asked for. */
  isWanted: boolean;
  /** Indices into `Gathered.times`. */
  times: number[];
  lines: number[];
  /** When each row was reported, if the file says: indices into `Gathered.reports`, until they are read as days. */
  reports: number[];
  /** For each column gathered, its cells. Plain whole numbers are already numbers. */
  cells: Cell[][];
  population?: Cell;
}

export interface Gathered {
  /** The distinct cells of the time column. */
  times: Cell[];
  /** Those of the report dates, or of the delays. */
  reports: Cell[];
  parts: Part[];
  /** Rows whose cells do not line up with the header, by line. */
  ragged: Map<number, Row>;
  /** The first text of rows without a time, by line: it may say that the row is a total. */
  captions: Map<number, string>;
}

export function keepRows(part: Part, keeps: (row: number) => boolean): void {
  const kept = part.times.map((_, row) => keeps(row));
  if (!kept.includes(false)) return;
  const select = <Item>(items: Item[]): Item[] => items.filter((_, row) => kept[row]);
  const { times, lines, reports, cells } = part;
  Object.assign(part, {
    times: select(times),
    lines: select(lines),
    reports: select(reports),
    cells: cells.map(select),
  });
}

/** A cell as it is kept. "007" and "1.204" stay text, since their column decides what they mean. */
function compact(cell: Cell | undefined): Cell {
  if (typeof cell !== "string") return cell ?? "";
  if (cell.length === 0 || cell.length > 12) return detach(cell);
  let value = 0;
  for (let index = 0; index < cell.length; index++) {
    const digit = cell.charCodeAt(index) - 48;
    if (digit < 0 || digit > 9) return cell;
    value = 10 * value + digit;
  }
  return value;
}

/** Numbers the distinct cells of the time column. A timestamp counts as its date, so a line list has few of them. */
function timeIndex(times: Cell[]): (cell: Cell) => number {
  const ids = new Map<Cell, number>();
  let [last, lastId]: [Cell | undefined, number] = [undefined, 0];
  return (cell) => {
    if (cell === last) return lastId;
    const key =
      typeof cell === "string" && cell.length > 15 && /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d/.test(cell)
        ? cell.slice(0, 10)
        : cell;
    let id = ids.get(key);
    if (id === undefined) {
      id = times.push(typeof key === "string" ? detach(key) : key) - 1;
      ids.set(times[id], id);
    }
    [last, lastId] = [cell, id];
    return id;
  };
}

function partIndex(parts: Part[], { labels }: Layout, width: number): (cells: Cell[], isWanted: boolean) => Part {
  const byKey = new Map<string, Part>();
  return (cells, isWanted) => {
    let key = "";
    for (const { column } of labels) key += `${cells[column] ?? ""}\0`;
    let part = byKey.get(key);
    if (part === undefined) {
      const names = labels.map(({ column }) => detach(cellText(cells[column]).replace(/\s+/g, " ")));
      part = {
        labels: names,
        isWanted,
        times: [],
        lines: [],
        reports: [],
        cells: Array.from({ length: width }, () => []),
      };
      byKey.set(detach(key), part);
      parts.push(part);
    }
    return part;
  };
}

/** Writes into each blank label the one above it, where the layout says that is meant. */
function labelFiller({ labels }: Layout, { decisions }: Reading): (cells: Cell[]) => void {
  const filled = labels.filter(({ fillsDown }) => fillsDown).map((label) => ({ ...label, above: "" as Cell }));
  for (const { name } of filled) decisions.push(`A blank cell in ${quote(name)} means the same as the one above it.`);
  return (cells) => {
    for (const label of filled) label.above = cells[label.column] = cells[label.column] || label.above;
  };
}

/** Sets to 0 the counts that a layout marks as withdrawn, and says whether that leaves nothing of a row. */
function rowWithdrawer(
  { header }: Frame,
  { named }: Layout,
  columns: number[],
  { decisions }: Reading,
): ((cells: Cell[]) => boolean) | undefined {
  const marked = Object.entries(named?.withdrawnBy ?? {})
    .map(([count, mark]) => ({ column: indexOfName(header, count), mark: indexOfName(header, mark) }))
    .filter(({ column, mark }) => columns.includes(column) && mark >= 0);
  if (marked.length === 0) return undefined;
  for (const { mark } of marked)
    decisions.push(`Rows where ${quote(header[mark])} is -1 were only in an earlier file, and are left out.`);
  return (cells) => {
    let withdrawn = 0;
    for (const { column, mark } of marked)
      if (parseNumber(cells[mark] ?? "", ".") === -1) [cells[column], withdrawn] = [0, withdrawn + 1];
    return withdrawn === columns.length;
  };
}

/** Numbers the rows of a lone column from 1. A blank line is a missing value, unless the file is double-spaced. */
function rowNumberer({ sample }: Frame): (row: Row) => number {
  const spacing = sample.slice(1).reduce((least, { line }, row) => Math.min(least, line - sample[row].line), Infinity);
  return ({ line }) => 1 + Math.round((line - sample[0].line) / spacing);
}

/** The one pass over a table. It keeps the given columns of the wanted rows, and lets the rest go by. */
export async function gather(
  frame: Frame,
  layout: Layout,
  columns: number[],
  regions: RegionFilter,
  reading: Reading,
): Promise<Gathered> {
  const gathered: Gathered = { times: [], reports: [], parts: [], ragged: new Map(), captions: new Map() };
  const { times, parts, ragged, captions } = gathered;
  const filter = rowFilter(frame.header, reading);
  const idOf = timeIndex(times);
  const partOf = partIndex(parts, layout, layout.shape === "across" ? 1 : columns.length);
  const across = [...(layout.across ?? [])].map(([column, time]) => ({ column, id: idOf(time) }));
  const reportIdOf = timeIndex(gathered.reports);
  const reportColumn = layout.reports?.column;
  const triangle = [...(layout.reports?.across ?? [])].map(([column, head]) => ({ column, id: reportIdOf(head) }));
  const withdraw = rowWithdrawer(frame, layout, columns, reading);
  const fillDown = labelFiller(layout, reading);
  const numberRow = rowNumberer(frame);
  let held = 0;

  function keep(row: Row, part: Part, time: Cell): void {
    const { cells, line } = row;
    if (layout.population !== undefined && /[1-9]/.test(String(cells[layout.population])))
      part.population = compact(cells[layout.population]);
    if (part.isWanted && isRagged(row, frame) && ragged.size < MOST_LINES_NOTED) ragged.set(line, structuredClone(row));
    const report = reportColumn === undefined ? -1 : reportIdOf(cells[reportColumn] ?? "");
    for (const { column, id } of across) {
      if (report >= 0 && isMissing(cells[column])) continue;
      if (report >= 0) part.reports.push(report);
      part.times.push(id);
      part.lines.push(line);
      part.cells[0].push(compact(cells[column]));
    }
    held += across.length || triangle.length || columns.length || 1;
    if (layout.across) return;
    if (time === "" && captions.size < MOST_LINES_NOTED)
      captions.set(line, detach(cellText(cells.find((cell) => cell !== "")).slice(0, 200)));
    for (const { column, id } of triangle) {
      if (isMissing(cells[column]) && !isWithheld(cells[column])) continue;
      part.reports.push(id);
      part.times.push(idOf(time));
      part.lines.push(line);
      part.cells[0].push(compact(cells[column]));
    }
    if (triangle.length > 0) return;
    if (report >= 0) part.reports.push(report);
    part.times.push(idOf(time));
    part.lines.push(line);
    for (let index = 0; index < columns.length; index++) part.cells[index].push(compact(cells[columns[index]]));
  }

  for await (const rows of frame.batches) {
    for (const row of rows) {
      const time = layout.time ? layout.time.cellOf(row.cells) : numberRow(row);
      fillDown(row.cells);
      const meetsConditions = filter.keeps(row.cells) && !withdraw?.(row.cells);
      const isWanted = meetsConditions && regions.keeps(row.cells);
      if (isWanted || (meetsConditions && held < PEER_CELLS)) keep(row, partOf(row.cells, isWanted), time);
      else if (layout.time && times.length < MOST_PEER_TIMES) idOf(time);
    }
    // A part costs about as much memory as 20 cells.
    checkLimit(reading.limits, "cells", held + 20 * parts.length);
  }
  filter.finish();
  if (parts.length === 0) throw new InputError(`No row meets every ${option("where")} at once.`);
  return gathered;
}
