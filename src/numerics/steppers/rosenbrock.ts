import type { LinearSystem } from "./linear-system.ts";
import type { ModeBank } from "./mode-bank.ts";
import { CURVE_WEIGHTS, DIAGONAL, DRIFTS, POINT_WEIGHTS, RIGHT_WEIGHTS, STAGES, TIMES } from "./rodas-tableau.ts";
import { type Ode, type Stepper, TERMS } from "./stepper.ts";

/** An error below this share of a readout's bulk is rounding, which no shorter step would mend. */
const ROUNDING = 3e-14;

/**
 * A linearly implicit stepper, for stiff equations and for those with mode banks. For bank b, the equations write the
 * input at `size + 2b` and the hazard after it.
 */
export class Rosenbrock implements Stepper {
  readonly order = 4;
  rates: Float64Array;
  banks: readonly ModeBank[] = [];
  /** Unknowns that may be many orders of magnitude smaller than the rest, and must keep their digits. */
  faint: readonly number[] = [];
  private endRates: Float64Array;
  private readonly ode: Ode;
  private readonly state: Float64Array;
  private readonly interpolant: Float64Array;
  private readonly linear: LinearSystem;
  private readonly drift: Float64Array;
  private readonly sizes: Float64Array;
  private readonly stages: Float64Array[];
  private readonly trial: Float64Array;
  private readonly trialRates: Float64Array;
  /** Zeros, and the interpolant's higher terms. */
  private readonly origin: Float64Array;
  private readonly quadratic: Float64Array;
  private readonly cubic: Float64Array;
  private linearized = false;

  constructor(ode: Ode, state: Float64Array, interpolant: Float64Array, linear: LinearSystem) {
    const { size, width } = ode;
    [this.ode, this.state, this.interpolant, this.linear] = [ode, state, interpolant, linear];
    [this.rates, this.endRates, this.trialRates, this.drift] = Array.from({ length: 4 }, () => new Float64Array(width));
    [this.trial, this.origin, this.quadratic, this.cubic, ...this.stages] = Array.from(
      { length: STAGES + 4 },
      () => new Float64Array(size),
    );
    this.sizes = new Float64Array(size);
  }

  restart(time: number): void {
    this.ode.derive(time, this.state, this.rates);
    this.linearized = false;
  }

  private linearize(time: number, length: number): void {
    const { ode, state, trialRates } = this;
    this.linear.linearize(time, length, this.rates, this.banks.length);
    this.linearized = true;
    if (ode.autonomous) return;
    // Just after a jump the equations are read a little late, so the difference is taken wholly inside the step.
    const early = time + 1e-5 * length;
    const late = time + 2e-5 * length;
    ode.derive(early, state, this.drift);
    ode.derive(late, state, trialRates);
    for (let row = 0; row < ode.width; row++)
      this.drift[row] = late > early ? (trialRates[row] - this.drift[row]) / (late - early) : 0;
  }

  private buildMatrix(length: number): void {
    const { banks } = this;
    const shift = 1 / (DIAGONAL * length);
    for (let b = 0, input = this.ode.size; b < banks.length; b++, input += 2)
      banks[b].prepare(shift + this.rates[input + 1], length);
    this.linear.factor(shift, banks, this.faint.length > 0 ? this.rowSizes() : undefined);
  }

  /** The largest of the faint unknowns for each of them, and the largest of all for the rest. */
  private rowSizes(): Float64Array {
    const { state, sizes, faint } = this;
    const largest = state.reduce((most, value) => Math.max(most, Math.abs(value)), 1e-100);
    const small = faint.reduce((most, slot) => Math.max(most, Math.abs(state[slot])), 1e-100 * largest);
    sizes.fill(largest);
    for (const slot of faint) sizes[slot] = small;
    return sizes;
  }

  /** Writes start + the weighted sum of the first five stages. Those still to come have weight 0, so none may hold NaN. */
  private combine(out: Float64Array, start: Float64Array, weights: Float64Array, factor: number): void {
    const { stages } = this;
    const k0 = stages[0],
      k1 = stages[1],
      k2 = stages[2],
      k3 = stages[3],
      k4 = stages[4];
    const w0 = weights[0] * factor,
      w1 = weights[1] * factor,
      w2 = weights[2] * factor,
      w3 = weights[3] * factor,
      w4 = weights[4] * factor;
    for (let i = 0; i < out.length; i++)
      out[i] = start[i] + w0 * k0[i] + w1 * k1[i] + w2 * k2[i] + w3 * k3[i] + w4 * k4[i];
  }

  private solveStage(stage: number, length: number, rates: Float64Array): void {
    const { banks, linear, drift } = this;
    const { size } = this.ode;
    const out = this.stages[stage];
    const elapsed = length * DRIFTS[stage];
    this.combine(out, rates, RIGHT_WEIGHTS[stage], 1 / length);
    const drifts = !this.ode.autonomous && elapsed !== 0;
    for (let i = 0; drifts && i < size; i++) out[i] += elapsed * drift[i];
    for (let b = 0, input = size; b < banks.length; b++, input += 2) {
      const bank = banks[b];
      bank.beginStage(stage, length, rates[input], rates[input + 1], out);
      if (!drifts) continue;
      for (const { slot, toInput, toHazard } of bank.readouts)
        out[slot] += elapsed * (drift[input] * toInput - drift[input + 1] * toHazard);
    }
    linear.solve(out, banks, this.rates);
    for (let b = 0, input = size; b < banks.length; b++, input += 2) {
      banks[b].finishStage(
        stage,
        linear.changeIn(input, out) + (drifts ? elapsed * drift[input] : 0),
        linear.changeIn(input + 1, out) + (drifts ? elapsed * drift[input + 1] : 0),
      );
    }
  }

  attempt(time: number, length: number): number {
    const { ode, state, trial, trialRates, stages } = this;
    if (!this.linearized) this.linearize(time, length);
    this.buildMatrix(length);
    this.solveStage(0, length, this.rates);
    for (let stage = 1; stage < STAGES; stage++) {
      this.combine(trial, state, POINT_WEIGHTS[stage], 1);
      ode.derive(time + TIMES[stage] * length, trial, trialRates);
      this.solveStage(stage, length, trialRates);
    }
    const error = stages[STAGES - 1];
    for (let i = 0; i < ode.size; i++) trial[i] += error[i];
    ode.derive(time + length, trial, this.endRates);
    for (const { readouts } of this.banks) {
      for (const { slot, bulk, missed } of readouts)
        error[slot] = Math.max(0, Math.abs(error[slot]) - ROUNDING * bulk) + missed;
    }
    const ratio = ode.errorRatio(error, state, trial, this.rates, this.endRates);
    if (!Number.isFinite(ratio)) {
      for (const bank of this.banks) bank.discard();
      for (const stage of stages) stage.fill(0);
    }
    if (ratio <= 1) this.writeInterpolant();
    return ratio;
  }

  private writeInterpolant(): void {
    const { state, trial, interpolant, origin, quadratic, cubic } = this;
    this.combine(quadratic, origin, CURVE_WEIGHTS[0], 1);
    this.combine(cubic, origin, CURVE_WEIGHTS[1], 1);
    for (let i = 0, at = 0; i < state.length; i++, at += TERMS) {
      interpolant[at] = state[i];
      interpolant[at + 1] = trial[i] - state[i];
      interpolant[at + 2] = quadratic[i];
      interpolant[at + 3] = cubic[i];
      interpolant[at + 4] = 0;
    }
  }

  commit(): void {
    const { state, trial, rates } = this;
    for (let i = 0; i < state.length; i++) state[i] = trial[i];
    for (const bank of this.banks) {
      bank.commit();
      bank.publish(state);
    }
    this.rates = this.endRates;
    this.endRates = rates;
    this.linearized = false;
  }
}
