// A region's counts as stretches of time, so that daily, weekly and uneven counts and weekly forecasts share one scale.
import { toDayNumber } from "../../../data/time-axis.ts";
import { quantile } from "../../../numerics/statistics.ts";
import { quantileAt } from "../../../study/forecast/levels.ts";
import type { RegionSituation } from "../../../study/situation/result.ts";
import { clockOf, type Clock } from "./words.ts";

/** A total for the `days` up to `end`, which is a day number or in the file's own unit. */
export interface Stretch {
  end: number;
  days: number;
  reported: number | null;
  /** The median and 95% interval of what it will become, if it may still change. */
  eventual?: [middle: number, lower: number, upper: number];
}

export function regionClock({ counts }: RegionSituation): Clock {
  const ratios = counts
    .slice(1)
    .map(({ date, days }, before) => days / (toDayNumber(date) - toDayNumber(counts[before].date)));
  return clockOf(typeof counts[0]?.date === "number" && ratios.length > 0 ? quantile(ratios, 0.5) : 1);
}

export function middleAndEnds(quantiles: number[]): [middle: number, lower: number, upper: number] {
  return [quantileAt(quantiles, 0.5), quantileAt(quantiles, 0.025), quantileAt(quantiles, 0.975)];
}

export function countStretches({ counts, nowcast }: RegionSituation): Stretch[] {
  const late = new Map(nowcast.map(({ date, quantiles }) => [date, middleAndEnds(quantiles)]));
  return counts.map(({ date, days, count }) => ({
    end: toDayNumber(date),
    days,
    reported: count,
    eventual: late.get(date),
  }));
}

export function forecastStretches({ forecasts }: RegionSituation): Stretch[] {
  return forecasts.map(({ targetEndDate, quantiles }) => ({
    end: toDayNumber(targetEndDate),
    days: 7,
    reported: null,
    eventual: middleAndEnds(quantiles),
  }));
}

/**
 * The same counts by week, for drawing only. A count is spread evenly over its days, and a week that lacks a day is
 * missing. Intervals cannot be added up, so only the latest week, whose interval is in the result, has one.
 */
export function weekStretches(region: RegionSituation, clock: Clock): Stretch[] {
  const counts = countStretches(region);
  if (counts.every(({ days }) => days >= 7)) return counts;
  const last = region.latestWeek ? toDayNumber(region.latestWeek.end) : counts[counts.length - 1].end;
  const weeks: { days: number; reported: number; eventual: number }[] = [];
  for (const { end, days, reported, eventual } of counts) {
    const age = Math.round((last - end) * clock.days);
    for (let day = Math.max(0, age); day < age + days; day++) {
      const week = (weeks[Math.floor(day / 7)] ??= { days: 0, reported: 0, eventual: 0 });
      if (reported === null) continue;
      week.days++;
      week.reported += reported / days;
      week.eventual += (eventual?.[0] ?? reported) / days;
    }
  }
  const latest = region.latestWeek?.days === 7 && region.nowcast.length > 0 ? region.latestWeek.eventual : undefined;
  const stretches = Array.from(weeks, (week, age): Stretch => {
    const own = { end: last - (7 * age) / clock.days, days: 7 };
    if (!(week?.days >= 7)) return { ...own, reported: null };
    const { estimate, lower, upper } = (age === 0 && latest) || { estimate: week.eventual, lower: null, upper: null };
    const isOpen = estimate !== week.reported || lower !== upper;
    return {
      ...own,
      reported: week.reported,
      ...(isOpen && { eventual: [estimate, lower ?? estimate, upper ?? estimate] }),
    };
  });
  return stretches.reverse();
}
