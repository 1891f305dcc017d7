// From what is pending of each row to draws of what the last rows will become.
import { scaleOf } from "../../data/count-scale.ts";
import { timeAxis } from "../../data/time-axis.ts";
import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import type { Lateness } from "./bases.ts";
import { type CourseRow, gainsOf, isSeen } from "./course.ts";
import { eventualCounts } from "./draws.ts";
import { growthOf, growthSd, isSettled, UNKNOWN } from "./pending.ts";
import type { LateCount } from "./result.ts";

/** The course is fitted to the late rows and so many before them, within these numbers of rows. */
const [ROWS_BEFORE, FEWEST_ROWS, MOST_ROWS] = [14, 42, 135];
/** What the day before a tail that looks incomplete still lacks, the sd of its logarithm, and the days in which it halves. */
const FRINGE = { rise: 0.07, riseSd: 0.7, halving: 2 };
/** If one of those days lacks more than that, so do the others. */
const FRINGE_CORRELATION = 0.95;

/** Late reports do not stop where they cease to show. Taken as whole, the rows before would bend the course down. */
function withFringe(rows: readonly CourseRow[], days: number): CourseRow[] {
  const { rise, riseSd, halving } = FRINGE;
  return rows.map((row, at) => ({
    ...row,
    pending: { ...row.pending, rise: rise / 2 ** (((rows.length - 1 - at) * days) / halving), riseSd },
  }));
}

/** Empty where every count is settled, unless `isLastWanted`. */
export function lateCounts(lateness: Lateness, isLastWanted: boolean): LateCount[] {
  const { basis, series, calendar, pendingOf, correlation } = lateness;
  const { ends, spans } = timeAxis(series);
  const scale = scaleOf(series.values);
  const first = Math.max(0, ends.length - MOST_ROWS);
  const all = ends.slice(first).map((end, index): CourseRow => ({
    place: calendar.placeOf(end),
    logSpan: series.kind === "incidence" ? Math.log(spans[first + index] / calendar.step) : 0,
    reported: scale * (series.values[first + index] ?? NaN),
    pending: pendingOf(end, spans[first + index]),
  }));
  const firstLate = all.findIndex(
    ({ pending }, row) => !isSettled(pending) || (isLastWanted && row === all.length - 1),
  );
  if (firstLate < 0) return [];
  const late = all.slice(firstLate).map((row) => (isSeen(row) ? row : { ...row, pending: UNKNOWN }));
  const isFringed = basis === "looks-incomplete" && calendar.days < 7 && late.length > 1;
  const before = isFringed ? withFringe(all.slice(0, firstLate), calendar.days) : all.slice(0, firstLate);
  const rows = [...before, ...late].slice(-Math.max(FEWEST_ROWS, late.length + ROWS_BEFORE));
  if (!rows.some(isSeen))
    throw new InputError(
      `The recent counts are all missing, or too new for any of their reports to have come. Check ${option("reportDelay")}, which is in days, and ${option("asOf")}.`,
    );
  const draws = eventualCounts(
    late,
    gainsOf(rows, late.length, calendar.days, isFringed ? FRINGE_CORRELATION : correlation),
  );
  return late.map((each, index): LateCount => {
    const row = first + firstLate + index;
    return {
      row,
      reported: series.values[row] || 0,
      share: isSeen(each) ? 1 / growthOf(each.pending) : null,
      shareSd: isSeen(each) ? growthSd(each.pending) : 0,
      draws: scale === 1 ? draws[index] : draws[index].map((draw) => draw / scale),
    };
  });
}
