import type { Matrix } from "../../numerics/linear.ts";
import { randomStream } from "../../numerics/random.ts";
import { normalSteps } from "../../numerics/sampling/metropolis.ts";
import type { Mixture } from "../../numerics/sampling/mixture.ts";
import { pointOf, searchProblem } from "../fit/starts.ts";
import { firstGuess } from "../methods/first-guess.ts";
import type { Rounds, Subject } from "../sample/sample-job.ts";
import { type CoordinatePrior, logPrior, priorQuantiles } from "../target/coordinate-prior.ts";
import type { Problem } from "../target/problem.ts";
import { collapseError } from "./collapse.ts";
import type { Effort, Filtered } from "./filter.ts";
import { allowanceOf, FEWEST_PARTICLES, runFilters, tooLarge, USUAL_FILTERS } from "./tuning.ts";

const CANDIDATES = 48;
/** Chance in the outbreak makes a posterior about this much wider than that of the equations. */
const WIDENING = 2;
/** A candidate this far below the best so far, in log-density, is of no use. */
const HOPELESS = 12;
/** For each round of candidates: how far they are scattered, in widths of the guess. Later ones run only if all failed. */
const SCATTERS = [0.7, 1.5, 3, 5];
const STARTS = -1;

/** A rough picture of the posterior, from the fit of the equations. Where they have none, about the model's own values. */
export function guessFromEquations(problem: Problem, priors: CoordinatePrior[], { options }: Subject): Mixture {
  const optima = searchProblem(problem, { start: options.start, starts: options.starts, inherited: [] });
  const known = optima.map(({ point }) => point);
  const guess = known.length > 0 ? firstGuess(problem, priors, known) : [];
  if (guess.length > 0)
    return guess.map((part) => ({
      ...part,
      factor: part.factor.map((row) => row.map((entry) => WIDENING * entry)),
    }));
  const centre = pointOf(problem, options.start).map((x, i) =>
    priors[i].given ? priorQuantiles(priors[i], [0.5])[0] : x,
  );
  return [{ weight: 1, centre, factor: centre.map((_, i) => centre.map((__, j) => Number(i === j))) }];
}

/** Refuses at once if the likeliest point's filter, even with the fewest particles, is far beyond what can be afforded. */
function checkFirstCost(subject: Subject, { particles }: Effort, { cost, events }: Filtered): void {
  const least = (USUAL_FILTERS * cost * FEWEST_PARTICLES) / particles;
  if (least > 4 * allowanceOf(subject)) throw tooLarge(subject, events, least / 4);
}

/** The best of some points about the guess, at which the filter does not collapse. */
export function* findStarts(
  subject: Subject,
  priors: CoordinatePrior[],
  guess: Mixture,
  effort: Effort,
  count: number,
): Rounds<Matrix> {
  const [step, priorAt] = [normalSteps(randomStream(subject.options.seed, STARTS)), logPrior(priors)];
  // A point past a limit is folded back, so that candidates do not pile up on it.
  const within = (x: number, i: number): number => {
    const { lower, upper } = priors[i];
    const folded = x < lower ? 2 * lower - x : x > upper ? 2 * upper - x : x;
    return folded >= lower && folded <= upper ? folded : (lower + upper) / 2;
  };
  const found: { point: number[]; height: number }[] = [];
  let furthest = { point: guess[0].centre, stop: -1 };
  for (const [round, scatter] of SCATTERS.entries()) {
    if (round > 1 && found.length >= count) break;
    const points = Array.from({ length: CANDIDATES }, (_, at) => {
      const { centre, factor } = guess[at % guess.length];
      return step(centre, factor, round === 0 ? (scatter * at) / CANDIDATES : scatter).map(within);
    });
    // The first goes ahead, so that the rest can be given up as soon as they fall far behind it.
    for (const some of round === 0 ? [points.slice(0, 1), points.slice(1)] : [points]) {
      const floor = (found[0]?.height ?? -Infinity) - HOPELESS;
      const trials = some.map((point) => ({
        point,
        effort,
        repeat: 0,
        ...(floor > -Infinity && { floor: floor - priorAt(point) }),
      }));
      const filters = yield* runFilters(subject, trials);
      if (some.length === 1) checkFirstCost(subject, effort, filters[0]);
      filters.forEach(({ logLikelihood, narrowest }, at) => {
        const height = (logLikelihood ?? -Infinity) + priorAt(some[at]);
        if (height > -Infinity) found.push({ point: some[at], height });
        else if (narrowest > furthest.stop) furthest = { point: some[at], stop: narrowest };
      });
      found.sort((a, b) => b.height - a.height);
    }
  }
  if (found.length === 0) throw collapseError(subject, { point: furthest.point, effort, repeat: 0 });
  return Array.from({ length: count }, (_, chain) => found[chain % found.length].point);
}
