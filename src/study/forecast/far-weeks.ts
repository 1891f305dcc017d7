// Carries a forecast on to the end of a season, for a hub's peak targets. Trends say little so far ahead, so it fades
// into what the same weeks held in earlier years.
import { mean } from "../../numerics/statistics.ts";
import { echoesOf, recall } from "./learning/seasons.ts";
import { quantileAt } from "./levels.ts";
import { tidyTotal, toQuantiles } from "./spread.ts";

/** The share of its distance from earlier years that a forecast keeps each week, on the log scale. */
export const FAR = { kept: 0.88, scale: 0.6 };
/** The logarithms are of the total plus this share of the mean, so that quiet weeks do not dominate. */
const FLOOR = 0.05;

/** `totals` are those of all weeks up to the origin, with null for an unknown one. */
export function carriedOn(forecast: number[][], totals: readonly (number | null)[], weeks: number): number[][] {
  const known = totals.filter((total): total is number => total !== null && total >= 0);
  const floor = FLOOR * mean(known);
  const last = forecast[forecast.length - 1];
  if (!(floor > 0)) return Array.from({ length: weeks }, (_, week) => forecast[week] ?? last);
  const logs = totals.map((total) => (total !== null && total >= 0 ? Math.log1p(total / floor) : NaN));
  const overall = mean(logs.filter(Number.isFinite));
  const usualAt = (week: number): number => {
    const { total, years } = recall(logs, echoesOf(7 * (logs.length + week), 0, logs.length));
    return (total + 0.01 * overall) / (years + 0.01);
  };
  const whole = known.every(Number.isInteger);
  const centreThen = Math.log1p(quantileAt(last, 0.5) / floor);
  const apart = centreThen - usualAt(forecast.length - 1);
  const farSpread = toQuantiles(
    { centre: 20, scale: FAR.scale },
    { silence: 0, unit: 1, whole: false, takeOff: 0, growth: 0 },
  ).map((total) => Math.log1p(total) - 20);
  return Array.from({ length: weeks }, (_, week) => {
    if (week < forecast.length) return forecast[week];
    const kept = FAR.kept ** (week + 1 - forecast.length);
    const centre = usualAt(week) + kept * apart;
    return last.map((total, level) => {
      const spread = kept * (Math.log1p(total / floor) - centreThen) + (1 - kept) * farSpread[level];
      return tidyTotal(floor * Math.max(0, Math.expm1(centre + spread)), whole);
    });
  });
}
