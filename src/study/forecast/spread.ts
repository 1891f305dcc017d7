import { normalQuantile } from "../../numerics/normal.ts";
import { LEVELS } from "./levels.ts";
import { HANDFUL } from "./members/member.ts";
import type { Outset } from "./track.ts";

/** The standard deviation of the log total a week ahead, and the power of the weeks by which it grows. */
const DRIFT = { sd: 0.15, power: 0.8 };
/** The variance over the mean of small weekly counts. */
const COUNTING_DISPERSION = 3;
/** The share of the reporting noise that carries into a forecast's error. */
const NOISE_SHARE = 0.3;
/** Past errors say little of a take-off, so these shares of a week's growth are added to the scale on each side. */
const TAKE_OFF_DOUBT = { below: 0.3, above: 0.7 };
/** Having been too low in a rise is no reason to expect a crash. From this growth on, the lower scale is at most so many drifts. */
const RISING = { growth: 0.5, mostBelow: 3 };
/** Errors are symmetric in this power of the total: nearly the log, but a fall to nothing stays finite. */
const POWER = 0.25;
/** How much heavier than the normal's the tails are (Tukey's h). */
const TAIL = 0.12;
const LARGEST_ERROR = 3;
/** The mean size of an error of scale 1, once the largest are cut down. */
const MEAN_ERROR = 0.85;

/** The centre and scale of a forecast of log(1 + total). */
export interface Guess {
  centre: number;
  scale: number;
  /** A further scale that acts only below the centre. */
  downside?: number;
}

export function driftOver(weeks: number): number {
  return DRIFT.sd * weeks ** DRIFT.power;
}

/** Before calibration, a scale grows with the weeks ahead, with small counts, and with noisy or paused reporting. */
export function scaleOf({ noise, staleDays, miss = 0 }: Outset, ahead: number, centre: number): number {
  const drift = driftOver(ahead + 1 + staleDays / 7);
  const counting = COUNTING_DISPERSION / (Math.exp(centre) + HANDFUL);
  return Math.sqrt(drift ** 2 + counting + NOISE_SHARE * noise + miss ** 2);
}

/** How far off a guess was, where 1 is the mean that its scale implies. One wild week counts only so much. */
export function errorSize({ centre, scale }: Guess, observed: number): number {
  const error = Math.expm1(POWER * (observed - centre)) / POWER;
  return Math.min(LARGEST_ERROR, Math.abs(error) / (scale * MEAN_ERROR));
}

/**
 * A scale, widened by the doubt about late counts. Past errors already include a little misreporting of the last week,
 * so a small doubt adds less than an independent error would, and a large one takes over.
 */
export function withLateCounts(scale: number, lateSd: number): number {
  return lateSd > 0 ? (scale ** 4 + lateSd ** 4) ** 0.25 : scale;
}

function errorQuantile(level: number): number {
  const z = normalQuantile(level);
  return z * Math.exp((TAIL * z * z) / 2);
}

const ERROR_QUANTILES = LEVELS.map(errorQuantile);

/** Whole counts give whole quantiles. */
export function tidyTotal(total: number, whole: boolean): number {
  return whole ? Math.round(total) : Number(total.toPrecision(6));
}

/** The quantiles of the reported total, in the data's own units. They never fall, and are never negative. */
export function toQuantiles(
  { centre, scale, downside = 0 }: Guess,
  { silence, surge, unit, whole, takeOff, growth }: Outset,
  ahead: number,
): number[] {
  const doubt = takeOff * growth;
  const either = Math.hypot(scale, downside, TAKE_OFF_DOUBT.below * doubt);
  const excess = Math.max(0, either - RISING.mostBelow * driftOver(ahead + 1));
  const below = either - excess * Math.max(0, Math.min(1, growth / RISING.growth));
  // A week that was cut down as a backlog may be real. This leaves about 1 chance in 6 that it lasts.
  const above = Math.hypot(scale, TAKE_OFF_DOUBT.above * doubt, (surge ** POWER - 1) / POWER);
  return LEVELS.map((level, at) => {
    if (level <= silence) return 0;
    const error = silence > 0 ? errorQuantile((level - silence) / (1 - silence)) : ERROR_QUANTILES[at];
    const root = Math.max(0, 1 + POWER * error * (error < 0 ? below : above));
    return tidyTotal(unit * Math.max(0, Math.exp(centre) * root ** (1 / POWER) - 1), whole);
  });
}
