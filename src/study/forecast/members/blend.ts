// The members' paths as one first guess.
import { sum } from "../../../numerics/statistics.ts";
import type { FirstGuess } from "../track.ts";
import { MEMBERS } from "./member-table.ts";

/** Members are weighted by their errors a week ahead, over this many past origins. */
export const WEIGHTING_WEEKS = 12;
/** Added to each member's summed squared error, so that a short or quiet record moves the weights little. */
const PRIOR_SQUARED_ERROR = 0.3;

/** One for each member, in the table's order. Undefined where it has none. */
export type Paths = readonly (number[] | undefined)[];

/** Each member's prior weight over the square of its recent squared error (after Bates and Granger 1969). */
export function weightsOf(paths: Paths, record: readonly { paths: Paths; observed: number }[]): number[] {
  const weights = MEMBERS.map(({ weight }, at) => {
    let error = PRIOR_SQUARED_ERROR;
    for (const past of record) error += (past.observed - (past.paths[at]?.[0] ?? past.observed)) ** 2;
    return paths[at] ? weight / error ** 2 : 0;
  });
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

/** Their weighted mean, on the log scale. Those that foresee a crash widen its lower side. */
export function blendOf(paths: Paths, weights: readonly number[], weeks: number): FirstGuess {
  const meanOf = (valueOf: (centre: number, week: number) => number): number[] =>
    Array.from({ length: weeks }, (_, week) =>
      paths.reduce((total, path, at) => total + (path ? weights[at] * valueOf(path[week], week) : 0), 0),
    );
  const centres = meanOf((centre) => centre);
  return { centres, downsides: meanOf((centre, week) => Math.min(0, centre - centres[week]) ** 2).map(Math.sqrt) };
}
