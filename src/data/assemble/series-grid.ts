// The times at which a series has rows: their rhythm, the rows that it lacks, and the day by which each is dated.
import { option } from "../../errors/option.ts";
import { countOf, formatNumber } from "../../errors/wording.ts";
import { DECIDED } from "../how-read.ts";
import { marksStart, saysMonth } from "../layout/time-words.ts";
import { quote } from "../names.ts";
import type { Reading } from "../reading.ts";
import { toIsoDate } from "../time-axis.ts";
import { monthEnd, monthOf } from "../time/calendar.ts";
import { findGrid, type Grid } from "../time/grid.ts";
import type { Times } from "../time/resolve.ts";
import type { Count, Harvest } from "./counts.ts";

/** A line list is counted by whole days or units of time, unless its own times are weeks or months. */
export function countingTimes(times: Times, { options, settings, decisions }: Reading): Times {
  const { countBy = "day", weeks = "iso" } = options;
  const period = times.period ?? (times.dated || countBy !== "day" ? countBy : "unit of time");
  settings.countBy = period === "unit of time" ? "day" : period;
  const isWeek = period === "week" && times.dated && !times.period;
  const ending = isWeek ? `, which ends on ${weeks === "iso" ? "Sunday" : "Saturday"}` : "";
  decisions.push(`${DECIDED.lineList} They are counted by ${period}${ending}; one without any counts as 0.`);
  return times.dated ? times : { ...times, at: times.at.map((time) => time && Math.ceil(time)) };
}

/** The first and last time that the file speaks of, in any region. */
export function extentOf({ at }: Times): [number, number] {
  const known = at.filter((time) => time !== undefined);
  return [known.reduce((low, time) => Math.min(low, time)), known.reduce((high, time) => Math.max(high, time))];
}

const distinctTimes = ({ at }: Times): number[] =>
  [...new Set(at)].filter((time) => time !== undefined).sort((a, b) => a - b);

/**
 * The times that a line list's regions share: each runs to the list's last date, and several start together too. A case
 * that was reported after `asOf` does not show how far the list had got.
 */
export function sharedExtent(
  { parts, times, reports }: Harvest,
  areSeveral: boolean,
  { options }: Reading,
): Harvest["extent"] {
  const ids = reports && options.asOf !== undefined ? new Set(parts.flatMap((part) => part.times)) : undefined;
  const [first, last] = extentOf({ ...times, at: times.at.filter((_, id) => ids?.has(id) ?? true) });
  return areSeveral ? { first, last } : { last };
}

const commonDivisor = (a: number, b: number): number => (b === 0 ? a : commonDivisor(b, a % b));

/** Where rows are left out, those that remain may keep no rhythm, or a false one. The step is then the file's finest. */
function finestStep({ at }: Times, times: number[]): number | undefined {
  const known = at.filter((time) => time !== undefined);
  if (!known.every(Number.isInteger)) return undefined;
  const stepOf = (all: number[]): number => all.reduce((step, time) => commonDivisor(Math.abs(time - all[0]), step), 0);
  return (times.length > 3 && stepOf(times) === 7 ? 7 : stepOf(known)) || undefined;
}

function gridOf(times: number[], count: Count, { layout, times: all }: Harvest, { options, limits }: Reading): Grid {
  const { dated, period } = all;
  const stated = period === "week" ? 7 : (period ?? (layout.shape === "line list" ? 1 : undefined));
  const grid = findGrid(times, { dated, step: stated }, limits);
  const leavesRowsOut = count.absent === "zero" || (count.absent === "missing" && grid.step === undefined);
  const step = leavesRowsOut && grid.step !== "month" ? (stated ?? finestStep(all, times)) : undefined;
  if (typeof step === "number") {
    const [first, last] = options.absent === "zero" ? extentOf(all) : [times[0], times[times.length - 1]];
    const steps = (distance: number): number => step * Math.floor(distance / step);
    const ends = [times[0] - steps(times[0] - first), times[0] + steps(last - times[0])];
    return findGrid([...new Set([ends[0], ...times, ends[1]])], { dated, step }, limits);
  }
  // A level read at fractional times is a sample of a curve, and has no rows to lack.
  const isSampled = count.kind === "prevalence" && !times.every(Number.isInteger) && grid.times.length > times.length;
  return isSampled ? { times, firstSpan: grid.firstSpan } : grid;
}

/** Moves dates that mark the start of a week or month to its last day. */
function dateByEnds(grid: Grid, { layout, times }: Harvest, count: Count, reading: Reading): Grid {
  const name = layout.time?.name ?? "";
  const first = grid.times[0];
  const areStarts = marksStart(name);
  if (!times.dated || times.period || count.kind === "prevalence") return grid;
  if (
    grid.step === "month" &&
    first === monthEnd(monthOf(first) - 1) + 1 &&
    (areStarts || saysMonth(name) || count.kind === "incidence")
  ) {
    reading.decisions.push(
      "Each date is the first of a month, and is taken to stand for that month, dated by its last day.",
    );
    const ends = grid.times.map((day) => monthEnd(monthOf(day)));
    return { ...grid, times: ends, firstSpan: ends[0] - first + 1 };
  }
  const { step } = grid;
  if (!areStarts && step === 7) reading.decisions.push("Each date is taken as the last day of its week.");
  if (!areStarts || typeof step !== "number" || step === 1) return grid;
  reading.decisions.push(
    `${quote(name)} gives the first day of each interval; counts are dated by the last, ${countOf(step - 1, "day")} later.`,
  );
  return { ...grid, times: grid.times.map((day) => day + step - 1) };
}

function describeGrid({ times, step }: Grid, { dated }: Times, { decisions }: Reading): void {
  const named =
    step === "month" ? "monthly" : dated && step === 1 ? "daily" : dated && step === 7 ? "weekly" : undefined;
  if (times.length < 2) return;
  if (step === undefined) decisions.push("The intervals are uneven, and each keeps its true length.");
  else
    decisions.push(
      `The series ${named ? `is ${named}` : `has a step of ${dated ? countOf(Number(step), "day") : formatNumber(Number(step), 6)}`}.`,
    );
}

/** One date far from all the others is more often a slip in the year than a long silence. */
function warnOfStrayDate(times: number[], { dated }: Times, { warnings }: Reading): void {
  const last = times.length - 1;
  if (!dated || last < 2) return;
  for (const [stray, near, far] of [
    [times[0], times[1], times[last]],
    [times[last], times[last - 1], times[0]],
  ]) {
    const distance = Math.abs(stray - near);
    if (distance > 180 && distance > (30 * Math.abs(near - far)) / (last - 1))
      warnings.push(
        `The date ${toIsoDate(stray)} lies ${countOf(distance, "day")} from any other. Check it, or leave it out with ${option("from")} or ${option("to")}.`,
      );
  }
}

/** The rows of a series that has values at these times: as they are written, and as they are dated. */
export function layOut(own: number[], count: Count, harvest: Harvest, reading: Reading): { written: Grid; grid: Grid } {
  const { first = own[0], last = own[0] } = harvest.extent ?? {};
  const times = [...(first < own[0] ? [first] : []), ...own, ...(last > own[own.length - 1] ? [last] : [])];
  const written = gridOf(times, count, harvest, reading);
  if (harvest.layout.shape !== "line list") describeGrid(written, harvest.times, reading);
  warnOfStrayDate(harvest.extent ? distinctTimes(harvest.times) : own, harvest.times, reading);
  return { written, grid: dateByEnds(written, harvest, count, reading) };
}
