import { option } from "../../errors/option.ts";
import { quote } from "../names.ts";
import type { DecimalMark } from "../options.ts";
import { ChoiceError, type Reading } from "../reading.ts";
import { MERGED } from "./repeats.ts";
import { type Cell, cellText } from "./rows.ts";

const MISSING =
  /^(|[-–—.…_?*:/x]{1,4}|#?n\.?[/ ]?[adrv]\.?|<na>|nan|nat|null|\\n|none|missing|unknown|undefined|no data|not (available|reported|applicable)|k\.? ?a\.?|s\/?d)$/i;
/** Counts kept back for privacy, and spreadsheet errors: missing, but worth a warning. */
const WITHHELD =
  /^([<≤]=? ?\d{1,2}|suppressed|redacted|#(div\/0!|value!|ref!|num!|name\?|null!|spill!|calc!|error\S*))$/i;
const LONGEST_NUMBER = 80;

const forms: Record<DecimalMark, RegExp> = {
  ".": /^-?((\d+|[1-9]\d{0,2}([, ]\d{3})+|[1-9]\d?(,\d\d)+,\d{3})(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i,
  ",": /^-?((\d+|[1-9]\d{0,2}([. ]\d{3})+)(,\d+)?|,\d+)(e[-+]?\d+)?$/i,
};

export function isWithheld(cell: Cell): boolean {
  return typeof cell === "string" && WITHHELD.test(cell.trim());
}

/** Whether a cell is one of the usual spellings of a missing number. Never ask this of a label: NA is Namibia. */
export function isMissing(cell: Cell | undefined, also: readonly string[] = []): boolean {
  const text = cellText(cell);
  return MISSING.test(text) || WITHHELD.test(text) || also.includes(text);
}

/** Rewrites the ways of typing a sign, a digit or a thin space, and drops a footnote's mark. */
function tidy(text: string): string {
  if (text.length > LONGEST_NUMBER) return "";
  return text
    .replace(/[*†‡¹²³⁴⁵⁶⁷⁸⁹]+\s*$/, "")
    .normalize("NFKC")
    .replace(/[\u200b-\u200f\ufeff]/g, "")
    .trim()
    .replace(/^['+]| ?%$/g, "")
    .replace(/['’]/g, " ")
    .replace(/^[−–]/, "-")
    .replace(/^\((.+)\)$|^([\d.,]+)-$/, "-$1$2");
}

/** A cell's number under a given decimal mark, or undefined if it is not one. */
export function parseNumber(cell: Cell, decimal: DecimalMark): number | undefined {
  if (typeof cell === "number") return cell;
  if (/^\d{1,15}$/.test(cell)) return Number(cell);
  const text = tidy(cell);
  if (!forms[decimal].test(text)) return undefined;
  const value = Number(decimal === "." ? text.replace(/[, ]/g, "") : text.replace(/[. ]/g, "").replace(",", "."));
  return Number.isFinite(value) ? value + 0 : undefined;
}

export function isNumber(cell: Cell): boolean {
  return parseNumber(cell, ".") !== undefined || parseNumber(cell, ",") !== undefined;
}

interface Evidence {
  /** The mark under which more cells can be read. */
  mark?: DecimalMark;
  /** A cell that means different numbers under the two marks. */
  doubtful?: string;
  /** The largest number written without any mark. */
  largestBare: number;
}

function weigh(cells: Iterable<Cell>): Evidence {
  const evidence: Evidence = { largestBare: 0 };
  let lead = 0;
  for (const cell of cells) {
    const point = parseNumber(cell, ".");
    const comma = typeof cell === "number" ? cell : parseNumber(cell, ",");
    if (point === comma) evidence.largestBare = Math.max(evidence.largestBare, point ?? 0);
    else if (point === undefined || comma === undefined) lead += comma === undefined ? 1 : -1;
    else evidence.doubtful ??= cellText(cell);
  }
  return lead === 0 ? evidence : { ...evidence, mark: lead > 0 ? "." : "," };
}

export interface NumberContext {
  name: string;
  /** Cells of the table's other columns of numbers. */
  neighbours: () => Iterable<Cell>;
  separator?: string;
  /** Whether the column's name promises whole numbers. */
  isCount: boolean;
}

/** Settles a column in which every mark is followed by three digits, as in 1.204. */
function settleDoubt(doubtful: string, largestBare: number, context: NumberContext): DecimalMark | undefined {
  const [written, other]: DecimalMark[] = doubtful.includes(".") ? [".", ","] : [",", "."];
  // 987 beside 1.204 is a count that has passed a thousand; 1987 beside it shows that thousands go unmarked.
  if (largestBare >= 100 && largestBare < 1000) return other;
  const { mark } = weigh(context.neighbours());
  if (mark) return mark;
  if (written === "," && context.separator === ",") return ".";
  if (largestBare >= 1000) return written === "." && context.separator === "," ? "." : undefined;
  if (context.separator === ";") return written === "." && context.isCount ? "," : undefined;
  return context.isCount === (written === ",") ? "." : undefined;
}

/** The decimal mark of a column, from its own cells, then from its neighbours and the file's separator. */
export function chooseDecimal(cells: Iterable<Cell>, context: NumberContext, reading: Reading): DecimalMark {
  const { mark, doubtful, largestBare } = weigh(cells);
  const chosen = reading.options.decimal ?? mark ?? (doubtful ? settleDoubt(doubtful, largestBare, context) : ".");
  if (chosen === undefined)
    throw new ChoiceError(
      "decimal",
      `In column ${quote(context.name)}, ${quote(doubtful ?? "")} could have a thousands mark or a decimal mark. ` +
        `Name the file's decimal mark with ${option("decimal")} . or ${option("decimal")} ,`,
    );
  if (doubtful && (chosen === "," || doubtful.includes(",")))
    reading.decisions.push(`In column ${quote(context.name)}, ${doubtful} means ${parseNumber(doubtful, chosen)}.`);
  else if (chosen === ",") reading.decisions.push(`Column ${quote(context.name)} has decimal commas.`);
  reading.settings.decimal = chosen;
  return chosen;
}

/** A cell's number, or null if it is missing. Anything else is refused, with its line. */
export function readNumber(
  cell: Cell,
  line: number,
  { name, decimal, missing }: { name: string; decimal: DecimalMark; missing?: readonly string[] },
): number | null {
  if (missing?.includes(cellText(cell))) return null;
  const value = parseNumber(cell, decimal);
  if (value !== undefined) return value;
  if (isMissing(cell)) return null;
  if (cell === MERGED)
    throw new ChoiceError(
      "missing",
      `Line ${line}: the cell in column ${quote(name)} is merged with another, so one number stands for both. ` +
        `Give each its own, or keep it in the first and treat the rest as missing with ${option("missing")} ${quote(MERGED)}.`,
      { line },
    );
  const remedy = isNumber(cell)
    ? `The column's decimal mark is "${decimal}": correct the cell, or set ${option("decimal")}.`
    : `Correct it, or treat it as missing with ${option("missing")} ${quote(cellText(cell))}.`;
  throw new ChoiceError(
    isNumber(cell) ? "decimal" : "missing",
    `Line ${line}: ${quote(cellText(cell))} in column ${quote(name)} is not a number. ${remedy}`,
    { line },
  );
}
