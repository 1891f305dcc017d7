import type { Matrix } from "../linear.ts";
import { mean } from "../statistics.ts";
import { diagnose, type Diagnostics } from "./diagnostics.ts";
import type { Leg, runLeg } from "./metropolis.ts";
import { blendMixtures, fitMixture, type Mixture } from "./mixture.ts";

export const LARGEST_R_HAT = 1.01;
export const LEAST_ESS = 400;

/** Kept points in each leg of the warm-up, and the steps for each. */
const WARM_UP = [
  { length: 200, thinning: 2 },
  { length: 300, thinning: 2 },
];
/** Steps in the longest leg that a chain is given, for each point that it keeps. */
const MOST_THINNING = 64;
const MOST_FITTED_POINTS = 1200;
/** The first guess keeps this share of the proposal, so that a region which the warm-up missed can still be found. */
const GUESS_SHARE = 0.08;

export interface Chains {
  /** By chain, the points kept. */
  points: Matrix[];
  /** By coordinate. */
  diagnostics: Diagnostics[];
  /** The steps of each chain before those that were kept. */
  warmUp: number;
  thinning: number;
}

export function hasConverged({ rHat, bulkEss, tailEss }: Diagnostics): boolean {
  return (rHat ?? Infinity) < LARGEST_R_HAT && Math.min(bulkEss ?? 0, tailEss ?? 0) > LEAST_ESS;
}

function everySoOften(chains: Matrix[]): Matrix {
  const points = chains.flat();
  const stride = Math.ceil(points.length / MOST_FITTED_POINTS);
  return points.filter((_, index) => index % stride === 0);
}

/**
 * Plans chains that adapt between legs: it yields a leg for each chain, and is sent what `runLeg` made of them. After
 * each round the proposal is refitted to the points of all chains. The result is the first full round that passes the
 * diagnostics, or else the longest allowed, so no kept point comes from a proposal that was still changing.
 */
export function* adaptChains(
  guess: Mixture,
  starts: Matrix,
  length: number,
): Generator<Leg[], Chains, ReturnType<typeof runLeg>[]> {
  let [mixture, jumps, places, warmUp] = [blendMixtures([guess, 1]), 0.4, starts, 0];
  let thinning = 0;
  for (let round = 0; ; round++) {
    const size = WARM_UP[round] ?? { length, thinning };
    const legs = yield places.map((start) => ({ mixture, start, jumps, ...size }));
    const points = legs.map((leg) => leg.points);
    const jumpRate = mean(legs.map((leg) => leg.jumpRate));
    if (round >= WARM_UP.length) {
      const diagnostics = starts[0].map((_, i) => diagnose(points.map((chain) => chain.map((point) => point[i]))));
      if (diagnostics.every(hasConverged) || thinning >= MOST_THINNING)
        return { points, diagnostics, warmUp, thinning };
    }
    // Aims at an effective size of some 1,500, at which chance alone seldom lifts R-hat past its limit.
    const needed = Math.min(8, Math.ceil(3000 / (Math.max(jumpRate, 0.01) * length * starts.length)));
    thinning = round < WARM_UP.length ? needed : Math.min(MOST_THINNING, 2 * thinning);
    warmUp += size.length * size.thinning;
    places = points.map((chain) => chain[chain.length - 1]);
    jumps = jumpRate > 0.15 ? 0.8 : 0.5;
    const settled = points.map((chain) => chain.slice(round === 0 ? chain.length >> 2 : 0));
    const [even, odd] = [0, 1].map((side) => everySoOften(settled.filter((_, chain) => chain % 2 === side)));
    const fitted = fitMixture(even, odd);
    if (fitted) mixture = blendMixtures([fitted, 1 - GUESS_SHARE], [guess, GUESS_SHARE]);
  }
}
