import { SPACES, splitRow } from "../../data/table/delimited.ts";
import type { Row } from "../../data/table/rows.ts";
import { faultAt } from "./collector.ts";

const SAMPLE_LINES = 300;

/** Without invisible marks, or the Ctrl-Z that ends old Windows files. */
function visible(line: string): string {
  return line
    .replace(/[\u200b\ufeff]/g, "")
    .replaceAll("\x1a", "")
    .replaceAll("\u00a0", " ");
}

/** NetworkX ends each line with the edge's attributes, as in `1 2 {'weight': 3}`. Only the weight is kept. */
function plainLine(line: string): string {
  // A spreadsheet's error value begins with #, but is a cell.
  if (/^[\s"]*(#(?!N\/A\b|[A-Z/0]+[!?])|%|\/\/|sep=.\W*$|```|\|?\s?:?-{3}[-:|\s]*$)/.test(line)) return "";
  const attributes = line.trimEnd().endsWith("}") ? line.search(/[\s,;]\{['"}]/) : -1;
  if (attributes >= 0)
    return line.slice(0, attributes + 1) + (/['"]weight['"]: (?:np\.\w+\()?([^,})]*)/.exec(line)?.[1] ?? "");
  const comment = line.includes('"') ? -1 : line.search(/\s(#|\/\/)(\s|$|\p{L})/u);
  return (comment < 0 ? line : line.slice(0, comment)).replace(/^\s*\||\|\s{0,9}$/g, "");
}

/** An edge list's text with its comments blanked, so that lines keep their numbers. */
export async function* withoutComments(batches: AsyncIterable<string[]>): AsyncIterable<string> {
  for await (const lines of batches) {
    if (lines.length === 0) continue;
    const text = `${lines.join("\n")}\n`;
    yield /[^\w\s,;.]/.test(text) ? `${lines.map((line) => plainLine(visible(line))).join("\n")}\n` : text;
  }
}

/**
 * The mark that most lines hold; failing that, blank space. Tabs count only where a cell is empty or holds a space, and
 * commas not where they are the decimal marks of a third number.
 */
export function edgeSeparator(sample: string): string {
  const lines = sample
    .split("\n")
    .filter((line) => /[^\s][\s,;|]+[^\s]|[,;]/.test(line.slice(0, 1000)))
    .slice(0, SAMPLE_LINES);
  const splitsMost = (mark: string): boolean =>
    lines.filter((line) => (splitRow(line.trim(), mark)?.length ?? 2) > 1).length > lines.length / 2;
  if (splitsMost("\t"))
    return lines.some((line) => /\S +\S.*\t|\t.*\S +\S|^\t|\t\t/.test(line.slice(0, 1000)) && !/^[\d\s.]+$/.test(line))
      ? "\t"
      : SPACES;
  const decimalCommas = lines.every(
    (line) => !line.includes(",") || /^\s*[^\s,]+\s+[^\s,]+\s+-?\d+,\d+\s*$/.test(line),
  );
  return [";", "|", ...(decimalCommas ? [] : [","])].find(splitsMost) ?? SPACES;
}

const [ZERO, NINE, SPACE, TAB] = [48, 57, 32, 9];
const MOST_DIGITS = 15;

/** The cells of a line that holds only plain whole numbers with one separator between each; otherwise undefined. */
function wholeNumbersIn(text: string, from: number, to: number, mark: number): number[] | undefined {
  const cells: number[] = [];
  for (let at = from, start = from, value = 0; at <= to; at++) {
    const code = at < to ? text.charCodeAt(at) : mark;
    if (code >= ZERO && code <= NINE) value = 10 * value + code - ZERO;
    else {
      const digits = at - start;
      const isPlain = digits === 1 || (digits > 1 && digits <= MOST_DIGITS && text.charCodeAt(start) !== ZERO);
      if (!isPlain || !(code === mark || (mark === SPACE && code === TAB))) return undefined;
      cells.push(value);
      start = at + 1;
      value = 0;
    }
  }
  return cells;
}

/**
 * Rows from pieces of whole lines, one row to a line. Very large edge lists are nearly always bare numbers, and these
 * are read without making a string of each.
 */
export async function* lineRows(pieces: AsyncIterable<string>, separator: string): AsyncIterable<Row[]> {
  const mark = separator.charCodeAt(0);
  let line = 0;
  for await (const text of pieces) {
    const rows: Row[] = [];
    for (let from = 0, to = text.indexOf("\n"); to >= 0; from = to + 1, to = text.indexOf("\n", from)) {
      const cells = wholeNumbersIn(text, from, to, mark) ?? splitRow(text.slice(from, to), separator);
      if (!cells) throw faultAt(line + 1, "a quotation mark is not closed. Close it or remove it.");
      rows.push({ cells, line: ++line });
    }
    yield rows;
  }
}
