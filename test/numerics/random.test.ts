import { expect, test } from "vitest";
import { randomStream } from "../../src/numerics/random.ts";

test("the first draws of neighbouring streams are uniform and uncorrelated", () => {
  const draws = Array.from({ length: 20000 }, (_, run) => randomStream(1, run)() - 0.5);
  const mean = (values: number[]) => values.reduce((a, b) => a + b) / values.length;
  expect(Math.abs(mean(draws))).toBeLessThan(0.008);
  expect(mean(draws.map((x) => x * x))).toBeCloseTo(1 / 12, 2);
  expect(Math.abs(mean(draws.slice(1).map((x, i) => 12 * x * draws[i])))).toBeLessThan(0.03);
});

test("a stream depends on its seed and indices, and on nothing else", () => {
  expect(randomStream(7, 1, 2)()).toBe(randomStream(7, 1, 2)());
  expect(randomStream(7, 1, 2)()).not.toBe(randomStream(7, 2, 1)());
  expect(randomStream(2 ** 32 + 7)()).not.toBe(randomStream(7)());
});
