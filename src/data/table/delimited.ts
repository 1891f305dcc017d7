import { InputError } from "../../errors/input-error.ts";
import { checkLimit, type DataLimits } from "../limits.ts";
import type { Row } from "./rows.ts";

/** Any run of spaces or tabs separates cells. */
export const SPACES = " ";
/** Two or more spaces separate cells, so that a name may hold one. */
export const ALIGNED = "  ";

const MOST_QUOTED_LINES = 1000;

const runs: Record<string, RegExp> = { [SPACES]: /[ \t]+/g, [ALIGNED]: /[ \t]{2,}|\t/g };

/** The place of the quotation mark that closes a cell, where a doubled mark stands for itself. -1 if there is none. */
function closingQuote(text: string, from: number): number {
  let at = text.indexOf('"', from);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at;
}

/** Where the next separator begins and ends. Past the last cell, both lie beyond the text. */
function nextSeparator(text: string, from: number, separator: string): [start: number, end: number] {
  const run = runs[separator];
  if (run) run.lastIndex = from;
  const start = run ? (run.exec(text)?.index ?? -1) : text.indexOf(separator, from);
  return start < 0 ? [text.length, text.length + 1] : [start, run ? run.lastIndex : start + 1];
}

/** As `text.split(separator)`, in half the time. */
function splitPlain(text: string, separator: string): string[] {
  const cells: string[] = [];
  let start = 0;
  for (let end = text.indexOf(separator); end >= 0; end = text.indexOf(separator, start)) {
    cells.push(text.slice(start, end));
    start = end + 1;
  }
  cells.push(text.slice(start));
  return cells;
}

/** The cells of one row (RFC 4180, and spaces around quotes). Undefined while a quoted cell is still open. */
export function splitRow(row: string, separator: string): string[] | undefined {
  const run = separator === SPACES || separator === ALIGNED ? runs[separator] : undefined;
  const text = run ? row.trim() : row;
  if (!text.includes('"')) return run ? text.split(run) : splitPlain(text, separator);
  const cells: string[] = [];
  for (let at = 0; at <= text.length;) {
    while (text[at] === " ") at++;
    let quoted = "";
    if (text[at] === '"') {
      const close = closingQuote(text, at + 1);
      if (close < 0) return undefined;
      quoted = text.slice(at + 1, close).replaceAll('""', '"');
      at = close + 1;
    }
    const [start, end] = nextSeparator(text, at, separator);
    // A stray mark that pairs with the opening mark of a later row would swallow the rows between.
    if (start > at && quoted.includes("\n") && text.slice(at, start).trim() !== "") return undefined;
    cells.push(quoted + text.slice(at, start));
    at = end;
  }
  return cells;
}

/**
 * A line's cells if each quotation mark that is alone in its cell is a ditto mark, and does not open a quoted cell.
 * Undefined if there is no such mark, or if the rest of the line does not then make sense.
 */
export function splitWithDittos(text: string, separator: string): string[] | undefined {
  const pieces = text.split(separator[0]);
  const isLone = (piece: string): boolean => piece.trim() === '"';
  if (!pieces.some(isLone)) return undefined;
  const cells = splitRow(pieces.map((piece) => (isLone(piece) ? "\0" : piece)).join(separator[0]), separator);
  if (!cells || cells.some((cell) => cell.includes('"'))) return undefined;
  return cells.map((cell) => cell.replaceAll("\0", '"'));
}

/** Takes lines one by one, and adds a row to `rows` whenever one is complete. */
function rowBuilder(separator: string, limits: DataLimits): { rows: Row[]; take(text: string): void; finish(): void } {
  const rows: Row[] = [];
  let [line, firstLine, width, hasDittos] = [0, 0, 0, false];
  let open: string | undefined;
  /** The first open line as a whole row, if its lone mark is a ditto mark. The next line with a mark tells. */
  let doubtful: string[] | undefined;

  function add(cells: string[]): void {
    if (cells.length > limits.columns) checkLimit(limits, "columns", cells.length, firstLine);
    rows.push({ cells, line: firstLine });
    if (cells.length > 1) width = cells.length;
    open = doubtful = undefined;
  }

  /** The cells of a line that is as wide as the row above if its lone marks are ditto marks. */
  function withDittos(text: string): string[] | undefined {
    const cells = width > 1 ? splitWithDittos(text, separator) : undefined;
    return cells?.length === width ? cells : undefined;
  }

  /** Whether a line's marks make sense without a quoted cell that runs into it. */
  function standsAlone(text: string): boolean {
    const cells = splitRow(text, separator);
    return withDittos(text) !== undefined || (cells?.length === width && !cells.some((cell) => cell.includes('"')));
  }

  /** Reads the open lines again, each as a row of its own. */
  function acceptDittos(cells: string[]): void {
    const held = open?.split("\n").slice(1) ?? [];
    add(cells);
    [line, hasDittos] = [firstLine, true];
    held.forEach(take);
  }

  function begin(text: string): void {
    firstLine = line;
    if (text.length > limits.rowLength) checkLimit(limits, "rowLength", text.length, line);
    const cells = splitRow(text, separator) ?? (text[0] === "#" ? [text] : undefined);
    const dittos = cells?.length === width || !text.includes('"') ? undefined : withDittos(text);
    if (cells) add(dittos ?? cells);
    else [open, doubtful] = [text, dittos];
  }

  function take(text: string): void {
    if (doubtful && (text.includes('"') ? standsAlone(text) : line - firstLine >= MOST_QUOTED_LINES))
      acceptDittos(doubtful);
    line++;
    if (open === undefined) return begin(text);
    open += `\n${text}`;
    if (text.includes('"')) doubtful = undefined;
    checkLimit(limits, "rowLength", open.length, firstLine);
    const staysOpen = closingQuote(text, 0) < 0 || line - firstLine > MOST_QUOTED_LINES;
    const cells = staysOpen ? undefined : splitRow(open, separator);
    if (cells) add(cells);
  }

  function finish(): void {
    // A mark at the very end of a file may as well be what is left of a quoted cell.
    if (doubtful && (hasDittos || line > firstLine || doubtful.indexOf('"') < width - 1)) acceptDittos(doubtful);
    if (open === undefined) return;
    throw new InputError(
      `The quotation mark on line ${firstLine} is never closed. Close it or remove it; if it is a ditto mark, write the value out.`,
      { line: firstLine },
    );
  }

  return { rows, take, finish };
}

/** The whole lines of a text, a batch for each piece. */
export async function* splitLines(pieces: AsyncIterable<string>, limits: DataLimits): AsyncIterable<string[]> {
  let [rest, count] = ["", 0];
  for await (const piece of pieces) {
    const lines = piece.split("\n");
    lines[0] = rest + lines[0];
    rest = lines.pop() ?? "";
    checkLimit(limits, "rowLength", rest.length, (count += lines.length) + 1);
    yield lines;
  }
  if (rest !== "") yield [rest];
}

/** Rows of separated text, each with the line on which it begins. */
export async function* delimitedRows(
  pieces: AsyncIterable<string>,
  separator: string,
  limits: DataLimits,
): AsyncIterable<Row[]> {
  const builder = rowBuilder(separator, limits);
  for await (const lines of splitLines(pieces, limits)) {
    for (const line of lines) builder.take(line);
    yield builder.rows.splice(0);
  }
  builder.finish();
  yield builder.rows;
}
