import { notice, noticed, type Notice } from "../../errors/notice.ts";
import { listWords } from "../../errors/wording.ts";
import type { Estimate } from "../../numerics/estimate.ts";
import type { Matrix } from "../../numerics/linear.ts";
import { quantileOfSorted } from "../../numerics/statistics.ts";
import type { Problem } from "../target/problem.ts";
import type { Fit, Outcomes } from "../fit/result.ts";
import { valueOf } from "../target/unknowns.ts";
import { ask, type Implied, type Rounds, type Subject } from "./sample-job.ts";
import type { Sample } from "./sample.ts";

const POINTS_IN_A_TASK = 125;
const mapValues = <From, To>(
  record: Record<string, From>,
  change: (value: From, name: string) => To,
): Record<string, To> => Object.fromEntries(Object.entries(record).map(([name, value]) => [name, change(value, name)]));

export function inBatches(points: Matrix): Matrix[] {
  return Array.from({ length: Math.ceil(points.length / POINTS_IN_A_TASK) }, (_, batch) =>
    points.slice(batch * POINTS_IN_A_TASK, (batch + 1) * POINTS_IN_A_TASK),
  );
}

/** The median and the central 95% of some draws. An infinite end is null. */
export function centralInterval(draws: ArrayLike<number>): Estimate {
  const sorted = Float64Array.from(draws).sort();
  const [lower, estimate, upper] = [0.025, 0.5, 0.975].map((share) => quantileOfSorted(sorted, share));
  return { estimate, lower: Number.isFinite(lower) ? lower : null, upper: Number.isFinite(upper) ? upper : null };
}

/** What a set of points says of each parameter and outcome. */
export interface Summary extends Pick<Sample, "draws"> {
  parameters: Fit["parameters"];
  outcomes: Outcomes;
  outcomeDraws: Sample["outcomes"];
}

export function* summarize(subject: Subject, { unknowns }: Problem, points: Matrix): Rounds<Summary> {
  return summaryOf(unknowns, points, (yield* ask(subject, "outcomes", inBatches(points))).flat());
}

/** `implied` has what each point implies. */
export function summaryOf(unknowns: Problem["unknowns"], points: Matrix, implied: readonly Implied[]): Summary {
  const draws = Object.fromEntries(
    unknowns.flatMap((unknown, i) =>
      unknown.role === "weekday" ? [] : [[unknown.name, points.map((point) => valueOf(unknown, point[i]))]],
    ),
  );
  const [outcomes, outcomeDraws] = [{} as Outcomes, {} as Sample["outcomes"]];
  for (const name of Object.keys(implied[0]) as (keyof Outcomes)[]) {
    const values = implied.map((quantities) => quantities[name]);
    const defined = values.filter((value) => value !== null).filter((value) => !Number.isNaN(value));
    const interval = centralInterval(defined);
    outcomes[name] = 2 * defined.length > values.length && Number.isFinite(interval.estimate) ? interval : null;
    if (outcomes[name]) outcomeDraws[name] = values.map((value) => (Number.isFinite(value) ? value : null));
  }
  return { draws, parameters: mapValues(draws, centralInterval), outcomes, outcomeDraws };
}

function openOutcomeConcerns(outcomes: Outcomes, draws: Sample["outcomes"]): Notice[] {
  const open = (Object.keys(outcomes) as (keyof Outcomes)[]).filter(
    (name) => outcomes[name]?.upper === null && draws[name]?.includes(null),
  );
  if (open.length === 0) return [];
  return [
    notice(
      "model",
      "open-outcomes",
      `There is no upper limit for ${listWords(open)}: in some draws the outbreak does not grow, or does not end.`,
      { outcomes: open },
    ),
  ];
}

/** A row with the intervals and concerns of a sample in place of those of the likelihood. */
export function withSample(
  fit: Fit,
  sample: Sample,
  { parameters, outcomes }: Pick<Summary, "parameters" | "outcomes">,
  own: Notice[],
): Fit {
  const concerns = [...own, ...openOutcomeConcerns(outcomes, sample.outcomes)];
  const specialCases = fit.specialCases.map((special) => {
    const { lower, upper } = parameters[special.parameter];
    const declared = (fit.definition.parameters as Record<string, { min?: number; max?: number }>)[special.parameter];
    // Draws never reach a bound, so whether the data rule one out is still the likelihood's to say.
    if ([declared.min, declared.max].includes(special.value)) return special;
    return { ...special, ruledOut: special.value < (lower ?? -Infinity) || special.value > (upper ?? Infinity) };
  });
  return {
    ...fit,
    parameters,
    outcomes,
    withChance: null,
    specialCases,
    sample,
    ...noticed(concerns),
  };
}
