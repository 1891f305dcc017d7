/** Differential equations, as a stepper sees them. */
export interface Ode {
  /** The number of unknowns. */
  size: number;
  /** The length of what `derive` writes: the derivatives, and then whatever else the owner needs. */
  width: number;
  /** Whether `derive` does not depend on time. */
  autonomous: boolean;
  derive(time: number, state: Float64Array, out: Float64Array): void;
  /** The largest ratio of a step's error to what is allowed, given the state and `derive`'s output at its two ends. */
  errorRatio(
    error: Float64Array,
    start: Float64Array,
    end: Float64Array,
    outStart: Float64Array,
    outEnd: Float64Array,
  ): number;
}

/** One method of advancing an `Ode`. It changes the state, and writes the interpolant, that it was made with. */
export interface Stepper {
  /** The power of the step length that the error estimate follows. */
  order: 4 | 5;
  /** What `derive` gave at the start of the step. */
  rates: Float64Array;
  /** Call this first, and whenever the state or the equations have jumped. */
  restart(time: number): void;
  /** Tries a step, and returns its error ratio. If that is at most 1, it has written the step's interpolant. */
  attempt(time: number, length: number): number;
  /** Moves the state to the end of the step last tried. */
  commit(): void;
}

/** The numbers that each unknown has in an interpolant. */
export const TERMS = 5;

/** The value of the interpolant that starts at `at`, a share θ of the way through its step. */
export function interpolate(terms: Float64Array, at: number, theta: number): number {
  const rest = 1 - theta;
  return terms[at] + theta * (terms[at + 1] + rest * (terms[at + 2] + theta * (terms[at + 3] + rest * terms[at + 4])));
}

export const QUARTERS = [0, 0.25, 0.5, 0.75, 1];

/** The terms of the interpolant that has these values at the `QUARTERS` of its step. */
export function termsThrough(values: readonly number[]): number[] {
  const change = values[4] - values[0];
  const [early, middle, late] = [1, 2, 3].map(
    (k) => (values[k] - values[0] - QUARTERS[k] * change) / (QUARTERS[k] * (1 - QUARTERS[k])),
  );
  const [cubic, quartic] = [2 * (late - early), 16 * middle - 8 * (early + late)];
  return [values[0], change, middle - cubic / 2 - quartic / 4, cubic, quartic];
}

/** The derivative of `interpolate` with respect to θ. */
export function interpolateSlope(terms: Float64Array, at: number, theta: number): number {
  const bend = 1 - 2 * theta;
  return (
    terms[at + 1] +
    bend * terms[at + 2] +
    theta * ((2 - 3 * theta) * terms[at + 3] + 2 * (1 - theta) * bend * terms[at + 4])
  );
}

/** By what to multiply a step's length, after it had this error ratio. NaN counts as a large error. */
export function lengthFactor(ratio: number, order: Stepper["order"]): number {
  if (!(ratio < 1e4)) return 0.15;
  // Square roots are far quicker than a power. For order 5, the exponent 1/8 wastes fewer steps than
  // 1/5, and keeps the solution smoother in the parameters.
  const fourthRoot = Math.sqrt(Math.sqrt(ratio));
  const factor = order === 4 ? 0.9 / fourthRoot : 0.93 / Math.sqrt(fourthRoot);
  return factor > 6 ? 6 : factor < 0.15 ? 0.15 : factor;
}
