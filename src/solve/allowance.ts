import { pinnedVector } from "../numerics/pinned-vector.ts";
import type { Measure } from "./equations/equations.ts";

/** How much of its own size, and of the number infected, a slot's allowed error is made from. */
const OWN_SHARE: Record<Measure, number> = { count: 1, infected: 1, entered: 0, exposure: 0, none: 1 };
const FEW_SHARE: Record<Measure, number> = { count: 0, infected: 1e-3, entered: 0, exposure: 0, none: 0 };

/** The slope of the past is less smooth than the past, and the error estimate misses much of what that costs. */
const DELAYED_SHARE = 0.04;

/** The least error asked for in a trough: a little above where numbers lose their digits. */
const DEEPEST = 1e-290;

/** The share of a sum's terms that is lost to rounding. */
const ROUNDING = 2e-15;

/**
 * The error that a step may make in each unknown. Errors are relative, and the infected are followed however few they
 * become, since an epidemic can regrow from any number and its timing then depends on that number's leading digits.
 */
export class Allowance {
  readonly ownShares: Float64Array;
  readonly fewShares: Float64Array;
  readonly levelShares: Float64Array;
  readonly floors: Float64Array;
  /** The most that the number infected counts for in each unknown's error. */
  readonly ceilings: Float64Array;
  /** One over the relative error allowed. */
  strictness = NaN;
  /** The size of the smallest group at the start. */
  seed = NaN;
  /** The most that counts as few. */
  fewest = NaN;
  /** What each unit of the running sums adds to an allowance, for their rounding. */
  blur = NaN;
  private population = NaN;
  private readonly measures: readonly Measure[];

  /** `fed` says of each unknown whether it takes the slope of a delayed value. */
  constructor(measures: readonly Measure[], fed: readonly boolean[]) {
    this.measures = measures;
    this.ownShares = Float64Array.from(
      measures,
      (measure, slot) => OWN_SHARE[measure] * (fed[slot] ? DELAYED_SHARE : 1),
    );
    this.fewShares = Float64Array.from(measures, (measure) => FEW_SHARE[measure]);
    this.levelShares = Float64Array.from(measures, (measure) => (measure === "entered" ? 1 : 0));
    this.floors = pinnedVector(measures.length);
    this.ceilings = pinnedVector(measures.length);
  }

  set(accuracy: number, population: number, seed: number): void {
    this.strictness = 1 / accuracy;
    this.seed = seed;
    this.population = population;
    this.reset();
  }

  /** The allowance outside a trough. */
  reset(): void {
    const { measures, floors, ceilings, seed, population } = this;
    this.fewest = seed;
    this.blur = ROUNDING * this.strictness;
    const count =
      measures.includes("infected") || measures.includes("entered") ? Math.min(1e-6 * population, seed) : 1e-3 * seed;
    for (let slot = 0; slot < floors.length; slot++) {
      const measure = measures[slot];
      floors[slot] =
        measure === "count" ? count : measure === "exposure" ? 1 : measure === "none" ? Infinity : 1e-40 * seed;
      ceilings[slot] = Infinity;
    }
  }

  /** Judges these slots only beside the first cases. */
  loosen(slots: readonly number[]): void {
    for (const slot of slots) this.floors[slot] = Math.max(this.floors[slot], 1e-9 * this.seed);
  }

  /**
   * Judges these slots no more finely than a share of the highest that each has been. While the epidemic as a whole is
   * `falling`, one that is at its highest may be the start of another, and nothing above it counts as few.
   */
  remember(slots: readonly number[], state: Float64Array, share: number, falling: boolean): void {
    this.fewest = this.seed;
    for (const slot of slots) {
      if (!(share * state[slot] > this.floors[slot])) continue;
      this.floors[slot] = share * state[slot];
      if (falling) this.fewest = Math.min(this.fewest, state[slot]);
    }
  }

  /** Judges these slots by their own size however small it is, and lets nothing above `fewest` count as few. */
  deepen(slots: readonly number[], fewest?: number): void {
    const { floors, ceilings, measures } = this;
    this.fewest = Math.min(this.seed, fewest ?? Infinity);
    // In a trough each sum is kept near its own window, and another's rounding does not touch it.
    if (fewest !== undefined) this.blur = 0;
    ceilings.fill(Infinity);
    for (const slot of slots)
      if (fewest !== undefined || measures[slot] === "infected" || measures[slot] === "entered") floors[slot] = DEEPEST;
  }

  /** As `Ode.errorRatio`. The last two of a step's outputs are the number infected, and the bulk of its terms. */
  errorRatio(
    error: Float64Array,
    start: Float64Array,
    end: Float64Array,
    outStart: Float64Array,
    outEnd: Float64Array,
  ): number {
    const { ownShares, fewShares, levelShares, floors, ceilings, strictness } = this;
    const width = outEnd.length;
    const level = Math.max(outStart[width - 2], outEnd[width - 2]);
    const few = Math.min(level, this.fewest);
    const rounding = this.blur * Math.abs(outEnd[width - 1]);
    let largest = 0;
    for (let i = 0; i < floors.length; i++) {
      const own = Math.max(Math.abs(start[i]), Math.abs(end[i]));
      const scale =
        floors[i] +
        ownShares[i] * own +
        fewShares[i] * few +
        levelShares[i] * Math.min(level, ceilings[i]) +
        (ownShares[i] + levelShares[i]) * rounding;
      largest = Math.max(largest, Math.abs(error[i]) * (strictness / scale));
    }
    return largest;
  }
}
