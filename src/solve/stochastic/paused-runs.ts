import type { Model } from "../../model/model.ts";
import type { Values } from "../../model/parameters.ts";
import { EventDraws } from "../../numerics/event-draws.ts";
import { type Random, randomStream } from "../../numerics/random.ts";
import type { ValuedLaw } from "../age-functions.ts";
import { SolveError } from "../solve-error.ts";
import { ExactRun } from "./exact.ts";
import { type GeneratedRun, generateRun } from "./generated-run.ts";
import { Guide } from "./guide.ts";
import { LeapRun, planLeaps } from "./leap.ts";
import { Process } from "./process.ts";
import { Recorder } from "./recorder.ts";
import { type Layout, layOut, type Reading } from "./run-layout.ts";

/** Paused runs, side by side. Each is a row of numbers and, where ages matter, its people. */
export class PausedRuns {
  rows = new Float64Array(0);
  readonly ages: unknown[] = [];

  /** Makes room for this many numbers, and keeps those that it has. */
  reserve(length: number): void {
    if (length <= this.rows.length) return;
    const rows = new Float64Array(Math.max(length, Math.ceil(1.5 * this.rows.length)));
    rows.set(this.rows);
    this.rows = rows;
  }
}

/** A run of either method. Its ages go back only to the method that gave them. */
interface Run {
  totals: Float64Array;
  begin(start: number, until: number): void;
  resume(ages: unknown, time: number, until: number, span: number): void;
  advance(recorder: Recorder, most: number, guide?: Guide): number;
  pause(): unknown;
}

/** What a set of runs shares. */
export interface Setting {
  values: Values;
  /** The law of each delayed reading. */
  delays: ValuedLaw[];
  /** The seed and the indices of the random stream. */
  stream: [number, ...number[]];
  /** The length of a leap, or null for exact runs. */
  step: number | null;
  /** The last time that leaps are planned for. */
  until: number;
  /** Whether the peak and every flow's total are wanted. The runs are the same either way. */
  full: boolean;
}

/** Starts runs of a model's random process, and takes copies of them forward, a stretch at a time. */
export class Mover {
  readonly process: Process;
  readonly layout: Layout;
  /** For the first reading that asked to be `guided` and can be. */
  readonly guided?: { reading: number; guide: Guide };
  random: Random = randomStream(0);
  private readonly start: number;
  private readonly span: number;
  private readonly draws = new EventDraws();
  /** Brief and full: each free, then guided. */
  private readonly generated: (GeneratedRun | undefined)[][];
  private readonly reported: Float64Array;
  private quick: (GeneratedRun | undefined)[] = [];
  private run: Run;
  private recorder: Recorder;

  /** `span` is the length of the time that the runs are mainly for. */
  constructor(model: Model, values: Values, given: ReadonlySet<string>, readings: readonly Reading[], span: number) {
    const delayed = readings.filter((reading) => "flows" in reading && reading.delayed).length;
    const process = (this.process = new Process(model, values, given, delayed));
    this.layout = layOut(process, readings);
    [this.start, this.span] = [model.start, span];
    [this.guided] = this.layout.readings.flatMap((placed, reading) => {
      const wanted = readings[reading];
      const suits = "flows" in wanted && wanted.guided && !wanted.delayed && !process.inexact;
      const guide = suits && "routes" in placed && Guide.of(process, placed.routes);
      return guide ? { reading, guide } : [];
    });
    const guides = this.guided ? [undefined, this.guided.guide] : [undefined];
    this.generated = [false, true].map((full) =>
      guides.map((guide) => generateRun(process, this.layout, this.draws, { full, guide })),
    );
    this.reported = new Float64Array(process.reported.length);
    this.run = new ExactRun(process, this.random);
    this.recorder = new Recorder(process, [], this.run.totals);
  }

  /** Whether runs go by the generated loop, which is some ten times as fast. */
  get isGenerated(): boolean {
    return this.generated[0][0] !== undefined;
  }

  /** About how many seconds some events take, over so many calls of `advance`. It is a fixed rule, and no timing. */
  costOf(events: number, moves: number): number {
    const { process } = this;
    const size = 1 + process.routes.length / 8;
    if (this.isGenerated) return size * (18e-9 * events + (this.guided ? 250e-9 : 100e-9) * moves);
    const perMove = process.wards.some(({ weightings }) => weightings.length > 0) ? 10e-6 : 2e-6;
    return size * ((process.drifts ? 400e-9 : 200e-9) * events + perMove * moves);
  }

  /** What follows depends on the setting alone, and not on any run before it. */
  set({ values, delays, stream: [seed, ...indices], step, until, full }: Setting): void {
    const { process, start } = this;
    const late = this.layout.readings.flatMap((reading) =>
      "routes" in reading && reading.awaited !== undefined ? [reading.routes] : [],
    );
    process.setValues(
      values,
      late.map((routes, series) => ({ routes, law: delays[series] })),
    );
    this.random = randomStream(seed, ...indices);
    this.draws.restart(seed, indices);
    this.quick = step === null ? this.generated[Number(full)] : [];
    if (this.quick[0]) return;
    this.run =
      step === null
        ? new ExactRun(process, this.random)
        : new LeapRun(process, this.random, planLeaps(process, start, until, step));
    this.recorder = new Recorder(process, [], this.run.totals);
  }

  /** Whether every run has the same counts at the start, so that one can stand for all. */
  get startsAlike(): boolean {
    return this.process.initialCounts.every(Number.isInteger);
  }

  /** Puts a new run, at the model's start, in a place. */
  begin(target: PausedRuns, place: number): void {
    const { process, layout, run, recorder, start } = this;
    const quick = this.quick[0];
    const [rows, at] = [target.rows, place * layout.width];
    for (let column = 0; column < layout.width; column++) rows[at + column] = 0;
    if (quick) {
      const counts = process.begin(this.random);
      for (let column = 0; column < counts.length; column++) rows[at + column] = counts[column];
      rows[at + layout.peakAt] = -Infinity;
      quick(rows, at, rows, at, start, start, 0);
      return;
    }
    run.begin(start, start);
    recorder.peak = -Infinity;
    run.advance(recorder, Infinity);
    this.save(target, place, start);
  }

  /**
   * Takes a copy of a paused run from one time to another, and leaves it in a place, which may be its own. Returns the
   * number of events or leaps. If that is `most`, the run was cut short and is of no use. A `guide` must be this
   * mover's own, and must have begun.
   */
  advance(
    source: PausedRuns,
    parent: number,
    target: PausedRuns,
    place: number,
    time: number,
    until: number,
    most: number,
    guide?: Guide,
  ): number {
    const { process } = this;
    const quick = this.quick[guide ? 1 : 0];
    const { width, notesAt } = this.layout;
    const span = Math.max(this.span, until - time);
    const to = place * width;
    if (!quick) {
      this.load(source.rows, parent * width);
      this.run.resume(source.ages[parent], time, until, span);
      const events = this.run.advance(this.recorder, most, guide);
      for (let column = notesAt; column < width; column++)
        target.rows[to + column] = source.rows[parent * width + column];
      this.save(target, place, until);
      return events;
    }
    for (let events = 0, rows = source.rows, from = parent * width; ; rows = target.rows, from = to) {
      const end = Math.min(until, process.nextSwitch(time, until, span));
      const more = quick(rows, from, target.rows, to, time, end, most - events);
      if (more < 0) this.refuseRate(target.rows, to, time);
      events += more;
      if (end === until || events >= most) return events;
      time = end;
    }
  }

  private refuseRate(rows: Float64Array, at: number, time: number): never {
    const { process } = this;
    this.load(rows, at);
    process.evaluate(time);
    for (const route of process.routes) process.rateOf(route, route.rateAt as number, time);
    throw new SolveError("The rates of a random run add up to more than any number.");
  }

  private load(rows: Float64Array, at: number): void {
    const { state, constants, triggers } = this.process;
    const { totalsAt, latchesAt, peakAt } = this.layout;
    const { totals } = this.run;
    for (let column = 0; column < totalsAt; column++) state[column] = rows[at + column];
    for (let route = 0; route < totals.length; route++) totals[route] = rows[at + totalsAt + route];
    for (let index = 0; index < triggers.length; index++)
      constants[triggers[index].latch] = rows[at + latchesAt + index];
    this.recorder.peak = rows[at + peakAt];
    this.recorder.peakTime = rows[at + peakAt + 1];
  }

  private save(target: PausedRuns, place: number, time: number): void {
    const { process, reported } = this;
    const { state, constants, triggers } = process;
    const { totalsAt, latchesAt, peakAt, readingsAt, readings, width } = this.layout;
    const { totals } = this.run;
    const { rows } = target;
    const at = place * width;
    for (let column = 0; column < totalsAt; column++) rows[at + column] = state[column];
    for (let route = 0; route < totals.length; route++) rows[at + totalsAt + route] = totals[route];
    for (let index = 0; index < triggers.length; index++)
      rows[at + latchesAt + index] = constants[triggers[index].latch];
    rows[at + peakAt] = this.recorder.peak;
    rows[at + peakAt + 1] = this.recorder.peakTime;
    for (let index = 0; index < readings.length; index++) {
      const reading = readings[index];
      let value = 0;
      if ("level" in reading) {
        process.read(time, reported);
        value = reported[reading.place];
      } else {
        for (const route of reading.routes) value += totals[route];
        if (reading.awaited !== undefined) value -= state[reading.awaited];
      }
      rows[at + readingsAt + index] = value;
    }
    target.ages[place] = this.run.pause();
  }
}
