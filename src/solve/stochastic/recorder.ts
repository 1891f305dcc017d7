import type { Process } from "./process.ts";

/** One random outbreak. */
export interface Realization {
  /** Row by row for each time: the process's reported values, then each flow's running total. */
  rows: Float64Array;
  /** The people moved by each flow by the end. */
  totals: Float64Array;
  firstCases: number;
  peak: number;
  peakTime: number;
  /** Whether nobody is infected at the end. */
  ended: boolean;
  events: number;
}

/** Keeps what a run did: its state at the output times, its totals and its peak. */
export class Recorder {
  /** The next output time. */
  next: number;
  peak = -Infinity;
  peakTime = 0;
  private readonly totals: Float64Array;
  private readonly process: Process;
  private readonly times: ArrayLike<number>;
  private readonly rows: Float64Array;
  private readonly firstCases: number;
  private row = 0;

  /** Make it once the initial counts are in place. The run keeps the `totals` up to date. */
  constructor(process: Process, times: ArrayLike<number>, totals: Float64Array) {
    this.process = process;
    this.times = times;
    this.totals = totals;
    this.rows = new Float64Array(times.length * (process.reported.length + this.totals.length));
    this.firstCases = process.infectedCount;
    this.next = times[0] ?? Infinity;
  }

  /** Notes the prevalence as last evaluated. */
  notePeak(time: number): void {
    const prevalence = this.process.out[this.process.prevalenceAt];
    if (!(prevalence > this.peak)) return;
    this.peak = prevalence;
    this.peakTime = time;
  }

  /** Records the present state for every output time before this one. */
  recordBefore(time: number): void {
    const { process, times, rows, totals } = this;
    const width = process.reported.length + totals.length;
    for (; this.next < time; this.next = times[++this.row] ?? Infinity) {
      process.read(this.next, rows.subarray(this.row * width));
      rows.set(totals, this.row * width + process.reported.length);
    }
  }

  finish(events: number): Realization {
    this.recordBefore(Infinity);
    const { rows, totals, firstCases, peak, peakTime } = this;
    return { rows, totals, firstCases, peak, peakTime, ended: this.process.infectedCount === 0, events };
  }
}
