import type { Matrix } from "../linear.ts";
import { mean } from "../statistics.ts";
import { diagnose, type Diagnostics } from "./diagnostics.ts";
import type { Leg, Place, runLeg } from "./metropolis.ts";
import { blendMixtures, fitMixture, type Mixture } from "./mixture.ts";

export const LARGEST_R_HAT = 1.01;
export const LEAST_ESS = 400;

/** Kept points in each leg of the warm-up, and the steps for each. */
const WARM_UP = { length: 250, thinning: 2 };
/** A target that a mixture imitates this much better than one component does is bent or lumpy, and its far parts are slow to be found. */
const AWKWARD = 0.5;
/** Such a target is explored further at this temperature, which widens it, for this many longer legs. */
const SCOUTING = { length: 300, thinning: 4, temperature: 2.5 };
const SCOUTING_ROUNDS = 3;
/** Steps in the longest leg that a chain is given, for each point that it keeps. */
const MOST_THINNING = 64;
/** The steps, in all, that lengthened chains take before they are first judged. */
const FIRST_STEPS = 6000;
const MOST_FITTED_POINTS = 1200;
/** The first guess keeps this share of the proposal, so that a region which the warm-up missed can still be found. */
const GUESS_SHARE = 0.08;
const SCOUTED_SHARE = 0.3;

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

type Rounds<Result> = Generator<Leg[], Result, ReturnType<typeof runLeg>[]>;

/** Where the chains stand, and what they have learnt. */
interface Progress {
  mixture: Mixture;
  /** The part of the mixture that was fitted last, and its gain. */
  fitted: { mixture: Mixture; gain: number };
  places: Place[];
  jumpRate: number;
  steps: number;
}

function* advance(progress: Progress, size: Pick<Leg, "length" | "thinning" | "temperature">): Rounds<Matrix[]> {
  const { mixture, places, jumpRate } = progress;
  const legs = yield places.map((start) => ({ mixture, start, jumps: jumpRate > 0.15 ? 0.8 : 0.5, ...size }));
  progress.places = legs.map(({ end }) => end);
  progress.jumpRate = mean(legs.map((leg) => leg.jumpRate));
  progress.steps += size.length * size.thinning;
  return legs.map(({ points }) => points);
}

/** Refits the proposal, with some chains held out to judge it. The `reserve` keeps a share of it. */
function learn(progress: Progress, chains: Matrix[], reserve: Mixture, share: number): void {
  const [even, odd] = [0, 1].map((side) => everySoOften(chains.filter((_, chain) => chain % 2 === side)));
  progress.fitted = fitMixture(even, odd) ?? progress.fitted;
  progress.mixture = blendMixtures([progress.fitted.mixture, 1 - share], [reserve, share]);
}

/** Two rounds, after each of which the proposal is refitted. */
function* warmedUp(guess: Mixture, starts: Place[]): Rounds<Progress> {
  const progress: Progress = {
    mixture: blendMixtures([guess, 1]),
    fitted: { mixture: guess, gain: 0 },
    places: starts,
    jumpRate: 0,
    steps: 0,
  };
  const settling = yield* advance(progress, WARM_UP);
  learn(
    progress,
    settling.map((chain) => chain.slice(chain.length >> 2)),
    guess,
    GUESS_SHARE,
  );
  learn(progress, yield* advance(progress, WARM_UP), guess, GUESS_SHARE);
  return progress;
}

const diagnoseAll = (points: Matrix[]): Diagnostics[] =>
  points[0][0].map((_, i) => diagnose(points.map((chain) => chain.map((point) => point[i]))));

/**
 * Plans chains that adapt between legs: it yields a leg for each chain, and is sent what `runLeg` made of them. After
 * each round the proposal is refitted to the points of all chains. The result is the first full round that passes the
 * diagnostics, or else the longest allowed, so no kept point comes from a proposal that was still changing.
 */
export function* adaptChains(guess: Mixture, starts: Place[], length: number): Rounds<Chains> {
  const progress = yield* warmedUp(guess, starts);
  let [reserve, share] = [guess, GUESS_SHARE];
  for (let thinning = 0, scouted = false; ;) {
    if (!scouted && (progress.fitted.gain > AWKWARD || thinning > 0)) {
      const { places, fitted } = progress;
      for (let round = 0; round < SCOUTING_ROUNDS; round++)
        learn(progress, yield* advance(progress, SCOUTING), guess, GUESS_SHARE);
      [reserve, share, scouted, progress.places] = [progress.mixture, SCOUTED_SHARE, true, places];
      progress.mixture = blendMixtures([fitted.mixture, 1 - share], [reserve, share]);
      learn(progress, yield* advance(progress, { ...SCOUTING, temperature: 1 }), reserve, share);
    }
    // Aims at an effective size of some 1,500, at which chance alone seldom lifts R-hat past its limit.
    const needed = Math.min(8, Math.ceil(3000 / (Math.max(progress.jumpRate, 0.01) * length * starts.length)));
    thinning = Math.min(MOST_THINNING, Math.max(needed, 2 * thinning));
    const warmUp = progress.steps;
    const points = yield* advance(progress, { length, thinning });
    const diagnostics = diagnoseAll(points);
    if (diagnostics.every(hasConverged) || thinning === MOST_THINNING) return { points, diagnostics, warmUp, thinning };
    learn(progress, points, reserve, share);
  }
}

/**
 * As `adaptChains`, for a target that is costly or noisy, whose steps are too dear to throw away. After the warm-up
 * each round lengthens the same chains, until they pass the diagnostics or have had `mostThinning` steps for each
 * point. Every round leaves the target unchanged, and the proposal is refitted to all that went before, so it settles.
 */
export function* lengthenChains(
  guess: Mixture,
  starts: Place[],
  length: number,
  mostThinning: () => number,
): Rounds<Chains> {
  const progress = yield* warmedUp(guess, starts);
  const warmUp = progress.steps;
  let all: Matrix[] = starts.map(() => []);
  for (let thinning = 0; ;) {
    const more = thinning === 0 ? Math.ceil(FIRST_STEPS / (length * starts.length)) : Math.ceil(thinning / 4);
    const fresh = yield* advance(progress, { length: more * length, thinning: 1 });
    all = all.map((chain, at) => chain.concat(fresh[at]));
    thinning += more;
    const points = all.map((chain) => chain.filter((_, step) => (step + 1) % thinning === 0));
    const diagnostics = diagnoseAll(points);
    const isLongest = thinning >= Math.min(MOST_THINNING, mostThinning());
    if (isLongest || diagnostics.every(hasConverged)) return { points, diagnostics, warmUp, thinning };
    learn(progress, all, guess, GUESS_SHARE);
  }
}
