import { formatNumber } from "../errors/wording.ts";
import type { Cell, Table } from "./page.ts";

/** A cell as a reader sees it. */
export function formatCell(cell: Cell): string {
  return typeof cell === "number" ? formatNumber(cell) : (cell ?? "–");
}

/** A number, or text that starts with one and is not a date or a phrase: "2.5 (2.1 to 3)", "<0.1%", "–". */
function looksNumeric(cell: Cell): boolean {
  if (typeof cell !== "string") return true;
  return cell === "" || cell === "–" || /^[<>≈~]? ?[-+−]?\d[\d.,]*(e-?\d+)?%?( [([±].*)?$/.test(cell);
}

/** Which columns hold numbers, and so are set flush right. */
export function numericColumns({ columns, rows }: Table): boolean[] {
  return columns.map((_, column) => rows.every((row) => looksNumeric(row[column])));
}
