import { formatNumber, formatPercent } from "../errors/wording.ts";
import type { Model } from "../model/model.ts";
import type { Equations } from "./equations/equations.ts";
import type { Solution } from "./solution.ts";

/** An epidemic counts as over once its prevalence is below this share of its peak. */
const OVER = 0.01;

/** Whether the equations themselves, and not only the solver's error, can take a count below zero. */
export const mayOvershoot = ({ laws }: Pick<Equations, "laws">): boolean =>
  laws.some(({ name }) => name === "pade" || name === "sigmoid");

function rangeWarnings(
  model: Model,
  { laws, imbalance }: Equations,
  { extremes, report, final }: Solution,
  slack: number,
): string[] {
  const { lowest, highest } = extremes;
  const closed = imbalance === undefined && model.flows.every(({ from }) => from !== undefined);
  const outside = [lowest.value < -slack && lowest, closed && highest.value > report.population + slack && highest];
  const warnings: string[] = [];
  for (const extreme of outside) {
    if (!extreme) continue;
    const cause = mayOvershoot({ laws })
      ? "Padé and sigmoid laws are approximations that can overshoot; fixed(…) and erlang(…) cannot."
      : "A flow takes people who are not there: make its rate fall to zero with its source.";
    const what = extreme === lowest ? "falls below zero, to" : "exceeds the whole population, at";
    warnings.push(
      `${model.compartments[extreme.index].name} ${what} ${formatNumber(extreme.value)} at time ${formatNumber(extreme.time)}. ${cause}`,
    );
  }
  const made = final.counts.reduce((sum, count) => sum + count) - report.population;
  if (closed && model.flows.every(({ to }) => to.length > 0) && Math.abs(made) > 10 * slack) {
    warnings.push(
      `The population changed by ${formatNumber(made)} though nobody enters or leaves it. Check that shares sum to 1 throughout, and that no flow drains an empty compartment.`,
    );
  }
  return warnings;
}

/** What a reader should know about a solution before using it. */
export function solutionWarnings(
  model: Model,
  equations: Equations,
  solution: Solution,
  { until, tolerance }: { until: number; tolerance: number },
): string[] {
  const { extremes, report, final, error } = solution;
  const warnings = rangeWarnings(model, equations, solution, tolerance * report.population);
  if (error !== null && !(error <= tolerance)) {
    warnings.push(
      `The solver could not reach the tolerance ${formatNumber(tolerance)}: it estimates its error at ${formatNumber(error, 2)} of the population. The solution is very sensitive, or the tolerance too tight.`,
    );
  } else if (report.kernelError > 10 * Math.max(tolerance, 1e-5)) {
    warnings.push(
      `A dwell law or profile is followed only to ${formatNumber(report.kernelError, 2)}, short of the tolerance ${formatNumber(tolerance)}. If it is very narrow, use fixed(…).`,
    );
  }
  if (equations.imbalance !== undefined) {
    const share = formatPercent(Math.abs(final.imbalance) / report.population);
    warnings.push(
      `The Caputo orders differ, so those who leave one compartment are not those who arrive in the next: by time ${formatNumber(until)}, ` +
        `${formatNumber(Math.abs(final.imbalance))} people (${share} of the population) were ${final.imbalance < 0 ? "lost" : "made from nothing"}. ` +
        "Use equal orders, or a mittagLeffler(…) law, which conserves people.",
    );
  }
  if (equations.prevalence === undefined)
    warnings.push('There is no peak to report, because the model names no prevalence under "observe".');
  else if (extremes.peak.value > 0 && extremes.latest > OVER * extremes.peak.value) {
    const rising = extremes.latest >= extremes.peak.value;
    warnings.push(
      `The epidemic is ${rising ? "still rising" : "not over"} at time ${formatNumber(until)}, so ${rising ? "the peak and the final size are those" : "the final size is that"} reached so far.`,
    );
  }
  return warnings;
}
