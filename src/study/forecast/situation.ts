import { dailyCounts, firstDayOf, usualDays, type Report } from "../../observe/reports.ts";
import { mean, sum } from "../../numerics/statistics.ts";
import { cleanCounts, LONGEST_PAUSE_DAYS, type CleanCounts } from "../../observe/cleaning.ts";
import { leastUsualTotal } from "./take-off.ts";
import { estimateTrend, type Trend } from "./trend.ts";
import { rowsBetween, sumsFromEnd } from "./weekly-totals.ts";

export const FEWEST_WEEKS = 2;
export const REMEMBERED_WEEKS = 52;
const QUIET_WEEKS = 2;
/** Values that are not counts, such as rates, are scaled to this weekly mean, where counting noise is slight. */
const RATE_SCALE = 10_000;

/** All that a forecaster may know on one day. Counts are cleaned, and in units of `unit`. */
export interface Situation extends CleanCounts {
  /** Whether `counts` are daily (7) or weekly (1). */
  perWeek: 1 | 7;
  /** 1 for whole counts. */
  unit: number;
  whole: boolean;
  /** Up to a year of weekly totals. */
  totals: number[];
  /** Their mean, as if two more weeks like the quietest came first, so that a first wave is not its own norm. */
  usualTotal: number;
  trend: Trend;
  /** The chance that a coming week reports nothing although cases go on. */
  silence: number;
  /** How many times as large the last weekly total was before it was cut down as a backlog. 1 if it was not. */
  surge: number;
}

/**
 * The chance of a silent week: the recent share of such weeks, or more the longer a pause has lasted. Those
 * of a time with under a tenth of today's counts say less.
 */
function chanceOfSilence(reported: readonly number[], pausedDays: number): number {
  const largestOf = (totals: readonly number[]): number => Math.max(0, ...totals.filter(Number.isFinite));
  const lately = largestOf(reported.slice(-3));
  let [silent, weeks] = [0, 0];
  for (let week = 2; week < reported.length; week++) {
    const before = largestOf(reported.slice(Math.max(0, week - 3), week));
    silent = 0.85 * silent + (before >= 14 && reported[week] <= 0 ? Math.min(1, (10 * before) / lately) : 0);
    weeks = 0.85 * weeks + 1;
  }
  return Math.max(silent / (weeks + 2), pausedDays >= 7 ? pausedDays / (pausedDays + 14) : 0);
}

/** The situation on day `origin`, from the rows dated up to that day and no others. Undefined if they are too few. */
export function situationOn(allRows: readonly Report[], origin: number, isCurrent = false): Situation | undefined {
  const rows = rowsBetween(allRows, origin - 7 * REMEMBERED_WEEKS, origin);
  const last = rows.at(-1);
  if (!last || origin - last.end > LONGEST_PAUSE_DAYS) return undefined;
  const days = dailyCounts(rows, Math.max(firstDayOf(rows[0]), origin - 7 * REMEMBERED_WEEKS + 1), origin);
  const whole = rows.every(({ count }) => Number.isInteger(count));
  const unit = whole ? 1 : Math.min(1, (7 * mean(rows.map((row) => Math.abs(row.count) / row.days))) / RATE_SCALE);
  if (!whole) for (let day = 0; day < days.length; day++) days[day] /= unit;

  const perWeek = usualDays(rows.slice(-8)) >= 7 && (origin - last.end) % 7 === 0 ? 1 : 7;
  const reported = sumsFromEnd(days, 7);
  const clean = cleanCounts(perWeek === 7 ? days : Float64Array.from(reported), perWeek, isCurrent);
  const totals = sumsFromEnd(clean.counts, perWeek);
  if (totals.length < FEWEST_WEEKS) return undefined;
  const latest = totals[totals.length - 1];
  // Only the other days of its week can show that a surge is real.
  const surge = (perWeek === 7 && Math.max(0, Math.min(clean.backlog, reported[reported.length - 1] - latest))) || 0;
  const trend = estimateTrend(totals, perWeek === 7 ? clean.counts : undefined, surge);
  return {
    ...clean,
    backlog: clean.backlog - trend.takeOff * surge,
    perWeek,
    unit,
    whole,
    totals,
    usualTotal: Math.max(
      (sum(totals) + QUIET_WEEKS * Math.min(...totals)) / (totals.length + QUIET_WEEKS),
      leastUsualTotal(totals),
    ),
    trend,
    surge: perWeek === 1 ? Math.max(1, (reported[reported.length - 1] + 1) / (latest + 1) || 1) : 1,
    silence: chanceOfSilence(reported, clean.pausedDays),
  };
}
