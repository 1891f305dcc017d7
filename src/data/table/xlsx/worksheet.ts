import { checkLimit, type DataLimits } from "../../limits.ts";
import { quote } from "../../names.ts";
import type { Cell, Row } from "../rows.ts";
import { showNumber, type Shown } from "./cell-formats.ts";
import { type Attributes, damagedWorkbook, stringCollector, walkPart } from "./xml-part.ts";

/** What the sheets of a workbook share. */
export interface Shared {
  strings: string[];
  styles: Shown[];
  from1904: boolean;
}

/** The column of a reference such as AB12, from 0. */
function columnOf(reference: string): number {
  let number = 0;
  for (let at = 0; reference.charCodeAt(at) > 64; at++) number = 26 * number + (reference.charCodeAt(at) & 31);
  return number - 1;
}

const lineOf = (reference: string): number => Number(reference.replace(/^\D+/, ""));

function cellValue(stored: string, { t: type, s: style }: Attributes, { strings, styles, from1904 }: Shared): Cell {
  if (type === "s") {
    const text = strings[Number(stored)];
    if (text === undefined) throw damagedWorkbook("the text of a cell is absent");
    return text;
  }
  if (type === "b") return String(stored === "1" || stored === "true");
  // A date written out has no zone but the reader's wall clock, so it stays as written.
  if (type === "d") return stored.replace(/T00:00(:00(\.0+)?)?Z?$/, "");
  const number = type === undefined || type === "n" ? Number(stored) : NaN;
  return Number.isFinite(number) ? showNumber(number, styles[Number(style ?? 0)], from1904) : stored;
}

/** Notes in each row the blank cells that a merged cell covers. A row with nothing of its own stays absent. */
function markMerged(rows: Map<number, Row>, ranges: string[], [height, width]: number[], limits: DataLimits): void {
  let covered = 0;
  for (const range of ranges) {
    const [first, last = first] = range.replaceAll("$", "").split(":");
    const [top, left] = [lineOf(first), columnOf(first)];
    const [bottom, right] = [Math.min(lineOf(last), height), Math.min(columnOf(last), width - 1)];
    const value = rows.get(top)?.cells[left] ?? "";
    if (value === "") continue;
    checkLimit(limits, "cells", (covered += Math.max(0, bottom - top + 1) * Math.max(1, right - left + 1)));
    for (let line = top; line <= bottom; line++) {
      const row = rows.get(line);
      for (let column = left; row && column <= right; column++)
        if ((row.cells[column] ?? "") === "")
          (row.merged ??= []).push({ column, value, line: top, isBelow: column === left });
    }
  }
}

/** The rows of a sheet that hold anything. A row or cell without a reference follows the one before it. */
export function readWorksheet(bytes: Uint8Array, shared: Shared, limits: DataLimits): Row[] {
  const rows = new Map<number, Row>();
  const ranges: string[] = [];
  const inline = stringCollector();
  let [line, column, height, width] = [0, -1, 0, 0];
  let cell: Attributes | undefined;
  let [stored, isLinePlaced] = ["", false];

  function place(value: Cell): void {
    if (!(line >= 1 && column >= 0)) throw damagedWorkbook(`a cell's place is given as ${quote(cell?.r ?? line)}`);
    if (line > height || column >= width) {
      [height, width] = [Math.max(height, line), Math.max(width, column + 1)];
      checkLimit(limits, "columns", width);
      checkLimit(limits, "cells", height * width);
    }
    let row = rows.get(line);
    if (!row) rows.set(line, (row = { cells: [], line }));
    while (row.cells.length < column) row.cells.push("");
    row.cells[column] = value;
  }

  walkPart(bytes, {
    open(name, attributes) {
      const reference = attributes.r;
      if (name === "c") {
        cell = attributes;
        stored = "";
        column = reference ? columnOf(reference) : column + 1;
        if (reference && !isLinePlaced) line = lineOf(reference);
      } else if (name === "row") {
        isLinePlaced = Boolean(reference);
        line = reference ? Number(reference) : line + 1;
        column = -1;
      } else if (name === "mergeCell" && attributes.ref) ranges.push(attributes.ref);
    },
    close(name, text) {
      if (!cell) return;
      if (name === "v") stored = text.trim();
      else if (name !== "c") inline.close(name, text);
      else {
        const value = stored === "" ? inline.take() : cellValue(stored, cell, shared);
        if (stored !== "" && cell.t === "inlineStr") inline.take();
        if (value !== "") place(value);
        cell = undefined;
      }
    },
  });
  markMerged(rows, ranges, [height, width], limits);
  for (const { cells } of rows.values()) while (cells.length < width) cells.push("");
  return [...rows.values()].sort((a, b) => a.line - b.line);
}
