import { namesTime } from "../layout/time-names.ts";
import * as words from "../layout/vocabulary.ts";
import type { DatedBlocks } from "./dated-blocks.ts";
import { type Cell, cellText, isBlank, type Row } from "./rows.ts";

/** Stands where a merged number covers a cell. Copying the number would count it twice. */
export const MERGED = "merged cell";

const DITTO =
  /^ ?(([-–—] ?)?(["“”„″〃»]|''|’’|,,)( ?[-–—])?|[-–—] ?(\/\/|\|\|) ?[-–—]|[Dd]itt?o\.?|DITTO|[Ii]dem|[Ii]bid\.|↑|dt?o\.|同上) ?$/;
const LONGEST_DITTO = 7;
/** Every cell of a file is looked at, and nearly all can be passed over by their last character. */
const mayEndDitto = Uint8Array.from({ length: 128 }, (_, code) =>
  Number(` "',-.oOm`.includes(String.fromCharCode(code))),
);

/** Whether a cell is a ditto mark, which means the same as the cell above. */
export function isDitto(cell: Cell): boolean {
  if (typeof cell !== "string" || cell.length === 0 || cell.length > LONGEST_DITTO) return false;
  const last = cell.charCodeAt(cell.length - 1);
  return (last > 127 || mayEndDitto[last] === 1) && DITTO.test(cell);
}

/** Whether a column's numbers say when, where or who, and so hold for each row that a merged cell covers. */
function describesRows(name: string): boolean {
  const tests = [words.saysCode, words.isStratumName, words.isPopulation, words.saysIdentifier];
  const isLabel = words.placeLevel(name) !== undefined || tests.some((test) => test(name));
  return namesTime(name) || (isLabel && words.measureOf(name) === undefined && !words.saysCount(name));
}

/** The rows below a header. */
export interface Body {
  /** A name is "" where the header leaves it blank. */
  names?: string[];
  firstLine: number;
  blocks?: DatedBlocks;
}

/** A function that writes out what a table's rows, given in order, leave to the row above. It notes that in `decisions`. */
export function repeatFiller({ names, firstLine, blocks }: Body, decisions: string[]): (row: Row) => Row {
  const isShared: boolean[] = [];
  const noted = new Set<string>();
  const note = (decision: string): void => {
    if (!noted.has(decision)) decisions.push(decision);
    noted.add(decision);
  };
  let above: Cell[] | undefined;

  function unmerge({ cells: written, line, merged = [] }: Row): Row {
    const cells = [...written];
    for (const { column, value, line: origin, isBelow } of merged) {
      if (origin < firstLine || (names && !names[column])) continue;
      const isCount = typeof value === "number" && !(isShared[column] ??= describesRows(names?.[column] ?? ""));
      if (isCount) cells[column] = MERGED;
      else if (isBelow) {
        cells[column] = value;
        note("A merged date or label holds for each row that it covers.");
      }
    }
    return { cells, line };
  }

  return (written) => {
    let row = written.merged ? unmerge(written) : written;
    const { cells, line } = row;
    if (
      above &&
      blocks &&
      isBlank(cells[blocks.dateColumn]) &&
      blocks.labels.has(cellText(cells[blocks.labelColumn]))
    ) {
      row = { cells: Object.assign([...cells], { [blocks.dateColumn]: above[blocks.dateColumn] ?? "" }), line };
      note("A blank date means the same as the one above it.");
    }
    for (let column = 0; above && column < cells.length; column++) {
      if (!isDitto(cells[column])) continue;
      row = { cells: row.cells.with(column, above[column] ?? ""), line };
      note("A ditto mark means the same as the cell above it.");
    }
    above = row.cells;
    return row;
  };
}
