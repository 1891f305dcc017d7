import { dot } from "../../numerics/linear.ts";
import { autoregressiveVariance, linearRegression } from "../../numerics/regression.ts";
import { autocorrelation, sum } from "../../numerics/statistics.ts";
import { studentQuantile } from "../../numerics/student.ts";
import { curveValues, type Growth, type Shape } from "./curve.ts";

const STEP = 1e-5;
const STRONGEST_CORRELATION = 0.9;
const FEWEST_DEGREES = 2;

const increments = (totals: number[]): number[] => totals.slice(1).map((total, i) => total - totals[i]);

/** How much h moves for each case added at each time. One more case raises every later total. */
function influenceOfCases(shape: Shape, { days, fractions }: Growth, population: number): number[] | null {
  const slopes = shape.map((value, k) => {
    const [below, above] = [-STEP, STEP].map((step) => curveValues(shape.with(k, value + step), days));
    return above.map((f, i) => (f - below[i]) / (2 * STEP));
  });
  const ofTotals = linearRegression(slopes, fractions, { intercept: false })?.influence[2];
  if (!ofTotals) return null;
  let later = sum(ofTotals);
  return increments(days).map((_, i) => (later -= ofTotals[i]) / population);
}

/**
 * Half the width of a 95% interval for h, by the delta method. The errors of a running total are sums of the errors
 * of its increments, so the noise is measured on those: negative binomial in size, and correlated from one to the next.
 * Null where the data do not determine h.
 */
export function marginOfH(shape: Shape, growth: Growth, population: number): number | null {
  const influence = influenceOfCases(shape, growth, population);
  if (!influence) return null;
  const expected = increments(curveValues(shape, growth.days)).map((rise) => rise * population);
  const errors = increments(growth.fractions).map((rise, i) => rise * population - expected[i]);
  // Only the times with many cases inform the fit, so the effective sample is smaller than the series.
  const effective = sum(expected) ** 2 / dot(expected, expected);
  const observed = autocorrelation(errors) || 0;
  const memory = Math.min(STRONGEST_CORRELATION, Math.max(0, observed + (shape.length * (1 + observed)) / effective));
  const independent = (effective * (1 - memory)) / (1 + memory);
  const degrees = Math.max(FEWEST_DEGREES, independent - shape.length);
  const scatter = dot(errors, errors) * (1 + shape.length / Math.max(effective - shape.length, FEWEST_DEGREES));
  const dispersion = Math.max(0, scatter - sum(expected)) / dot(expected, expected);
  const effects = expected.map((count, i) => influence[i] * Math.sqrt(count + dispersion * count * count));
  const margin = studentQuantile(0.975, degrees) * Math.sqrt(autoregressiveVariance(effects, memory));
  return Number.isFinite(margin) ? margin : null;
}
