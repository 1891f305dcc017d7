import type { LinearSystem } from "./linear-system.ts";
import { factorize, substitute } from "./lu.ts";
import type { ModeBank } from "./mode-bank.ts";
import type { Ode } from "./stepper.ts";

/** Unknowns that act closely on each other, and the banks whose readouts are among them. */
export interface Block {
  slots: number[];
  banks: number[];
}

/** A Jacobian as products with a vector: the whole, its part within blocks, and the rest. */
export interface BlockJacobian {
  moveTo(time: number, state: Float64Array): void;
  whole(change: Float64Array, out: Float64Array): void;
  within(change: Float64Array, out: Float64Array): void;
  across(change: Float64Array, out: Float64Array): void;
}

/** A correction below this share of the error that a step may make is the last. */
const SETTLED = 1e-3;
/** A step that needs more corrections than this is better shortened. */
const MOST_ROUNDS = 40;

interface Factored extends Block {
  /** The outputs that the block has rows for: its unknowns' derivatives, then each bank's input and hazard. */
  rows: number[];
  jacobian: Float64Array;
  matrix: Float64Array;
  pivots: Int32Array;
  vector: Float64Array;
}

/**
 * For many small blocks that are loosely linked. Each block is solved exactly, and what passes between them is added
 * round by round (block Jacobi), so the cost is in proportion to their number.
 */
export class BlockSystem implements LinearSystem {
  private readonly ode: Ode;
  private readonly state: Float64Array;
  private readonly jacobian: BlockJacobian;
  private readonly blocks: Factored[];
  private readonly correction: Float64Array;
  private readonly image: Float64Array;

  constructor(ode: Ode, state: Float64Array, blocks: readonly Block[], jacobian: BlockJacobian) {
    [this.ode, this.state, this.jacobian] = [ode, state, jacobian];
    this.blocks = blocks.map(({ slots, banks }) => {
      const rows = [...slots, ...banks.flatMap((bank) => [ode.size + 2 * bank, ode.size + 2 * bank + 1])];
      const { length } = slots;
      const [own, matrix, vector] = [rows.length, length, 1].map((height) => new Float64Array(height * length));
      return { slots, banks, rows, jacobian: own, matrix, pivots: new Int32Array(length), vector };
    });
    this.correction = new Float64Array(ode.size);
    this.image = new Float64Array(ode.width);
  }

  /** One product gives a column of every block. */
  linearize(time: number): void {
    const { correction: unit, image, jacobian } = this;
    jacobian.moveTo(time, this.state);
    for (let column = 0, blocks = this.blocks; blocks.length > 0; column++) {
      unit.fill(0);
      for (const { slots } of blocks) unit[slots[column]] = 1;
      jacobian.within(unit, image);
      for (const { slots, rows, jacobian: own } of blocks)
        for (let row = 0; row < rows.length; row++) own[row * slots.length + column] = image[rows[row]];
      blocks = blocks.filter(({ slots }) => slots.length > column + 1);
    }
  }

  factor(shift: number, banks: readonly ModeBank[], sizes?: Float64Array): void {
    for (const { slots, banks: own, jacobian, matrix, pivots, vector } of this.blocks) {
      const size = slots.length;
      for (let i = 0; i < matrix.length; i++) matrix[i] = -jacobian[i];
      for (let i = 0; i < size; i++) matrix[i * size + i] += shift;
      for (let b = 0, input = size; b < own.length; b++, input += 2) {
        for (const { slot, toInput, toHazard } of banks[own[b]].readouts) {
          const row = slots.indexOf(slot);
          for (let j = 0; j < size; j++)
            matrix[row * size + j] = toHazard * jacobian[(input + 1) * size + j] - toInput * jacobian[input * size + j];
          matrix[row * size + row] += 1;
        }
      }
      for (let i = 0; sizes && i < size; i++) vector[i] = sizes[slots[i]];
      factorize(matrix, pivots, sizes && vector);
    }
  }

  private solveBlocks(right: Float64Array, out: Float64Array): void {
    for (const { slots, matrix, pivots, vector } of this.blocks) {
      for (let i = 0; i < slots.length; i++) vector[i] = right[slots[i]];
      substitute(matrix, pivots, vector);
      for (let i = 0; i < slots.length; i++) out[slots[i]] = vector[i];
    }
  }

  solve(right: Float64Array, banks: readonly ModeBank[], rates: Float64Array): void {
    const { ode, correction, image, jacobian } = this;
    this.solveBlocks(right, right);
    correction.set(right);
    for (let round = 0; round < MOST_ROUNDS; round++) {
      jacobian.across(correction, image);
      for (let b = 0, input = ode.size; b < banks.length; b++, input += 2)
        for (const { slot, toInput, toHazard } of banks[b].readouts)
          image[slot] = toInput * image[input] - toHazard * image[input + 1];
      this.solveBlocks(image, correction);
      for (let i = 0; i < right.length; i++) right[i] += correction[i];
      const ratio = ode.errorRatio(correction, this.state, right, rates, rates);
      if (ratio <= SETTLED) return banks.length > 0 ? jacobian.whole(right, image) : undefined;
      if (!Number.isFinite(ratio)) break;
    }
    right.fill(NaN);
  }

  changeIn(output: number): number {
    return this.image[output];
  }
}
