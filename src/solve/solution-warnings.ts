import { notice, type Notice } from "../errors/notice.ts";
import { option } from "../errors/option.ts";
import { formatNumber, formatPercent } from "../errors/wording.ts";
import type { Model } from "../model/model.ts";
import { type Equations, mayOvershoot } from "./equations/equations.ts";
import type { Solution } from "./solution.ts";

/** An epidemic counts as over once its prevalence is below this share of its peak. */
const OVER = 0.01;
/** An error of this share of the population shows in a chart. */
const UNRELIABLE = 1e-3;

/** In a smaller population the counts are likely to be shares, and one person means nothing. */
export const FEWEST_PEOPLE = 100;

function rangeConcerns(
  model: Model,
  { laws, imbalance }: Equations,
  { extremes, report, final }: Solution,
  slack: number,
): Notice[] {
  const { lowest, highest } = extremes;
  const closed = imbalance === undefined && model.flows.every(({ from }) => from !== undefined);
  const outside = [lowest.value < -slack && lowest, closed && highest.value > report.population + slack && highest];
  const concerns: Notice[] = [];
  for (const extreme of outside) {
    if (!extreme) continue;
    const cause = mayOvershoot({ laws })
      ? "Padé and sigmoid laws are approximations that can overshoot; fixed(…) and erlang(…) cannot."
      : "A flow takes people who are not there: make its rate fall to zero with its source.";
    const what = extreme === lowest ? "falls below zero, to" : "exceeds the whole population, at";
    concerns.push(
      notice(
        "model",
        extreme === lowest ? "below-zero" : "over-population",
        `${model.compartments[extreme.index].name} ${what} ${formatNumber(extreme.value)} at time ${formatNumber(extreme.time)}. ${cause}`,
        { compartment: model.compartments[extreme.index].name, value: extreme.value, time: extreme.time },
      ),
    );
  }
  const made = final.counts.reduce((sum, count) => sum + count) - report.population;
  if (closed && model.flows.every(({ to }) => to.length > 0) && Math.abs(made) > 10 * slack) {
    concerns.push(
      notice(
        "model",
        "population-changed",
        `The population changed by ${formatNumber(made)} though nobody enters or leaves it. Check that shares sum to 1 throughout, and that no flow drains an empty compartment.`,
        { change: made },
      ),
    );
  }
  return concerns;
}

/** What a reader should know about a solution before using it. */
export function solutionConcerns(
  model: Model,
  equations: Equations,
  solution: Solution,
  { until, tolerance }: { until: number; tolerance: number },
): Notice[] {
  const { extremes, report, final, error } = solution;
  const concerns = rangeConcerns(model, equations, solution, tolerance * report.population);
  const { lostAt, regrew } = report.troughs ?? {};
  if (lostAt !== undefined) {
    concerns.push(
      notice(
        "model",
        "trough-lost",
        `The result is unreliable after time ${formatNumber(lostAt)}: some of the infected then become too few for a computer's numbers, so a later wave may be missing or mistimed. A real epidemic would have died out. To let it return, add a small flow of cases from outside.`,
        { time: lostAt },
      ),
    );
  } else if (report.overwhelmed) {
    concerns.push(
      notice(
        "model",
        "forcing-missed",
        `The result is unreliable: a formula in t rises and falls too often for the solver to find every pulse. Use its average, or lower ${option("until")}.`,
      ),
    );
  } else if (error !== null && !(error <= tolerance)) {
    concerns.push(
      notice(
        "model",
        "tolerance-missed",
        `The solver could not reach the tolerance ${formatNumber(tolerance)}: it estimates its error at ${formatNumber(error, 2)} of the population. ${error > UNRELIABLE ? "The result is unreliable, because the solution is very sensitive to small errors." : "The solution is very sensitive, or the tolerance too tight."}`,
        { tolerance, error },
      ),
    );
  } else if (report.kernelError > 10 * Math.max(tolerance, 1e-5)) {
    concerns.push(
      notice(
        "model",
        "kernel-rough",
        `A dwell law or profile is followed only to ${formatNumber(report.kernelError, 2)}, short of the tolerance ${formatNumber(tolerance)}. If it is very narrow, use fixed(…).`,
        { tolerance, error: report.kernelError },
      ),
    );
  }
  if (regrew && Math.max(report.population, extremes.highest.value) >= FEWEST_PEOPLE) {
    concerns.push(
      notice(
        "model",
        "regrown",
        `The epidemic comes back from less than one person. Unless cases come from outside, a real one might have died out: try ${option("stochastic")}.`,
      ),
    );
  }
  if (equations.imbalance !== undefined) {
    const share = formatPercent(Math.abs(final.imbalance) / report.population);
    concerns.push(
      notice(
        "model",
        "caputo-imbalance",
        `The Caputo orders differ, so those who leave one compartment are not those who arrive in the next: by time ${formatNumber(until)}, ` +
          `${formatNumber(Math.abs(final.imbalance))} people (${share} of the population) were ${final.imbalance < 0 ? "lost" : "made from nothing"}. ` +
          "Use equal orders, or a mittagLeffler(…) law, which conserves people.",
        { imbalance: final.imbalance },
      ),
    );
  }
  if (equations.prevalence === undefined)
    concerns.push(
      notice(
        "model",
        "no-prevalence",
        'There is no peak to report, because the model names no prevalence under "observe".',
      ),
    );
  else if (extremes.peak.value > 0 && extremes.latest > OVER * extremes.peak.value) {
    const rising = extremes.latest >= extremes.peak.value;
    concerns.push(
      notice(
        "model",
        rising ? "still-rising" : "not-over",
        `The epidemic is ${rising ? "still rising" : "not over"} at time ${formatNumber(until)}, so ${rising ? "the peak and the final size are those" : "the final size is that"} reached so far.`,
        { until },
      ),
    );
  }
  return concerns;
}
