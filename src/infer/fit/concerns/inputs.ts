import { notice, passedOn, type Facts, type Notice } from "../../../errors/notice.ts";
import { option } from "../../../errors/option.ts";
import { countOf, formatNumber, listWords } from "../../../errors/wording.ts";
import type { Model } from "../../../model/model.ts";
import { GROUP_FACTORS } from "../../../model/strata/differences.ts";
import { TRAVEL_SCALE } from "../../../model/strata/travel.ts";
import { sum } from "../../../numerics/statistics.ts";
import { localOnly } from "../../../observe/local-only.ts";
import { LEAST_EXPECTED } from "../../../observe/noise/noise.ts";
import { zeroOffset } from "../../../observe/noise/normal.ts";
import { isForCounts } from "../../../observe/noise/table.ts";
import type { Observations } from "../../../observe/observations.ts";
import { totalConcerns } from "../../../observe/series-groups.ts";
import type { Optimum } from "../optimum.ts";
import type { FitOptions } from "../options.ts";
import type { Fit } from "../result.ts";
import { leadInConcerns } from "./shape.ts";

/** What was done to the data to fit them, which is the same for every model. A quiet lead-in troubles only those without drift. */
export function dataConcerns({ streams, population: common }: Observations, { withLeadIn = true } = {}): Notice[] {
  const concerns = streams.flatMap(({ series, observed, noiseName: noise }) => {
    const population = series.population ?? common;
    const label = streams.length > 1 && series.name ? ` in ${series.name}` : "";
    const about = (code: string, message: string, facts?: Facts): Notice =>
      notice("data", code, message, { series: series.name ?? null, ...facts });
    const negative = series.values.flatMap((value, row) =>
      value !== null && value < 0 ? { value, time: series.time[row] } : [],
    );
    const corrected = sum(negative.map(({ value }) => value));
    const countsNoise = isForCounts(noise);
    return [
      ...passedOn("data", series.warnings),
      ...localOnly(series),
      negative.length > 0 &&
        about(
          "negative-corrections",
          `Left out of the fit: ${countOf(negative.length, "negative correction")}${label}, of ${formatNumber(corrected)} in all, ` +
            `${negative.length > 1 ? "the first " : ""}at ${negative[0].time}. Earlier counts were not lowered to match.`,
          { count: negative.length, total: corrected, first: negative[0].time },
        ),
      countsNoise &&
        !observed.every(Number.isInteger) &&
        about(
          "fractional-counts",
          `Some values${label} are not whole numbers, but ${noise} noise is for counts. For rates or averages use ${option("noise", "lognormal")}.`,
          { noise },
        ),
      noise === "lognormal" &&
        observed.includes(0) &&
        about(
          "zeros-offset",
          `Zeros have no logarithm, so ${formatNumber(zeroOffset(observed))} was added to every value${label} and to the curve.`,
          { offset: zeroOffset(observed) },
        ),
      population !== undefined &&
        observed.some((value) => value > population) &&
        about(
          "values-over-population",
          `Some values${label} exceed the population of ${formatNumber(population)}. Check ${option("population")} and ${option("kind")}.`,
          { population },
        ),
    ].filter((concern) => concern !== false);
  });
  const distinct = new Map(concerns.map((concern) => [concern.message, concern]));
  return [...(withLeadIn ? leadInConcerns(streams[0]) : []), ...distinct.values()];
}

const ofGroups = (name: string): boolean => name === TRAVEL_SCALE || GROUP_FACTORS.includes(name);

/** The numbers that came from the model file. */
export function assumedConcerns(model: Model, given: Record<string, number>, fixed: Fit["fixed"]): Notice[] {
  // What dividing a model adds to it comes from the groups, and not from its file.
  const own = (model.strata?.plain ?? model).parameters.filter(({ name }) => !model.strata || !ofGroups(name));
  const assumed = own.map(({ name }) => name).filter((name) => fixed[name] && !Object.hasOwn(given, name));
  if (assumed.length === 0) return [];
  const values = listWords(assumed.map((name) => `${name} = ${formatNumber(fixed[name])}`));
  const message = `Taken from the model file, not from the data: ${values}. Use ${option("set")} or ${option("free")} to change that.`;
  return [notice("assumed", "assumed-parameters", message, { parameters: assumed })];
}

/** What a fit rests on that neither the data nor the user gave, and settings that did nothing. */
export function assumptionConcerns(
  { problem }: Optimum,
  fixed: Fit["fixed"],
  expected: Float64Array[],
  { set = {}, free = [] }: FitOptions,
): Notice[] {
  const { model, unknowns, given } = problem;
  const own = model.parameters.map(({ name }) => name);
  const isEstimated = (wanted: string): boolean => unknowns.some(({ name }) => name === wanted);
  const idle = own.filter(
    (name) => (Object.hasOwn(set, name) || free.includes(name)) && !Object.hasOwn(fixed, name) && !isEstimated(name),
  );
  const concerns = problem.care ? [] : assumedConcerns(model, given, fixed);
  if (model.strata) {
    const doubts = model.warnings?.map((warning) => `In dividing the model: ${warning}`);
    const series = problem.data.streams.map((stream) => stream.series);
    concerns.push(...totalConcerns(model.strata, series), ...passedOn("model", doubts));
  }
  if (idle.length > 0)
    concerns.push(
      notice(
        "assumed",
        "idle-parameters",
        `${listWords(idle)} had no effect, because what follows from ${idle.length > 1 ? "them" : "it"} in this model is itself estimated or set.`,
        { parameters: idle },
      ),
    );
  if (model.start !== 0)
    concerns.push(
      notice(
        "model",
        "clock-start",
        `The model's clock reads ${model.start} where the data begin, so any rate that changes with time, and its exponent, depends on ${option("from")}.`,
        { start: model.start },
      ),
    );
  if (
    expected.some(
      (values, index) =>
        problem.data.streams[index].noiseName !== "least-squares" &&
        values.some((value) => value < -1e3 * LEAST_EXPECTED),
    )
  )
    concerns.push(
      notice(
        "model",
        "negative-curve",
        `The fitted curve goes below zero, where expected counts were taken as ${LEAST_EXPECTED}.`,
      ),
    );
  return concerns;
}
