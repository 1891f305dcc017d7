import { pinnedVector } from "../numerics/pinned-vector.ts";
import { interpolate, TERMS } from "../numerics/steppers/stepper.ts";
import type { Id } from "./program/graph.ts";
import { unrolledAlong, unrolledAt } from "./program/unrolled-probe.ts";
import type { Step } from "./step.ts";
import type { System } from "./system.ts";

export type Column = number[] | Float64Array;

/** Reads some values of the solution within the step that is being shown. Each reader is compiled when first used. */
export class Probe {
  readonly out: Float64Array;
  /** Writes the values at a time to `out`. */
  at: (time: number) => void;
  /**
   * Writes the values at `times[first]` up to `times[last - 1]` to the same rows of one column for each. Returns
   * whether they were all finite, and none negative.
   */
  along: (times: ArrayLike<number>, first: number, last: number, columns: readonly Column[]) => boolean;

  constructor(system: System, step: Step, outputs: readonly Id[]) {
    const out = (this.out = pinnedVector(outputs.length));
    const loopedAt = (): Probe["at"] => {
      const [program, state] = [system.program(outputs), new Float64Array(system.size)];
      return (time) => {
        const theta = step.to > step.from ? (time - step.from) / (step.to - step.from) : 0;
        for (let i = 0; i < state.length; i++) state[i] = interpolate(step.interpolant, i * TERMS, theta);
        system.evaluate(program, time, state, out);
      };
    };
    const loopedAlong: Probe["along"] = (times, first, last, columns) => {
      let ordinary = true;
      for (let row = first; row < last; row++) {
        this.at(times[row]);
        for (let column = 0; column < columns.length; column++) {
          const value = (columns[column][row] = out[column]);
          if (!(value >= 0 && value < Infinity)) ordinary = false;
        }
      }
      return ordinary;
    };
    this.at = (time) => (this.at = unrolledAt(system, step, outputs, out) ?? loopedAt())(time);
    this.along = (...given) => (this.along = unrolledAlong(system, step, outputs) ?? loopedAlong)(...given);
  }
}
