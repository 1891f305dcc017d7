// Joint draws of the eventual counts, from a Latin hypercube, so that their quantiles are steady without a seed.
import { cholesky } from "../../numerics/linear.ts";
import { normalQuantile } from "../../numerics/normal.ts";
import { randomStream } from "../../numerics/random.ts";
import type { CourseRow, Gains } from "./course.ts";

const DRAWS = 2000;
/** A Poisson law with a larger mean is drawn by the expansion of Cornish and Fisher. */
const LARGE_MEAN = 12;
/** Each joint draw's errors are stretched by a log-normal factor with this sd, which gives them heavy tails. */
const STRETCH_SD = 0.3;

const levels = Float64Array.from({ length: DRAWS }, (_, rank) => (rank + 0.5) / DRAWS);
let normals: Float64Array | undefined;
const orders: Uint16Array[] = [];

/** The ranks of the draws in one dimension. */
function order(dimension: number): Uint16Array {
  if (orders[dimension]) return orders[dimension];
  const [ranks, random] = [new Uint16Array(DRAWS), randomStream(1, dimension)];
  for (let rank = 0; rank < DRAWS; rank++) {
    const other = Math.floor(random() * (rank + 1));
    ranks[rank] = ranks[other];
    ranks[other] = rank;
  }
  return (orders[dimension] = ranks);
}

function poissonQuantile(mean: number, level: number, normal: number): number {
  if (mean > LARGE_MEAN) return Math.max(0, Math.round(mean + Math.sqrt(mean) * normal + (normal * normal - 1) / 6));
  let count = 0;
  for (let term = Math.exp(-mean), below = term; below < level; below += term) term *= mean / ++count;
  return count;
}

/** For each row, what is reported, plus what is to be added, less what is to be withdrawn. */
export function eventualCounts(rows: readonly CourseRow[], { means, covariance }: Gains): Float64Array[] {
  const normal = (normals ??= levels.map(normalQuantile));
  // The latest row comes first, so that its error has a dimension to itself.
  const factor = cholesky(covariance.map((row, i) => row.with(i, Math.max(0, row[i]) + 1e-6).reverse()).reverse());
  if (!factor) throw new Error("The covariance of the counts to come is not positive definite.");
  const shocks: Float64Array[] = [];
  const [tails, withdrawals] = [order(0), order(1)];
  const stretches = Float64Array.from(tails, (rank) => Math.exp(STRETCH_SD * normal[rank] - STRETCH_SD ** 2));
  return rows
    .toReversed()
    .map(({ reported, pending: { rise, fall, fallSd } }, back) => {
      const [own, chance] = [order(2 + 2 * back), order(3 + 2 * back)];
      const shock = new Float64Array(DRAWS);
      for (let draw = 0; draw < DRAWS; draw++) shock[draw] = normal[own[draw]];
      shocks.push(shock);
      const draws = new Float64Array(DRAWS);
      for (let other = 0; other <= back; other++) {
        const [load, values] = [factor[back][other], shocks[other]];
        if (Math.abs(load) < 0.02 * factor[back][back]) continue;
        for (let draw = 0; draw < DRAWS; draw++) draws[draw] += load * values[draw];
      }
      const [centre, known] = [means[rows.length - 1 - back], reported || 0];
      for (let draw = 0; draw < DRAWS; draw++) {
        const rank = chance[draw];
        const gain = poissonQuantile(Math.exp(centre + stretches[draw] * draws[draw]), levels[rank], normal[rank]);
        draws[draw] = rise === Infinity ? Math.max(known, gain) : known + gain;
      }
      if (fall > 0)
        for (let draw = 0; draw < DRAWS; draw++) {
          const rank = chance[DRAWS - 1 - draw];
          const mean = draws[draw] / (1 + Math.exp(-fallSd * normal[withdrawals[draw]]) / fall);
          draws[draw] = Math.max(0, draws[draw] - poissonQuantile(mean, levels[rank], normal[rank]));
        }
      return draws;
    })
    .reverse();
}
