import { parseStamp } from "../time/stamps.ts";
import { isMissing, isNumber } from "./numbers.ts";
import { isDitto, MERGED } from "./repeats.ts";
import { type Cell, cellText, type Row } from "./rows.ts";

export type CellType = "blank" | "number" | "date" | "text";

const MOST_JUDGED = 60;

export function cellType(cell: Cell | undefined): CellType {
  if (typeof cell === "number") return "number";
  const text = cellText(cell);
  if (/^\d{1,15}$/.test(text)) return "number";
  if (isMissing(text) || isDitto(text) || text === MERGED) return "blank";
  if (isNumber(text)) return "number";
  return parseStamp(text) ? "date" : "text";
}

/** The type of most of a column's cells, judged on rows spread through the sample. A tie goes against text. */
function columnType(rows: Row[], column: number): CellType {
  const filled = rows.filter(({ cells }) => (cells[column] ?? "") !== "");
  const counts = { blank: 0, number: 0, date: 0, text: 0 };
  const stride = Math.ceil(filled.length / MOST_JUDGED);
  for (let row = filled.length - 1; row >= 0; row -= stride) counts[cellType(filled[row].cells[column])]++;
  if (counts.number + counts.date + counts.text === 0) return "blank";
  if (counts.text > counts.number + counts.date) return "text";
  return counts.date >= counts.number ? "date" : "number";
}

export function columnTypes(rows: Row[], width: number): CellType[] {
  return Array.from({ length: width }, (_, column) => columnType(rows, column));
}
