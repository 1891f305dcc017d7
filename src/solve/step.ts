import { pinnedVector } from "../numerics/pinned-vector.ts";
import { TERMS } from "../numerics/steppers/stepper.ts";

/** The solution over one step. A `Probe` reads it, but only while it is being shown to an observer. */
export class Step {
  from = NaN;
  to = NaN;
  /** Whether values may have jumped since the step before. */
  afterJump = true;
  readonly interpolant: Float64Array;

  /** `size` is the number of unknowns. */
  constructor(size: number) {
    this.interpolant = pinnedVector(TERMS * size);
  }

  /** Makes this the step of no length that ends a run. */
  hold(time: number, state: Float64Array): void {
    this.from = this.to = time;
    for (let i = 0; i < this.interpolant.length; i++) this.interpolant[i] = 0;
    for (let i = 0; i < state.length; i++) this.interpolant[i * TERMS] = state[i];
  }
}

/** Sees every step of a solve, in order. The last has no length, and shows the state after any jump at the end. */
export interface Observer {
  observe(step: Step): void;
  /** The solve begins again, with more care: forget every step so far. */
  restart(): void;
}
