import fc from "fast-check";
import { expect, test } from "vitest";
import { spectralRadius } from "../../src/numerics/leading-eigenvalue.ts";
import { leadingEigenvalue } from "../support/final-sizes.ts";

const square = (size: number, entry: (a: number, b: number) => number): number[][] =>
  Array.from({ length: size }, (_, a) => Array.from({ length: size }, (__, b) => entry(a, b)));

test("it is the limit of plain powers", () => {
  const entries = fc.array(fc.double({ min: 0.01, max: 10, noNaN: true }), { minLength: 25, maxLength: 25 });
  const property = fc.property(entries, fc.integer({ min: 1, max: 5 }), (values, size) => {
    const matrix = square(size, (a, b) => 0.5 + values[5 * a + b]);
    expect(spectralRadius(matrix) / leadingEigenvalue(matrix)).toBeCloseTo(1, 12);
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test("a chain of 200 loosely linked places has 1 + 2ε cos(π / 201), which powers would take millions of steps to find", () => {
  const chain = square(200, (a, b) => (a === b ? 1 : Math.abs(a - b) === 1 ? 1e-3 : 0));
  expect(spectralRadius(chain)).toBeCloseTo(1 + 2e-3 * Math.cos(Math.PI / 201), 12);
});

test("a cycle has the geometric mean, separate parts the largest, and a one-way path nothing", () => {
  expect(spectralRadius(square(3, (a, b) => (b === (a + 1) % 3 ? [1, 2, 32][a] : 0)))).toBeCloseTo(4, 12);
  expect(spectralRadius(square(60, (a, b) => (a === b ? 1 + a / 1000 : 0)))).toBeCloseTo(1.059, 12);
  expect(spectralRadius(square(4, (a, b) => (b > a ? 1 : 0)))).toBe(0);
});
