import { namesTime } from "../layout/time-names.ts";
import { saysDate } from "../layout/time-words.ts";
import { measureOf, saysCount } from "../layout/vocabulary.ts";
import { nameKey, wordsOf } from "../names.ts";
import { cellType, columnTypes } from "./cell-types.ts";
import { extentOf, findHeading } from "./header.ts";
import { type Cell, cellText, isBlank, isFigure, type Row } from "./rows.ts";

const HEADING_ROWS = 500;
const MOST_TITLES = 6;

const textsOf = ({ cells }: Row): string[] => cells.map(cellText).filter(Boolean);
const isValue = (cell: Cell | undefined): boolean => ["number", "date"].includes(cellType(cell));
const isShort = (text: string): boolean => text.length < 60 && wordsOf(text).split(" ").length <= 5;
const isMeasureName = (text: string): boolean => isShort(text) && measureOf(text) !== undefined;

function isTimeName(cell: Cell): boolean {
  const text = cellText(cell);
  return (
    text !== "" && !isFigure(text) && isShort(text) && (saysDate(text) || namesTime(text)) && cellType(text) === "text"
  );
}

/** Whether a row without figures names a column of times, and the row below has a time there. */
export function headsTimes({ cells }: Row, below: Row): boolean {
  if (cells.some(isFigure) || cells.filter((cell) => !isBlank(cell)).length < 2) return false;
  return cells.some((cell, column) => isTimeName(cell) && isValue(below.cells[column]));
}

/** Whether a row is the header of a table, by its words, by the blank line above it, or by its dates above counts. */
function isHeader(row: Row, below: Row, followsGap: boolean): boolean {
  const { cells } = row;
  if (cells.some(isFigure)) {
    const last = cells.length - 1;
    const runsAcross = (column: number): boolean =>
      cellType(below.cells[column]) === "number" && cellType(cells[column]) === "date";
    return last >= 2 && runsAcross(last) && runsAcross(last - 1);
  }
  if (headsTimes(row, below)) return true;
  const isUnderCorner =
    isBlank(cells[0]) && cellType(below.cells[0]) === "date" && cellType(below.cells[1]) === "number";
  if (isUnderCorner && isMeasureName(cellText(cells[1]))) return true;
  const names = cells.filter((cell) => cellType(cell) === "text");
  const areBrief =
    names.every((cell) => isShort(cellText(cell))) || names.some((cell) => isMeasureName(cellText(cell)));
  const values = below.cells.flatMap((cell, column) => (isValue(cell) ? column : []));
  const headsAll = values.length > 0 && values.every((column) => cellType(cells[column]) === "text");
  const headsDates = values.length > 1 && values.some((column) => cellType(below.cells[column]) === "date");
  return (
    names.length > 1 && names.length >= textsOf(below).length && areBrief && headsAll && (followsGap || headsDates)
  );
}

/** Whether rows that the search for a header would pass over as titles are a series of their own. */
function holdSeries(rows: Row[]): boolean {
  const dated = rows.filter(({ cells }) =>
    ["date", "number"].every((type) => cells.some((cell) => cellType(cell) === type)),
  );
  return dated.length >= 2;
}

/** A lone "Deaths" between two runs of rows is the title of a table that does without a header. */
function isBareTitle(row: Row, below: Row, first: Row[]): boolean {
  if (isFigure(row.cells[0]) || extentOf(row) !== 1 || cellType(below.cells[0]) !== "date") return false;
  const title = cellText(row.cells[0]);
  const measure = wordsOf(title).split(" ").length <= (/^[#*]/.test(title) ? 1 : 3) ? measureOf(title) : undefined;
  return measure !== undefined && !first.flatMap(textsOf).some((text) => measureOf(text) === measure);
}

/** Cuts rows into the tables that stand one below another, each with its titles. */
export function stackedBlocks(rows: Row[]): Row[][] {
  const blocks: Row[][] = [];
  let [start, body]: [number, number | undefined] = [0, undefined];
  const bodyStart = (): number => (body ??= findHeading(rows.slice(0, HEADING_ROWS)).bodyStart);
  for (let index = 2; index + 1 < rows.length; index++) {
    const [row, below] = [rows[index], rows[index + 1]];
    let top = index;
    while (
      top > start &&
      index - top < MOST_TITLES &&
      extentOf(rows[top - 1]) === 1 &&
      !isValue(rows[top - 1].cells[0])
    )
      top--;
    const followsGap = top < index || row.line > rows[index - 1].line + 1;
    if (
      !isHeader(row, below, followsGap) &&
      !isBareTitle(row, below, rows.slice(start, Math.min(index, start + MOST_TITLES)))
    )
      continue;
    const above = rows.slice(start, top);
    const isTable = start > 0 ? above.some(({ cells }) => cells.some(isValue)) : top > bodyStart() || holdSeries(above);
    if (!isTable) continue;
    // Lines of text that touch the table above, with a blank line after them, are its footnotes.
    const gap = rows.slice(top, index + 1).findIndex(({ line }, offset) => line > rows[top + offset - 1].line + 1);
    blocks.push(rows.slice(start, top + Math.max(gap, 0)));
    start = top + Math.max(gap, 0);
  }
  return [...blocks, rows.slice(start)];
}

/** What the name of a column of times says once its number and the thing counted are left out: "date" for date_deaths. */
const timeKey = (name: string): string =>
  nameKey(
    wordsOf(name)
      .split(" ")
      .filter((word) => !measureOf(word) && !/^\d+$/.test(word))
      .join(" "),
  );

/** Cuts a table into those that stand side by side, each with its own times. With the same times they are one table. */
export function adjacentBlocks(rows: Row[]): Row[][] {
  const opening = rows.slice(0, HEADING_ROWS);
  const isNames = ({ cells }: Row): boolean => !cells.some((cell) => isFigure(cell) && cellType(cell) === "number");
  const header = opening
    .slice(0, 50)
    .findIndex((row) => row.cells.length >= 4 && isNames(row) && row.cells.filter(isTimeName).length > 1);
  if (header < 0) return [rows];
  const [names, body] = [rows[header].cells.map(cellText), rows.slice(header + 1)];
  const types = columnTypes(opening.slice(header + 1), names.length);
  const isGap = (column: number): boolean => names[column] === "" && body.every(({ cells }) => isBlank(cells[column]));
  const isTime = (column: number): boolean =>
    types[column] === "date" ? isTimeName(names[column]) : types[column] === "number" && namesTime(names[column]);
  const times = [...names.keys()].filter(isTime);
  const columnsIn = (from: number, to: number): number[] => [...names.keys()].slice(from, to);
  const counts = (from: number, to: number): number[] =>
    columnsIn(from, to).filter((column) => types[column] === "number" && !isTime(column));
  const isCounted = (column: number): boolean => measureOf(names[column]) !== undefined || saysCount(names[column]);
  const starts = [0];
  let leading = times[0];
  times.forEach((time, index) => {
    if (index === 0) return;
    const start = starts[starts.length - 1];
    const gap = columnsIn(times[index - 1], time).findLast(isGap);
    const cut = gap === undefined ? Math.max(times[index - 1] + 2, time - (leading - start)) : gap + 1;
    const [left, right] = [counts(start, cut), counts(cut, names.length)];
    const isTwin = timeKey(names[time]) === timeKey(names[leading]) && cut <= time;
    const areCounts = left.some(isCounted) && right.some(isCounted);
    const isApart = gap === undefined ? isTwin && (areCounts || names[time] === names[leading]) : isTwin || areCounts;
    if (!isApart || left.length === 0 || right.length === 0) return;
    starts.push(cut);
    leading = time;
  });
  const timesOf = (start: number, index: number): number[] =>
    times.filter((time) => time >= start && time < (starts[index + 1] ?? Infinity));
  const [first, ...others] = starts.map(timesOf);
  const agree = ({ cells }: Row): boolean =>
    others.every((own) =>
      own.every((time, index) => isBlank(cells[time]) || cellText(cells[time]) === cellText(cells[first[index]])),
    );
  if (body.every(agree)) return [rows];
  return starts.map((start, index) =>
    rows
      .map(({ cells, line, merged }) => ({
        cells: cells.slice(start, starts[index + 1]),
        line,
        merged: merged?.flatMap((cell) =>
          cell.column >= start && cell.column < (starts[index + 1] ?? Infinity)
            ? { ...cell, column: cell.column - start }
            : [],
        ),
      }))
      .filter((row) => extentOf(row) > 0),
  );
}
