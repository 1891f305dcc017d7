import { formatPercent, formatRoughly } from "../../../errors/wording.ts";
import { resolveParameters } from "../../../model/parameters.ts";
import { sum } from "../../../numerics/statistics.ts";
import type { Optimum } from "../optimum.ts";
import { isUnsolvable } from "../problem.ts";
import type { Concern } from "../result.ts";
import { prepareSignals } from "../signals.ts";

/** Few surveillance systems that count cases see less than this share of them. */
const LEAST_PLAUSIBLE_REPORTING = 0.05;
/** Deaths and admissions are rightly a much smaller share of infections. */
const LEAST_PLAUSIBLE_SEVERITY = 0.001;
const SEVERE_OUTCOME = /death|dead|mort|decess|hosp|admi|icu/i;
/** A curve has declined when it ends below this share of its peak. */
const DECLINED = 0.8;
const LARGER_POPULATION = 30;

/**
 * Whether the fitted curve falls because susceptibles run out. It is tested by solving again with many more people:
 * a fall that has any other cause is still there.
 */
function declinesByDepletion({ problem, point }: Optimum, signal: Float64Array): boolean {
  const { model, data, observes } = problem;
  const { begins, ends, series } = data.streams[0];
  const lastOverPeak = (values: Float64Array): number => {
    const rates = values.map((value, row) => (series.kind === "incidence" ? value / (ends[row] - begins[row]) : value));
    return rates[rates.length - 1] / rates.reduce((most, rate) => Math.max(most, rate));
  };
  if (!(lastOverPeak(signal) < DECLINED)) return false;
  const parameters = problem.parametersAt(point);
  const larger = { ...parameters, population: LARGER_POPULATION * resolveParameters(model, parameters).population };
  try {
    return (
      sum(prepareSignals(model, Object.keys(larger), data.streams, observes)(Object.values(larger))[0]) >
      3 * sum(signal)
    );
  } catch (error) {
    if (isUnsolvable(error)) return false;
    throw error;
  }
}

/** A decline put down to immunity, though that needs most infections to be unseen or the population to be just large enough. */
export function depletionConcerns(optimum: Optimum): Concern[] {
  const { problem, point } = optimum;
  const signal = problem.signalsAt(point)?.[0];
  if (!signal || !problem.model.parameters.some(({ name }) => name === "population")) return [];
  const isEstimated = (wanted: string): boolean => problem.unknowns.some(({ name }) => name === wanted);
  const { population } = resolveParameters(problem.model, problem.parametersAt(point));
  const reporting = problem.reportingAt(point, 0);
  const unlessControlled =
    "If control measures, behaviour or the season caused the decline, its R0, peak and final size are wrong.";

  if (isEstimated("population")) {
    const meaning = `No population was given, so one was estimated (about ${formatRoughly(population, 2)}). It is not the true population, only those who could end up in these counts; peak and final size are in the same terms.`;
    const message = declinesByDepletion(optimum, signal)
      ? `${meaning} The fit takes the decline to be these people running out.`
      : meaning;
    return [{ kind: "population", message: `${message} Give --population if it is known.` }];
  }
  const least = SEVERE_OUTCOME.test(problem.data.streams[0].series.name ?? "")
    ? LEAST_PLAUSIBLE_SEVERITY
    : LEAST_PLAUSIBLE_REPORTING;
  if (!isEstimated("reporting") || reporting >= least || !declinesByDepletion(optimum, signal)) return [];
  const infected =
    problem.data.streams[0].series.kind === "incidence" && sum(signal) <= population
      ? ` and ${formatPercent(sum(signal) / population, 2)} of the population to have been infected`
      : "";
  const message =
    `The fit explains the decline by running out of susceptibles, which needs only 1 infection in ${formatRoughly(1 / reporting, 2)} ` +
    `to have been counted${infected}. ${unlessControlled} Test it with --set reporting=VALUE.`;
  return [{ kind: "depletion", message }];
}
