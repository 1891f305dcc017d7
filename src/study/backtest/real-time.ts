// A series as it stood just after a past origin, from its dated copies or report dates.
import { cutToWindow } from "../../data/assemble/window.ts";
import type { Series, Triangle } from "../../data/series.ts";
import { tidy } from "../../data/time/grid.ts";
import type { Reports } from "../../observe/reports.ts";

type Time = string | number;

/** What was known on the day that the counts up to an origin came out. */
export interface Vintage {
  published: number;
  series: Series;
}

/** Without any report after `asOf`. A count that no copy held by then is missing, and one without a report is 0. */
function knownOn(series: Series, triangle: Triangle, asOf: Time): Series {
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

/**
 * For each origin, the series as it first stood with that day's count, or undefined if no copy is of that week. A week
 * here starts after the shortest time that any count took to appear.
 */
export function vintagesOf(
  series: Series,
  triangle: Triangle,
  { dayOf, timeOf }: Reports,
): (origin: number) => Vintage | undefined {
  const firstSeen = new Map<number, number>();
  let lag = Infinity;
  triangle.values.forEach((_, cell) => {
    if (triangle.time[cell] === triangle.time[cell - 1]) return;
    const [day, seen] = [dayOf(triangle.time[cell]), dayOf(triangle.reported[cell])];
    firstSeen.set(Math.round(day), seen);
    lag = Math.min(lag, Math.max(0, seen - day));
  });
  const copies = triangle.copies && Array.from<Time>(triangle.copies);
  const copyFor = (origin: number): Time | undefined => {
    const timely = copies?.filter((copy) => dayOf(copy) >= origin && dayOf(copy) < origin + lag + 7) ?? [];
    return timely.find((copy) => dayOf(copy) >= (firstSeen.get(origin) ?? Infinity)) ?? timely.at(-1);
  };
  return (origin) => {
    const asOf = copies ? copyFor(origin) : timeOf(origin + lag);
    if (asOf === undefined) return undefined;
    const cut = cutToWindow(series, { to: timeOf(origin) });
    if (!cut.triangle || cut.time.length === 0) return undefined;
    return { published: dayOf(asOf), series: knownOn(cut, cut.triangle, asOf) };
  };
}
