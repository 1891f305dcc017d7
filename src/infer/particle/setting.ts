// What is settled, or refused, before a particle fit does any long work.
import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import { formatNumber } from "../../errors/wording.ts";
import type { Model } from "../../model/model.ts";
import { mainParameter } from "../../model/parameter-roles.ts";
import { resolveParameters } from "../../model/parameters.ts";
import { rolesOf } from "../../model/roles.ts";
import { sum } from "../../numerics/statistics.ts";
import { defaultStep } from "../../solve/stochastic/prepare-process.ts";
import type { FitOptions } from "../fit/options.ts";
import { problemOf, type Subject } from "../sample/sample-job.ts";
import type { Problem } from "../target/problem.ts";
import type { Effort } from "./filter.ts";
import { filterOf, streamOf } from "./tasks.ts";
import { allowanceOf, FEWEST_PARTICLES, FIRST_PARTICLES, tooLarge } from "./tuning.ts";

/** Particles times stops, and particles times the numbers or people in each, for memory's sake. */
const MOST_KEPT = 3e7;
/** The most work, as in `Filtered`, in one run of the model. */
const MOST_IN_A_RUN = 0.05;

/** One filter may cost as much as this part of all that is allowed, or its own share if that is more. */
const RARELY = 600;

/** An outbreak that nothing enters from outside starts with at least one person, so an estimate of them does too. */
export function withWholeSeed(model: Model, { set = {} }: FitOptions): Model {
  const seed = mainParameter(model, "seed");
  const { infections, transmissions } = rolesOf(model);
  if (seed === undefined || Object.hasOwn(set, seed) || infections.length > transmissions.length) return model;
  const parameters = model.parameters.map((parameter) => {
    const { name, value, min = 0 } = parameter;
    return name === seed && min < 1 && value.type === "number" && value.value >= 1
      ? { ...parameter, min: 1 }
      : parameter;
  });
  return { ...model, parameters };
}

export function mostParticles(problem: Problem): number {
  const { stops, mover } = filterOf(problem);
  const most = MOST_KEPT / Math.max(stops.length, mover.layout.width * (mover.isGenerated ? 2 : 20));
  return Number(most.toPrecision(1));
}

/** Refuses a model or options that the filter cannot serve, and data that alone show `filters` of them to be too much. */
export function checkSuits(subject: Subject, filters: number): void {
  const problem = problemOf(subject);
  const { streams } = problem.data;
  const { mover } = filterOf(problem);
  const { particles = FEWEST_PARTICLES } = subject.options;
  if (streams.some(({ delay, series }) => delay && series.kind === "prevalence"))
    throw new InputError(
      `A particle filter delays the report of each event, and a level has none. Give ${option("delay", 0)} for it, or add a compartment for the wait to the model.`,
    );
  if (mover.process.inexact && streams.some(({ delay }) => delay))
    throw new InputError(
      `A particle filter delays reports only in exact runs, and ${problem.model.name} has none, because ${mover.process.inexact}. Give ${option("delay", 0)}.`,
    );
  if (particles > mostParticles(problem))
    throw new InputError(
      `${option("particles")} can be at most ${formatNumber(mostParticles(problem))} for this model and these data, to bound memory.`,
    );
  const events = Math.max(
    ...streams.map(({ series, observed }) =>
      series.kind === "incidence"
        ? sum(observed)
        : sum(observed.map((value, row) => Math.abs(value - (observed[row - 1] ?? value)))) / 2,
    ),
  );
  const cost = filters * particles * mover.costOf(events, 0);
  if (cost > allowanceOf(subject) && !mover.process.inexact) throw tooLarge(subject, events, cost);
}

/** The effort that a fit of so many filters begins with. Refuses one whose runs at a likely point are too long. */
export function firstEffort(subject: Subject, point: number[], filters: number): Effort {
  const problem = problemOf(subject);
  const { model, data } = problem;
  const filter = filterOf(problem);
  const { process } = filter.mover;
  const { particles, seed } = subject.options;
  const values = resolveParameters(model, problem.parametersAt(point));
  process.setValues(values);
  const step = process.inexact ? defaultStep(model, values, process, data.duration) : null;
  const each = Math.min(MOST_IN_A_RUN, allowanceOf(subject) / filters / (particles ?? FEWEST_PARTICLES));
  const mostCost = (allowanceOf(subject) / filters) * Math.max(1, filters / RARELY);
  const effort = {
    particles: particles ?? FIRST_PARTICLES,
    step,
    mostEvents: each / filter.mover.costOf(1, 0),
    mostCost,
  };
  const trial = { point, effort: { ...effort, particles: 2 }, repeat: 0 };
  if (filter.run(point, trial.effort, streamOf(seed, trial)).failure === "abandoned")
    throw tooLarge(subject, effort.mostEvents, each * filters * (particles ?? FEWEST_PARTICLES));
  return effort;
}
