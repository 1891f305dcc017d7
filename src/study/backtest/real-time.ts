// A series as it stood just after a past origin, from its dated copies or report dates.
import { knownOn } from "../../data/assemble/known-on.ts";
import { cutToWindow } from "../../data/assemble/window.ts";
import type { Series, Triangle } from "../../data/series.ts";
import type { Reports } from "../../observe/reports.ts";

type Time = string | number;

/** What was known on the day that the counts up to an origin came out. */
export interface Vintage {
  published: number;
  series: Series;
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
