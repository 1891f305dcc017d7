import type { Random } from "../../numerics/random.ts";
import { PausedRuns } from "../../solve/stochastic/paused-runs.ts";

/** Particles: paused runs, with their weights. */
export class Swarm extends PausedRuns {
  count = 0;
  total = 0;
  readonly weights: number[] = [];
  /** Each one's place in the swarm before. */
  readonly parents: number[] = [];

  /** The place of one, by its weight. */
  pick(random: Random): number {
    const { weights, count } = this;
    let place = 0;
    for (let left = random() * this.total - weights[0]; left > 0 && place + 1 < count;) left -= weights[++place];
    return place;
  }

  /** Copies of the runs in some places. */
  copies(places: readonly number[], width: number): PausedRuns {
    const runs = new PausedRuns();
    runs.reserve(places.length * width);
    places.forEach((place, at) => {
      for (let column = 0; column < width; column++) runs.rows[at * width + column] = this.rows[place * width + column];
      runs.ages[at] = this.ages[place];
    });
    return runs;
  }
}
