import { option } from "../../errors/option.ts";
import { formatNumber } from "../../errors/wording.ts";
import type { Random } from "../../numerics/random.ts";
import { nextMark } from "../pulses.ts";
import { SolveError } from "../solve-error.ts";
import type { Guide } from "./guide.ts";
import { type Ages, type Emitter, People, type Plan } from "./people.ts";
import type { Process } from "./process.ts";
import { type Realization, Recorder } from "./recorder.ts";

const MOST_EVENTS = 1e9;
/** A rate that drifts is bounded over a window in which it is this close to a straight line, with this much to spare. */
const BEND = 0.02;
const SPARE = 1.1;
/** A window is looked at here, since the golden section keeps a periodic rate from looking flat. */
const GOLDEN = 0.381966;

/**
 * One run, event by event. Flows with rates fire as in Gillespie's (1977) direct method, thinned where the rates
 * drift with time. Stays are drawn on entry and wait in a queue.
 */
export class ExactRun {
  /** The people that each flow has moved. */
  readonly totals: Float64Array;
  private readonly process: Process;
  private readonly random: Random;
  private readonly people: People;
  private readonly rated: number[];
  /** The running sum of the rates of those flows. */
  private readonly sums: Float64Array;
  /** The total rate and each emitter's coefficient, at the start, the middle and the end of a window. */
  private readonly levels: Float64Array[];
  private time = 0;
  private until = 0;
  /** The length of the whole run, which sets how finely time is searched. */
  private span = 0;
  private window = 0;

  /** It holds for the values that the process has now. */
  constructor(process: Process, random: Random) {
    [this.process, this.random] = [process, random];
    this.people = new People(process, random);
    this.totals = new Float64Array(process.routes.length);
    this.rated = process.routes.flatMap(({ rateAt }, route) => (rateAt === undefined ? [] : route));
    this.sums = new Float64Array(this.rated.length);
    this.levels = [0, 1, 2].map(() => new Float64Array(1 + this.people.emitters.length));
  }

  /** Starts afresh, to run until a time. */
  begin(start: number, until: number): void {
    const { process, people } = this;
    this.resume(undefined, start, until, until - start);
    this.window = this.span / 1000;
    this.totals.fill(0);
    process.begin(this.random).forEach((count, compartment) => people.enter(compartment, count, start));
  }

  /** What there is to know of a run that has advanced, beside the process's state and the totals. */
  pause(): Ages {
    return this.people.pause();
  }

  /** Takes up a paused run, whose state and totals have been put back. */
  resume(ages: Ages | undefined, time: number, until: number, span: number): void {
    this.time = time;
    this.until = until;
    this.window = this.span = span;
    this.people.resume(ages, time, until);
  }

  private totalRate(): number {
    const { rated, sums } = this;
    let total = 0;
    for (let index = 0; index < rated.length; index++) sums[index] = total += this.rateOf(rated[index]);
    return total;
  }

  /** The total rate of a guide's flows. */
  private guidedRate({ routes }: Guide): number {
    let total = 0;
    for (const route of routes) total += this.rateOf(route);
    return total;
  }

  /** As `totalRate`, without the events that are reported. */
  private unreportedRate({ routes, share }: Guide): number {
    const { rated, sums } = this;
    let total = 0;
    for (let index = 0; index < rated.length; index++)
      sums[index] = total += this.rateOf(rated[index]) * (routes.includes(rated[index]) ? 1 - share : 1);
    return total;
  }

  private rateOf(route: number): number {
    const own = this.process.routes[route];
    return this.process.rateOf(own, own.rateAt as number, this.time);
  }

  /** Fires a reported event of a guide's flows, if any can happen. */
  private force(guide: Guide, rate: number): void {
    guide.force(rate);
    let left = this.random() * rate;
    const route = guide.routes.find((own) => (left -= this.rateOf(own)) < 0);
    if (route !== undefined) this.fire(route);
  }

  private coefficient({ weighting }: Emitter): number {
    const { process } = this;
    let sum = 0;
    for (const { route, coefficientAt } of weighting.terms)
      sum += process.rateOf(process.routes[route], coefficientAt, this.time);
    return sum;
  }

  private readLevels(time: number, levels: Float64Array): void {
    const { emitters } = this.people;
    this.process.evaluate(time);
    levels[0] = this.totalRate();
    for (let index = 0; index < emitters.length; index++) levels[index + 1] = this.coefficient(emitters[index]);
  }

  /** For rates that drift: sets `window`, up to `limit`, and returns a ceiling on their total over it. */
  private boundOverWindow(limit: number): number {
    const { people, time, levels } = this;
    const first = levels[0],
      middle = levels[1],
      last = levels[2];
    this.readLevels(time, first);
    const shortest = 1e-9 * Math.max(1, Math.abs(time));
    for (this.window = Math.min(limit, Math.max(shortest, 1.5 * this.window)); ; this.window /= 2) {
      this.readLevels(time + GOLDEN * this.window, middle);
      this.readLevels(time + (1 - 1e-7) * this.window, last);
      let bent = false;
      for (let at = 0; at < first.length; at++) {
        const miss = Math.abs(first[at] + GOLDEN * (last[at] - first[at]) - middle[at]);
        bent ||= miss > BEND * Math.max(first[at], middle[at], last[at]);
      }
      if (bent && this.window > shortest) continue;
      for (let at = 1; at < first.length; at++)
        people.cover(people.emitters[at - 1], SPARE * Math.max(first[at], middle[at], last[at]), time);
      return SPARE * Math.max(first[0], middle[0], last[0]);
    }
  }

  /** Sends one person, who has left the flow's source, on to where it leads. */
  private deliver(route: number): void {
    const { to, awaited } = this.process.routes[route];
    this.totals[route]++;
    for (let index = 0; index < awaited.length; index++) this.people.count(awaited[index], this.time);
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
    if (plan.type === "expire") return void process.state[plan.recent.variable]--;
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

  /** Runs to the time that was set, and returns the number of events. With `most`, it was cut short. */
  advance(recorder: Recorder, most: number, guide?: Guide): number {
    const { process, people, random, sums, until, span } = this;
    const { drifts, pulses, constants } = process;
    const { plans, emitters } = people;
    let nextSwitch = Infinity;
    let marks: readonly number[] = [];
    const lookAhead = (): void => {
      nextSwitch = process.nextSwitch(this.time, until, span);
      if (pulses)
        marks = pulses.marks(
          this.time,
          nextSwitch < until ? nextSwitch - 1e-13 * Math.abs(nextSwitch) : until,
          constants,
        );
    };
    lookAhead();
    let due = guide ? guide.nextDue(this.time, -Math.log(1 - random())) : Infinity;
    for (let events = 0; events < most; events++) {
      process.update(this.time);
      recorder.notePeak(this.time);
      let pause = Math.min(nextSwitch, until, due);
      if (pulses) pause = Math.min(pause, nextMark(marks, this.time));
      const bound = drifts
        ? this.boundOverWindow(Math.min(pause - this.time, span / 100))
        : guide
          ? this.unreportedRate(guide)
          : this.totalRate();
      const guided = guide ? this.guidedRate(guide) : 0;
      if (drifts) pause = Math.min(pause, Math.max(this.time + this.window, this.time * (1 + 1e-15)));
      else
        for (let index = 0; index < emitters.length; index++)
          people.cover(emitters[index], this.coefficient(emitters[index]), this.time);
      const drawn = bound > 0 ? this.time - Math.log(1 - random()) / bound : Infinity;
      const planned = plans.nextTime;
      if (this.time >= until && planned > until && due > until) return events;
      const before = this.time;
      const time = (this.time = Math.max(this.time, Math.min(drawn, planned, pause)));
      if (guide) guide.logWeight -= guide.share * guided * (time - before);
      if (recorder.next < time) recorder.recordBefore(time);
      if (drifts) process.evaluate(time);
      if (planned <= time) this.carryOut(plans.take());
      else if (drawn < pause) {
        if (drifts) this.totalRate();
        const mark = random() * bound;
        let index = 0;
        while (index < sums.length && sums[index] <= mark) index++;
        if (index < sums.length) this.fire(this.rated[index]);
      } else if (guide && time === due) {
        this.force(guide, guided);
        if (guided === 0) return events;
        due = guide.nextDue(time, -Math.log(1 - random()));
      } else if (time === nextSwitch) lookAhead();
    }
    return most;
  }

  /** One whole run. */
  run(times: ArrayLike<number>, start: number, until: number): Realization {
    this.begin(start, until);
    const recorder = new Recorder(this.process, times, this.totals);
    const events = this.advance(recorder, MOST_EVENTS);
    if (events < MOST_EVENTS) return recorder.finish(events);
    throw new SolveError(
      `A run passed ${formatNumber(MOST_EVENTS)} events at time ${formatNumber(this.time)}. Use ${option("method", "leap")}, or lower ${option("until")}.`,
    );
  }
}
