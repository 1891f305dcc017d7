import { option } from "../../errors/option.ts";
import { formatNumber } from "../../errors/wording.ts";
import type { Random } from "../../numerics/random.ts";
import { nextMark } from "../pulses.ts";
import { SolveError } from "../solve-error.ts";
import { type Emitter, People, type Plan } from "./people.ts";
import type { Process } from "./process.ts";
import { type Realization, Recorder } from "./recorder.ts";

const MOST_EVENTS = 1e9;
/** A rate that drifts is bounded over a window in which it is this close to a straight line, with this much to spare. */
const BEND = 0.02;
const SPARE = 1.1;

/**
 * One run, event by event. Flows with rates fire as in Gillespie's (1977) direct method, thinned where the rates
 * drift with time. Stays are drawn on entry and wait in a queue.
 */
class ExactRun {
  private readonly process: Process;
  private readonly random: Random;
  private readonly people: People;
  private readonly recorder: Recorder;
  private readonly rated: number[];
  /** The running sum of the rates of those flows. */
  private readonly sums: Float64Array;
  private time: number;
  private window: number;

  constructor(process: Process, random: Random, times: ArrayLike<number>, start: number, until: number) {
    [this.process, this.random, this.time, this.window] = [process, random, start, (until - start) / 1000];
    this.people = new People(process, random, until);
    process.begin(random).forEach((count, compartment) => this.people.enter(compartment, count, start));
    this.recorder = new Recorder(process, times);
    this.rated = process.routes.flatMap(({ rateAt }, route) => (rateAt === undefined ? [] : route));
    this.sums = new Float64Array(this.rated.length);
  }

  private totalRate(): number {
    const { process, rated, sums } = this;
    let total = 0;
    for (let index = 0; index < rated.length; index++) {
      const route = process.routes[rated[index]];
      sums[index] = total += process.rateOf(route, route.rateAt as number, this.time);
    }
    return total;
  }

  private coefficient({ weighting }: Emitter): number {
    const { process } = this;
    return weighting.terms.reduce(
      (sum, { route, coefficientAt }) => sum + process.rateOf(process.routes[route], coefficientAt, this.time),
      0,
    );
  }

  /** For rates that drift: sets `window`, up to `limit`, and returns a ceiling on their total over it. */
  private boundOverWindow(limit: number): number {
    const { process, people, time } = this;
    const levelsAt = (when: number): number[] => {
      process.evaluate(when);
      return [this.totalRate(), ...people.emitters.map((emitter) => this.coefficient(emitter))];
    };
    const first = levelsAt(time);
    const shortest = 1e-9 * Math.max(1, Math.abs(time));
    for (this.window = Math.min(limit, Math.max(shortest, 1.5 * this.window)); ; this.window /= 2) {
      // The golden section keeps a periodic rate from looking flat.
      const [middle, last] = [0.381966, 1 - 1e-7].map((share) => levelsAt(time + share * this.window));
      const highest = first.map((level, index) => Math.max(level, middle[index], last[index]));
      const bent = first.some(
        (level, index) => Math.abs(level + 0.381966 * (last[index] - level) - middle[index]) > BEND * highest[index],
      );
      if (bent && this.window > shortest) continue;
      people.emitters.forEach((emitter, index) => people.cover(emitter, SPARE * highest[index + 1], time));
      return SPARE * highest[0];
    }
  }

  /** Sends one person, who has left the flow's source, on to where it leads. */
  private deliver(route: number): void {
    const { to } = this.process.routes[route];
    this.recorder.totals[route]++;
    if (to.length === 0) return;
    let choice = 0;
    for (
      let left = to.length > 1 ? this.random() : 0;
      choice < to.length - 1 && (left -= this.process.out[to[choice].shareAt]) >= 0;
    )
      choice++;
    this.people.enter(to[choice].compartment, 1, this.time);
  }

  private fire(route: number): void {
    const { from } = this.process.routes[route];
    if (from >= 0) this.people.leave(from);
    this.deliver(route);
  }

  private carryOut(plan: Plan): void {
    const { process, people } = this;
    if (plan.type === "expire") return void process.state[plan.variable]--;
    if (plan.person.place < 0) return;
    if (plan.type === "leave") {
      people.leave(process.routes[plan.route].from, plan.person);
      return this.deliver(plan.route);
    }
    const { emitter } = plan;
    if (plan.era !== emitter.era) return;
    let left = this.random() * emitter.ceiling;
    people.planAttempt(plan.person, emitter, plan.spent);
    const hit = emitter.weighting.terms.find(
      ({ route, coefficientAt }) => (left -= process.rateOf(process.routes[route], coefficientAt, this.time)) < 0,
    );
    if (hit) this.fire(hit.route);
  }

  run(until: number): Realization {
    const { process, people, recorder, random, sums } = this;
    const { drifts, switches, pulses, constants } = process;
    const { plans, emitters } = people;
    const span = until - this.time;
    let nextSwitch = Infinity;
    let marks: readonly number[] = [];
    const lookAhead = (): void => {
      nextSwitch = switches?.next(this.time, until, span, constants) ?? Infinity;
      if (pulses)
        marks = pulses.marks(
          this.time,
          nextSwitch < until ? nextSwitch - 1e-13 * Math.abs(nextSwitch) : until,
          constants,
        );
    };
    lookAhead();
    for (let events = 0; events < MOST_EVENTS; events++) {
      process.update(this.time);
      recorder.notePeak(this.time);
      let pause = Math.min(nextSwitch, until);
      if (pulses) pause = Math.min(pause, nextMark(marks, this.time));
      const bound = drifts ? this.boundOverWindow(Math.min(pause - this.time, span / 100)) : this.totalRate();
      if (drifts) pause = Math.min(pause, Math.max(this.time + this.window, this.time * (1 + 1e-15)));
      else
        for (let index = 0; index < emitters.length; index++)
          people.cover(emitters[index], this.coefficient(emitters[index]), this.time);
      const drawn = bound > 0 ? this.time - Math.log(1 - random()) / bound : Infinity;
      const planned = plans.nextTime;
      if (this.time >= until && planned > until) return recorder.finish(events);
      const time = (this.time = Math.max(this.time, Math.min(drawn, planned, pause)));
      if (recorder.next < time) recorder.recordBefore(time);
      if (drifts) process.evaluate(time);
      if (planned <= time) this.carryOut(plans.take());
      else if (drawn < pause) {
        if (drifts) this.totalRate();
        const mark = random() * bound;
        let index = 0;
        while (index < sums.length && sums[index] <= mark) index++;
        if (index < sums.length) this.fire(this.rated[index]);
      } else if (time === nextSwitch) lookAhead();
    }
    throw new SolveError(
      `A run passed ${formatNumber(MOST_EVENTS)} events at time ${formatNumber(this.time)}. Use ${option("method", "leap")}, or lower ${option("until")}.`,
    );
  }
}

export function runExactly(
  process: Process,
  random: Random,
  times: ArrayLike<number>,
  start: number,
  until: number,
): Realization {
  return new ExactRun(process, random, times, start, until).run(until);
}
