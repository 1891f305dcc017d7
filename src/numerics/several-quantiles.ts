import { quantileOfSorted } from "./statistics.ts";

/** Deals values into as many bins as there are values, in rising order of bin. `ends` are then where each bin ends. */
function deal(values: Float64Array, low: number, perUnit: number, binned: Float64Array, ends: Int32Array): void {
  const count = values.length;
  ends.fill(0);
  for (let i = 0; i < count; i++) ends[(((values[i] - low) * perUnit) | 0) + 1]++;
  for (let bin = 0; bin < count; bin++) ends[bin + 1] += ends[bin];
  for (let i = 0; i < count; i++) binned[ends[((values[i] - low) * perUnit) | 0]++] = values[i];
}

function rangeOf(values: Float64Array): [number, number] {
  let low = Infinity;
  let high = -Infinity;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < low) low = values[i];
    if (values[i] > high) high = values[i];
  }
  return [low, high];
}

/**
 * Finds several quantiles of `count` finite values at a time, as `quantile` would, without sorting them all. The values
 * are dealt into narrow bins, and only the bins that hold a wanted place are sorted.
 *
 * @example severalQuantiles(4, [0.25, 1])(Float64Array.of(4, 1, 2, 3)); // [1.75, 4]
 */
export function severalQuantiles(count: number, probabilities: readonly number[]): (values: Float64Array) => number[] {
  const [binned, ends] = [new Float64Array(count), new Int32Array(count + 1)];
  const places = probabilities.flatMap((share) => [Math.floor(share * (count - 1)), Math.ceil(share * (count - 1))]);
  return (values) => {
    const [low, high] = rangeOf(values);
    const perUnit = Number.isFinite((count - 1) / (high - low)) ? (count - 1) / (high - low) : 0;
    deal(values, low, perUnit, binned, ends);
    for (const bin of new Set(places.map((place) => ((binned[place] - low) * perUnit) | 0)))
      binned.subarray(bin > 0 ? ends[bin - 1] : 0, ends[bin]).sort();
    return probabilities.map((share) => quantileOfSorted(binned, share));
  };
}
