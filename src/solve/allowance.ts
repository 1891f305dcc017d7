import { pinnedVector } from "../numerics/pinned-vector.ts";
import type { Measure } from "./equations/equations.ts";

/** How much of its own size, and of the number infected, a slot's allowed error is made from. */
const OWN_SHARE: Record<Measure, number> = { count: 1, infected: 1, entered: 0, exposure: 0, none: 0 };
const FEW_SHARE: Record<Measure, number> = { count: 0, infected: 1e-3, entered: 0, exposure: 0, none: 0 };

/** The slope of the past is less smooth than the past, and the error estimate misses much of what that costs. */
const DELAYED_SHARE = 0.04;

/** The share of a sum's terms that is lost to rounding. */
export const ROUNDING = 2e-15;

/**
 * The error that a step may make in each unknown. Errors are relative, and the infected are followed however few they
 * become, since an epidemic can regrow from any number and its timing then depends on that number's leading digits.
 */
export class Allowance {
  readonly ownShares: Float64Array;
  readonly fewShares: Float64Array;
  readonly levelShares: Float64Array;
  readonly floors: Float64Array;
  /** One over the relative error allowed. */
  strictness = NaN;
  /** The size of the smallest group at the start. */
  seed = NaN;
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
  }

  set(accuracy: number, population: number, seed: number): void {
    const { measures, floors } = this;
    this.strictness = 1 / accuracy;
    this.seed = seed;
    const count =
      measures.includes("infected") || measures.includes("entered") ? Math.min(1e-6 * population, seed) : 1e-3 * seed;
    for (let slot = 0; slot < floors.length; slot++) {
      const measure = measures[slot];
      floors[slot] =
        measure === "count" ? count : measure === "exposure" ? 1 : measure === "none" ? Infinity : 1e-40 * seed;
    }
  }

  /** As `Ode.errorRatio`. The last two of a step's outputs are the number infected, and the bulk of its terms. */
  errorRatio(
    error: Float64Array,
    start: Float64Array,
    end: Float64Array,
    outStart: Float64Array,
    outEnd: Float64Array,
  ): number {
    const { ownShares, fewShares, levelShares, floors, strictness } = this;
    const width = outEnd.length;
    const level = Math.max(outStart[width - 2], outEnd[width - 2]);
    const few = Math.min(level, this.seed);
    const rounding = ROUNDING * strictness * Math.abs(outEnd[width - 1]);
    let largest = 0;
    for (let i = 0; i < floors.length; i++) {
      const own = Math.max(Math.abs(start[i]), Math.abs(end[i]));
      const scale =
        floors[i] +
        ownShares[i] * own +
        fewShares[i] * few +
        levelShares[i] * level +
        (ownShares[i] + levelShares[i]) * rounding;
      largest = Math.max(largest, Math.abs(error[i]) * (strictness / scale));
    }
    return largest;
  }
}
