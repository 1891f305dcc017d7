// A series as the rows that a forecast works on, and the forecaster that starts from what they will become.
import type { Series, TimeUnit } from "../../data/series.ts";
import { InputError } from "../../errors/input-error.ts";
import type { Nowcast } from "../../infer/nowcast/result.ts";
import { type Report, type Reports, toReports, usualDays } from "../../observe/reports.ts";
import { Forecaster, type Subject } from "./forecaster.ts";
import { type EventualRows, eventualRows } from "./late-rows.ts";

/** A current count stands in for one up to so many days later, as Friday's does for a Sunday without a report. */
const STANDS_FOR_DAYS = 3;

/** One row a week, with the number present on its last day. Weeks end on the weekday of `anchor`. */
function weeklyCounts(rows: readonly Report[], anchor: number): Report[] {
  const weeks = new Map<number, Report>();
  for (const { end: day, count } of rows) {
    const end = anchor + 7 * Math.ceil((day - anchor) / 7);
    if (end - day <= STANDS_FOR_DAYS) weeks.set(end, { end, days: 7, count });
  }
  return [...weeks.values()];
}

/** A series' reports, if they come often enough for weekly figures, up to any `lastDay`. Current counts are taken once a week. */
export function weeklyReports(series: Series, timeUnit?: TimeUnit, lastDay?: number): Reports {
  const all = toReports({ ...series, kind: "incidence" }, timeUnit);
  const reports = { ...all, lastDay: lastDay ?? all.lastDay };
  const step = usualDays(reports.rows);
  if (step > 7)
    throw new InputError(
      `Most counts ${series.kind === "prevalence" ? "are" : "cover"} ${step} days${series.kind === "prevalence" ? " apart" : ""}, but a weekly forecast needs daily or weekly counts.`,
    );
  if (series.kind !== "prevalence") return reports;
  const rows = weeklyCounts(reports.rows, reports.lastDay);
  if (rows.length === 0)
    throw new InputError(
      `No count falls on the weekday of the last date, ${reports.timeOf(reports.lastDay)}, or just before it. End the series on a day with a count.`,
    );
  return { ...reports, rows };
}

export function subjectOf({ time, kind, population }: Series, horizon: number): Subject {
  return { horizon, population, dated: typeof time[0] === "string", isCurrent: kind === "prevalence" };
}

/** For a forecast from the last day of `reports`, whose latest counts may still change. */
export function presentForecaster(
  reports: Reports,
  nowcast: Nowcast | null,
  subject: Subject,
  earlier?: Forecaster,
): EventualRows & { forecaster: Forecaster } {
  const eventual = eventualRows(reports, nowcast);
  const versions = { origin: reports.lastDay, rows: eventual.versions, least: eventual.least };
  return { ...eventual, forecaster: new Forecaster(eventual.central, { ...subject, versions }, earlier) };
}
