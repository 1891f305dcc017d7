// The tables that age groups and patches share: a list of names and sizes, and a square matrix.
import { InputError } from "../../errors/input-error.ts";
import { countOf, listWords } from "../../errors/wording.ts";
import { cellType } from "../table/cell-types.ts";
import { type DataTable, numberColumn } from "../table/read-table.ts";
import { type Cell, cellText } from "../table/rows.ts";

export const SIZE_HEADER = /pop|size|count(?![ry])|people|persons|total|value|^n$|inhab|resid/i;

const isNumber = (cell: Cell): boolean => cellType(cell) === "number";
/** 0.000 and 0 are one label, but "0-4" stays as it is. */
export const labelOf = (cell: Cell): string => cellText(cell).replace(/^(\d+)\.0+(e\+?0+)?$/i, "$1");
export const comparable = (label: string): string =>
  label
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu)
    ?.join(" ") ?? label;
/** Labels such as 1, 2, 3 or V1, V2, V3, which say only where a row stands. */
export const areUnnamed = (labels: readonly string[]): boolean => labels.every((label) => /^[a-z]?\d+$/i.test(label));

export function failAt({ lines }: DataTable, row: number, message: string): never {
  throw new InputError(`Line ${lines[row]} ${message}`, { line: lines[row] });
}

export function fullColumn(table: DataTable, column: number, isCount: boolean): number[] {
  return numberColumn(table, column, { isCount }).map(
    (value, row) => value ?? failAt(table, row, `has no number in column ${column + 1}. Fill it in, with 0 for none.`),
  );
}

/** A column in which no number may be negative. */
export function amountColumn(table: DataTable, column: number, isCount: boolean): number[] {
  const values = fullColumn(table, column, isCount);
  const row = values.findIndex((value) => value < 0);
  if (row >= 0)
    failAt(table, row, `has ${values[row]} in column ${column + 1}, which is negative. It must be at least 0.`);
  return values;
}

/** The column of the sizes, among those that are not `taken`. */
export function sizeColumn({ header, types }: DataTable, taken: readonly number[] = []): number {
  const free = [...header.keys()].filter((column) => !taken.includes(column));
  if (free.length === 1) return free[0];
  const numeric = free.filter((column) => types[column] === "number");
  const likely = numeric.length > 1 ? numeric.filter((column) => SIZE_HEADER.test(header[column])) : numeric;
  if (likely.length === 1) return likely[0];
  if (free.length === 2) return free[1];
  throw new InputError(
    `It is not clear which of ${listWords(header)} holds the sizes. Keep two columns: each group's name, and its population.`,
  );
}

/** What a matrix is between. */
export interface MatrixSubject {
  names: string[];
  /** Completes "but …", as "the ages file has 4 groups". */
  counted: string;
  /** What each one is called, as "group". */
  noun: string;
  /** Whether numbers at the matrix's edge are names of its groups. */
  isKnown?(label: string): boolean;
  /** Where each of the names stands among the labels. `place` gives the line of one of those. */
  positions(labels: string[], place: (label: number) => number): number[];
}

/** Text; or numbers that are the groups' positions or first ages. Any others are contacts of a group too many. */
function areLabels(cells: Cell[], { names, isKnown }: MatrixSubject): boolean {
  if (!cells.every(isNumber) || cells.every((cell) => isKnown?.(labelOf(cell)))) return true;
  const numbers = new Set(cells.map((cell) => Number(labelOf(cell))));
  const kinds = [
    names.map((_, index) => index),
    names.map((_, index) => index + 1),
    names.map((name) => parseFloat(name)),
  ];
  return kinds.some((wanted) => wanted.every((number) => numbers.has(number)));
}

/** A square matrix, with or without labels, in the order of the names. */
export function readMatrix(table: DataTable, subject: MatrixSubject): number[][] {
  const { names, counted, noun } = subject;
  const grid = table.hasHeader ? [table.header, ...table.rows] : table.rows;
  const [top, left] = [grid.length - names.length, table.header.length - names.length];
  const columnLabels = top === 1 ? grid[0].slice(left) : undefined;
  const rowLabels = left === 1 ? grid.slice(top).map(([label]) => label) : undefined;
  const fits = (extra: number, labels?: Cell[]): boolean =>
    extra === 0 || (labels !== undefined && areLabels(labels, subject));
  if (!fits(top, columnLabels) || !fits(left, rowLabels) || (top === 0 && !grid[0].slice(left).some(isNumber))) {
    throw new InputError(
      `It has ${countOf(grid.length, "row")} and ${countOf(table.header.length, "column")}, labels included, but ${counted}. Give a row and a column of numbers for each ${noun}.`,
    );
  }
  const body = { ...table, rows: table.rows.slice(-names.length), lines: table.lines.slice(-names.length) };
  const columns = names.map((_, column) => amountColumn(body, left + column, false));
  const across = columnLabels && subject.positions(columnLabels.map(labelOf), () => body.lines[0] - 1);
  const down = rowLabels && subject.positions(rowLabels.map(labelOf), (row) => body.lines[row]);
  const inOrder = [...names.keys()];
  return (down ?? across ?? inOrder).map((row) => (across ?? down ?? inOrder).map((column) => columns[column][row]));
}

/** Says in which file any fault lies. */
export async function reading<Result>(what: string, read: () => Promise<Result>): Promise<Result> {
  try {
    return await read();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${what}: ${error.text}`, error.place) : error;
  }
}
