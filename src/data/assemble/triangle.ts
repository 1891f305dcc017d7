import type { Triangle } from "../series.ts";
import { toIsoDate } from "../time-axis.ts";
import { tidy } from "../time/grid.ts";
import type { ReportDates } from "./report-dates.ts";

/** For each row of a series, the change in its count on each day of report. */
export type Changes = Map<number, number>[];

export function addChange(changes: Changes, row: number, day: number, change: number): void {
  const own = (changes[row] ??= new Map<number, number>());
  own.set(day, (own.get(day) ?? 0) + change);
}

/** From changes in a running total to those in its increments. An increment is known once both its ends are. */
export function differenceChanges(changes: Changes): Changes {
  const result: Changes = [];
  let earlier: Map<number, number> | undefined;
  changes.forEach((own, row) => {
    if (earlier) {
      const first = Math.max(Math.min(...own.keys()), Math.min(...earlier.keys()));
      for (const [day, change] of own) addChange(result, row, Math.max(day, first), change);
      for (const [day, change] of earlier) addChange(result, row, Math.max(day, first), -change);
    }
    earlier = own;
  });
  return result;
}

/** The changes of rows that were totalled into fewer. `places` gives each row's new one, or -1. */
export function regroupChanges(changes: Changes, places: number[]): Changes {
  const result: Changes = [];
  changes.forEach((own, row) => {
    if (places[row] >= 0) for (const [day, change] of own) addChange(result, places[row], day, change);
  });
  return result;
}

/** The reports of a whole less those of a part of it, at the times that are `kept`. */
export function subtractTriangle(whole: Triangle, part: Triangle | undefined, kept: Set<string | number>): Triangle {
  const keyOf = ({ time, reported }: Triangle, index: number): string => `${time[index]} ${reported[index]}`;
  const cells = new Map<string, { time: string | number; reported: string | number; value: number }>();
  for (const [triangle, sign] of [
    [whole, 1],
    [part, -1],
  ] as const)
    triangle?.values.forEach((value, index) => {
      const [time, reported, key] = [triangle.time[index], triangle.reported[index], keyOf(triangle, index)];
      if (kept.has(time)) cells.set(key, { time, reported, value: (cells.get(key)?.value ?? 0) + sign * value });
    });
  const order = (a: string | number, b: string | number): number => Number(a > b) - Number(a < b);
  const left = [...cells.values()]
    .sort((a, b) => order(a.time, b.time) || order(a.reported, b.reported))
    .filter(({ time, value }, index, all) => value !== 0 || all[index - 1]?.time !== time);
  return {
    ...whole,
    time: left.map(({ time }) => time) as Triangle["time"],
    reported: left.map(({ reported }) => reported) as Triangle["reported"],
    values: left.map(({ value }) => tidy(value)),
  };
}

/** The reports behind the values that are known. Undefined if the file has but one date of report. */
export function toTriangle(
  changes: Changes,
  times: number[],
  values: (number | null)[],
  { days, asOf: latest, areCopies, isGuessed }: ReportDates,
  dated: boolean,
): Triangle | undefined {
  const [time, reported, counts]: number[][] = [[], [], []];
  changes.forEach((own, row) => {
    if (values[row] === null) return;
    const known = [...own].filter(([day]) => !Number.isNaN(day)).sort(([a], [b]) => a - b);
    for (const [index, [day, change]] of known.entries()) {
      if (change === 0 && index > 0) continue;
      time.push(times[row]);
      reported.push(day);
      counts.push(tidy(change));
    }
  });
  if (days.length < 2 || time.length === 0) return undefined;
  const lastNews = reported.reduce((last, day, cell) => Math.max(last, counts[cell] ? day : time[cell]), -Infinity);
  const asOf = isGuessed ? Math.min(latest, lastNews) : latest;
  const names = new Map<number, string>();
  const name = (day: number): string => names.get(day) ?? (names.set(day, toIsoDate(day)).get(day) as string);
  const write = (all: number[]): string[] | number[] => (dated ? all.map(name) : all);
  return {
    asOf: dated ? toIsoDate(asOf) : asOf,
    ...(areCopies && { copies: write(days) }),
    time: write(time),
    reported: write(reported),
    values: counts,
  };
}
