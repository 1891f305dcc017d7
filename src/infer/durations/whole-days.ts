// The difference of two dates is not the time between two events: each lies anywhere in its day (Park et al. 2024).
import type { Distribution } from "../../numerics/distributions/distribution.ts";
import { gaussLegendre, type QuadratureRule } from "../../numerics/quadrature.ts";
import type { Tally } from "./observations.ts";

/** A law can be steep at 0, so the first day's nodes crowd there. Later it bends ever less within a day. */
const CROWDED = gaussLegendre(8, 0, 1);
const FIRST = {
  nodes: CROWDED.nodes.map((x) => x ** 2),
  weights: CROWDED.weights.map((weight, i) => 2 * CROWDED.nodes[i] * weight),
};
const [EARLY, LATER, LATEST] = [3, 2, 1].map((count) => gaussLegendre(count, 0, 1));
const ruleFor = (steps: number): QuadratureRule =>
  steps === 0 ? FIRST : steps < 8 ? EARLY : steps < 50 ? LATER : LATEST;

/** The time that parts a difference of so many steps from the next. */
export const edgeAfter = (steps: number, step: number): number => (steps + 0.5) * step;

/** Counts by difference of dates, in steps, as intervals. Those that have not `ended` are longer than the difference. */
export function tallyDifferences(counts: ReadonlyMap<number, number>, step: number, ended = true): Tally[] {
  return [...counts]
    .sort(([a], [b]) => a - b)
    .map(([steps, count]) => ({
      lower: edgeAfter(ended ? steps - 1 : steps, step),
      upper: ended ? edgeAfter(steps, step) : Infinity,
      count,
    }));
}

/** Adds up the counts of the items that share a key. */
export function countBy<Item extends { count: number }>(
  items: readonly Item[],
  keyOf: (item: Item) => number,
): Map<number, number> {
  const counts = new Map<number, number>();
  for (const item of items) counts.set(keyOf(item), (counts.get(keyOf(item)) ?? 0) + item.count);
  return counts;
}

/**
 * The law as dates show it, to be read at the edges of `edgeAfter`. With a start spread evenly over its day, the chance
 * of a difference of at most k days is the mean of the cumulative distribution from k to k + 1.
 */
export function betweenDates(law: Distribution, step: number): Distribution {
  const known: number[] = [];
  // The tail that is kept is the one with more digits.
  const isEarly = (steps: number): boolean => (steps + 1) * step < law.mean;
  const at = (time: number, early: boolean): number => {
    const steps = Math.round(time / step - 0.5);
    if (steps < 0) return early ? 0 : 1;
    if (known[steps] === undefined) {
      const { nodes, weights } = ruleFor(steps);
      const tail = isEarly(steps) ? law.cumulative : law.survival;
      let mean = 0;
      for (let i = 0; i < nodes.length; i++) mean += weights[i] * tail((steps + nodes[i]) * step);
      known[steps] = mean;
    }
    return isEarly(steps) === early ? known[steps] : 1 - known[steps];
  };
  return { ...law, cumulative: (time) => at(time, true), survival: (time) => at(time, false) };
}
