// What of a fit's result goes to Explore. It is made in the worker that fitted.
import { toDayNumber } from "../../src/data/time-axis.ts";
import { fittedModel } from "../../src/infer/fit/fitted-model.ts";
import type { FitResult } from "../../src/infer/fit/result.ts";
import type { Settings } from "../link/settings.ts";

export interface FitSource {
  /** The command that gives the result, to which Explore adds `--out`. */
  command: string;
  /** What the data are called, such as the file's name and the region. */
  name: string;
}

export interface Sendable extends FitSource {
  /** The fits that converged, best first. */
  fits: { curve: Settings["explore"]["curves"][number]; supported: boolean }[];
  /** The length of the series, in the models' time. */
  span: number;
}

/** Takes the result of `analyze` or of `fit`. */
export function sendableOf(result: FitResult, source: FitSource): Sendable {
  const { timeOrigin, series } = result;
  return {
    ...source,
    fits: result.fits
      .filter(({ converged, drift }) => converged && !drift)
      .map((fit) => ({
        curve: { model: fit.model, set: fittedModel(fit).best.parameters, timeOrigin },
        supported: fit.supported,
      })),
    span: Math.max(...series.map(({ time }) => toDayNumber(time[time.length - 1]))) - toDayNumber(timeOrigin),
  };
}
