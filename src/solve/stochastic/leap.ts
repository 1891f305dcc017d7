import { randomBinomial, randomPoisson } from "d3-random";
import type { Random } from "../../numerics/random.ts";
import { type AgeTable, type Binomial, Cohorts, leavingTable, weightTable } from "./cohorts.ts";
import { briefLeaps, type LeapTimes } from "./leap-times.ts";
import type { Process } from "./process.ts";
import { type Realization, Recorder } from "./recorder.ts";

/** A compartment's tables for one length of step, and its flows that have rates. */
interface LeapPlan {
  exits: number[];
  leaving?: AgeTable;
  weights: AgeTable[];
  expiries: AgeTable[];
}

/** How a process is run by leaps from a start, at the values that it has. */
export interface Leaps {
  plans: readonly LeapPlan[];
  start: number;
  step: number;
  brief: ReadonlyMap<number, LeapTimes>;
}

/** What a paused run must keep of its people. */
export interface LeapAges {
  members: readonly (Cohorts | undefined)[];
  recents: readonly Cohorts[][];
}

export function planLeaps(process: Process, start: number, until: number, step: number): Leaps {
  return { plans: leapPlans(process, step), start, step, brief: briefLeaps(process, start, until, step) };
}

function leapPlans({ wards, routes }: Process, step: number): LeapPlan[] {
  return wards.map(({ stay, weightings, recents }, compartment) => ({
    exits: routes.flatMap(({ from, rateAt }, route) => (from === compartment && rateAt !== undefined ? route : [])),
    leaving: stay && leavingTable(stay, step),
    weights: weightings.map(({ profile }) => weightTable(profile, step)),
    expiries: recents.map((recent) => leavingTable(recent.stay, step)),
  }));
}

function binomialFrom(random: Random): Binomial {
  const general = randomBinomial.source(random);
  return (count, chance) => {
    if (count === 0 || !(chance > 0)) return 0;
    if (chance >= 1) return count;
    if (count * chance > 30 || chance > 0.5) return general(count, chance)();
    // Few are taken, so walk up the distribution from none.
    const odds = chance / (1 - chance);
    let mass = Math.exp(count * Math.log1p(-chance));
    let taken = 0;
    for (let left = random() - mass; left > 0 && mass > 0 && taken < count; left -= mass)
      mass *= (odds * (count - taken)) / ++taken;
    return taken;
  };
}

/**
 * One run in steps of fixed length, over which the rates are held still: a chain-binomial model, or binomial leaping
 * (Tian and Burrage 2004). Its cost does not grow with the population, and counts stay whole and never go negative.
 */
export class LeapRun {
  /** The people that each flow has moved. */
  readonly totals: Float64Array;
  private readonly process: Process;
  private readonly random: Random;
  private readonly leaps: Leaps;
  private readonly plans: readonly LeapPlan[];
  private readonly step: number;
  private readonly binomial: Binomial;
  private readonly poisson: ReturnType<typeof randomPoisson.source>;
  private members: LeapAges["members"] = [];
  private recents: LeapAges["recents"] = [];
  /** The numbers of the leaps at which this stretch of the run begins and ends. */
  private first = 0;
  private last = 0;
  /** The people that each flow moves in this step. */
  private readonly moved: Float64Array;

  constructor(process: Process, random: Random, leaps: Leaps) {
    [this.process, this.random, this.leaps, this.plans, this.step] = [process, random, leaps, leaps.plans, leaps.step];
    this.binomial = binomialFrom(random);
    this.poisson = randomPoisson.source(random);
    this.moved = new Float64Array(process.routes.length);
    this.totals = new Float64Array(process.routes.length);
  }

  /** Starts afresh, to run until the leap nearest to a time. */
  begin(start: number, until: number): void {
    this.resume(undefined, start, until);
    this.totals.fill(0);
    this.process.begin(this.random).forEach((count, compartment) => this.enter(compartment, count, 0));
  }

  /** What there is to know of a run that has advanced, beside the process's state and the totals. */
  pause(): LeapAges {
    return { members: this.members, recents: this.recents };
  }

  /** Takes up a copy of a paused run, whose state and totals have been put back. */
  resume(ages: LeapAges | undefined, time: number, until: number): void {
    const { plans, start, step } = this.leaps;
    this.first = Math.round((time - start) / step);
    this.last = Math.round((until - start) / step);
    this.members = plans.map(({ leaving, weights }, at) =>
      leaving || weights.length > 0 ? new Cohorts(ages?.members[at]) : undefined,
    );
    this.recents = plans.map(({ expiries }, at) => expiries.map((_, index) => new Cohorts(ages?.recents[at][index])));
  }

  private enter(compartment: number, count: number, now: number): void {
    const { state, wards } = this.process;
    state[compartment] += count;
    this.members[compartment]?.add(now, count);
    wards[compartment].recents.forEach(({ variable }, index) => {
      state[variable] += count;
      this.recents[compartment][index].add(now, count);
    });
  }

  /** Draws who leaves a compartment. The chance is rate × step, not 1 − exp(−rate × step), which keeps the mean stay. */
  private drawExits(compartment: number, now: number, time: number): void {
    const { process, moved, binomial } = this;
    const { exits, leaving, expiries } = this.plans[compartment];
    const { stay, recents } = process.wards[compartment];
    const members = this.members[compartment];
    let rate = 0;
    for (const route of exits)
      rate += moved[route] = process.rateOf(process.routes[route], process.routes[route].rateAt as number, time);
    const chance = (rate * this.step) / process.state[compartment];
    let gone = !(chance > 0)
      ? 0
      : members
        ? members.thin(now, () => chance, binomial)
        : binomial(process.state[compartment], chance);
    for (const route of exits) {
      const share = rate - moved[route] > 1e-12 * rate ? moved[route] / rate : 1;
      rate -= moved[route];
      gone -= moved[route] = binomial(gone, share);
    }
    if (stay && leaving && members) moved[stay.route] = members.thin(now, leaving, binomial);
    recents.forEach(
      ({ variable }, index) =>
        (process.state[variable] -= this.recents[compartment][index].thin(now, expiries[index], binomial)),
    );
  }

  private move(route: number, now: number, time: number): void {
    const { process } = this;
    const { from, to, rateAt } = process.routes[route];
    let left =
      from >= 0
        ? this.moved[route]
        : this.poisson(process.rateOf(process.routes[route], rateAt as number, time) * this.step)();
    if (left === 0) return;
    this.totals[route] += left;
    if (from >= 0) process.state[from] -= left;
    for (let index = 0, rest = 1; index < to.length; rest -= process.out[to[index++].shareAt]) {
      const count = index === to.length - 1 ? left : this.binomial(left, process.out[to[index].shareAt] / rest);
      this.enter(to[index].compartment, count, now);
      left -= count;
    }
  }

  /** Replaces the rates with their means over some times. A share is weighted by its flow's rate. */
  private average(times: LeapTimes): void {
    const { out, routes } = this.process;
    const [moved, plain] = [out.map(() => 0), out.map(() => 0)];
    for (const { time, share } of times) {
      this.process.evaluate(time);
      out.forEach((value, at) => (plain[at] += share * value));
      for (const { rateAt, to } of routes)
        if (rateAt !== undefined && to.length > 1)
          for (const { shareAt } of to) moved[shareAt] += share * out[rateAt] * out[shareAt];
    }
    out.set(plain);
    for (const { rateAt, to } of routes)
      if (rateAt !== undefined && to.length > 1 && plain[rateAt] > 0)
        for (const { shareAt } of to) out[shareAt] = moved[shareAt] / plain[rateAt];
  }

  /** Runs to the time that was set, and returns the number of leaps. With `most`, it was cut short. */
  advance(recorder: Recorder, most: number): number {
    const { process, first, last } = this;
    const { plans, start, step, brief } = this.leaps;
    if (last - first >= most) return most;
    for (let now = first; ; now++) {
      const middle = start + (now + 0.5) * step;
      process.wards.forEach(({ weightings }, compartment) =>
        weightings.forEach(
          ({ variable }, index) =>
            (process.state[variable] = this.members[compartment]?.weigh(now, plans[compartment].weights[index]) ?? 0),
        ),
      );
      process.update(middle);
      recorder.notePeak(start + now * step);
      if (now === last) return last - first;
      recorder.recordBefore(middle);
      const times = brief.size > 0 ? brief.get(now) : undefined;
      if (times) this.average(times);
      for (let compartment = 0; compartment < plans.length; compartment++) this.drawExits(compartment, now, middle);
      for (let route = 0; route < this.moved.length; route++) this.move(route, now + 1, middle);
    }
  }

  /** One whole run. */
  run(times: ArrayLike<number>, until: number): Realization {
    this.begin(this.leaps.start, until);
    const recorder = new Recorder(this.process, times, this.totals);
    return recorder.finish(this.advance(recorder, Infinity));
  }
}
