import { type Ode, type Stepper, TERMS } from "./stepper.ts";

/** Beyond this product of step length and fastest rate, stability limits the step and accuracy does not. */
const STABILITY_LIMIT = 3.0;

/**
 * The explicit Runge-Kutta pair of orders 5 and 4 of Dormand and Prince (1980), with the interpolant and the
 * stiffness test of Hairer, Nørsett and Wanner (1993).
 */
export class DormandPrince implements Stepper {
  readonly order = 5;
  rates: Float64Array;
  private endRates: Float64Array;
  private readonly ode: Ode;
  private readonly state: Float64Array;
  private readonly stages: Float64Array[];
  private readonly trial: Float64Array;
  private readonly end: Float64Array;
  private readonly error: Float64Array;

  constructor(ode: Ode, state: Float64Array) {
    this.ode = ode;
    this.state = state;
    [this.rates, this.endRates, ...this.stages] = Array.from({ length: 7 }, () => new Float64Array(ode.width));
    [this.trial, this.end, this.error] = Array.from({ length: 3 }, () => new Float64Array(ode.size));
  }

  restart(time: number): void {
    this.ode.derive(time, this.state, this.rates);
  }

  attempt(time: number, h: number, interpolant: Float64Array): number {
    const { ode, state: y, trial, end, error, stages, rates: k1, endRates: k7 } = this;
    const k2 = stages[0],
      k3 = stages[1],
      k4 = stages[2],
      k5 = stages[3],
      k6 = stages[4];
    const { size } = ode;
    for (let i = 0; i < size; i++) trial[i] = y[i] + h * 0.2 * k1[i];
    ode.derive(time + 0.2 * h, trial, k2);
    for (let i = 0; i < size; i++) trial[i] = y[i] + h * ((3 / 40) * k1[i] + (9 / 40) * k2[i]);
    ode.derive(time + 0.3 * h, trial, k3);
    for (let i = 0; i < size; i++) trial[i] = y[i] + h * ((44 / 45) * k1[i] - (56 / 15) * k2[i] + (32 / 9) * k3[i]);
    ode.derive(time + 0.8 * h, trial, k4);
    for (let i = 0; i < size; i++) {
      trial[i] =
        y[i] + h * ((19372 / 6561) * k1[i] - (25360 / 2187) * k2[i] + (64448 / 6561) * k3[i] - (212 / 729) * k4[i]);
    }
    ode.derive(time + (8 / 9) * h, trial, k5);
    for (let i = 0; i < size; i++) {
      const early = (9017 / 3168) * k1[i] - (355 / 33) * k2[i] + (46732 / 5247) * k3[i];
      trial[i] = y[i] + h * (early + (49 / 176) * k4[i] - (5103 / 18656) * k5[i]);
    }
    ode.derive(time + h, trial, k6);
    for (let i = 0; i < size; i++) {
      const early = (35 / 384) * k1[i] + (500 / 1113) * k3[i] + (125 / 192) * k4[i];
      end[i] = y[i] + h * (early - (2187 / 6784) * k5[i] + (11 / 84) * k6[i]);
    }
    ode.derive(time + h, end, k7);
    for (let i = 0, at = 0; i < size; i++, at += TERMS) {
      const early = (71 / 57600) * k1[i] - (71 / 16695) * k3[i] + (71 / 1920) * k4[i];
      error[i] = h * (early - (17253 / 339200) * k5[i] + (22 / 525) * k6[i] - (1 / 40) * k7[i]);
      const change = end[i] - y[i];
      const bend = h * k1[i] - change;
      const first = (-12715105075 / 11282082432) * k1[i] + (87487479700 / 32700410799) * k3[i];
      const middle = (-10690763975 / 1880347072) * k4[i] + (701980252875 / 199316789632) * k5[i];
      interpolant[at] = y[i];
      interpolant[at + 1] = change;
      interpolant[at + 2] = bend;
      interpolant[at + 3] = change - h * k7[i] - bend;
      interpolant[at + 4] = h * (first + middle - (1453857185 / 822651844) * k6[i] + (69997945 / 29380423) * k7[i]);
    }
    return ode.errorRatio(error, y, end, k1, k7);
  }

  /** Whether the step just tried was about as long as stability allows. */
  atStabilityLimit(h: number): boolean {
    let rateChange = 0;
    let stateChange = 0;
    for (let i = 0; i < this.ode.size; i++) {
      rateChange = Math.max(rateChange, Math.abs(this.endRates[i] - this.stages[4][i]));
      stateChange = Math.max(stateChange, Math.abs(this.end[i] - this.trial[i]));
    }
    return h * rateChange > STABILITY_LIMIT * stateChange;
  }

  commit(): void {
    const { state, end, rates } = this;
    for (let i = 0; i < state.length; i++) state[i] = end[i];
    this.rates = this.endRates;
    this.endRates = rates;
  }
}
