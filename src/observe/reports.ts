import { unusedImports } from "../data/how-read.ts";
import type { Series, TimeUnit } from "../data/series.ts";
import { toDayNumber } from "../data/time-axis.ts";
import { DAYS_IN, unitDoubt, unitOfTime } from "../data/time-unit.ts";
import { InputError } from "../errors/input-error.ts";
import { option } from "../errors/option.ts";
import { formatNumber } from "../errors/wording.ts";
import { checkSeries } from "./check-series.ts";
import { writeTime } from "./clock.ts";

const MOST_DAYS = 100_000;
const ROUNDING = 1e-6;

/** A count of new events over the `days` days that end on day `end`. */
export interface Report {
  end: number;
  days: number;
  count: number;
}

/** A series of new cases laid on a calendar of whole days. Missing rows are left out. */
export interface Reports {
  /** In order of time. */
  rows: Report[];
  /** The day of the last row read, even if that row has no count. */
  lastDay: number;
  /** The days in one unit of the file's time. */
  daysPerUnit: number;
  /** A day as the file would write it. */
  timeOf(day: number): string | number;
  dayOf(time: string | number): number;
  /** The series' own, and those of laying it out. */
  warnings: string[];
}

function daysPerUnit(series: Series, timeUnit: TimeUnit | undefined, warnings: string[]): number {
  const unit = unitOfTime(series, timeUnit) ?? "day";
  if (unit !== "day" && unit !== "week")
    throw new InputError(
      `Time is in "${series.timeName}", but daily or weekly counts are needed. If they are, give ${option("timeUnit")}.`,
    );
  const doubt = unitDoubt(series, timeUnit);
  if (doubt) warnings.push(doubt);
  return DAYS_IN[unit];
}

const isCount = (value: number | null): value is number => Number.isFinite(value);

function checkCounts({ kind, values }: Series): void {
  if (kind !== "incidence")
    throw new InputError(
      "This needs counts of new cases, but the series counts those ill at a time (prevalence). " +
        `Choose another ${option("column")}, or give ${option("kind", "incidence")} if it does count new cases.`,
    );
  if (!values.some(isCount))
    throw new InputError(`The series has no counts. Check ${option("column")}, ${option("from")} and ${option("to")}.`);
}

/** Checks that a series holds new cases over whole days, and lays it on a calendar. */
export function toReports(series: Series, timeUnit?: TimeUnit): Reports {
  const { dated, ends, spans } = checkSeries(series);
  checkCounts(series);
  const warnings = [...(series.warnings ?? []), ...unusedImports(series)];
  const unit = daysPerUnit(series, timeUnit, warnings);
  const dayOf = (time: string | number): number => toDayNumber(time) * unit;
  const rows: Report[] = [];
  for (const [row, count] of series.values.entries()) {
    const end = ends[row] * unit;
    if (!(Math.abs(end - Math.round(end)) < ROUNDING))
      throw new InputError(
        `The time ${series.time[row]} is not a whole day after the one before. Give daily or weekly counts in order, ` +
          `and ${option("timeUnit")} if times are plain numbers.`,
      );
    if (isCount(count)) rows.push({ end: Math.round(end), days: Math.max(1, Math.round(spans[row] * unit)), count });
  }
  const lastDay = Math.round(ends[ends.length - 1] * unit);
  const length = lastDay - rows[0].end + rows[0].days;
  if (length > MOST_DAYS)
    throw new InputError(
      `The series covers ${formatNumber(length)} days, and the most is ${formatNumber(MOST_DAYS)}. Narrow it with ${option("from")}.`,
    );
  return { rows, lastDay, daysPerUnit: unit, timeOf: (day) => writeTime(day / unit, dated), dayOf, warnings };
}

/** The first day that a report covers. */
export function firstDayOf({ end, days }: Report): number {
  return end - days + 1;
}

/** The number of days that most of these reports cover. */
export function usualDays(rows: readonly Report[]): number {
  return Int32Array.from(rows, ({ days }) => days).sort()[(rows.length - 1) >> 1];
}

/** The count on each day from `first` to `last`, with each report shared evenly among its days. NaN where none covers. */
export function dailyCounts(rows: readonly Report[], first: number, last: number): Float64Array {
  const counts = new Float64Array(last - first + 1).fill(NaN);
  for (const row of rows) {
    const end = Math.min(row.end, last);
    for (let day = Math.max(firstDayOf(row), first); day <= end; day++) counts[day - first] = row.count / row.days;
  }
  return counts;
}

/** Replaces each run of NaN by a straight line between its neighbours, or by the one neighbour that it has. */
export function bridgeGaps(counts: Float64Array): void {
  for (let start = 0; start < counts.length; start++) {
    if (!Number.isNaN(counts[start])) continue;
    let end = start;
    while (end < counts.length && Number.isNaN(counts[end])) end++;
    const before = counts[start - 1] ?? counts[end] ?? 0;
    const after = counts[end] ?? before;
    for (let i = start; i < end; i++) counts[i] = before + ((after - before) * (i - start + 1)) / (end - start + 1);
    start = end;
  }
}
