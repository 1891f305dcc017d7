// Counts that are named as covering several days, such as "cases_last_7_days", but may be given more often than that.
import { median, sum } from "../../numerics/statistics.ts";
import { daysCovered, saysWindow } from "../layout/vocabulary.ts";
import type { Times } from "../time/resolve.ts";
import type { Draft } from "./absent.ts";
import type { Entries } from "./revisions.ts";

/** "Weekly" may be loosely meant. A sum over a week changes by less than this share of itself from day to day. */
const LARGEST_DAILY_CHANGE = 0.3;

/** What a name says that each value covers, and how often the values come, in days. */
export interface Cover {
  days: number;
  step: number;
  overlaps: boolean;
}

export function findCover(name: string, entries: () => Entries, { at, dated }: Times): Cover | undefined {
  const days = daysCovered(name);
  if (days === undefined) return undefined;
  const { times, valueAt } = entries();
  const byDay = new Map(
    times.flatMap((id, row) => (Number.isFinite(valueAt(row)) ? [[at[id] ?? 0, valueAt(row)] as const] : [])),
  );
  const rows = [...byDay].sort(([a], [b]) => a - b);
  const changes = (part: 0 | 1): number[] => rows.slice(1).map((row, index) => Math.abs(row[part] - rows[index][part]));
  const step = dated && rows.length > 1 ? median(changes(0)) : NaN;
  const isSmooth = rows.length > days && sum(changes(1)) < LARGEST_DAILY_CHANGE * sum([...byDay.values()]);
  return { days, step, overlaps: saysWindow(name) ? !(step >= days) : step === 1 && isSmooth };
}

/** The rows of a moving sum that do not overlap, counted back from the last that is `wanted`. `places` gives each row's new one, or -1. */
export function withoutOverlap(
  { times, values }: Draft,
  days: number,
  wanted: Draft,
): { totals: Draft; places: number[] } {
  const last = wanted.times[wanted.values.findLastIndex(Number.isFinite)] ?? times[times.length - 1];
  const rows = [...times.keys()].filter((row) => times[row] <= last && (last - times[row]) % days === 0);
  const places = times.map(() => -1);
  rows.forEach((row, place) => (places[row] = place));
  return {
    totals: {
      times: rows.map((row) => times[row]),
      values: rows.map((row) => values[row]),
      spans: rows.map(() => days),
    },
    places,
  };
}
