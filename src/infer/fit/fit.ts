import type { Series } from "../../data/series.ts";
import { inUnit, unitOfTime } from "../../data/time-unit.ts";
import { checkNumber } from "../../errors/checks.ts";
import { InputError } from "../../errors/input-error.ts";
import { inModel, notice, type Notice, noticed } from "../../errors/notice.ts";
import { option } from "../../errors/option.ts";
import { savedCode } from "../../errors/saved-notices.ts";
import type { Model } from "../../model/model.ts";
import { runJob, type Job, type RunControl } from "../../numerics/jobs.ts";
import { writeTime } from "../../observe/clock.ts";
import { finishHere, finishUnder, sampleFits, settleMethod } from "../sample/methods.ts";
import { dataConcerns } from "./concerns/inputs.ts";
import { overallConcerns } from "./concerns/overall.ts";
import { unitConcerns, withUnitConcern } from "./concerns/units.ts";
import { extendModel } from "../target/extensions.ts";
import { hasDrift } from "../drift/fit.ts";
import { withHostToHost } from "./host-to-host.ts";
import { withKnowledge } from "./knowledge.ts";
import { fitModel } from "./fit-model.ts";
import { observe } from "../../observe/observations.ts";
import type { Fitting } from "./optimum.ts";
import type { FitOptions } from "./options.ts";
import { possibleFit } from "./possible/possible-fit.ts";
import { rank } from "./ranking.ts";
import type { Fit, FitResult } from "./result.ts";
import { checkNames } from "../target/unknowns.ts";

const MOST_STARTS = 1000;

export function prepareFitting(series: readonly Series[], options: FitOptions): Fitting {
  return { data: observe(series, options), options, optima: new Map() };
}

/** Refuses, before any work, what would be wrong for every model. */
export function checkFitting(models: readonly Model[], { data, options }: Fitting): void {
  if (models.length === 0) throw new InputError(`Give at least one model to fit, with ${option("models")}.`);
  const repeated = models.find(({ name }, index) => models.findIndex((other) => other.name === name) < index);
  if (repeated)
    throw new InputError(
      `Two models are named "${repeated.name}". Drop one ${option("models")}, or change the name in its file.`,
    );
  if (options.starts !== undefined)
    checkNumber(option("starts"), options.starts, { min: 1, max: MOST_STARTS, whole: true });
  if (options.generationTime !== undefined) checkNumber(option("generationTime"), options.generationTime, { above: 0 });
  checkNames(
    models.map((model) => extendModel(model, data)),
    data,
    options,
  );
}

/** The rows ranked, as a result. `known` says what was taken from outside the data, and `account` names an analysis's. */
export function gather(
  rows: readonly Fit[],
  { data, options }: Fitting,
  known: readonly Notice[],
  account?: string,
): FitResult {
  if (rows.every(({ logLikelihood }) => logLikelihood === null)) throw new InputError(rows[0].warnings[0]);
  const series = data.streams.map((stream) => stream.series);
  const fits = rank(
    rows.map((row) => withUnitConcern(withHostToHost(possibleFit(row, series)), series[0], options, account)),
    account,
  );
  const unsettled = fits
    .slice(1)
    .flatMap(({ model, concerns }) =>
      concerns.flatMap((concern) => (concern.kind === "sampling" ? inModel(model, concern) : [])),
    );
  const aboutData = dataConcerns(data, { withLeadIn: !fits[0].drift });
  const concerns = overallConcerns(fits, [...unsettled, ...known, ...aboutData]);
  return {
    format: 1,
    fits,
    series,
    noise: data.streams[0].noiseName,
    ...(fits.some(({ sample, particle }) => sample ?? particle) && { seed: options.seed }),
    observations: data.count,
    timeOrigin: writeTime(data.origin, data.dated),
    timeUnit: unitOfTime(series[0]) ?? null,
    ...noticed(concerns),
  };
}

/** Checks the options, and settles what they leave to look up or to choose. */
function settled(
  models: readonly Model[],
  data: readonly Series[],
  { timeUnit, ...given }: FitOptions,
): { series: Series[]; fitting: Fitting; notices: Notice[] } {
  const series = data.map((each) => inUnit(each, timeUnit));
  const drifts = models.some((model) => hasDrift(model, given));
  if (given.surveys?.length && !models.every((model) => hasDrift(model, given)))
    throw new InputError(`Only a fit with drift can use ${option("surveys")}. Add ${option("drift")}.`);
  const { options, notices } = withKnowledge(settleMethod(given, drifts), models, series);
  const fitting = prepareFitting(series, options);
  checkFitting(models, fitting);
  return { series, fitting, notices: [...unitConcerns(series[0], timeUnit, given.disease !== undefined), ...notices] };
}

const listOf = <Item>(items: Item | Item[]): Item[] => (Array.isArray(items) ? items : [items]);

/**
 * Fits one model, or several, by maximum likelihood, with 95% profile-likelihood intervals. Several series are fitted
 * together. The result's `fits` are ranked by AIC, and its `warnings` say what to doubt. `method` gives the
 * intervals of a posterior, a bootstrap or a particle filter instead, and `drift` lets transmission follow a path.
 *
 * @example fit(builtinModel("sir"), series, { set: { infectiousPeriod: 5 } }).fits[0].parameters.R0;
 */
export function fit(model: Model | Model[], series: Series | Series[], options: FitOptions = {}): FitResult {
  const models = listOf(model);
  const { series: all, fitting, notices } = settled(models, listOf(series), options);
  const rows = options.method === "particle" ? [] : models.map((each) => fitModel(each, fitting));
  return gather(finishHere(sampleFits(models, rows, all, fitting.options)), fitting, notices);
}

/** One task for each model. A fit depends on nothing but its inputs, so the thread that makes it does not matter. */
export const fitJob: Job<{ series: Series[]; options: FitOptions }, Model, Fit> = {
  name: "fit",
  heavy: true,
  prepare({ series, options }) {
    const fitting = prepareFitting(series, options);
    return (model) => fitModel(model, fitting);
  },
  migrate(saved) {
    if (saved.concerns.every(({ code }) => code)) return undefined;
    return { ...saved, concerns: saved.concerns.map(({ kind, message }) => notice(kind, savedCode(message), message)) };
  },
};

/** As `fit`, with the models, chains and repeats shared among the caller's threads. */
export async function fitInParallel(
  model: Model | Model[],
  series: Series | Series[],
  options: FitOptions = {},
  control?: RunControl,
): Promise<FitResult> {
  const models = listOf(model);
  const { series: all, fitting, notices } = settled(models, listOf(series), options);
  const shared = { series: all, options: fitting.options };
  const rows = options.method === "particle" ? [] : await runJob(fitJob, shared, models, control);
  return gather(await finishUnder(sampleFits(models, rows, shared.series, shared.options), control), fitting, notices);
}
