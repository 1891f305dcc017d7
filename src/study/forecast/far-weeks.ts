// Carries a forecast on to the end of a season, for a hub's peak targets. Trends say little so far ahead, so it fades
// into what the same weeks held in earlier years.
import { normalQuantile } from "../../numerics/normal.ts";
import { mean } from "../../numerics/statistics.ts";
import { echoesOf, recall } from "./learning/seasons.ts";
import { LEVELS, quantileAt } from "./levels.ts";
import { tidyTotal } from "./spread.ts";

/** The share of its distance from earlier years that a forecast keeps each week, on the log scale. */
const KEPT = 0.85;
/** A count unlike the usual may be of a season that is larger, or one that is early. The sds of these share it out. */
const DIFFERS = { size: 0.4, weeks: 4 };
/** The sd about the mean of many earlier years. The variance doubles when there are only `doubledAt` of them. */
const SCATTER = { sd: 0.7, doubledAt: 3 };
/** The logarithms are of the total plus this share of the mean, so that quiet weeks do not dominate. */
const FLOOR = 0.05;
/** A time of year that has not been seen is taken as average, with the weight of so many years. */
const AVERAGE_YEARS = 0.01;
/** Its scatter is that of this many. */
const NO_YEAR = 0.5;

/** `totals` are those of all weeks up to the origin, with null for an unknown one. */
export function carriedOn(forecast: number[][], totals: readonly (number | null)[], weeks: number): number[][] {
  const past = totals.map((total) => (total !== null && total >= 0 ? total : NaN));
  const known = past.filter(Number.isFinite);
  const [average, whole, last] = [mean(known), known.every(Number.isInteger), forecast[forecast.length - 1]];
  if (!(average > 0)) return Array.from({ length: weeks }, (_, week) => forecast[week] ?? last);
  const logOf = (total: number): number => Math.log1p(total / (FLOOR * average));
  const usualAt = (week: number): { log: number; years: number } => {
    const { total, years } = recall(past, echoesOf(7 * (past.length + week), 0, past.length));
    return { log: logOf((total + AVERAGE_YEARS * average) / (years + AVERAGE_YEARS)), years };
  };
  const median = logOf(quantileAt(last, 0.5));
  const apartIf = (lead: number): number => median - usualAt(forecast.length - 1 + lead).log;
  const cost = (lead: number): number => (apartIf(lead) / DIFFERS.size) ** 2 + (lead / DIFFERS.weeks) ** 2;
  const leads = Array.from({ length: 4 * DIFFERS.weeks + 1 }, (_, at) => at - 2 * DIFFERS.weeks);
  const lead = leads.reduce((best, own) => (cost(own) < cost(best) ? own : best));
  const apart = apartIf(lead);
  return Array.from({ length: weeks }, (_, week) => {
    if (week < forecast.length) return forecast[week];
    const [kept, usual] = [KEPT ** (week + 1 - forecast.length), usualAt(week + lead)];
    const sd = SCATTER.sd * Math.sqrt((1 - kept ** 2) * (1 + SCATTER.doubledAt / Math.max(NO_YEAR, usual.years)));
    return last.map((total, level) => {
      const z = normalQuantile(LEVELS[level]);
      const spread = Math.sign(z) * Math.hypot(kept * (logOf(total) - median), sd * z);
      return tidyTotal(FLOOR * average * Math.max(0, Math.expm1(usual.log + kept * apart + spread)), whole);
    });
  });
}
