import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import { countOf } from "../../errors/wording.ts";
import type { Layout } from "../layout/layout.ts";
import { isSummaryLabel, isTotalLabel, saysTotal } from "../layout/vocabulary.ts";
import { listSome, nameKey, quote } from "../names.ts";
import type { Reading } from "../reading.ts";
import { type Frame, refuseRagged } from "../table/frame.ts";
import { isMissing, isNumber } from "../table/numbers.ts";
import { type Cell, cellText } from "../table/rows.ts";
import type { Times } from "../time/resolve.ts";
import { parseStamp } from "../time/stamps.ts";
import { type Gathered, keepRows, type Part } from "./gather.ts";

function refuseTime(text: string, line: number, name: string, { dated }: Times): never {
  if (text === "")
    throw new InputError(
      `Line ${line} has a count, but ${quote(name)} is blank. Fill it in: a cell that was merged is saved in its first row alone.`,
      { line },
    );
  const type = parseStamp(text)?.type;
  const remedy =
    type === "unordered"
      ? `Correct it, or set ${option("dateOrder")}.`
      : type === "week" || type === "numbered"
        ? `Correct it, or set ${option("weeks")}.`
        : `Write it as in 2021-03-01, with its year, or name another column with ${option("dateColumn")}.`;
  throw new InputError(
    `Line ${line}: ${quote(text)} in column ${quote(name)} is not a ${dated ? "date" : "time"}. ${remedy}`,
    { line },
  );
}

type Verdict = "note" | "undated" | "unreadable";

/** What a row is whose time cannot be read. A row with a count is never dropped in silence. */
function judgeRow(
  text: string,
  caption: string,
  cells: Cell[],
  isBelowData: boolean,
  { shape, time }: Layout,
): Verdict {
  if ([isTotalLabel, isSummaryLabel, saysTotal].some((test) => test(text || caption))) return "note";
  if (text.startsWith("#") || nameKey(time?.name ?? "").startsWith(nameKey(text) || "\0")) return "note";
  const isProse = /\p{L}{3}/u.test(text) && !parseStamp(text) && (!/\d/.test(text) || /:|\S+ \S+ \S+ \S/.test(text));
  if (isMissing(text)) {
    if (shape === "line list") return isBelowData && /\s\S+\s|:/.test(caption) ? "note" : "undated";
    return !cells.some(isNumber) ? "note" : text === "" && !isBelowData ? "unreadable" : "undated";
  }
  if (isProse && isBelowData) return "note";
  return shape === "line list" || cells.some(isNumber) || parseStamp(text) ? "unreadable" : "note";
}

export type RowTest = (part: Part, row: number) => boolean;

const list = (lines: number[]): string => listSome(lines.sort((a, b) => a - b).map(String), 5);
export const leftOut = (lines: number[]): string =>
  `Left out ${countOf(lines.length, "row")} with no date: line ${list(lines)}.`;

/**
 * Takes out titles, totals and footnotes, which have no time, and refuses a row of data whose time is unreadable.
 * Rows that `canPlace` stay, to be dated later.
 */
export function dropUndatedRows(
  gathered: Gathered,
  times: Times,
  frame: Frame,
  layout: Layout,
  canPlace: RowTest,
  reading: Reading,
): void {
  const { parts, captions, ragged } = gathered;
  const isDated = (id: number): boolean => times.at[id] !== undefined;
  const lastDated = parts.reduce((last, part) => Math.max(last, part.lines[part.times.findLastIndex(isDated)] ?? 0), 0);
  const lines: Record<"note" | "undated", number[]> = { note: [], undated: [] };
  for (const part of parts) {
    const isEmptyAcross = layout.across !== undefined && !part.cells[0].some(isNumber);
    keepRows(part, (row) => {
      const line = part.lines[row];
      if (isEmptyAcross) return false;
      if (!part.isWanted) return isDated(part.times[row]);
      const misfit = ragged.get(line);
      if (misfit && isDated(part.times[row])) refuseRagged(misfit, frame);
      if (isDated(part.times[row]) || (!misfit && canPlace(part, row))) return true;
      const text = cellText(gathered.times[part.times[row]]).slice(0, 200);
      const cells = part.cells.map((column) => column[row]);
      const verdict = judgeRow(text, captions.get(line) ?? "", cells, lastDated > 0 && line > lastDated, layout);
      if (verdict === "unreadable" || layout.across) refuseTime(text, line, layout.time?.name ?? "header", times);
      lines[verdict].push(line);
      return false;
    });
  }
  gathered.parts = parts.filter((part) => part.times.length > 0);
  if (gathered.parts.length === 0)
    throw new InputError(
      `No row has both a time and a count. Check ${quote(layout.time?.name ?? "the header")}, or set ${option("dateColumn")}.`,
    );
  if (lines.note.length > 0)
    reading.decisions.push(
      `Skipped ${countOf(lines.note.length, "row")} of totals or notes: line ${list(lines.note)}.`,
    );
  if (lines.undated.length > 0) reading.warnings.push(leftOut(lines.undated));
}
