import { findRoot, minimizeScalar } from "../../numerics/roots.ts";
import type { Probe } from "../../solve/probe.ts";
import type { Observer, Step } from "../../solve/step.ts";

/** The parts that each step is looked at in. */
const PARTS = 4;
/** Only a step this near the record or the capacity is searched for a summit between its looks. */
const NEAR = 0.9;
/** Of separate peaks this close, as a trigger makes them, the first is the one that is timed. */
const TIE = 1e-5;
/** A value is rising if its present rate would add this share to it over the time that was followed. */
const RISING = 0.01;
/** A comeback reaches one person, and this share of the peak, which no error of the solver's does. */
const COMEBACK = 1e-3;

/** Follows one value from a time on, between the output times too: its peak, and the time that it spends over a capacity. */
export class Load implements Observer {
  peak = -Infinity;
  peakTime = NaN;
  timeOver = 0;
  /** When it first passed the capacity. */
  firstOver = Infinity;
  /** The lowest value that was later followed by a comeback. */
  trough = Infinity;
  last = NaN;
  /** When it last stopped climbing. */
  turnedAt = -Infinity;
  private climbing = false;
  private lowestSincePeak = Infinity;
  /** Whether it has come well down since the peak that is timed. */
  private fallen = false;
  private lowest = Infinity;
  private readonly probe: Probe;
  private readonly from: number;
  private readonly capacity: number;

  constructor(probe: Probe, from: number, capacity: number) {
    this.probe = probe;
    this.from = from;
    this.capacity = capacity;
  }

  /** Whether it is going up at the end: to a new peak, or from a trough by more than a steady level wavers. */
  get rising(): boolean {
    return this.climbing && (this.last >= this.peak || NEAR * this.last > this.lowestSincePeak);
  }

  restart(): void {
    Object.assign(this, new Load(this.probe, this.from, this.capacity));
  }

  private note(time: number, value: number): void {
    if (value > this.peak + (this.fallen ? TIE * Math.abs(value) : 0)) [this.peakTime, this.fallen] = [time, false];
    this.fallen ||= value < NEAR * this.peak;
    this.lowestSincePeak = value >= this.peak ? value : Math.min(this.lowestSincePeak, value);
    this.peak = Math.max(this.peak, value);
    if (value >= Math.max(1, COMEBACK * this.peak)) this.trough = Math.min(this.trough, this.lowest);
    if (this.peak >= 1) this.lowest = Math.min(this.lowest, value);
    this.last = value;
  }

  observe(step: Step): void {
    const { capacity, probe } = this;
    const [from, to] = [Math.max(step.from, this.from), step.to];
    if (to < from || (to === from && step.from < to)) return;
    const read = (time: number): number => (probe.at(time), probe.out[0]);
    const times = Array.from({ length: PARTS + 1 }, (_, part) =>
      part === PARTS ? to : from + ((to - from) * part) / PARTS,
    );
    const values = times.map(read);
    const top = values.indexOf(Math.max(...values));
    const [gain, last] = [values[PARTS] - values[PARTS - 1], values[PARTS]];
    const climbed = this.climbing;
    if (to > from) this.climbing = gain * PARTS * (to - this.from) > RISING * Math.abs(last) * (to - from);
    if (climbed && !this.climbing) this.turnedAt = to;
    if (to > from && values[top] > NEAR * Math.min(this.peak, capacity)) {
      const inward = 1e-6 * (to - from);
      const isEnd = top === 0 || top === PARTS;
      if (!isEnd || read(times[top] + (top === 0 ? inward : -inward)) > values[top]) {
        const { x, value } = minimizeScalar(
          (time) => -read(time),
          times[top - 1] ?? from,
          times[top + 1] ?? to,
          inward,
        );
        const place = x < times[top] ? top : top + 1;
        times.splice(place, 0, x);
        values.splice(place, 0, -value);
      }
    }
    times.forEach((time, look) => {
      this.note(time, values[look]);
      const [wasOver, isOver] = [values[look - 1] > capacity, values[look] > capacity];
      if (look === 0 || !(wasOver || isOver)) return;
      const before = times[look - 1];
      const crossing = wasOver && isOver ? NaN : findRoot((moment) => read(moment) - capacity, before, time);
      const [start, end] = [wasOver ? before : crossing, isOver ? time : crossing];
      this.timeOver += end - start;
      this.firstOver = Math.min(this.firstOver, start);
    });
  }
}
