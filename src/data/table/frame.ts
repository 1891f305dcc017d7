import { InputError } from "../../errors/input-error.ts";
import { suggestName } from "../../errors/nearest-name.ts";
import { countOf } from "../../errors/wording.ts";
import { peek } from "../bytes/peek.ts";
import { indexOfName, nameKey, quote } from "../names.ts";
import type { DataOptions } from "../options.ts";
import { ChoiceError, type Reading } from "../reading.ts";
import { type CellType, columnTypes } from "./cell-types.ts";
import { extentOf, findHeading } from "./header.ts";
import { type Cell, cellText, type Row, type Sheet } from "./rows.ts";

const SAMPLE_CELLS = 60_000;

/** A table whose header has been found, and whose rows are still to be streamed. */
export interface Frame {
  header: string[];
  hasHeader: boolean;
  /** The sheet's name and the text above the header. */
  titles: string[];
  separator?: string;
  /** The opening rows of the body, from which columns are recognised. */
  sample: Row[];
  types: CellType[];
  /** Every row of the body but the blank ones. */
  batches: AsyncIterable<Row[]>;
}

/** False for blank rows, ruled lines, and the fences around a table copied from Markdown. */
function hasContent({ cells }: Row): boolean {
  // eslint-disable-next-line no-control-regex -- old Windows programs end a file with Ctrl-Z
  return cells.some((cell) => typeof cell === "number" || !/^[\s\x1a]*(:?[-=_+]{3,}:?\s*|```\w*)?$/.test(cell));
}

async function* rowsWithContent(batches: AsyncIterable<Row[]>): AsyncIterable<Row[]> {
  for await (const rows of batches) yield rows.filter(hasContent);
}

async function* skipRows(batches: AsyncIterable<Row[]>, count: number): AsyncIterable<Row[]> {
  for await (const rows of batches) {
    yield count > 0 ? rows.slice(count) : rows;
    count -= rows.length;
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

export async function openFrame(sheet: Sheet, reading: Reading): Promise<Frame> {
  const size = (rows: Row[]): number => rows.reduce((sum, { cells }) => sum + Math.min(cells.length, 1000), 0);
  const { head, all } = await peek(rowsWithContent(sheet.batches), SAMPLE_CELLS, size);
  const opening = head.flat();
  if (opening.length === 0) throw new InputError("The file is empty: it has no rows to read.");
  const { names, titles, bodyStart } = sheet.header
    ? { names: sheet.header, titles: [], bodyStart: 0 }
    : findHeading(opening.slice(0, 500), reading.options.header);
  const sample = opening.slice(bodyStart);
  if (sample.length === 0) throw new InputError("The file has a header, but no rows of data below it.");
  if (titles.length > 0) reading.decisions.push(`Skipped ${countOf(titles.length, "title row")} above the table.`);
  const header = completeNames(names, sample);
  const full = sample.filter((row) => extentOf(row) > 1);
  return {
    header,
    hasHeader: names !== undefined,
    titles: sheet.name === undefined ? titles : [sheet.name, ...titles],
    separator: sheet.separator,
    sample,
    types: columnTypes(full.length > sample.length / 10 ? full : sample, header.length),
    batches: skipRows(all, bodyStart),
  };
}

/** The index of a column, by its name in any letter case or spacing, or by its number from 1. */
export function findColumn(
  { header }: { header: string[] },
  name: string,
  flag = "--column",
  option: keyof DataOptions = "column",
): number {
  const index = indexOfName(header, String(name));
  if (index >= 0) return index;
  if (/^[1-9]\d*$/.test(name) && Number(name) <= header.length) return Number(name) - 1;
  throw new ChoiceError(option, `There is no column ${quote(name)} for ${flag}. ${suggestName(String(name), header)}`);
}

/** Refuses a row with more cells than the header, whose values would be read from the wrong columns. */
export function checkWidth(row: Row, header: string[]): void {
  if (row.cells.length <= header.length || extentOf(row) <= header.length) return;
  throw new InputError(
    `Line ${row.line} has ${extentOf(row)} cells, but the header has ${header.length}: ${quote(row.cells.join(" | "))}. ` +
      "Put quotation marks around any value that holds the separator, or name the extra column.",
    { line: row.line },
  );
}

/** The cells of the sample's columns of numbers, as evidence of the file's decimal mark. */
export function numberCells({ sample, types }: Pick<Frame, "sample" | "types">): Cell[] {
  return sample.flatMap(({ cells }) => cells.filter((_, column) => types[column] === "number"));
}

export interface RowFilter {
  keeps(cells: Cell[]): boolean;
  /** After the last row: refuses a value that no row had, and records the rest. */
  finish(): void;
}

const MOST_REMEMBERED = 20_000;

/** The rows that `where` asks for. Values match in any letter case. */
export function rowFilter(header: string[], { options, decisions }: Reading): RowFilter {
  const valueKey = (text: string): string =>
    /^-?\d+(\.\d+)?$/.test(text) ? text.replace(/\.0+$/, "") : nameKey(text.replace(/(?<=\d)[-–_ ]+(?=\d)/g, "to"));
  const conditions = Object.entries(options.where ?? {}).map(([name, given]) => {
    const values = [given].flat().map((value) => String(value).trim());
    return {
      column: findColumn({ header }, name, "--where", "where"),
      values,
      keys: values.map(valueKey),
      seen: new Map<Cell, number>(),
    };
  });
  const matches = ({ column, keys, seen }: (typeof conditions)[number], cells: Cell[]): boolean => {
    const cell = cells[column] ?? "";
    let index = seen.get(cell);
    if (index === undefined) {
      index = keys.indexOf(valueKey(cellText(cell)));
      if (index >= 0 || seen.size < MOST_REMEMBERED) seen.set(structuredClone(cell), index);
    }
    return index >= 0;
  };
  return {
    keeps: (cells) => conditions.reduce((kept, condition) => matches(condition, cells) && kept, true),
    finish() {
      for (const { column, values, seen } of conditions) {
        const found = new Set(seen.values());
        const absent = values.find((_, index) => !found.has(index));
        if (absent !== undefined)
          throw new ChoiceError(
            "where",
            `No row has ${quote(absent)} in column ${quote(header[column])} (--where). ` +
              suggestName(absent, [...seen.keys()].map(cellText).filter(Boolean)),
          );
        decisions.push(`Kept the rows where ${quote(header[column])} is ${values.map(quote).join(" or ")}.`);
      }
    },
  };
}
