import { notice, type Notice } from "../../errors/notice.ts";
import { option } from "../../errors/option.ts";
import { formatNumber, formatRoughly, listWords } from "../../errors/wording.ts";
import { gammaQuantile } from "../../numerics/gamma.ts";
import type { Matrix } from "../../numerics/linear.ts";
import { hasConverged, LARGEST_R_HAT, LEAST_ESS } from "../../numerics/sampling/adaptive-chains.ts";
import { median, quantile, ranks, sum } from "../../numerics/statistics.ts";
import { naturalBound } from "../target/bounds.ts";
import { depletionConcerns } from "../fit/concerns/depletion.ts";
import type { Problem } from "../target/problem.ts";
import { inflationOf } from "../fit/ranking.ts";
import type { Fit } from "../fit/result.ts";
import type { Posterior } from "./sample.ts";

/** A posterior reaches a limit if its interval ends within this share of its own width from it. */
const NEAR_A_LIMIT = 0.1;
/** In units of a coordinate: for a positive parameter, a ratio of 20, and for the first cases one of 1,000. */
const [WIDE, WIDE_FOR_FIRST_CASES] = [3, 7];
const COMPARED_POINTS = 40;

export function mixingConcerns({ diagnostics }: Posterior): Notice[] {
  const failing = Object.entries(diagnostics).filter(([, own]) => !hasConverged(own));
  if (failing.length === 0) return [];
  const rHat = Math.max(...failing.map(([, own]) => own.rHat ?? Infinity));
  const size = Math.min(...failing.flatMap(([, own]) => [own.bulkEss ?? 0, own.tailEss ?? 0]));
  const message =
    `The chains have not converged for ${listWords(failing.map(([name]) => name))}, so do not rely on these intervals: R-hat ` +
    `${rHat < Infinity ? `reaches ${rHat.toFixed(3)}` : "is undefined"} and the effective sample size falls to ${Math.round(size)}, where they should be below ${LARGEST_R_HAT} and above ${LEAST_ESS}. ` +
    `Raise ${option("draws")}, or narrow what the data leave open with ${option("prior")} or ${option("set")}.`;
  return [
    notice("sampling", "chains-unmixed", message, {
      parameters: failing.map(([name]) => name),
      rHat,
      effectiveSize: size,
    }),
  ];
}

/** Parameters that the data leave open, so that their intervals come from a default prior which nobody chose. */
export function defaultPriorConcerns({ unknowns }: Problem, { priors }: Posterior, points: Matrix): Notice[] {
  const open = unknowns.filter((unknown, i) => {
    const { name, role, scale } = unknown;
    if (role === "weekday" || role === "spread" || priors[name].given) return false;
    const [low, high] = [0.025, 0.975].map((share) =>
      quantile(
        points.map((point) => point[i]),
        share,
      ),
    );
    const reaches = (side: "lower" | "upper", gap: number): boolean =>
      gap < NEAR_A_LIMIT * (high - low) && naturalBound(unknown, side) === undefined;
    const startsAtOne = unknown.meaning === "seed" && unknown.min === 1;
    return (
      high - low > (unknown.meaning === "seed" ? WIDE_FOR_FIRST_CASES : WIDE) ||
      (!startsAtOne && reaches("lower", low - scale.lower)) ||
      reaches("upper", scale.upper - high)
    );
  });
  if (open.length === 0) return [];
  const names = open.map(({ name }) => name);
  const example = open.find(({ meaning }) => meaning === "period")?.name ?? names[names.length - 1];
  const message =
    `The data leave ${listWords(names)} open, so the posterior depends on default priors that are flat between arbitrary limits. ` +
    `Give what is known from other evidence, as in ${option("prior", { [example]: "lognormal(MEAN, SD)" })}.`;
  return [notice("not-identified", "default-priors", message, { parameters: names })];
}

/** Priors that hold the posterior far from where the data would put it. The deviance of a draw is about chi-squared otherwise. */
function conflictConcerns(problem: Problem, { logLikelihood }: Fit, { priors }: Posterior, points: Matrix): Notice[] {
  const given = Object.keys(priors).filter((name) => priors[name].given);
  if (given.length === 0 || logLikelihood === null) return [];
  const stride = Math.ceil(points.length / COMPARED_POINTS);
  const lost =
    logLikelihood -
    median(points.filter((_, index) => index % stride === 0).map((point) => problem.logLikelihood(point)));
  if (lost < gammaQuantile(0.999, problem.unknowns.length / 2)) return [];
  const message =
    `The data disagree with the ${given.length > 1 ? "priors" : "prior"} on ${listWords(given)}: a typical draw's log-likelihood is ${formatRoughly(lost, 2)} below the best. ` +
    `Check each prior's 95% range, and compare with ${option("method", "likelihood")}.`;
  return [notice("poor-fit", "prior-conflict", message, { parameters: given, logLikelihoodLost: lost })];
}

/** What a likelihood's intervals allow for, or warn of, and a posterior takes no account of. */
function omissionConcerns(fit: Fit): Notice[] {
  const concerns: Notice[] = [];
  if (inflationOf(fit) > 1)
    concerns.push(
      notice(
        "autocorrelation",
        "correlation-left-out",
        `Neighbouring residuals are correlated, but the posterior takes them as independent, so its intervals may need to be about ${formatNumber(Math.sqrt(inflationOf(fit)), 2)} ` +
          `times as wide. ${option("method", "likelihood")} and ${option("method", "bootstrap")} allow for it.`,
        { inflation: inflationOf(fit) },
      ),
    );
  if (fit.withChance && fit.concerns.some(({ kind }) => kind === "chance"))
    concerns.push(
      notice(
        "chance",
        "chance-left-out",
        "The posterior allows for noise in reporting, but not for chance in who infects whom. With that, the data would give an interval for " +
          `${fit.withChance.parameter} about ${formatRoughly(fit.withChance.widening, 2)} times as wide. ${option("method", "bootstrap")} allows for it.`,
        { parameter: fit.withChance.parameter, widening: fit.withChance.widening },
      ),
    );
  return concerns;
}

/** Whether a concern of the likelihood's fit is about its own optimum or intervals, which the posterior replaces. */
const isReplaced = ({ kind, code }: Notice): boolean =>
  ["not-identified", "bound", "autocorrelation", "chance", "depletion", "population"].includes(kind) ||
  ["loose-parameters", "poisson-on-bound", "simpler-on-bound", "open-dispersion"].includes(code);

/** The draw that is nearest to the middle in every coordinate. On a bent ridge, the medians together are no likely point. */
export function centralDraw(points: Matrix): number[] {
  const places = points[0].map((_, i) => ranks(points.map((point) => point[i])));
  const distances = points.map((_, draw) => sum(places.map((own) => (own[draw] - points.length / 2) ** 2)));
  return points[distances.reduce((nearest, distance, draw) => (distance < distances[nearest] ? draw : nearest), 0)];
}

/** `fit` is the likelihood's, and `estimates` are the posterior's. */
export function posteriorConcerns(
  problem: Problem,
  fit: Fit,
  posterior: Posterior,
  points: Matrix,
  estimates: Fit["parameters"],
): Notice[] {
  const point = centralDraw(points);
  return [
    ...mixingConcerns(posterior),
    ...fit.concerns.filter((concern) => !isReplaced(concern)),
    ...depletionConcerns(
      { problem, point, logLikelihood: problem.logLikelihood(point), converged: true },
      estimates,
      true,
    ),
    ...conflictConcerns(problem, fit, posterior, points),
    ...defaultPriorConcerns(problem, posterior, points),
    ...omissionConcerns(fit),
  ];
}
