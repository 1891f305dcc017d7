import type { Series } from "../../../data/series.ts";
import { notice, type Facts, type Notice } from "../../../errors/notice.ts";
import { option } from "../../../errors/option.ts";
import { formatNumber, formatPercent, formatRoughly } from "../../../errors/wording.ts";
import { mainParameter, totalOfRole } from "../../../model/parameter-roles.ts";
import { resolveParameters } from "../../../model/parameters.ts";
import { amongHosts } from "../../../model/hosts.ts";
import type { Estimate } from "../../../numerics/estimate.ts";
import { sum } from "../../../numerics/statistics.ts";
import { countsSevereCases } from "../../../observe/severity.ts";
import { prepareSolver } from "../../../solve/prepare-solver.ts";
import type { Optimum } from "../optimum.ts";
import { isUnsolvable } from "../../target/problem.ts";
import type { Fit } from "../result.ts";
import { prepareSignals } from "../../../observe/signals.ts";

/** Few surveillance systems that count cases see less than this share of them. */
const LEAST_PLAUSIBLE_REPORTING = 0.05;
/** Deaths and admissions are rightly a much smaller share of infections. */
const LEAST_PLAUSIBLE_SEVERITY = 0.001;
/** Immunity in less than this share of people stops only an outbreak that could barely grow. */
const LEAST_PLAUSIBLE_IMMUNITY = 0.1;
/** A curve has declined when it ends below this share of its peak. */
const DECLINED = 0.8;
const LARGER_POPULATION = 30;
/** Infecting this share of people already bends a curve that is still rising. */
const BENDING_SHARE = 0.01;

const leastPlausibleShare = ({ name = "" }: Series): number =>
  countsSevereCases({ name }) ? LEAST_PLAUSIBLE_SEVERITY : LEAST_PLAUSIBLE_REPORTING;

/**
 * Whether the fitted curve falls because susceptibles run out. It is tested by solving again with many more people:
 * a fall that has any other cause is still there.
 */
function declinesByDepletion({ problem, point }: Optimum, signal: Float64Array, size: string): boolean {
  const { model, data, observes } = problem;
  const { begins, ends, series } = data.streams[0];
  const lastOverPeak = (values: Float64Array): number => {
    const rates = values.map((value, row) => (series.kind === "incidence" ? value / (ends[row] - begins[row]) : value));
    return rates[rates.length - 1] / rates.reduce((most, rate) => Math.max(most, rate));
  };
  if (!(lastOverPeak(signal) < DECLINED)) return false;
  const parameters = problem.parametersAt(point);
  const larger = { ...parameters, [size]: LARGER_POPULATION * resolveParameters(model, parameters)[size] };
  try {
    const [unchecked] = prepareSignals(model, Object.keys(larger), data.streams, observes)(Object.values(larger));
    return sum(unchecked) > 3 * sum(signal) || lastOverPeak(unchecked) > Math.max(DECLINED, 1.2 * lastOverPeak(signal));
  } catch (error) {
    if (isUnsolvable(error)) return false;
    throw error;
  }
}

/** The share of the population infected by the end of the data. */
function infectedShare({ problem, point }: Optimum, population: number): number {
  const { model, data } = problem;
  const parameters = problem.parametersAt(point);
  const readings = amongHosts(model).map(({ name }) => ({ total: name }));
  const solve = prepareSolver(model, { names: Object.keys(parameters), readings });
  const totals = solve(Object.values(parameters), [model.start + data.duration]);
  return (sum(totals.map(([total]) => total)) + (totalOfRole(model, "seed", parameters) ?? 0)) / population;
}

/** What is known of an estimated population. Where its estimate is withheld, it is open or the cases counted exceed it. */
type Scale = { population: number | null; declines: boolean; isOpen?: true; counted?: number; withheld?: string[] };

export function populationNotice(scale: Scale): Notice {
  const { population, declines, counted } = scale;
  const size =
    population !== null
      ? ` (about ${formatRoughly(population, 2)})`
      : counted === undefined
        ? ", but these data set no limit to it"
        : `, and it is little more than the ${formatNumber(counted)} counted`;
  const message =
    `No population was given, so one was estimated${size}. It counts only those who could ` +
    `end up in this series, as do peak and final size.${declines ? " The fit takes the decline to be these people running out, though a season or control could be the cause." : ""} ` +
    `Give ${option("population")} if it is known.`;
  return notice("population", "estimated-population", message, scale);
}

/** Why depletion is hard to believe: most infections would have to be unseen, or very few people are immune. */
type Doubt = {
  infectedShare: number;
  /** The share counted, where that is what is implausible. */
  reporting: number | null;
  /** Whether the data also allow a plausible share. */
  isOpen: boolean;
  /** False where depletion shapes the curve but is not what makes it fall. */
  declines?: boolean;
};

function doubtOf(optimum: Optimum, population: number, thorough: boolean, reporting?: Estimate): Doubt | undefined {
  const least = leastPlausibleShare(optimum.problem.data.streams[0].series);
  const isUnseen = reporting && reporting.estimate < least;
  if (!isUnseen && !thorough) return undefined;
  const share = infectedShare(optimum, population);
  if (isUnseen) return { infectedShare: share, reporting: reporting.estimate, isOpen: (reporting.upper ?? 0) >= least };
  return share < LEAST_PLAUSIBLE_IMMUNITY ? { infectedShare: share, reporting: null, isOpen: false } : undefined;
}

/** The notice for the facts of a doubt, said of `subject`. */
export function depletionNotice(facts: Facts, subject = "The fit"): Notice {
  const { infectedShare: share, reporting, isOpen, declines = true } = facts as Doubt;
  const infected = share <= 1 ? ` and ${formatPercent(share, 2)} of the population infected` : "";
  const doubt =
    reporting === null
      ? `though only ${formatPercent(share, 2)} of the population were infected`
      : `with only 1 infection in ${formatRoughly(1 / reporting, 2)} counted${infected}${isOpen ? " (the data do not fix these shares)" : ""}`;
  const message =
    `${subject} ${declines ? "explains the decline by" : "relies on"} running out of susceptibles, ${doubt}. If control measures, behaviour or the ` +
    `season ${declines ? "caused the decline" : "shaped the curve"}, its R0, peak and final size are wrong. Give ${option("set", { reporting: "VALUE" })} if the share counted is known.`;
  return notice("depletion", "doubtful-depletion", message, facts);
}

/** A decline put down to immunity, where that is implausible or the population was chosen to make it so. */
export function depletionConcerns(
  optimum: Optimum,
  estimates: Fit["parameters"],
  thorough = !!optimum.profiles,
): Notice[] {
  const { problem, point } = optimum;
  const signal = problem.signalsAt(point)?.[0];
  const size = mainParameter(problem.model, "population");
  if (!signal || size === undefined || !problem.influential.has(size)) return [];
  const isScaled = Object.hasOwn(estimates, size);
  if (!isScaled && !thorough && !Object.hasOwn(estimates, "reporting")) return [];
  const population = resolveParameters(problem.model, problem.parametersAt(point))[size];
  if (isScaled) return [populationNotice({ population, declines: declinesByDepletion(optimum, signal, size) })];
  const doubt =
    declinesByDepletion(optimum, signal, size) && doubtOf(optimum, population, thorough, estimates.reporting);
  return doubt ? [depletionNotice(doubt)] : [];
}

/**
 * A share reported so small that the cases counted stand for much of the population. It needs only the row, and catches
 * what `depletionConcerns` does not: a curve that has not yet fallen, or that falls for another reason too.
 */
export function unseenDepletionConcerns(
  { parameters, curves, concerns }: Fit,
  series: Series,
  population?: number,
): Notice[] {
  const { reporting } = parameters;
  const least = leastPlausibleShare(series);
  if (!population || !reporting || reporting.estimate >= least || series.kind !== "incidence") return [];
  if (concerns.some(({ kind }) => kind === "depletion")) return [];
  const counts = curves[0].trend.filter((value) => value !== null);
  const share = sum(counts) / reporting.estimate / population;
  const rates = curves[0].trend.flatMap((value, row) => (value === null ? [] : value / (series.spans?.[row] ?? 1)));
  const hasFallen = rates.some((rate) => rates[rates.length - 1] < DECLINED * rate);
  if (share < (hasFallen ? LEAST_PLAUSIBLE_IMMUNITY : BENDING_SHARE)) return [];
  const isOpen = (reporting.upper ?? 0) >= least;
  return [depletionNotice({ infectedShare: share, reporting: reporting.estimate, isOpen, declines: false })];
}
