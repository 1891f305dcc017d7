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
import { aboutEmptyEnd, aboutGivenDelay, aboutReportDates, aboutTail } from "./concerns.ts";
import { type GivenDelays, givenDelays } from "./given-delay.ts";
import { learnDelays } from "./learnt-delays.ts";
import { growthOf, isSettled, type Pending, SETTLED, UNKNOWN } from "./pending.ts";
import { describeDelay } from "./report-delay.ts";
import type { LateCount, Nowcast } from "./result.ts";
import { snapshotsOf } from "./snapshots.ts";

/** If a given law is off, it is off for all counts alike. */
const GIVEN_CORRELATION = 0.9;
/** A file was cut at a date if so many later steps had reports but no case of their own, though so many were due. */
const [FEWEST_EMPTY, FEWEST_DUE] = [3, 20];
/** A slowdown of less weight may be chance, and moves the counts little. */
const WORTH_SAYING = 0.25;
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
  const [latest, slowdown] = [snapshots[snapshots.length - 1].place, learnt?.slowdown];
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
        isPaused: latest < 0,
        slow:
          slowdown && slowdown.weight >= WORTH_SAYING
            ? { days: Math.round((latest - slowdown.since) * calendar.days), pace: slowdown.pace }
            : undefined,
        now,
        unit,
      }),
  };
}

/** A list has no case after its last. What a table would hold after its last row is not known. */
const upToNow = ({ series, axis }: Subject, calendar: Calendar): Series =>
  isLineList(series) ? carriedOn(series, axis, calendar) : series;

/**
 * How far the reports of a list reach. That is short of `now` if it has no case after its last date, though by the
 * delay many would have been reported: it is then the last step by which hardly one was due.
 */
function reachOf({ series, axis, now, unit }: Subject, { endOf, placeOf }: Calendar, pendingAt: GivenDelays): number {
  const last = placeOf(axis.ends[axis.ends.length - 1]);
  const latest = series.values.slice(-2 * FEWEST_EMPTY).map((value) => value ?? 0);
  const empty = Array.from({ length: Math.min(2 * FEWEST_EMPTY, Math.max(0, -last)) }, (_, step) => last + 1 + step);
  const dueBy = (time: number): number => {
    const shareAt = (place: number): number =>
      1 / growthOf(pendingAt((time - endOf(place)) * unit, (endOf(place) - endOf(place - 1)) * unit));
    return (sum(latest) / sum(latest.map((_, back) => shareAt(last - back)))) * sum(empty.map(shareAt));
  };
  return dueBy(now) >= FEWEST_DUE / 2 ? endOf(empty.findLast((place) => dueBy(endOf(place)) < 2) ?? last) : now;
}

export function byGivenDelay(subject: Subject, delay: Delay, given: string | number): Lateness {
  const { axis, now, unit } = subject;
  const calendar = calendarOf(axis, now, unit);
  const pendingAt = givenDelays(delay);
  const typical = [pendingAt(0, 1)];
  while (typical.length <= LONGEST_DESCRIBED && !isSettled(typical[typical.length - 1]))
    typical.push(pendingAt(typical.length, 1));
  const [series, asOf] = [upToNow(subject, calendar), writeTime(now, axis.dated)];
  const last = axis.ends[axis.ends.length - 1];
  const reached = series === subject.series ? now : reachOf(subject, calendar, pendingAt);
  const isPaused = reached < now;
  return {
    basis: "given-delay",
    asOf,
    series,
    calendar,
    pendingOf: (end, span) => (end > reached && isPaused ? UNKNOWN : pendingAt((reached - end) * unit, span * unit)),
    correlation: GIVEN_CORRELATION,
    delay: describeDelay(typical, (age) => age),
    concernsOf: (counts) => [
      ...(isPaused ? [aboutEmptyEnd(writeTime(last, axis.dated), Math.round((now - last) * unit))] : []),
      ...aboutGivenDelay(series, counts, given, asOf, calendar.days),
    ],
  };
}

/** Zeros at the end of a table are left to `inBatches`: their cases will come in a later row. */
export function byLook(subject: Subject): Lateness | undefined {
  const { now, unit } = subject;
  const calendar = calendarOf(subject.axis, now, unit);
  const series = upToNow(subject, calendar);
  const axis = series === subject.series ? subject.axis : timeAxis(series);
  const whole = incompleteTail(series, axis, unit);
  // Where a list stops before it was drawn up, its own last counts may be incomplete too.
  const own = series === subject.series ? undefined : incompleteTail(subject.series, subject.axis, unit);
  const rows = own ? own.rows + axis.ends.length - subject.axis.ends.length : 0;
  const tail = own && rows > (whole?.rows ?? 0) ? { ...own, rows } : whole;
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
