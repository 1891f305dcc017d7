import type { Random } from "../../numerics/random.ts";
import type { PausedRuns } from "../../solve/stochastic/paused-runs.ts";
import type { Layout } from "../../solve/stochastic/run-layout.ts";
import type { Swarm } from "./swarm.ts";
import type { Stop } from "./stops.ts";

/** What the particles did up to one stop. `signals` has each particle's for each of the stop's values. */
interface Generation {
  parents: Int32Array;
  infected: Float32Array;
  signals: Float32Array;
}

/** The family tree of a filter's particles, from which whole histories are read. */
export class Trace {
  /** For each stop, some of the runs that set out for it, drawn by weight. */
  readonly outset: PausedRuns[] = [];
  readonly kept: number;
  private readonly random: Random;
  private readonly generations: Generation[] = [];
  private firstCases = new Float32Array(0);
  private readonly layout: Layout;
  private readonly counted: readonly number[];
  private readonly shown: readonly number[];

  /** `counted` are the places in a row that add up to the first cases, and `shown` to the level that is followed. */
  constructor(layout: Layout, counted: readonly number[], shown: readonly number[], kept: number, random: Random) {
    [this.kept, this.random] = [kept, random];
    [this.layout, this.counted, this.shown] = [layout, counted, shown];
  }

  private sums({ rows, count }: Swarm, places: readonly number[]): Float32Array<ArrayBuffer> {
    const sums = new Float32Array(count);
    for (const column of places)
      for (let place = 0; place < count; place++) sums[place] += rows[place * this.layout.width + column];
    return sums;
  }

  signal(rows: Float64Array, at: number, stream: number): number {
    return rows[at + this.layout.readingsAt + stream] - rows[at + this.layout.notesAt + stream];
  }

  begin(swarm: Swarm): void {
    this.firstCases = this.sums(swarm, this.counted);
  }

  /** Notes the swarm that is about to leave for the next stop. */
  leave(swarm: Swarm): void {
    if (this.kept === 0) return;
    const places = Array.from({ length: this.kept }, () => swarm.pick(this.random));
    this.outset.push(swarm.copies(places, this.layout.width));
  }

  keep({ data }: Stop, swarm: Swarm): void {
    const { rows, count } = swarm;
    const [parents, signals] = [new Int32Array(count), new Float32Array(count * data.length)];
    for (let place = 0; place < count; place++) {
      parents[place] = swarm.parents[place];
      for (let index = 0; index < data.length; index++)
        signals[place * data.length + index] = this.signal(rows, place * this.layout.width, data[index].stream);
    }
    this.generations.push({ parents, signals, infected: this.sums(swarm, this.shown) });
  }

  /** What led to one of the last particles: by stop, the level and the signals. */
  lineOf(last: number): { firstCases: number; infected: number[]; signals: Float32Array[] } {
    const [infected, signals]: [number[], Float32Array[]] = [[], []];
    let place = last;
    for (const generation of this.generations.toReversed()) {
      const size = generation.signals.length / generation.parents.length;
      infected.push(generation.infected[place]);
      signals.push(generation.signals.subarray(place * size, (place + 1) * size));
      place = generation.parents[place];
    }
    return { firstCases: this.firstCases[place], infected: infected.reverse(), signals: signals.reverse() };
  }
}
