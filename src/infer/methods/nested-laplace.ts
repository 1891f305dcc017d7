// A few unknowns above a long latent vector. The vector is integrated out by Laplace's approximation, with Gauss-Newton
// steps through a Kalman smoother, and the few are searched on what is left (Rue, Martino and Chopin 2009).
import { dampedNewton, type Expansion } from "../../numerics/damped-newton.ts";
import type { Smoother } from "../../numerics/gaussian/smoother.ts";
import { KNOWN } from "../../numerics/gaussian/tape.ts";
import { cholesky, dot, invertPositiveDefinite, zeroMatrix, zeros, type Matrix } from "../../numerics/linear.ts";
import { NORMAL_95 } from "../../numerics/normal.ts";

/** A target linearised about a latent vector, on its smoother's tape. */
export interface Linearization {
  /** The log-likelihood of the data there. */
  value: number;
  /** A latent value changes by its entry times its unit. */
  entries: Int32Array;
  units: Float64Array;
}

export interface LatentTarget {
  /** The limits of the few unknowns' coordinates. */
  lower: number[];
  upper: number[];
  logPrior(point: readonly number[]): number;
  /** A climb ends when it can add less than this to the logarithm of the posterior. */
  tolerance?: number;
  /** The unknowns whose moves the latent vector makes up for, so far that one linearisation would misjudge them. */
  offset?: readonly number[];
  smoother: Smoother;
  /** Null where the target has no value. */
  linearize(point: readonly number[], latent: Float64Array): Linearization | null;
  /** A latent vector after a step. To first order it is the sum, but it may bend to stay where the target has a value. */
  move(latent: Float64Array, change: Float64Array): Float64Array;
  /** A new latent vector that suits one point, from one that suited another. */
  carry(latent: Float64Array, from: readonly number[], to: readonly number[]): Float64Array;
}

/** A point with its likeliest latent vector. `value` is the log-posterior with that vector integrated out. */
export interface Settled {
  point: number[];
  latent: Float64Array;
  value: number;
  converged: boolean;
}

/** A point with a latent vector that need not be its likeliest. */
export type Guess = Pick<Settled, "point" | "latent">;

export interface Peak extends Settled {
  /** Of minus `value`. Positive definite. */
  curvature: Matrix;
  lore: Lore;
}

/** What one expansion learnt that spares the next some work. */
interface Lore {
  /** The length of each unknown's differences. */
  probes: number[];
  /** For a pair of unknowns that hardly interact: their cross term over the root of their own two, and where it was found. */
  weak: Map<string, { share: number; point: readonly number[] }>;
}

const MOST_ITERATIONS = 60;
/** A latent vector has settled when a step changes the value by less than this, and no element by more than that. */
const [SMALL_GAIN, SMALL_MOVE] = [0.02, 0.3];
const TOLERANCE = 0.04;
/** No direction is taken to be wider than 1 / √this. */
const LEAST_CURVATURE = 0.25;
const [SHORTEST_PROBE, LONGEST_PROBE] = [1e-4, 0.4];
/** A cross term below this share is used again, until either unknown has moved by that much. */
const [WEAK, FAR] = [0.25, 0.7];

/** The Gauss-Newton step, after the smoother has filtered a linearisation. */
function changeFrom({ entries, units }: Linearization, means: Float64Array): Float64Array {
  return units.map((unit, i) => (entries[i] === KNOWN ? 0 : unit * means[entries[i]]));
}

/** Iterates to the latent vector's mode. Null if the target has no value at the start. */
export function settle(target: LatentTarget, point: readonly number[], start: Float64Array): Settled | null {
  const { smoother } = target;
  let [latent, local] = [start, target.linearize(point, start)];
  let [value, pace] = [NaN, 1];
  let change: Float64Array = new Float64Array(start.length);
  for (let iteration = 0; local; iteration++) {
    const previous = value;
    value = local.value + smoother.filter() + target.logPrior(point);
    if (!Number.isFinite(value)) break;
    const last = change;
    change = changeFrom(local, smoother.means());
    const [move, turn] = [change.reduce((most, x) => Math.max(most, Math.abs(x)), 0), dot(change, last)];
    const converged = move < 0.01 || (move < SMALL_MOVE && Math.abs(value - previous) < SMALL_GAIN);
    if (converged || iteration === MOST_ITERATIONS) return { point: [...point], latent, value, converged };
    // A step that undoes the last one is a sign of swinging about the mode.
    pace = turn < 0 && iteration > 1 ? Math.max(0.1, 0.6 * pace) : Math.min(1, 1.25 * pace);
    const from = latent;
    local = null;
    for (let share = pace; !local && share > 1e-3; share /= 2) {
      latent = target.move(
        from,
        change.map((x) => share * x),
      );
      local = target.linearize(point, latent);
    }
    if (!local) return { point: [...point], latent: from, value, converged: false };
  }
  return null;
}

/** As `settle`, from what suited a nearby point. */
export function settleNear(target: LatentTarget, near: Guess, point: readonly number[]): Settled | null {
  return settle(target, point, target.carry(near.latent, near.point, point)) ?? settle(target, point, near.latent);
}

/** The value at a nearby point, from one linearisation, or from a second where that is called for. */
export function glimpse(target: LatentTarget, near: Guess, point: readonly number[]): number {
  let latent = target.carry(near.latent, near.point, point);
  let local = target.linearize(point, latent) ?? target.linearize(point, (latent = near.latent));
  let value = local ? local.value + target.smoother.filter() + target.logPrior(point) : NaN;
  if (local && Number.isFinite(value) && target.offset?.some((i) => point[i] !== near.point[i])) {
    local = target.linearize(point, target.move(latent, changeFrom(local, target.smoother.means())));
    if (local) value = local.value + target.smoother.filter() + target.logPrior(point);
  }
  return Number.isFinite(value) ? value : -Infinity;
}

/** Slopes and curvature by differences over about one standard deviation. The lore is kept up to date. */
function expandAt(target: LatentTarget, here: Settled, free: readonly number[], { probes, weak }: Lore): Expansion {
  const { point, value } = here;
  const [gradient, curvature] = [zeros(point.length), zeroMatrix(point.length)];
  const fallAt = (moved: number[]): number => value - glimpse(target, here, moved);
  const sides = free.map((i) => {
    for (let tries = 0; ; tries++) {
      const size = Math.min(probes[i], (target.upper[i] - target.lower[i]) / 4);
      const near = point[i] + size > target.upper[i] ? -size : size;
      const far = point[i] - near < target.lower[i] || near < 0 ? 2 * near : -near;
      const [a, b] = [near, far].map((step) => fallAt(point.with(i, point[i] + step)));
      const bend = (2 * (b / far - a / near)) / (far - near);
      const fitting = bend > 0 ? 0.8 / Math.sqrt(bend) : bend <= 0 ? LONGEST_PROBE : 0;
      probes[i] = Math.min(LONGEST_PROBE, Math.max(SHORTEST_PROBE, fitting, size / 8));
      if (probes[i] < size / 3 && tries < 4) continue;
      const isKnown = Number.isFinite(bend);
      gradient[i] = isKnown ? a / near - (bend * near) / 2 : 0;
      curvature[i][i] = isKnown ? Math.max(LEAST_CURVATURE, Math.abs(bend)) : size ** -2;
      return { i, step: near, fall: a };
    }
  });
  for (const a of sides)
    for (const b of sides.filter(({ i }) => i < a.i)) {
      const [pair, scale] = [`${a.i} ${b.i}`, Math.sqrt(curvature[a.i][a.i] * curvature[b.i][b.i])];
      let known = weak.get(pair);
      if (!known || known.point.some((x, i) => (i === a.i || i === b.i) && Math.abs(point[i] - x) > FAR)) {
        const both = fallAt(point.with(a.i, point[a.i] + a.step).with(b.i, point[b.i] + b.step));
        known = { share: (both - a.fall - b.fall) / (a.step * b.step * scale), point };
        if (Math.abs(known.share) < WEAK) weak.set(pair, known);
        else weak.delete(pair);
      }
      curvature[a.i][b.i] = curvature[b.i][a.i] = Number.isFinite(known.share) ? known.share * scale : 0;
    }
  curvature.forEach((row, i) => (row[i] ||= 1e12));
  const hasRoom = (): boolean =>
    !!cholesky(curvature.map((row, i) => row.with(i, row[i] - 0.9 * LEAST_CURVATURE - 1e-3 * row[i])));
  while (!hasRoom()) curvature.forEach((row, i) => row.forEach((_, j) => (row[j] *= i === j ? 1 : 0.9)));
  return { value: -value, gradient, curvature };
}

/** The nearest peak of the few unknowns' posterior. Those in `held` stay as they are. `near` is a peak close by. */
export function climbNested(target: LatentTarget, start: Settled, held: readonly number[] = [], near?: Peak): Peak {
  const free = start.point.flatMap((_, i) => (held.includes(i) ? [] : i));
  const lore: Lore = {
    probes: near?.lore.probes.slice() ?? start.point.map(() => LONGEST_PROBE),
    weak: new Map(near?.lore.weak),
  };
  let [best, tried]: [Peak, Settled | null] = [{ ...start, curvature: [], lore }, start];
  const pin = (limits: number[]): number[] => limits.map((limit, i) => (held.includes(i) ? start.point[i] : limit));
  const objective = {
    value(point: number[]): number {
      if (best.curvature.length > 0) tried = settleNear(target, best, point);
      return tried && (tried.converged || !best.converged) ? -tried.value : Infinity;
    },
    expand(): Expansion {
      const local = expandAt(target, tried as Settled, free, lore);
      best = { ...(tried as Settled), curvature: local.curvature, lore };
      return local;
    },
  };
  const { converged } = dampedNewton(objective, start.point, {
    lower: pin(target.lower),
    upper: pin(target.upper),
    tolerance: target.tolerance ?? TOLERANCE,
    maxIterations: 25,
    longestStep: 1.5,
    rescale: true,
    damping: 0.02,
  });
  return { ...best, converged: converged && best.converged };
}

/** The logarithm of the posterior's integral over the unknowns listed, with the others as they are at the peak. */
export function logEvidence({ value, curvature }: Peak, over: readonly number[]): number {
  const factor = cholesky(over.map((i) => over.map((j) => curvature[i][j]))) as Matrix;
  return factor.reduce((sum, row, i) => sum + Math.log(Math.sqrt(2 * Math.PI) / row[i]), value);
}

/** One standard deviation of unknown `i` from the peak, with those in `follow` at their best for it. */
export function directionOf({ curvature }: Peak, i: number, follow: readonly number[]): number[] {
  const moving = [i, ...follow];
  const [column] = invertPositiveDefinite(moving.map((a) => moving.map((b) => curvature[a][b]))) as Matrix;
  return curvature.map((_, j) => (moving.includes(j) ? column[moving.indexOf(j)] / Math.sqrt(column[0]) : 0));
}

/**
 * The points on either side of the peak at which the posterior has fallen as at the ends of a normal 95% interval.
 * `fallTo` measures that fall.
 */
export function endsAlong(
  target: LatentTarget,
  peak: Peak,
  direction: readonly number[],
  i: number,
  fallTo = (end: Settled): number => peak.value - end.value,
): [Settled, Settled] {
  const endOf = (sign: number): Settled => {
    const room = ((sign > 0 ? target.upper : target.lower)[i] - peak.point[i]) / (sign * direction[i]);
    const at = (distance: number): number[] =>
      peak.point.map((x, j) =>
        Math.min(target.upper[j], Math.max(target.lower[j], x + sign * distance * direction[j])),
      );
    let inner = { distance: 0, height: 0, settled: peak as Settled };
    let outer: { distance: number; height: number } | undefined;
    for (let tries = 0, distance = Math.min(room, NORMAL_95); tries < 7 && distance > 1e-9; tries++) {
      const tried = settleNear(target, inner.settled, at(distance));
      // Far from its mode, a linearisation can promise any value.
      const settled = tried && (tried.converged || tried.value <= peak.value) ? tried : null;
      const height = settled ? Math.sqrt(2 * Math.max(0, fallTo(settled))) : Infinity;
      if (settled && (Math.abs(height - NORMAL_95) < 0.12 || (height < NORMAL_95 && distance === room))) return settled;
      if (settled && height < NORMAL_95) inner = { distance, height, settled };
      else outer = { distance, height };
      const share = outer ? (NORMAL_95 - inner.height) / (outer.height - inner.height) : 0;
      distance = outer
        ? inner.distance + Math.max(0.25, share) * (outer.distance - inner.distance)
        : Math.min(room, distance * Math.min(2, NORMAL_95 / height));
    }
    return inner.settled;
  };
  return [endOf(-1), endOf(1)];
}
