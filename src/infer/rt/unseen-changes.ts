// What the fit cannot know of its last days: a turn that no report shows yet, or that only the last one hints at.
import { NORMAL_95 } from "../../numerics/normal.ts";
import type { Stream } from "../../observe/observations.ts";
import type { Band } from "../drift/result.ts";
import type { Assumed } from "./course.ts";

/** The least sd of the change in the logarithm of Rt over a generation that no report shows yet. */
const UNSEEN_CHANGE = 0.1;
/** In days: counts that cover so many are too few to tell one that is off by chance from the start of a turn. */
const COARSE = 5;
/** A count with a smaller share in is no sign of a turn. */
const LEAST_SHARE = 0.5;

/** However steady Rt has been, it may have turned since the reports last showed it. `ahead` is how many generations ago. */
export function withUnseenChanges({ estimate, lower, upper }: Band, ahead: readonly number[]): Band {
  const least = ahead.map((generations) => NORMAL_95 * UNSEEN_CHANGE * Math.sqrt(Math.max(0, generations)));
  return {
    estimate,
    lower: lower.map((end, at) => Math.min(end, estimate[at] - least[at])),
    upper: upper.map((end, at) => Math.max(end, estimate[at] + least[at])),
  };
}

/** The growth a day between the last two counts, if they are coarse and mostly in. A unit of time has so many `days`. */
function lastGrowth({ rows, observed, begins, ends, unfinished }: Stream, days: number): number | undefined {
  const [before, last] = [rows.length - 2, rows.length - 1];
  const shareOf = (at: number): number => unfinished?.shares[rows[at] - unfinished.from] ?? 1;
  if (!((ends[last] - begins[last]) * days >= COARSE && shareOf(last) >= LEAST_SHARE)) return undefined;
  const rateOf = (at: number): number => (observed[at] + 0.5) / shareOf(at) / (ends[at] - begins[at]);
  const apart = (days * (begins[last] + ends[last] - begins[before] - ends[before])) / 2;
  return Math.log(rateOf(last) / rateOf(before)) / apart;
}

/**
 * Where the last count went against the trend, the fit puts that down to chance, but in real weekly counts it is as
 * often a turn. So from the day `informed` on, the band holds the Rt of that last step, moved further past 1
 * by half the trend's own logarithm of Rt.
 */
export function withHintedTurn(
  band: Band,
  informed: number,
  stream: Stream,
  days: number,
  { mean, sd }: Assumed["generationTime"],
): Band {
  const [growth, now] = [lastGrowth(stream, days), band.estimate[informed]];
  if (growth === undefined || !(growth * now < 0)) return band;
  const spread = (sd / mean) ** 2;
  const turned = Math.log(Math.max(0.5, 1 + growth * mean * spread)) / spread - now / 2;
  const reaching = (ends: number[], pick: (a: number, b: number) => number): number[] =>
    ends.map((end, at) => (at < informed ? end : pick(end, turned)));
  return now > 0
    ? { ...band, lower: reaching(band.lower, Math.min) }
    : { ...band, upper: reaching(band.upper, Math.max) };
}
