import { option } from "../../errors/option.ts";
import { countOf, listWords } from "../../errors/wording.ts";
import { coveredRows } from "../health.ts";
import { DECIDED } from "../how-read.ts";
import { quote } from "../names.ts";
import { branchReading, ChoiceError, type Reading } from "../reading.ts";
import type { Series } from "../series.ts";
import { toIsoDate } from "../time-axis.ts";
import { type Grid, tidy } from "../time/grid.ts";
import type { Times } from "../time/resolve.ts";
import { applyAbsent, carryTotal, type Draft, settleByTotal } from "./absent.ts";
import { absentQuestion } from "./absent-question.ts";
import type { Count, Harvest } from "./counts.ts";
import { fallsOften, measureMovement } from "./movement.ts";
import { withoutOverlap } from "./moving-sums.ts";
import { totalByPeriod } from "./periods.ts";
import type { Region } from "./regions.ts";
import { WITHHELD } from "./revisions.ts";
import { extentOf, layOut } from "./series-grid.ts";
import type { Subdivision } from "./subdivisions.ts";
import { type RegionSum, sumRegion } from "./sum-region.ts";
import { addChange, type Changes, differenceChanges, regroupChanges, toTriangle } from "./triangle.ts";
import { rowsInWindow } from "./window.ts";

/** A region's series, with the places that went into it. */
export interface Built {
  series: Series;
  subdivisions: Subdivision[];
}

const describe = (time: number, { dated }: Times): string => (dated ? toIsoDate(time) : `time ${time}`);

/** A running total that drops to 0 and stays there is no longer being reported. */
function blankAbandoned({ times, values }: Draft, count: Count, all: Times, { warnings }: Reading): void {
  const last = values.findLastIndex((value) => Number.isFinite(value) && value > 0);
  if (last < 0 || values.length - last <= 3 || !values.includes(0, last) || values[last] < 10) return;
  values.fill(WITHHELD, last + 1);
  warnings.push(
    `The running total of ${quote(count.name)} drops to 0 after ${describe(times[last], all)} and stays there, so it is read as missing from then on.`,
  );
}

/** Increments of a running total. After a gap, one increment covers the gap, and its span says so. */
function difference(draft: Draft): void {
  const { times, values: totals, spans } = draft;
  let previous = -1;
  draft.values = totals.map((total, row) => {
    if (!Number.isFinite(total)) return NaN;
    const earlier = previous;
    previous = row;
    if (earlier < 0) return NaN;
    spans[row] = tidy(times[row] - times[earlier]);
    return tidy(total - totals[earlier]);
  });
}

function accumulate(draft: Draft, name: string, { decisions, warnings }: Reading): void {
  const isKnown = draft.values.map(Number.isFinite);
  decisions.push("The new counts were added up into a running total, from the file's first row.");
  if (coveredRows(draft.times, isKnown, draft.spans).includes(false, isKnown.indexOf(true)))
    warnings.push(`The running total of ${quote(name)} lacks the counts that are missing.`);
  let total = 0;
  draft.values = draft.values.map((value, row) => (isKnown[row] ? (total += value) : NaN));
}

function readRunningTotal(draft: Draft, count: Count, times: Times, reading: Reading): void {
  blankAbandoned(draft, count, times, reading);
  if (fallsOften(measureMovement([draft.values.filter(Number.isFinite)])))
    reading.warnings.push(
      `${quote(count.name)} is read as a running total, yet it often falls. If it is not one, set ${option("kind")}.`,
    );
  if (count.absent === "zero") carryTotal(draft);
  if (count.runningTotal) return;
  difference(draft);
  reading.decisions.push(`${DECIDED.differences}, so its first value has none.`);
}

const valuesAt = (times: number[], { times: own, values }: RegionSum): number[] => {
  const byTime = new Map(own.map((time, slot) => [time, values[slot]]));
  return times.map((time) => byTime.get(time) ?? NaN);
};

const MEANINGS = { zero: "read as 0", missing: "shown as missing", later: "taken to be in the next count" };

/** Settles the blanks of new counts by the running total beside them, and says how. False if it cannot. */
function settleBlanks(draft: Draft, totals: number[], name: string, { decisions }: Reading): boolean {
  const { later = 0, zero = 0, filled = 0 } = settleByTotal(draft, totals) ?? {};
  const outcomes = [
    [later, "in the next count"],
    [zero, "0"],
    [filled, "given by its rise"],
  ] as const;
  const found = outcomes.flatMap(([rows, outcome]) => (rows > 0 ? `${countOf(rows, "is", "are")} ${outcome}` : []));
  if (found.length > 0)
    decisions.push(
      `The running total ${quote(name)} settles blank or absent counts: ${listWords(found)}. ${option("absent")} overrides this.`,
    );
  return found.length > 0;
}

/** The changes that made up each row's value, from the reports of every part that went into it. */
function changesOf(times: number[], { subdivisions }: RegionSum, count: Count, { at }: Times): Changes {
  const rowOf = new Map(times.map((time, row) => [time, row]));
  const changes: Changes = [];
  for (const part of subdivisions.flatMap(({ parts }) => parts))
    for (const { time, day, change } of count.entriesOf(part).revisions ?? [])
      if (rowOf.has(at[time] ?? NaN)) addChange(changes, rowOf.get(at[time] ?? NaN) ?? 0, day, change);
  return count.kind === "cumulative" && !count.runningTotal ? differenceChanges(changes) : changes;
}

/** The period by which daily counts are to be totalled, if any. */
function periodWanted(
  { spans }: Draft,
  step: Grid["step"],
  count: Count,
  { options }: Reading,
): "week" | "month" | undefined {
  const { countBy = "day" } = options;
  if (countBy === "day" || (countBy === "week" ? step === 7 : step === "month")) return undefined;
  if (count.kind !== "prevalence" && (step === 1 || spans.length === 1)) return countBy;
  throw new ChoiceError(
    "countBy",
    `${option("countBy", countBy)} needs a row for each case, or new counts for each day. Leave it out.`,
  );
}

/** One region's series, over all the time for which the file has it. */
export function buildSeries(region: Region, count: Count, harvest: Harvest, reading: Reading): Built {
  const { layout, reports, times: all } = harvest;
  const summed = sumRegion(region, count, harvest, reading);
  const { written, grid } = layOut(summed.times, count, harvest, reading);
  const spans = grid.times.map((time, row) => (row === 0 ? grid.firstSpan : tidy(time - grid.times[row - 1])));
  let draft: Draft = { times: grid.times, values: valuesAt(written.times, summed), spans };
  const { total, absent, movingDays, kind: counted } = count;
  let changes = reports && count.isRevised ? changesOf(written.times, summed, count, all) : [];
  const isMoving = movingDays !== undefined && typeof grid.step === "number" && grid.step < movingDays;
  if (isMoving) {
    const { totals, places } = withoutOverlap(draft, movingDays, rowsInWindow(draft, all.dated, reading.options));
    [draft, changes] = [totals, regroupChanges(changes, places)];
    reading.decisions.push(
      `Each value covers the ${movingDays} days to its date, so only those ${movingDays} days apart are used.`,
    );
  }
  const totalsOf = (each: Count): number[] =>
    valuesAt(written.times, sumRegion(region, each, harvest, branchReading(reading)));
  const isSettled =
    absent === undefined &&
    !isMoving &&
    total &&
    draft.values.includes(NaN) &&
    settleBlanks(draft, totalsOf(total), total.name, reading);
  const lacking = written.times.length - summed.times.length;
  if (lacking > 0 && !isSettled && layout.shape !== "line list")
    reading.decisions.push(
      `The file has no row for ${countOf(lacking, all.dated ? "date" : "time")}, ${MEANINGS[absent ?? "missing"]}.`,
    );
  if (counted === "cumulative") readRunningTotal(draft, count, all, reading);
  else applyAbsent(draft, absent ?? "missing");
  const question =
    absent === undefined &&
    counted === "incidence" &&
    !count.runningTotal &&
    absentQuestion(rowsInWindow(draft, all.dated, reading.options), all.dated);

  const period = periodWanted(draft, isMoving ? movingDays : grid.step, count, reading);
  if (period && question) throw new ChoiceError("absent", question.message);
  if (period && !(counted === "cumulative" && count.runningTotal)) {
    const [first, last] = extentOf(all);
    const covered = {
      first,
      last: Math.max(last, reports?.asOf ?? last),
      isShared: harvest.extent?.first !== undefined,
    };
    const { totals, places } = totalByPeriod(
      draft,
      period,
      all.dated,
      layout.shape === "line list" ? covered : undefined,
      reading,
    );
    if (layout.shape !== "line list") reading.decisions.push(`The daily counts were totalled by ${period}.`);
    [draft, changes] = [totals, regroupChanges(changes, places)];
  }
  if (count.runningTotal && counted === "incidence") accumulate(draft, count.name, reading);

  const kind = count.runningTotal || counted === "prevalence" ? "prevalence" : "incidence";
  const values = draft.values.map((value) => (Number.isFinite(value) ? value : null));
  const series: Series = { kind, time: all.dated ? draft.times.map(toIsoDate) : draft.times, values, name: count.name };
  if (kind === "incidence") series.spans = draft.spans;
  if (layout.time) series.timeName = layout.time.name;
  if (region.name !== undefined) series.region = region.name;
  if (question) series.health = [question];
  const triangle = reports && !count.runningTotal && toTriangle(changes, draft.times, values, reports, all.dated);
  if (triangle) series.triangle = triangle;
  return { series, subdivisions: summed.subdivisions };
}
