import { minimizeScalar } from "../numerics/roots.ts";
import type { Probe } from "./probe.ts";
import type { Observer, Step } from "./step.ts";

/** The share of a step over which its slope at an end is taken, and to which a summit is found. */
const INWARD = 1e-6;

/** A value and when it was reached. */
export interface Extreme {
  value: number;
  time: number;
}

/** Finds the highest point of one value, between the output times too, and the range of some others. */
export class Extremes implements Observer {
  readonly peak: Extreme = { value: -Infinity, time: NaN };
  /** With the index of the other value that reached it. */
  readonly lowest = { value: Infinity, time: NaN, index: 0 };
  readonly highest = { value: -Infinity, time: NaN, index: 0 };
  /** The one value at the latest time seen. */
  latest = NaN;
  private readonly height: Probe;
  private readonly all: Probe;
  private readonly ranged: number;

  /** `height` reads the one value. `all` reads it, then `ranged` others, then any that are only wanted at the end. */
  constructor(height: Probe, all: Probe, ranged: number) {
    this.height = height;
    this.all = all;
    this.ranged = ranged;
  }

  restart(): void {
    [this.peak.value, this.lowest.value, this.highest.value] = [-Infinity, Infinity, -Infinity];
  }

  private note(value: number, time: number): void {
    if (!(value > this.peak.value)) return;
    this.peak.value = value;
    this.peak.time = time;
  }

  private visit(step: Step, side: "from" | "to"): void {
    const { all, lowest, highest } = this;
    const time = side === "to" ? step.to : step.from;
    all.at(time);
    for (let index = 0; index < this.ranged; index++) {
      const value = all.out[index + 1];
      const record = value < lowest.value ? lowest : value > highest.value ? highest : undefined;
      if (!record) continue;
      record.value = value;
      record.time = time;
      record.index = index;
    }
    this.note((this.latest = all.out[0]), time);
  }

  private searchWithin({ from, to }: Step): void {
    const { height } = this;
    const summit = minimizeScalar((time) => (height.at(time), -height.out[0]), from, to, INWARD * (to - from));
    this.note(-summit.value, summit.x);
  }

  observe(step: Step): void {
    if (step.afterJump) this.visit(step, "from");
    const start = this.latest;
    this.visit(step, "to");
    const { from, to } = step;
    const { latest: end, height } = this;
    // A step holds the peak only if it is near the record, and leaves each of its ends upwards.
    const higher = end >= start ? end : start;
    if (higher < 0.9 * this.peak.value || to === from) return;
    height.at(end >= start ? to - INWARD * (to - from) : from + INWARD * (to - from));
    if (height.out[0] > higher) this.searchWithin(step);
  }
}
