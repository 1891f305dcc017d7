import { option } from "../../errors/option.ts";
import { countOf, formatNumber } from "../../errors/wording.ts";
import { saysMonth, saysStart, saysOnset } from "../layout/time-words.ts";
import { quote } from "../names.ts";
import type { Reading } from "../reading.ts";
import type { Series } from "../series.ts";
import { toIsoDate } from "../time-axis.ts";
import { endOfWeek, monthEnd, monthOf } from "../time/calendar.ts";
import { findGrid, type Grid, tidy } from "../time/grid.ts";
import type { Times } from "../time/resolve.ts";
import type { Count, Harvest } from "./counts.ts";
import { fallsOften, measureMovement } from "./kind.ts";
import type { Region } from "./regions.ts";
import type { Subdivision } from "./subdivisions.ts";
import { sumRegion } from "./sum-region.ts";

type Values = (number | null)[];

/** A region's series, with the places that went into it. */
export interface Built {
  series: Series;
  subdivisions: Subdivision[];
}

const describe = (time: number, { dated }: Times): string => (dated ? toIsoDate(time) : `time ${time}`);

/** A line list is counted by day or by week, so its times are gathered to the ends of those. */
export function countingTimes(times: Times, reading: Reading): Times {
  const { countBy = "day", weeks = "iso" } = reading.options;
  const period = times.period ?? (times.dated ? countBy : "unit of time");
  reading.settings.countBy = period === "week" ? "week" : "day";
  const byWeek = period === "week" && !times.period;
  const ending = byWeek ? `, which ends on ${weeks === "iso" ? "Sunday" : "Saturday"}` : "";
  reading.decisions.push(`Each row is one case. They are counted by ${period}${ending}; one without any counts as 0.`);
  if (!times.dated)
    return {
      ...times,
      at: times.at.map((time) => time && (countBy === "week" ? 7 * Math.ceil(time / 7) : Math.ceil(time))),
    };
  return byWeek
    ? { ...times, period: "week", at: times.at.map((day) => (day === undefined ? day : endOfWeek(day, weeks))) }
    : times;
}

function gridOf(times: number[], count: Count, { layout, times: { dated, period } }: Harvest, reading: Reading): Grid {
  const counted = layout.shape === "line list" ? (reading.options.countBy === "week" ? 7 : 1) : undefined;
  const grid = findGrid(times, { dated, step: period === "week" ? 7 : (period ?? counted) }, reading.limits);
  // A level read at fractional times is a sample of a curve, and has no rows to lack.
  const isSampled = count.kind === "prevalence" && !times.every(Number.isInteger) && grid.times.length > times.length;
  return isSampled ? { times, firstSpan: grid.firstSpan } : grid;
}

/** Moves dates that mark the start of a week or month to its last day. */
function dateByEnds(grid: Grid, { layout, times }: Harvest, count: Count, reading: Reading): Grid {
  const name = layout.time?.name ?? "";
  const first = grid.times[0];
  const marksStart = saysStart(name) && !saysOnset(name);
  if (!times.dated || times.period || count.kind === "prevalence") return grid;
  if (
    grid.step === "month" &&
    first === monthEnd(monthOf(first) - 1) + 1 &&
    (marksStart || saysMonth(name) || count.kind === "incidence")
  ) {
    reading.decisions.push(
      "Each date is the first of a month, and is taken to stand for that month, dated by its last day.",
    );
    const ends = grid.times.map((day) => monthEnd(monthOf(day)));
    return { ...grid, times: ends, firstSpan: ends[0] - first + 1 };
  }
  const { step } = grid;
  if (!marksStart && step === 7) reading.decisions.push("Each date is taken as the last day of its week.");
  if (!marksStart || typeof step !== "number" || step === 1) return grid;
  reading.decisions.push(
    `${quote(name)} gives the first day of each interval; counts are dated by the last, ${countOf(step - 1, "day")} later.`,
  );
  return { ...grid, times: grid.times.map((day) => day + step - 1) };
}

function describeGrid({ times, step }: Grid, rows: number, { dated }: Times, { decisions }: Reading): void {
  const named =
    step === "month" ? "monthly" : dated && step === 1 ? "daily" : dated && step === 7 ? "weekly" : undefined;
  if (times.length < 2) return;
  if (step === undefined) decisions.push("The intervals are uneven, and each keeps its true length.");
  else
    decisions.push(
      `The series ${named ? `is ${named}` : `has a step of ${dated ? countOf(Number(step), "day") : formatNumber(Number(step), 6)}`}.`,
    );
  if (times.length > rows)
    decisions.push(
      `The file has no row for ${countOf(times.length - rows, dated ? "date" : "time")}, shown as missing.`,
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

/** A running total that drops to 0 and stays there is no longer being reported. */
function blankAbandoned(values: Values, grid: Grid, count: Count, times: Times, { warnings }: Reading): void {
  const last = values.findLastIndex((value) => value !== null && value > 0);
  if (last < 0 || values.length - last <= 3 || !values.includes(0, last) || (values[last] ?? 0) < 10) return;
  values.fill(null, last + 1);
  warnings.push(
    `The running total of ${quote(count.name)} drops to 0 after ${describe(grid.times[last], times)} and stays there, so it is read as missing from then on.`,
  );
}

/** Increments of a running total. After a gap, one increment covers the gap, and its span says so. */
function difference(totals: Values, times: number[], spans: number[]): Values {
  let previous = -1;
  return totals.map((total, row) => {
    if (total === null) return null;
    const earlier = previous;
    previous = row;
    if (earlier < 0) return null;
    spans[row] = tidy(times[row] - times[earlier]);
    return tidy(total - (totals[earlier] ?? 0));
  });
}

function accumulate(values: Values, name: string, { decisions, warnings }: Reading): Values {
  decisions.push("The new counts were added up into a running total, from the file's first row.");
  if (
    values.includes(
      null,
      values.findIndex((value) => value !== null),
    )
  )
    warnings.push(`The running total of ${quote(name)} lacks the counts that are missing.`);
  let total = 0;
  return values.map((value) => (value === null ? null : (total += value)));
}

/** One region's series, over all the time for which the file has it. */
export function buildSeries(region: Region, count: Count, harvest: Harvest, reading: Reading): Built {
  const { times, values: sums, subdivisions } = sumRegion(region, count, harvest, reading);
  const isCounted = harvest.layout.shape === "line list";
  const written = gridOf(times, count, harvest, reading);
  const byTime = new Map(times.map((time, slot) => [time, sums[slot]]));
  let values: Values = written.times
    .map((time) => byTime.get(time) ?? (isCounted ? 0 : NaN))
    .map((value) => (Number.isFinite(value) ? value : null));
  if (!isCounted) describeGrid(written, times.length, harvest.times, reading);
  warnOfStrayDate(times, harvest.times, reading);
  const grid = dateByEnds(written, harvest, count, reading);
  const spans = grid.times.map((time, row) => (row === 0 ? grid.firstSpan : tidy(time - grid.times[row - 1])));
  if (count.kind === "cumulative") {
    blankAbandoned(values, grid, count, harvest.times, reading);
    if (fallsOften(measureMovement([values.filter((value) => value !== null)])))
      reading.warnings.push(
        `${quote(count.name)} is read as a running total, yet it often falls. If it is not one, set ${option("kind")}.`,
      );
    if (!count.runningTotal) {
      values = difference(values, grid.times, spans);
      reading.decisions.push("New counts are the differences of the running total, so its first value has none.");
    }
  } else if (count.runningTotal && count.kind === "incidence") values = accumulate(values, count.name, reading);
  const kind = count.runningTotal || count.kind === "prevalence" ? "prevalence" : "incidence";
  const time = harvest.times.dated ? grid.times.map(toIsoDate) : grid.times;
  const series: Series = { kind, time, values, name: count.name };
  if (kind === "incidence") series.spans = spans;
  if (harvest.layout.time) series.timeName = harvest.layout.time.name;
  if (region.name !== undefined) series.region = region.name;
  return { series, subdivisions };
}
