import { cholesky, dot, multiply, solveCholesky, zeros, type Matrix } from "./linear.ts";

export interface Minimum {
  point: number[];
  value: number;
  /** False if the search ran out of iterations, or never found a finite value. */
  converged: boolean;
}

export interface MinimizeOptions {
  /** A box to stay in. Equal ends hold a coordinate still. */
  lower?: readonly number[];
  upper?: readonly number[];
  /** The search ends when the value can fall by less than this. */
  tolerance?: number;
  maxIterations?: number;
}

/** A function near a point, to second order. */
export interface Expansion {
  value: number;
  gradient: number[];
  /** Positive semi-definite: a Gauss-Newton or Fisher matrix. */
  curvature: Matrix;
  /** The gradient at the point last evaluated, from this expansion's Jacobian. It lets a step follow a bent valley. */
  gradientAtTrial?(): number[];
}

export interface Objective {
  /** Infinity or NaN where the function is undefined. */
  value(point: number[]): number;
  /** Called at the start and at each accepted point. It may first move the point, if that lowers the value. */
  expand(point: number[]): Expansion;
}

export interface NewtonOptions extends MinimizeOptions {
  /** The furthest that any coordinate moves in one step. */
  longestStep?: number;
  /** Damp each coordinate by its own curvature (Marquardt), for coordinates whose scales differ widely. */
  rescale?: boolean;
  /** The first damping, relative to the largest curvature. Small for a start known to be close. */
  damping?: number;
  /** The search ends as soon as the value is below this. */
  goodEnough?: number;
}

const LEAST_DAMPING = 1e-13;
const MOST_REJECTIONS = 12;
/** A search that gains less than `CREEP` tolerances in this many iterations is on a ridge, and ends. */
const PATIENCE = 6;
const CREEP = 30;

/** The step that minimises the damped quadratic, where a coordinate that would leave the box stops at its wall. */
function boxedStep(
  curvature: Matrix,
  gradient: number[],
  damping: number[],
  below: number[],
  above: number[],
): number[] | null {
  const step = zeros(gradient.length);
  let free: number[] = [];
  for (let i = 0; i < step.length; i++)
    if (below[i] < above[i] && (gradient[i] > 0 ? below[i] < 0 : above[i] > 0)) free.push(i);
  while (free.length > 0) {
    const factor = cholesky(free.map((i) => free.map((j) => curvature[i][j] + (i === j ? damping[i] : 0))));
    if (!factor) return null;
    const move = solveCholesky(
      factor,
      free.map((i) => -gradient[i] - dot(curvature[i], step) - damping[i] * step[i]),
    );
    let share = 1;
    let blocked = -1;
    free.forEach((i, k) => {
      const room = ((move[k] < 0 ? below[i] : above[i]) - step[i]) / move[k];
      if (move[k] !== 0 && room < share) [share, blocked] = [room, i];
    });
    free.forEach((i, k) => (step[i] += share * move[k]));
    if (blocked < 0) break;
    free = free.filter((i) => i !== blocked);
  }
  return step;
}

/**
 * Levenberg-Marquardt in a box: Newton steps, shortened until they go downhill (damping as in Nielsen 1999). A poor step
 * is first bent back to the valley floor, as in the geodesic acceleration of Transtrum and Sethna 2012.
 */
export function dampedNewton(objective: Objective, start: readonly number[], options: NewtonOptions = {}): Minimum {
  const { tolerance = 1e-9, maxIterations = 200, longestStep = Infinity, goodEnough = -Infinity } = options;
  const { lower = start.map(() => -Infinity), upper = start.map(() => Infinity) } = options;
  const inBox = (x: number, i: number): number => Math.min(upper[i], Math.max(lower[i], x));
  let point = start.map(inBox);
  let value = objective.value(point);
  if (!(value < Infinity)) return { point, value: Infinity, converged: false };
  let damping = options.damping ?? 1e-4;
  let scales = zeros(point.length);
  const history: number[] = [];

  for (let iteration = 0; iteration < maxIterations && value > goodEnough; iteration++) {
    const local = objective.expand(point);
    const { gradient, curvature } = local;
    history.push((value = local.value));
    if (history[iteration - PATIENCE] - value < CREEP * tolerance) return { point, value, converged: true };
    const largest = curvature.reduce((most, row, i) => (lower[i] < upper[i] ? Math.max(most, row[i]) : most), 1e-300);
    scales = scales.map((old, i) => (options.rescale ? Math.max(old, curvature[i][i], 1e-300) : largest));
    const below = point.map((x, i) => lower[i] - x);
    const above = point.map((x, i) => upper[i] - x);
    const stepFor = (slope: number[], by: number): number[] | null =>
      boxedStep(
        curvature,
        slope,
        scales.map((scale) => scale * by),
        below,
        above,
      );
    const gainOf = (step: number[]): number => -dot(gradient, step) - dot(step, multiply(curvature, step)) / 2;
    const isShort = (step: number[] | null): step is number[] => !!step?.every((x) => Math.abs(x) <= longestStep);

    let accepted = false;
    for (let rejections = 0; !accepted; rejections++) {
      let step = stepFor(gradient, damping);
      while (!isShort(step)) {
        if ((damping *= 3) > 1e30) return { point, value, converged: false };
        step = stepFor(gradient, damping);
      }
      const promised = gainOf(step);
      if (rejections > MOST_REJECTIONS || (rejections > 0 && promised < tolerance))
        return { point, value, converged: true };
      if (promised < tolerance) {
        const bolder = stepFor(gradient, Math.max(LEAST_DAMPING, damping * 1e-4));
        if (!bolder || gainOf(bolder) < 2 * tolerance) return { point, value, converged: true };
      }
      let trial = step.map((move, i) => inBox(point[i] + move, i));
      let reached = objective.value(trial);
      if (reached < Infinity && value - reached < promised / 2 && local.gradientAtTrial) {
        const turn = multiply(curvature, step);
        const bent = stepFor(
          local.gradientAtTrial().map((slope, i) => slope - turn[i]),
          damping,
        );
        if (isShort(bent)) {
          const second = bent.map((move, i) => inBox(point[i] + move, i));
          const secondValue = objective.value(second);
          if (secondValue < reached) [trial, reached] = [second, secondValue];
        }
      }
      accepted = reached < value;
      if (accepted) {
        const quality = (value - reached) / promised;
        damping = Math.max(LEAST_DAMPING, damping * Math.max(0.1, 1 - (2 * quality - 1) ** 3));
        [point, value] = [trial, reached];
      } else damping *= 2 ** (rejections + 2);
    }
  }
  return { point, value, converged: value <= goodEnough };
}
