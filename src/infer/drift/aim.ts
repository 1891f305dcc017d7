// A draw is made on a linearisation, and sums of exponentials are convex, so as it stands it would fill too many beds.
// Its walks are moved as a whole until its curves end as far from the best ones as the linearisation meant.
import { solveLinear } from "../../numerics/linear.ts";
import type { Guess } from "../methods/nested-laplace.ts";
import type { DriftTarget } from "./target.ts";

const NUDGE = 0.01;
/** A larger move would be no correction. */
const MOST_MOVE = 0.5;

export interface Aim {
  /** The streams that own a walk. */
  streams: number[];
  /** `deviations` are those of the logarithm of each such stream's last value. It uses the target's tape. */
  correct(draw: Guess, deviations: readonly number[]): Guess;
}

export function prepareAim(target: DriftTarget, centre: Guess): Aim {
  const { walks, care, grid } = target.plan;
  const streams = walks.map(({ parameter }) => care?.owned.indexOf(parameter.name) ?? -1);
  const lastOf = ({ point, latent }: Guess): number[] => {
    const reports = target.linearize(point, latent)?.reports;
    return streams.map((index) => Math.log(reports?.[index].trend.at(-1) ?? NaN));
  };
  const moved = ({ point, latent }: Guess, moves: readonly number[]): Guess => {
    const own = latent.slice();
    walks.forEach(({ path }, i) => {
      for (let step = 0; step < grid.steps; step++) own[target.pathsAt + path * grid.steps + step] += moves[i];
    });
    return { point, latent: own };
  };
  if (walks.length === 0) return { streams, correct: (draw) => draw };
  const base = lastOf(centre);
  const nudged = walks.map((_, i) =>
    lastOf(
      moved(
        centre,
        walks.map((__, j) => (i === j ? NUDGE : 0)),
      ),
    ),
  );
  const slopes = base.map((last, stream) => nudged.map((own) => (own[stream] - last) / NUDGE));
  return {
    streams,
    correct(draw, deviations) {
      const moves = solveLinear(
        slopes,
        lastOf(draw).map((last, i) => base[i] + deviations[i] - last),
      );
      if (!moves?.every(Number.isFinite)) return draw;
      return moved(
        draw,
        moves.map((move) => Math.max(-MOST_MOVE, Math.min(MOST_MOVE, move))),
      );
    },
  };
}
