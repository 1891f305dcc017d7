import { expect, test } from "vitest";
import { gaussLegendre, integrate } from "../../src/numerics/quadrature.ts";

test.each([1, 2, 7, 40])("%i Gauss nodes integrate the highest degree they should", (count) => {
  const { nodes, weights } = gaussLegendre(count, 0, 1);
  expect(nodes.reduce((total, x, i) => total + weights[i] * x ** (2 * count - 1), 0)).toBeCloseTo(0.5 / count, 14);
});

test("a singular end and an infinite range are integrated, and a divergent integral is refused", () => {
  expect(integrate((x) => Math.exp(-x) / Math.sqrt(x), 0, Infinity)).toBeCloseTo(Math.sqrt(Math.PI), 9);
  expect(() => integrate((x) => 1 / x, 0, 1)).toThrow(/did not converge/);
});
