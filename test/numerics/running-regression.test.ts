import { expect, test } from "vitest";
import { randomStream } from "../../src/numerics/random.ts";
import { linearRegression } from "../../src/numerics/regression.ts";
import { RunningRegression } from "../../src/numerics/running-regression.ts";

test("one row moves a coefficient from its prior by the ratio of their precisions", () => {
  const line = new RunningRegression(1);
  expect(line.coefficients([{ mean: 3, sd: 2 }])).toEqual([3]);
  line.add([1], 8, 1);
  expect(line.coefficients([{ mean: 3, sd: 2 }])[0]).toBeCloseTo((8 + 3 / 4) / (1 + 1 / 4), 12);
});

test("with a flat prior and fading, it is least squares with weights that fall by that share a row", () => {
  const random = randomStream(1);
  const rows = Array.from({ length: 30 }, () => [random(), random(), random(), random()]);
  const line = new RunningRegression(3);
  for (const row of rows) {
    line.add(row, row[3], 1);
    line.fade(0.9);
  }
  const column = (at: number) => rows.map((row, age) => row[at] * Math.sqrt(0.9 ** (30 - age)));
  const expected = linearRegression([0, 1, 2].map(column), column(3), { intercept: false })!.coefficients;
  expect(line.coefficients(Array(3).fill({ mean: 0, sd: 1e8 }))).toEqual(expected.map((own) => expect.closeTo(own, 9)));
});
