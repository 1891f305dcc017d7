import { notice, type Notice } from "../../errors/notice.ts";
import { option } from "../../errors/option.ts";
import { countOf, formatNumber, formatPercent, formatRoughly } from "../../errors/wording.ts";
import { logGamma } from "../../numerics/gamma.ts";
import { sum } from "../../numerics/statistics.ts";
import type { Curve } from "../fit/result.ts";
import type { Problem } from "../target/problem.ts";
import type { ParticleChains } from "./chains.ts";
import type { History } from "./histories.ts";
import type { ParticleFit } from "./result.ts";

/** A misfit is reported if a right model would show one so large less often than this. */
const RARE = 0.003;
/** A random walk strays this far about as seldom. */
const FURTHEST_STRAY = 3.2;
const LARGEST_ERROR = 0.5;
/** Chains stick where one filter's log-likelihood has a larger standard deviation than this. */
const STICKY = 1.8;
const MOST_ABANDONED = 0.01;
/** The share of histories that can be unfinished before an interval loses its upper end. */
const MOST_UNENDED = 0.025;

/** The chance that at least so many of some values fall outside their 95% bands. */
function chanceOfMisses(misses: number, count: number): number {
  const chanceOf = (k: number): number =>
    Math.exp(
      logGamma(count + 1) -
        logGamma(k + 1) -
        logGamma(count - k + 1) +
        k * Math.log(0.05) +
        (count - k) * Math.log(0.95),
    );
  return sum(Array.from({ length: count - misses + 1 }, (_, more) => chanceOf(misses + more)));
}

/** The furthest that the running sum of the residuals strays, in standard deviations of their total. */
function strayOf(residuals: readonly number[]): number {
  let [total, furthest] = [0, 0];
  for (const residual of residuals) furthest = Math.max(furthest, Math.abs((total += residual)));
  return furthest / Math.sqrt(residuals.length);
}

export function surpriseConcerns({ data: { streams }, model }: Problem, curves: readonly Curve[]): Notice[] {
  return curves.flatMap(({ checks, residuals }, index) => {
    const { rows, series } = streams[index];
    const misses = Math.round((1 - (checks?.coverage ?? 1)) * rows.length);
    const stray = strayOf(residuals.filter((residual) => residual !== null));
    const missesOften = chanceOfMisses(misses, rows.length) < RARE;
    if (!missesOften && stray < FURTHEST_STRAY) return [];
    const label = streams.length > 1 ? ` of ${series.name ?? `series ${index + 1}`}` : "";
    const how = missesOften
      ? `${misses} of the ${rows.length} values${label} lie outside the 95% band that it foresaw`
      : `for a long stretch the values${label} keep to one side of what it foresaw`;
    const message =
      `${model.name} fits badly: ${how} from the values before them. Do not rely on its numbers. ` +
      `Check what is set, or try another model, another ${option("noise")} or ${option("changeAt")}.`;
    const facts = { series: series.name ?? null, misses, count: rows.length, stray };
    return [notice("poor-fit", "values-unforeseen", message, facts)];
  });
}

/** In a small outbreak every case tells, so it matters where the fit may suppose some that were not counted. */
export function countingConcerns({ data: { streams } }: Problem, fixed: Readonly<Record<string, number>>): Notice[] {
  return streams.flatMap(({ series: { kind, name, values }, noiseName, suffix }) => {
    if (kind !== "incidence") return [];
    const gaps = values.filter((value) => value === null).length;
    const facts = { series: name ?? null };
    const uncounted = `There ${gaps === 1 ? "is" : "are"} ${countOf(gaps, "time")} without a count of ${name ?? "cases"}, so the fit may put cases there. If there were none, give ${option("absent", "zero")}.`;
    const noisy = `With ${noiseName} noise the counts are taken as rough, so the fit may suppose more or fewer cases than were counted. If every case was, give ${option("noise", "binomial")}.`;
    return [
      ...(gaps > 0 ? [notice("data", "uncounted-times", uncounted, { ...facts, gaps })] : []),
      ...(fixed[`reporting${suffix}`] === 1 && noiseName !== "binomial"
        ? [notice("assumed", "rough-counts", noisy, facts)]
        : []),
    ];
  });
}

export function filterConcerns({ step, logLikelihoodError }: ParticleFit, histories: readonly History[]): Notice[] {
  const unended = histories.filter(({ implied }) => implied.finalSize === Infinity).length / histories.length;
  return [
    logLikelihoodError > LARGEST_ERROR &&
      notice(
        "sampling",
        "rough-likelihood",
        `The log-likelihood has a Monte Carlo error of ${formatRoughly(logLikelihoodError, 2)} or more, and is likely too low. Raise ${option("particles")}.`,
        { error: logLikelihoodError },
      ),
    step !== null &&
      notice(
        "model",
        "filter-leaps",
        `This model has no exact run, so the filter's runs advance in leaps of ${formatNumber(step)}, and the likelihood is that of the leaping process.`,
        { step },
      ),
    unended > MOST_UNENDED &&
      notice(
        "model",
        "unended-histories",
        `In ${formatPercent(unended, 2)} of the outbreaks that fit the data, the end is too far off to follow, so peak and final size ${unended < 0.5 ? "have no upper limit" : "are not given"}.`,
        { share: unended },
      ),
  ].filter((concern) => concern !== false);
}

export function chainConcerns({ tuned: { variance, effort }, abandoned }: ParticleChains): Notice[] {
  const needed = Number(Math.ceil(effort.particles * variance).toPrecision(1));
  return [
    Math.sqrt(variance) > STICKY &&
      notice(
        "sampling",
        "noisy-filter",
        `With ${formatNumber(effort.particles)} particles one filter's log-likelihood varies by ${formatRoughly(Math.sqrt(variance), 2)}, where about 1 is needed for the chains to move freely. Give ${option("particles", needed)} or more.`,
        { particles: effort.particles, needed },
      ),
    abandoned > MOST_ABANDONED &&
      notice(
        "sampling",
        "abandoned-proposals",
        `${formatPercent(abandoned, 2)} of the values tried gave outbreaks of over ${formatRoughly(effort.mostEvents, 1)} events, which the filter does not follow, so the posterior may leave out large, mostly unreported ones. ` +
          `Rule them out with ${option("set", { reporting: "VALUE" })} or ${option("prior")}.`,
        { share: abandoned, events: effort.mostEvents },
      ),
  ].filter((concern) => concern !== false);
}
