import { flowsIn } from "../../model/flow-sums.ts";
import { resolveParameters } from "../../model/parameters.ts";
import { factorOver } from "../../observe/weekdays.ts";
import { type Ending, endingOf, endsNowhere } from "../../solve/stochastic/ending.ts";
import { Mover } from "../../solve/stochastic/paused-runs.ts";
import type { Reading } from "../../solve/stochastic/run-layout.ts";
import { isUnsolvable, observationAt, type Problem } from "../target/problem.ts";
import { toCoordinate } from "../target/scale.ts";
import { type Stop, stopsOf } from "./stops.ts";
import { Swarm } from "./swarm.ts";
import type { Trace } from "./trace.ts";

/** The most runs that are made at one stop: for each match that is wanted, and in all. */
const TRIES_FOR_A_MATCH = 256;
/**
 * A guided run's weight is taken relative to a Poisson count's at its best, which it can pass a little. A filter with
 * guides gives up only if the stops to come would have to pass it by this much, in the logarithm.
 */
const GUIDED_LEEWAY = 8;
const MOST_TRIES = 2_000_000;
/** How far runs can be followed past the data, in lengths of the data. */
export const HORIZON = 64;

/** The sum of weights, each at most 1, with which a stop is matched well enough. Few particles need a greater share. */
const matchesFor = (particles: number): number =>
  Math.max(particles / 8, Math.min(particles, 4 * Math.sqrt(particles)));

/** How a filter is run. */
export interface Effort {
  particles: number;
  /** A filter is abandoned if its runs need more events than this on average, or it costs more than this in all. */
  mostEvents: number;
  mostCost: number;
  /** The length of a leap, or null for exact runs. */
  step: number | null;
}

/** What one run of the filter found. */
export interface Filtered {
  /** The log of an unbiased estimate of the likelihood. Null if the filter stopped early. */
  logLikelihood: number | null;
  /** Why it stopped, if it did: no run matched a value; the result was sure to be too low; or as `Effort` says. */
  failure?: "collapsed" | "too-low" | "abandoned" | { unsolvable: string };
  /** The stop with the fewest effective particles, or else the one at which it stopped. */
  narrowest: number;
  fewest: number;
  /** The mean number of events in a run. */
  events: number;
  /** A measure of the work, which is about its time in seconds but is the same on any machine. */
  cost: number;
}

/**
 * A bootstrap particle filter (Gordon, Salmond and Smith 1993) with systematic resampling. Where few runs match a
 * value it draws further batches until enough do, and leaves out the last batch. The batches that it keeps are then
 * exchangeable, so the estimate stays unbiased, as in an "alive" filter.
 */
export class Filter {
  readonly problem: Problem;
  readonly mover: Mover;
  readonly ending: Ending;
  readonly stops: Stop[];
  /** The particles at the latest stop. */
  swarm = new Swarm();
  private next = new Swarm();
  /** Whether the latest batch reached its limit, and was taken back. */
  private isFull = false;
  private work = { events: 0, moves: 0 };

  constructor(problem: Problem) {
    const { model, data, observes, unknowns, given } = (this.problem = problem);
    const parameters = problem.parametersAt(unknowns.map(({ scale, typical }) => toCoordinate(scale, typical)));
    const readings = data.streams.map(({ series, delay, noiseName }, stream): Reading =>
      series.kind === "incidence"
        ? { flows: flowsIn(model, observes[stream]) ?? [], delayed: !!delay, guided: noiseName === "binomial" }
        : { value: observes[stream] },
    );
    const values = resolveParameters(model, parameters);
    const shown = model.observe.prevalence;
    // Where nobody ever leaves the infected, the model's own prevalence says more than their number.
    if (shown && endsNowhere(model)) readings.push({ value: shown });
    this.mover = new Mover(model, values, new Set(Object.keys(parameters)), readings, data.duration);
    const constant = model.parameters.filter(
      ({ name, value, course }) => !course && (name in given || (value.type === "number" && !(name in parameters))),
    );
    const fixed = Object.fromEntries(constant.map(({ name }) => [name, values[name]]));
    this.ending = endingOf(model, this.mover.process, fixed);
    this.stops = stopsOf(data.streams, observes.map(this.ending.silences), this.mover.guided?.reading);
  }

  /** Whether nobody is infected in the run that starts at a place in some rows. */
  isOver(rows: Float64Array, at: number): boolean {
    const { places } = this.ending;
    for (let index = 0; index < places.length; index++) if (rows[at + places[index]] !== 0) return false;
    return true;
  }

  /**
   * Filters at a point, on the random numbers that `stream` names. It gives up once the result is sure to be below
   * `floor`. A `trace` is filled in as it goes, and changes nothing.
   */
  run(
    point: readonly number[],
    effort: Effort,
    stream: [number, ...number[]],
    floor = -Infinity,
    trace?: Trace,
  ): Filtered {
    const found: Filtered = { logLikelihood: null, narrowest: 0, fewest: Infinity, events: 0, cost: 0 };
    this.work = { events: 0, moves: 0 };
    try {
      let height = this.begin(point, effort, stream, trace);
      const bar = floor - (this.mover.guided ? GUIDED_LEEWAY : 0);
      for (let index = 0; index < this.stops.length && !found.failure; index++)
        height += this.step(index, effort, bar - height, found, trace);
      if (!found.failure) found.logLikelihood = height;
    } catch (error) {
      if (!isUnsolvable(error)) throw error;
      found.failure = { unsolvable: error.text };
    }
    if (found.failure) found.fewest = 0;
    found.cost = this.mover.costOf(this.work.events, this.work.moves);
    return found;
  }

  /** Starts the particles, and returns the log-likelihood that a perfect match of every value would have. */
  private begin(point: readonly number[], effort: Effort, stream: [number, ...number[]], trace?: Trace): number {
    const { problem, mover, swarm } = this;
    const { model, data } = problem;
    const observation = observationAt(problem, point);
    mover.set({
      values: resolveParameters(model, problem.parametersAt(point)),
      delays: observation.flatMap(({ delay }) => (delay ? { name: delay.law, values: delay.values } : [])),
      stream,
      step: effort.step,
      until: model.start + HORIZON * data.duration,
      full: trace !== undefined,
    });
    swarm.count = swarm.total = mover.startsAlike ? 1 : effort.particles;
    swarm.reserve(swarm.count * mover.layout.width);
    for (let place = 0; place < swarm.count; place++) {
      mover.begin(swarm, place);
      swarm.weights[place] = 1;
    }
    trace?.begin(swarm);
    let highest = 0;
    for (const stop of this.stops)
      for (const { stream: index, row, chance } of stop.data) {
        const { reporting, weekdayFactors, spread } = observation[index];
        const { weekdays, begins, ends } = data.streams[index];
        const factor = weekdays && weekdayFactors && factorOver(weekdayFactors, weekdays[row], ends[row] - begins[row]);
        chance.set(reporting * (factor ?? 1), spread ?? 1);
        highest += stop.guided?.chance === chance ? stop.guided.usual : chance.highest;
      }
    return highest;
  }

  private awaitsReports(rows: Float64Array, at: number): boolean {
    const { process, layout } = this.mover;
    for (let place = process.open.variables.length; place < layout.totalsAt; place++)
      if (rows[at + place] > 0) return true;
    return false;
  }

  /** A run's weight at a stop, from 0 to 1. One that is over too soon, with no report on its way, would get 0 later, so it gets 0 now. */
  private weigh({ data, guided, goesOn }: Stop, rows: Float64Array, at: number): number {
    const { readingsAt, notesAt } = this.mover.layout;
    let weight = 1;
    for (let index = 0; index < data.length; index++) {
      const { stream, chance } = data[index];
      weight *=
        guided?.chance === chance && this.mover.guided
          ? Math.exp(this.mover.guided.guide.logWeight - guided.usual)
          : chance.relative(rows[at + readingsAt + stream] - rows[at + notesAt + stream]);
    }
    return goesOn && weight > 0 && this.isOver(rows, at) && !this.awaitsReports(rows, at) ? 0 : weight;
  }

  /**
   * Adds one batch of runs to the next swarm, and returns their events. It stops at `most` events, and takes the batch
   * back if the weights reach `limit`.
   */
  private batch(index: number, size: number, limit: number, most: number): number {
    const { mover, swarm, next, stops } = this;
    const { width } = mover.layout;
    const { start } = this.problem.model;
    const [stop, weights] = [stops[index], swarm.weights];
    const time = start + (index > 0 ? stops[index - 1].elapsed : 0);
    const until = start + stop.elapsed;
    const guide = stop.guided && mover.guided?.guide;
    const { value = 0, share = 1 } = stop.guided?.chance ?? {};
    const gap = swarm.total / size;
    let { count, total } = next;
    next.reserve((count + size) * width);
    let events = 0;
    let tries = 0;
    for (let parent = 0, left = weights[0] - mover.random() * gap; tries < size && events < most; left -= gap) {
      while (left <= 0 && parent + 1 < swarm.count) left += weights[++parent];
      guide?.begin(value, share, time, until);
      events += mover.advance(swarm, parent, next, count, time, until, most - events, guide);
      tries++;
      const weight = this.weigh(stop, next.rows, count * width);
      if (!(weight > 0)) continue;
      next.weights[count] = weight;
      next.parents[count++] = parent;
      if ((total += weight) >= limit) break;
    }
    this.work.moves += tries;
    this.work.events += events;
    if (total < limit) [next.count, next.total] = [count, total];
    this.isFull = total >= limit;
    return events;
  }

  /** Takes the particles to a stop, and returns the log of their mean weight, which must not be below `floor`. */
  private step(
    index: number,
    { particles, mostEvents, mostCost }: Effort,
    floor: number,
    found: Filtered,
    trace?: Trace,
  ): number {
    const { swarm, next, mover } = this;
    const enough = matchesFor(particles);
    const mostBatches = Math.ceil(Math.min(TRIES_FOR_A_MATCH * enough, MOST_TRIES) / particles);
    const most = Math.ceil((mostEvents - found.events + 1) * particles);
    const fail = (failure: Filtered["failure"]): number => {
      [found.failure, found.narrowest] = [failure, index];
      return 0;
    };
    trace?.leave(swarm);
    next.count = next.total = 0;
    let batches = 0;
    for (; batches < mostBatches && next.total < enough; batches++) {
      if (Math.log(batches > 0 ? enough / (batches * particles) : 1) < floor) return fail("too-low");
      const first = batches === 0;
      const events = this.batch(index, particles, first ? Infinity : enough, most);
      if (first) found.events += events / particles;
      if (events >= most || mover.costOf(this.work.events, this.work.moves) > mostCost) return fail("abandoned");
      if (this.isFull) break;
    }
    if (next.count === 0) return fail("collapsed");

    let squares = 0;
    for (let place = 0; place < next.count; place++) squares += (next.weights[place] / next.total) ** 2;
    if (1 / squares < found.fewest) [found.fewest, found.narrowest] = [1 / squares, index];
    trace?.keep(this.stops[index], next);
    const { width, readingsAt, notesAt } = mover.layout;
    for (const stream of this.stops[index].restarts)
      for (let at = stream, end = next.count * width; at < end; at += width)
        next.rows[at + notesAt] = next.rows[at + readingsAt];
    [this.swarm, this.next] = [next, swarm];
    return Math.log(next.total) - Math.log(batches * particles);
  }
}
