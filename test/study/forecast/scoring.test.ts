import fc from "fast-check";
import { expect, test } from "vitest";
import { mean, quantile } from "../../../src/numerics/statistics.ts";
import { flatBaseline } from "../../../src/study/forecast/baseline.ts";
import { LEVELS } from "../../../src/study/forecast/levels.ts";
import { scoreParts, summarize, tallyOf, wholeScore } from "../../../src/study/forecast/scoring.ts";

const exactly = (value: number) => LEVELS.map(() => value);

test("the weighted interval score is twice the mean pinball loss", () => {
  const quantiles = fc
    .array(fc.nat(1000), { minLength: 23, maxLength: 23 })
    .map((all) => all.toSorted((a, b) => a - b));
  const property = fc.property(quantiles, fc.nat(1200), (own, observed) => {
    const losses = own.map((value, k) => (Number(observed < value) - LEVELS[k]) * (value - observed));
    expect(wholeScore(scoreParts(own, observed))).toBeCloseTo(2 * mean(losses), 9);
  });
  fc.assert(property, { seed: 1 });
});

test("a point forecast that is too high scores its error, all as overprediction", () => {
  const { dispersion, overprediction, underprediction } = scoreParts(exactly(30), 10);
  expect([dispersion, underprediction]).toEqual([0, 0]);
  expect(overprediction).toBeCloseTo(20, 12);
});

test("the relative score is a geometric mean over regions, whatever their size", () => {
  const [small, large] = [tallyOf(exactly(1), 4, 0), tallyOf(exactly(1e6), 1e6, 0)];
  expect(summarize([small, large])!.relative).toBeCloseTo(0.5, 12);
});

test("one week ahead, the baseline is the last total plus the past changes and their negatives", () => {
  const [first] = flatBaseline([1000, 1010, 980, 1050], 1)!;
  for (const [k, level] of LEVELS.entries())
    expect(first[k]).toBeCloseTo(1050 + quantile([-70, -30, -10, 10, 30, 70], level), 1);
});

test("further ahead, the baseline is a sum of independent changes about a flat median", () => {
  // Changes of ±100 interpolate to a uniform step, and two of those have a triangular law.
  const [, second] = flatBaseline([900, 1000], 2)!;
  for (const [k, level] of LEVELS.entries()) {
    const exact = Math.sign(level - 0.5) * 200 * (1 - Math.sqrt(2 * Math.min(level, 1 - level)));
    expect(Math.abs(second[k] - 1000 - exact)).toBeLessThan(5);
  }
  expect(second[11]).toBe(1000);
});

test("the baseline is cut off at zero, and steps over a missing last week", () => {
  expect(flatBaseline([500, 10], 1)![0].slice(0, 11)).toEqual(Array(11).fill(0));
  expect(flatBaseline([900, 1000, NaN], 1)![0]).toEqual(flatBaseline([900, 1000], 2)![1]);
  expect(flatBaseline([900, NaN, 1000], 1)).toBeUndefined();
});
