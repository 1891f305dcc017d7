// The series that a fit was made to, continued under each plan as the fit's own observation model would report them.
import { timeAxis, toDayNumber } from "../../data/time-axis.ts";
import type { FittedValues } from "../../infer/fit/fitted-model.ts";
import type { Fit, FitResult } from "../../infer/fit/result.ts";
import type { Model } from "../../model/model.ts";
import type { Job } from "../../numerics/jobs.ts";
import type { ObservationModel } from "../../observe/observation-model.ts";
import { prepareSignals, type Reading, type SignalSolver } from "../../observe/signals.ts";
import { SolveError } from "../../solve/solve-error.ts";

/** One series of a fit. Times are the users'. */
export interface Observed {
  name: string | null;
  observation: ObservationModel;
  /** The usual time between values. */
  step: number;
  time: number[];
  /** A count that covers another length of time is scaled to `step`. */
  values: (number | null)[];
}

const MOST_POINTS = 400;
/** The series are continued for as long again as they are, and for at least this many values. */
const FEWEST_AHEAD = 12;

export function observedIn({ series, timeOrigin }: FitResult, { observation = [] }: Fit): Observed[] {
  const shift = typeof timeOrigin === "string" ? toDayNumber(timeOrigin) : 0;
  return observation.map((own, index) => {
    const { ends, spans, step } = timeAxis(series[index]);
    const scaled = (value: number | null, row: number): number | null =>
      value === null || own.kind === "prevalence" ? value : (value * step) / spans[row];
    const { name = null, values } = series[index];
    return { name, observation: own, step, time: ends.map((end) => end - shift), values: values.map(scaled) };
  });
}

/** The times at which a series is continued, from its own first. */
export function continuedTimes({ time, step }: Observed, until: number): number[] {
  const [first, last] = [time[0], time[time.length - 1]];
  const end = Math.min(until, last + Math.max(last - first, FEWEST_AHEAD * step));
  const every = step * Math.ceil((end - first) / step / MOST_POINTS);
  return end > first
    ? Array.from({ length: Math.floor((end - first) / every + 1e-9) + 1 }, (_, k) => first + k * every)
    : [];
}

/** What one model's series are continued from. */
export interface Continuation {
  /** One for each scenario. */
  models: Model[];
  /** `ends` are in the model's time. */
  series: { observation: ObservationModel; step: number; ends: number[] }[];
}

/** For each scenario and series, the expected reports without weekday factors. */
export type Continued = number[][][];

function prepareContinuation({ models, series }: Continuation): (values: FittedValues) => Continued {
  const observes = series.map(({ observation }) => observation.observes);
  const readingsFrom = (start: number): Reading[] =>
    series.map(({ observation: { kind, delay }, step, ends }) => ({
      begins: ends.map((end) => Math.max(0, end - step - start)),
      ends: ends.map((end) => end - start),
      series: { kind },
      delay: delay ?? undefined,
    }));
  const prepared = new Map<string, SignalSolver[]>();
  return ({ parameters, observation }) => {
    const names = Object.keys(parameters);
    const solvers =
      prepared.get(names.join()) ??
      models.map((model) => prepareSignals(model, names, readingsFrom(model.start), observes));
    prepared.set(names.join(), solvers);
    const shares = series.map(
      (own, index) => observation[`reporting${index === 0 ? "" : index + 1}`] ?? own.observation.reporting,
    );
    return solvers.map((solve) =>
      solve(Object.values(parameters)).map((signal, index) => Array.from(signal, (value) => shares[index] * value)),
    );
  };
}

/** One set of one model's values. One that cannot be solved gives null. */
export const reportsJob: Job<Continuation[], { plan: number; values: FittedValues }, Continued | null> = {
  name: "scenario-reports",
  prepare(continuations) {
    const prepared = continuations.map(prepareContinuation);
    return ({ plan, values }) => {
      try {
        return prepared[plan](values);
      } catch (error) {
        if (error instanceof SolveError) return null;
        throw error;
      }
    };
  },
};
