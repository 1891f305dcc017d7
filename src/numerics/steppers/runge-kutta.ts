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
  error: Float64Array;
}

/** Takes all the stages of one step. */
export type Stages = (time: number, h: number, arrays: StepArrays, interpolant: Float64Array) => void;

/** The stages as loops over the unknowns. */
export function loopedStages(ode: Ode): Stages {
  const { size } = ode;
  const [k2, k3, k4, k5] = Array.from({ length: 4 }, () => new Float64Array(ode.width));
  const [c2, c3, c4, c5] = STAGE_TIMES;
  const [a2, a3, a4, a5, a6, b, e, q] = [...STAGE_WEIGHTS, ERROR_WEIGHTS, QUARTIC_WEIGHTS].map((row) =>
    Float64Array.from(row),
  );
  return (time, h, { state: y, rates: k1, end, endRates: k7, trial, trialRates: k6, error }, interpolant) => {
    for (let i = 0; i < size; i++) trial[i] = y[i] + h * (a2[0] * k1[i]);
    ode.derive(time + c2 * h, trial, k2);
    for (let i = 0; i < size; i++) trial[i] = y[i] + h * (a3[0] * k1[i] + a3[1] * k2[i]);
    ode.derive(time + c3 * h, trial, k3);
    for (let i = 0; i < size; i++) trial[i] = y[i] + h * (a4[0] * k1[i] + a4[1] * k2[i] + a4[2] * k3[i]);
    ode.derive(time + c4 * h, trial, k4);
    for (let i = 0; i < size; i++)
      trial[i] = y[i] + h * (a5[0] * k1[i] + a5[1] * k2[i] + a5[2] * k3[i] + a5[3] * k4[i]);
    ode.derive(time + c5 * h, trial, k5);
    for (let i = 0; i < size; i++)
      trial[i] = y[i] + h * (a6[0] * k1[i] + a6[1] * k2[i] + a6[2] * k3[i] + a6[3] * k4[i] + a6[4] * k5[i]);
    ode.derive(time + h, trial, k6);
    for (let i = 0; i < size; i++)
      end[i] = y[i] + h * (b[0] * k1[i] + b[1] * k2[i] + b[2] * k3[i] + b[3] * k4[i] + b[4] * k5[i] + b[5] * k6[i]);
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
  };
}

/** An explicit stepper of order 5, with the stiffness test of Hairer, Nørsett and Wanner (1993). */
export class RungeKutta implements Stepper {
  readonly order = 5;
  readonly rates: Float64Array;
  private readonly ode: Ode;
  private readonly arrays: StepArrays;
  private readonly stages: Stages;

  /** `stages` may be a faster way to the same numbers as `loopedStages`. */
  constructor(ode: Ode, state: Float64Array, stages = loopedStages(ode)) {
    const [rates, endRates, trialRates] = Array.from({ length: 3 }, () => new Float64Array(ode.width));
    const [trial, end, error] = Array.from({ length: 3 }, () => new Float64Array(ode.size));
    this.ode = ode;
    this.rates = rates;
    this.arrays = { state, rates, end, endRates, trial, trialRates, error };
    this.stages = stages;
  }

  restart(time: number): void {
    this.ode.derive(time, this.arrays.state, this.rates);
  }

  attempt(time: number, h: number, interpolant: Float64Array): number {
    const { arrays } = this;
    this.stages(time, h, arrays, interpolant);
    return this.ode.errorRatio(arrays.error, arrays.state, arrays.end, arrays.rates, arrays.endRates);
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

  commit(): void {
    const { state, end, rates, endRates } = this.arrays;
    for (let i = 0; i < state.length; i++) state[i] = end[i];
    for (let i = 0; i < rates.length; i++) rates[i] = endRates[i];
  }
}
