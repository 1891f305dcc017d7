import type { Series } from "../../../data/series.ts";
import { InputError } from "../../../errors/input-error.ts";
import { fit } from "../../../infer/fit/fit.ts";
import { bestValues } from "../../../infer/fit/fitted-model.ts";
import { predictReports } from "../../../observe/observation-model.ts";
import type { FitOptions } from "../../../infer/fit/options.ts";
import { isUnsolvable } from "../../../infer/target/problem.ts";
import type { Model } from "../../../model/model.ts";
import type { Situation } from "../situation.ts";
import { HANDFUL, type Projection } from "./member.ts";

const SHORTEST_WAVE_WEEKS = 6;

/** How a catalogue model or model file is fitted. */
export interface FittedOptions extends Pick<FitOptions, "set" | "free" | "noise"> {
  /** The latest weeks to fit. By default, those since the current wave began. */
  window?: number;
}

/** What a fit needs to know of the series, beyond its counts. */
export interface FittedContext {
  population?: number;
  kind: Series["kind"];
  /** The days in the model's unit of time. */
  daysPerUnit: number;
}

/** The weeks since the last trough that has totals twice as high on both sides; all of them if there is none. */
export function currentWaveWeeks(totals: readonly number[]): number {
  let [peak, trough, start] = [0, Infinity, 0];
  for (let week = totals.length - 1; week >= 0; week--) {
    const total = totals[week] + HANDFUL;
    if (Math.min(peak, total) >= 2 * trough) return Math.max(SHORTEST_WAVE_WEEKS, totals.length - start);
    if (total > peak || total < trough) [peak, trough, start] = [Math.max(peak, total), total, week];
  }
  return Infinity;
}

/** The window's cleaned counts, timed from its start. */
function windowSeries(situation: Situation, window: number | undefined, context: FittedContext): Series {
  const { counts, totals, perWeek, unit } = situation;
  const values = Array.from(counts.subarray(-perWeek * (window ?? currentWaveWeeks(totals))), (count) => count * unit);
  const step = 7 / perWeek / context.daysPerUnit;
  return { kind: context.kind, time: values.map((_, row) => (row + 1) * step), values, population: context.population };
}

/** The totals that a fit expects for the weeks after its series, each `week` long in the model's time. */
function runOn(model: Model, series: Series, options: FitOptions, week: number, weeks: number): number[] {
  const { fits, timeOrigin } = fit(model, series, { ...options, intervals: false });
  const [row] = fits;
  if (!row.converged || !row.observation) throw new InputError(row.warnings[0] ?? "The search did not converge.");
  const last = Number(series.time.at(-1)) - Number(timeOrigin);
  const edges = Array.from({ length: weeks + 1 }, (_, index) => last + week * index);
  const ahead = { begins: edges.slice(0, -1), ends: edges.slice(1) };
  return Array.from(predictReports(model, bestValues(model, row).parameters, row.observation[0], ahead));
}

/** Fits a model to the latest weeks by maximum likelihood, and runs it on. `onFailure` is told why it could not. */
export function fittedModel(
  model: Model,
  { window, set, free, noise }: FittedOptions,
  context: FittedContext,
  onFailure: (reason: string) => void,
): Projection {
  return (situation, weeks) => {
    try {
      const series = windowSeries(situation, window, context);
      const totals = runOn(model, series, { set, free, noise }, 7 / context.daysPerUnit, weeks);
      return totals.map((total) => Math.log1p(Math.max(0, total) / situation.unit));
    } catch (error) {
      if (!isUnsolvable(error)) throw error;
      onFailure(error.text);
      return undefined;
    }
  };
}
