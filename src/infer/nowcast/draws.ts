// Joint draws of the eventual counts, from a Latin hypercube, so that their quantiles are steady without a seed.
import { cholesky, dot } from "../../numerics/linear.ts";
import { normalQuantile } from "../../numerics/normal.ts";
import { scramble } from "../../numerics/random.ts";
import type { CourseRow, Gains } from "./course.ts";
import type { Pending } from "./pending.ts";

const DRAWS = 2000;
/** A Poisson law with a larger mean is drawn by the expansion of Cornish and Fisher. */
const LARGE_MEAN = 12;
/** Each joint draw's errors are stretched by a log-normal factor with this sd, which gives them heavy tails. */
const STRETCH_SD = 0.3;
/** A load on another row's shock is left out if it is under this part of the row's whole sd. */
const SLIGHT = 0.03;

const dimensions: Float64Array[] = [];
const orders: Uint16Array[] = [];
let sorted: Float64Array | undefined;

/** The normal quantiles of the middles of equal strata. */
function strata(): Float64Array {
  if (sorted) return sorted;
  sorted = new Float64Array(DRAWS);
  for (let rank = 0; rank < DRAWS / 2; rank++)
    sorted[DRAWS - 1 - rank] = -(sorted[rank] = normalQuantile((rank + 0.5) / DRAWS));
  return sorted;
}

/** The ranks of the draws in one dimension. */
function order(dimension: number): Uint16Array {
  if (orders[dimension]) return orders[dimension];
  const [ranks, key] = [new Uint16Array(DRAWS), scramble(dimension + 1)];
  for (let rank = 0; rank < DRAWS; rank++) {
    const other = (scramble(key + rank) >>> 2) % (rank + 1);
    ranks[rank] = ranks[other];
    ranks[other] = rank;
  }
  return (orders[dimension] = ranks);
}

function normals(dimension: number): Float64Array {
  if (dimensions[dimension]) return dimensions[dimension];
  const [values, ranks, normal] = [new Float64Array(DRAWS), order(dimension), strata()];
  for (let draw = 0; draw < DRAWS; draw++) values[draw] = normal[ranks[draw]];
  return (dimensions[dimension] = values);
}

function addTimes(sums: Float64Array, load: number, values: Float64Array): void {
  for (let draw = 0; draw < DRAWS; draw++) sums[draw] += load * values[draw];
}

/** Replaces each mean by a Poisson count, at the quantile that its rank gives. */
function toCounts(means: Float64Array, ranks: Uint16Array): void {
  const normal = strata();
  for (let draw = 0; draw < DRAWS; draw++) {
    const mean = means[draw];
    let count = 0;
    if (mean > LARGE_MEAN) {
      const z = normal[ranks[draw]];
      count = Math.max(0, Math.round(mean + Math.sqrt(mean) * z + (z * z - 1) / 6));
    } else {
      const level = (ranks[draw] + 0.5) / DRAWS;
      for (let term = Math.exp(-mean), below = term; below < level; below += term) term *= mean / ++count;
    }
    means[draw] = count;
  }
}

/** Each row has three dimensions: for its shock, and for the chance in what is added and in what is withdrawn. */
const dimensionOf = (back: number, which: number): number => 2 + 3 * back + which;

/** What the row so many before the last will gain, given its row of the Cholesky factor. */
function gainsFor(back: number, centre: number, loads: number[], stretches: Float64Array): Float64Array {
  const draws = new Float64Array(DRAWS);
  const least = SLIGHT * Math.sqrt(dot(loads, loads));
  for (let other = 0; other <= back; other++)
    if (Math.abs(loads[other]) >= least) addTimes(draws, loads[other], normals(dimensionOf(other, 0)));
  for (let draw = 0; draw < DRAWS; draw++) draws[draw] = Math.exp(centre + stretches[draw] * draws[draw]);
  toCounts(draws, order(dimensionOf(back, 1)));
  return draws;
}

function addReported(draws: Float64Array, reported: number, isWhole: boolean): void {
  for (let draw = 0; draw < DRAWS; draw++)
    draws[draw] = isWhole ? Math.max(reported, draws[draw]) : reported + draws[draw];
}

/** The error in the odds of withdrawal is the same for all rows. */
function withdraw(draws: Float64Array, back: number, { fall, fallSd }: Pending): void {
  const [withdrawn, errors] = [new Float64Array(DRAWS), normals(1)];
  for (let draw = 0; draw < DRAWS; draw++)
    withdrawn[draw] = draws[draw] / (1 + Math.exp(-fallSd * errors[draw]) / fall);
  toCounts(withdrawn, order(dimensionOf(back, 2)));
  for (let draw = 0; draw < DRAWS; draw++) draws[draw] = Math.max(0, draws[draw] - withdrawn[draw]);
}

/** For each row, what is reported, plus what is to be added, less what is to be withdrawn. */
export function eventualCounts(rows: readonly CourseRow[], { means, covariance }: Gains): Float64Array[] {
  // The latest row comes first, so that its error has a dimension to itself.
  const factor = cholesky(covariance.map((row, i) => row.with(i, Math.max(0, row[i]) + 1e-6).reverse()).reverse());
  if (!factor) throw new Error("The covariance of the counts to come is not positive definite.");
  const stretches = normals(0).map((normal) => Math.exp(STRETCH_SD * normal - STRETCH_SD ** 2));
  return rows.map(({ reported, pending }, row) => {
    const back = rows.length - 1 - row;
    const draws = gainsFor(back, means[row], factor[back], stretches);
    addReported(draws, reported || 0, pending.rise === Infinity);
    if (pending.fall > 0) withdraw(draws, back, pending);
    return draws;
  });
}
