import { InputError } from "../../errors/input-error.ts";
import type { Model } from "../../model/model.ts";
import { withGiven } from "../../model/strata/stratify.ts";
import { delayAt } from "../../observe/delay.ts";
import { expectedReports, type ObservationModel } from "../../observe/observation-model.ts";
import { SolveError } from "../../solve/solve-error.ts";
import { extendModel } from "./extensions.ts";
import { tieToGenerationTime } from "./generation-time.ts";
import { noiseModels } from "../../observe/noise/table.ts";
import type { Observations } from "../../observe/observations.ts";
import type { FitOptions } from "../fit/options.ts";
import { precisionOf } from "./precision.ts";
import { toValue } from "./scale.ts";
import { observedNames, prepareSignals, type Signals } from "../../observe/signals.ts";
import { scoringObjective } from "./scoring.ts";
import { slopesByCoordinate, tieSlope } from "./signal-slopes.ts";
import type { Target } from "./target.ts";
import { needsSolving, planFit, reportingName, spreadName, valueOf, weekdayNames, type Plan } from "./unknowns.ts";
import { weekdayFactors } from "../../observe/weekdays.ts";

/** One model against the data. Its likelihood is −Infinity where the model cannot be solved. */
export interface Problem extends Plan, Omit<Required<Target>, "unknowns"> {
  model: Model;
  data: Observations;
  /** What each stream is compared with. */
  observes: string[];
  /** The model's parameters that are given, estimated or tied to the generation time. The rest follow the model file. */
  parametersAt(point: readonly number[]): Record<string, number>;
  /** Null where the model cannot be solved. The latest are kept, so a change in a stream's own parameters costs no solve. */
  signalsAt(point: readonly number[]): Signals | null;
  /** By unknown, the signals' exact derivatives by its coordinate. Nothing for one that is held, or has none. */
  signalSlopesAt(point: readonly number[], held: readonly number[]): (Signals | undefined)[];
  /** Why the latest failed solve failed. */
  lastFailure(): string | undefined;
  /** A new pooled vector of one stream's expected values: its signal, times reporting, times the weekday's factor. */
  expectedAt(point: readonly number[], stream: number, signal: Float64Array): Float64Array;
  reportingAt(point: readonly number[], stream: number): number;
  spreadAt(point: readonly number[], stream: number): number;
  weekdaysAt(point: readonly number[], stream: number): number[] | null;
}

const KEPT_SOLUTIONS = 3;

/** Whether an error means only that the model has no solution at the values tried. */
export const isUnsolvable = (error: unknown): error is InputError =>
  error instanceof SolveError || error instanceof InputError;

export function createProblem(original: Model, data: Observations, options: FitOptions): Problem {
  const estimable = original.parameters.flatMap(({ name, fit }) => (fit ? name : []));
  const chosen = [...estimable, ...Object.keys(options.set ?? {}), ...(options.free ?? [])];
  const model = extendModel(withGiven(original, chosen), data);
  const tie = tieToGenerationTime(model, options);
  const plan = planFit(model, data, options, tie?.name);
  const { unknowns, given, streamValues } = plan;
  const { streams } = data;
  const solved = unknowns.filter(needsSolving);
  const names = [...solved.map(({ name }) => name), ...Object.keys(given)];
  const givenValues = Object.values(given);
  const observes = observedNames(model, streams, options.observe);
  const solve = prepareSignals(model, tie ? [...names, tie.name] : names, streams, observes);

  const valuesAt = (point: readonly number[]): number[] =>
    names.map((_, i) => (i < solved.length ? valueOf(solved[i], point[i]) : givenValues[i - solved.length]));
  const parametersAt = (point: readonly number[]): Record<string, number> => {
    const values: Record<string, number> = {};
    valuesAt(point).forEach((value, i) => (values[names[i]] = value));
    return tie ? { ...values, [tie.name]: tie.valueFor(values) } : values;
  };

  const kept: { point: readonly number[]; signals: Signals | null }[] = [];
  let failure: string | undefined;
  const signalsAt = (point: readonly number[]): Signals | null => {
    const found = kept.find((old) => solved.every((_, i) => old.point[i] === point[i]));
    if (found) return found.signals;
    let signals: Signals | null = null;
    try {
      signals = solve(tie ? Object.values(parametersAt(point)) : valuesAt(point));
    } catch (error) {
      if (!isUnsolvable(error)) throw error;
      failure = error.text;
    }
    if (kept.unshift({ point: point.slice(), signals }) > KEPT_SOLUTIONS) kept.pop();
    return signals;
  };

  const varied = [...solved.map(({ name }) => name), ...(tie ? [tie.name] : [])];
  const signalSlopesAt: Problem["signalSlopesAt"] = (point, held) => {
    try {
      const parameters = parametersAt(point);
      const slopes = solve.derivatives(Object.values(parameters), varied);
      return solved.map((unknown, i) => {
        const own = slopes.get(unknown.name);
        if (!own || held.includes(i)) return undefined;
        if (!tie) return slopesByCoordinate(unknown, point[i], own, 0);
        const tiedAt = (value: number): number => tie.valueFor({ ...parameters, [unknown.name]: value });
        const slope = tieSlope(unknown, point[i], parameters[tie.name], tiedAt);
        return slopesByCoordinate(unknown, point[i], own, slope, slopes.get(tie.name));
      });
    } catch (error) {
      if (isUnsolvable(error)) return [];
      throw error;
    }
  };

  const reader = (name = ""): ((point: readonly number[]) => number) => {
    const index = unknowns.findIndex((unknown) => unknown.name === name && !needsSolving(unknown));
    return index < 0 ? () => streamValues[name] ?? 1 : (point) => toValue(unknowns[index].scale, point[index]);
  };
  const readers = streams.map((stream) => ({
    reporting: reader(reportingName(stream)),
    spread: reader(spreadName(stream)),
    weekdays: weekdayNames(stream).map(reader),
  }));
  const weekdaysAt: Problem["weekdaysAt"] = (point, stream) =>
    streams[stream].weekdays ? weekdayFactors(readers[stream].weekdays.map((read) => read(point))) : null;

  const expectedAt: Problem["expectedAt"] = (point, stream, signal) =>
    expectedReports(
      { reporting: readers[stream].reporting(point), weekdayFactors: weekdaysAt(point, stream) },
      streams[stream],
      signal,
    );

  // A literal that opens with a spread and then adds keys gets a new hidden class each time, which slows every read.
  return withLikelihood({
    model,
    data,
    observes,
    lower: unknowns.map(({ scale }) => scale.lower),
    upper: unknowns.map(({ scale }) => scale.upper),
    count: data.count,
    leastGain: () => precisionOf(model, given).gain,
    parametersAt,
    signalsAt,
    signalSlopesAt,
    lastFailure: () => failure,
    expectedAt,
    reportingAt: (point, stream) => readers[stream].reporting(point),
    spreadAt: (point, stream) => readers[stream].spread(point),
    weekdaysAt,
    ...plan,
  });
}

function withLikelihood(parts: Omit<Problem, "logLikelihood" | "objective">): Problem {
  const {
    data: { streams },
    signalsAt,
    expectedAt,
    spreadAt,
  } = parts;
  const likelihood: Pick<Problem, "logLikelihood" | "objective"> = {
    objective: (held) => scoringObjective(problem, { held }),
    logLikelihood(point) {
      const total = signalsAt(point)?.reduce((sum, signal, stream) => {
        const predictors = expectedAt(point, stream, signal);
        streams[stream].noise.link(predictors);
        return sum + streams[stream].noise.logLikelihood(predictors, spreadAt(point, stream));
      }, 0);
      return total !== undefined && total > -Infinity ? total : -Infinity;
    },
  };
  const problem: Problem = Object.assign({}, parts, likelihood);
  return problem;
}

/** Each stream's observation model at a point. */
export function observationAt(problem: Problem, point: readonly number[]): ObservationModel[] {
  const { data, observes } = problem;
  return data.streams.map(({ series, delay, noise, noiseName }, stream) => ({
    observes: observes[stream],
    kind: series.kind,
    delay: delay ? delayAt(delay, problem.parametersAt(point)) : null,
    reporting: problem.reportingAt(point, stream),
    weekdayFactors: problem.weekdaysAt(point, stream),
    noise: noiseName,
    spread: noise.spread ? problem.spreadAt(point, stream) : null,
    offset: noise.offset ?? 0,
  }));
}

/** The same problem, with the same unknowns and scales, for other values at the same times. */
export function withValues(problem: Problem, values: readonly Float64Array[]): Problem {
  const { data } = problem;
  const streams = data.streams.map((stream, index) => ({
    ...stream,
    observed: values[index],
    noise: noiseModels[stream.noiseName](values[index]),
  }));
  return withLikelihood({ ...problem, data: { ...data, streams } });
}
