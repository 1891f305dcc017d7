import { factorize, substitute } from "./lu.ts";
import type { ModeBank } from "./mode-bank.ts";
import type { Ode } from "./stepper.ts";

const NUDGE = 2 ** -26;

/**
 * The linear equations of an implicit step: the shift less the Jacobian. Each readout's row is replaced by its bank's
 * response, so there is one row for each readout and none for the modes.
 */
export interface LinearSystem {
  /** Takes the Jacobian at the stepper's state, where the equations give `rates`. */
  linearize(time: number, length: number, rates: Float64Array, banks: number): void;
  /** `sizes` are as for `factorize`, and may be reordered. The banks have been prepared for the step. */
  factor(shift: number, banks: readonly ModeBank[], sizes?: Float64Array): void;
  /** Replaces `right` with the solution, or with NaN if it is not found. */
  solve(right: Float64Array, banks: readonly ModeBank[], rates: Float64Array): void;
  /** How an output of the equations changes with the solution just found. */
  changeIn(output: number, solution: Float64Array): number;
}

/** One dense matrix, by forward differences. */
export class DenseSystem implements LinearSystem {
  private readonly ode: Ode;
  private readonly state: Float64Array;
  /** The unknowns that any derivative depends on. */
  private readonly coupled: readonly number[];
  private readonly jacobian: Float64Array;
  private readonly matrix: Float64Array;
  private readonly pivots: Int32Array;
  private readonly nudged: Float64Array;

  constructor(ode: Ode, state: Float64Array, coupled: readonly number[]) {
    const { size, width } = ode;
    [this.ode, this.state, this.coupled] = [ode, state, coupled];
    this.jacobian = new Float64Array(width * size);
    this.matrix = new Float64Array(size * size);
    this.pivots = new Int32Array(size);
    this.nudged = new Float64Array(width);
  }

  linearize(time: number, length: number, rates: Float64Array, banks: number): void {
    const { ode, state, nudged, jacobian } = this;
    const { size, width } = ode;
    let largestChange = 1e-150;
    for (let i = 0; i < size + 2 * banks; i += i < size ? 1 : 2) {
      largestChange = Math.max(largestChange, length * Math.abs(rates[i]));
    }
    for (const column of this.coupled) {
      const value = state[column];
      const nudge =
        (state[column] += NUDGE * Math.max(Math.abs(value), (value === 0 ? 1e-3 : 1e-6) * largestChange)) - value;
      ode.derive(time, state, nudged);
      state[column] = value;
      for (let row = 0; row < width; row++) jacobian[row * size + column] = (nudged[row] - rates[row]) / nudge;
    }
  }

  factor(shift: number, banks: readonly ModeBank[], sizes?: Float64Array): void {
    const { matrix, jacobian } = this;
    const { size } = this.ode;
    for (let i = 0; i < matrix.length; i++) matrix[i] = -jacobian[i];
    for (let i = 0; i < size; i++) matrix[i * size + i] += shift;
    for (let b = 0, input = size; b < banks.length; b++, input += 2) {
      for (const { slot, toInput, toHazard } of banks[b].readouts) {
        for (let j = 0; j < size; j++) {
          matrix[slot * size + j] = toHazard * jacobian[(input + 1) * size + j] - toInput * jacobian[input * size + j];
        }
        matrix[slot * size + slot] += 1;
      }
    }
    factorize(matrix, this.pivots, sizes);
  }

  solve(right: Float64Array): void {
    substitute(this.matrix, this.pivots, right);
  }

  changeIn(output: number, solution: Float64Array): number {
    const { jacobian } = this;
    const { size } = this.ode;
    let sum = 0;
    for (let i = 0; i < size; i++) sum += jacobian[output * size + i] * solution[i];
    return sum;
  }
}
