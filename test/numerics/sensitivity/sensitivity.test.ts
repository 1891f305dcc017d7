import fc from "fast-check";
import { expect, test } from "vitest";
import { normalQuantile } from "../../../src/numerics/normal.ts";
import { latinHypercube } from "../../../src/numerics/sensitivity/latin-hypercube.ts";
import { partialRankCorrelations } from "../../../src/numerics/sensitivity/partial-rank.ts";
import { saltelliPoint, SobolSums } from "../../../src/numerics/sensitivity/sobol.ts";
import { correlation } from "../../../src/numerics/statistics.ts";

function columns(samples: number, dimensions: number, seed: number) {
  const pointAt = latinHypercube(samples, dimensions, seed);
  const points = Array.from({ length: samples }, (_, sample) => pointAt(sample));
  return points[0].map((_, axis) => points.map((point) => point[axis]));
}

function sobolOf(f: (point: number[]) => number, inputs: number, samples: number, seed = 1) {
  const pointAt = latinHypercube(samples, 2 * inputs, seed);
  const sums = new SobolSums(inputs);
  for (let sample = 0; sample < samples; sample++) {
    const [a, b] = [pointAt(sample).slice(0, inputs), pointAt(sample).slice(inputs)];
    sums.add(Array.from({ length: inputs + 2 }, (_, place) => f(saltelliPoint(a, b, place))));
  }
  return sums.indices();
}

function ishigami(point: number[]) {
  const [x, y, z] = point.map((share) => Math.PI * (2 * share - 1));
  return Math.sin(x) + 7 * Math.sin(y) ** 2 + 0.1 * z ** 4 * Math.sin(x);
}
const parts = { x: (1 + (0.1 * Math.PI ** 4) / 5) ** 2 / 2, y: 49 / 8, xz: (0.08 * Math.PI ** 8) / 225 };
const share = (part: number) => part / (parts.x + parts.y + parts.xz);

test("a Latin hypercube has one point in each slice of each axis", () => {
  const property = fc.property(fc.integer({ min: 1, max: 300 }), fc.nat(), (samples, seed) => {
    for (const axis of columns(samples, 2, seed))
      expect(axis.map((value) => Math.floor(value * samples)).sort((a, b) => a - b)).toEqual([...axis.keys()]);
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

test("its axes are as uncorrelated as independent shuffles: the mean squared correlation is 1/(n − 1)", () => {
  for (const samples of [10, 200]) {
    const squares = Array.from({ length: 400 }, (_, seed) => {
      const [x, y] = columns(samples, 2, seed);
      return correlation(x, y) ** 2;
    });
    expect(Math.abs((squares.reduce((a, b) => a + b) / 400) * (samples - 1) - 1)).toBeLessThan(0.25);
  }
});

test("Sobol indices of the Ishigami function match their closed forms", () => {
  const indices = sobolOf(ishigami, 3, 30_000);
  [parts.x, parts.y, 0].forEach((part, input) =>
    expect(Math.abs(indices[input]!.firstOrder.estimate - share(part))).toBeLessThan(0.02),
  );
  [parts.x + parts.xz, parts.y, parts.xz].forEach((part, input) =>
    expect(Math.abs(indices[input]!.total.estimate - share(part))).toBeLessThan(0.02),
  );
});

test("their 95% intervals cover the closed form in at least 90% of small samples", () => {
  const found = Array.from({ length: 200 }, (_, seed) => sobolOf(ishigami, 3, 200, seed)[0]!.firstOrder);
  const covered = found.filter(({ lower, upper }) => lower! < share(parts.x) && share(parts.x) < upper!);
  expect(covered.length).toBeGreaterThanOrEqual(180);
});

test("a sum splits its variance by squared weights, whatever its offset, and an unused input gets exactly 0", () => {
  const [first, second, unused] = sobolOf(([x, y]) => 1e9 + x + 2 * y, 3, 20_000);
  expect(first!.total.estimate).toBeCloseTo(0.2, 1.5);
  expect(second!.firstOrder.estimate).toBeCloseTo(0.8, 1.5);
  expect([unused!.firstOrder.estimate, unused!.total.estimate]).toEqual([0, 0]);
  expect(sobolOf(() => 1, 1, 10)).toEqual([null]);
});

test("partial rank correlations of a sum of normals match the closed form from Spearman's 6/π·asin(r/2)", () => {
  const [x, y, noise] = columns(20_000, 3, 5).map((axis) => axis.map((value) => normalQuantile(value)));
  const output = x.map((value, row) => Math.exp(2 * value - y[row] + noise[row]));
  const [a, b] = [2, -1].map((weight) => (6 / Math.PI) * Math.asin(weight / Math.sqrt(6) / 2));
  const found = partialRankCorrelations([x, y], output);
  expect(Math.abs(found[0]!.estimate - a / Math.sqrt(1 - b * b))).toBeLessThan(0.01);
  expect(Math.abs(found[1]!.estimate - b / Math.sqrt(1 - a * a))).toBeLessThan(0.01);
});

test("an output that follows one input has correlation 1 with it and 0 with the other; a constant has none", () => {
  const [x, y] = columns(50, 2, 1);
  const [own, other] = partialRankCorrelations([x, y], x.map(Math.exp));
  expect(own!.estimate).toBeCloseTo(1, 10);
  expect(other!.estimate).toBe(0);
  expect(partialRankCorrelations([x, y], new Float64Array(50))).toEqual([null, null]);
});
