import { cycleOf } from "../../solve/reproduction.ts";
import { checkChoice, checkNumber } from "../../errors/checks.ts";
import { InputError } from "../../errors/input-error.ts";
import { messagesOf, type Notice, notice, PASSED_ON } from "../../errors/notice.ts";
import { option } from "../../errors/option.ts";
import { listWords } from "../../errors/wording.ts";
import type { FittedValues } from "../../infer/fit/fitted-model.ts";
import { Entry } from "../../model/document-entry.ts";
import { type Moment, modelTime } from "../../model/measures/clock.ts";
import { BASELINE, checkScenarios, type Scenarios } from "../../model/measures/scenarios.ts";
import type { Model } from "../../model/model.ts";
import { runJob, type RunControl } from "../../numerics/jobs.ts";
import { chooseSeed, randomStream } from "../../numerics/random.ts";
import { DEFAULT_SPAN, outputTimes } from "../../solve/output-times.ts";
import { simulate, type Simulation } from "../../solve/simulate.ts";
import type { SavedFitResult } from "../saved-results.ts";
import {
  agreementOf,
  assumedCautions,
  byUrgency,
  capacityCautions,
  disagreements,
  lostDrawCautions,
  quoted,
  runCautions,
  unitCautions,
} from "./cautions.ts";
import { type ScenarioOptions, SEARCHES } from "./options.ts";
import { type Evidence, outcomeOf } from "./outcomes.ts";
import { firstStart, planFor } from "./plan.ts";
import { possibleRuns } from "./possible-runs.ts";
import { capacitiesOf, type Quantities } from "./quantities.ts";
import type { ScenarioModel, ScenarioResult } from "./result.ts";
import { type Paired, type Plan, runPaired, scenarioJob } from "./scenario-job.ts";
import { seriesOf } from "./series.ts";
import { fittedSubjects, givenSubjects, type Subject } from "./subjects.ts";

const DEFAULT_DRAWS = 400;
/** With fewer, the ends of a 95% interval are little more than the extremes. */
const FEWEST_DRAWS = 40;
const MOST_DRAWS = 100_000;

function checkOptions({ capacity, find, draws, tolerance }: ScenarioOptions): void {
  const capacities = capacitiesOf(capacity);
  if (find !== undefined) checkChoice(option("find"), find, SEARCHES);
  if (find !== undefined && capacities.length === 0)
    throw new InputError(`${option("find")} needs ${option("capacity")}, the level that the peak must stay under.`);
  if (draws !== undefined && draws !== 0)
    checkNumber(`${option("draws")}, unless it is 0,`, draws, { min: FEWEST_DRAWS, max: MOST_DRAWS, whole: true });
  if (tolerance !== undefined) checkNumber(option("tolerance"), tolerance, { min: 1e-12, max: 0.01 });
}

/** The stretch that outcomes are counted over, in the users' time. */
function spanOf(
  subjects: readonly Subject[],
  file: Scenarios,
  options: ScenarioOptions,
): { from: number; until: number } {
  const [{ clock }] = subjects;
  const read = (moment?: Moment): number | undefined =>
    moment === undefined ? undefined : modelTime(moment, { ...clock, offset: 0 });
  const starts = subjects.map((subject) => subject.start + subject.clock.offset);
  const start = Math.min(...starts);
  const lastStart = Math.max(...starts);
  const present = clock.present === undefined ? start : clock.present + clock.offset;
  const firstMeasure = firstStart(Object.values(file.scenarios).flat(), subjects[0]) + clock.offset;
  const from = checkNumber(option("from"), read(options.from) ?? Math.max(start, Math.min(present, firstMeasure)), {
    min: start,
  });
  return {
    from,
    until: checkNumber(option("until"), read(options.until) ?? present + DEFAULT_SPAN, {
      above: Math.max(from, lastStart),
    }),
  };
}

/** With several models, a fault says which one it is in. */
function within<Result>(label: string | undefined, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw label !== undefined && error instanceof InputError ? new InputError(`In ${label}: ${error.text}`) : error;
  }
}

/** Each scenario as `simulate` solves it, which verifies its accuracy and knows what to warn of. */
function checkRuns(
  { variants, frame }: Plan,
  { model, values }: Subject,
  names: readonly string[],
): { runs: Simulation[]; concerns: Notice[] } {
  const { until, tolerance } = frame;
  const runs = variants.map((variant, index) =>
    within(index === 0 ? undefined : quoted(names[index]), () =>
      simulate(variant.model, { parameters: values, until, every: (until - model.start) / 20, tolerance }),
    ),
  );
  // Whether the epidemic is over or comes back is said once for all scenarios.
  const unsaid = ["still-rising", "not-over", "regrown"];
  const own = runs.map(({ concerns }) => concerns.filter(({ code }) => !unsaid.includes(code)));
  const concerns = own.flatMap((list, index) =>
    list.map((concern): Notice => {
      const isShared = own.every((other) => messagesOf(other).includes(concern.message));
      // What a measure or a division into groups warns of is a doubt about the plan itself.
      const severity = concern.code === PASSED_ON ? "warning" : concern.severity;
      return {
        ...concern,
        severity,
        message: isShared ? concern.message : `In ${quoted(names[index])}: ${concern.message}`,
      };
    }),
  );
  return { runs, concerns };
}

/** Points that only span a region are few, and count once each. */
function drawValues({ draw, spansRegion, replays }: Subject, count: number, seed: number | null): FittedValues[] {
  if (replays) return replays.slice(0, count);
  const drawn =
    draw && seed !== null ? Array.from({ length: count }, (_, index) => draw(randomStream(seed, index))) : [];
  return spansRegion
    ? [...new Map(drawn.map((values) => [JSON.stringify(values.parameters), values])).values()]
    : drawn;
}

function summarize(
  evidence: Evidence,
  quantities: Quantities,
  plans: ScenarioResult["plans"],
  { summary }: Simulation,
  time: number[],
): Omit<ScenarioModel, "series"> {
  const { subject, draws } = evidence;
  const { model } = subject;
  return {
    model: model.name,
    R0: summary.R0,
    ...cycleOf(summary),
    generationTime: summary.generationTime,
    population: summary.population,
    ...(summary.noShares && { noShares: true }),
    ...(subject.isUnlimited && { unlimited: true }),
    ...(summary.contactScale !== undefined && { contactScale: summary.contactScale }),
    watch: quantities.gauges[0].name,
    draws: draws.length,
    time,
    scenarios: plans.map((own, index) => outcomeOf(evidence, quantities, index, own)),
  };
}

/** Each concern once, with the models that it is about unless it is about all. */
function mergeConcerns(byModel: readonly Notice[][], names: readonly string[]): Notice[] {
  return [...new Map(byModel.flat().map((concern) => [concern.message, concern]))].map(([message, concern]) => {
    const about = names.filter((_, index) => messagesOf(byModel[index]).includes(message));
    return about.length === names.length ? concern : { ...concern, message: `${listWords(about)}: ${message}` };
  });
}

/**
 * Compares scenarios with a baseline, in one model, in several, or in those of a fit. A fit's uncertainty is carried
 * through by running every scenario on the same draws of its parameters.
 *
 * @example
 * const scenarios = { lockdown: [{ reduce: 0.5, from: 40, until: 120 }] };
 * const { models } = await scenario(builtinModel("sir"), { scenarios }, { capacity: 50_000 });
 * models[0].scenarios[1].casesAverted.estimate;
 */
export async function scenario(
  source: Model | readonly Model[] | SavedFitResult,
  scenarios: Scenarios,
  options: ScenarioOptions = {},
  control?: RunControl,
): Promise<ScenarioResult> {
  checkOptions(options);
  const { every = 1, find } = options;
  const file = checkScenarios(new Entry(scenarios));
  const fitted = "fits" in source;
  const subjects = fitted
    ? fittedSubjects(source, file, options)
    : givenSubjects([source].flat(), file.timeOrigin, options);
  const { from, until } = spanOf(subjects, file, options);
  const plans = Object.entries(file.scenarios).map(([name, measures]) => ({ name, measures }));
  plans.unshift({ name: BASELINE, measures: file.baseline ?? [] });
  const names = plans.map(({ name }) => name);
  const drawCount = subjects.some(({ draw, replays }) => draw ?? replays?.length)
    ? (options.draws ?? DEFAULT_DRAWS)
    : 0;
  const seed = drawCount > 0 && subjects.some(({ draw }) => draw) ? chooseSeed(options.seed) : null;

  const prepared = subjects.map((subject) =>
    within(subjects.length > 1 ? subject.model.name : undefined, () => {
      const {
        start,
        clock: { offset },
      } = subject;
      const time = outputTimes(start + offset, until, every, subjects.length * names.length * (drawCount + 3));
      const own = (moment: number): number => Math.max(start, moment - offset);
      const span = { from: own(from), until: own(until), times: time.map(own) };
      const { plan, quantities } = planFor(subject, file, span, options);
      const { runs, concerns } = checkRuns(plan, subject, names);
      // A solve that needed its error estimated is one whose small errors grow, and a difference needs more digits.
      const doubted = runs.filter(({ solver }) => solver.error !== null).map(({ solver }) => solver.tolerance / 10);
      if (doubted.length > 0) plan.frame.tolerance = Math.max(1e-12, Math.min(...doubted));
      const [best, drawn] = [runPaired(plan, subject.values, true), drawValues(subject, drawCount, seed)];
      return { subject, plan, quantities, time, baseline: runs[0], concerns, best, drawn };
    }),
  );
  const tasks = prepared.flatMap(({ drawn }, plan) => drawn.map(({ parameters }) => ({ plan, values: parameters })));
  const drawn =
    tasks.length > 0
      ? await runJob(
          scenarioJob,
          prepared.map(({ plan }) => plan),
          tasks,
          control,
        )
      : [];

  const outcomes = prepared.map(({ subject, plan, quantities, best, time, baseline, concerns }, index) => {
    const own = drawn.filter((_, task) => tasks[task].plan === index);
    const draws = own.filter((paired): paired is Paired => paired !== null);
    const { evidence, concerns: limits } = within(subjects.length > 1 ? subject.model.name : undefined, () =>
      possibleRuns({ subject, plan, best, draws }),
    );
    const { population } = baseline.summary;
    concerns.unshift(
      ...subject.concerns,
      ...limits,
      ...runCautions(evidence, file, population),
      ...lostDrawCautions(own.length - evidence.draws.length, own.length),
    );
    concerns.push(...assumedCautions(quantities), ...capacityCautions(quantities, population));
    if (evidence.best.runs[0].cases <= 0)
      concerns.push(notice("plan", "no-cases", "The baseline has no cases, so no share of them is averted."));
    return summarize(evidence, quantities, plans, baseline, time);
  });
  const series = await seriesOf(prepared, control);
  const models = outcomes.map((own, index) => ({ ...own, series: series[index] }));
  const agreement = agreementOf(models);
  const units = [...new Set(subjects.flatMap((subject) => subject.timeUnit ?? []))];
  const concerns = byUrgency(
    [
      ...unitCautions(units),
      ...disagreements(models, agreement, fitted),
      ...mergeConcerns(
        prepared.map((own) => own.concerns),
        models.map(({ model }) => model),
      ),
    ],
    models,
  );
  const [{ clock }] = subjects;
  return {
    format: 1,
    description: file.description ?? null,
    timeOrigin: clock.timeOrigin ?? null,
    from,
    until,
    present: clock.present === undefined ? null : clock.present + clock.offset,
    timeUnit: units.length > 1 ? null : (subjects[0].timeUnit ?? null),
    capacity: prepared[0].plan.frame.capacity ?? null,
    plans,
    find: find ?? null,
    seed,
    models,
    agreement,
    concerns,
    warnings: messagesOf(concerns),
  };
}
