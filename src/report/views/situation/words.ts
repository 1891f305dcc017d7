import { ageBand } from "../../../data/layout/age-bands.ts";
import { wordsOf } from "../../../data/names.ts";
import { countOf, formatNumber, formatRoughly } from "../../../errors/wording.ts";
import type { Course } from "../../../infer/rt/course.ts";

export type Time = string | number;

/** What one unit of a file's times is. Dates count in days. */
export interface Clock {
  days: number;
  unit: "day" | "week" | "time";
}

const MONTHS = "January February March April May June July August September October November December".split(" ");

const COUNTED: [RegExp, string][] = [
  [/\b(deaths?|died|fatalities)\b/, "deaths"],
  [/\b(admissions?|admitted|hospitali[sz]ations?)\b/, "admissions"],
];

/** What was counted, as a plural noun. A column's own name, such as "value", seldom makes a sentence. */
export function nounOf({ name }: { name?: string | null }): string {
  return COUNTED.find(([pattern]) => pattern.test(wordsOf(name ?? "")))?.[1] ?? "cases";
}

export function clockOf(daysInUnit: number): Clock {
  const isNear = (days: number): boolean => Math.abs(daysInUnit / days - 1) < 0.02;
  if (isNear(7)) return { days: 7, unit: "week" };
  if (isNear(1) || !(daysInUnit > 0 && daysInUnit < Infinity)) return { days: 1, unit: "day" };
  return { days: daysInUnit, unit: "time" };
}

/** A course has one estimate a day, whatever its times count. */
export function courseClock({ rt }: Course): Clock {
  const [first, last] = [rt[0]?.date, rt.at(-1)?.date];
  return clockOf(typeof first === "number" && typeof last === "number" ? (rt.length - 1) / (last - first) : 1);
}

/** "2 June 2011", or "day 14". A numbered week holds the days up to its number. */
export function timeInWords(time: Time, { unit }: Clock): string {
  if (typeof time === "number") return `${unit} ${unit === "week" ? Math.ceil(time - 1e-6) : Number(time.toFixed(2))}`;
  const [year, month, day] = time.split("-").map(Number);
  return `${day} ${MONTHS[month - 1]} ${year}`;
}

/** "the week to 2 June 2011", "the 31 days to 31 May 2011", "week 14". */
export function periodInWords(end: Time, days: number, clock: Clock): string {
  if (typeof end === "number" && clock.unit === "week" && days === 7) return timeInWords(end, clock);
  return `the ${days === 7 ? "week" : countOf(days, "day")} to ${timeInWords(end, clock)}`;
}

/** What several series are, to go by their names. */
export function groupNoun(labels: readonly string[]): "region" | "age group" {
  return 2 * labels.filter((label) => ageBand(label)).length > labels.length ? "age group" : "region";
}

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** Never certain, and rounded towards even odds, so that a chance short of a verdict's 90% is not shown as 90%. */
export function chanceInWords(chance: number): string {
  if (chance > 0.99) return "over 99%";
  if (chance < 0.01) return "under 1%";
  return `${chance > 0.5 ? Math.floor(100 * chance + 1e-9) : Math.ceil(100 * chance - 1e-9)}%`;
}

/** An estimated count, without digits that mean nothing. It is not rounded to less than is `reported` already. */
export function roughCount(count: number, reported = 0): string {
  const whole = Math.round(count);
  return whole >= reported && Number(whole.toPrecision(3)) < reported ? formatNumber(whole) : formatRoughly(whole);
}

/** 0.25 gives "+25%". */
export function signedPercent(change: number): string {
  const percent = Math.round(100 * Math.abs(change));
  return `${percent === 0 ? "" : change > 0 ? "+" : "−"}${formatRoughly(percent)}%`;
}

/** "6.5 days", "140 days", "more than a year". */
export function daysInWords(days: number): string {
  return days > 365 ? "more than a year" : countOf(Number(days.toPrecision(2)), "day");
}

/** "4 to 6 days". */
export function daysRange(lower: number, upper: number): string {
  return upper > 365
    ? `${daysInWords(lower)} or more`
    : `${formatNumber(Number(lower.toPrecision(2)))} to ${daysInWords(upper)}`;
}
