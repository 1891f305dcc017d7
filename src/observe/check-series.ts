import type { Series } from "../data/series.ts";
import { timeAxis, type TimeAxis } from "../data/time-axis.ts";
import { checkChoice } from "../errors/checks.ts";
import { InputError } from "../errors/input-error.ts";

/** Refuses a series that no analysis could use, and gives its times as numbers. NaN, like null, is a missing value. */
export function checkSeries(series: Series): TimeAxis {
  if (!Array.isArray(series?.time) || series.time.length !== series.values?.length)
    throw new InputError("A series needs `time` and `values` of the same length, as readSeries gives.");
  const { kind, time, values } = series;
  checkChoice("kind of series", kind, ["incidence", "prevalence"]);
  const bad = values.findIndex((value) => value !== null && !Number.isNaN(value) && !Number.isFinite(value));
  if (bad >= 0)
    throw new InputError(
      `A value of the series is ${values[bad]}, at ${time[bad]}. Give a number, or null if it is missing.`,
    );
  const question = series.health?.find((note) => note.kind === "absent");
  if (question) throw new InputError(question.message);
  const axis = timeAxis(series);
  const stray = axis.ends.findIndex((end, row) => !Number.isFinite(end) || end <= axis.ends[row - 1]);
  if (stray >= 0)
    throw new InputError(
      `A series' times must be ISO dates or finite numbers, in rising order, but one is ${time[stray]}.`,
    );
  return axis;
}
