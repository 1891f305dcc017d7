// How many particles a fit needs, and whether it can afford them.
import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import { formatRoughly } from "../../errors/wording.ts";
import type { Matrix } from "../../numerics/linear.ts";
import { mean, quantile, variance } from "../../numerics/statistics.ts";
import { ask, type Rounds, type Subject } from "../sample/sample-job.ts";
import type { Effort, Filtered } from "./filter.ts";
import type { Trial } from "./tasks.ts";

export const [FEWEST_PARTICLES, FIRST_PARTICLES] = [12, 32];
/** About how many filters a posterior takes. */
export const USUAL_FILTERS = 16_000;
/** The most work, in about seconds of one core, that a fit takes on by itself, and with the particles given. */
const [MOST_CHOSEN, MOST_GIVEN] = [20 * 60, 3600];
const MANY_EVENTS = 1000;
const TASKS = 4;
/** Stands for the variance where a filter collapses. */
const COLLAPSED_VARIANCE = 9;
const TUNINGS = 3;

export const allowanceOf = ({ options }: Subject): number =>
  options.particles === undefined ? MOST_CHOSEN : MOST_GIVEN;

/** `cost` is a guess at the least that the fit would take. */
export function tooLarge({ model, options }: Subject, events: number, cost: number): InputError {
  const time = cost < 5400 ? `${formatRoughly(cost / 60, 1)} minutes` : `${formatRoughly(cost / 3600, 1)} hours`;
  const insist =
    cost > MOST_GIVEN
      ? options.particles === undefined
        ? ""
        : ` Or lower ${option("particles")}.`
      : ` To run it anyway, give ${option("particles")}.`;
  const why =
    events < MANY_EVENTS
      ? `${model.name} is too slow for a particle filter on these data, which its runs seldom match`
      : `This outbreak is too large for a particle filter: a run of ${model.name} has some ${formatRoughly(events, 1)} events or more`;
  return new InputError(
    `${why}, so the fit would take at least ${time} of one core. ` +
      `Use ${option("method", "bootstrap")} or ${option("drift")}, which allow for chance at any size.${insist}`,
  );
}

/** Runs filters, shared among a few tasks. */
export function* runFilters(subject: Subject, trials: readonly Trial[]): Rounds<Filtered[]> {
  const size = Math.ceil(trials.length / TASKS);
  const batches = Array.from({ length: Math.ceil(trials.length / size) }, (_, at) =>
    trials.slice(at * size, (at + 1) * size),
  );
  return (yield* ask(subject, "filters", batches)).flat();
}

/** By point, some independent filters. `first` is the number of the first repeat. */
export function* repeatFilters(
  subject: Subject,
  points: Matrix,
  effort: Effort,
  repeats: number,
  first = 1,
): Rounds<Filtered[][]> {
  const trials = points.flatMap((point) =>
    Array.from({ length: repeats }, (_, repeat) => ({ point, effort, repeat: first + repeat })),
  );
  const all = yield* runFilters(subject, trials);
  return points.map((_, at) => all.slice(at * repeats, (at + 1) * repeats));
}

/** The log of the mean of some filters' likelihoods, with its standard error by the delta method. */
export function pooled(filters: readonly Filtered[]): { logLikelihood: number; error: number } {
  const heights = filters.map(({ logLikelihood }) => logLikelihood ?? -Infinity);
  const top = Math.max(...heights);
  if (top === -Infinity) return { logLikelihood: top, error: Infinity };
  const ratios = heights.map((height) => Math.exp(height - top));
  // Where the filters differ widely, their ratios understate the error, and the spread of their logarithms does less so.
  const spread = Math.max(variance(ratios) / mean(ratios) ** 2, finiteVariance(filters));
  return { logLikelihood: top + Math.log(mean(ratios)), error: Math.sqrt(spread / filters.length) };
}

function finiteVariance(filters: readonly Filtered[]): number {
  const heights = filters.flatMap(({ logLikelihood }) => logLikelihood ?? []);
  return heights.length > 1 ? variance(heights) : 0;
}

export function varianceOf(filters: readonly Filtered[]): number {
  return Math.max(finiteVariance(filters), filters.some(({ failure }) => failure) ? COLLAPSED_VARIANCE : 0);
}

export interface Tuned {
  effort: Effort;
  /** What is expected of one filter with that effort. */
  variance: number;
  cost: number;
  events: number;
  /** The cost of a filter that would have the variance wanted. */
  neededCost: number;
}

/**
 * Scales the particles so that the log-likelihood has the variance wanted at most of the points, as far as `mostCost`
 * allows. Particles that the user gave stay as they are.
 */
export function* tune(
  subject: Subject,
  points: Matrix,
  from: Effort,
  { wanted, mostCost, most, repeats }: { wanted: number; mostCost: number; most: number; repeats: number },
): Rounds<Tuned> {
  for (let tunings = 1, effort = from; ; tunings++) {
    const filters = yield* repeatFilters(subject, points, effort, repeats);
    const [cost, events] = (["cost", "events"] as const).map((key) => mean(filters.flat().map((one) => one[key])));
    const found = quantile(filters.map(varianceOf), 0.7);
    if (subject.options.particles !== undefined) return { effort, variance: found, cost, events, neededCost: cost };
    const ratio = found / wanted;
    const count = Math.min(most, effort.particles * Math.min(ratio, mostCost / cost, 16));
    const particles = Math.max(FEWEST_PARTICLES, Number(Math.round(count).toPrecision(2)));
    const growth = particles / effort.particles;
    effort = { ...effort, particles };
    if (growth < 4 || tunings === TUNINGS)
      return {
        effort,
        variance: found / growth,
        cost: cost * growth,
        events,
        neededCost: cost * Math.max(growth, ratio),
      };
  }
}
