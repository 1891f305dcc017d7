import { interpolate, TERMS } from "../numerics/steppers/stepper.ts";
import type { Program } from "./program/compile.ts";
import type { System } from "./system.ts";

/** The solution over one step, at any time within it. It is valid only while it is being shown to an observer. */
export class Step {
  from = 0;
  to = 0;
  /** Whether values may have jumped since the step before. */
  afterJump = true;
  readonly interpolant: Float64Array;
  private readonly system: System;
  private readonly state: Float64Array;

  constructor(system: System) {
    this.system = system;
    this.interpolant = new Float64Array(TERMS * system.size);
    this.state = new Float64Array(system.size);
  }

  /** Makes this the step of no length that ends a run. */
  hold(time: number, state: Float64Array): void {
    this.from = this.to = time;
    this.interpolant.fill(0);
    for (let i = 0; i < state.length; i++) this.interpolant[i * TERMS] = state[i];
  }

  /** Runs a program on the solution at a time. */
  read(program: Program, time: number, out: Float64Array): void {
    const { state, interpolant } = this;
    const theta = this.to > this.from ? (time - this.from) / (this.to - this.from) : 0;
    for (let i = 0; i < state.length; i++) state[i] = interpolate(interpolant, i * TERMS, theta);
    this.system.evaluate(program, time, state, out);
  }
}

/** Sees every step of a solve, in order. The last has no length, and shows the state after any jump at the end. */
export interface Observer {
  observe(step: Step): void;
}
