import type { Notice } from "../../errors/notice.ts";
import { median } from "../../numerics/statistics.ts";
import { problemOf, type Rounds, type Subject } from "../sample/sample-job.ts";
import { collapseConcern, collapseError, momentOf } from "./collapse.ts";
import type { Effort, Filtered } from "./filter.ts";
import type { ParticleFit } from "./result.ts";
import { filterOf } from "./tasks.ts";
import { pooled, repeatFilters, varianceOf } from "./tuning.ts";

/** A reported likelihood is the mean of this many filters. Their numbers start past those that tuned them. */
export const [REPEATS, FIRST_REPEAT] = [20, 100];
/** A filter has collapsed at a stop where, as a rule, fewer particles than this are effective. */
const FEWEST_EFFECTIVE = 3;

export interface Measured extends Pick<ParticleFit, "logLikelihoodError" | "filterSd" | "narrowest"> {
  logLikelihood: number;
  filters: Filtered[];
  concerns: Notice[];
}

/** The likelihood at a point, with its error. Throws an InputError if every filter collapses. */
export function* measureLikelihood(subject: Subject, point: number[], effort: Effort): Rounds<Measured> {
  const problem = problemOf(subject);
  const [filters] = yield* repeatFilters(subject, [point], effort, REPEATS, FIRST_REPEAT);
  const { logLikelihood, error } = pooled(filters);
  const trialOf = (filter: Filtered): Parameters<typeof collapseError>[1] => ({
    point,
    effort,
    repeat: FIRST_REPEAT + filters.indexOf(filter),
  });
  // Runs that were too large, or met a rate that is not allowed, say nothing of the likelihood.
  const broken = filters.find(({ failure }) => failure && failure !== "collapsed");
  if (broken || logLikelihood === -Infinity)
    throw collapseError(subject, trialOf(broken ?? filters.toSorted((a, b) => b.narrowest - a.narrowest)[0]));
  const effective = median(filters.map(({ fewest }) => fewest));
  const sharing = (filter: Filtered): number => filters.filter((other) => other.narrowest === filter.narrowest).length;
  const [typical] = filters.toSorted((a, b) => sharing(b) - sharing(a));
  return {
    logLikelihood,
    logLikelihoodError: error,
    filterSd: Math.sqrt(varianceOf(filters)),
    narrowest: { time: momentOf(problem, filterOf(problem).stops[typical.narrowest].elapsed), effective },
    filters,
    concerns:
      effective < FEWEST_EFFECTIVE ? [collapseConcern(subject, trialOf(typical), typical.narrowest, effective)] : [],
  };
}
