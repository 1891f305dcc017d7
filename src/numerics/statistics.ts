/** The total. */
export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

/** The arithmetic mean; NaN of no values. */
export function mean(values: ArrayLike<number>): number {
  return sum(values) / values.length;
}

/** The sum of products of deviations from the means, with y taken `lag` places later. */
function comoment(x: ArrayLike<number>, y: ArrayLike<number>, lag = 0): number {
  const [centreX, centreY] = [mean(x), mean(y)];
  let total = 0;
  for (let i = lag; i < x.length; i++) total += (x[i - lag] - centreX) * (y[i] - centreY);
  return total;
}

/** The sample variance, with divisor n − 1; NaN of fewer than two values. */
export function variance(values: ArrayLike<number>): number {
  return values.length < 2 ? NaN : comoment(values, values) / (values.length - 1);
}

/** The square root of the sample variance. */
export function standardDeviation(values: ArrayLike<number>): number {
  return Math.sqrt(variance(values));
}

/** As `quantile`, for values already in rising order. */
export function quantileOfSorted(sorted: ArrayLike<number>, probability: number): number {
  if (sorted.length === 0) return NaN;
  const place = probability * (sorted.length - 1);
  const [below, above, share] = [sorted[Math.floor(place)], sorted[Math.ceil(place)], place % 1];
  if (below === above) return below;
  return Number.isFinite(below) ? below + share * (above - below) : below;
}

/**
 * The value below which this share of the sample lies, interpolated as in R and NumPy (Hyndman and Fan's type 7).
 *
 * @example quantile([4, 1, 2, 3], 0.25); // 1.75
 */
export function quantile(values: ArrayLike<number>, probability: number): number {
  return quantileOfSorted(Float64Array.from(values).sort(), probability);
}

/** The middle value, or the mean of the middle two. */
export function median(values: ArrayLike<number>): number {
  return quantile(values, 0.5);
}

/** Pearson's correlation; NaN if either sample is constant. Of `ranks`, it is Spearman's. */
export function correlation(x: ArrayLike<number>, y: ArrayLike<number>): number {
  return Math.max(-1, Math.min(1, comoment(x, y) / Math.sqrt(comoment(x, x)) / Math.sqrt(comoment(y, y))));
}

/** The correlation of a series with itself `lag` places later, as R's acf gives it; NaN if the series is constant. */
export function autocorrelation(values: ArrayLike<number>, lag = 1): number {
  return comoment(values, values, lag) / comoment(values, values);
}

/**
 * Each value's place in rising order, from 1. Ties share the mean of their places.
 *
 * @example ranks([30, 10, 30]); // [2.5, 1, 2.5]
 */
export function ranks(values: ArrayLike<number>): number[] {
  const order = Array.from(values, (_, i) => i).sort((i, j) => values[i] - values[j]);
  const places = new Array<number>(order.length);
  for (let first = 0, last = 0; first < order.length; first = ++last) {
    while (last + 1 < order.length && values[order[last + 1]] === values[order[first]]) last++;
    for (let k = first; k <= last; k++) places[order[k]] = (first + last) / 2 + 1;
  }
  return places;
}
