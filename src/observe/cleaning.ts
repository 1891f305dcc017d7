import { bridgeGaps } from "./reports.ts";
import { sum } from "../numerics/statistics.ts";

/** Zeros are a pause in reporting, and not an absence of cases, after a fortnight with at least this many cases. */
const BUSY_FORTNIGHT = 28;
/** A longer run of zeros is believed. */
export const LONGEST_PAUSE_DAYS = 56;
/** A report of at least this many cases after zeros is taken to cover them, up to a limit of days. */
const SMALLEST_BATCH = 5;
const LONGEST_BATCH_DAYS = 28;

/** Counts with the artefacts of reporting taken out. They end at the last real report. */
export interface CleanCounts {
  counts: Float64Array;
  /** The days after that report which had no count. */
  missingDays: number;
  /** The days of zeros after it, beyond those usual at the end of a week. */
  pausedDays: number;
  /** The cases left out of the last fortnight as a backlog. */
  backlog: number;
}

/** How many zeros at the end are a pause in reporting. */
function pauseAtEnd(counts: Float64Array, perWeek: number): number {
  const reported = counts.findLastIndex((count) => count !== 0) + 1;
  const zeros = counts.length - reported;
  if (reported < 2 * perWeek || zeros > (LONGEST_PAUSE_DAYS / 7) * perWeek) return 0;
  return sum(counts.subarray(reported - 2 * perWeek, reported)) >= BUSY_FORTNIGHT ? zeros : 0;
}

/** How many of the last `zeros` counts were zero a week before as well, as at weekends. */
function usualZeros(counts: Float64Array, zeros: number, perWeek: number): number {
  if (zeros >= perWeek) return 0;
  let usual = 0;
  while (usual < zeros && counts[counts.length - 1 - perWeek - usual] === 0) usual++;
  return usual;
}

/** Shares each batch among the zeros before it. Zeros before the first case stay. */
function shareBatches(counts: Float64Array, perWeek: number): void {
  let previous = -1;
  for (let i = 0; i < counts.length; i++) {
    if (counts[i] === 0) continue;
    const covered = Math.min(i - previous, (LONGEST_BATCH_DAYS / 7) * perWeek + 1);
    const isBatch = previous >= 0 && counts[i] >= (SMALLEST_BATCH * 7) / perWeek;
    if (isBatch) counts.fill(counts[i] / covered, i + 1 - covered, i + 1);
    previous = i;
  }
}

/** A weekly total under a fifth of both its busy neighbours is a week that mostly went unreported. It takes the lower of them. */
function fillDips(counts: Float64Array): void {
  for (let i = 1; i < counts.length - 1; i++) {
    const lower = Math.min(counts[i - 1], counts[i + 1]);
    if (lower >= 2 * BUSY_FORTNIGHT && counts[i] < lower / 5) counts[i] = lower;
  }
}

/**
 * Cuts a count that is over twice as large as any other within a week down to the largest of those. A last weekly
 * total has nothing after it to tell a backlog from a surge, so it is cut only at four times what the trend implies,
 * and the two weeks before.
 */
function withoutBacklogs(counts: Float64Array, perWeek: number): Float64Array {
  return counts.map((count, i) => {
    if (i < perWeek) return count;
    if (perWeek === 1 && i === counts.length - 1) {
      const onTrend = (counts[i - 1] * (counts[i - 1] + 1)) / ((counts[i - 2] ?? 0) + 1);
      const expected = Math.max(onTrend, counts[i - 1], counts[i - 2] ?? 0);
      return count > 4 * expected + 10 ? 2 * expected + 10 : count;
    }
    let largest = 0;
    const last = Math.min(i + perWeek, counts.length - 1);
    for (let j = i - perWeek; j <= last; j++) if (j !== i && counts[j] > largest) largest = counts[j];
    return count > 2 * largest + 10 ? largest : count;
  });
}

/**
 * Cleans daily (`perWeek` 7) or weekly (`perWeek` 1) counts, in which NaN is missing. Current counts, such as beds in
 * use, come in no batches or backlogs.
 */
export function cleanCounts(reported: Float64Array, perWeek: 1 | 7, areCurrent = false): CleanCounts {
  const known = reported.slice(0, reported.findLastIndex((count) => !Number.isNaN(count)) + 1);
  // A correction of earlier totals says nothing about its own day.
  for (let i = 0; i < known.length; i++) if (known[i] < 0) known[i] = known[i - perWeek] ?? NaN;
  bridgeGaps(known);
  const zeros = pauseAtEnd(known, perWeek);
  const paused = zeros - usualZeros(known, zeros, perWeek);
  const shared = known.subarray(0, known.length - zeros);
  if (!areCurrent) shareBatches(shared, perWeek);
  if (perWeek === 1) fillDips(shared);
  const counts = areCurrent ? shared : withoutBacklogs(shared, perWeek);
  return {
    counts,
    missingDays: ((reported.length - known.length) * 7) / perWeek,
    pausedDays: (paused * 7) / perWeek,
    backlog: sum(shared.subarray(-2 * perWeek)) - sum(counts.subarray(-2 * perWeek)),
  };
}
