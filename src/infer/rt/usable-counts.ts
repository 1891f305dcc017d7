// The part of a series that can say what Rt is, with what is known of its unfinished end.
import { scaleOf } from "../../data/count-scale.ts";
import type { Series } from "../../data/series.ts";
import { timeAxis } from "../../data/time-axis.ts";
import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import { countOf } from "../../errors/wording.ts";
import { sum } from "../../numerics/statistics.ts";
import { holidaysIn } from "../../observe/holidays.ts";
import { NEARLY_WHOLE, type Unfinished } from "../../observe/unfinished.ts";
import type { Nowcast } from "../nowcast/result.ts";

export interface UsableCounts {
  /** Null in the rows that are left out. It has no population, so Rt holds whatever immunity does. */
  series: Series;
  unfinished?: Unfinished;
  /** What the values were multiplied by, if they were not counts. */
  scale: number;
  /** The rows that are left out as holidays. */
  holidays: number[];
  /** The time at the end whose counts are there, but are too early to use. Zeros after the last case are not. */
  awaited: number;
}

const FEWEST_CASES = 12;
/** The zeros that are kept before the first case. */
const LEAD_ZEROS = 7;
/** A count with less than this share in says nothing. */
const LEAST_SHARE = 0.002;

export function usableCounts(given: Series, nowcast: Nowcast | null): UsableCounts {
  const series = nowcast?.series ?? given;
  const late = nowcast?.counts ?? [];
  const scale = scaleOf(series.values);
  const first = series.values.findIndex((value, row) => (value ?? 0) > 0 || (series.imported?.[row] ?? 0) > 0);
  const values = series.values.map((value, row) => (value === null || row < first - LEAD_ZEROS ? null : value * scale));
  for (const { row, share } of late) if (share === null || share < LEAST_SHARE) values[row] = null;
  const { spans, step, dated } = timeAxis(series);
  const settled = late.find(({ share }) => (share ?? 0) < NEARLY_WHOLE)?.row ?? values.length;
  const isDaily = dated && step === 1 && series.values.length === sum(spans);
  const daily = Float64Array.from(values.slice(0, settled), (value) => (value === null || value < 0 ? NaN : value));
  const holidays = isDaily ? holidaysIn(daily).flat() : [];
  for (const row of holidays) values[row] = null;
  const lastUsed = values.findLastIndex((value) => value !== null);
  const lastCase = series.values.findLastIndex((value) => (value ?? 0) > 0);
  const awaited = sum(
    series.values.map((value, row) => (row > lastUsed && row <= lastCase && value !== null ? spans[row] : 0)),
  );
  const cases = sum(values.map((value) => Math.max(0, value ?? 0)));
  if (cases < FEWEST_CASES)
    throw new InputError(
      `Too few cases to tell a trend: there ${cases === 1 ? "is" : "are"} ${countOf(cases, series.imported ? "local case" : "case")} to go by, and at least ${FEWEST_CASES} are needed. ` +
        `Use a longer stretch of time, or add regions up with ${option("sum")}.`,
    );
  const unfinished = nowcast && {
    from: late[0]?.row ?? values.length,
    shares: late.map(({ share }) => share ?? 0),
    sds: late.map(({ shareSd }) => shareSd),
    correlation: nowcast.correlation,
  };
  const imported = series.imported?.map((count, row) =>
    count === null || (values[row] === null && row > first) || count < 0
      ? null
      : (count * scale) / (unfinished?.shares[row - unfinished.from] ?? 1),
  );
  return {
    series: { ...series, values, imported, spans: Array.from(spans), population: undefined },
    unfinished: unfinished ?? undefined,
    scale,
    holidays,
    awaited,
  };
}
