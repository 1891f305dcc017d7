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

/** Empty where every count is settled, unless `isLastWanted`. */
export function lateCounts({ series, calendar, pendingOf, correlation }: Lateness, isLastWanted: boolean): LateCount[] {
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
  const rows = [...all.slice(0, firstLate), ...late].slice(-Math.max(FEWEST_ROWS, late.length + ROWS_BEFORE));
  if (!rows.some(isSeen))
    throw new InputError(
      `The recent counts are all missing, or too new for any of their reports to have come. Check ${option("reportDelay")}, which is in days, and ${option("asOf")}.`,
    );
  const draws = eventualCounts(late, gainsOf(rows, late.length, calendar.days, correlation));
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
