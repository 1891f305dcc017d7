import { interpolate, interpolateSlope, QUARTERS, TERMS, termsThrough } from "./stepper.ts";

/** The recent past of some unknowns, as the interpolants of the steps taken. Before the first step all are 0. */
export class History {
  private readonly slots: readonly number[];
  /** A step's record is its start, one over its length, and the terms of each kept unknown. */
  private readonly stride: number;
  private records: Float64Array;
  private count = 0;
  private reach = 0;
  private at = -1;
  private theta = 0;

  constructor(slots: readonly number[]) {
    this.slots = slots;
    this.stride = 2 + TERMS * slots.length;
    this.records = new Float64Array(64 * this.stride);
  }

  /** Forgets everything. From now on, steps more than `reach` old may be dropped. */
  clear(reach: number): void {
    this.count = 0;
    this.reach = reach;
  }

  record(start: number, length: number, interpolant: Float64Array): void {
    if (this.count * this.stride === this.records.length) this.makeRoom(start);
    const { records, slots } = this;
    let at = this.count++ * this.stride;
    records[at++] = start;
    records[at++] = 1 / length;
    for (let index = 0; index < slots.length; index++)
      for (let term = 0; term < TERMS; term++) records[at++] = interpolant[slots[index] * TERMS + term];
  }

  private makeRoom(now: number): void {
    this.seek(now - this.reach);
    const first = Math.max(0, this.at - this.stride);
    const kept = this.records.subarray(first);
    if (kept.length > first) this.records = new Float64Array(2 * this.records.length);
    this.records.set(kept);
    this.count = kept.length / this.stride;
  }

  /** Chooses the time that `value` and `slope` speak of. */
  seek(time: number): void {
    const { records, stride, count } = this;
    const end = count * stride;
    let { at } = this;
    // Times mostly advance a little, so try the step last read and the next before searching.
    if (at >= 0 && at + stride < end && records[at + stride] <= time) at += stride;
    if (!(at >= 0 && at < end && records[at] <= time && (at + stride === end || time < records[at + stride]))) {
      let low = 0;
      for (let high = count; low < high;) {
        const middle = (low + high) >> 1;
        if (records[middle * stride] <= time) low = middle + 1;
        else high = middle;
      }
      at = (low - 1) * stride;
    }
    this.at = at;
    if (at >= 0) this.theta = (time - records[at]) * records[at + 1];
  }

  /** An unknown's place among those that are kept, or −1. */
  indexOf(slot: number): number {
    return this.slots.indexOf(slot);
  }

  /** The start of the step that holds a time. */
  stepStart(time: number): number {
    this.seek(time);
    return this.at < 0 ? -Infinity : this.records[this.at];
  }

  /** Multiplies an unknown's whole past. */
  scale(index: number, factor: number): void {
    for (let at = 2 + index * TERMS; at < this.count * this.stride; at += this.stride)
      for (let term = 0; term < TERMS; term++) this.records[at + term] *= factor;
  }

  /** Takes a smooth function from an unknown, in every step from a time on. It may read `value` at its own time. */
  subtract(index: number, from: number, amount: (time: number) => number): void {
    const { records, stride } = this;
    this.seek(from);
    for (this.at = Math.max(0, this.at); this.at < this.count * stride; this.at += stride) {
      const values = QUARTERS.map((theta) => {
        this.theta = theta;
        return amount(records[this.at] + theta / records[this.at + 1]);
      });
      termsThrough(values).forEach((term, k) => (records[this.at + 2 + index * TERMS + k] -= term));
    }
    this.at = -1;
  }

  /** `index` counts among the kept unknowns. */
  value(index: number): number {
    return this.at < 0 ? 0 : interpolate(this.records, this.at + 2 + index * TERMS, this.theta);
  }

  slope(index: number): number {
    return this.at < 0
      ? 0
      : interpolateSlope(this.records, this.at + 2 + index * TERMS, this.theta) * this.records[this.at + 1];
  }
}
