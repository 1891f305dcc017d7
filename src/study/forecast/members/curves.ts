import { dot } from "../../../numerics/linear.ts";
import { linearRegression, type Regression } from "../../../numerics/regression.ts";
import { sum } from "../../../numerics/statistics.ts";
import type { Situation } from "../situation.ts";

const WINDOW_WEEKS = 6;
/** Each week counts this much less than the next in a fit. */
const DISCOUNT = 0.6;
/** No curve may rise or fall by more than this in the log, each week. */
const STEEPEST = 1;
/** The weeks from the start of a power law to the start of the window, and the fractal exponents, that are tried. */
const POWER_AGES = [1, 2, 4, 8, 16];
const FRACTAL_EXPONENTS = [0.25, 0.5, 0.75, 1.25, 1.5, 2, 3, 4];

const rootsOf = (weeks: number): number[] =>
  Array.from({ length: weeks }, (_, week) => Math.sqrt(DISCOUNT) ** (weeks - week));

/** Least squares with an intercept, in which recent rows count more. */
function discountedFit(predictors: number[][], response: number[]): Regression | null {
  const roots = rootsOf(response.length);
  const weigh = (column: number[]): number[] => column.map((value, week) => value * roots[week]);
  return linearRegression([roots, ...predictors.map(weigh)], weigh(response), { intercept: false });
}

function bounded(path: number[], logs: number[]): number[] {
  const last = logs[logs.length - 1];
  return path.map((value, week) =>
    Math.min(last + STEEPEST * (week + 1), Math.max(last - STEEPEST * (week + 1), value)),
  );
}

/** A curve log y = c + b · term(t) + offset(t), where t counts weeks from 0. */
interface Curve {
  term: (week: number) => number;
  offset: (week: number) => number;
}

interface CurveFit {
  curve: Curve;
  intercept: number;
  slope: number;
  sumOfSquares: number;
}

/** A curve's fit to so many weeks is a weighted sum of them, whose weights are worked out once. */
function fitterOf(curve: Curve): (logs: readonly number[]) => CurveFit {
  const [terms, offsets] = [curve.term, curve.offset].map((of) =>
    Array.from({ length: WINDOW_WEEKS }, (_, week) => of(week)),
  );
  const byLength = terms.map((_, last) => {
    const own = terms.slice(0, last + 1);
    const roots = rootsOf(own.length);
    return discountedFit([own], own)?.influence.map((weights) => weights.map((weight, week) => weight * roots[week]));
  });
  return (logs) => {
    const response = logs.map((value, week) => value - offsets[week]);
    const [intercept, slope] = byLength[logs.length - 1]?.map((weights) => dot(weights, response)) ?? [NaN, NaN];
    let sumOfSquares = 0;
    for (let week = 0; week < logs.length; week++)
      sumOfSquares = DISCOUNT * (sumOfSquares + (response[week] - intercept - slope * terms[week]) ** 2);
    return { curve, intercept, slope, sumOfSquares };
  };
}

const POWERS = POWER_AGES.map((age) => fitterOf({ term: (week) => Math.log(week + age), offset: () => 0 }));
const FRACTALS = FRACTAL_EXPONENTS.map((h) =>
  fitterOf({ term: (week) => (week + 1) ** (1 - h) / (1 - h), offset: (week) => -h * Math.log(week + 1) }),
);

/** Continues whichever of the curves fits the recent weeks best. */
function continueBest(fitters: typeof POWERS, { totals }: Situation, weeks: number): number[] | undefined {
  const logs = totals.slice(-WINDOW_WEEKS).map(Math.log1p);
  let best: CurveFit | undefined;
  for (const fit of fitters.map((fitter) => fitter(logs)))
    if (fit.sumOfSquares < (best?.sumOfSquares ?? Infinity) - 1e-12) best = fit;
  if (!best) return undefined;
  const { curve, intercept, slope } = best;
  const at = (week: number): number => intercept + slope * curve.term(week) + curve.offset(week);
  return bounded(
    Array.from({ length: weeks }, (_, ahead) => at(logs.length + ahead)),
    logs,
  );
}

/** Cases as a power of time, which is what incidence proportional to I^γ gives early on (Taghvaei et al. 2020). */
export function recentPower(situation: Situation, weeks: number): number[] | undefined {
  return continueBest(POWERS, situation, weeks);
}

/**
 * Fractal kinetics, C′ = a t^−h C (Kosmidis and Macheras 2020), far from saturation and with t = 1 at the window's
 * start. Then log C′ = c + a t^(1−h) / (1 − h) − h log t.
 */
export function recentFractal(situation: Situation, weeks: number): number[] | undefined {
  return continueBest(FRACTALS, situation, weeks);
}

/**
 * SIR in weekly steps. Its growth rate falls in proportion to the cases so far, so log y = c + r t − k Σ C(t), and
 * the size of the susceptible pool comes out of the fit. Where growth is not slowing, k is 0.
 */
export function recentSir({ totals }: Situation, weeks: number): number[] | undefined {
  const recent = totals.slice(-WINDOW_WEEKS);
  const logs = recent.map(Math.log1p);
  const scale = sum(recent) + 1;
  let [cumulative, depletion] = [0, 0];
  const advance = (total: number): void => {
    cumulative += total / scale;
    depletion += cumulative;
  };
  const depletions = recent.map((total) => {
    const before = depletion;
    advance(total);
    return -before;
  });
  const times = [...recent.keys()];
  const full = recent.length > 3 ? discountedFit([times, depletions], logs) : null;
  const fit = full && full.coefficients[2] > 0 ? full : discountedFit([times], logs);
  if (!fit) return undefined;
  const [intercept, growth, slowing = 0] = fit.coefficients;
  const path = Array.from({ length: weeks }, (_, ahead) => {
    const value = intercept + growth * (recent.length + ahead) - slowing * depletion;
    advance(Math.max(0, Math.expm1(value)));
    return value;
  });
  return bounded(path, logs);
}
