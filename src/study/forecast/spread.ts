import { normalQuantile } from "../../numerics/normal.ts";
import { LEVELS } from "./levels.ts";
import { HANDFUL } from "./members/member.ts";
import type { Situation } from "./situation.ts";

/** The standard deviation of the log total a week ahead, and the power of the weeks by which it grows. */
const DRIFT = { sd: 0.12, power: 1.1 };
/** The variance over the mean of small weekly counts. */
const COUNTING_DISPERSION = 4;
/** The share of the reporting noise that carries into a forecast's error. */
const NOISE_SHARE = 0.3;
/** Past errors say little of a take-off, so these shares of a week's growth are added to the scale on each side. */
const TAKE_OFF_DOUBT = { below: 0.3, above: 0.7 };
/** Errors are symmetric in this power of the total: nearly the log, but a fall to nothing stays finite. */
const POWER = 0.25;
/** How much heavier than the normal's the tails are (Tukey's h). */
const TAIL = 0.1;
/** Until a series has its own errors, they are taken to be this many, of this size. */
const PRIOR_ERRORS = { count: 20, size: 1.25 };
const WEEKLY_MEMORY = 0.98;
const LARGEST_ERROR = 4;
const MEAN_ABSOLUTE_NORMAL = Math.sqrt(2 / Math.PI);

/** The centre and scale of a forecast of log(1 + total), before calibration. */
export interface Guess {
  centre: number;
  scale: number;
  /** A further scale that acts only below the centre. */
  downside?: number;
}

/** A guess's scale grows with the weeks ahead, with small counts, and with noisy or paused reporting. */
export function guessAt(centre: number, weeksAhead: number, { trend, pausedDays }: Situation): Guess {
  const drift = DRIFT.sd * (weeksAhead + pausedDays / 7) ** DRIFT.power;
  const counting = COUNTING_DISPERSION / (Math.exp(centre) + HANDFUL);
  return { centre, scale: Math.sqrt(drift ** 2 + counting + NOISE_SHARE * trend.noise) };
}

/** How far off a guess was, where 1 is the mean that its scale implies. One wild week counts only so much. */
export function errorSize({ centre, scale }: Guess, observed: number): number {
  const error = Math.expm1(POWER * (observed - centre)) / POWER;
  return Math.min(LARGEST_ERROR, Math.abs(error) / (scale * MEAN_ABSOLUTE_NORMAL));
}

/** The factor by which past errors say that scales should be stretched. Recent ones count more. */
export function calibration(errors: readonly { size: number; weeksAgo: number }[]): number {
  let [total, count] = [PRIOR_ERRORS.count * PRIOR_ERRORS.size, PRIOR_ERRORS.count];
  for (const { size, weeksAgo } of errors) {
    total += WEEKLY_MEMORY ** weeksAgo * size;
    count += WEEKLY_MEMORY ** weeksAgo;
  }
  return total / count;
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

/** The quantiles of the reported total, in the data's own units. They never fall, and are never negative. */
export function toQuantiles(
  { centre, scale, downside = 0 }: Guess,
  { silence, unit, whole, trend }: Situation,
): number[] {
  const doubt = trend.takeOff * trend.growth;
  const below = Math.hypot(scale, downside, TAKE_OFF_DOUBT.below * doubt);
  const above = Math.hypot(scale, TAKE_OFF_DOUBT.above * doubt);
  return LEVELS.map((level) => {
    if (level <= silence) return 0;
    const error = errorQuantile((level - silence) / (1 - silence));
    const root = Math.max(0, 1 + POWER * error * (error < 0 ? below : above));
    const total = unit * Math.max(0, Math.exp(centre) * root ** (1 / POWER) - 1);
    return whole ? Math.round(total) : Number(total.toPrecision(6));
  });
}
