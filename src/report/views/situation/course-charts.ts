import { toDayNumber } from "../../../data/time-axis.ts";
import type { Assumed, Course, DayEstimate } from "../../../infer/rt/course.ts";
import type { Axis, Chart, Mark } from "../../chart.ts";
import { timeAxisFor } from "../time-axis.ts";
import { capitalised, courseClock, daysInWords } from "./words.ts";

/** The latest `days` of a curve, or all of it. */
const recent = (curve: DayEstimate[], days = Infinity): DayEstimate[] => curve.slice(Math.max(0, curve.length - days));

/** A curve with its interval. The days after the latest that the reports inform are dashed, and in another colour. */
function curveMarks(curve: DayEstimate[], { latest }: Course): Mark[] {
  const edge = latest ? toDayNumber(latest.date) : Infinity;
  const part = (days: DayEstimate[], name: string, projected: boolean): Mark[] => {
    if (days.length < 2) return [];
    const [x, color] = [days.map(({ date }) => date), projected ? 3 : 0];
    return [
      { type: "band", x, lower: days.map(({ lower }) => lower), upper: days.map(({ upper }) => upper), name, color },
      { type: "line", x, y: days.map(({ estimate }) => estimate), name, color, dashed: projected },
    ];
  };
  return [
    ...part(
      curve.filter(({ date }) => toDayNumber(date) <= edge),
      "Estimate, with 95% interval",
      false,
    ),
    ...part(
      curve.filter(({ date }) => toDayNumber(date) >= edge),
      "Partly projected",
      true,
    ),
  ];
}

function dateAxis(course: Course, { delay }: Assumed): Axis {
  const time = course.rt[0]?.date ?? "";
  const unit = typeof time === "string" ? "Date" : capitalised(courseClock(course).unit);
  return timeAxisFor(time, delay ? `${unit} of infection` : `${unit}, as the counts are dated`);
}

/** Room for every estimate, and for the interval on the day of the verdict. Its widest ends would flatten the rest. */
function topOf(curve: DayEstimate[], { latest }: Course): number {
  const highest = (key: "estimate" | "upper"): number => curve.reduce((most, day) => Math.max(most, day[key]), 0);
  const atVerdict = curve.find(({ date }) => date === latest?.date)?.upper ?? 0;
  return 1.05 * Math.min(highest("upper"), Math.max(1.5 * highest("estimate"), 1.3 * atVerdict));
}

function projectedNote({ latest, rt }: Course): string {
  const days = rt.length - 1 - rt.findIndex(({ date }) => date === latest?.date);
  if (!latest || days === 0) return "";
  return ` The last ${days === 1 ? "day is" : `${days} days are`} partly projected, since the counts say little about ${days === 1 ? "it" : "them"} yet.`;
}

/** Rt, for the latest `days` or for all. */
export function courseRtChart(course: Course, assumed: Assumed, days?: number): Chart {
  const curve = recent(course.rt, days);
  const { given, mean } = assumed.generationTime;
  const basis = given ? "" : ` It assumes ${daysInWords(mean)} from one infection to the next.`;
  return {
    title: "Reproduction number (Rt)",
    caption: `Above 1, the epidemic grows.${basis}${projectedNote(course)}`,
    x: dateAxis(course, assumed),
    y: { label: "People infected by each case", min: 0, max: Math.max(1.6, topOf(curve, course)) },
    marks: [...curveMarks(curve, course), { type: "rule", y: 1 }],
  };
}

/** The rate of growth, for the latest `days` or for all. */
export function courseGrowthChart(course: Course, assumed: Assumed, days?: number): Chart {
  const curve = recent(course.growthRate, days).map(({ date, estimate, lower, upper }) => ({
    date,
    estimate: 100 * estimate,
    lower: 100 * lower,
    upper: 100 * upper,
  }));
  // Growth can be near 0 or below it, so the room above it goes by the interval's width.
  const now = curve.find(({ date }) => date === course.latest?.date);
  const room = now ? 1.3 * (now.upper - now.estimate) : 0;
  const top = curve.reduce((most, { estimate, upper }) => Math.max(most, Math.min(upper, estimate + room)), 2);
  return {
    title: "Growth rate",
    caption: `Above 0, the epidemic grows. At 10% a day it doubles in a week, and at −10% it halves.${projectedNote(course)}`,
    x: dateAxis(course, assumed),
    y: { label: "% a day", max: Math.max(1.05 * top, topOf(curve, course)) },
    marks: [...curveMarks(curve, course), { type: "rule", y: 0 }],
  };
}

/** Infections a day, for the latest `days` or for all. */
export function courseInfectionsChart(course: Course, assumed: Assumed, days?: number): Chart {
  const curve = recent(course.infections, days);
  return {
    title: assumed.delay ? "Infections, by when they happened" : "The underlying level",
    caption: assumed.delay
      ? "Only infections that are counted sooner or later. There may be many more."
      : "The counts without their weekly pattern and the chance in reporting. The infections behind them happened earlier.",
    x: dateAxis(course, assumed),
    y: { label: assumed.delay ? "Infections a day" : "Counted a day", min: 0, max: topOf(curve, course) || 1 },
    marks: curveMarks(curve, course),
  };
}
