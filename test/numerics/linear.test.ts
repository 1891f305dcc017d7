import { expect, test } from "vitest";
import { cholesky, dot, invertPositiveDefinite, multiply, solveLinear } from "../../src/numerics/linear.ts";
import { randomStream } from "../../src/numerics/random.ts";

test("the Cholesky factor of [[4, 2], [2, 10]] is [[2, 0], [1, 3]]", () => {
  expect(
    cholesky([
      [4, 2],
      [2, 10],
    ])?.flat(),
  ).toEqual([2, 0, 1, 3]);
});

test("an indefinite matrix has no Cholesky factor, and a singular one no solution", () => {
  expect(
    cholesky([
      [1, 2],
      [2, 1],
    ]),
  ).toBeNull();
  expect(
    solveLinear(
      [
        [1, 2],
        [2, 4],
      ],
      [1, 1],
    ),
  ).toBeNull();
});

test("solving and inverting both undo a multiplication", () => {
  const random = randomStream(1);
  for (let size = 1; size <= 8; size++) {
    const vector = () => Array.from({ length: size }, () => random() - 0.5);
    const square = vector().map(vector);
    const symmetric = square.map((a) => square.map((b) => dot(a, b)));
    const x = vector();
    const expected = x.map((value) => expect.closeTo(value, 7));
    expect(solveLinear(square, multiply(square, x))).toEqual(expected);
    expect(multiply(invertPositiveDefinite(symmetric)!, multiply(symmetric, x))).toEqual(expected);
  }
});
