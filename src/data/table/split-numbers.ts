import { median } from "../../numerics/statistics.ts";
import { type Cell, cellText, isFigure, type Row } from "./rows.ts";

/** A count this many times smaller than usual, with three digits after it, is more likely a number cut in two. */
const DROP = 20;

const isCutAt = (cells: Cell[], column: number): boolean =>
  /^-?[1-9]\d{0,2}$/.test(cellText(cells[column])) && /^\s*\d{3}(\.\d+)?\s*$/.test(String(cells[column + 1]));

/** How a file's rows are written when no number in them can have been cut in two at a thousands comma. */
export interface PlainRows {
  /** Their usual number of cells, blank ones included. */
  width: number;
  /** The number of columns that the header names. */
  named: number;
  sample: Row[];
}

export function findPlainRows(sample: Row[], named: number): PlainRows {
  const withFigures = sample.filter(({ cells }) => cells.length > 1 && cells.some(isFigure));
  const narrowest = withFigures.reduce((least, { cells }) => Math.min(least, cells.length), Infinity);
  if (withFigures.every(({ cells }) => cells.length === narrowest)) {
    // Rows that all end in a spare comma are sound, unless two columns read like 1,204 and 2,050 throughout.
    const isCutThroughout = (_: Cell, column: number): boolean => {
      if (!withFigures.every(({ cells }) => isCutAt(cells, column))) return false;
      const padded = withFigures.filter(({ cells }) => String(cells[column + 1]).startsWith("0")).length;
      const areFew = withFigures.every(({ cells }) => Number(cells[column]) < 10);
      return 2 * padded <= withFigures.length && (padded > 0 || areFew);
    };
    const areAllCut = named > 0 && narrowest > named && withFigures[0]?.cells.some(isCutThroughout);
    return { width: areAllCut ? named : Math.max(narrowest, named), named, sample: [] };
  }
  const plain = withFigures.filter(({ cells }) => !cells.some((_, column) => isCutAt(cells, column)));
  // Where nearly every row could hold a cut number, the few that cannot say little.
  const usual = (10 * plain.length >= withFigures.length ? plain : withFigures).map(({ cells }) => cells.length);
  return { width: Math.floor(median(usual)), named, sample: plain.slice(0, 200) };
}

/**
 * The number, such as 1,204, that lacks its quotation marks and so has made a row longer than the others.
 * Blank cells at the row's end can hide that it no longer fits the header.
 */
export function splitNumberIn({ cells }: Row, { width, named, sample }: PlainRows): string | undefined {
  if (cells.length <= width) return undefined;
  const isDrop = (column: number): boolean => {
    const usual = sample.map((row) => Number(row.cells[column])).filter((value) => value > 0);
    return usual.length > 0 && DROP * Number(cells[column]) < median(usual) && median(usual) >= 100;
  };
  const column = cells.findIndex((_, each) => isCutAt(cells, each) && (cells.length > named || isDrop(each)));
  return column < 0 ? undefined : `${cellText(cells[column])},${cellText(cells[column + 1])}`;
}
