// The models that scenarios are run in, from either source: as given, or as fitted.
import { toDayNumber } from "../../data/time-axis.ts";
import { unitOfTime } from "../../data/time-unit.ts";
import { checkChoice } from "../../errors/checks.ts";
import { InputError } from "../../errors/input-error.ts";
import { type Notice, notice } from "../../errors/notice.ts";
import { option } from "../../errors/option.ts";
import { listWords } from "../../errors/wording.ts";
import { fittedModel, type FittedValues } from "../../infer/fit/fitted-model.ts";
import { headcountOf, isPopulationOpen, type Headcount } from "../../infer/fit/possible/headcount.ts";
import { hasConcern } from "../../infer/fit/ranking.ts";
import type { Concern, Fit, FitResult } from "../../infer/fit/result.ts";
import type { Clock } from "../../model/measures/clock.ts";
import type { Scenarios } from "../../model/measures/scenarios.ts";
import type { Model } from "../../model/model.ts";
import type { Values } from "../../model/parameters.ts";
import { PATCH } from "../../model/strata/division.ts";
import { withTravelScale } from "../../model/strata/travel.ts";
import type { Random } from "../../numerics/random.ts";
import type { SavedFitResult } from "../saved-results.ts";
import { checkAfterDrift, driftCautions, isUnlimited, UNLIMITED_CODE } from "./after-drift.ts";
import type { ScenarioOptions } from "./options.ts";
import { timeUnitOf } from "./quantities.ts";
import { type Observed, observedIn } from "./reports.ts";
import { checkSavedFit } from "./saved-fit.ts";

export interface Subject {
  model: Model;
  values: Values;
  clock: Clock;
  /** When its curves start, in the model's time. */
  start: number;
  timeUnit?: string;
  /** With a fit: its series, and the values by which they are reported. */
  observed: Observed[];
  observation: Values;
  draw?: (random: Random) => FittedValues;
  /** After a fit with drift: the draws that it holds. Its past is then given, and no measure can act on that. */
  replays?: FittedValues[];
  /** Whether the draws are points that span a 95% region, and not a sample from a law. */
  spansRegion?: boolean;
  /** What the fit's data say of the people. */
  headcount?: Headcount;
  /** Where they do not fix the population: the most cases that do not depend on it. */
  mostCases?: number;
  /** Whether a fit with drift had no population, so that its model has a boundless one. */
  isUnlimited?: boolean;
  concerns: Notice[];
}

/** The concerns that stay with a fit. All others carry over to what it says of the future. */
const NOT_CARRIED: readonly Concern["kind"][] = ["indistinguishable", "bound", "autocorrelation", "data", "model"];

/** What the data leave open is in the intervals, and is no reason to distrust them. */
function carried({ kind, code = kind, facts, message }: Concern, hasIntervals: boolean): Notice {
  const own = notice(kind, code, `In the fit: ${message}`, facts);
  return kind === "not-identified" && hasIntervals ? { ...own, severity: "note" } : own;
}

const GROUP_OPTIONS = ["patches", "ageGroups", "byGroup", "atRisk", "startIn", "stay"] as const;

function checkDistinct(names: readonly string[]): void {
  if (names.length === 0)
    throw new InputError(`Give a model with ${option("models")}, or a saved fit with ${option("fit")}.`);
  const repeated = names.find((name, index) => names.indexOf(name) < index);
  if (repeated !== undefined) throw new InputError(`Two models are named "${repeated}". Leave one out, or rename it.`);
}

export function givenSubjects(
  given: readonly Model[],
  timeOrigin: string | undefined,
  options: ScenarioOptions,
): Subject[] {
  const { parameters = {}, draws, patches } = options;
  const models = patches ? given.map((model) => withTravelScale(model, [{ ...patches, name: PATCH }])) : given;
  if (draws)
    throw new InputError(
      `${option("draws")} needs ${option("fit")}: a model that was not fitted has no uncertainty to draw from.`,
    );
  if (options.models)
    throw new InputError('The option "models" chooses among the models of a fit. Give the models themselves.');
  checkDistinct(models.map(({ name }) => name));
  const has = (model: Model, name: string): boolean => model.parameters.some((parameter) => parameter.name === name);
  const known = new Set(models.flatMap((model) => model.parameters.map(({ name }) => name)));
  for (const name of Object.keys(parameters)) checkChoice("parameter", name, [...known]);
  return models.map((model) => {
    const lacking = Object.keys(parameters).filter((name) => !has(model, name));
    return {
      model,
      values: Object.fromEntries(Object.entries(parameters).filter(([name]) => has(model, name))),
      clock: { timeOrigin, offset: 0 },
      start: model.start,
      timeUnit: timeOrigin === undefined ? timeUnitOf(model) : "day",
      observed: [],
      observation: {},
      concerns: lacking.includes("R0")
        ? [notice("plan", "own-R0", "It has no parameter R0 to set, so it keeps its own.")]
        : [],
    };
  });
}

/** The fit that the findings of an analysis rest on. */
const isAccount = (result: FitResult, { model }: Fit): boolean => "account" in result && result.account === model;

const isCredible = (result: FitResult, fit: Fit): boolean =>
  fit.supported || (isAccount(result, fit) && !hasConcern(fit, "poor-fit"));

function chooseFits(result: FitResult, wanted?: readonly string[]): Fit[] {
  const { fits } = result;
  const names = fits.map(({ model }) => model);
  const converged = fits.filter((fit) => fit.converged);
  const supported = converged.filter((fit) => isCredible(result, fit));
  const account = converged.filter((fit) => isAccount(result, fit));
  const chosen =
    wanted?.map((name) => fits[names.indexOf(checkChoice("fitted model", name, names))]) ??
    (supported.length > 0 ? supported : account.length > 0 ? account : converged.slice(0, 1));
  if (chosen.length === 0) throw new InputError(`No model of the fit converged (${listWords(names)}). Fit another.`);
  checkDistinct(chosen.map(({ model }) => model));
  return chosen;
}

function subjectOf(result: FitResult, fit: Fit, options: ScenarioOptions): Subject {
  const origin = result.timeOrigin;
  const span = Math.max(...result.series.map(({ time }) => toDayNumber(time[time.length - 1]))) - toDayNumber(origin);
  const fitted = fittedModel(fit);
  const { model } = fitted;
  const start = Number(fit.definition.start ?? 0);
  const [sampled, drawing] = [Boolean(fit.sample), options.draws !== 0];
  const spansRegion = !sampled && fit.uncertainty?.normal === false;
  const hasIntervals = drawing && !spansRegion && (sampled || Boolean(fit.uncertainty ?? fitted.draws?.length));
  const concerns = fit.concerns
    .filter(({ kind, code }) => !NOT_CARRIED.includes(kind) && code !== UNLIMITED_CODE)
    .map((concern) => carried(concern, hasIntervals));
  if (!isCredible(result, fit))
    concerns.push(
      notice(
        "plan",
        "unsupported",
        options.models
          ? "The data do not support this model."
          : `The data support none of the fitted models. This is ${fit.model}, the best of them, so treat its outcomes as rough.`,
      ),
    );
  const headcount = headcountOf(model, fit, result.series);
  if (drawing && !sampled && !fit.uncertainty && !fitted.draws?.length)
    concerns.push(notice("plan", "no-intervals", "The fit was saved without intervals, so these outcomes have none."));
  if (drawing && spansRegion)
    concerns.push(
      notice(
        "plan",
        "ridge",
        `The fit's uncertainty is far from normal, so each interval is the range over a few points of its 95% region, and can be much too narrow. Before relying on one, fit with ${option("method", "bayes")}.`,
      ),
    );
  if (fit.particle && options.capacity !== undefined)
    throw new InputError(
      `In an outbreak this small, chance decides the peak, and plans are run without it, so no verdict on ${option("capacity")} would be honest. Leave that out. The fit itself gives this outbreak's peak if nothing changes, and ${option("drift")} gives a fit that plans can run on from.`,
    );
  if (fit.particle)
    concerns.push(
      notice(
        "plan",
        "chance-left-out",
        `These plans are for a new outbreak of this kind, from its first cases. They say nothing of the rest of this one, and leave out that a small outbreak can end by chance. For that, try ${option("stochastic")}.`,
      ),
    );
  if (fit.drift) concerns.push(...driftCautions(fit, fitted, options));
  const regrouping = GROUP_OPTIONS.find((key) => Object.keys(options[key] ?? {}).length > 0);
  if (model.strata && regrouping)
    throw new InputError(
      `The fit has its own groups, and ${option(regrouping)} would part it from its data. Leave that out, or fit again with it.`,
    );
  if (options.ageGroups ?? options.patches)
    concerns.push(
      notice(
        "plan",
        "undivided-fit",
        `The fit had no ${options.patches ? "patches" : "age groups"}. With them the model keeps its R0, but no longer follows the data as closely.`,
      ),
    );
  // The equations do not pass through the state that a particle filter found, so they cannot run on from its data.
  const present = fit.particle ? undefined : start + span;
  return {
    model,
    values: fitted.best.parameters,
    clock:
      typeof origin === "string"
        ? { timeOrigin: origin, offset: -start, present }
        : { offset: origin - start, present },
    start,
    timeUnit: unitOfTime(result.series[0]),
    observed: fit.particle ? [] : observedIn(result, fit),
    observation: fitted.best.observation,
    replays: fitted.draws,
    draw: sampled || fit.uncertainty ? fitted.draw : undefined,
    spansRegion,
    headcount,
    mostCases: isPopulationOpen(fit, headcount) ? headcount.estimated?.limit : undefined,
    isUnlimited: isUnlimited(fit),
    concerns,
  };
}

export function fittedSubjects(saved: SavedFitResult, file: Scenarios, options: ScenarioOptions): Subject[] {
  const result = checkSavedFit(saved);
  const { timeOrigin } = file;
  if (Object.keys(options.parameters ?? {}).length > 0)
    throw new InputError(
      `${option("parameters")} would part the model from the data that it was fitted to. Fit again with it, or use a "change" in the baseline.`,
    );
  const origin = result.timeOrigin;
  if (timeOrigin !== undefined && timeOrigin !== origin)
    throw new InputError(
      `The scenario file's timeOrigin is ${timeOrigin}, but the fit starts at ${origin}. Remove timeOrigin, and give times as the data do.`,
    );
  const subjectsOf = (among: FitResult): Subject[] =>
    chooseFits(among, options.models).map((fit) => subjectOf(among, fit, options));
  const plain = result.fits.filter((fit) => fit.converged && !fit.drift);
  try {
    const subjects = subjectsOf(result);
    for (const subject of subjects) checkAfterDrift(subject, file);
    return subjects;
  } catch (error) {
    // An analysis also holds models that can run what a fit with drift cannot, such as a measure in the past.
    if (!(error instanceof InputError) || options.models || !("account" in result) || plain.length === 0) throw error;
    const reason = `The analysis's account is left out, and only models without drift are run. ${error.text}`;
    const leftOut = notice("plan", "account-left-out", reason);
    return subjectsOf({ ...result, fits: plain }).map((each) => ({ ...each, concerns: [leftOut, ...each.concerns] }));
  }
}
