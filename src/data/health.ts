import { countOf, formatNumber, formatPercent } from "../errors/wording.ts";
import { sum, median } from "../numerics/statistics.ts";
import { lateCountsNote, when } from "./late-counts.ts";
import { listSome } from "./names.ts";
import type { HealthNote, Series } from "./series.ts";
import { timeAxis, type TimeAxis } from "./time-axis.ts";
import { weekdayOf } from "./time/calendar.ts";

export const WEEKDAYS = ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];
/** Counts below this are too noisy for their pattern to say anything. */
export const LEAST_TELLING_COUNT = 20;

type Check = (series: Series, axis: TimeAxis) => string | undefined;

export const isDaily = ({ dated, step }: TimeAxis): boolean => dated && step === 1;

/** Counts for each usual step, so that an increment over a gap is not taken for a surge. */
export function ratesOf({ values }: Series, { spans, step }: TimeAxis): (number | null)[] {
  return values.map((value, row) => (value === null ? null : (value * step) / spans[row]));
}

const known = (values: (number | null)[]): number[] => values.filter((value) => value !== null);

/** For each row, whether it has a value or lies within the span of a later one. */
export function coveredRows(ends: readonly number[], isKnown: readonly boolean[], spans: readonly number[]): boolean[] {
  const covered = [...isKnown];
  for (let row = ends.length - 1, from = Infinity; row >= 0; row--)
    if (isKnown[row]) from = ends[row] - spans[row];
    else covered[row] = ends[row] > from + 1e-9;
  return covered;
}

const gaps: Check = (series, { ends, spans }) => {
  const { values } = series;
  const isKnown = values.map((value) => value !== null);
  const covered = series.kind === "incidence" ? coveredRows(ends, isKnown, spans) : isKnown;
  // The first increment of a running total is always missing, so leading blanks are no gap.
  const start = values.findIndex((value) => value !== null);
  let [count, run, longest, end] = [0, 0, 0, 0];
  for (let row = Math.max(start, 0); row < values.length; row++) {
    run = covered[row] ? 0 : run + 1;
    if (run > 0) count++;
    if (run > longest) [longest, end] = [run, row];
  }
  if (count === 0) return undefined;
  const place =
    longest === 1
      ? `the first at ${when(series, end)}`
      : `the longest run from ${when(series, end - longest + 1)} to ${when(series, end)}`;
  return count === 1
    ? `The value at ${when(series, end)} is missing.`
    : `${formatNumber(count)} of ${formatNumber(values.length)} values are missing, ${place}.`;
};

/** A 0 between two counts so large that chance cannot explain it. */
const skippedReports: Check = (series, axis) => {
  if (series.kind !== "incidence") return undefined;
  const rates = ratesOf(series, axis);
  const isLarge = (row: number): boolean => (rates[row] ?? 0) >= LEAST_TELLING_COUNT;
  const skipped = rates.flatMap((rate, row) =>
    rate === 0 && isLarge(row - 1) && isLarge(row + 1) ? when(series, row) : [],
  );
  if (skipped.length === 0) return undefined;
  return `${countOf(skipped.length, "count is", "counts are")} 0 between much larger ones, as when a report is skipped: ${listSome(skipped, 3)}.`;
};

const negatives: Check = (series) => {
  const rows = [...series.values.keys()].filter((row) => (series.values[row] ?? 0) < 0);
  if (rows.length === 0) return undefined;
  const largest = rows.sort((a, b) => (series.values[a] ?? 0) - (series.values[b] ?? 0));
  const listed = largest.map((row) => `${formatNumber(series.values[row] ?? 0)} at ${when(series, row)}`);
  const meaning =
    series.kind === "incidence" ? "probably correcting earlier reports" : "which no number present can be";
  return `${countOf(rows.length, "value is", "values are")} negative, ${meaning}: ${listSome(listed, 3)}.`;
};

/** The counts that are over three times anything within `reach` rows on either side, and far beyond Poisson noise.
 * Those before row `first` are spared, since an outbreak can come to light all at once. */
export function backlogRows(rates: readonly (number | null)[], reach: number, first = 3): number[] {
  return rates.flatMap((rate, row) => {
    if (rate === null || rate < LEAST_TELLING_COUNT || row < first || rate <= 3 * (rates[row - 1] ?? 0)) return [];
    const around = known([...rates.slice(Math.max(0, row - reach), row), ...rates.slice(row + 1, row + 1 + reach)]);
    const high = Math.max(1, ...around);
    return around.length >= 4 && rate > 3 * high && rate > high + 6 * Math.sqrt(high) ? row : [];
  });
}

const backlogs: Check = (series, axis) => {
  if (series.kind !== "incidence") return undefined;
  const rates = ratesOf(series, axis);
  const dumps = backlogRows(rates, isDaily(axis) ? 7 : 4).map((row) => ({ row, rate: rates[row] ?? 0 }));
  if (dumps.length === 0) return undefined;
  const listed = dumps
    .sort((a, b) => b.rate - a.rate)
    .map(({ row }) => `${formatNumber(series.values[row] ?? 0)} at ${when(series, row)}`);
  return `${countOf(dumps.length, "count is", "counts are")} over three times any nearby, as when a backlog is reported at once: ${listSome(listed, 3)}.`;
};

/** Each weekday's count over the mean of the week around it. A pattern must be large, and hold in most weeks. */
const weekdays: Check = (series, axis) => {
  if (series.kind !== "incidence" || !isDaily(axis)) return undefined;
  const ratios: number[][] = WEEKDAYS.map(() => []);
  const means: number[] = [];
  for (let row = 3; row + 3 < series.values.length; row++) {
    const week = known(series.values.slice(row - 3, row + 4));
    const total = sum(week);
    const isWhole = week.length === 7 && axis.ends[row + 3] - axis.ends[row - 3] === 6;
    if (!isWhole || total < 2 * LEAST_TELLING_COUNT) continue;
    ratios[weekdayOf(axis.ends[row])].push((7 * week[3]) / total);
    means.push(total / 7);
  }
  if (ratios.some(({ length }) => length < 3)) return undefined;
  const typical = ratios.map((each) => median(each));
  const [low, high] = [typical.indexOf(Math.min(...typical)), typical.indexOf(Math.max(...typical))];
  const spread = median(ratios.flatMap((each, day) => each.map((ratio) => Math.abs(ratio - typical[day]))));
  // The sd is 1.48 times the median deviation, and no less than Poisson noise; a median's error is 1.25 sd / √n.
  const deviation = Math.max(1.48 * spread, 1 / Math.sqrt(median(means)));
  const error = (1.25 * deviation) / Math.sqrt(ratios[low].length - 1);
  if (typical[high] - typical[low] < Math.max(0.25, 4.5 * error)) return undefined;
  const share = (day: number): string => formatPercent(Math.round(100 * typical[day]) / 100);
  return `Reports follow the weekday: ${WEEKDAYS[low]}s have about ${share(low)} of the week's daily mean, and ${WEEKDAYS[high]}s ${share(high)}.`;
};

const checks: [HealthNote["kind"], Check][] = [
  ["gap", gaps],
  ["gap", skippedReports],
  ["negative", negatives],
  ["backlog", backlogs],
  ["weekday", weekdays],
  ["incomplete", lateCountsNote],
];

/** What a reader should know about the numbers before trusting a result. Nothing is altered. */
export function checkHealth(series: Series): HealthNote[] {
  const axis = timeAxis(series);
  return checks.flatMap(([kind, check]) => {
    const message = check(series, axis);
    return message === undefined ? [] : { kind, message };
  });
}
