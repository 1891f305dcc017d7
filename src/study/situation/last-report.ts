import type { Series } from "../../data/series.ts";
import { inBatches } from "../../observe/batches.ts";
import { observe } from "../../observe/observations.ts";
import type { Report, Reports } from "../../observe/reports.ts";

/** The rows in which the habits of reporting are looked for. */
const ROWS_SEEN = 150;

/** Values with fractions, in units of the finest step between them, which is as near to one case as can be told. */
function asCounts(values: Series["values"]): Series["values"] {
  if (values.every((value) => Number.isInteger(value ?? 0))) return values;
  const sizes = [...new Set(values.map((value) => Number((value ?? 0).toPrecision(6))))].sort((a, b) => a - b);
  const step = Math.min(...sizes.slice(1).map((size, before) => size - sizes[before]));
  return values.map((value) => value && Math.round(value / step));
}

/** Whether the zeros at the end are a pause in reporting, as the estimate of Rt judges it. */
function endsInPause({ kind, time, values, spans }: Series): boolean {
  const recent = { time: time.slice(-ROWS_SEEN), values: asCounts(values.slice(-ROWS_SEEN)) };
  if (!recent.values.some((value) => (value ?? 0) > 0)) return false;
  const [stream] = observe([{ kind, ...recent, spans: spans?.slice(-ROWS_SEEN) }], {}).streams;
  return inBatches(stream).skipped.at(-1) === stream.rows.at(-1);
}

/** The last row before any pause in reporting. Zeros that come on the same days each week are no pause. */
export function lastReport(series: Series, { rows }: Reports): Report {
  const last = rows[rows.length - 1];
  const reported = rows.findLast(({ count }) => count !== 0) ?? last;
  const isUsual = rows.every(({ end, count }) => count === 0 || end <= reported.end - 7 || end > last.end - 7);
  return reported.count < 0 || isUsual || !endsInPause(series) ? last : reported;
}
