import type { Series } from "../../data/series.ts";
import { checkChoice, checkNumber } from "../../errors/checks.ts";
import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import type { Model } from "../../model/model.ts";
import { runJob, type RunControl } from "../../numerics/jobs.ts";
import { chooseSeed } from "../../numerics/random.ts";
import { fitMethods, type FitOptions } from "../fit/options.ts";
import type { Fit } from "../fit/result.ts";
import { fitByParticles } from "../particle/fit.ts";
import { sampleBootstrap } from "./bootstrap.ts";
import { FEWEST_CHAINS, samplePosterior } from "./posterior.ts";
import { readPriorFlag } from "../target/priors.ts";
import { prepareTasks, sampleJob, type Rounds } from "./sample-job.ts";

/** After a round this long, every chain gets a thread at once. Quicker chains would be done before a new thread had warmed up. */
const LONG_ROUND_MS = 600;
const MOST_CHAINS = 32;
/** A posterior of fewer draws could seldom reach the effective sample size that counts as converged. */
const FEWEST_DRAWS = { bootstrap: 100, bayes: 1000, particle: 1000 };
const MOST_DRAWS = 100_000;
const FEWEST_PARTICLES = 10;

/** Checks the options of the methods that draw samples. The result has a seed if it needs one, and frees what has a prior. */
export function settleMethod(options: FitOptions, drifts = false): FitOptions {
  const { prior = {}, chains, draws, particles, set = {}, free = [] } = options;
  const method = checkChoice(option("method"), options.method ?? "likelihood", fitMethods);
  const named = Object.keys(prior);
  const isPosterior = method === "bayes" || method === "particle";
  if (drifts && method !== "likelihood")
    throw new InputError(
      `A fit with drift has priors, and its intervals allow for chance, so it takes no ${option("method", method)}. Drop that.`,
    );
  if (named.length > 0 && !isPosterior && !drifts)
    throw new InputError(
      `${option("prior")} applies only to a posterior. Add ${option("method", "bayes")} or ${option("drift")}.`,
    );
  if (chains !== undefined && !isPosterior)
    throw new InputError(`${option("chains")} applies only to a posterior. Add ${option("method", "bayes")}.`);
  if (particles !== undefined && method !== "particle")
    throw new InputError(
      `${option("particles")} applies only to a particle filter. Add ${option("method", "particle")}.`,
    );
  if (particles !== undefined) checkNumber(option("particles"), particles, { min: FEWEST_PARTICLES, whole: true });
  for (const name of named) {
    readPriorFlag(name, prior[name]);
    if (Object.hasOwn(set, name))
      throw new InputError(`${name} is given to both ${option("set")} and ${option("prior")}. Keep one.`);
  }
  const freed = named.length > 0 ? { ...options, free: [...new Set([...free, ...named])] } : options;
  if (method === "likelihood") {
    if (draws !== undefined)
      throw new InputError(
        `${option("draws")} needs ${option("method", "bayes")} or ${option("method", "bootstrap")}.`,
      );
    return freed;
  }
  if (options.intervals === false)
    throw new InputError(
      `${option("method", method)} is a way to find intervals. Drop it or ${option("intervals", false)}.`,
    );
  if (chains !== undefined)
    checkNumber(option("chains"), chains, { min: FEWEST_CHAINS, max: MOST_CHAINS, whole: true });
  if (draws !== undefined)
    checkNumber(option("draws"), draws, { min: FEWEST_DRAWS[method], max: MOST_DRAWS, whole: true });
  return { ...freed, seed: chooseSeed(options.seed) };
}

function checkPriorsAct(fits: readonly Fit[], { prior = {} }: FitOptions): void {
  const idle = Object.keys(prior).find(
    (name) =>
      fits.some(({ converged }) => converged) && !fits.some(({ parameters }) => Object.hasOwn(parameters, name)),
  );
  if (idle)
    throw new InputError(
      `${option("prior")} ${idle} would have no effect, because what follows from ${idle} is itself estimated or set. Drop one of them.`,
    );
}

/**
 * Each model's row, with the intervals of the method asked for. A row that did not converge stays as it is. The
 * particle method makes its own rows, and is given none.
 */
export function* sampleFits(
  models: readonly Model[],
  fits: readonly Fit[],
  series: Series[],
  options: FitOptions,
): Rounds<Fit[]> {
  const { method = "likelihood", seed = 0 } = options;
  if (method === "likelihood") return [...fits];
  if (method === "particle") {
    const rows = yield* fitByParticles(models, series, { ...options, seed });
    checkPriorsAct(rows, options);
    return rows;
  }
  checkPriorsAct(fits, options);
  const sample = method === "bayes" ? samplePosterior : sampleBootstrap;
  const sampled: Fit[] = [];
  for (const [index, fit] of fits.entries()) {
    const { uncertainty } = fit;
    const subject = { model: models[index], series, options: { ...options, seed } };
    sampled.push(
      fit.converged && uncertainty && uncertainty.point.length > 0 ? yield* sample(subject, fit, uncertainty) : fit,
    );
  }
  return sampled;
}

export function finishHere<Result>(rounds: Rounds<Result>): Result {
  let step = rounds.next([]);
  while (!step.done) step = rounds.next(step.value.tasks.map(prepareTasks(step.value.subject)));
  return step.value;
}

export async function finishUnder<Result>(rounds: Rounds<Result>, control?: RunControl): Promise<Result> {
  let step = rounds.next([]);
  for (let heavy = false; !step.done;) {
    const began = Date.now();
    const answers = await runJob({ ...sampleJob, heavy }, step.value.subject, step.value.tasks, control);
    heavy ||= Date.now() - began > LONG_ROUND_MS;
    step = rounds.next(answers);
  }
  return step.value;
}
