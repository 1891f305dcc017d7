import { checkNumber } from "../../errors/checks.ts";
import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import { formatNumber } from "../../errors/wording.ts";
import { flowsIn } from "../../model/flow-sums.ts";
import type { Model } from "../../model/model.ts";
import { resolveParameters } from "../../model/parameters.ts";
import { amongHosts } from "../../model/hosts.ts";
import { withGiven } from "../../model/strata/stratify.ts";
import type { Estimate } from "../../numerics/estimate.ts";
import { type RunControl, streamJob } from "../../numerics/jobs.ts";
import { chooseSeed } from "../../numerics/random.ts";
import { quantile, quantileOfSorted } from "../../numerics/statistics.ts";
import { DEFAULT_SPAN, MOST_VALUES, outputTimes } from "../output-times.ts";
import { type Cycle, cycleOf, reproductionAt } from "../reproduction.ts";
import { SIMULATION_FORMAT, type SimulateOptions } from "../simulate.ts";
import { columnsOf } from "../solution.ts";
import { groupOutbreaks, type RandomStratum } from "./group-outbreaks.ts";
import { minorSizeOf, proportion } from "./outbreak-odds.ts";
import { outbreaksJob } from "./outbreaks-job.ts";
import { type PreparedProcess, prepareProcess, type ProcessOptions, type StochasticMethod } from "./prepare-process.ts";
import type { Realization } from "./recorder.ts";

const LEVELS = [0.025, 0.25, 0.5, 0.75, 0.975];
const DEFAULT_RUNS = 200;
const MOST_RUNS = 1_000_000;
/** The fewest runs that bands are drawn from, when there is no room to keep them all. */
const FEWEST_KEPT = 100;

export interface StochasticOptions
  extends Pick<SimulateOptions, "parameters" | "until" | "every">, Pick<ProcessOptions, "method" | "step"> {
  /** 200 by default. */
  runs?: number;
  seed?: number;
}

/** A value over time, across runs. `quantiles` has one series for each of the result's `levels`. */
export interface Band {
  mean: number[];
  quantiles: number[][];
}

export interface StochasticSimulation {
  format: 1;
  model: string;
  parameters: Record<string, number>;
  method: StochasticMethod;
  /** The length of a leap, or null for exact runs. */
  step: number | null;
  runs: number;
  seed: number;
  time: number[];
  levels: number[];
  /** Compartments, defined values and triggers. */
  bands: Record<string, Band>;
  /** The people moved since the start by each infection flow, and by the observed flow. */
  cumulative: Record<string, Band>;
  /** The new infections in each run, not counting the first cases. */
  outbreakSizes: number[];
  summary: Cycle & {
    R0: number | null;
    population: number;
    /** The chance that an outbreak ends with fewer than `minorSize` new infections, with its 95% interval. */
    diesOut: Estimate;
    minorSize: number;
    /** The median, and the central 95%, of the runs that did not die out. Null if all did. */
    peak: Estimate | null;
    peakTime: Estimate | null;
    finalSize: Estimate | null;
  };
  /** With groups: the outbreaks in each, and with several dimensions in each patch, each age group and so on. */
  strata?: RandomStratum[];
  strataBy?: Record<string, RandomStratum[]>;
  warnings: string[];
}

type Outcome = Pick<Realization, "peak" | "peakTime" | "ended" | "firstCases"> & { size: number };

function spread(values: number[]): Estimate | null {
  return values.length > 0
    ? { estimate: quantile(values, 0.5), lower: quantile(values, 0.025), upper: quantile(values, 0.975) }
    : null;
}

function summarize(outcomes: readonly Outcome[], population: number): Omit<StochasticSimulation["summary"], "R0"> {
  const minorSize = minorSizeOf(population);
  const major = outcomes.filter(({ ended, size }) => !ended || size >= minorSize);
  return {
    population,
    diesOut: proportion(outcomes.length - major.length, outcomes.length),
    minorSize,
    peak: spread(major.map(({ peak }) => peak)),
    peakTime: spread(major.map(({ peakTime }) => peakTime)),
    finalSize: spread(major.map(({ size, firstCases }) => size + firstCases)),
  };
}

function warningsFor(
  { process, step, advisedStep, population }: PreparedProcess,
  outcomes: readonly Outcome[],
  kept: number,
): string[] {
  const unfinished = outcomes.filter(({ ended }) => !ended).length;
  const fractional = process.initialCounts.some((count) => Math.abs(count - Math.round(count)) > 1e-6);
  const small =
    population <= 1 ? " For a random run, set the population and the first cases in people, not as fractions." : "";
  const bias =
    advisedStep === undefined
      ? "and that slows growth by up to 2%"
      : `and may be far off, since this model needs leaps of at most ${formatNumber(advisedStep)}`;
  return [
    step !== null &&
      `These runs are approximate: they advance in leaps of ${formatNumber(step)}, over which rates are held still, ${bias}. ${option("method", "exact")} follows every event.`,
    fractional && `The initial counts are not whole, so each run rounds them at random.${small}`,
    unfinished > 0 &&
      `${formatNumber(unfinished)} of ${formatNumber(outcomes.length)} runs still have cases at the last time, so their sizes are those reached so far.`,
    kept < outcomes.length &&
      `The quantiles come from the first ${formatNumber(kept)} runs, to bound memory. Raise ${option("every")} to use more.`,
  ].filter((warning) => warning !== false);
}

/**
 * Runs a model as a random process on whole people, many times.
 *
 * @example (await simulateStochastic(builtinModel("sir"), { parameters: { population: 500, initialInfected: 1 } })).summary.diesOut;
 */
export async function simulateStochastic(
  original: Model,
  options: StochasticOptions = {},
  control?: RunControl,
): Promise<StochasticSimulation> {
  const model = withGiven(original, Object.keys(options.parameters ?? {}));
  const { parameters: given, until = model.start + DEFAULT_SPAN, every = 1, method: chosen, step: leap } = options;
  const runs = checkNumber("runs", options.runs ?? DEFAULT_RUNS, { min: 1, max: MOST_RUNS, whole: true });
  const seed = chooseSeed(options.seed);
  const columns = columnsOf(model);
  const time = outputTimes(
    model.start,
    until,
    every,
    (columns.states.length + columns.flows.length) * (LEVELS.length + 1),
  );
  const processOptions = { parameters: given, until, method: chosen, step: leap };
  const prepared = prepareProcess(model, processOptions);
  const { process, method, step, population } = prepared;
  const width = process.reported.length + process.routes.length;
  const room = Math.floor((3 * MOST_VALUES) / (width * time.length));
  if (room < Math.min(runs, FEWEST_KEPT))
    throw new InputError(
      `There are too many output times to keep for each run. Raise ${option("every")}, or lower ${option("until")}.`,
    );

  const batch = Math.max(1, Math.min(500, Math.floor(room / 100), Math.floor(1e5 / Math.max(population, 100))));
  const tasks = Array.from({ length: Math.ceil(runs / batch) }, (_, task) => ({
    first: task * batch,
    count: Math.min(batch, runs - task * batch),
  }));
  const infections = amongHosts(model).map((flow) => model.flows.indexOf(flow));
  const sums = new Float64Array(width * time.length);
  const kept: Float64Array[] = [];
  const outcomes: Outcome[] = [];
  const byGroup = model.strata && groupOutbreaks(model, model.strata, process.initialCounts);
  for await (const results of streamJob(
    outbreaksJob,
    { model, options: processOptions, times: time, seed },
    tasks,
    control,
  )) {
    for (const { rows, totals, peak, peakTime, ended, firstCases } of results) {
      for (let cell = 0; cell < sums.length; cell++) sums[cell] += rows[cell];
      if (kept.length < room) kept.push(rows);
      byGroup?.add(totals);
      outcomes.push({
        peak,
        peakTime,
        ended,
        firstCases,
        size: infections.reduce((sum, route) => sum + totals[route], 0),
      });
    }
  }

  /** The band of the sum of some columns. */
  const bandOf = (summed: readonly number[]): Band => {
    const valueIn = (rows: Float64Array, row: number): number =>
      summed.reduce((total, column) => total + rows[row * width + column], 0);
    const sample = new Float64Array(kept.length);
    const cells = time.map((_, row) => {
      for (let run = 0; run < kept.length; run++) sample[run] = valueIn(kept[run], row);
      sample.sort();
      return LEVELS.map((level) => quantileOfSorted(sample, level));
    });
    return {
      mean: time.map((_, row) => valueIn(sums, row) / runs),
      quantiles: LEVELS.map((_, level) => cells.map((cell) => cell[level])),
    };
  };
  const routes = new Map(model.flows.map(({ name }, route) => [name, route]));
  const totalled = [...(model.strata ? columnsOf(model.strata.plain).cumulative : []), ...columns.cumulative];
  const parameters = resolveParameters(model, given);
  const { R0, reason, ...cycle } = reproductionAt(model, parameters, false);
  return {
    format: SIMULATION_FORMAT,
    model: model.name,
    parameters,
    method,
    step,
    runs,
    seed,
    time,
    levels: [...LEVELS],
    bands: Object.fromEntries(process.reported.map((name, column) => [name, bandOf([column])])),
    cumulative: Object.fromEntries(
      totalled.map((name) => [
        name,
        bandOf((flowsIn(model, name) ?? []).map((flow) => process.reported.length + (routes.get(flow) as number))),
      ]),
    ),
    outbreakSizes: outcomes.map(({ size }) => size),
    summary: { R0, ...cycleOf(cycle), ...summarize(outcomes, population) },
    ...byGroup?.result(),
    warnings: [
      ...(model.warnings ?? []),
      ...warningsFor(prepared, outcomes, kept.length),
      ...(R0 === null && reason ? [reason] : []),
    ],
  };
}
