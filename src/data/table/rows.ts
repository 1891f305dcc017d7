/** Text as it was written, or a number that the file stores as one. An empty cell is "". */
export type Cell = string | number;

export interface Row {
  cells: Cell[];
  /** The line on which the row begins; in a workbook its row, and in JSON or Parquet its record. */
  line: number;
  /** The blank cells that a workbook's merged cells cover. */
  merged?: Covered[];
}

export interface Covered {
  column: number;
  /** The value of the merged cell, and the row in which it stands. */
  value: Cell;
  line: number;
  /** Whether that value is in the same column. */
  isBelow: boolean;
}

/** Rows as a container holds them, before any is taken as the header. */
export interface Sheet {
  /** The name of a workbook's sheet. */
  name?: string;
  /** Given where the container names its columns itself. */
  header?: string[];
  separator?: string;
  /** Whether the sheet has no cells, as a chart has none. */
  isChart?: boolean;
  /** Whether its workbook counts days from 1904. */
  from1904?: boolean;
  batches: AsyncIterable<Row[]>;
}

export function cellText(cell: Cell | undefined): string {
  return typeof cell === "string" ? cell.trim() : String(cell ?? "");
}

export function isBlank(cell: Cell | undefined): boolean {
  return cellText(cell) === "";
}

/** Whether a cell begins as a number or a date does. It is asked of every row, so the usual cases avoid the pattern. */
export function isFigure(cell: Cell): boolean {
  if (typeof cell === "number") return true;
  const first = cell.charCodeAt(0);
  return first <= 57 && (first >= 48 || /^\s*-?\d/.test(cell));
}

/** A value from JSON, a workbook or Parquet as a cell. */
export function toCell(value: unknown): Cell {
  if (value === null || value === undefined) return "";
  if (typeof value === "string") return value;
  if (typeof value === "number") return Number.isFinite(value) ? value : String(value);
  if (typeof value === "bigint") return Number(value);
  if (value instanceof Date)
    return Number.isNaN(value.getTime()) ? "invalid date" : value.toISOString().replace(/T00:00:00\.000Z$/, "");
  return typeof value === "object" ? "[list]" : String(value);
}

/** Rows that are already in memory, as a stream that can be read more than once. */
export function heldRows(rows: Row[]): AsyncIterable<Row[]> {
  return {
    async *[Symbol.asyncIterator]() {
      for (let start = 0; start < rows.length; start += 1000) yield rows.slice(start, start + 1000);
    },
  };
}

/** How many cells at the top of a table are looked at to recognise it. */
export const SAMPLE_CELLS = 60_000;

export const sampleSize = (rows: Row[]): number =>
  rows.reduce((sum, { cells }) => sum + Math.min(cells.length, 1000), 0);

/** False for blank rows, ruled lines, and the fences around a table copied from Markdown. */
function hasContent({ cells }: Row): boolean {
  // Most rows begin with a digit or a capital, which is quicker to see than a pattern is to match.
  const first = typeof cells[0] === "string" ? cells[0].charCodeAt(0) : 0;
  if ((first >= 48 && first <= 57) || (first >= 65 && first <= 90)) return true;
  // eslint-disable-next-line no-control-regex -- old Windows programs end a file with Ctrl-Z
  return cells.some((cell) => typeof cell === "number" || !/^[\s\x1a]*(:?[-=_+]{3,}:?\s*|```\w*)?$/.test(cell));
}

export async function* rowsWithContent(batches: AsyncIterable<Row[]>): AsyncIterable<Row[]> {
  for await (const rows of batches) yield rows.filter(hasContent);
}
