// The last steps from a learnt guess to quantiles. They are taken only on the days whose forecast is wanted.
import type { LearntGuess } from "./learning/learn.ts";
import { withinPeopleLeft } from "./people-left.ts";
import { toQuantiles, withLateCounts } from "./spread.ts";
import type { Outset } from "./track.ts";

/** What bears on one day's forecast, beyond its outset. Plain data. */
export interface Occasion {
  day: number;
  /** How many people can still be a case, and the most that a current count can be. Absent without a population. */
  peopleLeft?: number;
  ceiling?: number;
  /** Over what the latest counts may become, the sd of the level, and of the first guess for each week ahead. */
  late?: { level: number; centres: number[] };
  /** The centres are raised, if need be, so that the first week's median is no lower. */
  least?: number;
  /** In a steep rise, the drifting renewal model's centres and its share of the forecast. */
  steep?: { weight: number; centres: number[] };
}

export function quantilesOn(occasion: Occasion, outset: Outset, guesses: readonly LearntGuess[]): number[][] {
  const { peopleLeft = Infinity, ceiling = Infinity, late, least, steep } = occasion;
  const centres = guesses.map(
    ({ centre }, week) => centre + (steep ? steep.weight * (steep.centres[week] - centre) : 0),
  );
  const lift = least === undefined ? 0 : Math.max(0, Math.log1p(least / outset.unit) - centres[0]);
  const forecast = guesses.map(({ centre, scale, downside = 0, persistence = 1 }, week) => {
    const moved = centres[week] - centre;
    const guess = {
      centre: centres[week] + lift,
      scale: late ? withLateCounts(scale, late.level + persistence * (late.centres[week] - late.level)) : scale,
      downside: Math.hypot(downside, Math.max(0, moved)),
    };
    return toQuantiles(guess, outset, week).map((total) => Math.min(total, ceiling));
  });
  return withinPeopleLeft(forecast, peopleLeft);
}
