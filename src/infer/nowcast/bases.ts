// The three things that can say how incomplete the last counts are.
import { isLineList } from "../../data/how-read.ts";
import { incompleteTail } from "../../data/incomplete-tail.ts";
import { scaleOf } from "../../data/count-scale.ts";
import type { Series, Triangle } from "../../data/series.ts";
import { timeAxis, type TimeAxis, toDayNumber } from "../../data/time-axis.ts";
import type { Notice } from "../../errors/notice.ts";
import { mean, sum } from "../../numerics/statistics.ts";
import { writeTime } from "../../observe/clock.ts";
import type { Delay } from "../../observe/delay.ts";
import { type Calendar, calendarOf, carriedOn } from "./calendar.ts";
import { aboutGivenDelay, aboutReportDates, aboutTail } from "./concerns.ts";
import { givenDelays } from "./given-delay.ts";
import { learnDelays } from "./learnt-delays.ts";
import { growthOf, isSettled, type Pending, SETTLED, UNKNOWN } from "./pending.ts";
import { describeDelay } from "./report-delay.ts";
import type { LateCount, Nowcast } from "./result.ts";
import { snapshotsOf } from "./snapshots.ts";

/** If a given law is off, it is off for all counts alike. */
const GIVEN_CORRELATION = 0.9;
/** A file was cut at a date if so many later steps had reports but no case of their own, though so many were due. */
const [FEWEST_EMPTY, FEWEST_DUE] = [3, 20];
const LONGEST_DESCRIBED = 365;

/** A series, when it was drawn up, and the days in one unit of its time. */
export interface Subject {
  series: Series;
  axis: TimeAxis;
  now: number;
  unit: number;
}

export interface Lateness extends Omit<Nowcast, "counts" | "concerns"> {
  calendar: Calendar;
  pendingOf(end: number, span: number): Pending;
  concernsOf(counts: readonly LateCount[]): Notice[];
}

/**
 * Whether the cases stop dead while reports of earlier ones go on, as in a file of one year's cases. What came after
 * is then unknown, and not 0.
 */
function isExtract(
  { values }: Series,
  { ends }: TimeAxis,
  { placeOf }: Calendar,
  { reported }: Triangle,
  pendingAt: (place: number) => Pending,
): boolean {
  const last = placeOf(ends[ends.length - 1]);
  const later = Array.from({ length: Math.max(0, -last) }, (_, step) => last + 1 + step);
  const level = mean(values.slice(-FEWEST_EMPTY).map((value) => value ?? 0));
  const due = level * sum(later.slice(0, 2 * FEWEST_EMPTY).map((place) => 1 / growthOf(pendingAt(place))));
  const reports = new Set(Array.from<string | number, number>(reported, (day) => placeOf(toDayNumber(day))));
  return due >= FEWEST_DUE && later.filter((place) => reports.has(place)).length >= FEWEST_EMPTY;
}

/** Undefined where the reports all fall in one step, and so say nothing of delays. */
export function byReportDates({ series, axis, now, unit }: Subject, triangle: Triangle): Lateness | undefined {
  const { copies } = triangle;
  const calendar = calendarOf(axis, copies ? toDayNumber(copies[copies.length - 1]) : now, unit);
  const snapshots = snapshotsOf(triangle, axis.ends[0], calendar, scaleOf(series.values));
  if (snapshots.length < 2) return undefined;
  const learnt = learnDelays(snapshots, calendar.days, copies !== undefined);
  const daysAt = (age: number): number => calendar.phase * unit + age * calendar.days;
  const pendingAt = (place: number): Pending => learnt?.pendingAt(place) ?? SETTLED;
  const carried =
    copies || isExtract(series, axis, calendar, triangle, pendingAt) ? series : carriedOn(series, axis, calendar);
  return {
    basis: "report-dates",
    asOf: triangle.asOf,
    series: carried,
    calendar,
    pendingOf: (end) => pendingAt(calendar.placeOf(end)),
    correlation: learnt?.correlation ?? 0,
    delay: learnt ? describeDelay(learnt.typical, daysAt) : null,
    concernsOf: (counts) =>
      aboutReportDates(carried, counts, {
        unseen: learnt?.unseen ?? 0,
        followed: daysAt((learnt?.typical.length ?? 1) - 1),
        isPaused: snapshots[snapshots.length - 1].place < 0,
        now,
        unit,
      }),
  };
}

/** A list has no case after its last. What a table would hold after its last row is not known. */
const upToNow = ({ series, axis }: Subject, calendar: Calendar): Series =>
  isLineList(series) ? carriedOn(series, axis, calendar) : series;

export function byGivenDelay(subject: Subject, delay: Delay, given: string | number): Lateness {
  const { axis, now, unit } = subject;
  const calendar = calendarOf(axis, now, unit);
  const pendingAt = givenDelays(delay);
  const typical = [pendingAt(0, 1)];
  while (typical.length <= LONGEST_DESCRIBED && !isSettled(typical[typical.length - 1]))
    typical.push(pendingAt(typical.length, 1));
  const [series, asOf] = [upToNow(subject, calendar), writeTime(now, axis.dated)];
  return {
    basis: "given-delay",
    asOf,
    series,
    calendar,
    pendingOf: (end, span) => pendingAt((now - end) * unit, span * unit),
    correlation: GIVEN_CORRELATION,
    delay: describeDelay(typical, (age) => age),
    concernsOf: (counts) => aboutGivenDelay(series, counts, given, asOf, calendar.days),
  };
}

/** Zeros at the end of a table are left to `inBatches`: their cases will come in a later row. */
export function byLook(subject: Subject): Lateness | undefined {
  const { now, unit } = subject;
  const calendar = calendarOf(subject.axis, now, unit);
  const series = upToNow(subject, calendar);
  const axis = series === subject.series ? subject.axis : timeAxis(series);
  const tail = incompleteTail(series, axis, unit);
  if (!tail || (tail.look === "paused" && !isLineList(series))) return undefined;
  const from = axis.ends[axis.ends.length - tail.rows];
  return {
    basis: "looks-incomplete",
    asOf: writeTime(now, axis.dated),
    series,
    calendar,
    pendingOf: (end) => (end >= from ? UNKNOWN : SETTLED),
    correlation: 0,
    delay: null,
    concernsOf: () => [aboutTail(series, tail)],
  };
}
