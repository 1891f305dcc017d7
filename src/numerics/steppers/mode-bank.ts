import type { Spectrum } from "../spectra/spectrum.ts";
import { POINT_WEIGHTS, RIGHT_WEIGHTS, STAGES } from "./rodas-tableau.ts";

/** A weighted sum of a bank's modes, which is one of the unknowns of the equations. */
export interface Readout {
  slot: number;
  weights: Float64Array;
  /** Added to the sum. */
  offset: number;
  /** The sum of the terms' sizes. Where they cancel, rounding leaves the readout uncertain in proportion to this. */
  bulk: number;
}

/**
 * Convolutions of one input with kernels that share their rates: for each rate λ, z′ = −(λ + hazard) z + input.
 * The modes touch the other unknowns only through the input, the hazard and the readouts, so an implicit stepper can
 * eliminate them, at a cost in proportion to their number. Real modes come first; a complex one is two numbers.
 */
export class ModeBank {
  readonly readouts: Readout[];
  private readonly realCount: number;
  /** For a complex mode, the real part and then the imaginary. */
  private readonly rates: Float64Array;
  private readonly values: Float64Array;
  /** 1 / (shift + λ + hazard) for each mode: its response to a unit input. */
  readonly inputResponse: Float64Array;
  /** Each mode's response to a unit fall in the hazard. */
  readonly hazardResponse: Float64Array;
  readonly stages: Float64Array[];

  /** One spectrum for each slot, all with the same rates. */
  constructor(spectra: readonly Spectrum[], slots: readonly number[]) {
    const { modes } = spectra[0];
    this.realCount = modes.filter(({ rate }) => rate.im === 0).length;
    const size = 2 * modes.length - this.realCount;
    const arrays = 3 + STAGES + 1 + slots.length;
    const buffer = new Float64Array(arrays * size);
    const [rates, values, inputResponse, hazardResponse, ...rest] = Array.from({ length: arrays }, (_, index) =>
      buffer.subarray(index * size, (index + 1) * size),
    );
    [this.rates, this.values, this.inputResponse, this.hazardResponse] = [rates, values, inputResponse, hazardResponse];
    this.stages = rest.slice(0, STAGES);
    this.readouts = slots.map((slot, index) => ({ slot, weights: rest[STAGES + index], offset: 0, bulk: 0 }));
    let [real, pair] = [0, this.realCount];
    modes.forEach(({ rate }, mode) => {
      const at = rate.im === 0 ? real++ : (pair += 2) - 2;
      rates[at] = rate.re;
      if (rate.im !== 0) rates[at + 1] = rate.im;
      this.readouts.forEach(({ weights }, index) => {
        const { weight } = spectra[index].modes[mode];
        weights[at] = weight.re;
        if (rate.im !== 0) weights[at + 1] = -weight.im;
      });
    });
  }

  /** Adds an impulse to the input. */
  kick(amount: number): void {
    for (let i = 0; i < this.values.length; i += i < this.realCount ? 1 : 2) this.values[i] += amount;
  }

  /** Writes the readouts to their slots. */
  publish(state: Float64Array): void {
    const { values } = this;
    for (const readout of this.readouts) {
      const { weights } = readout;
      let sum = 0;
      let bulk = 0;
      for (let i = 0; i < values.length; i++) {
        const term = weights[i] * values[i];
        sum += term;
        bulk += Math.abs(term);
      }
      state[readout.slot] = readout.offset + sum;
      readout.bulk = bulk + Math.abs(readout.offset);
    }
  }

  /** Sets the two responses for a step. `shift` is the stepper's diagonal term plus the hazard. */
  prepare(shift: number): void {
    const { rates, values, inputResponse: d, hazardResponse, realCount } = this;
    for (let i = 0; i < realCount; i++) hazardResponse[i] = values[i] * (d[i] = 1 / (shift + rates[i]));
    for (let i = realCount; i < rates.length; i += 2) {
      const square = (shift + rates[i]) ** 2 + rates[i + 1] ** 2;
      d[i] = (shift + rates[i]) / square;
      d[i + 1] = -rates[i + 1] / square;
      hazardResponse[i] = d[i] * values[i] - d[i + 1] * values[i + 1];
      hazardResponse[i + 1] = d[i] * values[i + 1] + d[i + 1] * values[i];
    }
  }

  /** Solves a stage as if the input and the hazard did not change with it. */
  beginStage(stage: number, length: number, input: number, hazard: number): void {
    const { rates, values, inputResponse: d, realCount, stages } = this;
    const k0 = stages[0],
      k1 = stages[1],
      k2 = stages[2],
      k3 = stages[3],
      k4 = stages[4],
      out = stages[stage];
    const a = POINT_WEIGHTS[stage],
      c = RIGHT_WEIGHTS[stage];
    const a0 = a[0],
      a1 = a[1],
      a2 = a[2],
      a3 = a[3],
      a4 = a[4];
    const c0 = c[0] / length,
      c1 = c[1] / length,
      c2 = c[2] / length,
      c3 = c[3] / length,
      c4 = c[4] / length;
    for (let i = 0; i < realCount; i++) {
      const z = values[i] + a0 * k0[i] + a1 * k1[i] + a2 * k2[i] + a3 * k3[i] + a4 * k4[i];
      out[i] =
        d[i] * (input - (rates[i] + hazard) * z + c0 * k0[i] + c1 * k1[i] + c2 * k2[i] + c3 * k3[i] + c4 * k4[i]);
    }
    for (let i = realCount, j = i + 1; i < rates.length; i += 2, j += 2) {
      const x = values[i] + a0 * k0[i] + a1 * k1[i] + a2 * k2[i] + a3 * k3[i] + a4 * k4[i];
      const y = values[j] + a0 * k0[j] + a1 * k1[j] + a2 * k2[j] + a3 * k3[j] + a4 * k4[j];
      const decay = rates[i] + hazard;
      const re = input - decay * x + rates[j] * y + c0 * k0[i] + c1 * k1[i] + c2 * k2[i] + c3 * k3[i] + c4 * k4[i];
      const im = -decay * y - rates[j] * x + c0 * k0[j] + c1 * k1[j] + c2 * k2[j] + c3 * k3[j] + c4 * k4[j];
      out[i] = d[i] * re - d[j] * im;
      out[j] = d[i] * im + d[j] * re;
    }
  }

  /** Adds to a stage the effect of the changes in the input and the hazard. */
  finishStage(stage: number, inputChange: number, hazardChange: number): void {
    const { inputResponse, hazardResponse } = this;
    const out = this.stages[stage];
    for (let i = 0; i < out.length; i++) out[i] += inputChange * inputResponse[i] - hazardChange * hazardResponse[i];
  }

  /** Forgets a failed step. A stage reads all five arrays, some with weight 0, so none may hold NaN. */
  discard(): void {
    for (const stage of this.stages) stage.fill(0);
  }

  commit(): void {
    const { values, stages } = this;
    const k0 = stages[0],
      k1 = stages[1],
      k2 = stages[2],
      k3 = stages[3],
      k4 = stages[4],
      k5 = stages[5];
    const a = POINT_WEIGHTS[STAGES];
    for (let i = 0; i < values.length; i++)
      values[i] += a[0] * k0[i] + a[1] * k1[i] + a[2] * k2[i] + a[3] * k3[i] + k4[i] + k5[i];
  }
}
