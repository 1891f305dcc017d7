// A triangle as the counts stood at each of the latest steps.
import type { Triangle } from "../../data/series.ts";
import { toDayNumber } from "../../data/time-axis.ts";
import { median, sum } from "../../numerics/statistics.ts";
import { type Calendar, ROUNDING } from "./calendar.ts";

/** Only so many of the latest steps are learnt from, and no count is followed for longer than the second. */
const [STEPS_KEPT, OLDEST] = [150, 90];
/** Chance seldom brings so many reports a step to none. */
const BUSY = 6;
/** A longer silence, in days, is believed if reports came after it. */
export const LONGEST_PAUSE = 14;
/** A count that a copy lacks was 0 if it was at most this when it did appear. A larger one was held back. */
const FEW = 10;
/** So many overdue cases, of which hardly one was reported, show that reporting had not begun. */
const BACKLOG = 20;

/** What was known at the end of one step. Both arrays go by age in steps, and hold NaN where no count was given. */
export interface Snapshot {
  place: number;
  /** The steps since reporting began. A case that came before then has been waiting only so long. */
  open: number;
  /** Whether it rewrote counts that were long settled, as after a change of definition. That is not expected again. */
  isRewritten?: boolean;
  counts: Float64Array;
  /** The sum of each count's rises so far, without its falls. */
  added: Float64Array;
}

/** For each step that has a copy, the day of the one that is nearest to a whole number of steps before the latest. */
function copyDays(copies: (string | number)[], { endOf, placeOf, phase }: Calendar): Map<number, number> {
  const days = new Map<number, number>();
  for (const day of copies.map(toDayNumber)) {
    const place = placeOf(day - phase);
    const distance = (each: number): number => Math.abs(each - phase - endOf(place));
    if (place > -STEPS_KEPT && distance(day) <= distance(days.get(place) ?? Infinity)) days.set(place, day);
  }
  return days;
}

/** Leaves out the steps on which nothing came though much was due, as on a holiday. Their reports come with the next. */
function withoutPauses(snapshots: Snapshot[], arrivals: Float64Array, days: number): Snapshot[] {
  return snapshots.filter((_, index) => {
    if (arrivals[index] > 0) return true;
    let [from, to] = [index, index + 1];
    while (arrivals[from - 1] === 0) from--;
    while (arrivals[to] === 0) to++;
    const before = arrivals.subarray(Math.max(0, from - 7), from).filter((count) => count > 0);
    const isLong = to < arrivals.length ? (to - from) * days > LONGEST_PAUSE : to - from > OLDEST;
    return isLong || !(median(before) >= BUSY);
  });
}

/**
 * An outbreak is often noticed late, and its earlier cases are then all reported within days. Reporting began after
 * the last step by which almost none had come of the cases that were already overdue. Steps before that are dropped.
 */
function sinceOpening(snapshots: Snapshot[], arrivals: Float64Array): [Snapshot[], Float64Array] {
  const now = snapshots[snapshots.length - 1];
  // A case is overdue at the age by which a quarter of all so far were reported.
  const byAge = now.counts.map((_, age) => snapshots.reduce((total, { added }) => total + (added[age] ?? 0), 0));
  byAge.forEach((_, age) => (byAge[age] += sum(now.added.subarray(0, age))));
  const overdue = byAge.findIndex((count) => count >= byAge[byAge.length - 1] / 4);
  const overdueAt = (place: number): number => sum(now.added.subarray(overdue + now.place - place));
  const last = snapshots.findLastIndex(({ place, added }) => {
    const due = overdueAt(place);
    return due >= BACKLOG && sum(added.subarray(overdue)) < due / 20 && sum(added) < due / 10;
  });
  if (last < 0) return [snapshots, arrivals];
  const [since, came] = [snapshots.slice(last + 1), arrivals.subarray(last + 1)];
  // Where most of them came at once, the file merely begins with all that was known, and they had waited as usual.
  const isLump = sum(since[0].added.subarray(overdue)) > overdueAt(since[0].place) / 2;
  return [isLump ? since : since.map((snapshot, open) => ({ ...snapshot, open })), came];
}

/** A change that the next copy takes back says nothing of what counts become. Each is made the median of three. */
function withoutSlips(snapshots: Snapshot[]): Snapshot[] {
  for (let index = 1; index < snapshots.length; index++) {
    const [before, own, after] = [snapshots[index - 1], snapshots[index], snapshots[index + 1] ?? snapshots[index]];
    for (let age = 0; age < own.counts.length; age++) {
      const earlierAge = age - own.place + before.place;
      const [earlier, later] = [before.counts[earlierAge], after.counts[age + after.place - own.place]];
      if (earlier + later + own.counts[age] >= 0)
        own.counts[age] = Math.max(Math.min(earlier, later), Math.min(Math.max(earlier, later), own.counts[age]));
      own.added[age] = (before.added[earlierAge] ?? 0) + Math.max(0, (own.counts[age] || 0) - (earlier || 0));
    }
  }
  return snapshots;
}

/** Marks the copies that changed the counts of over two weeks before by far more than most copies do. */
function markRewritten(snapshots: Snapshot[], days: number): Snapshot[] {
  const changes = snapshots.slice(1).map(({ place, counts }, index) => {
    const before = snapshots[index];
    let [changed, total] = [0, FEW];
    for (let age = Math.ceil(14 / days); age < before.counts.length; age++) {
      const change = counts[age + place - before.place] - before.counts[age];
      if (!Number.isNaN(change)) [changed, total] = [changed + Math.abs(change), total + before.counts[age]];
    }
    return changed / total;
  });
  const most = 5 * median(changes) + 0.01;
  return snapshots.map((snapshot, index) => ({ ...snapshot, isRewritten: changes[index - 1] > most }));
}

/** Oldest first. `scale` multiplies every count. */
export function snapshotsOf(triangle: Triangle, firstEnd: number, calendar: Calendar, scale: number): Snapshot[] {
  const { copies, time, reported, values } = triangle;
  const { endOf, placeOf, phase } = calendar;
  const firstRow = Math.max(placeOf(firstEnd), -STEPS_KEPT - OLDEST);
  const firstStep = Math.max(firstRow, 1 - STEPS_KEPT);
  const steps = copies
    ? [...copyDays(copies, calendar)].filter(([place]) => place >= firstRow)
    : Array.from({ length: 1 - firstStep }, (_, index) => [firstStep + index, endOf(firstStep + index) + phase]);
  const snapshots = steps.map(([place]): Snapshot => {
    const blank = (): Float64Array => new Float64Array(Math.min(OLDEST, place - firstRow) + 1);
    return { place, open: Infinity, counts: blank(), added: blank() };
  });
  const arrivals = new Float64Array(steps.length);
  for (let end = time.length, start = end; end > 0; end = start) {
    while (start > 0 && time[start - 1] === time[end - 1]) start--;
    const row = placeOf(toDayNumber(time[start]));
    if (row < firstRow) break;
    let [entry, count, added, due] = [start, 0, 0, toDayNumber(reported[start])];
    for (let index = 0; index < steps.length && steps[index][0] - row <= OLDEST; index++) {
      const age = steps[index][0] - row;
      if (age < 0) continue;
      const before = count;
      for (; due <= steps[index][1] + ROUNDING; due = ++entry < end ? toDayNumber(reported[entry]) : Infinity)
        count += scale * values[entry];
      added += Math.max(0, count - before);
      arrivals[index] += Math.abs(count - before);
      const isHeldBack = copies && entry === start && scale * values[start] > FEW;
      snapshots[index].counts[age] += isHeldBack ? NaN : Math.max(0, count);
      snapshots[index].added[age] += added;
    }
  }
  return copies
    ? markRewritten(withoutSlips(snapshots), calendar.days)
    : withoutPauses(...sinceOpening(snapshots, arrivals), calendar.days);
}
