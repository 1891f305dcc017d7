// A stream's expected values from a curve known in equal steps, each with its linearisation on a tape.
import { KNOWN, type Tape } from "../numerics/gaussian/tape.ts";
import { Trail } from "../solve/stepped/trail.ts";
import { type Delay, delayedCurve } from "./delay.ts";
import type { Lulls } from "./lulls.ts";
import type { Stream } from "./observations.ts";
import type { SharesReported } from "./unfinished.ts";
import type { WeeklyPattern } from "./weekly-pattern.ts";

/** The share of reports, the latest to come, that a delay leaves out. The rest are scaled up to make it good. */
const NEGLIGIBLE = 0.002;
const LEAST = 1e-12;

/** What each value is made of: a weight for each step from `first` on, and that step's weekday if it matters. */
export interface Share {
  /** Its row in the series. */
  row: number;
  first: number;
  weights: number[];
  weekdays?: number[];
}

/** `begin` is when the first step begins, counted from the time origin. */
export function sharesOf({ series, rows, begins, ends, weekdays }: Stream, begin: number, step: number): Share[] {
  return ends.map((end, row) => {
    const [from, to] = [(begins[row] - begin) / step, (end - begin) / step];
    if (series.kind === "prevalence") {
      const first = Math.max(0, Math.floor(to - 0.5));
      return { row: rows[row], first, weights: [1.5 - (to - first), to - first - 0.5] };
    }
    const first = Math.floor(from + 1e-9);
    const steps = Array.from({ length: Math.ceil(to - 1e-9) - first }, (_, index) => first + index);
    return {
      row: rows[row],
      first,
      weights: steps.map((at) => step * (Math.min(to, at + 1) - Math.max(from, at))),
      weekdays: weekdays && steps.map((at) => (((weekdays[row] - Math.floor((to - at - 0.5) * step)) % 7) + 7) % 7),
    };
  });
}

/** The share of events reported after each number of steps. */
export function delayWeights(delay: Delay | undefined, step: number, steps: number): number[] {
  if (!delay) return [1];
  const all = delayedCurve(delay, step, new Float64Array(steps).fill(1, 0, 1));
  let [length, total] = [0, 0];
  while (length < steps && total < 1 - NEGLIGIBLE) total += all[length++];
  return Array.from(all.subarray(0, length), (weight) => weight / Math.max(total, 1 - NEGLIGIBLE));
}

export class SteppedReports {
  /** What the stream counts, to be filled in step by step. */
  readonly counted: Trail;
  /** For each value: what is expected with and without weekday factors and lulls, and the reading of the change in its logarithm. */
  readonly expected: Float64Array;
  readonly trend: Float64Array;
  readonly readings: Int32Array;
  private readonly delayed: Trail;
  private readonly tape: Tape;
  private readonly shares: readonly Share[];
  private readonly own: {
    reporting: number;
    delay: readonly number[];
    weekdays?: WeeklyPattern;
    lulls?: Lulls;
    late?: SharesReported;
  };
  private row = 0;

  constructor(tape: Tape, shares: readonly Share[], steps: number, own: SteppedReports["own"]) {
    [this.tape, this.shares, this.own] = [tape, shares, own];
    this.counted = new Trail(steps);
    this.delayed = own.delay.length > 1 ? new Trail(steps) : this.counted;
    [this.expected, this.trend] = [new Float64Array(shares.length), new Float64Array(shares.length)];
    this.readings = new Int32Array(shares.length).fill(KNOWN);
  }

  /** Makes every value that this step completes. */
  after(step: number): void {
    const { tape, shares, counted, delayed, own } = this;
    own.lulls?.advance(step);
    if (delayed !== counted && step >= shares[this.row]?.first) {
      delayed.values[step + 1] = counted.lagged(tape, own.delay, step, 0);
      delayed.entries[step + 1] = tape.variable();
    }
    for (; this.row < shares.length && shares[this.row].first + shares[this.row].weights.length <= step + 1; this.row++)
      this.complete(this.row);
  }

  private complete(row: number): void {
    const { tape, delayed } = this;
    const { reporting, weekdays: pattern, lulls, late } = this.own;
    const { first, weights, weekdays } = this.shares[row];
    const factorOf = (k: number): number =>
      (pattern && weekdays ? pattern.factors[weekdays[k]] : 1) * (lulls ? Math.exp(lulls.logs[first + k]) : 1);
    late?.reach(this.shares[row].row);
    let [total, plain] = [0, 0];
    for (let k = 0; k < weights.length; k++) {
      plain += weights[k] * delayed.values[first + k + 1];
      total += weights[k] * delayed.values[first + k + 1] * factorOf(k);
    }
    for (let k = 0; total > LEAST && k < weights.length; k++) {
      const share = (weights[k] * factorOf(k)) / total;
      tape.add(delayed.entries[first + k + 1], share);
      if (lulls) tape.add(lulls.entries[first + k], share * delayed.values[first + k + 1]);
      if (pattern && weekdays) tape.add(pattern.entries[weekdays[k]], share * delayed.values[first + k + 1]);
    }
    const reported = late?.of(this.shares[row].row) ?? 1;
    this.readings[row] = tape.reading();
    [this.expected[row], this.trend[row]] = [reporting * reported * total, reporting * plain];
  }
}
