/** Text as it was written, or a number that the file stores as one. An empty cell is "". */
export type Cell = string | number;

export interface Row {
  cells: Cell[];
  /** The line on which the row begins; in a workbook its row, and in JSON or Parquet its record. */
  line: number;
}

/** Rows as a container holds them, before any is taken as the header. */
export interface Sheet {
  /** The name of a workbook's sheet. */
  name?: string;
  /** Given where the container names its columns itself. */
  header?: string[];
  separator?: string;
  batches: AsyncIterable<Row[]>;
}

export function cellText(cell: Cell | undefined): string {
  return typeof cell === "string" ? cell.trim() : String(cell ?? "");
}

export function isBlank(cell: Cell | undefined): boolean {
  return cellText(cell) === "";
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
