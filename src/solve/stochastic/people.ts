import type { Random } from "../../numerics/random.ts";
import { findRoot } from "../../numerics/roots.ts";
import { TimeQueue } from "../../numerics/time-queue.ts";
import type { Process, Weighting } from "./process.ts";

interface Person {
  entered: number;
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

export type Plan =
  | { type: "leave"; person: Person; route: number }
  | { type: "expire"; variable: number }
  /** `spent` is the profile's integral up to the attempt. */
  | { type: "attempt"; person: Person; emitter: Emitter; era: number; spent: number };

/** The members of those compartments in which age matters, and what is due to happen to each. */
export class People {
  readonly plans = new TimeQueue<Plan>();
  readonly emitters: Emitter[];
  private readonly members: (Person[] | undefined)[];
  private readonly process: Process;
  private readonly random: Random;
  private readonly until: number;

  constructor(process: Process, random: Random, until: number) {
    [this.process, this.random, this.until] = [process, random, until];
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

  enter(compartment: number, count: number, time: number): void {
    const { state, wards } = this.process;
    state[compartment] += count;
    const members = this.members[compartment];
    for (let added = 0; members && added < count; added++) {
      const { stay, recents } = wards[compartment];
      const person = { entered: time, place: members.length };
      members.push(person);
      if (stay) this.plan(time + stay.sample(this.random), { type: "leave", person, route: stay.route });
      for (const { variable, stay: law } of recents) {
        state[variable]++;
        this.plan(time + law.sample(this.random), { type: "expire", variable });
      }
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
