import { InputError } from "../../errors/input-error.ts";
import { suggestName } from "../../errors/nearest-name.ts";
import { option } from "../../errors/option.ts";
import { countOf } from "../../errors/wording.ts";
import { peek } from "../bytes/peek.ts";
import { indexOfName, quote } from "../names.ts";
import type { DataOptions } from "../options.ts";
import { ChoiceError, type Reading } from "../reading.ts";
import { type CellType, columnTypes } from "./cell-types.ts";
import { findDatedBlocks } from "./dated-blocks.ts";
import { extentOf, findHeading } from "./header.ts";
import { repeatFiller } from "./repeats.ts";
import { type Cell, type Row, SAMPLE_CELLS, sampleSize, type Sheet } from "./rows.ts";
import { findPlainRows, type PlainRows, splitNumberIn } from "./split-numbers.ts";

/** A table whose header has been found, and whose rows are still to be streamed. */
export interface Frame {
  header: string[];
  hasHeader: boolean;
  /** The sheet's name and the text above the header. */
  titles: string[];
  separator?: string;
  /** Whether the table's workbook counts days from 1904. */
  from1904?: boolean;
  /** Given where commas separate the cells. */
  plainRows?: PlainRows;
  /** The opening rows of the body, from which columns are recognised. */
  sample: Row[];
  types: CellType[];
  /** Every row of the body but the blank ones. */
  batches: AsyncIterable<Row[]>;
}

async function* bodyRows(
  batches: AsyncIterable<Row[]>,
  skipped: number,
  fill: (row: Row) => Row,
): AsyncIterable<Row[]> {
  for await (const rows of batches) {
    yield (skipped > 0 ? rows.slice(skipped) : rows).map(fill);
    skipped -= rows.length;
  }
}

/** R writes the rows' numbers without a name above them, so the header is one cell short. */
function hasRowNumbers(names: string[], sample: Row[]): boolean {
  const numbered = sample.every(({ cells }, row) => cells.length === names.length + 1 && Number(cells[0]) === row + 1);
  return numbered && sample.length > 0 && !/^(day|week|t|time)$/i.test(names[0]);
}

function completeNames(names: string[] | undefined, sample: Row[]): string[] {
  const widest = sample.reduce((width, row) => Math.max(width, extentOf(row)), 0);
  if (names === undefined) return Array.from({ length: widest }, (_, column) => `column ${column + 1}`);
  const all = hasRowNumbers(names, sample) ? ["", ...names] : names;
  const width = Math.max(all.findLastIndex(Boolean) + 1, Math.min(widest, all.length));
  return all.slice(0, width).map((name, column) => name || `column ${column + 1}`);
}

/** Finds the header of a table that has no blank rows. */
export async function openFrame(sheet: Sheet, reading: Reading): Promise<Frame> {
  const { head, all } = await peek(sheet.batches, SAMPLE_CELLS, sampleSize);
  const opening = head.flat();
  if (opening.length === 0) throw new InputError("The file is empty: it has no rows to read.");
  const { names, titles, bodyStart } = sheet.header
    ? { names: sheet.header, titles: [], bodyStart: 0 }
    : findHeading(opening.slice(0, 500), reading.options.header);
  if (opening.length <= bodyStart) throw new InputError("The file has a header, but no rows of data below it.");
  const written = opening.slice(bodyStart);
  const body = { names, firstLine: written[0].line, blocks: findDatedBlocks(written) };
  const sample = written.map(repeatFiller(body, []));
  const named = names ? names.findLastIndex(Boolean) + 1 : 0;
  if (titles.length > 0) reading.decisions.push(`Skipped ${countOf(titles.length, "title row")} above the table.`);
  const plainRows = sheet.separator === "," ? findPlainRows(sample, named) : undefined;
  const intact = plainRows ? sample.filter((row) => splitNumberIn(row, plainRows) === undefined) : sample;
  const header = completeNames(names, intact);
  const full = sample.filter((row) => extentOf(row) > 1);
  return {
    header,
    hasHeader: names !== undefined,
    titles: sheet.name === undefined ? titles : [sheet.name, ...titles],
    separator: sheet.separator,
    from1904: sheet.from1904,
    plainRows,
    sample,
    types: columnTypes(full.length > sample.length / 10 ? full : sample, header.length),
    batches: bodyRows(all, bodyStart, repeatFiller(body, reading.decisions)),
  };
}

/** The index of a column, by its name in any letter case or spacing, or by its number from 1. */
export function findColumn(
  { header }: { header: string[] },
  name: string,
  key: keyof DataOptions = "column",
  askedBy = option(key),
): number {
  const index = indexOfName(header, String(name));
  if (index >= 0) return index;
  if (/^[1-9]\d*$/.test(name) && Number(name) <= header.length) return Number(name) - 1;
  throw new ChoiceError(key, `There is no column ${quote(name)} for ${askedBy}. ${suggestName(String(name), header)}`);
}

/** Whether a row's values may stand in the wrong columns: it has too many cells, or in spaced text too few. */
export function isRagged(row: Row, { header, separator, plainRows }: Frame): boolean {
  if (plainRows && splitNumberIn(row, plainRows) !== undefined) return true;
  if (row.cells.length < header.length) return separator?.[0] === " " && header.length > 2;
  return row.cells.length > header.length && extentOf(row) > header.length;
}

export function refuseRagged(row: Row, { header, plainRows }: Frame): never {
  const number = plainRows && splitNumberIn(row, plainRows);
  if (number !== undefined)
    throw new InputError(
      `Line ${row.line} has ${countOf(row.cells.length, "cell")}, which is too many: ${quote(row.cells.join(","))}. If ${number} is one number, ` +
        "put quotation marks around it or remove its comma; if not, give every row as many cells as the header.",
      { line: row.line },
    );
  const remedy =
    extentOf(row) > header.length
      ? "Put quotation marks around any value that holds the separator, or name the extra column."
      : "Write NA where a value is missing.";
  throw new InputError(
    `Line ${row.line} has ${countOf(extentOf(row), "cell")}, but the header has ${header.length}: ${quote(row.cells.join(" | "))}. ${remedy}`,
    { line: row.line },
  );
}

/** The cells of the sample's columns of numbers, as evidence of the file's decimal mark. */
export function numberCells({ sample, types }: Pick<Frame, "sample" | "types">): Cell[] {
  return sample.flatMap(({ cells }) => cells.filter((_, column) => types[column] === "number"));
}
