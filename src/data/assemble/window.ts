import { option } from "../../errors/option.ts";
import { DECIDED } from "../how-read.ts";
import { quote } from "../names.ts";
import type { RegionsOptions } from "../options.ts";
import { ChoiceError } from "../reading.ts";
import type { Series, Triangle } from "../series.ts";
import { toDayNumber, toIsoDate } from "../time-axis.ts";
import { dayOf } from "../time/calendar.ts";
import { parseStamp } from "../time/stamps.ts";
import type { Draft } from "./absent.ts";

/** A bound in the form of the series' own times. ISO dates sort as text. */
export function readBound(key: "from" | "to" | "asOf", given: string | number, dated: boolean): string | number {
  if (!dated) {
    if (String(given).trim() !== "" && Number.isFinite(Number(given))) return Number(given);
    throw new ChoiceError(
      key,
      `${option(key)} is ${quote(given)}, but the file's times are plain numbers. Give a number.`,
    );
  }
  const stamp = parseStamp(String(given));
  const day = stamp?.type === "day" ? dayOf(stamp.year, stamp.month, stamp.day) : undefined;
  if (day !== undefined) return toIsoDate(day);
  throw new ChoiceError(key, `${option(key)} is ${quote(given)}, but must be a date, written as in 2021-03-01.`);
}

/** The rows of a series in the making that `cutToWindow` will keep. */
export function rowsInWindow({ times, values, spans }: Draft, dated: boolean, { from, to }: RegionsOptions): Draft {
  const low = from === undefined ? -Infinity : toDayNumber(readBound("from", from, dated));
  const high = to === undefined ? Infinity : toDayNumber(readBound("to", to, dated));
  const select = (all: number[]): number[] => all.filter((_, row) => times[row] >= low && times[row] <= high);
  return { times: select(times), values: select(values), spans: select(spans) };
}

function cutTriangle(triangle: Triangle, first: string | number, last: string | number): Triangle {
  const times: (string | number)[] = triangle.time;
  const [start, end] = [
    times.findLastIndex((time) => time < first) + 1,
    times.findLastIndex((time) => time <= last) + 1,
  ];
  const { time, reported, values } = triangle;
  return {
    ...triangle,
    time: time.slice(start, end),
    reported: reported.slice(start, end),
    values: values.slice(start, end),
  };
}

/** The rows from `from` to `to`, inclusive. The result may be empty. */
export function cutToWindow(series: Series, { from, to }: RegionsOptions): Series {
  if (from === undefined && to === undefined) return series;
  const dated = typeof series.time[0] === "string";
  const low = from === undefined ? undefined : readBound("from", from, dated);
  const high = to === undefined ? undefined : readBound("to", to, dated);
  if (low !== undefined && high !== undefined && low > high)
    throw new ChoiceError("from", `${option("from", low)} is after ${option("to", high)}. Swap them.`);
  const times: (string | number)[] = series.time;
  const start = low === undefined ? 0 : times.findLastIndex((time) => time < low) + 1;
  const end = high === undefined ? times.length : times.findLastIndex((time) => time <= high) + 1;
  const range = [low !== undefined && `from ${low}`, high !== undefined && `to ${high}`].filter(Boolean).join(" ");
  return {
    ...series,
    time: series.time.slice(start, end),
    values: series.values.slice(start, end),
    ...(series.spans && { spans: series.spans.slice(start, end) }),
    ...(series.imported && { imported: series.imported.slice(start, end) }),
    ...(series.triangle && { triangle: cutTriangle(series.triangle, times[start], times[end - 1]) }),
    decisions: [...(series.decisions ?? []), `${DECIDED.window}${range}.`],
  };
}
