// What a fit with drift estimates, and on which steps of time.
import { DAYS_IN, unitOfTime } from "../../data/time-unit.ts";
import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import { timesTo } from "../../model/care.ts";
import type { Model } from "../../model/model.ts";
import { mainParameter, roleOf } from "../../model/parameter-roles.ts";
import { turnoverOf } from "../../model/closed-population.ts";
import { evaluateConstant, findParameter, resolveParameters, type Values } from "../../model/parameters.ts";
import { sum } from "../../numerics/statistics.ts";
import { delayWeights } from "../../observe/stepped-reports.ts";
import { type Batched, inBatches } from "../../observe/batches.ts";
import { readTime } from "../../observe/clock.ts";
import { type Observations, withWeekdays, type Stream } from "../../observe/observations.ts";
import { observedNames } from "../../observe/signals.ts";
import { checkSurvey, SURVEY_LAG, type Survey } from "../../observe/surveys.ts";
import { reproduction } from "../../solve/reproduction.ts";
import { type Moved, spreadingFlows } from "../../solve/stepped/driven-model.ts";
import type { Grid } from "../../solve/stepped/stepped-run.ts";
import type { FitOptions } from "../fit/options.ts";
import { countsPatients } from "../fit/concerns/care.ts";
import type { CarePlan } from "../target/care-plan.ts";
import { extendModel } from "../target/extensions.ts";
import { type Tie, tieToGenerationTime } from "../target/generation-time.ts";
import { priorQuantiles } from "../target/coordinate-prior.ts";
import { priorsOf } from "../target/priors.ts";
import { logScale, toCoordinate } from "../target/scale.ts";
import { planFit, reportingName, type Unknown } from "../target/unknowns.ts";
import { seasonsIn } from "../../observe/weekly-pattern.ts";
import {
  CLUSTERING,
  USUAL_CLUSTERING,
  clustering,
  lullSize,
  nearValue,
  pathSizes,
  reportingBelief,
  type Searched,
  SHARE_SD,
  walkSize,
} from "./priors.ts";
import { roughCourse, type RoughCourse } from "./rough-course.ts";
import { type Walk, walkOf } from "./walks.ts";

/** A population so large that nobody's immunity matters. */
export const UNLIMITED = 1e13;
const MOST_STEPS = 20_000;
/** The steps times the square of the delay's lags, to which the time of a fit is proportional. */
const MOST_WORK = 3e8;
const STEPS_IN_A_GENERATION = 4;
/** The most growth in one step, in the logarithm. A level is read between two steps, which calls for less. */
const MOST_GROWTH = { incidence: 0.45, prevalence: 0.25 };

export interface DriftOptions extends FitOptions {
  /** A rough mean generation time. Fits that are to be compared must share it. By default the model's. */
  timescale?: number;
  /** Priors in place of the stated defaults. */
  beliefs?: Searched[];
  /**
   * Whether only the paths are wanted, and no evidence or estimate of the numbers behind them. Those are then searched
   * less closely, clustering is not searched at all, and a series of any length may have lulls.
   */
  pathOnly?: boolean;
  /** Parameters whose course is known: the logarithm of a factor on each, between two times from the data's origin. */
  courses?: Record<string, (from: number, to: number) => number>;
}

export interface DriftPlan {
  model: Model;
  /** With the streams in batches. */
  data: Observations;
  batches: Batched[];
  /** The streams whose reporting may have lulls. */
  lulled: Stream[];
  /** How many patterns of weekdays follow one another. */
  seasons: number;
  /** For each stream, whether it has weekday factors only in case of a pattern too faint to have been seen in reading. */
  isFaint: boolean[];
  observes: string[];
  /** What follows a path. */
  paths: Moved[];
  /** The last of the paths, where they are shares or stays that wander. */
  walks: Walk[];
  care?: CarePlan;
  /** The streams that count patients, with the sd of the logarithm of chance in each step, and the steps that it lasts. */
  occupied: { stream: Stream; sizes: Float64Array; memory: number }[];
  /** The share that sets the number of infections, and all that move with it because the data fix only their ratios. */
  scale: string;
  scaled: string[];
  searched: Searched[];
  /** Parameters of transmission, which act on its logarithm and so are integrated out with the path. */
  levels: Unknown[];
  /** Parameters with a known shift in each step. */
  known: { name: string; shifts: Float64Array }[];
  given: Record<string, number>;
  streamValues: Record<string, number>;
  influential: Set<string>;
  tie?: Tie;
  /** Undefined if it is not known. */
  population?: number;
  /** The most people that can be infected after the start. Infinite if that is not known, or the model makes more. */
  susceptible: number;
  /** The parameter of a population that is neither known nor estimated, and so is `UNLIMITED`. */
  unlimited?: string;
  /** The parameter of the first cases, if they are estimated. They then arrive in the first `seeding` steps. */
  seed?: string;
  seeding: number;
  /** The steps before the model's start, in which they come to be spread over the ages of infection. */
  runUp: number;
  grid: Grid;
  /** The step of the infections behind the first case, where the paths begin. */
  firstInformed: number;
  timescale: number;
  pathOnly: boolean;
  rough: RoughCourse;
  /** The mean time from an infection to the first stream's report of it, as far as the fit knows of one. */
  lag: number;
  surveys: (Survey & { step: number })[];
}

function timescaleOf(
  model: Model,
  given: Values,
  duration: number,
  { timescale, generationTime }: DriftOptions,
): number {
  if (timescale ?? generationTime) return timescale ?? generationTime ?? NaN;
  const period = mainParameter(model, "period");
  const own =
    reproduction(model, given).generationTime ?? (period ? resolveParameters(model, given)[period] : Infinity);
  return period && Object.hasOwn(given, period) ? own : Math.min(own, duration / 6);
}

/** Steps that divide the data's usual interval, and are short against a generation and against growth. */
function stepOf({ streams, duration }: Observations, timescale: number, rough: RoughCourse): number {
  const gaps = streams
    .flatMap(({ begins, ends }) => ends.map((end, row) => end - begins[row]))
    .filter((gap) => gap > 0);
  const usual = gaps.sort((a, b) => a - b)[Math.floor(gaps.length / 10)] ?? duration;
  const wanted = Math.min(timescale / STEPS_IN_A_GENERATION, MOST_GROWTH[streams[0].series.kind] / rough.fastest);
  return usual / Math.max(1, Math.min(Math.ceil(usual / wanted), Math.floor((MOST_STEPS * usual) / duration)));
}

function placeSurveys(surveys: readonly Survey[], data: Observations, grid: Grid, lag: number): DriftPlan["surveys"] {
  const unit = unitOfTime(data.streams[0].series);
  const wait = unit ? SURVEY_LAG / DAYS_IN[unit] : 0;
  return surveys.map((survey) => {
    checkSurvey(survey);
    const elapsed = readTime(option("surveys"), survey.date, data.dated) - data.origin - wait;
    const step = Math.round((grid.earliest + elapsed - grid.start) / grid.step) - 1;
    if (elapsed + lag < data.lead || step < 0 || step >= grid.steps)
      throw new InputError(
        `The survey of ${survey.date} speaks of infections outside the time of the data. Widen ${option("from")} and ${option("to")}, or leave it out.`,
      );
    return { ...survey, step };
  });
}

/** `fixed` holds the parameters that are certain. */
function susceptibleIn(model: Model, fixed: Values): number {
  // Through a Caputo derivative, the rates of infection add up to more than the people who leave.
  if (!turnoverOf(model, fixed).infectsOnce || model.compartments.some(({ order }) => order)) return Infinity;
  const [sources, values] = [spreadingFlows(model).map(({ from }) => from), resolveParameters(model, fixed)];
  return sum(
    model.compartments.map(({ name, initial }) => (sources.includes(name) ? evaluateConstant(initial, values) : 0)),
  );
}

export function planDrift(original: Model, raw: Observations, options: DriftOptions): DriftPlan {
  const model = extendModel(original, raw);
  const { set = {}, free = [], prior = {}, surveys = [], beliefs = [], courses = {}, pathOnly = false } = options;
  if (spreadingFlows(model).length === 0)
    throw new InputError(`No flow of ${model.name} makes infections at a rate, so it cannot be fitted with drift.`);
  const streams = raw.streams.map((stream) => (options.weekday === undefined ? withWeekdays(stream, raw) : stream));
  const batches = streams.map((stream) => inBatches(stream));
  const data = { ...raw, streams: batches.map(({ stream }) => stream) };
  const tie = tieToGenerationTime(model, options);

  const people = mainParameter(model, "population");
  const plain = planFit(model, raw, options, tie?.name);
  const isUnknown = plain.unknowns.some(({ name }) => name === people);
  const unlimited = people !== undefined && isUnknown && !free.includes(people);
  if (surveys.length > 0 && (isUnknown || !people))
    throw new InputError(
      `A survey gives the share of people infected, so it needs their number. Give ${option("population")}.`,
    );
  const first = reportingName(raw.streams[plain.care?.anchor ?? 0]);
  // A level beside new cases is seldom everyone who is ill, so its share is estimated too.
  const levelShares = raw.streams.some(({ series }) => series.kind === "incidence") || surveys.length > 0;
  const { unknowns, given, streamValues, influential, care } = planFit(
    model,
    data,
    {
      ...options,
      set: unlimited ? { ...(!free.includes(first) && { [first]: 1 }), ...set, [people]: UNLIMITED } : set,
      free: levelShares
        ? [...free, ...raw.streams.filter((_, index) => !plain.care?.gated[index]).map(reportingName)]
        : free,
    },
    tie?.name,
  );
  const priors = priorsOf({ unknowns, model }, prior);
  const isLevel = (unknown: Unknown, i: number): boolean =>
    roleOf(model, unknown.name) === "transmission" &&
    unknown.scale.transform === "log" &&
    (unknown.max ?? Infinity) > 2 &&
    !priors[i].given;
  const levels = unknowns.filter(isLevel);
  const seed = unknowns.find(({ name }) => roleOf(model, name) === "seed")?.name;
  const declared = [
    ...(options.drift ? [null] : []),
    ...model.parameters.flatMap(({ name, drift }) => (drift ? name : [])),
  ];
  const followers = options.drift && care ? care.order.slice(1).map((index) => care.owned[index]) : [];
  const walks = model.parameters
    .filter(({ name, drift, course }) => followers.includes(name) && drift === undefined && !course)
    .map((parameter, k) => {
      const i = unknowns.findIndex(({ name }) => name === parameter.name);
      return walkOf(parameter, declared.length + k, unknowns[i], priors[i]);
    });
  const paths = [...declared, ...walks.map(({ parameter }) => parameter.name)];
  const own = unknowns.flatMap((unknown, i): Searched[] => {
    const { name, role, scale, typical } = unknown;
    if (
      role === "weekday" ||
      levels.includes(unknown) ||
      name === seed ||
      walks.some(({ parameter }) => parameter.name === name)
    )
      return [];
    const bare = { name, scale, prior: priors[i], start: toCoordinate(scale, typical) };
    if (priors[i].given) return [{ ...bare, start: priorQuantiles(priors[i], [0.5])[0] }];
    if (role === "spread") return [bare];
    const stream = raw.streams.find((other) => role === "reporting" && reportingName(other) === name);
    if (!stream)
      return [
        scale.transform === "linear"
          ? bare
          : nearValue(name, scale, typical, care?.shares.includes(name) ? SHARE_SD : 1),
      ];
    const { median, sd, least } = reportingBelief(stream, care?.gated[raw.streams.indexOf(stream)]);
    return [nearValue(name, logScale(surveys.length > 0 ? least / 100 : least, unknown.max ?? 1), median, sd)];
  });
  // A short series cannot tell lulls from changes in transmission.
  const seasons = seasonsIn(data.duration - (care ? data.lead : 0));
  // Patients show whether a dip in cases was one in infections.
  const isChecked = (index: number): boolean => !!care && !care.gated[index] && care.gated.includes(true);
  const lulled = data.streams.filter(
    ({ weekdays }, index) => weekdays && (pathOnly || seasons > 1 || isChecked(index)),
  );
  const searched = [
    ...own,
    ...declared.flatMap((_, index) => pathSizes(index ? String(index + 1) : "", pathOnly)),
    ...walks.map(({ path }) => walkSize(String(path + 1))),
    ...lulled.map((stream) => lullSize(stream, pathOnly)),
    ...(pathOnly ? [] : [clustering()]),
  ].map((each) => (each.prior.given ? each : (beliefs.find(({ name }) => name === each.name) ?? each)));

  const rough = roughCourse(data.streams[0]);
  const timescale = timescaleOf(model, given, data.duration, options);
  const step = stepOf(data, timescale, rough);
  const seeding = seed === undefined ? 0 : options.timeOrigin === undefined ? Math.ceil(timescale / step) : 1;
  const runUp = seeding > 1 ? 2 * seeding : seeding;
  const steps = runUp + Math.ceil(data.duration / step - 1e-9) + 1;
  const grid = { start: model.start - runUp * step, earliest: model.start, step, steps };
  const { delay, begins, observed } = data.streams[0];
  const weights = delayWeights(delay, step, steps);
  if (pathOnly && steps * weights.length ** 2 > MOST_WORK)
    throw new InputError(
      `The delay spans so many generations that a series this long would take minutes to fit. Check ${option("delay")} and the generation time, or use a shorter stretch with ${option("from")}.`,
    );
  const observes = observedNames(model, data.streams, options.observe);
  const times =
    care &&
    observes.map((name) =>
      timesTo(model, name, resolveParameters(model, tie ? { ...given, [tie.name]: tie.valueFor(given) } : given)),
    );
  const lag =
    step * sum(weights.map((weight, lag) => weight * lag)) +
    (times ? times[0].journey - (times[0].stay / 2) * Number(data.streams[0].series.kind === "prevalence") : 0);
  const occupied = data.streams.flatMap((stream, index) => {
    if (!times || !countsPatients(stream, index, care)) return [];
    const course = roughCourse(stream);
    const sizes = Float64Array.from(
      { length: steps },
      (_, at) => (1 + Math.exp(course.at((at - runUp) * step))) ** -0.5,
    );
    return { stream, sizes, memory: (times[index].stay || timescale) / step };
  });
  const gate = care?.owned[care.order.find((index) => care.gated[index]) ?? -1];
  const topShare = gate !== undefined && care?.shares.includes(gate) ? [gate] : [];
  const counting = raw.streams.filter((_, index) => !care?.gated[index]).map(reportingName);
  const settled = seed === undefined ? given : { ...given, [seed]: findParameter(model, seed).min ?? 0 };
  const unvaried = Object.fromEntries(
    model.parameters.flatMap(({ name, value, course, drift }) =>
      value.type === "number" && !course && !drift && !unknowns.some((unknown) => unknown.name === name)
        ? [[name, value.value]]
        : [],
    ),
  );
  return {
    model,
    data,
    batches,
    lulled,
    seasons,
    isFaint: streams.map((stream, index) => stream !== raw.streams[index]),
    observes,
    paths,
    walks,
    care,
    occupied,
    scale: counting.length > 0 ? first : (topShare[0] ?? first),
    scaled: [...counting, ...topShare],
    searched,
    levels,
    known: Object.entries(courses).map(([name, course]) => ({
      name,
      shifts: Float64Array.from({ length: steps }, (_, at) => course((at - runUp) * step, (at + 1 - runUp) * step)),
    })),
    given: settled,
    streamValues: pathOnly ? { ...streamValues, [CLUSTERING]: USUAL_CLUSTERING } : streamValues,
    influential,
    tie,
    population: people && !isUnknown ? resolveParameters(model, given)[people] : undefined,
    susceptible: people && !isUnknown ? susceptibleIn(model, { ...unvaried, ...settled }) : Infinity,
    unlimited: unlimited ? people : undefined,
    seed,
    seeding,
    runUp,
    grid,
    firstInformed: runUp + Math.max(0, Math.round((begins[observed.findIndex((value) => value > 0)] - lag) / step)),
    timescale,
    pathOnly,
    rough,
    lag,
    surveys: placeSurveys(surveys, data, grid, lag),
  };
}
