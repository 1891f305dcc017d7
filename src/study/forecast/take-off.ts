// Late and batched reports move cases between neighbouring weeks. They cannot make one week several times as large as
// each of those before it, so such a week is believed, however rough the series has been.
import { HANDFUL } from "./members/member.ts";

const WEEKS_COMPARED = 2;
/** The rises between which the last week's level comes to be believed, and those for its growth. */
const RISES = { level: [1.5, 3], growth: [3, 10] };
/** A smoothed level that keeps this close to the last week's total needs no correction. */
const LAGS = [1.2, 1.4];
/** In usual totals. */
const HIGHEST_RISE = 10;
/** The weekly rises between which one comes to count as steep, and the weekly totals too. */
const STEEP = { rises: [2, 4], totals: [30, 100] };

/** From 0 to 1, how far the last week is taken at face value. */
export interface TakeOff {
  level: number;
  growth: number;
}

/** 0 up to one ratio and 1 from another, rising evenly in the logarithm between them. */
function ramp(ratio: number, [low, high]: number[]): number {
  return Math.min(1, Math.max(0, Math.log(ratio / low) / Math.log(high / low)));
}

/** How far the last week is believed, if the smoothed level is `lag` times too low for it. */
export function takeOffOf(totals: readonly number[], lag: number): TakeOff {
  const rise = riseOf(totals);
  const need = ramp(lag, LAGS);
  return { level: need * ramp(rise, RISES.level), growth: need * ramp(rise, RISES.growth) };
}

function riseOf(totals: readonly number[]): number {
  const before = Math.max(...totals.slice(-1 - WEEKS_COMPARED, -1));
  return (totals[totals.length - 1] + HANDFUL) / (before + HANDFUL);
}

/** From 0 to 1, how far the last week is a steep rise of enough cases to show its course. */
export function steepness(totals: readonly number[]): number {
  return ramp(riseOf(totals), STEEP.rises) * ramp(totals[totals.length - 1], STEEP.totals);
}

/** A quiet year does not show that few can be infected, so a steep rise is never far above the usual total. */
export function leastUsualTotal(totals: readonly number[]): number {
  return (ramp(riseOf(totals), RISES.level) * totals[totals.length - 1]) / HIGHEST_RISE;
}
