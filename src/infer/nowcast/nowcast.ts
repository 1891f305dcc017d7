import type { Series } from "../../data/series.ts";
import { type TimeAxis, toDayNumber } from "../../data/time-axis.ts";
import { daysInUnit } from "../../data/time-unit.ts";
import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import { checkSeries } from "../../observe/check-series.ts";
import { formatTime, readTime } from "../../observe/clock.ts";
import { byGivenDelay, byLook, byReportDates, type Lateness, type Subject } from "./bases.ts";
import { unusedDelay } from "./concerns.ts";
import { lateCounts } from "./eventual.ts";
import { readReportDelay } from "./given-delay.ts";
import type { Nowcast, NowcastOptions } from "./result.ts";

function drawnUp({ triangle }: Series, { dated, ends, spans }: TimeAxis, { asOf }: NowcastOptions): number {
  const last = ends[ends.length - 1];
  const given = asOf === undefined ? last : readTime(option("asOf"), asOf, dated);
  if (triangle) return toDayNumber(triangle.asOf);
  if (given > last - spans[spans.length - 1]) return given;
  throw new InputError(
    `${option("asOf", asOf)} is before the last count, of ${formatTime(last, dated)}. Give the date on which the file was drawn up, or cut the series with ${option("to")}.`,
  );
}

function latenessOf(subject: Subject, { reportDelay }: NowcastOptions): Lateness | undefined {
  const { kind, triangle, values } = subject.series;
  const delay = readReportDelay(reportDelay ?? 0);
  if (!values.some((value) => (value ?? 0) > 0)) return undefined;
  const learnt = triangle && (kind === "incidence" || triangle.copies) && byReportDates(subject, triangle);
  if (learnt || kind !== "incidence") return learnt || undefined;
  return reportDelay === undefined ? byLook(subject) : delay && byGivenDelay(subject, delay, reportDelay);
}

/** What the latest counts will become. Null if nothing says that they are incomplete. It needs no seed. */
export function nowcastOf(series: Series, options: NowcastOptions = {}): Nowcast | null {
  const axis = checkSeries(series);
  if (axis.ends.length === 0) return null;
  const subject = { series, axis, now: drawnUp(series, axis, options), unit: daysInUnit(series, options.timeUnit) };
  const lateness = latenessOf(subject, options);
  if (!lateness) return null;
  const counts = lateCounts(lateness, lateness.series !== series);
  if (counts.length === 0) return null;
  const { basis, asOf, correlation, delay } = lateness;
  const isUnused = basis === "report-dates" && options.reportDelay !== undefined;
  const concerns = [...lateness.concernsOf(counts), ...(isUnused ? [unusedDelay()] : [])];
  return { basis, asOf, series: lateness.series, counts, correlation, delay, concerns };
}
