import { InputError } from "../../errors/input-error.ts";
import { peek } from "../bytes/peek.ts";
import { measureOf } from "../layout/vocabulary.ts";
import { nameKey, quote } from "../names.ts";
import type { Reading } from "../reading.ts";
import { adjacentBlocks, headsTimes, stackedBlocks } from "./blocks.ts";
import { cellType } from "./cell-types.ts";
import { findHeading } from "./header.ts";
import {
  cellText,
  heldRows,
  isFigure,
  type Row,
  rowsWithContent,
  SAMPLE_CELLS,
  sampleSize,
  type Sheet,
} from "./rows.ts";

interface Block {
  rows: Row[];
  names: string[];
  title: string;
  body: Row[];
  /** The times and labels of the rows of the body that have been compared so far. */
  known: Set<string>;
  compared: number;
  /** Whether it stands to the right of the one before. */
  isBeside: boolean;
}

/** One of the tables of a sheet or a text file. */
export interface Table extends Sheet {
  /** Where it lies and how it begins, if it is not the only one. */
  description?: string;
  title?: string;
}

const keyOf = (names: string[]): string => names.map(nameKey).join(" ").trim();

function describeBlock(rows: Row[], isBeside: boolean): Block {
  const { names = [], titles, bodyStart } = findHeading(rows.slice(0, 500));
  return { rows, names, title: titles.join(" "), body: rows.slice(bodyStart), known: new Set(), compared: 0, isBeside };
}

/** A row's time and labels. */
const identity = ({ cells }: Row): string =>
  cells
    .filter((cell, column) => column === 0 || cellType(cell) !== "number")
    .map(cellText)
    .join("\0")
    .replace(/\0+$/, "");

/** A header that is repeated, as on each page of a report or in files joined end to end, does not begin a new table. */
function continues(table: Block, next: Block, { options }: Reading): boolean {
  if (keyOf(table.names) !== keyOf(next.names)) return false;
  const [before, after] = [table.title, next.title].map(measureOf);
  if (after !== undefined && after !== (before ?? table.names.map(measureOf).find(Boolean))) return false;
  if (options.sum || (!next.isBeside && (next.title === "" || next.title === table.title))) return true;
  const { known, body } = table;
  while (table.compared < body.length) known.add(identity(body[table.compared++]));
  return !next.body.some((row) => row.cells.some((cell) => cellType(cell) === "number") && known.has(identity(row)));
}

function joinContinued(blocks: Block[], reading: Reading): Block[] {
  const tables = [blocks[0]];
  for (const block of blocks.slice(1)) {
    const table = tables[tables.length - 1];
    if (continues(table, block, reading)) {
      table.rows = table.rows.concat(block.isBeside ? block.body : block.rows);
      table.body = table.body.concat(block.body);
    } else tables.push(block);
  }
  return tables;
}

/** A long file is read in one pass, so its tables cannot be compared, and a second one is refused. */
async function* refuseSecondTable(batches: AsyncIterable<Row[]>, opening: Row[]): AsyncIterable<Row[]> {
  const header = opening.slice(1, 200).findIndex((below, index) => headsTimes(opening[index], below));
  const keyAt = ({ cells }: Row): string => keyOf(cells.map(cellText));
  const remedy = "The file is too long to choose between its tables: save each as a file of its own.";
  if (adjacentBlocks(opening).length > 1)
    throw new InputError(`Tables with different dates stand side by side. ${remedy}`);
  let [above, count]: [Row | undefined, number] = [undefined, 0];
  for await (const rows of batches) {
    for (const row of rows) {
      if (
        above &&
        !isFigure(above.cells[0]) &&
        count > header + 1 &&
        header >= 0 &&
        headsTimes(above, row) &&
        keyAt(above) !== keyAt(opening[header])
      )
        throw new InputError(
          `A second table begins on line ${above.line}: ${quote(above.cells.join(" | "))}. ${remedy}`,
          {
            line: above.line,
          },
        );
      above = row;
      count++;
    }
    yield rows;
  }
}

/** The tables of a sheet or a text file, stacked or side by side, without blank rows. Most have one. */
export async function splitTables(sheet: Sheet, reading: Reading): Promise<Table[]> {
  if (sheet.header) return [{ ...sheet, batches: rowsWithContent(sheet.batches) }];
  const { head, ended, all } = await peek(rowsWithContent(sheet.batches), SAMPLE_CELLS, sampleSize);
  const rows = head.flat();
  if (!ended) {
    // A workbook's rows are in memory, and are gone through once for each use.
    const again = (): AsyncIterable<Row[]> => (sheet.name === undefined ? all : rowsWithContent(sheet.batches));
    return [
      { ...sheet, batches: { [Symbol.asyncIterator]: () => refuseSecondTable(again(), rows)[Symbol.asyncIterator]() } },
    ];
  }
  const cut = reading.options.header === false ? [[rows]] : stackedBlocks(rows).map(adjacentBlocks);
  if (cut.flat().length === 1) return [{ ...sheet, batches: heldRows(rows) }];
  const blocks = cut.flatMap((band) => band.map((each, index) => describeBlock(each, index > 0)));
  const tables = joinContinued(blocks, reading);
  return tables.map(({ rows: own, names, title }) => ({
    ...sheet,
    title,
    description:
      tables.length > 1 ? `${quote(title || names.filter(Boolean).join(", "))} from line ${own[0].line}` : undefined,
    batches: heldRows(own),
  }));
}
