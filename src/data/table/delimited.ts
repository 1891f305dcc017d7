import { InputError } from "../../errors/input-error.ts";
import { checkLimit, type DataLimits } from "../limits.ts";
import type { Row } from "./rows.ts";

/** Any run of spaces or tabs separates cells. */
export const SPACES = " ";
/** Two or more spaces separate cells, so that a name may hold one. */
export const ALIGNED = "  ";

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
  const run = runs[separator];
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

/** A function that takes lines one by one, and returns a row whenever one is complete. */
function rowBuilder(separator: string, limits: DataLimits): { take(text: string): Row | undefined; finish(): void } {
  let [line, firstLine] = [0, 0];
  let open: string | undefined;
  return {
    take(text) {
      line++;
      if (open === undefined) firstLine = line;
      const row = open === undefined ? text : `${open}\n${text}`;
      checkLimit(limits, "rowLength", row.length, firstLine);
      const staysOpen = open !== undefined && (closingQuote(text, 0) < 0 || line - firstLine > 1000);
      const cells = staysOpen ? undefined : (splitRow(row, separator) ?? (row[0] === "#" ? [row] : undefined));
      open = cells ? undefined : row;
      if (cells) checkLimit(limits, "columns", cells.length, firstLine);
      return cells && { cells, line: firstLine };
    },
    finish() {
      if (open === undefined) return;
      throw new InputError(`The quotation mark on line ${firstLine} is never closed. Close it or remove it.`, {
        line: firstLine,
      });
    },
  };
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
    const rows: Row[] = [];
    for (const line of lines) {
      const row = builder.take(line);
      if (row) rows.push(row);
    }
    yield rows;
  }
  builder.finish();
}
