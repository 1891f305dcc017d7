import type { Series, Triangle } from "../../data/series.ts";
import { timeAxis, type TimeAxis, toDayNumber } from "../../data/time-axis.ts";
import { checkChoice } from "../../errors/checks.ts";
import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import { notice } from "../../errors/notice.ts";
import { mean } from "../../numerics/statistics.ts";
import { checkSeries } from "../../observe/check-series.ts";
import { readTime, unitInHeading, writeTime } from "../../observe/clock.ts";
import { type Calendar, calendarOf, carriedOn } from "./calendar.ts";
import { type CourseRow, gainsOf } from "./course.ts";
import { eventualCounts } from "./draws.ts";
import { givenDelays, readReportDelay } from "./given-delay.ts";
import { learnDelays } from "./learnt-delays.ts";
import { growthOf, growthSd, type Pending, SETTLED, UNKNOWN } from "./pending.ts";
import { describeDelay } from "./report-delay.ts";
import type { LateCount, Nowcast, NowcastOptions } from "./result.ts";
import { snapshotsOf } from "./snapshots.ts";

/** A count is settled once less than this part of it is to change. */
const NEGLIGIBLE = 0.005;
/** The course is fitted to the late rows and so many before them, and to at least the second number. */
const [ROWS_BEFORE, FEWEST_ROWS] = [14, 42];
const MOST_LATE = 120;
/** Values that are not whole are scaled to about this size, at which counting noise is slight. */
const NOMINAL_COUNT = 1000;

/** What one of the three bases says of a series. */
interface Lateness extends Omit<Nowcast, "counts"> {
  calendar: Calendar;
  pendingOf(end: number, span: number): Pending;
}

function scaleOf({ values }: Series): number {
  const recent = values.slice(-FEWEST_ROWS).filter((value): value is number => Number.isFinite(value));
  return recent.every(Number.isInteger) ? 1 : Math.max(1, NOMINAL_COUNT / mean(recent.map(Math.abs)));
}

function daysPerUnit(series: Series, { dated }: TimeAxis, { timeUnit }: NowcastOptions): number {
  if (timeUnit !== undefined) checkChoice(option("timeUnit"), timeUnit, ["day", "week"]);
  const days: Record<string, number> = { hour: 1 / 24, day: 1, week: 7, month: 365.25 / 12, year: 365.25 };
  return dated ? 1 : days[timeUnit ?? unitInHeading(series) ?? "day"];
}

function byReportDates(series: Series, triangle: Triangle, axis: TimeAxis, unit: number): Lateness | undefined {
  const { asOf, copies } = triangle;
  const calendar = calendarOf(axis, toDayNumber(copies?.at(-1) ?? asOf), unit);
  const learnt = learnDelays(snapshotsOf(triangle, axis.ends[0], calendar, scaleOf(series)), calendar.days);
  if (!learnt) return undefined;
  const days = learnt.typical.map((_, age) => calendar.phase * unit + age * calendar.days);
  return {
    basis: "report-dates",
    asOf,
    series: copies ? series : carriedOn(series, axis, calendar),
    calendar,
    pendingOf: (end) => learnt.pendingAt(calendar.placeOf(end)),
    correlation: learnt.correlation,
    delay: describeDelay(days, learnt.typical),
    concerns: [],
  };
}

function byGivenDelay(series: Series, axis: TimeAxis, unit: number, options: NowcastOptions): Lateness | undefined {
  const delay = readReportDelay(options.reportDelay ?? 0);
  if (!delay) return undefined;
  const last = axis.ends[axis.ends.length - 1];
  const now = options.asOf === undefined ? last : readTime(option("asOf"), options.asOf, axis.dated);
  if (now <= last - axis.spans[axis.spans.length - 1])
    throw new InputError(`${option("asOf")} is before the last row.`);
  const calendar = calendarOf(axis, now, unit);
  const pendingAt = givenDelays(delay);
  const days = Array.from({ length: 60 }, (_, day) => day);
  return {
    basis: "given-delay",
    asOf: writeTime(now, axis.dated),
    series: carriedOn(series, axis, calendar),
    calendar,
    pendingOf: (end, span) => pendingAt((now - end) * unit, span * unit),
    correlation: 0.9,
    delay: describeDelay(
      days,
      days.map((day) => pendingAt(day, 1)),
    ),
    concerns: [],
  };
}

function byLook(series: Series, axis: TimeAxis, unit: number): Lateness | undefined {
  const note = series.health?.find(({ kind }) => kind === "incomplete");
  if (!note) return undefined;
  const last = axis.ends[axis.ends.length - 1];
  return {
    basis: "looks-incomplete",
    asOf: writeTime(last, axis.dated),
    series,
    calendar: calendarOf(axis, last, unit),
    pendingOf: (end) => (end === last ? UNKNOWN : SETTLED),
    correlation: 0,
    delay: null,
    concerns: [notice("data", "incomplete-end", note.message)],
  };
}

function lateCounts({ series, calendar, pendingOf, correlation }: Lateness): LateCount[] {
  const { ends, spans } = timeAxis(series);
  const scale = scaleOf(series);
  const rowAt = (row: number): CourseRow => ({
    place: calendar.placeOf(ends[row]),
    reported: scale * (series.values[row] ?? NaN),
    pending: pendingOf(ends[row], spans[row]),
  });
  const first = Math.max(0, ends.length - MOST_LATE - ROWS_BEFORE);
  const all = ends.slice(first).map((_, index) => rowAt(first + index));
  const firstLate = all.findIndex(({ pending }) => pending.rise + pending.fall >= NEGLIGIBLE);
  if (firstLate < 0) return [];
  const late = all.slice(firstLate);
  const rows = all.slice(-Math.max(FEWEST_ROWS, late.length + ROWS_BEFORE));
  const draws = eventualCounts(late, gainsOf(rows, late.length, calendar.days, correlation));
  return late.map(({ reported, pending }, index): LateCount => {
    const row = first + firstLate + index;
    const isKnown = pending.rise < Infinity && reported >= 0;
    return {
      row,
      reported: series.values[row] || 0,
      share: isKnown ? 1 / growthOf(pending) : null,
      shareSd: isKnown ? growthSd(pending) : 0,
      draws: scale === 1 ? draws[index] : draws[index].map((draw) => draw / scale),
    };
  });
}

/** What the latest counts will become. Null if nothing says that they are incomplete. It needs no seed. */
export function nowcastOf(series: Series, options: NowcastOptions = {}): Nowcast | null {
  const axis = checkSeries(series);
  const unit = daysPerUnit(series, axis, options);
  if (!series.values.some((value) => (value ?? 0) > 0)) return null;
  if (series.kind !== "incidence" && !series.triangle?.copies) return null;
  const lateness = series.triangle
    ? byReportDates(series, series.triangle, axis, unit)
    : options.reportDelay === undefined
      ? byLook(series, axis, unit)
      : byGivenDelay(series, axis, unit, options);
  const counts = lateness ? lateCounts(lateness) : [];
  if (!lateness || counts.length === 0) return null;
  const { basis, asOf, correlation, delay, concerns } = lateness;
  return { basis, asOf, series: lateness.series, counts, correlation, delay, concerns };
}
