import { sum } from "../../numerics/statistics.ts";
import { takeOffOf } from "./take-off.ts";

/** The share of a week's growth rate that carries into the next. */
export const DAMPING = 0.7;
/** The variance of the weekly change in the growth rate. */
const GROWTH_CHANGE = 0.1;
/** The variance of the true gap between growth over the last days and growth over the last week. */
const FRESH_CHANGE = 0.03;
/** Not all of a change within the week lasts: holidays cause some. */
const FRESH_PERSISTENCE = 0.75;
/** Weekly growth rates are squeezed smoothly into this range, since extreme ones are mostly artefacts. */
const FASTEST_GROWTH = 1.2;
const FILTERED_WEEKS = 10;

/** Where an epidemic stands, on the scale of log(1 + weekly total). */
export interface Trend {
  level: number;
  /** Per week. */
  growth: number;
  /** The variance that noisy reporting adds to a forecast made from here. */
  noise: number;
  /** From 0 to 1, how far the last week was taken at face value, as a take-off. */
  takeOff: number;
}

/** What the last 14 days say beyond their two totals. */
interface DailyEvidence {
  /** The change in the week-on-week growth rate over the last week, and its variance. */
  change: number;
  changeVariance: number;
  /** The variance of a log weekly total, judged from how well the days agree. */
  noise: number;
}

/**
 * Compares each of the last seven days with the same weekday before, which cancels any weekday pattern: one scoring
 * step of a quasi-binomial regression of the later day's share on time.
 */
function dailyEvidence(days: Float64Array): DailyEvidence | undefined {
  if (days.length < 14) return undefined;
  const later = days.subarray(-7);
  const pairs = later.map((count, day) => count + days[days.length - 14 + day]);
  const total = sum(pairs);
  if (total === 0) return undefined;
  const share = (sum(later) + 0.5) / (total + 1);
  const spread = share * (1 - share);
  const centre = sum(pairs.map((pair, day) => pair * day)) / total;
  const information = spread * sum(pairs.map((pair, day) => pair * (day - centre) ** 2));
  if (information < 1e-9) return undefined;
  const slope = sum(later.map((count, day) => (day - centre) * (count - share * pairs[day]))) / information;
  const misfits = pairs.map((pair, day) =>
    pair > 0 ? (later[day] - pair * (share + spread * slope * (day - centre))) ** 2 / (pair * spread) : 0,
  );
  const dispersion = Math.max(1, sum(misfits) / 5);
  return {
    change: 7 * slope,
    changeVariance: (49 * dispersion) / information,
    noise: Math.min(1, dispersion / (2 * total * spread)),
  };
}

/** The variance of noise about a smooth curve, from third differences: they have 20 times the noise's variance. */
function roughness(logs: readonly number[]): number {
  let [total, weight] = [0, 0];
  for (let i = 3; i < logs.length; i++) {
    total = 0.8 * total + Math.min(4, Math.abs(logs[i] - 3 * logs[i - 1] + 3 * logs[i - 2] - logs[i - 3]));
    weight = 0.8 * weight + 1;
  }
  return weight === 0 ? 0.02 : ((Math.PI / 2) * (total / weight) ** 2) / 20;
}

/** A Kalman filter for a damped local trend in log weekly totals. The noisier the reports, the more weeks it averages over. */
function filter(weeks: readonly number[], reportingNoise: number): Omit<Trend, "takeOff"> {
  const logs = weeks.map(Math.log1p);
  let [level, growth] = [logs[0], 0];
  let [levelVariance, covariance, growthVariance] = [reportingNoise + 1 / (1 + weeks[0]), 0, 1];
  for (let week = 1; week < logs.length; week++) {
    growth *= DAMPING;
    level += growth;
    covariance *= DAMPING;
    growthVariance = DAMPING ** 2 * growthVariance + GROWTH_CHANGE;
    levelVariance += 2 * covariance + growthVariance;
    covariance += growthVariance;

    const countingNoise = 1 / (1 + (weeks[week] + weeks[week - 1]) / 2);
    const surpriseVariance = levelVariance + reportingNoise + countingNoise;
    const surprise = logs[week] - level;
    const [levelGain, growthGain] = [levelVariance / surpriseVariance, covariance / surpriseVariance];
    level += levelGain * surprise;
    growth += growthGain * surprise;
    growthVariance -= growthGain * covariance;
    covariance *= 1 - levelGain;
    levelVariance *= 1 - levelGain;
  }
  return { level, growth, noise: reportingNoise + levelVariance };
}

/**
 * The level and growth of weekly totals. Daily counts, if there are any, bring the growth rate up to date.
 *
 * The bend of a take-off looks like noise, and would be averaged away. There the level is the last week's, with any
 * `surge` that was cut from it as a backlog.
 */
export function estimateTrend(totals: readonly number[], days?: Float64Array, surge = 0): Trend {
  const weeks = totals.slice(-FILTERED_WEEKS);
  const daily = days && dailyEvidence(days);
  const reportingNoise = roughness(weeks.map(Math.log1p)) + (daily?.noise ?? 0);
  const smoothed = filter(weeks, reportingNoise);
  const latest = Math.log1p(weeks[weeks.length - 1] + surge);
  const takeOff = takeOffOf(totals, Math.exp(latest - smoothed.level));
  const { level, growth, noise } = takeOff.growth > 0 ? filter(weeks, (1 - takeOff.growth) * reportingNoise) : smoothed;
  const fresh = daily ? (FRESH_PERSISTENCE * daily.change * FRESH_CHANGE) / (FRESH_CHANGE + daily.changeVariance) : 0;
  return {
    level: Math.max(0, level + takeOff.level * Math.max(0, latest - level)),
    growth: FASTEST_GROWTH * Math.tanh((growth + fresh) / FASTEST_GROWTH),
    noise,
    takeOff: takeOff.level,
  };
}
