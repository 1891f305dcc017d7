// What blanks and absent rows mean: as the user says, or as a running total beside them shows.
import { tidy } from "../time/grid.ts";
import type { AbsentMeaning } from "../options.ts";

/** A series while it is built. NaN is a blank, and an infinite value a count that was withheld. */
export interface Draft {
  times: number[];
  values: number[];
  spans: number[];
}

/** Blanks before a count were days without a report if cases spread evenly would all fall on its day less often than this. */
const UNLIKELY = 0.004;
/** A longer silence is no rhythm of reporting. */
const MOST_ROWS_COVERED = 35;

/** Each run of blanks, from its first row to the row after it. */
export function blankRuns(values: readonly number[]): { start: number; end: number }[] {
  const runs: { start: number; end: number }[] = [];
  for (const [row, value] of values.entries()) {
    if (!Number.isNaN(value)) continue;
    const last = runs.at(-1);
    if (last?.end === row) last.end++;
    else runs.push({ start: row, end: row + 1 });
  }
  return runs;
}

/** Makes the count in row `end` cover the rows from `start` on. */
function cover({ times, spans }: Draft, start: number, end: number): void {
  spans[end] = tidy(times[end] - times[start] + spans[start]);
}

/** No row marks where the first count begins. It is taken to cover what the count a week after it does. */
function coverFirst({ times, values, spans }: Draft): void {
  const first = values.findIndex(Number.isFinite);
  const later = times.indexOf(times[first] + 7);
  if (later > 0 && Number.isFinite(values[later]) && spans[later] <= 7)
    spans[first] = Math.max(spans[first], spans[later]);
}

/** Gives the blanks of new counts, or of the number present, their stated meaning. */
export function applyAbsent(draft: Draft, meaning: AbsentMeaning): void {
  const { values } = draft;
  if (meaning === "missing") return;
  for (const { start, end } of blankRuns(values))
    if (meaning === "zero") values.fill(0, start, end);
    else if (start > 0 && end < values.length) cover(draft, start, end);
  if (meaning === "later") coverFirst(draft);
}

/** With no cases, a running total stands still. */
export function carryTotal({ values }: Draft): void {
  for (const { start, end } of blankRuns(values)) values.fill(values[start - 1] ?? NaN, start, end);
}

/** Whether the totals rise by the counts from one row to the next, and by no less across a gap. */
function isTotalOf(values: readonly number[], totals: readonly number[]): boolean {
  const rows = [...values.keys()].filter((row) => Number.isFinite(values[row] + totals[row]));
  let [exact, possible, all] = [0, 0, 0];
  for (const [index, row] of rows.entries()) {
    const from = Number.isFinite(totals[row - 1]) ? row - 1 : rows[index - 1];
    const excess = totals[row] - totals[from] - values[row];
    if (from === undefined || (values[row] === 0 && excess === 0)) continue;
    all++;
    if (Math.abs(excess) < 1e-6) exact++;
    else if (excess > 0 && row - from > 1) possible++;
  }
  return exact > 0 && exact >= 0.3 * all && exact + possible >= 0.8 * all;
}

/** How many blanks a running total settled, in each way. */
export interface Settled {
  later: number;
  zero: number;
  filled: number;
}

/**
 * Settles blanks by the running total beside them. Where it rose, they get that rise. Where it did not, nothing was
 * reported: the next count covers them if it is too large to be one day's by chance, and otherwise they are 0.
 */
export function settleByTotal(draft: Draft, totals: readonly number[]): Settled | undefined {
  const { values } = draft;
  if (!isTotalOf(values, totals)) return undefined;
  const settled = { later: 0, zero: 0, filled: 0 };
  const runs = blankRuns(values);
  for (const { start, end } of runs) {
    const known = [...totals.slice(start, end), totals[end] - values[end]];
    if (!Number.isFinite(known[end - start - 1])) known[end - start - 1] = known[end - start];
    let from = start > 0 ? start : known.findIndex(Number.isFinite) + 1;
    let before = totals[from - 1];
    for (let row = from; row < end && Number.isFinite(before); row++) {
      const rise = tidy(known[row - start] - before);
      if (!Number.isFinite(rise) || rise === 0) continue;
      values[row] = rise;
      cover(draft, from, row);
      settled.filled += row - from + 1;
      [from, before] = [row + 1, known[row - start]];
    }
    const rest = end - from;
    if (rest === 0 || known[end - start - 1] !== before) continue;
    const isBatch = end === values.length ? values[from - 1] >= 5 : (rest + 1) ** -values[end] < UNLIKELY;
    if (!isBatch || (rest > MOST_ROWS_COVERED && end < values.length) || (start === 0 && before === 0)) {
      values.fill(0, from, end);
      settled.zero += rest;
    } else if (end < values.length) {
      cover(draft, from, end);
      settled.later += rest;
    }
  }
  if (settled.later > 0 && runs[0].start === 0) coverFirst(draft);
  return settled;
}
