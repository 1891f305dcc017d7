import type { Estimate } from "../estimate.ts";
import { normalQuantile } from "../normal.ts";

/** Shares of an output's variance: from one input alone, and from it with all its interactions. */
export interface SobolIndices {
  firstOrder: Estimate;
  total: Estimate;
}

/** A ratio of two means, with its interval by the delta method. */
class MeanRatio {
  #count = 0;
  #top = 0;
  #bottom = 0;
  #topSquares = 0;
  #bottomSquares = 0;
  #products = 0;

  add(top: number, bottom: number): void {
    this.#count++;
    this.#top += top;
    this.#bottom += bottom;
    this.#topSquares += top * top;
    this.#bottomSquares += bottom * bottom;
    this.#products += top * bottom;
  }

  estimate(): Estimate | null {
    const estimate = this.#top / this.#bottom;
    const scatter = this.#topSquares - 2 * estimate * this.#products + estimate ** 2 * this.#bottomSquares;
    const error = Math.sqrt((Math.max(0, scatter) * this.#count) / (this.#count - 1)) / this.#bottom;
    const margin = normalQuantile(0.975) * error;
    return Number.isFinite(margin) ? { estimate, lower: estimate - margin, upper: estimate + margin } : null;
  }
}

/**
 * The points of one block of Saltelli's design, given two independent points A and B: A, then B, then for each input
 * A with that input taken from B.
 */
export function saltelliPoint(a: number[], b: number[], place: number): number[] {
  return place === 0 ? a : place === 1 ? b : a.with(place - 2, b[place - 2]);
}

/**
 * Sobol indices from blocks of outputs, in constant memory, by the estimators of Jansen (1999). They use differences
 * alone, so an offset costs no precision and an input without effect gets exactly 0.
 */
export class SobolSums {
  readonly #inputs: { firstOrder: MeanRatio; total: MeanRatio }[];

  constructor(inputs: number) {
    this.#inputs = Array.from({ length: inputs }, () => ({ firstOrder: new MeanRatio(), total: new MeanRatio() }));
  }

  /** Takes the outputs at a block's points, in the order of `saltelliPoint`. */
  add([atA, atB, ...mixed]: readonly number[]): void {
    const whole = (atA - atB) ** 2;
    this.#inputs.forEach(({ firstOrder, total }, input) => {
      firstOrder.add(whole - (atB - mixed[input]) ** 2, whole);
      total.add((atA - mixed[input]) ** 2, whole);
    });
  }

  /** Null if the output never varied, or with fewer than two blocks. */
  indices(): (SobolIndices | null)[] {
    return this.#inputs.map((sums) => {
      const [firstOrder, total] = [sums.firstOrder.estimate(), sums.total.estimate()];
      return firstOrder && total && { firstOrder, total };
    });
  }
}
