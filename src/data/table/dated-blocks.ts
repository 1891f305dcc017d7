import { cellType } from "./cell-types.ts";
import { cellText, isBlank, type Row } from "./rows.ts";

const MOST_ROWS = 600;

/** A table in which each date is written once, beside the first of the rows that it covers. */
export interface DatedBlocks {
  dateColumn: number;
  labelColumn: number;
  /** The labels that follow a date's first row. */
  labels: Set<string>;
}

/** Merged dates are saved so as text. It shows in that each date is followed by the same labels in the same order. */
export function findDatedBlocks(sample: Row[]): DatedBlocks | undefined {
  const [first, second] = sample;
  const dateColumn = second
    ? first.cells.findIndex((cell, column) => isBlank(second.cells[column]) && cellType(cell) === "date")
    : -1;
  if (dateColumn < 0 || second.merged) return undefined;
  const rows = sample.slice(0, MOST_ROWS);
  const size = rows.findIndex(({ cells }, row) => row > 0 && !isBlank(cells[dateColumn]));
  const blocks = Math.floor((rows.findLastIndex(({ cells }) => cellType(cells[dateColumn]) === "date") + 1) / size);
  const repeated = rows.slice(0, Math.max(2, blocks) * size);
  if (size < 0 || repeated.length < 2 * size) return undefined;
  if (!repeated.every(({ cells }, row) => isBlank(cells[dateColumn]) === row % size > 0)) return undefined;
  const labelsOf = (column: number): string[] => rows.slice(0, size).map(({ cells }) => cellText(cells[column]));
  const labelColumn = first.cells.findIndex((cell, column) => {
    const labels = labelsOf(column);
    const isCycle = repeated.every(({ cells }, row) => cellText(cells[column]) === labels[row % size]);
    return cellType(cell) === "text" && new Set(labels).size === size && !labels.includes("") && isCycle;
  });
  return labelColumn < 0 ? undefined : { dateColumn, labelColumn, labels: new Set(labelsOf(labelColumn).slice(1)) };
}
