import { TERMS } from "../../numerics/steppers/stepper.ts";
import type { Arrivals } from "../arrivals.ts";
import type { Observer, Step } from "../step.ts";
import type { System } from "../system.ts";
import type { Carriers } from "./carriers.ts";

/** A power of two changes no digit. */
const FACTOR = 2 ** 200;
/** The carriers are kept between these sizes while they are lifted. There they are too few to act on anything else. */
const [LOW, HIGH] = [1e-200, 1e-100];

/**
 * Follows a trough below the smallest number that a computer holds. The carriers' equations are linear there, so all
 * of them can be multiplied by one factor, and divided by it again when they come back.
 */
export class Lift {
  /** How many times the factor has been applied. */
  depth = 0;
  private readonly system: System;
  private readonly state: Float64Array;
  private readonly arrivals: Arrivals;
  private readonly carriers: Carriers;
  private readonly trial: Float64Array;
  private readonly rates: Float64Array;

  constructor(system: System, state: Float64Array, arrivals: Arrivals, carriers: Carriers) {
    [this.system, this.state, this.arrivals, this.carriers] = [system, state, arrivals, carriers];
    this.trial = new Float64Array(system.size);
    this.rates = new Float64Array(system.width);
  }

  /** The largest carrier, as it is held. */
  get size(): number {
    let size = 0;
    for (const slot of this.carriers.slots) size = Math.max(size, Math.abs(this.state[slot]));
    return size;
  }

  private multiply(factor: number): void {
    const { state, carriers, arrivals } = this;
    const { history } = this.system;
    for (const slot of carriers.slots) {
      state[slot] *= factor;
      if (history.indexOf(slot) >= 0) history.scale(history.indexOf(slot), factor);
    }
    for (const bank of carriers.banks) arrivals.banks[bank].scale(factor);
  }

  /** What would feed the carriers at a time, were they multiplied by a factor. */
  private feedsWith(factor: number, time: number): number[] {
    const { system, trial, rates, carriers } = this;
    trial.set(this.state);
    for (const slot of carriers.slots) trial[slot] *= factor;
    system.withScaledPast(carriers.slots, factor, () => system.derive(time, trial, rates));
    return carriers.feeds.map((feed) => rates[feed]);
  }

  private isLinear(time: number): boolean {
    const [plain, lifted] = [1, FACTOR].map((factor) => this.feedsWith(factor, time));
    const largest = Math.max(...lifted.map(Math.abs));
    return lifted.every((feed, index) => Math.abs(feed - FACTOR * plain[index]) <= 1e-9 * largest);
  }

  /** Lifts or lowers the carriers if their size calls for it. Returns whether it did. */
  adjust(time: number): boolean {
    const { size } = this;
    const change = this.depth > 0 && size > HIGH ? -1 : size > 0 && size < LOW && this.isLinear(time) ? 1 : 0;
    if (change !== 0) this.multiply(FACTOR ** change);
    this.depth += change;
    return change !== 0;
  }

  /** Ends the epidemic, where what is left of it cannot be followed. */
  extinguish(): void {
    this.multiply(0);
    this.depth = 0;
  }

  /** Cases from outside come at their true size. If any do by this time, all lifts are undone, and it returns true. */
  yieldsAt(time: number): boolean {
    if (this.depth === 0 || this.feedsWith(0, time).every((feed) => feed === 0)) return false;
    for (; this.depth > 0; this.depth--) this.multiply(1 / FACTOR);
    return true;
  }

  /** Shows a step at its true size. This spoils its interpolant. */
  show(step: Step, observers: readonly Observer[]): void {
    const { slots } = this.carriers;
    const factor = FACTOR ** -this.depth;
    for (const slot of slots) for (let term = 0; term < TERMS; term++) step.interpolant[slot * TERMS + term] *= factor;
    this.system.withScaledPast(slots, factor, () => observers.forEach((observer) => observer.observe(step)));
  }
}
