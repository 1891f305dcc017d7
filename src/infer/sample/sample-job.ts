import type { Series } from "../../data/series.ts";
import type { Model } from "../../model/model.ts";
import type { Job } from "../../numerics/jobs.ts";
import type { Matrix } from "../../numerics/linear.ts";
import { randomStream, type Random } from "../../numerics/random.ts";
import { runLeg, type Leg } from "../../numerics/sampling/metropolis.ts";
import { drawReports } from "../../observe/observation-model.ts";
import { observe } from "../../observe/observations.ts";
import type { FitOptions } from "../fit/options.ts";
import { prepareQuantities } from "../fit/outcomes.ts";
import { type ParticleKinds, particleWorkers } from "../particle/tasks.ts";
import { logPosterior } from "../target/coordinate-prior.ts";
import { observationAt, createProblem, type Problem } from "../target/problem.ts";
import type { Outcomes } from "../fit/result.ts";
import { priorsOf } from "../target/priors.ts";
import { prepareRepeats, type Simulator } from "./repeats.ts";

/** One model against the data, as plain data. */
export interface Subject {
  model: Model;
  series: Series[];
  options: FitOptions & { seed: number };
}

export type Implied = Record<keyof Outcomes, number | null>;

/** For each stream at one draw: the curve with and without weekday factors, and one simulated set of reports. */
export type Prediction = { expected: Float64Array; trend: Float64Array; simulated: Float64Array }[];

interface Kinds extends ParticleKinds {
  leg: [Leg, ReturnType<typeof runLeg>];
  repeats: [Simulator & { count: number }, (number[] | null)[]];
  outcomes: [Matrix, Implied[]];
  predictions: [Matrix, Prediction[]];
}

/** `stream` picks the task's own random numbers. */
export type Task<Kind extends keyof Kinds = keyof Kinds> = { kind: Kind; input: Kinds[Kind][0]; stream: number[] };
export type Answer = Kinds[keyof Kinds][1];

/** Work that asks for rounds of tasks, and leaves it to its caller where they run. */
export type Rounds<Result> = Generator<{ subject: Subject; tasks: Task[] }, Result, Answer[]>;

type Workers = { [Kind in keyof Kinds]: (input: Kinds[Kind][0], random: Random) => Kinds[Kind][1] };

/** One round, with a task for each input. Rounds that draw random numbers need different `round` numbers. */
export function* ask<Kind extends keyof Kinds>(
  subject: Subject,
  kind: Kind,
  inputs: Kinds[Kind][0][],
  round = 0,
): Rounds<Kinds[Kind][1][]> {
  return yield { subject, tasks: inputs.map((input, index) => ({ kind, input, stream: [round, index] })) };
}

function predictionAt(problem: Problem, point: number[], random: Random): Prediction {
  const observation = observationAt(problem, point);
  return (problem.signalsAt(point) ?? []).map((signal, stream) => {
    const { reporting } = observation[stream];
    return {
      expected: problem.expectedAt(point, stream, signal).slice(),
      trend: signal.map((value) => reporting * value),
      simulated: drawReports(observation[stream], problem.data.streams[stream], signal, random),
    };
  });
}

/** Every round prepares the job again, and compiled equations are quick only once they have been used for a while. */
let latest: { key: string; problem: Problem } | undefined;

export function problemOf(subject: Subject): Problem {
  const { model, series, options } = subject;
  const key = JSON.stringify(subject);
  if (latest?.key !== key) latest = { key, problem: createProblem(model, observe(series, options), options) };
  return latest.problem;
}

export function prepareTasks(subject: Subject): (task: Task) => Answer {
  const problem = problemOf(subject);
  const { prior, seed } = subject.options;
  const workers: Workers = {
    ...particleWorkers(problem, () => priorsOf(problem, prior), seed),
    leg: (leg, random) => runLeg(logPosterior(problem, priorsOf(problem, prior)), leg, random),
    repeats({ count, ...simulator }, random) {
      const repeat = prepareRepeats(problem, simulator);
      return Array.from({ length: count }, () => repeat(random));
    },
    outcomes(points) {
      const quantitiesAt = prepareQuantities(problem, points[0]);
      return points.map((point) => quantitiesAt(point));
    },
    predictions: (points, random) => points.map((point) => predictionAt(problem, point, random)),
  };
  return <Kind extends keyof Kinds>({ kind, input, stream }: Task<Kind>): Answer =>
    workers[kind](input, randomStream(seed, ...stream));
}

/** The pieces of a posterior or a bootstrap. Each has its own random stream, so the thread that does it does not matter. */
export const sampleJob: Job<Subject, Task, Answer> = { name: "sample", prepare: prepareTasks };
