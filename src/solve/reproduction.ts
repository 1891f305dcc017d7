import { formatNumber } from "../errors/wording.ts";
import type { Model } from "../model/model.ts";
import { resolveParameters, type Values } from "../model/parameters.ts";
import { spreadsAsUndivided } from "../model/strata/matrix-scale.ts";
import { withGiven } from "../model/strata/stratify.ts";
import { findRoot } from "../numerics/roots.ts";
import { generationsInCycle } from "./steady/cycle.ts";
import { diseaseFreeCounts, groupsOf, naivePopulation } from "./steady/disease-free.ts";
import { discountedOffspring, linearize } from "./steady/next-generation.ts";
import { Rates } from "./steady/rates.ts";

/** Given only where no kind infects its own, as with hosts and vectors. R0 and the generation time are then per generation. */
export interface Cycle {
  /** The generations that it takes to get from host to host. */
  generationsInCycle?: number;
  /** The hosts that one host leads to: R0 to the power of that. */
  hostToHostR0?: number;
}

/** The cycle alone, to set beside an R0 in another result. */
export const cycleOf = ({ generationsInCycle, hostToHostR0 }: Cycle): Cycle =>
  hostToHostR0 === undefined ? {} : { generationsInCycle, hostToHostR0 };

export interface Reproduction extends Cycle {
  /** The cases that one case causes where nobody else is infected or immune. */
  R0: number | null;
  /** The exponential rate at which a small outbreak grows, or shrinks if it is negative. */
  growthRate: number | null;
  /** The mean time from one infection to those that it causes. */
  generationTime: number | null;
  /** Why a value is null, or else what R0 had to assume. */
  reason?: string;
}

type Offspring = (discount: number) => number;

const undefinedFor = (why: string): Reproduction => ({
  R0: null,
  growthRate: null,
  generationTime: null,
  reason: `R0 is undefined: ${why}`,
});

/** The powers of ten that a number holds exactly. */
const EXACT_POWERS = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** Drops the last digits, which are rounding, so that an R0 of 2.5 reads 2.5. */
function rounded(value: number, digits: number): number {
  const scale: number | undefined = EXACT_POWERS[digits - Math.ceil(Math.log10(Math.abs(value)))];
  return scale === undefined ? value : Math.round(value * scale) / scale;
}

export const GENERATION_DIGITS = 8;

/** Minus the slope of the logarithm of the discounted offspring, at no discount. */
function meanGenerationTime(offspring: Offspring): number | null {
  for (let step = 2e-6; step > 1e-13; step /= 1000) {
    const time = Math.log(offspring(-step) / offspring(step)) / (2 * step);
    if (time * step < 1e-3) return rounded(time, GENERATION_DIGITS);
  }
  return null;
}

function growthRateOf(offspring: Offspring, R0: number, generationTime: number | null): number | null {
  if (R0 === 1) return 0;
  const excess = (rate: number): number => Math.min(offspring(rate), 1e9) - 1;
  let [near, far] = [0, (R0 > 1 ? 0.5 : -0.5) / (generationTime ?? 1)];
  for (; excess(far) > 0 === R0 > 1; [near, far] = [far, 2 * far]) if (Math.abs(far) > 1e15) return null;
  const rate = findRoot(excess, Math.min(near, far), Math.max(near, far));
  return Math.abs(excess(rate)) < 1e-6 ? rounded(rate, 12) : null;
}

/** Vaccination or births can take a population far from where it starts, and R0 then says little of the first wave. */
function startingNote(rates: Rates, starting: readonly number[], R0: number): Pick<Reproduction, "reason"> {
  const first = discountedOffspring(rates, linearize(rates, starting), 0);
  if (!(Math.abs(first - R0) > 0.05 * R0)) return {};
  return {
    reason: `R0 is that of the state which the population reaches in the long run without the disease. In the starting population, one case causes ${formatNumber(first)}.`,
  };
}

/** Like `reproduction`, for values already resolved. The growth rate, which takes a search, can be left out. */
export function reproductionAt(model: Model, values: Values, withGrowth: boolean): Reproduction {
  if (model.strata && spreadsAsUndivided(model.strata, values))
    return reproductionAt(model.strata.plain, values, withGrowth);
  const { infected, susceptible } = groupsOf(model);
  if (infected.length === 0) return undefinedFor("no flow of the model is an infection passed from person to person.");
  const rates = Rates.at(model, values);
  const starting = naivePopulation(rates);
  // Migration leads to its own balance only over decades, so R0 is that of the groups at their present sizes.
  const settled = diseaseFreeCounts(rates, starting, false);
  if (!settled) return undefinedFor("without the disease, the population never settles. Check its births and deaths.");
  const emptied = susceptible.length > 0 && susceptible.every((index) => settled[index] === 0);
  const linearization = linearize(rates, emptied ? starting : settled);
  if (!linearization.linear) {
    return undefinedFor(
      "infection or recovery is not in proportion to the number infected, so what one case causes depends on how many there are.",
    );
  }
  if (!linearization.proportional)
    return undefinedFor("a flow out of an infected compartment depends on more than that compartment's count.");
  const offspring: Offspring = (discount) => discountedOffspring(rates, linearization, discount);
  const R0 = rounded(offspring(0), model.strata ? 12 : 13);
  if (!linearization.steady)
    return undefinedFor(
      `the rates change with time. Held as they are at the start, they would give ${formatNumber(R0)}.`,
    );
  const generationTime = R0 > 0 && R0 < Infinity ? meanGenerationTime(offspring) : null;
  const growthRate = withGrowth && R0 > 0 ? growthRateOf(offspring, R0, generationTime) : null;
  const result: Reproduction = { R0: R0 < Infinity ? R0 : null, growthRate, generationTime };
  const steps = model.strata
    ? (reproductionAt(model.strata.plain, values, false).generationsInCycle ?? 1)
    : generationsInCycle(linearization);
  if (steps > 1 && R0 < Infinity)
    Object.assign(result, { generationsInCycle: steps, hostToHostR0: rounded(R0 ** steps, 12) });
  if (R0 === Infinity)
    result.reason =
      "R0 is infinite: one case's total infectivity has no finite mean, as nothing such as death cuts its long tail short.";
  else if (R0 === 0) result.reason = "Nobody is infected by anyone, so there is no generation time or growth rate.";
  else if (generationTime === null)
    result.reason = "The mean generation time is infinite, because infectiousness has a power-law tail.";
  else if (withGrowth && growthRate === null)
    result.reason = "There is no growth rate, because cases do not die away as a plain exponential.";
  else if (emptied)
    result.reason =
      "R0 is that of the starting population: in the long run the model leaves nobody susceptible, even without the disease.";
  else if (R0 > 0 && starting.some((count, index) => count !== settled[index]))
    Object.assign(result, startingNote(rates, starting, R0));
  return result;
}

/**
 * R0, the growth rate and the mean generation time, derived from a model's structure. Changes in time that belong to a
 * parameter's course or to a trigger are left out: they are the response to an epidemic, not its starting point.
 *
 * @example reproduction(builtinModel("sir-delay"), { R0: 2 }).generationTime; // 4.2, half the infectious period
 */
export function reproduction(model: Model, parameters: Values = {}): Reproduction {
  const own = model.strata ? withGiven(model, Object.keys(parameters)) : model;
  return reproductionAt(own, resolveParameters(own, parameters), true);
}
