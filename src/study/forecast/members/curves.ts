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

/** Least squares with an intercept, in which recent rows count more. */
function discountedFit(predictors: number[][], response: number[]): Regression | null {
  const roots = response.map((_, week) => Math.sqrt(DISCOUNT) ** (response.length - week));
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
  term(week: number): number;
  offset(week: number): number;
}

/** Continues whichever of the curves fits the recent weeks best. */
function continueBest(curves: Curve[], { totals }: Situation, weeks: number): number[] | undefined {
  const logs = totals.slice(-WINDOW_WEEKS).map(Math.log1p);
  let best: (Regression & { curve: Curve }) | undefined;
  for (const curve of curves) {
    const response = logs.map((value, week) => value - curve.offset(week));
    const fit = discountedFit([logs.map((_, week) => curve.term(week))], response);
    if (fit && (!best || fit.sumOfSquares < best.sumOfSquares - 1e-12)) best = { ...fit, curve };
  }
  if (!best) return undefined;
  const { curve, coefficients } = best;
  const at = (week: number): number => coefficients[0] + coefficients[1] * curve.term(week) + curve.offset(week);
  return bounded(
    Array.from({ length: weeks }, (_, ahead) => at(logs.length + ahead)),
    logs,
  );
}

/** Cases as a power of time, which is what incidence proportional to I^γ gives early on (Taghvaei et al. 2020). */
export function recentPower(situation: Situation, weeks: number): number[] | undefined {
  const curves = POWER_AGES.map((age) => ({ term: (week: number) => Math.log(week + age), offset: () => 0 }));
  return continueBest(curves, situation, weeks);
}

/**
 * Fractal kinetics, C′ = a t^−h C (Kosmidis and Macheras 2020), far from saturation and with t = 1 at the window's
 * start. Then log C′ = c + a t^(1−h) / (1 − h) − h log t.
 */
export function recentFractal(situation: Situation, weeks: number): number[] | undefined {
  const curves = FRACTAL_EXPONENTS.map((h) => ({
    term: (week: number) => (week + 1) ** (1 - h) / (1 - h),
    offset: (week: number) => -h * Math.log(week + 1),
  }));
  return continueBest(curves, situation, weeks);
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
