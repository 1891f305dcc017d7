// A fit with drift as a row of a result, which can be ranked beside fits without.
import { type Notice, noticed } from "../../errors/notice.ts";
import { turnoverOf } from "../../model/closed-population.ts";
import { resolveParameters } from "../../model/parameters.ts";
import type { Estimate } from "../../numerics/estimate.ts";
import { mean, sum } from "../../numerics/statistics.ts";
import { delayAt } from "../../observe/delay.ts";
import { zeroOffset } from "../../observe/noise/normal.ts";
import type { ObservationModel } from "../../observe/observation-model.ts";
import { careConcerns, followsClosely, withoutRepeats } from "../fit/concerns/care.ts";
import { assumedConcerns } from "../fit/concerns/inputs.ts";
import { misfitConcerns } from "../fit/concerns/misfit.ts";
import { pairingConcerns } from "../fit/concerns/pairing.ts";
import { curveOf } from "../fit/curves.ts";
import type { FitOptions } from "../fit/options.ts";
import { informationCriteria } from "../fit/ranking.ts";
import type { Curve, Fit } from "../fit/result.ts";
import { failedFit, fixedValues, NOT_CONVERGED, specialCasesOf } from "../fit/row.ts";
import { toValue } from "../target/scale.ts";
import { reportingName, spreadName } from "../target/unknowns.ts";
import { driftConcerns } from "./concerns.ts";
import type { DriftFit } from "./fit.ts";
import { overTime } from "./over-time.ts";
import type { DriftPlan } from "./plan.ts";
import { bandOf, mapBand, type Posterior, posteriorOf } from "./posterior.ts";
import type { Band } from "./result.ts";
import type { DriftTarget, Run } from "./target.ts";
import { valueOfWalk } from "./walks.ts";

/** A sudden change has a size and a time, and counts in AIC as any estimated time does. */
const IN_A_CHANGE = 3;

function estimateAt({ estimate, lower, upper }: Band, i: number, { axes }: Posterior): Estimate {
  const endOf = (end: number): number | null => (axes.length > 0 && Number.isFinite(end) ? end : null);
  return { estimate: estimate[i], lower: endOf(lower[i]), upper: endOf(upper[i]) };
}

function parametersOf(target: DriftTarget, posterior: Posterior, inflation = 1): Fit["parameters"] {
  const { searched, levels, walks } = target.plan;
  const own = mapBand(
    bandOf(posterior, ({ coordinates }) => coordinates),
    (x, i) => toValue(searched[i].scale, Math.min(target.upper[i], Math.max(target.lower[i], x))),
  );
  const logs = bandOf(posterior, (snapshot) => snapshot.levels, inflation);
  const level = mapBand(logs, (x, i) => Math.min(levels[i].max ?? Infinity, Math.exp(x)));
  const shifts = bandOf(posterior, (snapshot) => snapshot.walks, inflation);
  const latest = mapBand(shifts, (shift, i) => valueOfWalk(walks[i], shift));
  return Object.fromEntries([
    ...levels.map(({ name }, i) => [name, estimateAt(level, i, posterior)]),
    ...walks.map(({ parameter }, i) => [parameter.name, estimateAt(latest, i, posterior)]),
    ...searched.map(({ name }, i) => [name, estimateAt(own, i, posterior)]),
  ]);
}

/** A path says nothing of where it goes next, so there is no peak or final size. */
function outcomesOf(plan: DriftPlan, posterior: Posterior, inflation: number, fixed: Fit["fixed"]): Fit["outcomes"] {
  const { data, grid, model, observes } = plan;
  const band = bandOf(posterior, ({ reproduction }) => reproduction, inflation);
  const [R0, generationTime] = [0, 1].map((i) =>
    Number.isFinite(band.estimate[i]) ? estimateAt(mapBand(band, Math.exp), i, posterior) : null,
  );
  const doubling = mapBand({ ...band, lower: band.upper, upper: band.lower }, (rate) => Math.LN2 / Math.max(0, rate));
  const isCases =
    data.streams[0].series.kind === "incidence" && (observes[0] === model.observe.incidence || !!plan.care);
  const counted = isCases ? sum(data.streams[0].series.values.map((value) => value ?? 0)) : 0;
  const isLimited = plan.susceptible < Infinity || turnoverOf(model, fixed).infectsOnce;
  const most = isLimited ? (plan.population ?? Infinity) : Infinity;
  const infected = mapBand(
    bandOf(posterior, (snapshot) => snapshot.infected, inflation),
    (value) => Math.min(most, Math.max(counted, Math.exp(value))),
  );
  return {
    R0,
    generationTime,
    doublingTime: band.estimate[2] > 0 ? estimateAt(doubling, 2, posterior) : null,
    peak: null,
    peakTime: null,
    finalSize: null,
    finalCount: null,
    infected: estimateAt(infected, grid.steps - 2, posterior),
  };
}

function curvesOf(
  { data, observes, levels, occupied, care }: DriftPlan,
  { centre }: Posterior,
  withChecks: boolean,
): Curve[] {
  const { reports, weekdays, values } = centre.run;
  return data.streams.map((stream, index) => {
    const { trend } = reports[index];
    // Chance in who comes and goes is part of a level's band, and not of its curve.
    const isOccupied = occupied.some((own) => own.stream === stream);
    const expected = isOccupied ? trend : reports[index].expected;
    const prediction = { observes: observes[index], expected, trend, weekdayFactors: weekdays[index]?.factors ?? null };
    // From the variance of a logarithm to that of the noise's own predictor.
    const { mean, variance } = isOccupied
      ? { mean: trend.map(Math.log), variance: trend.map((value) => 1 / (1 + value)) }
      : centre.expected[index];
    const [above, below] = [1, -1].map((side) =>
      expected.map((_, row) => Math.exp(mean[row] + side * Math.sqrt(variance[row])) || 0),
    );
    for (const ends of [above, below]) stream.noise.link(ends);
    const variances = above.map((end, row) => ((end - below[row]) / 2) ** 2);
    const scatter = { spread: values[spreadName(stream) ?? ""], variances, fitted: levels.length + 2 };
    const curve = curveOf(stream, prediction, withChecks ? scatter : undefined);
    if (curve.checks && care?.gated[index] && followsClosely(stream, curve)) curve.checks.inflation = 1;
    return curve;
  });
}

function observationOf(
  { data, observes }: DriftPlan,
  { values, weekdays }: Run,
  parameters: Record<string, number>,
): ObservationModel[] {
  return data.streams.map((stream, index) => ({
    observes: observes[index],
    kind: stream.series.kind,
    delay: stream.delay ? delayAt(stream.delay, parameters) : null,
    reporting: values[reportingName(stream)] ?? 1,
    weekdayFactors: weekdays[index]?.factors ?? null,
    noise: stream.noiseName,
    spread: values[spreadName(stream) ?? ""] ?? null,
    offset: stream.noiseName === "lognormal" ? zeroOffset(stream.observed) : 0,
  }));
}

/** The likelihood of the counts at the best values, with the paths and the chance in infections integrated out. */
function likelihoodOf({ target, peak, changes }: DriftFit): { logLikelihood: number; parameterCount: number } {
  const { searched, levels, seeding, data, batches, isFaint } = target.plan;
  const { value, surveyed } = target.linearize(peak.point, peak.latent, { held: true }) as Run;
  const patterns = batches.flatMap(({ skipped, backlogs }) => [skipped, backlogs]).filter(({ length }) => length > 0);
  return {
    logLikelihood:
      value - surveyed + target.smoother.filter() + sum(batches.map(({ logProbability }) => logProbability)),
    parameterCount:
      searched.length +
      levels.length +
      target.plan.walks.length +
      Math.sign(seeding) +
      6 * data.streams.filter(({ weekdays }, index) => weekdays && !isFaint[index]).length +
      IN_A_CHANGE * changes.length +
      patterns.length,
  };
}

function misfitsOf({ data: { streams }, care }: DriftPlan, { values }: Run, curves: Curve[]): Notice[] {
  const misfits = streams.flatMap((stream, index) => {
    const label = streams.length > 1 ? ` ${stream.series.name ?? `series ${index + 1}`}` : "";
    return misfitConcerns(stream, curves[index], values[spreadName(stream) ?? ""], label, {
      followsWaves: true,
      isSevere: care?.gated[index],
    });
  });
  return care ? withoutRepeats(misfits) : misfits;
}

const inflationOf = (curves: Curve[]): number => Math.max(...curves.map(({ checks }) => checks?.inflation ?? 1));

/**
 * The tests of fit that every row must pass, without the rest of a row. `inflation` is to multiply variances, and
 * `scatter` is the first series' mean squared residual.
 */
export function checksOf(
  plan: DriftPlan,
  posterior: Posterior,
): { inflation: number; scatter: number; misfits: Notice[] } {
  const curves = curvesOf(plan, posterior, true);
  const scatter = mean(curves[0].residuals.flatMap((residual) => (residual === null ? [] : residual ** 2)));
  return { inflation: inflationOf(curves), scatter, misfits: misfitsOf(plan, posterior.centre.run, curves) };
}

export const fitsBadly = (found: DriftFit): boolean =>
  checksOf(found.target.plan, posteriorOf(found.target, found, false)).misfits.some(({ kind }) => kind === "poor-fit");

/** The estimates alone, with their intervals. */
export const intervalsOf = (found: DriftFit): Fit["parameters"] =>
  parametersOf(found.target, posteriorOf(found.target, found, true));

export function driftRow(found: DriftFit, options: FitOptions): Fit {
  const { target, peak } = found;
  const { plan } = target;
  const { model, data, seed, unlimited, tie } = plan;
  const posterior = posteriorOf(target, found, options.intervals !== false);
  const { run } = posterior.centre;
  const curves = curvesOf(plan, posterior, posterior.axes.length > 0);
  const inflation = inflationOf(curves);
  const parameters = parametersOf(target, posterior, inflation);
  const drift = overTime(found, posterior, inflation);
  const chosen = target.parametersAt(peak.point, peak.latent);
  const fixed = Object.fromEntries(
    Object.entries(fixedValues(model, plan, chosen)).filter(([name]) => name !== seed && name !== unlimited),
  );
  const { logLikelihood, parameterCount } = likelihoodOf(found);
  const squares = data.streams.map(({ observed }, index) =>
    observed.map((value, row) => (value - run.reports[index].expected[row]) ** 2),
  );
  return {
    ...failedFit(model, ""),
    converged: peak.converged,
    parameters,
    fixed,
    parameterCount,
    logLikelihood,
    ...informationCriteria(logLikelihood, parameterCount, Math.max(data.count, parameterCount + 2)),
    sumOfSquares: sum(squares.map(sum)),
    outcomes: posterior.axes.length > 0 ? outcomesOf(plan, posterior, inflation, fixed) : null,
    specialCases: specialCasesOf(model, parameters),
    curves,
    observation: observationOf(plan, run, resolveParameters(model, chosen)),
    drift,
    tie: tie && options.generationTime ? { parameter: tie.name, generationTime: options.generationTime } : null,
    ...noticed([
      ...(peak.converged ? [] : [NOT_CONVERGED]),
      ...misfitsOf(plan, run, curves),
      ...pairingConcerns(plan),
      ...(plan.care
        ? careConcerns(plan.care, data.streams, { curves, fixed }, true)
        : assumedConcerns(model, plan.given, fixed)),
      ...driftConcerns(plan, posterior, parameters, drift),
    ]),
  };
}
