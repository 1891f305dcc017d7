import { checkChoice, checkNumber } from "../../errors/checks.ts";
import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import { formatNumber } from "../../errors/wording.ts";
import type { Model } from "../../model/model.ts";
import { resolveParameters, type Values } from "../../model/parameters.ts";
import { wholePopulation } from "../../model/whole-population.ts";
import type { Random } from "../../numerics/random.ts";
import { reproductionAt } from "../reproduction.ts";
import { Rates } from "../steady/rates.ts";
import { ExactRun } from "./exact.ts";
import { LeapRun, planLeaps } from "./leap.ts";
import { Process } from "./process.ts";
import type { Realization } from "./recorder.ts";

export const STOCHASTIC_METHODS = ["exact", "leap"] as const;
export type StochasticMethod = (typeof STOCHASTIC_METHODS)[number];
/** The largest population that is run exactly unless the user says otherwise. */
export const LARGEST_EXACT = 100_000;
/** The most people whose ages an exact run keeps. */
const MOST_INDIVIDUALS = 20_000_000;
const MOST_LEAPS = 2_000_000;
const LEAPS_PER_GENERATION = 64;

export interface ProcessOptions {
  parameters?: Values;
  until: number;
  /** By default "exact" for up to 100,000 people, and "leap" for more. */
  method?: StochasticMethod;
  /** The length of a leap. By default the largest power of two within a 64th of a generation. */
  step?: number;
}

export interface PreparedProcess {
  process: Process;
  method: StochasticMethod;
  step: number | null;
  /** The default length of a leap, if a longer one was asked for. */
  advisedStep?: number;
  population: number;
  /** One outbreak, recorded at rising times. */
  run(random: Random, times: ArrayLike<number>): Realization;
}

/**
 * The shortest mean stay, at the start, in a compartment that drives a flow elsewhere. A leap holds everyone for at
 * least its own length, so a longer one would swell that compartment, and the flow with it.
 */
function shortestDrivingStay(model: Model, values: Values): number {
  const rates = Rates.at(model, values);
  const counts = rates.initialCounts().map((count) => Math.max(1, count));
  rates.settle(counts);
  const outflows = counts.map(() => 0);
  rates.open.flows.forEach(({ from }, flow) => {
    if (rates.drivers.has(from)) outflows[from] += rates.out[flow];
  });
  return Math.min(...counts.map((count, index) => (outflows[index] > 0 ? count / outflows[index] : Infinity)));
}

/** A power of two, so that leaps end on whole times, where outputs and measures usually fall. */
export function defaultStep(model: Model, values: Values, process: Process, span: number): number {
  const { generationTime, growthRate } = reproductionAt(model, values, true);
  const { routes, state, wards } = process;
  const scales = [span / 4, generationTime ?? Infinity, 2 / Math.abs(growthRate ?? 0)];
  if (generationTime === null) {
    // With no generation to go by, take the quickest flow for each head at the start, and the shortest median stay.
    process.initialCounts.forEach((count, index) => (state[index] = Math.max(1, count)));
    process.evaluate(model.start);
    for (const { from, to, rateAt } of routes) {
      const people = Math.min(
        state[from] ?? Infinity,
        ...to.map(({ compartment }) => Math.max(10, state[compartment])),
      );
      if (rateAt !== undefined) scales.push((2 * people) / Math.abs(process.out[rateAt]) || Infinity);
    }
    let median = span;
    while (median > 1e-6 * span && wards.some(({ stay }) => stay && stay.survival(median) < 0.5)) median /= 2;
    scales.push(2 * median);
  }
  const smooth = Math.max(Math.min(...scales) / LEAPS_PER_GENERATION, (generationTime === null ? 1e-4 : 0) * span) || 1;
  return 2 ** Math.floor(Math.log2(Math.min(smooth, shortestDrivingStay(model, values))));
}

/** Compiles a model as a random process, for many runs at one set of parameters. */
export function prepareProcess(
  model: Model,
  { parameters = {}, until, method: chosen, step: chosenStep }: ProcessOptions,
): PreparedProcess {
  const values = resolveParameters(model, parameters);
  const process = new Process(model, values, new Set(Object.keys(parameters)));
  const counts = process.initialCounts;
  const population = checkNumber(
    "The population of a random run",
    counts.reduce((sum, count) => sum + count),
    { max: 1e14 },
  );
  const whole = wholePopulation(model, values, population) ?? population;
  const mustLeap = population > LARGEST_EXACT || process.inexact !== undefined || chosenStep !== undefined;
  const method = checkChoice("method", chosen ?? (mustLeap ? "leap" : "exact"), STOCHASTIC_METHODS);
  if (method === "exact") {
    if (process.inexact)
      throw new InputError(`No exact run is possible, because ${process.inexact}. Use ${option("method", "leap")}.`);
    if (chosenStep !== undefined)
      throw new InputError(
        `An exact run has no steps. Leave out ${option("step")}, or use ${option("method", "leap")}.`,
      );
    if (population > MOST_INDIVIDUALS && process.wards.some(({ stay, weightings }) => stay || weightings.length > 0)) {
      throw new InputError(
        `An exact run keeps the ages of at most ${formatNumber(MOST_INDIVIDUALS)} people. Use ${option("method", "leap")}.`,
      );
    }
    return {
      process,
      method,
      step: null,
      population: whole,
      run: (random, times) => new ExactRun(process, random).run(times, model.start, until),
    };
  }
  const advised = defaultStep(model, values, process, until - model.start);
  const step = checkNumber("step", chosenStep ?? advised, { above: 0 });
  if ((until - model.start) / step > MOST_LEAPS) {
    throw new InputError(
      `Leaps of ${formatNumber(step)} would number over ${formatNumber(MOST_LEAPS)} in each run. Lower ${option("until")}, raise ${option("step")}, or use ${option("method", "exact")}.`,
    );
  }
  const leaps = planLeaps(process, model.start, until, step);
  return {
    process,
    method,
    step,
    advisedStep: step > advised ? advised : undefined,
    population: whole,
    run: (random, times) => new LeapRun(process, random, leaps).run(times, until),
  };
}
