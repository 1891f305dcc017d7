import { expect, test } from "vitest";
import { findRoot, minimizeScalar } from "../../src/numerics/roots.ts";

test("a smooth root is found to rounding in a dozen evaluations", () => {
  let calls = 0;
  expect(findRoot((x) => (calls++, x * x - 2), 0, 2)).toBeCloseTo(Math.SQRT2, 14);
  expect(calls).toBeLessThanOrEqual(12);
});

test("a root is found across a jump to infinity", () => {
  expect(findRoot((x) => (x < 0.3 ? -1 : Infinity), 0, 1)).toBeCloseTo(0.3, 14);
});

test("ends of the same sign are refused", () => {
  expect(() => findRoot((x) => x * x + 1, -1, 1)).toThrow(/No root is bracketed/);
});

test("a minimum is found inside the range, at a kink and on an end", () => {
  let calls = 0;
  expect(minimizeScalar((x) => (calls++, Math.cos(x)), 0, 5).x).toBeCloseTo(Math.PI, 7);
  expect(calls).toBeLessThan(16);
  expect(minimizeScalar((x) => Math.abs(x - 1), -4, 9).x).toBeCloseTo(1, 7);
  expect(minimizeScalar((x) => x, 2, 3).x).toBeCloseTo(2, 6);
});
