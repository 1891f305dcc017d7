import { formatNumber } from "../errors/wording.ts";
import type { Cell, Table } from "./page.ts";

/** A cell as a reader sees it. */
export function formatCell(cell: Cell): string {
  return typeof cell === "number" ? formatNumber(cell) : (cell ?? "–");
}

/** A number, or text that starts with one and is not a date or a phrase: "2.5 (2.1 to 3)", "<0.1%", "–". */
function looksNumeric(cell: Cell): boolean {
  if (typeof cell !== "string") return true;
  return cell === "" || cell === "–" || /^[<>≈~]? ?[-+−]?\d[\d.,]*(e-?\d+)?[%kM]?( [([±].*)?$/.test(cell);
}

/** Which columns hold numbers, and so are set flush right. */
export function numericColumns({ columns, rows, transposed }: Table): boolean[] {
  return columns.map((_, column) => {
    if (transposed) return column > 0;
    // A lone phrase that stands in for a number, such as "not identified", does not make a column of estimates text.
    const words = rows.map((row) => row[column]).filter((cell) => !looksNumeric(cell));
    const hasInterval = rows.some((row) => looksNumeric(row[column]) && / to |^[<>] /.test(String(row[column])));
    if (rows.length > 0 && rows.every((row) => row[column] === "")) return false;
    return words.length === 0 || (hasInterval && new Set(words).size === 1);
  });
}
