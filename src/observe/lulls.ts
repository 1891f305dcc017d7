// Reporting that sags for some days and recovers, as over a holiday. Without it, each lull would read as a fall in Rt.
import { KNOWN, type Tape } from "../numerics/gaussian/tape.ts";

/** In days: how long a lull lasts. */
export const LULL_MEMORY = 3;

/** The logarithm of a factor on the reports of each step: a first-order autoregression about 0. */
export class Lulls {
  readonly logs: Float64Array;
  readonly entries: Int32Array;
  private readonly tape: Tape;
  private readonly sizeAt: (step: number) => number;
  private readonly kept: number;

  /** `entries` are filled in. `sizeAt` gives the sd of a logarithm, and `steps` are those that it is remembered for. */
  constructor(tape: Tape, logs: Float64Array, entries: Int32Array, sizeAt: (step: number) => number, steps: number) {
    [this.tape, this.logs, this.entries, this.sizeAt] = [tape, logs, entries, sizeAt];
    this.kept = Math.exp(-1 / steps);
  }

  advance(step: number): void {
    const { tape, logs, entries } = this;
    const kept = step > 0 ? this.kept : 0;
    tape.add(entries[step - 1] ?? KNOWN, kept);
    entries[step] = tape.variable(kept * (logs[step - 1] ?? 0) - logs[step], this.sizeAt(step) ** 2 * (1 - kept ** 2));
  }
}
