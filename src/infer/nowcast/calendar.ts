// The even steps on which a series' rows lie, carried on to the day on which it was drawn up.
import { isCutShort } from "../../data/how-read.ts";
import type { Series } from "../../data/series.ts";
import type { TimeAxis } from "../../data/time-axis.ts";
import { monthEnd, monthOf } from "../../data/time/calendar.ts";
import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import { formatNumber } from "../../errors/wording.ts";
import { formatTime, writeTime } from "../../observe/clock.ts";

const MONTH = 365.25 / 12;
const MOST_ADDED = 10_000;
export const ROUNDING = 1e-9;

/** Step 0 is the last that had ended when the series was drawn up, or a later one that the series holds in part. */
export interface Calendar {
  /** A step in the series' own time, and in days. */
  step: number;
  days: number;
  /** From the end of step 0 to when the series was drawn up. */
  phase: number;
  endOf(place: number): number;
  /** The step that ends nearest to a time. */
  placeOf(time: number): number;
}

export function calendarOf({ dated, ends, step: usual }: TimeAxis, now: number, daysPerUnit: number): Calendar {
  const last = ends[ends.length - 1];
  const isMonthly = dated && usual >= 28 && usual <= 31 && ends.every((end) => monthEnd(monthOf(end)) === end);
  const step = isMonthly ? MONTH : usual;
  const after = (steps: number): number => (isMonthly ? monthEnd(monthOf(last) + steps) : last + steps * step);
  const nearest = Math.round((now - last) / step);
  const ahead = Math.max(0, after(nearest) > now + ROUNDING ? nearest - 1 : nearest);
  if (ahead > MOST_ADDED)
    throw new InputError(
      `The data were drawn up on ${formatTime(now, dated)}, which is ${formatNumber(ahead)} rows after their last. Check the dates of report, and ${option("asOf")}.`,
    );
  const origin = after(ahead);
  return {
    step,
    days: step * daysPerUnit,
    phase: now - origin,
    endOf: (place) => after(ahead + place),
    placeOf: (time) => Math.round((time - origin) / step),
  };
}

/** The series with a 0 for each step that has ended since its last row. */
export function carriedOn(series: Series, { dated, ends }: TimeAxis, { endOf, placeOf }: Calendar): Series {
  const first = placeOf(ends[ends.length - 1]) + 1;
  if (first > 0 || isCutShort(series)) return series;
  const places = Array.from({ length: 1 - first }, (_, index) => first + index);
  const zeros = places.map(() => 0);
  const { time, values, spans, imported } = series;
  return {
    ...series,
    time: [...time, ...places.map((place) => writeTime(endOf(place), dated))] as Series["time"],
    values: [...values, ...zeros],
    ...(spans && { spans: [...spans, ...places.map((place) => endOf(place) - endOf(place - 1))] }),
    ...(imported && { imported: [...imported, ...zeros] }),
  };
}
