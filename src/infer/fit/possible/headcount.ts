import type { Series } from "../../../data/series.ts";
import { turnoverOf, type Turnover } from "../../../model/closed-population.ts";
import { flowsIn } from "../../../model/flow-sums.ts";
import type { Model } from "../../../model/model.ts";
import { mainParameter, totalOfRole } from "../../../model/parameter-roles.ts";
import { sum } from "../../../numerics/statistics.ts";
import type { Fit } from "../result.ts";

/** What is certain of the people behind a fit, whatever its parameters. */
export interface Headcount extends Turnover {
  /** How many infections the first series has counted. 0 if it counts something else. */
  counted: number;
  /** The population, where it was not estimated. */
  population?: number;
  /** Where it was: the parameter, and the most that these data could show it to be. */
  estimated?: { name: string; limit: number };
}

/** Counts show a population only by using it up, which they do not begin to do below one person in this many. */
const MOST_PEOPLE_PER_CASE = 100;
export const WORLD_POPULATION = 8e9;

export function headcountOf(
  model: Model,
  { parameters, fixed, curves }: Pick<Fit, "parameters" | "fixed" | "curves">,
  [{ kind, values }]: readonly Series[],
): Headcount {
  const turnover = turnoverOf(model, fixed);
  const total = sum(values.map((value) => value ?? 0));
  const counted =
    kind === "incidence" && flowsIn(model, curves[0].observes)?.every((flow) => turnover.perInfection.includes(flow))
      ? Math.max(0, total)
      : 0;
  const name = mainParameter(model, "population");
  if (name === undefined || !Object.hasOwn(parameters, name))
    return { counted, population: totalOfRole(model, "population", fixed), ...turnover };
  const reporting = parameters.reporting?.estimate ?? fixed.reporting ?? 1;
  const limit = Math.min(WORLD_POPULATION, (MOST_PEOPLE_PER_CASE * total) / reporting);
  return { counted, estimated: { name, limit }, ...turnover };
}

/** Whether the estimated population is an arbitrary point on a ridge, far beyond what the data could show. */
export function isPopulationOpen({ parameters }: Pick<Fit, "parameters">, { estimated }: Headcount): boolean {
  if (!estimated) return false;
  const { estimate, lower, upper } = parameters[estimated.name];
  // A series of rare outcomes, such as deaths, can fix a population many times its total.
  const isFixed = lower !== null && upper !== null && upper < 10 * lower;
  return estimate > (isFixed ? WORLD_POPULATION : estimated.limit);
}
