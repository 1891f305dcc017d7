import { pinnedVector } from "../pinned-vector.ts";
import { ERROR_WEIGHTS, QUARTIC_WEIGHTS, STAGE_TIMES, STAGE_WEIGHTS } from "./explicit-tableau.ts";
import { type Ode, type Stepper, TERMS } from "./stepper.ts";

/** Beyond this product of step length and fastest rate, stability limits the step and accuracy does not. */
const STABILITY_LIMIT = 3.0;

/** The arrays of one step. Its stages read `state` and `rates`, and write the rest. */
export interface StepArrays {
  state: Float64Array;
  rates: Float64Array;
  end: Float64Array;
  endRates: Float64Array;
  /** The point of the sixth stage, which is also at the step's end, and the rates there. */
  trial: Float64Array;
  trialRates: Float64Array;
  interpolant: Float64Array;
}

/** The arithmetic of a step, on one set of arrays. */
export type Stages = Pick<Stepper, "attempt" | "commit">;

/** The stages as loops over the unknowns. Each adds the newest rates last, so that the rest of its sum need not wait. */
function loopedStages(ode: Ode, arrays: StepArrays): Stages {
  const { size } = ode;
  const { state: y, rates: k1, end, endRates: k7, trial, trialRates: k6, interpolant } = arrays;
  const error = new Float64Array(size);
  const [k2, k3, k4, k5] = Array.from({ length: 4 }, () => new Float64Array(ode.width));
  const [c2, c3, c4, c5] = STAGE_TIMES;
  const [a2, a3, a4, a5, a6, b, e, q] = [...STAGE_WEIGHTS, ERROR_WEIGHTS, QUARTIC_WEIGHTS].map((row) =>
    Float64Array.from(row),
  );
  const attempt: Stages["attempt"] = (time, h) => {
    for (let i = 0; i < size; i++) trial[i] = y[i] + h * a2[0] * k1[i];
    ode.derive(time + c2 * h, trial, k2);
    for (let i = 0; i < size; i++) trial[i] = y[i] + h * (a3[0] * k1[i]) + h * a3[1] * k2[i];
    ode.derive(time + c3 * h, trial, k3);
    for (let i = 0; i < size; i++) trial[i] = y[i] + h * (a4[0] * k1[i] + a4[1] * k2[i]) + h * a4[2] * k3[i];
    ode.derive(time + c4 * h, trial, k4);
    for (let i = 0; i < size; i++)
      trial[i] = y[i] + h * (a5[0] * k1[i] + a5[1] * k2[i] + a5[2] * k3[i]) + h * a5[3] * k4[i];
    ode.derive(time + c5 * h, trial, k5);
    for (let i = 0; i < size; i++)
      trial[i] = y[i] + h * (a6[0] * k1[i] + a6[1] * k2[i] + a6[2] * k3[i] + a6[3] * k4[i]) + h * a6[4] * k5[i];
    ode.derive(time + h, trial, k6);
    for (let i = 0; i < size; i++)
      end[i] = y[i] + h * (b[0] * k1[i] + b[1] * k2[i] + b[2] * k3[i] + b[3] * k4[i] + b[4] * k5[i]) + h * b[5] * k6[i];
    ode.derive(time + h, end, k7);
    for (let i = 0, at = 0; i < size; i++, at += TERMS) {
      error[i] =
        h * (e[0] * k1[i] + e[1] * k2[i] + e[2] * k3[i] + e[3] * k4[i] + e[4] * k5[i] + e[5] * k6[i] + e[6] * k7[i]);
      const change = end[i] - y[i];
      const bend = h * k1[i] - change;
      interpolant[at] = y[i];
      interpolant[at + 1] = change;
      interpolant[at + 2] = bend;
      interpolant[at + 3] = change - h * k7[i] - bend;
      interpolant[at + 4] =
        h * (q[0] * k1[i] + q[1] * k2[i] + q[2] * k3[i] + q[3] * k4[i] + q[4] * k5[i] + q[5] * k6[i] + q[6] * k7[i]);
    }
    return ode.errorRatio(error, y, end, k1, k7);
  };
  const commit = (): void => {
    for (let i = 0; i < size; i++) y[i] = end[i];
    for (let i = 0; i < k1.length; i++) k1[i] = k7[i];
  };
  return { attempt, commit };
}

/** An explicit stepper of order 5, with the stiffness test of Hairer, Nørsett and Wanner (1993). */
export class RungeKutta implements Stepper {
  readonly order = 5;
  readonly rates: Float64Array;
  readonly attempt: Stages["attempt"];
  readonly commit: Stages["commit"];
  private readonly ode: Ode;
  private readonly arrays: StepArrays;

  /** `unroll` may give a faster way to the same numbers as `loopedStages`. */
  constructor(
    ode: Ode,
    state: Float64Array,
    interpolant: Float64Array,
    unroll?: (arrays: StepArrays) => Stages | undefined,
  ) {
    const [rates, endRates, trialRates] = Array.from({ length: 3 }, () => pinnedVector(ode.width));
    const [trial, end] = Array.from({ length: 2 }, () => pinnedVector(ode.size));
    this.ode = ode;
    this.rates = rates;
    this.arrays = { state, rates, end, endRates, trial, trialRates, interpolant };
    ({ attempt: this.attempt, commit: this.commit } = unroll?.(this.arrays) ?? loopedStages(ode, this.arrays));
  }

  restart(time: number): void {
    this.ode.derive(time, this.arrays.state, this.rates);
  }

  /** Whether the step just tried was about as long as stability allows. */
  atStabilityLimit(h: number): boolean {
    const { end, endRates, trial, trialRates } = this.arrays;
    let rateChange = 0;
    let stateChange = 0;
    for (let i = 0; i < end.length; i++) {
      rateChange += Math.abs(endRates[i] - trialRates[i]);
      stateChange += Math.abs(end[i] - trial[i]);
    }
    return h * rateChange > STABILITY_LIMIT * stateChange;
  }
}
