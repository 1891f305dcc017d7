import type { Column, Probe } from "./probe.ts";
import type { Observer, Step } from "./step.ts";

/** Reads a probe at given rising times, into one column for each of its values. At a jump it reads the value after. */
export class Sampler<Filled extends Column> implements Observer {
  readonly columns: readonly Filled[];
  /** Whether every value so far was finite, and none negative. */
  ordinary = true;
  private readonly probe: Probe;
  private readonly times: ArrayLike<number>;
  private next = 0;

  constructor(probe: Probe, times: ArrayLike<number>, columns: readonly Filled[]) {
    this.probe = probe;
    this.times = times;
    this.columns = columns;
  }

  restart(): void {
    [this.next, this.ordinary] = [0, true];
  }

  observe(step: Step): void {
    const { times, next: first } = this;
    // A time within rounding of the step's end belongs to the next step.
    const end = step.to > step.from ? step.to - 1e-14 * Math.abs(step.to) : Infinity;
    let last = first;
    while (last < times.length && times[last] < end) last++;
    if (last > first && !this.probe.along(times, first, last, this.columns)) this.ordinary = false;
    this.next = last;
  }
}
