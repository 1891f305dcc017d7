// Lays a series on a hub's weeks.
import { knownOn } from "../../data/assemble/known-on.ts";
import { cutToWindow } from "../../data/assemble/window.ts";
import type { Series } from "../../data/series.ts";
import { timeAxis, toDayNumber, toIsoDate } from "../../data/time-axis.ts";
import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import { toReports } from "../../observe/reports.ts";
import { finalTotal } from "../forecast/weekly-totals.ts";
import { daysPast, weekdayName } from "./calendar.ts";

export const lastDayOf = ({ time }: Series): number => toDayNumber(time.at(-1) ?? -Infinity);
export const isWeekly = (series: Series): boolean => timeAxis(series).step === 7;

export function checkDated({ time }: Series): void {
  if (typeof time[0] === "number")
    throw new InputError(
      `A hub needs dates, but the data's times are plain numbers. Name a column of dates with ${option("dateColumn")}.`,
    );
}

/** Weekly counts cannot be moved to other weeks. */
export function checkWeekday(series: Series, weekEnd: number): void {
  if (!isWeekly(series) || daysPast(lastDayOf(series), weekEnd) === 0) return;
  const hubDay = weekdayName(weekEnd);
  const system = { Saturday: "mmwr", Sunday: "iso" }[hubDay];
  throw new InputError(
    `The hub's weeks end on ${hubDay}, but the data's end on ${weekdayName(lastDayOf(series))} (${series.time.at(-1)}). ` +
      `Give daily counts, or weekly ones dated by the hub's ${hubDay}s.` +
      (system ? ` If the file numbers its weeks as the hub does, give ${option("weeks", system)}.` : ""),
  );
}

/** The series up to the end of its last whole week, and no later than `lastWeek`. */
export function cutToWeeks(series: Series, lastWeek: number): Series {
  const lastDay = lastDayOf(series);
  const end = Math.min(lastWeek, lastDay - daysPast(lastDay, lastWeek));
  return end < lastDay ? cutToWindow(series, { to: toIsoDate(end) }) : series;
}

/** Whether anything that the series says was reported after a day. */
export const isRevisedAfter = ({ triangle }: Series, day: number): boolean =>
  triangle !== undefined && toDayNumber(triangle.asOf) > day;

/** As it stood on a day, if it had come out by then. */
export function asItStood(series: Series, day: number): Series {
  const { triangle } = series;
  const copies = triangle?.copies?.map(toDayNumber).filter((copy) => copy <= day);
  if (!triangle || !isRevisedAfter(series, day) || copies?.length === 0) return series;
  return knownOn(series, triangle, toIsoDate(copies?.at(-1) ?? day));
}

/** The figure for the week that ends on a day: its total, or that day's count of those present. NaN if not known. */
export function reportedWeeks(series: Series): (end: number) => number {
  if (series.kind === "prevalence")
    return (end) => series.values[series.time.findIndex((time) => time === toIsoDate(end))] ?? NaN;
  const { rows } = toReports(series);
  return (end) => finalTotal(rows, end);
}
