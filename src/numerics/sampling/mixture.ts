import { cholesky, zeroMatrix, zeros, type Matrix } from "../linear.ts";
import { mean, sum } from "../statistics.ts";

/** One part of a mixture of Student laws. `factor` is the Cholesky factor of its scale matrix. */
export interface Component {
  weight: number;
  centre: number[];
  factor: Matrix;
}

export type Mixture = Component[];

/** Few enough that the mixture's tails are heavier than those of what it imitates. */
export const DEGREES = 7;
const ITERATIONS = 4;
const MOST_COMPONENTS = 16;
/** A further split must raise the mean log-density of the held-out points by this much. */
const LEAST_GAIN = 0.03;

/** A function that writes each component's share of the density at a point, and returns the log-density, less a constant. */
export function mixtureDensity(mixture: Mixture): (point: readonly number[], shares: Float64Array) => number {
  const size = mixture[0].centre.length;
  const heights = mixture.map(({ weight, factor }) => Math.log(weight) - sum(factor.map((row, i) => Math.log(row[i]))));
  const standard = new Float64Array(size);
  return (point, shares) => {
    let highest = -Infinity;
    for (let k = 0; k < mixture.length; k++) {
      const { centre, factor } = mixture[k];
      let distance = 0;
      for (let i = 0; i < size; i++) {
        const row = factor[i];
        let rest = point[i] - centre[i];
        for (let j = 0; j < i; j++) rest -= row[j] * standard[j];
        standard[i] = rest /= row[i];
        distance += rest * rest;
      }
      shares[k] = heights[k] - ((DEGREES + size) / 2) * Math.log(1 + distance / DEGREES);
      highest = Math.max(highest, shares[k]);
    }
    let total = 0;
    for (let k = 0; k < mixture.length; k++) total += shares[k] = Math.exp(shares[k] - highest);
    for (let k = 0; k < mixture.length; k++) shares[k] /= total;
    return highest + Math.log(total);
  };
}

/** The weighted mean and covariance of the points, as a component. Null if they are too few to span the space. */
function componentOf(points: Matrix, weights: ArrayLike<number>): Component | null {
  const size = points[0].length;
  const total = sum(weights);
  if (!(total > 3 * size + 5)) return null;
  const [centre, covariance, offset] = [zeros(size), zeroMatrix(size), new Float64Array(size)];
  for (let n = 0; n < points.length; n++)
    for (let i = 0; i < size; i++) centre[i] += (weights[n] / total) * points[n][i];
  for (let n = 0; n < points.length; n++) {
    const share = weights[n] / total;
    if (share < 1e-7) continue;
    for (let i = 0; i < size; i++) {
      offset[i] = points[n][i] - centre[i];
      for (let j = 0; j <= i; j++) covariance[i][j] += share * offset[i] * offset[j];
    }
  }
  const factor = cholesky(covariance);
  return factor && { weight: total / points.length, centre, factor };
}

/** Expectation-maximisation, with each component matched to the moments of its share of the points. */
function refine(start: Mixture, points: Matrix): Mixture {
  let mixture = start;
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    const [density, shares] = [mixtureDensity(mixture), new Float64Array(mixture.length)];
    const weights = mixture.map(() => new Float64Array(points.length));
    for (let n = 0; n < points.length; n++) {
      density(points[n], shares);
      // Sharpened, since heavy tails would otherwise let each component claim its neighbours' points and swell.
      let total = 0;
      for (let k = 0; k < shares.length; k++) total += shares[k] *= shares[k];
      for (let k = 0; k < shares.length; k++) weights[k][n] = shares[k] / total;
    }
    const next = weights.flatMap((own) => componentOf(points, own) ?? []);
    if (next.length === 0) break;
    mixture = next;
  }
  return mixture;
}

/** Two halves of a component, cut across its widest coordinate. */
function split({ weight, centre, factor }: Component): Mixture {
  const spreads = factor.map((row) => Math.hypot(...row));
  const widest = spreads.indexOf(Math.max(...spreads));
  const shift = factor.map((row) => (0.8 * sum(row.map((entry, j) => entry * factor[widest][j]))) / spreads[widest]);
  return [-1, 1].map((sign) => ({ weight: weight / 2, centre: centre.map((x, i) => x + sign * shift[i]), factor }));
}

/**
 * A mixture that imitates the points. Components are split for as long as that helps to predict `heldOut`, which should
 * be independent of `points`; the result is then fitted to both. `gain` is how much higher its mean
 * log-density is than that of one component. Null if the points do not span the space.
 */
export function fitMixture(points: Matrix, heldOut: Matrix): { mixture: Mixture; gain: number } | null {
  const whole = componentOf(
    points,
    points.map(() => 1),
  );
  if (!whole) return null;
  const scoreOf = (mixture: Mixture): number => {
    const [density, shares] = [mixtureDensity(mixture), new Float64Array(mixture.length)];
    return mean(heldOut.map((point) => density(point, shares)));
  };
  const plain = scoreOf([whole]);
  let best = { mixture: [whole], score: plain };
  for (let count = 2; count <= MOST_COMPONENTS; count *= 2) {
    const mixture = refine(best.mixture.flatMap(split), points);
    const score = scoreOf(mixture);
    if (!(score > best.score + LEAST_GAIN)) break;
    best = { mixture, score };
  }
  return { mixture: refine(best.mixture, [...points, ...heldOut]), gain: best.score - plain };
}

/** One mixture from several, each with its share of the whole. */
export function blendMixtures(...parts: [mixture: Mixture, share: number][]): Mixture {
  return parts.flatMap(([mixture, share]) => {
    const total = sum(mixture.map(({ weight }) => weight));
    return mixture.map((component) => ({ ...component, weight: (share * component.weight) / total }));
  });
}
