import { zipSync } from "fflate";
import readWorkbook from "read-excel-file/universal";
import { InputError } from "../../errors/input-error.ts";
import { checkLimit, type DataLimits } from "../limits.ts";
import type { Reading } from "../reading.ts";
import { heldRows, type Sheet, toCell } from "./rows.ts";

const columnNumber = (letters: string): number =>
  [...letters].reduce((number, letter) => 26 * number + letter.charCodeAt(0) - 64, 0);

/**
 * The reader fills the whole rectangle that a sheet spans. So the stated extent and the cells that are only formatted
 * are taken out, and the extent of the rest is checked.
 */
function trimSheet(bytes: Uint8Array, limits: DataLimits): Uint8Array {
  const xml = new TextDecoder()
    .decode(bytes)
    .replace(/<(\w+:)?(dimension|c|row) [^<>]*\/>/g, (tag) => (/ (r|ref)="/.test(tag) ? "" : tag));
  let [rows, columns] = [0, 0];
  for (const [, letters, row] of xml.matchAll(/<(?:\w+:)?(?:c|row) (?:[^<>]{0,200} )?r=["']([A-Z]*)(\d+)/g)) {
    rows = Math.max(rows, Number(row));
    columns = Math.max(columns, columnNumber(letters), 1);
  }
  checkLimit(limits, "columns", columns);
  checkLimit(limits, "cells", rows * columns);
  return new TextEncoder().encode(xml);
}

/** The sheets of an xlsx workbook. A formula gives the value that was last saved for it. */
export async function openWorkbook(entries: Record<string, Uint8Array>, { limits }: Reading): Promise<Sheet[]> {
  const parts = Object.entries(entries)
    .filter(([name]) => /\.(xml|rels)$/.test(name))
    .map(([name, bytes]) => [name, /worksheets\/[^/]+\.xml$/.test(name) ? trimSheet(bytes, limits) : bytes]);
  const trimmed = zipSync(Object.fromEntries(parts), { level: 0 });
  const sheets = await readWorkbook(trimmed.buffer as ArrayBuffer).catch(() => {
    throw new InputError("The workbook is damaged, or uses a feature that cannot be read. Save it again, or as CSV.");
  });
  if (sheets.length === 0) throw new InputError("The workbook has no sheets.");
  return sheets.map(({ sheet, data }) => ({
    name: sheet,
    batches: heldRows(data.map((cells, row) => ({ cells: cells.map(toCell), line: row + 1 }))),
  }));
}
