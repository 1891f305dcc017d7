const MOST_STEPS = 3000;
const GOLDEN_SHARE = (3 - Math.sqrt(5)) / 2;

/**
 * A zero of f between two points at which its signs differ, to rounding unless an absolute tolerance is given.
 * Chandrupatla's (1997) method interpolates where that is safe and bisects elsewhere, so f may jump or be infinite.
 * Throws a RangeError if the signs do not differ or f gives NaN.
 *
 * @example findRoot((x) => x * x - 2, 0, 2); // √2
 */
export function findRoot(f: (x: number) => number, low: number, high: number, tolerance = 0): number {
  // a is the newest point, b is across the root from it, and c is the point last dropped.
  let [a, b, fa, fb] = [low, high, f(low), f(high)];
  if (fa === 0 || fb === 0) return fa === 0 ? a : b;
  if (Math.sign(fa) !== -Math.sign(fb)) {
    throw new RangeError(`No root is bracketed: the function is ${fa} at ${low} and ${fb} at ${high}.`);
  }
  let share = 0.5;
  for (let step = 0; step < MOST_STEPS; step++) {
    const x = a + share * (b - a);
    const fx = f(x);
    if (Number.isNaN(fx)) throw new RangeError(`No root was found: the function is NaN at ${x}.`);
    let [c, fc] = [a, fa];
    if (fx < 0 !== fa < 0) [c, fc, b, fb] = [b, fb, a, fa];
    [a, fa] = [x, fx];
    const best = Math.abs(fa) < Math.abs(fb) ? a : b;
    const margin = (Number.EPSILON * Math.abs(best) + tolerance / 2 + Number.MIN_VALUE) / Math.abs(b - a);
    if (fa === 0 || margin >= 0.5) return best;
    const [along, rise] = [(a - b) / (c - b), (fa - fb) / (fc - fb)];
    const monotone = rise * rise < along && (1 - rise) ** 2 < 1 - along;
    share = monotone
      ? (fa / (fb - fa)) * (fc / (fb - fc)) + ((c - a) / (b - a)) * (fa / (fc - fa)) * (fb / (fc - fb))
      : 0.5;
    share = Math.min(1 - margin, Math.max(margin, share));
  }
  throw new RangeError(`No root was found between ${low} and ${high} in ${MOST_STEPS} steps.`);
}

/** A point and the function's value there. */
export interface ScalarMinimum {
  x: number;
  value: number;
}

/** The step from `best` to the vertex of the parabola through three points. */
function vertexStep(best: ScalarMinimum, second: ScalarMinimum, third: ScalarMinimum): number {
  const r = (best.x - second.x) * (best.value - third.value);
  const q = (best.x - third.x) * (best.value - second.value);
  return ((best.x - second.x) * r - (best.x - third.x) * q) / (2 * (q - r));
}

/**
 * A local minimum of f between two points, by golden sections and parabolas (Brent 1973). NaN counts as infinite.
 * x is found to 1e-8 of its size plus the absolute tolerance.
 *
 * @example minimizeScalar((x) => (x - 1) ** 2, -5, 5).x; // 1
 */
export function minimizeScalar(f: (x: number) => number, low: number, high: number, tolerance = 1e-10): ScalarMinimum {
  const visit = (x: number): ScalarMinimum => {
    const value = f(x);
    return { x, value: Number.isNaN(value) ? Infinity : value };
  };
  let best = visit(low + GOLDEN_SHARE * (high - low));
  let [second, third, step, earlierStep] = [best, best, 0, 0];
  for (let count = 0; count < MOST_STEPS; count++) {
    const least = 1e-8 * Math.abs(best.x) + tolerance / 2;
    if (Math.max(best.x - low, high - best.x) <= 2 * least) return best;
    const farEnd = (best.x < (low + high) / 2 ? high : low) - best.x;
    const vertex = vertexStep(best, second, third);
    if (
      Math.abs(earlierStep) > Math.max(least, 2 * Math.abs(vertex)) &&
      best.x + vertex > low &&
      best.x + vertex < high
    ) {
      const nearEnd = Math.min(best.x + vertex - low, high - best.x - vertex) < 2 * least;
      [earlierStep, step] = [step, nearEnd ? Math.sign(farEnd) * least : vertex];
    } else [earlierStep, step] = [farEnd, GOLDEN_SHARE * farEnd];
    const trial = visit(best.x + (Math.abs(step) >= least ? step : Math.sign(step || farEnd) * least));
    if (trial.value <= best.value) {
      if (trial.x < best.x) high = best.x;
      else low = best.x;
      [third, second, best] = [second, best, trial];
    } else {
      if (trial.x < best.x) low = trial.x;
      else high = trial.x;
      if (trial.value <= second.value || second === best) [third, second] = [second, trial];
      else if (trial.value <= third.value || third === best || third === second) third = trial;
    }
  }
  throw new RangeError(`No minimum was found between ${low} and ${high} in ${MOST_STEPS} steps.`);
}

/** The first number at which `holds` is true, to the last digit, given that it is false at `low` and true at `high`. */
export function firstWhere(holds: (x: number) => boolean, low: number, high: number): number {
  for (let middle = (low + high) / 2; middle > low && middle < high; middle = (low + high) / 2) {
    if (holds(middle)) high = middle;
    else low = middle;
  }
  return high;
}
