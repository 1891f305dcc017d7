import { dampedNewton, type Minimum, type MinimizeOptions } from "./damped-newton.ts";
import { dot, zeroMatrix, zeros, type Matrix } from "./linear.ts";

export type { Minimum, MinimizeOptions };

type Vertex = Pick<Minimum, "point" | "value">;

/** One descent of the simplex, with the coefficients of Gao and Han 2012, which suit any dimension. */
function descendSimplex(
  visit: (point: number[]) => Vertex,
  simplex: Vertex[],
  tolerance: number,
  iterations: number,
): Minimum {
  const last = simplex.length - 1;
  const size = Math.max(2, last);
  const between = (from: number[], to: number[], share: number): Vertex =>
    visit(from.map((x, i) => x + share * (to[i] - x)));
  for (let iteration = 0; ; iteration++) {
    simplex.sort((a, b) => (a.value < b.value ? -1 : a.value > b.value ? 1 : 0));
    const [best, worst] = [simplex[0], simplex[last]];
    const converged = worst.value - best.value <= tolerance;
    if (converged || iteration >= iterations || best.value === Infinity) return { ...best, converged };
    const centre = zeros(last);
    for (let v = 0; v < last; v++) for (let i = 0; i < last; i++) centre[i] += simplex[v].point[i] / last;
    const reflected = between(centre, worst.point, -1);
    if (reflected.value < best.value) {
      const expanded = between(centre, worst.point, -1 - 2 / size);
      simplex[last] = expanded.value < reflected.value ? expanded : reflected;
    } else if (reflected.value < simplex[last - 1].value) simplex[last] = reflected;
    else {
      const nearer = reflected.value < worst.value ? reflected : worst;
      const contracted = between(centre, nearer.point, 0.75 - 0.5 / size);
      if (contracted.value < nearer.value) simplex[last] = contracted;
      else for (let v = 1; v <= last; v++) simplex[v] = between(best.point, simplex[v].point, 1 - 1 / size);
    }
  }
}

/**
 * A local minimum of any function of a few variables, without derivatives (Nelder and Mead 1965). The simplex is
 * rebuilt until that gains nothing, since it can collapse early. NaN counts as infinitely bad.
 *
 * @example minimize(([x, y]) => (x - 1) ** 2 + (y - x) ** 2, [0, 0]).point; // near [1, 1]
 */
export function minimize(
  f: (point: number[]) => number,
  start: readonly number[],
  options: MinimizeOptions & { /** The size of the first moves. */ step?: number } = {},
): Minimum {
  const { lower, upper, tolerance = 1e-10, maxIterations = 500 * start.length, step = 0.3 } = options;
  const visit = (wanted: readonly number[]): Vertex => {
    const point = wanted.map((x, i) => Math.min(upper?.[i] ?? Infinity, Math.max(lower?.[i] ?? -Infinity, x)));
    const value = f(point);
    return { point, value: value < Infinity ? value : Infinity };
  };
  let best = visit(start);
  for (let restart = 0; restart < 8; restart++) {
    const { point } = best;
    const reach = restart === 0 ? step : step / 10;
    const corners = point.map((x, i) =>
      visit(point.with(i, x + (x + reach > (upper?.[i] ?? Infinity) ? -reach : reach))),
    );
    const found = descendSimplex(visit, [best, ...corners], tolerance, maxIterations);
    if (found.value === Infinity || (restart > 0 && best.value - found.value <= 10 * tolerance)) return found;
    best = found;
  }
  return { ...best, converged: false };
}

/**
 * Minimises the sum of squared residuals by Levenberg-Marquardt, with a finite-difference Jacobian.
 * The result's `value` is that sum, and `tolerance` is relative to it.
 */
export function leastSquares(
  residuals: (point: number[]) => ArrayLike<number>,
  start: readonly number[],
  options: MinimizeOptions = {},
): Minimum {
  let latest = new Float64Array();
  const sumOfSquares = (point: number[]): number => dot((latest = Float64Array.from(residuals(point))), latest);
  // The logarithm makes the tolerance relative, and leaves the Gauss-Newton step as it is.
  const value = (point: number[]): number => Math.log(sumOfSquares(point) + Number.MIN_VALUE);
  const found = dampedNewton(
    {
      value,
      expand(point) {
        const here = value(point);
        const base = latest;
        const weight = 2 / (dot(base, base) || 1);
        const columns = point.map((x, i) => {
          const size = 1e-7 * Math.max(Math.abs(x), 1e-2);
          const step = x + size > (options.upper?.[i] ?? Infinity) ? -size : size;
          const moved = residuals(point.with(i, x + step));
          return base.map((residual, row) => (moved[row] - residual) / step);
        });
        const gradientAtTrial = (): number[] => columns.map((column) => weight * dot(column, latest));
        const curvature = columns.map((a) => columns.map((b) => weight * dot(a, b)));
        return { value: here, gradient: gradientAtTrial(), curvature, gradientAtTrial };
      },
    },
    start,
    { tolerance: 1e-12, maxIterations: 500, ...options, rescale: true },
  );
  return { ...found, value: found.value < Infinity ? sumOfSquares(found.point) : Infinity };
}

/** The matrix of second derivatives, by central differences. */
export function hessian(f: (point: number[]) => number, point: readonly number[], step = 1e-4): Matrix {
  const at = (i: number, up: number, j: number, across: number): number =>
    f(point.map((x, k) => x + step * ((k === i ? up : 0) + (k === j ? across : 0))));
  const matrix = zeroMatrix(point.length);
  for (let i = 0; i < point.length; i++)
    for (let j = 0; j <= i; j++)
      matrix[i][j] = matrix[j][i] =
        (at(i, 1, j, 1) - at(i, 1, j, -1) - at(i, -1, j, 1) + at(i, -1, j, -1)) / (4 * step ** 2);
  return matrix;
}
