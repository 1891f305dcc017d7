import { sum } from "../../numerics/statistics.ts";
import { parseStamp } from "../time/stamps.ts";
import { ALIGNED, SPACES, splitRow, splitWithDittos } from "./delimited.ts";

/** The separator of a table with one column: it is never found within a line. */
const NONE = "\n";
const SAMPLE_LINES = 300;

export const separatorNames: Record<string, string> = {
  "\t": "tabs",
  ";": "semicolons",
  "|": "bars",
  ",": "commas",
  [ALIGNED]: "spaces",
  [SPACES]: "spaces",
};

/** The share of lines that a separator splits at all, and a score that adds the share split into the usual number. */
function agreement(lines: string[], separator: string): { share: number; score: number } {
  const widths = new Map<number, number>();
  for (const line of lines) {
    const width = ((line.includes('"') && splitWithDittos(line, separator)) || splitRow(line, separator))?.length ?? 0;
    if (width > 1) widths.set(width, (widths.get(width) ?? 0) + 1);
  }
  const split = sum([...widths.values()]);
  return { share: split / lines.length, score: (split + Math.max(0, ...widths.values())) / lines.length };
}

/** A name above numbers such as 1,5, or dates such as March 1, 2021: the commas and spaces belong to the values. */
function isOneColumn([first, ...rest]: string[]): boolean {
  if (/[,;\t|]/.test(first) || rest.length === 0) return false;
  const isNumber = (line: string): boolean => /^-?\d+(,\d+)?$/.test(line.trim());
  if (rest.every(isNumber)) return /^\S+$/.test(first.trim()) || rest.some((line) => !line.includes(","));
  return rest.every((line) => !/[;\t|]/.test(line) && parseStamp(line.trim()) !== undefined);
}

/** The separator that splits the opening lines most evenly. Ties go to the one least likely to be part of a value. */
export function detectSeparator(sample: string): string {
  const declared = /^"?sep=(.)"?\n/i.exec(sample)?.[1];
  if (declared) return declared;
  const written = sample.split("\n").filter((line) => /[^\s`]/.test(line));
  const uncommented = written.filter((line) => !line.startsWith("#"));
  const lines = (uncommented.length > 0 ? uncommented : written).slice(0, SAMPLE_LINES);
  if (lines.length === 0 || isOneColumn(lines)) return NONE;
  const best = (separators: string[]): { separator: string; share: number; score: number } =>
    separators
      .map((separator) => ({ separator, ...agreement(lines, separator) }))
      .reduce((leader, other) => (other.score > leader.score ? other : leader));
  const [marked, spaced] = [best(["\t", ";", "|", ","]), best([ALIGNED, SPACES])];
  const marksOnlyNumbers = marked.separator === "," && lines.every((line) => !/\D,|,\D/.test(line));
  if (marksOnlyNumbers && spaced.share === 1 && marked.share < 1) return spaced.separator;
  if (marked.share >= 0.5) return marked.separator;
  if (spaced.share > 0.5 && spaced.score > 1.5) return spaced.separator;
  if (marked.share * lines.length >= 2 && marked.share > 0.1) return marked.separator;
  return spaced.share > 0.5 ? spaced.separator : NONE;
}
