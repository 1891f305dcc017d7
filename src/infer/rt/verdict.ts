// From a path of Rt to what is reported of it: growth, doubling, and whether the epidemic is growing.
import type { Estimate } from "../../numerics/estimate.ts";
import { NORMAL_95, normalCdf } from "../../numerics/normal.ts";
import { mapBand } from "../drift/posterior.ts";
import type { Band } from "../drift/result.ts";
import type { Borrowed } from "./borrow.ts";
import type { Assumed, Course, DayEstimate, Latest } from "./course.ts";

type Generation = Assumed["generationTime"];

const SURE = 0.9;
const ANGLES = Array.from({ length: 13 }, (_, k) => (k / 12 - 0.5) * Math.PI);

export const NO_COURSE: Course = {
  trend: "unclear",
  probabilityGrowing: null,
  latest: null,
  rt: [],
  growthRate: [],
  infections: [],
};

/** For a gamma law of the generation time, R = (1 + r · sd² / mean)^(mean² / sd²) (Wallinga and Lipsitch 2007). */
const growthAt = (logRt: number, { mean, sd }: Generation): number =>
  (Math.expm1(logRt * (sd / mean) ** 2) * mean) / sd ** 2;

/** The Rt that gives the same growth if all generation times are `stretch` times as long. */
function stretched(logRt: number, { mean, sd }: Generation, stretch: number): number {
  const spread = (sd / mean) ** 2;
  return Math.max(0, 1 + stretch * Math.expm1(logRt * spread)) ** (1 / spread);
}

/**
 * An end of Rt's interval where the generation time is uncertain too: its extreme on the ellipse through the ends of
 * both intervals. Counts fix growth, so a longer generation takes Rt further from 1, and never across it.
 */
function endOf(centre: number, end: number, generation: Generation): number {
  const { range, mean } = generation;
  if (!range) return Math.exp(end);
  const values = ANGLES.map((angle) => {
    const stretch = (range[Number(angle > 0)] / mean) ** Math.abs(Math.sin(angle));
    return stretched(centre + Math.cos(angle) * (end - centre), generation, stretch);
  });
  return end > centre ? Math.max(...values) : Math.min(...values);
}

const rounded = (value: number): number => Number(value.toPrecision(6));

function byDay(dates: Borrowed["dates"], { estimate, lower, upper }: Band): DayEstimate[] {
  return dates.map((date, at) => ({
    date,
    estimate: rounded(estimate[at]),
    lower: rounded(lower[at]),
    upper: rounded(upper[at]),
  }));
}

function timeToDouble(rate: number, fastest: number, slowest: number): Estimate | null {
  if (!(rate > 0)) return null;
  return { estimate: Math.LN2 / rate, lower: Math.LN2 / fastest, upper: slowest > 0 ? Math.LN2 / slowest : null };
}

function latestOf({ date, ...rt }: DayEstimate, { estimate, lower, upper }: DayEstimate, borrowed: number): Latest {
  return {
    date,
    rt,
    growthRate: { estimate, lower, upper },
    doublingTime: timeToDouble(estimate, upper, lower),
    halvingTime: timeToDouble(-estimate, -lower, -upper),
    borrowed,
  };
}

export function courseOf(transmission: Borrowed, { generationTime }: Assumed): Course {
  const { dates, logRt, overall = logRt, infections, informed, bears, borrowed } = transmission;
  const { estimate, lower, upper } = logRt;
  const rt = byDay(dates, {
    estimate: estimate.map(Math.exp),
    lower: lower.map((end, at) => endOf(estimate[at], end, generationTime)),
    upper: upper.map((end, at) => endOf(estimate[at], end, generationTime)),
  });
  const growthRate = byDay(
    dates,
    mapBand(overall, (value) => growthAt(value, generationTime)),
  );
  const curves = { rt, growthRate, infections: byDay(dates, infections) };
  const now = overall.estimate[informed];
  const probability = normalCdf((NORMAL_95 * now) / Math.abs(overall[now > 0 ? "lower" : "upper"][informed] - now));
  if (bears === "none" || (bears === "no-fall" && probability <= 1 - SURE)) return { ...NO_COURSE, ...curves };
  return {
    trend: probability >= SURE ? "growing" : probability <= 1 - SURE ? "falling" : "unclear",
    probabilityGrowing: probability,
    latest: latestOf(rt[informed], growthRate[informed], borrowed),
    ...curves,
  };
}
