// A method's first guesses from every past week of one series, as plain data, so that many series can learn together.
import { mean } from "../../numerics/statistics.ts";
import { HANDFUL } from "./members/member.ts";
import type { Situation } from "./situation.ts";
import type { Trend } from "./trend.ts";

/** The weeks ahead that a track holds at most. */
export const LONGEST_HORIZON = 8;
const GREATEST_HEIGHT = 3;
const RECENT_WEEKS = 10;

/** A method's guess of log(1 + total) for each week ahead, before anything is learnt from its record. */
export interface FirstGuess {
  centres: number[];
  /** A further spread that acts only below the centre. */
  downsides?: number[];
  /** A further spread on both sides. */
  miss?: number;
}

/** Where a series stood on one day, and the guess made then. Logarithms are of 1 + total, in units of `unit`. */
export interface Outset extends Trend, FirstGuess, Pick<Situation, "unit" | "whole" | "silence" | "surge" | "perWeek"> {
  /** The weekly growth over the last month. */
  slowGrowth: number;
  /** 0 at the usual total, −1 with no cases, and 1 at four times the usual. */
  height: number;
  /** How far the level is above the mean of the last ten weeks. */
  excess: number;
  /** How far the last week is above the level. */
  gap: number;
  /** The days since the last real report. */
  staleDays: number;
}

/** Both lists hold one entry a week, and end on `lastDay`. */
export interface Track {
  lastDay: number;
  /** Whether days are counted from 1 January 1970, so that the turn of the year is known. */
  dated: boolean;
  /** Null where no guess could be made. */
  outsets: (Outset | null)[];
  /** Null where a day is missing. */
  totals: (number | null)[];
}

export function outsetOf(situation: Situation, guess: FirstGuess): Outset {
  const { trend, totals, usualTotal, unit, whole, silence, surge, perWeek, missingDays, pausedDays } = situation;
  const logs = totals.slice(-RECENT_WEEKS).map(Math.log1p);
  const monthAgo = logs.slice(-6, -3);
  return {
    level: trend.level,
    growth: trend.growth,
    noise: trend.noise,
    takeOff: trend.takeOff,
    unit,
    whole,
    silence,
    surge,
    perWeek,
    slowGrowth: monthAgo.length > 0 ? (trend.level - mean(monthAgo)) / ((5 + monthAgo.length) / 2) : trend.growth,
    height: Math.min(GREATEST_HEIGHT, Math.sqrt((Math.exp(trend.level) + HANDFUL) / (usualTotal + HANDFUL)) - 1),
    excess: trend.level - mean(logs),
    gap: logs[logs.length - 1] - trend.level,
    staleDays: missingDays + pausedDays,
    ...guess,
  };
}

/** The place in a track's lists of the week that ends on `day`. */
function placeIn({ lastDay, outsets }: Track, day: number): number {
  return outsets.length - 1 - (lastDay - day) / 7;
}

export function outsetOn(track: Track, day: number): Outset | undefined {
  return track.outsets[placeIn(track, day)] ?? undefined;
}

/** The week that ends on `day`, on the scale of an outset. NaN if it is unknown, or empty only because reports paused. */
export function outcomeOn(track: Track, day: number, { unit }: Outset): number {
  const total = track.totals[placeIn(track, day)] ?? NaN;
  const before = outsetOn(track, day - 7);
  const isPause = total === 0 && before !== undefined && Math.exp(before.level) > 1.5 * HANDFUL;
  return total >= 0 && !isPause ? Math.log1p(total / unit) : NaN;
}
