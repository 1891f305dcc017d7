import type { Cell, Table } from "./page.ts";

const FORMULA_START = /^\s*[=+\-@]|^[\t\r]/;
const PLAIN_NUMBER = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;

function csvField(cell: Cell): string {
  if (typeof cell === "number") return Number.isFinite(cell) ? String(cell) : "";
  const text = cell ?? "";
  const inert = FORMULA_START.test(text) && !PLAIN_NUMBER.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** One row of CSV, with its line end. */
export function csvLine(cells: readonly Cell[]): string {
  return `${cells.map(csvField).join(",")}\n`;
}

/**
 * A table as CSV, with numbers in full and missing values empty. Text that a spreadsheet would run as a formula gets
 * a leading apostrophe.
 */
export function tableToCsv({ columns, rows }: Table): string {
  return csvLine(columns) + rows.map(csvLine).join("");
}
