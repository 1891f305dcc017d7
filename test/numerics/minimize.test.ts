import { expect, test } from "vitest";
import { hessian, leastSquares, minimize } from "../../src/numerics/minimize.ts";

const valley = ([x, y]: number[]) => [10 * (y - x * x), 1 - x];
const rosenbrock = (point: number[]) => valley(point).reduce((sum, residual) => sum + residual ** 2, 0);
const searches = {
  minimize: (options = {}) => minimize(rosenbrock, [-1.2, 1], options),
  leastSquares: (options = {}) => leastSquares(valley, [-1.2, 1], options),
};

for (const [name, search] of Object.entries(searches)) {
  test(`${name} follows Rosenbrock's valley to (1, 1)`, () => {
    expect(search()).toMatchObject({ point: [expect.closeTo(1, 3), expect.closeTo(1, 3)], converged: true });
  });

  test(`${name} stops on the wall of a box that excludes the minimum`, () => {
    const { point, value } = search({ upper: [0.5, Infinity] });
    expect(point).toEqual([expect.closeTo(0.5, 6), expect.closeTo(0.25, 4)]);
    expect(value).toBeCloseTo(0.25, 7);
  });

  test(`${name} does not claim convergence when it runs out of iterations`, () => {
    expect(search({ maxIterations: 2 }).converged).toBe(false);
  });
}

test("a function that is nowhere defined has no minimum", () => {
  expect(minimize(() => NaN, [0])).toMatchObject({ value: Infinity, converged: false });
  expect(leastSquares(() => [NaN], [0])).toMatchObject({ value: Infinity, converged: false });
});

test("least squares copes with parameters a billion times apart in size", () => {
  const times = [0, 1, 2, 3, 4, 5];
  const { point } = leastSquares(
    ([a, b]) => times.map((t) => a * Math.exp(-b * t) - 3e8 * Math.exp(-0.4 * t)),
    [1e8, 1],
  );
  expect(point[0] / 3e8).toBeCloseTo(1, 6);
  expect(point[1]).toBeCloseTo(0.4, 6);
});

test("the Hessian of Rosenbrock's function at its minimum is [[802, -400], [-400, 200]]", () => {
  expect(hessian(rosenbrock, [1, 1]).flat()).toEqual([802, -400, -400, 200].map((x) => expect.closeTo(x, 3)));
});
