import { minimizeScalar } from "../numerics/roots.ts";
import type { Program } from "./program/compile.ts";
import type { Observer, Step } from "./step.ts";

/** A value and when it was reached. */
export interface Extreme {
  value: number;
  time: number;
}

/** Finds the highest point of a program's first output, between the output times too, and the range of its others. */
export class Extremes implements Observer {
  readonly peak: Extreme = { value: -Infinity, time: NaN };
  /** With the index of the output that reached it, counted from the second. */
  readonly lowest = { value: Infinity, time: NaN, index: 0 };
  readonly highest = { value: -Infinity, time: NaN, index: 0 };
  /** The outputs at the latest time seen. */
  readonly latest: Float64Array;
  private readonly program: Program;
  private readonly ranged: number;

  /** `ranged` outputs after the first have their range kept. Any after those are only read. */
  constructor(program: Program, ranged: number, latest: Float64Array) {
    this.program = program;
    this.ranged = ranged;
    this.latest = latest;
  }

  private visit(step: Step, time: number): number {
    const { latest, peak, lowest, highest } = this;
    step.read(this.program, time, latest);
    if (latest[0] > peak.value) {
      peak.value = latest[0];
      peak.time = time;
    }
    for (let index = 0; index < this.ranged; index++) {
      const value = latest[index + 1];
      const record = value < lowest.value ? lowest : value > highest.value ? highest : undefined;
      if (!record) continue;
      record.value = value;
      record.time = time;
      record.index = index;
    }
    return latest[0];
  }

  observe(step: Step): void {
    const { from, to } = step;
    const start = step.afterJump ? this.visit(step, from) : this.latest[0];
    const end = this.visit(step, to);
    // A step holds the peak only if it is near the record, and leaves each of its ends upwards.
    if (Math.max(start, end) < 0.9 * this.peak.value || to === from) return;
    const inward = 1e-6 * (to - from);
    const higher = end >= start ? this.visit(step, to - inward) > end : this.visit(step, from + inward) > start;
    if (higher) minimizeScalar((time) => -this.visit(step, time), from, to, inward);
    if (higher || end < start) this.visit(step, to);
    this.latest[0] = end;
  }
}
