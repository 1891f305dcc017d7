import { isKnownHeading } from "../layout/vocabulary.ts";
import { type CellType, cellType, columnTypes } from "./cell-types.ts";
import { type Cell, cellText, isBlank, isFigure, type Row } from "./rows.ts";

const MOST_TITLE_ROWS = 200;

export interface Heading {
  /** Undefined when the first row is already data. */
  names?: string[];
  /** The text above the header. */
  titles: string[];
  /** The index in the sample of the first row below the header. */
  bodyStart: number;
}

const filled = ({ cells }: Row): number => cells.filter((cell) => !isBlank(cell)).length;
/** A mistyped number or date is text too, but it still begins with a digit. */
const hasFigures = ({ cells }: Row): boolean => cells.some(isFigure);
const isValueType = (type: CellType): boolean => type === "number" || type === "date";

/** Up to the last cell that is not blank. */
export function extentOf({ cells }: Row): number {
  return cells.findLastIndex((cell) => !isBlank(cell)) + 1;
}

/** Whether a row is a label and then numbers in even steps, as the header of a table with days or years across. */
function isNumberedHeader({ cells }: Row, below: Row | undefined): boolean {
  const start = cells.findIndex((cell) => cellType(cell) === "number");
  const numbers = cells
    .slice(start)
    .filter((cell) => !isBlank(cell))
    .map(Number);
  const step = numbers[1] - numbers[0];
  const isEven = step !== 0 && numbers.every((number, index) => number === numbers[0] + index * step);
  const areDates = numbers.every((number) =>
    /^((19|20)\d\d[0-5]\d([0-3]\d)?|[1-3]?\d[0-3]\d(19|20)\d\d)$/.test(String(number)),
  );
  return start > 0 && numbers.length >= 3 && (isEven || areDates) && cellType(below?.cells[start - 1]) !== "date";
}

/** The first row whose leading date, or failing any its leading number, stands where the rows below have theirs. */
function findFirstData(rows: Row[], types: CellType[]): number {
  const dates = types.flatMap((type, column) => (type === "date" ? column : []));
  const leading = dates.length > 0 ? dates : [types.indexOf("number")];
  const isTitle = (row: Row): boolean => filled(row) === 1 && types.filter((type) => type !== "blank").length > 1;
  const fits = (row: Row): boolean => leading.some((column) => cellType(row.cells[column]) === types[column]);
  const isNamesOnly = (row: Row | undefined): boolean =>
    row !== undefined && filled(row) > 1 && row.cells.every((cell) => !isValueType(cellType(cell)));
  // "Population, 5000" fits a column of numbers by chance, but then the header is still to come.
  const isPreamble = (index: number): boolean =>
    (isTitle(rows[index]) || filled(rows[index]) === 2) &&
    !rows.slice(0, index).some(isNamesOnly) &&
    rows
      .slice(index + 1, index + 6)
      .some((row, offset) => isNamesOnly(row) && index + offset + 2 < rows.length && fits(rows[index + offset + 2]));
  return rows.findIndex((row, index) => fits(row) && !isPreamble(index));
}

/** How well a row would serve as the header: names above the columns of values count most. 0 if it cannot be one. */
function headerScore(row: Row, types: CellType[]): number {
  const width = types.filter((type) => type !== "blank").length;
  if (filled(row) < Math.min(2, width) && !isBlank(row.cells[0])) return 0;
  const names = types.filter((type, column) => {
    const own = cellType(row.cells[column]);
    const isName = own === "text" || (own === "date" && type === "number") || /^x$/i.test(cellText(row.cells[column]));
    return isValueType(type) && isName;
  });
  if (names.length === 0) return 0;
  const known = row.cells.slice(0, 50).filter((cell) => isKnownHeading(cellText(cell))).length;
  const isTagged = row.cells.filter((cell) => /^[#([]/.test(cellText(cell))).length > 1;
  return 2 * names.length + filled(row) + (isTagged || hasFigures(row) ? -0.5 : known / 51);
}

/** Joins a header written on two rows, where a group's name stands above the first of its columns. */
function joinGroups(upper: Cell[], names: string[]): string[] {
  let group = "";
  return Array.from({ length: Math.max(upper.length, names.length) }, (_, column) => {
    group = cellText(upper[column]) || (names[column] ? group : "");
    return `${group} ${names[column] ?? ""}`.trim();
  });
}

function namesAt(rows: Row[], index: number, types: CellType[]): string[] {
  const names = rows[index].cells.map((cell) => cellText(cell).replace(/\s+/g, " "));
  if (names[0] === "#" && names.length > types.findLastIndex((type) => type !== "blank") + 1) names.shift();
  names[0] = names[0].replace(/^# ?(?=\p{L})/u, "");
  const used = types.flatMap((type, column) => (type === "blank" ? [] : (names[column] ?? "")));
  const upper = rows[index - 1];
  const needsGroups = new Set(used).size < used.length || used.includes("");
  return needsGroups && upper && extentOf(upper) > 1 && filled(upper) > 1 ? joinGroups(upper.cells, names) : names;
}

function chooseHeaderRow(
  rows: Row[],
  types: CellType[],
  hasHeader: boolean | undefined,
): [header: number, data: number] {
  const width = types.filter((type) => type !== "blank").length;
  const firstFull = Math.max(
    0,
    rows.findIndex((row) => filled(row) >= Math.min(2, width) && !/^#/.test(cellText(row.cells[0]))),
  );
  const data = findFirstData(rows, types);
  if (hasHeader === false) return [-1, firstFull];
  if (data < 0) return [firstFull, firstFull + 1];
  const scores = rows.slice(0, Math.min(data, MOST_TITLE_ROWS)).map((row) => headerScore(row, types));
  const best = scores.lastIndexOf(Math.max(1, ...scores));
  if (best >= 0) return [best, data];
  return hasHeader || isNumberedHeader(rows[data], rows[data + 1]) ? [data, data + 1] : [-1, Math.min(data, firstFull)];
}

/** Finds the header among the opening rows by working up from the data, so that titles and notes can be any text. */
export function findHeading(rows: Row[], hasHeader?: boolean): Heading {
  const width = rows.reduce((widest, row) => Math.max(widest, extentOf(row)), 0);
  const full = rows.filter((row) => filled(row) > 1);
  const body = full.length > 1 && full.length > rows.length / 10 ? full : rows;
  const withValues = body.slice(1).filter((row) => row.cells.some((cell) => isValueType(cellType(cell))));
  const types = columnTypes(withValues.length > 0 ? withValues : body, width);
  const [header, data] = chooseHeaderRow(rows, types, hasHeader);
  const titles = rows.slice(0, header < 0 ? data : header).map(({ cells }) => cells.map(cellText).join(" ").trim());
  if (header < 0) return { titles, bodyStart: data };
  const holdsNoData = (row: Row): boolean =>
    headerScore(row, types) > 0 && !hasFigures(row) && row.cells.every((cell) => cellType(cell) !== "number");
  let bodyStart = header + 1;
  while (bodyStart < data && holdsNoData(rows[bodyStart])) bodyStart++;
  const names = namesAt(rows, header, types);
  const lower = rows[header + 1]?.cells.map(cellText);
  const hasSubheads =
    bodyStart > header + 1 && types.some((type, column) => type === "number" && !names[column] && lower[column]);
  return { names: hasSubheads ? joinGroups(names, lower) : names, titles, bodyStart };
}
