// Totals of daily counts by week or month. A period that the file covers only in part is not passed off as a whole one.
import { option } from "../../errors/option.ts";
import { countOf, formatNumber } from "../../errors/wording.ts";
import { sum } from "../../numerics/statistics.ts";
import { ChoiceError, type Reading } from "../reading.ts";
import { coveredRows } from "../health.ts";
import { toIsoDate } from "../time-axis.ts";
import { endOfWeek, monthEnd, monthOf } from "../time/calendar.ts";
import type { Draft } from "./absent.ts";

/** The days beyond a list's first or last case are outside the list, if they would have brought this many cases. */
const TELLING_CASES = { first: 5, last: 2 };

/** The first and last day of the period that holds a day. */
type PeriodOf = (day: number) => [number, number];

function periodsOf(period: "week" | "month", dated: boolean, { options }: Reading): PeriodOf {
  if (period === "week")
    return (day) => {
      const end = dated ? endOfWeek(day, options.weeks ?? "iso") : 7 * Math.ceil(day / 7);
      return [end - 6, end];
    };
  if (!dated)
    throw new ChoiceError(
      "countBy",
      `${option("countBy", "month")} needs dates, but the file's times are plain numbers. Count by day or week.`,
    );
  return (day) => [monthEnd(monthOf(day) - 1) + 1, monthEnd(monthOf(day))];
}

/** The cases that the days from `from` to `to` would have had, going by the same weekdays beside them and by the nearest days. */
function casesExpected({ times, values }: Draft, from: number, to: number): number {
  const inward = from < times[0] ? 1 : -1;
  const on = (day: number): number => values[day - times[0]] ?? NaN;
  const edge = inward > 0 ? to + 1 : from - 1;
  const week = (first: number): number[] => Array.from({ length: 7 }, (_, day) => on(first + inward * day));
  const [near, far] = [week(edge), week(edge + 7 * inward)];
  if (Number.isNaN(sum(near))) return 0;
  const trend = Math.min(1, sum(near) / (sum(far) || sum(near) || 1));
  let expected = 0;
  for (let away = 1; away <= to - from + 1; away++)
    expected += near[6 - ((away - 1) % 7)] * trend ** Math.ceil(away / 7);
  return Math.min(expected, ((to - from + 1) * sum(near.slice(0, 3))) / 3);
}

/**
 * Totals daily counts by period, and gives for each day's row its place among them. `covered` is the first and last day
 * of a list of cases, beyond which there may have been none; a table covers its own rows alone. Regions that share a list end
 * on the same period, however few cases each has.
 */
export function totalByPeriod(
  draft: Draft,
  period: "week" | "month",
  dated: boolean,
  covered: { first: number; last: number; isShared: boolean } | undefined,
  reading: Reading,
): { totals: Draft; places: number[] } {
  const periodOf = periodsOf(period, dated, reading);
  const { times, values, spans } = draft;
  const totals: Draft = { times: [], values: [], spans: [] };
  const days: number[] = [];
  const places = times.map((time, row) => {
    const [start, end] = periodOf(time);
    if (totals.times.at(-1) !== end) {
      totals.times.push(end);
      totals.values.push(0);
      totals.spans.push(end - start + 1);
      days.push(0);
    }
    const place = days.length - 1;
    if (!Number.isNaN(values[row]))
      [totals.values[place], days[place]] = [totals.values[place] + values[row], days[place] + spans[row]];
    return place;
  });
  const isCovered = coveredRows(times, values.map(Number.isFinite), spans);
  const [first, last] = [times[0], times[times.length - 1]];
  const isPart = (edge: "first" | "last"): boolean => {
    const [from, to] = edge === "first" ? [periodOf(first)[0], first - 1] : [last + 1, periodOf(last)[1]];
    if (!covered) return from <= (edge === "first" ? first - spans[0] : to);
    const isBeyond = edge === "first" ? from < covered.first : to > covered.last;
    if (edge === "last" && covered.isShared) return isBeyond;
    return from <= to && isBeyond && casesExpected(draft, from, to) >= TELLING_CASES[edge];
  };
  const lost = (["first", "last"] as const).filter((edge) => days.length > 1 && isPart(edge));
  for (const edge of lost) {
    const place = edge === "first" ? 0 : days.length - 1;
    const show = (day: number): string => (dated ? toIsoDate(day) : `time ${day}`);
    reading.warnings.push(
      `The ${edge} ${period}, to ${show(totals.times[place])}, is left out with its count of ${formatNumber(totals.values[place])}, as the file covers only ${countOf(days[place], "day")} of it. Counts by day keep those.`,
    );
  }
  for (const [row, place] of places.entries())
    if (Number.isNaN(values[row]) && !isCovered[row]) totals.values[place] = NaN;
  const [start, end] = [Number(lost.includes("first")), days.length - Number(lost.includes("last"))];
  if (start >= end)
    throw new ChoiceError(
      "countBy",
      `The file covers no whole ${period}. Leave out ${option("countBy")}, to count by day.`,
    );
  return {
    totals: {
      times: totals.times.slice(start, end),
      values: totals.values.slice(start, end),
      spans: totals.spans.slice(start, end),
    },
    places: places.map((place) => (place >= start && place < end ? place - start : -1)),
  };
}
