import { nextWord } from "./random-words.ts";

/** Longer than any run, and small enough that three such waits add up without overflow. */
export const NEVER = 2 ** 28;
const CELL_BITS = 12;
const CELLS = 2 ** CELL_BITS;

/** Steps until the first success, by inversion: `hazard` is −log of the chance of failing in one step. */
function invert(uniform: number, hazard: number): number {
  const failures = -Math.log(uniform) / hazard;
  return failures < NEVER ? 1 + Math.floor(failures) : NEVER;
}

/** A uniform draw in (0, 1) with 52 bits. */
function uniform(generator: Int32Array): number {
  return ((nextWord(generator, 0) >>> 6) * 2 ** 26 + (nextWord(generator, 0) >>> 6) + 0.5) / 2 ** 52;
}

/**
 * Geometric waiting times. The first 12 random bits nearly always settle the answer, which is then looked up; where they
 * do not, more bits are drawn and the logarithm is taken. So the table saves time and rounds nothing.
 */
export class WaitingTime {
  private readonly hazard: number;
  private readonly generator: Int32Array;
  /** The wait for each cell of the unit interval; 0 if the cell holds more than one, or one too long for a byte. */
  private readonly table = new Uint8Array(CELLS);
  private waits = new Int32Array(0);
  /** The first `stocked` waits are drawn, and of those the first `spent` have been used. */
  private stocked = 0;
  private spent = 0;

  constructor(probability: number, generator: Int32Array) {
    this.hazard = Math.abs(Math.log1p(-probability));
    this.generator = generator;
    let below = probability === 1 ? 1 : NEVER;
    for (let cell = 0; cell < CELLS; cell++) {
      const above = invert((cell + 1) / CELLS, this.hazard);
      this.table[cell] = above === below && above < 256 ? above : 0;
      below = above;
    }
  }

  draw(): number {
    const cell = nextWord(this.generator, 0) & (CELLS - 1);
    return this.table[cell] || this.drawWithin(cell);
  }

  /** One wait, when each step holds `weight` trials. */
  drawWeighted(weight: number): number {
    return invert(uniform(this.generator), this.hazard * weight);
  }

  /** At least `count` unused waits. Take them from the front, and then say how many with `spend`. */
  stock(count: number): Int32Array {
    if (this.waits.length <= count) {
      const larger = new Int32Array(2 * count + 2);
      larger.set(this.waits);
      this.waits = larger;
    }
    this.fill(0, this.spent);
    this.fill(this.stocked, count);
    this.stocked = Math.max(this.stocked, count);
    return this.waits;
  }

  spend(count: number): void {
    this.spent = count;
  }

  /** Drops the stock, so that a run does not depend on the one before. */
  forget(): void {
    this.stocked = this.spent = 0;
  }

  /** Each random word serves two waits. */
  private fill(from: number, to: number): void {
    const { waits, table, generator } = this;
    for (let index = from; index < to; index += 2) {
      const word = nextWord(generator, 0);
      const low = word & (CELLS - 1);
      const high = word >>> (32 - CELL_BITS);
      waits[index] = table[low] || this.drawWithin(low);
      waits[index + 1] = table[high] || this.drawWithin(high);
    }
  }

  private drawWithin(cell: number): number {
    return invert((cell + uniform(this.generator)) / CELLS, this.hazard);
  }
}
