import { type Entry, KNOWN, type Tape } from "../../numerics/gaussian/tape.ts";
import type { Lags } from "./lags.ts";

/** A value in each step, with the entry that stands for its change on a tape. Place 0 is the step before the first. */
export class Trail {
  readonly values: Float64Array;
  readonly entries: Int32Array;

  constructor(steps: number) {
    this.values = new Float64Array(steps + 1);
    this.entries = new Int32Array(steps + 1).fill(KNOWN);
  }

  /** Takes an amount from the values of a step and of so many before it. */
  lower(step: number, reach: number, amount: number): void {
    for (let lag = 0; lag <= reach; lag++) this.values[step + 1 - lag] -= amount;
  }

  /** The weighted sum of the values from `fromLag` steps before `step` back. Its terms are added to the tape's open entry. */
  lagged(tape: Tape, weights: readonly number[], step: number, fromLag: number): number {
    const { values, entries } = this;
    let sum = 0;
    for (let lag = fromLag, end = Math.min(weights.length, step + 2); lag < end; lag++) {
      sum += weights[lag] * values[step + 1 - lag];
      tape.add(entries[step + 1 - lag], weights[lag]);
    }
    return sum;
  }
}

/** The part of a convolution that comes from earlier steps. */
export class Recall {
  readonly lags: Lags;
  private readonly trail: Trail;
  private readonly sums: number[];
  private readonly entries: Entry[];

  constructor(trail: Trail, lags: Lags) {
    this.trail = trail;
    this.lags = lags;
    this.sums = lags.tail.map(() => 0);
    this.entries = lags.tail.map(() => KNOWN);
  }

  /** To be called for each step in turn. The sum's terms are left in the tape's open entry. */
  at(tape: Tape, step: number): number {
    const { trail, sums, entries } = this;
    const { weights, tail } = this.lags;
    const leaving = step + 1 - weights.length;
    for (let k = 0; leaving >= 0 && k < tail.length; k++) {
      sums[k] = tail[k].decay * sums[k] + trail.values[leaving];
      tape.add(entries[k], tail[k].decay);
      tape.add(trail.entries[leaving], 1);
      entries[k] = tape.variable();
    }
    let sum = trail.lagged(tape, weights, step, 1);
    for (let k = 0; k < tail.length; k++) {
      sum += tail[k].weight * sums[k];
      tape.add(entries[k], tail[k].weight);
    }
    return sum;
  }
}
