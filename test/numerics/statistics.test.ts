import { expect, test } from "vitest";
import { linearRegression, neweyWestCovariance } from "../../src/numerics/regression.ts";
import { autocorrelation, correlation, median, quantile, ranks, variance } from "../../src/numerics/statistics.ts";

test("summaries match values worked by hand", () => {
  expect(variance([1e9 + 1, 1e9 + 2, 1e9 + 3])).toBe(1);
  expect([median([10, 2, 3]), quantile([4, 1, 2, 3], 0.25), quantile([1, Infinity], 1)]).toEqual([3, 1.75, Infinity]);
  expect(correlation([1, 2, 3], [1, 3, 2])).toBeCloseTo(0.5, 14);
  expect(autocorrelation([1, 2, 3, 4])).toBe(0.25);
  expect(ranks([30, 10, 30, 20])).toEqual([3.5, 1, 3.5, 2]);
});

test("a line and its covariance match values worked by hand", () => {
  const line = linearRegression([[0, 1, 2]], [0, 3, 0])!;
  expect([line.coefficients, [...line.residuals]]).toEqual([
    [1, 0],
    [-1, 2, -1],
  ]);
  // The slope's scores are ½, 0 and −½, and lag 2 has weight ⅓.
  expect(neweyWestCovariance(line, 2)[1][1]).toBeCloseTo(3 * (0.5 - 0.5 / 3), 12);
});

test("a parabola far from the origin is recovered, and dependent columns give null", () => {
  const x = [1000, 1001, 1002, 1004, 1007];
  const fitted = linearRegression(
    [x, x.map((v) => v * v)],
    x.map((v) => 2 - v + 3 * v * v),
  )!;
  expect(fitted.coefficients[2]).toBeCloseTo(3, 8);
  expect(linearRegression([x, x.map((v) => 2 * v + 1)], x)).toBeNull();
});
