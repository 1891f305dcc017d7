import { InputError } from "../../errors/input-error.ts";
import type { Matrix } from "../../numerics/linear.ts";
import { randomStream } from "../../numerics/random.ts";
import { type Chains, hasConverged } from "../../numerics/sampling/adaptive-chains.ts";
import { median, quantileOfSorted } from "../../numerics/statistics.ts";
import { planChains } from "../methods/chains.ts";
import { observationAt, type Problem } from "../target/problem.ts";
import type { Curve, Fit, Uncertainty } from "../fit/result.ts";
import { posteriorConcerns } from "./posterior-concerns.ts";
import { type CoordinatePrior, describePrior, priorsOf } from "../target/priors.ts";
import { ask, problemOf, type Rounds, type Subject } from "./sample-job.ts";
import type { Posterior } from "./sample.ts";
import { inBatches, summarize, type Summary, withSample } from "./summaries.ts";

export const FEWEST_CHAINS = 4;
export const USUAL_DRAWS = 2000;
const MOST_PREDICTIONS = 1000;
/** The chains' rounds are numbered from 0, and these random streams must differ from theirs. */
const [STARTS, PREDICTIONS] = [-1, -2];

/** The posterior's median curve, and the band that holds 95% of data simulated from it. */
function* predictiveCurves(subject: Subject, { data }: Problem, curves: Curve[], points: Matrix): Rounds<Curve[]> {
  const stride = Math.ceil(points.length / MOST_PREDICTIONS);
  const chosen = points.filter((_, index) => index % stride === 0);
  const predictions = (yield* ask(subject, "predictions", inBatches(chosen), PREDICTIONS)).flat();
  return curves.map((curve, stream) => {
    const quantiles = (part: "expected" | "trend" | "simulated", share: number): (number | null)[] => {
      const [all, values] = [curve.expected.slice(), new Float64Array(predictions.length)];
      data.streams[stream].rows.forEach((row, index) => {
        for (let draw = 0; draw < values.length; draw++) values[draw] = predictions[draw][stream][part][index];
        all[row] = Math.max(0, quantileOfSorted(values.sort(), share));
      });
      return all;
    };
    return {
      ...curve,
      expected: quantiles("expected", 0.5),
      trend: quantiles("trend", 0.5),
      lower: quantiles("simulated", 0.025),
      upper: quantiles("simulated", 0.975),
    };
  });
}

export function posteriorOf(
  method: Posterior["method"],
  { unknowns }: Problem,
  priors: readonly CoordinatePrior[],
  { points, diagnostics, warmUp, thinning }: Chains,
  summary: Summary,
): Posterior {
  return {
    method,
    chains: points.length,
    warmUp,
    thinning,
    converged: diagnostics.every(hasConverged),
    diagnostics: Object.fromEntries(unknowns.map(({ name }, i) => [name, diagnostics[i]])),
    priors: Object.fromEntries(unknowns.map(({ name, scale }, i) => [name, describePrior(priors[i], scale)])),
    draws: summary.draws,
    outcomes: summary.outcomeDraws,
  };
}

/** Replaces a likelihood's estimates and intervals with the posterior's medians and central intervals. */
export function* samplePosterior(subject: Subject, fit: Fit, { point, plausible }: Uncertainty): Rounds<Fit> {
  const { seed, prior, chains = FEWEST_CHAINS, draws = USUAL_DRAWS } = subject.options;
  const problem = problemOf(subject);
  const priors = priorsOf(problem, prior);
  const plan = planChains(problem, priors, [point, ...plausible], { chains, draws }, randomStream(seed, STARTS));
  if (!plan) throw new InputError(`${fit.model} could not be solved anywhere that the priors allow. Widen them.`);
  let step = plan.next([]);
  for (let round = 0; !step.done; round++) step = plan.next(yield* ask(subject, "leg", step.value, round));
  const points = step.value.points.flat();
  const summary = yield* summarize(subject, problem, points);
  const posterior = posteriorOf("bayes", problem, priors, step.value, summary);
  const curves = yield* predictiveCurves(subject, problem, fit.curves, points);
  const medians = point.map((_, i) => median(points.map((drawn) => drawn[i])));
  return withSample(
    { ...fit, curves, observation: observationAt(problem, medians) },
    posterior,
    summary,
    posteriorConcerns(problem, fit, posterior, points, summary.parameters),
  );
}
