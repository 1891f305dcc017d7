import type { Matrix } from "../../numerics/linear.ts";
import { type Chains, lengthenChains } from "../../numerics/sampling/adaptive-chains.ts";
import type { Place } from "../../numerics/sampling/metropolis.ts";
import type { Mixture } from "../../numerics/sampling/mixture.ts";
import { sum } from "../../numerics/statistics.ts";
import { FEWEST_CHAINS, USUAL_DRAWS } from "../sample/posterior.ts";
import { ask, type Rounds, type Subject } from "../sample/sample-job.ts";
import { type CoordinatePrior, logPrior } from "../target/coordinate-prior.ts";
import type { Effort } from "./filter.ts";
import { findStarts } from "./starts.ts";
import { allowanceOf, FIRST_PARTICLES, runFilters, tooLarge, tune, type Tuned, USUAL_FILTERS } from "./tuning.ts";

/** Of one filter's log-likelihood. More would be cheaper for each step, but chains would stick in the tails. */
const WANTED_VARIANCE = 0.5;
const MOST_PARTICLES = 20_000;
/** Runs may have this many times the events of typical ones, or this many in all, before a proposal is abandoned. */
const [HEADROOM, FEWEST_ALLOWED] = [20, 20_000];
/** The particles are chosen again after each of this many rounds, all of which are warm-up. */
const TUNED_ROUNDS = 2;
const TUNED_POINTS = 12;

export interface ParticleChains extends Chains {
  tuned: Tuned;
  /** The share of the proposals behind the draws whose outbreaks were too large to follow. */
  abandoned: number;
}

/** The places with their heights under an effort. One at which the filter collapses keeps the height that it had. */
function* measured(subject: Subject, priors: CoordinatePrior[], places: Place[], effort: Effort): Rounds<Place[]> {
  const filters = yield* runFilters(
    subject,
    places.map(({ point }) => ({ point, effort, repeat: 0 })),
  );
  return places.map(({ point, height }, chain) => {
    const { logLikelihood } = filters[chain];
    return { point, height: logLikelihood === null ? height : logLikelihood + logPrior(priors)(point) };
  });
}

/** Particle marginal Metropolis-Hastings, by the chains of any other posterior. */
export function* runChains(
  subject: Subject,
  priors: CoordinatePrior[],
  guess: Mixture,
  first: Effort,
): Rounds<ParticleChains> {
  const { chains = FEWEST_CHAINS, draws = USUAL_DRAWS } = subject.options;
  const mostCost = allowanceOf(subject) / USUAL_FILTERS;
  function* tuneAt(points: Matrix, from: Effort): Rounds<Tuned> {
    const aim = { wanted: WANTED_VARIANCE, mostCost, most: MOST_PARTICLES, repeats: 12 };
    const found = yield* tune(subject, points, from, aim);
    const mostEvents = Math.min(first.mostEvents, Math.max(FEWEST_ALLOWED, HEADROOM * found.events));
    return { ...found, effort: { ...found.effort, mostEvents } };
  }
  const points = yield* findStarts(subject, priors, guess, { ...first, particles: FIRST_PARTICLES }, chains);
  let tuned = yield* tuneAt(points.slice(0, FEWEST_CHAINS), first);
  if (tuned.cost > 1.5 * mostCost) throw tooLarge(subject, tuned.events, tuned.cost * USUAL_FILTERS);
  const unmeasured = points.map((point) => ({ point, height: -Number.MAX_VALUE }));
  const starts = yield* measured(subject, priors, unmeasured, tuned.effort);
  const plan = lengthenChains(
    guess,
    starts,
    Math.ceil(draws / chains),
    () => allowanceOf(subject) / (tuned.cost * draws),
  );
  let [step, abandoned] = [plan.next([]), 0];
  for (let round = 0; !step.done; round++) {
    const { effort } = tuned;
    const inputs = step.value.map((leg) => ({ leg, effort }));
    const legs = yield* ask(subject, "noisyLeg", inputs, round);
    abandoned =
      sum(legs.map((leg) => leg.abandoned)) / sum(step.value.map(({ length, thinning }) => length * thinning));
    if (round < TUNED_ROUNDS) {
      const settled = legs.flatMap((leg) => leg.points.slice(leg.points.length >> 1));
      const stride = Math.ceil(settled.length / TUNED_POINTS);
      tuned = yield* tuneAt(
        settled.filter((_, at) => at % stride === stride >> 1),
        effort,
      );
      const ends = legs.map(({ end }) => end);
      (yield* measured(subject, priors, ends, tuned.effort)).forEach((end, chain) => (legs[chain].end = end));
    }
    step = plan.next(legs);
  }
  return { ...step.value, tuned, abandoned };
}
