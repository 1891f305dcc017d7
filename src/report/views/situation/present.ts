// Regions are read side by side, so one whose counts end early must not pass its past off as the present.
import { toDayNumber } from "../../../data/time-axis.ts";
import type { RegionSituation } from "../../../study/situation/result.ts";
import { regionClock } from "./counts.ts";
import type { Time } from "./words.ts";

/** A week is still to come if more of its days than this are. */
const HALF_A_WEEK = 3;

/** The time that most regions have, or the latest of several. */
export function commonest(times: (Time | undefined)[]): Time | undefined {
  const counts = new Map<Time, number>();
  for (const time of times) if (time !== undefined) counts.set(time, (counts.get(time) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || toDayNumber(b[0]) - toDayNumber(a[0]))[0]?.[0];
}

export const isStale = ({ concerns = [] }: Partial<Pick<RegionSituation, "concerns">>): boolean =>
  concerns.some(({ code }) => code === "stale-counts");

/** Each region with only the forecasts for weeks after most regions' last count. A stale one has none. */
export function withWeeksToCome<Region extends RegionSituation>(regions: Region[]): Region[] {
  const now = commonest(regions.map(({ counts }) => counts.at(-1)?.date));
  if (now === undefined) return regions;
  return regions.map((own) => {
    const { days } = regionClock(own);
    const isToCome = (end: Time): boolean => Math.round((toDayNumber(end) - toDayNumber(now)) * days) > HALF_A_WEEK;
    return { ...own, forecasts: isStale(own) ? [] : own.forecasts.filter((week) => isToCome(week.targetEndDate)) };
  });
}
