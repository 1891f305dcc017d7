import type { RandomWords } from "./random-words.ts";

export const CELLS = 4096;

/** In (0, 1), with 52 bits of two random words. */
const uniformOf = (high: number, low: number): number => ((high >>> 6) * 2 ** 26 + (low >>> 6) + 0.5) / 2 ** 52;

/**
 * Geometric waiting times, up to a limit that stands for any longer wait. The first 12 random bits nearly always settle
 * the answer, which is then looked up; where they do not, more bits are drawn and the logarithm is taken. So the table
 * saves time and rounds nothing.
 */
export class WaitingTime {
  /** The wait for each cell of the unit interval; 0 if the cell holds more than one, or one too long for a byte. */
  readonly table = new Uint8Array(CELLS);
  /** −log of the chance of failing in one step. */
  private readonly hazard: number;
  private readonly limit: number;
  private readonly words: RandomWords;

  constructor(probability: number, limit: number, words: RandomWords) {
    this.hazard = Math.abs(Math.log1p(-probability));
    this.limit = limit;
    this.words = words;
    let below = probability === 1 ? 1 : limit;
    for (let cell = 0; cell < CELLS; cell++) {
      const above = this.invert((cell + 1) / CELLS, 1);
      this.table[cell] = above === below && above < 256 ? above : 0;
      below = above;
    }
  }

  /** The wait that the low 12 of some fresh random bits choose. */
  from(bits: number): number {
    return this.table[bits & (CELLS - 1)] || this.within(bits, this.words.next(), this.words.next());
  }

  /** A wait when each step holds `weight` trials. */
  weighted(weight: number): number {
    return this.invert(uniformOf(this.words.next(), this.words.next()), weight);
  }

  /** The wait where the cell that `bits` choose holds more than one. Two more words give the place within it. */
  within(bits: number, high: number, low: number): number {
    return this.invert(((bits & (CELLS - 1)) + uniformOf(high, low)) / CELLS, 1);
  }

  private invert(uniform: number, weight: number): number {
    const failures = -Math.log(uniform) / (this.hazard * weight);
    return failures < this.limit ? Math.floor(failures) + 1 : this.limit;
  }
}
