// Edges that are written with a mark between their ends, as in `a -> b`, `a--b` or `a → b → c`.
import { isMoment } from "./contact-times.ts";

const ARROW = String.raw`<[-=]+>?|(?<![-=])[-=]+>+|[\u2190-\u21ff\u2794\u279c\u27a1\u27f5-\u27ff\u2b05\u2b0c]\ufe0f?|[–—]>|(?<=\s)-{2,}(?=\s)`;
/** These also occur inside names, as in "Ward 4 - East" and "ward--4". */
const DASH = String.raw`-{2,}|—|(?<=\s)(?:[-–~<>]|<>)(?=\s)`;
const WHOLE_MARK = new RegExp(`^(?:${ARROW}|[-–—~<>]+)$`);
const SEARCHED_LINES = 10_000;
const SAMPLE_LINES = 300;
const LONGEST_SAMPLED = 1000;

/** Between the cells of a table, or between an edge and what is said of it. */
export const PUNCTUATION = /[,;|\t]|:\s/;

/** Whether a cell is an arrow or a dash, and nothing else. */
export function isMark(text: string): boolean {
  return WHOLE_MARK.test(text);
}

export function holdsArrow(text: string): boolean {
  return /.(->|<-|[←→↔])./.test(text);
}

export function isOneWay(mark: string): boolean {
  return mark.includes("<") !== mark.includes(">") || /[←→⇐⇒↦➔➜➡⟵⟶⟸⟹⬅]/.test(mark);
}

/** The line with whatever is in quotation marks blotted out, so that each place in it is the same place in the line. */
export function maskQuoted(line: string): string {
  return line.includes('"') ? line.replace(/"[^"]*"/g, (text) => "_".repeat(text.length)) : line;
}

/** What stands before the first name, and the rest. That may be a bullet, a number, or a date with its time of day. */
export function splitPrefix(text: string): [prefix: string, rest: string] {
  const [whole = "", prefix = ""] =
    /^\s*([-*•]|\d[^\s,;]{0,40}?(?: \d\d?:[\d:]+?)?)(?:[.):]?\s+|[,;]\s*)/.exec(text) ?? [];
  const isPrefix = /^([-*•]|\d+(\.\d+)?)$/.test(prefix) || isMoment(prefix);
  return isPrefix && whole.length < text.length ? [prefix, text.slice(whole.length)] : ["", text];
}

/** Whether a line opens with a name and a mark. In a row of a table, other cells come before the mark. */
function opensWith(marks: RegExp, line: string): boolean {
  const [before, after] = line.split(marks).map((part) => part.trim());
  return Boolean(before && after) && !PUNCTUATION.test(splitPrefix(before)[1]);
}

/** Whether a line's dash is part of one of two labels, or stands for a missing cell before a number. */
function isPlainRow(line: string): boolean {
  if (/[^\d\s]\s+-+\s+[\d.]+$/.test(line)) return true;
  const cells = line.replace(/;$/, "").split(PUNCTUATION);
  const [first, second, third] = cells.length > 1 ? cells : line.split(/\s+/);
  if (second === undefined || (cells.length === 1 && third !== undefined)) return false;
  return !/^[\d.\s]+$/.test(second) || !/[-–—]/.test(first);
}

/** The marks that join the names on most lines with more than a name; undefined if there are none such. */
export function marksOf(sample: string): RegExp | undefined {
  const lines = sample
    .split("\n", SEARCHED_LINES)
    .map((line) => maskQuoted(line.slice(0, LONGEST_SAMPLED).trim()))
    .filter((line) => /[\s,;|<>=—\u2190-\u2bff]|--/.test(line))
    .slice(0, SAMPLE_LINES);
  const [arrows, all] = [new RegExp(ARROW, "g"), new RegExp(`${ARROW}|${DASH}`, "g")];
  const arrowed = lines.filter((line) => opensWith(arrows, line)).length;
  const joined = lines.filter((line) => opensWith(arrows, line) || (opensWith(all, line) && !isPlainRow(line)));
  if (joined.length === 0 || joined.length < lines.length / 2) return undefined;
  return joined.length > arrowed ? all : arrows;
}
