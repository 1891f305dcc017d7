import type { Series } from "../../data/series.ts";
import { InputError } from "../../errors/input-error.ts";
import { type Notice, noticed } from "../../errors/notice.ts";
import type { Model } from "../../model/model.ts";
import type { Matrix } from "../../numerics/linear.ts";
import { median, sum } from "../../numerics/statistics.ts";
import { depletionConcerns } from "../fit/concerns/depletion.ts";
import { assumptionConcerns } from "../fit/concerns/inputs.ts";
import { pairingConcerns } from "../fit/concerns/pairing.ts";
import { informationCriteria } from "../fit/ranking.ts";
import type { Fit } from "../fit/result.ts";
import { failedFit, fixedValues, specialCasesOf } from "../fit/row.ts";
import { centralDraw, defaultPriorConcerns, mixingConcerns } from "../sample/posterior-concerns.ts";
import { posteriorOf } from "../sample/posterior.ts";
import { ask, problemOf, type Rounds, type Subject } from "../sample/sample-job.ts";
import { summaryOf, withSample } from "../sample/summaries.ts";
import { priorsOf } from "../target/priors.ts";
import { observationAt } from "../target/problem.ts";
import { parameterCountOf } from "../target/unknowns.ts";
import { runChains } from "./chains.ts";
import { chainConcerns, countingConcerns, filterConcerns, surpriseConcerns } from "./concerns.ts";
import { courseFrom, curvesFrom } from "./course.ts";
import type { Effort } from "./filter.ts";
import type { History } from "./histories.ts";
import { FIRST_REPEAT, type Measured, measureLikelihood, REPEATS } from "./likelihood.ts";
import type { ParticleFit } from "./result.ts";
import { checkSuits, firstEffort, mostParticles, withWholeSeed } from "./setting.ts";
import { guessFromEquations } from "./starts.ts";
import { filterOf, type ParticleKinds, scaled } from "./tasks.ts";
import { pooled, repeatFilters, tune, USUAL_FILTERS } from "./tuning.ts";

const [HISTORIES, MOST_DETAILED, HISTORY_TASKS] = [2000, 1000, 8];
/** The random streams of the histories must differ from those of the chains' rounds, which are numbered from 0. */
const HISTORY_ROUND = -2;
/** The standard error that a likelihood is to have where nothing is estimated, and the work that it may take. */
const [WANTED_ERROR, MOST_WORK] = [0.02, 4];
const FILTERS_AT_GIVEN = 3 * REPEATS;
const COMPARED_DRAWS = 24;
const FEWEST_MEASURED = 300;

function* historiesOf(subject: Subject, requests: ParticleKinds["histories"][0]): Rounds<History[][]> {
  const size = Math.ceil(requests.length / HISTORY_TASKS);
  const tasks = Array.from({ length: Math.ceil(requests.length / size) }, (_, at) =>
    requests.slice(at * size, (at + 1) * size),
  );
  return (yield* ask(subject, "histories", tasks, HISTORY_ROUND)).flat();
}

interface Findings {
  /** Where the likelihood was measured. */
  point: number[];
  effort: Effort;
  measured: Measured;
  histories: History[];
}

/** The row, but for its estimates. */
function rowOf(subject: Subject, { point, effort, measured, histories }: Findings): Fit & { particle: ParticleFit } {
  const { options } = subject;
  const problem = problemOf(subject);
  const { model, data, tied } = problem;
  const filter = filterOf(problem);
  const { logLikelihood, logLikelihoodError, filterSd, narrowest } = measured;
  const parameterCount = parameterCountOf(problem);
  const fixed = fixedValues(model, problem, problem.parametersAt(point));
  const curves = curvesFrom(filter, point, histories);
  const misses = curves.flatMap(({ expected }, stream) =>
    data.streams[stream].rows.map((row, index) => (expected[row] ?? 0) - data.streams[stream].observed[index]),
  );
  const { particles, step } = effort;
  const course = courseFrom(filter, histories, REPEATS);
  const particle = { particles, step, logLikelihoodError, filterSd, narrowest, ...course };
  return {
    ...failedFit(model, ""),
    converged: true,
    fixed,
    parameterCount,
    logLikelihood,
    ...informationCriteria(logLikelihood, parameterCount, data.count),
    sumOfSquares: sum(misses.map((miss) => miss ** 2)),
    curves,
    observation: observationAt(problem, point),
    particle,
    tie: tied && options.generationTime ? { parameter: tied, generationTime: options.generationTime } : null,
    ...noticed([
      ...measured.concerns,
      ...filterConcerns(particle, histories),
      ...surpriseConcerns(problem, curves),
      ...countingConcerns(problem, fixed),
      ...pairingConcerns(problem),
      ...assumptionConcerns({ problem, point, logLikelihood, converged: true }, fixed, [], options),
    ]),
  };
}

/** With every parameter set: the likelihood there, and the outbreaks that could have given the data. */
function* atGivenValues(subject: Subject): Rounds<Fit> {
  const problem = problemOf(subject);
  const first = firstEffort(subject, [], FILTERS_AT_GIVEN);
  const aim = { wanted: REPEATS * WANTED_ERROR ** 2, mostCost: MOST_WORK / REPEATS, most: mostParticles(problem) / 10 };
  const { effort } =
    subject.options.particles === undefined
      ? yield* tune(subject, [[]], first, { ...aim, repeats: 12 })
      : { effort: first };
  const measured = yield* measureLikelihood(subject, [], effort);
  // Each filter gives histories in proportion to its likelihood, which keeps them unbiased too.
  let share = 0;
  const requests = measured.filters.flatMap(({ logLikelihood }, repeat) => {
    const before = Math.round(HISTORIES * share);
    share += Math.exp((logLikelihood ?? -Infinity) - measured.logLikelihood) / REPEATS;
    const count = Math.round(HISTORIES * share) - before;
    const detailed = Math.ceil((count * MOST_DETAILED) / HISTORIES);
    return count > 0 ? { point: [], effort, repeat: FIRST_REPEAT + repeat, count, detailed } : [];
  });
  const histories = (yield* historiesOf(subject, requests)).flat();
  const { outcomes } = summaryOf(
    [],
    [],
    histories.map(({ implied }) => implied),
  );
  return { ...rowOf(subject, { point: [], effort, measured, histories }), outcomes };
}

/** One history for each draw, from the particles that its chain accepted. */
function* historiesAlong(subject: Subject, points: Matrix, effort: Effort): Rounds<History[]> {
  const stride = Math.ceil(points.length / MOST_DETAILED);
  const requests: ParticleKinds["histories"][0] = [];
  points.forEach((point, draw) => {
    if (requests.at(-1)?.point.some((x, i) => x !== point[i]) ?? true)
      requests.push({ point, effort, repeat: 0, count: 0, detailed: 0 });
    const request = requests[requests.length - 1];
    request.count++;
    request.detailed += Number(draw % stride === 0);
  });
  const histories = (yield* historiesOf(subject, requests)).flat();
  if (histories.length === points.length) return histories;
  throw new InputError(
    `The chains of ${subject.model.name} never left a start at which the particle filter collapses.`,
  );
}

/** The likeliest of some draws and the posterior's centre. */
function* likeliest(subject: Subject, points: Matrix, effort: Effort): Rounds<number[]> {
  const stride = Math.ceil(points.length / COMPARED_DRAWS);
  const medians = points[0].map((_, i) => median(points.map((point) => point[i])));
  const tried = [medians, centralDraw(points), ...points.filter((_, draw) => draw % stride === 0)];
  const heights = (yield* repeatFilters(subject, tried, effort, 12)).map((filters) => pooled(filters).logLikelihood);
  return tried[heights.indexOf(Math.max(...heights))];
}

function* posterior(subject: Subject): Rounds<Fit> {
  const problem = problemOf(subject);
  const priors = priorsOf(problem, subject.options.prior);
  const guess = guessFromEquations(problem, priors, subject);
  const first = firstEffort(subject, guess[0].centre, USUAL_FILTERS);
  const chains = yield* runChains(subject, priors, guess, first);
  const { effort, variance } = chains.tuned;
  const points = chains.points.flat();
  const histories = yield* historiesAlong(subject, points, effort);
  const point = yield* likeliest(subject, points, effort);
  const measured = yield* measureLikelihood(
    subject,
    point,
    scaled(effort, Math.min(mostParticles(problem), Math.max(10 * effort.particles, FEWEST_MEASURED))),
  );
  const row = rowOf(subject, { point, effort, measured: { ...measured, filterSd: Math.sqrt(variance) }, histories });
  const summary = summaryOf(
    problem.unknowns,
    points,
    histories.map(({ implied }) => implied),
  );
  const sample = posteriorOf("particle", problem, priors, chains, summary);
  const centre = { problem, point: centralDraw(points), logLikelihood: measured.logLikelihood, converged: true };
  const concerns: Notice[] = [
    ...mixingConcerns(sample),
    ...chainConcerns(chains),
    ...row.concerns,
    // A small outbreak can end by chance, so only what is said of an estimated population applies.
    ...depletionConcerns(centre, summary.parameters, true).filter(({ kind }) => kind === "population"),
    ...defaultPriorConcerns(problem, sample, points),
  ];
  const specialCases = specialCasesOf(problem.model, summary.parameters);
  const observation = observationAt(problem, centre.point);
  return { ...withSample({ ...row, specialCases, observation }, sample, summary, []), ...noticed(concerns) };
}

/** Each model's row by the particle filter. A model that does not suit it gives a row with the reason. */
export function* fitByParticles(
  models: readonly Model[],
  series: Series[],
  options: Subject["options"],
): Rounds<Fit[]> {
  const rows: Fit[] = [];
  for (const model of models) {
    try {
      const subject = { model: withWholeSeed(model, options), series, options };
      const estimates = problemOf(subject).unknowns.length > 0;
      checkSuits(subject, estimates ? USUAL_FILTERS : FILTERS_AT_GIVEN);
      rows.push(yield* estimates ? posterior(subject) : atGivenValues(subject));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      rows.push(failedFit(model, error.text));
    }
  }
  return rows;
}
