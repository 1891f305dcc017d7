import type { Random } from "../../numerics/random.ts";
import { findRoot } from "../../numerics/roots.ts";
import { TimeQueue } from "../../numerics/time-queue.ts";
import type { Stay } from "../age-functions.ts";
import type { Process, Recent, Weighting } from "./process.ts";

interface Person {
  entered: number;
  /** When their stay is to end, if it has a law. */
  due: number;
  /** The place in the compartment's list, or −1 once gone. */
  place: number;
}

/**
 * Each member makes attempts at `ceiling` times the profile at their age, and an attempt succeeds in the proportion
 * that the true coefficient bears to the ceiling (thinning, Lewis and Shedler 1979).
 */
export interface Emitter {
  weighting: Weighting;
  compartment: number;
  ceiling: number;
  /** Counts changes of the ceiling. Attempts planned under an earlier one are void. */
  era: number;
}

/** The end of someone's time in a count of recent events. */
interface Expiry {
  type: "expire";
  recent: Recent;
  began: number;
  due: number;
}

/** What a paused run must keep of its people. It is never changed, so copies of the run can share it. */
export interface Ages {
  members: readonly (readonly Person[] | undefined)[];
  expiries: readonly Expiry[];
}

const REDRAWS = 3;

/**
 * A fresh end for a stay that has lasted until now, so that copies of a run go their own ways. The first draw that is
 * long enough has the law of what remains. So has the old end, which is kept if a few draws give none.
 */
function redrawn(stay: Stay, began: number, due: number, now: number, random: Random): number {
  for (let draws = 0; draws < REDRAWS && stay.points.length !== 1; draws++) {
    const end = began + stay.sample(random);
    if (end > now) return end;
  }
  return due;
}

export type Plan =
  | { type: "leave"; person: Person; route: number }
  | Expiry
  /** `spent` is the profile's integral up to the attempt. */
  | { type: "attempt"; person: Person; emitter: Emitter; era: number; spent: number };

/** The members of those compartments in which age matters, and what is due to happen to each. */
export class People {
  readonly plans = new TimeQueue<Plan>();
  readonly emitters: Emitter[];
  private members: (Person[] | undefined)[];
  /** Those that fall after `until`. */
  private later: Expiry[] = [];
  private readonly process: Process;
  private readonly random: Random;
  /** Nothing is planned beyond this time. */
  private until = 0;

  constructor(process: Process, random: Random) {
    [this.process, this.random] = [process, random];
    this.members = process.wards.map(({ stay, weightings, recents }) =>
      stay || weightings.length + recents.length > 0 ? [] : undefined,
    );
    this.emitters = process.wards.flatMap(({ weightings }, compartment) =>
      weightings.map((weighting) => ({ weighting, compartment, ceiling: 0, era: 0 })),
    );
  }

  private plan(time: number, plan: Plan): void {
    if (time <= this.until) this.plans.add(time, plan);
  }

  private expire(expiry: Expiry): void {
    if (expiry.due <= this.until) this.plans.add(expiry.due, expiry);
    else this.later.push(expiry);
  }

  /** Adds one to a count of recent events. */
  count(recent: Recent, time: number): void {
    this.process.state[recent.variable]++;
    this.expire({ type: "expire", recent, began: time, due: time + recent.stay.sample(this.random) });
  }

  /** Hands over the people, once every plan has been carried out. `resume` must come next. */
  pause(): Ages {
    return { members: this.members, expiries: this.later };
  }

  /** Takes up a copy of the people of a paused run, or none. They are in the process's counts already. */
  resume(ages: Ages | undefined, now: number, until: number): void {
    const { process, random } = this;
    this.plans.clear();
    this.until = until;
    this.later = [];
    // With no ceiling, the next call of `cover` plans everyone's attempts.
    for (const emitter of this.emitters) emitter.ceiling = 0;
    this.members = this.members.map((own, compartment) => {
      const { stay } = process.wards[compartment];
      const kept = own && (ages?.members[compartment] ?? []);
      return kept?.map(({ entered, due, place }) => {
        const person = { entered, due: stay ? redrawn(stay, entered, due, now, random) : due, place };
        if (stay && person.due <= until) this.plans.add(person.due, { type: "leave", person, route: stay.route });
        return person;
      });
    });
    for (const { recent, began, due } of ages?.expiries ?? [])
      this.expire({ type: "expire", recent, began, due: redrawn(recent.stay, began, due, now, random) });
  }

  enter(compartment: number, count: number, time: number): void {
    const { state, wards } = this.process;
    state[compartment] += count;
    const members = this.members[compartment];
    for (let added = 0; members && added < count; added++) {
      const { stay, recents } = wards[compartment];
      const person = { entered: time, due: stay ? time + stay.sample(this.random) : Infinity, place: members.length };
      members.push(person);
      if (stay) this.plan(person.due, { type: "leave", person, route: stay.route });
      for (const recent of recents) this.count(recent, time);
      for (const emitter of this.emitters)
        if (emitter.compartment === compartment) this.planAttempt(person, emitter, 0);
    }
  }

  /** Removes the given member, or one at random. */
  leave(compartment: number, person?: Person): void {
    this.process.state[compartment]--;
    const members = this.members[compartment];
    if (!members) return;
    const gone = person ?? members[Math.floor(this.random() * members.length)];
    const last = members.pop() as Person;
    if (last !== gone) members[(last.place = gone.place)] = last;
    gone.place = -1;
  }

  /** Plans a member's next attempt, by inverting the profile's integral. */
  planAttempt(person: Person, emitter: Emitter, after: number): void {
    const { cumulative } = emitter.weighting.profile;
    const spent = after - Math.log(1 - this.random()) / emitter.ceiling;
    const oldest = Math.log(this.until - person.entered);
    const excess = (logAge: number): number => cumulative(Math.exp(logAge)) - spent;
    if (!(excess(oldest) > 0)) return;
    const age = excess(oldest - 40) < 0 ? Math.exp(findRoot(excess, oldest - 40, oldest, 1e-12)) : 0;
    this.plan(person.entered + age, { type: "attempt", person, emitter, era: emitter.era, spent });
  }

  /** Keeps an emitter's ceiling above its coefficient, and not wastefully far. A Poisson process may be redrawn at any time. */
  cover(emitter: Emitter, coefficient: number, time: number): void {
    if (coefficient <= emitter.ceiling && coefficient >= emitter.ceiling / 4) return;
    emitter.ceiling = 1.25 * coefficient;
    emitter.era++;
    const { cumulative } = emitter.weighting.profile;
    for (const person of this.members[emitter.compartment] ?? [])
      this.planAttempt(person, emitter, cumulative(time - person.entered));
  }
}
