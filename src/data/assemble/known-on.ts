import type { Series, Triangle } from "../series.ts";
import { tidy } from "../time/grid.ts";

type Time = string | number;

/** A series without any report after `asOf`. A count that no copy held by then is missing, and one without a report is 0. */
export function knownOn(series: Series, triangle: Triangle, asOf: Time): Series {
  const isKnown = (_: unknown, cell: number): boolean => triangle.reported[cell] <= asOf;
  const only = <List extends unknown[]>(list: List): List => list.filter(isKnown) as List;
  const [time, reported, values] = [only(triangle.time), only(triangle.reported), only(triangle.values)];
  const counts = new Map<Time, number>();
  values.forEach((value, cell) => counts.set(time[cell], (counts.get(time[cell]) ?? 0) + value));
  const copies = (triangle.copies as Time[] | undefined)?.filter((day) => day <= asOf) as Triangle["copies"];
  const countOn = (row: number): number | null => {
    const count = counts.get(series.time[row]);
    return count !== undefined ? tidy(count) : copies || series.values[row] === null ? null : 0;
  };
  return {
    ...series,
    values: series.values.map((_, row) => countOn(row)),
    triangle: { asOf, ...(copies && { copies }), time, reported, values },
  };
}
