import { complex } from "../complex.ts";
import type { Spectrum } from "../spectra/spectrum.ts";
import type { FarPast } from "./far-past.ts";
import { FarStages } from "./far-stages.ts";
import { POINT_WEIGHTS, RIGHT_WEIGHTS, STAGES } from "./rodas-tableau.ts";

/** A weighted sum of a bank's modes, which is one of the unknowns of the equations. */
export class Readout {
  readonly slot: number;
  readonly weights: number[] = [];
  /** Added to the sum. */
  offset = 0;
  /** The sum of the terms' sizes. Where they cancel, rounding leaves the readout uncertain in proportion to this. */
  bulk = 0;
  /** The sum's response to a unit input, and to a unit fall in the hazard, in the step being tried. */
  toInput = 0;
  toHazard = 0;
  /** An error within that step which the stepper's own estimate does not see. */
  missed = 0;

  constructor(slot: number) {
    this.slot = slot;
  }
}

/** A real mode, or one part of a complex one. Named fields need no bounds checks, which in arrays cost half the time. */
class Part {
  readonly rate: number;
  value = 0;
  /** 1 / (shift + λ + hazard): the response to a unit input. */
  toInput = 0;
  toHazard = 0;
  /** The stage being solved, and the five before it. */
  newest = 0;
  k0 = 0;
  k1 = 0;
  k2 = 0;
  k3 = 0;
  k4 = 0;

  constructor(rate: number) {
    this.rate = rate;
  }
}

/**
 * Convolutions of one input with kernels that share their rates: for each rate λ, z′ = −(λ + hazard) z + input.
 * The modes touch the other unknowns only through the input, the hazard and the readouts, so an implicit stepper can
 * eliminate them, at a cost in proportion to their number.
 */
export class ModeBank {
  readonly readouts: Readout[];
  readonly past?: FarPast;
  /** The real modes, and then the real and the imaginary part of each complex one. */
  private readonly parts: Part[] = [];
  private readonly realCount: number;
  private readonly far?: FarStages;

  /** One spectrum for each slot, all with the same rates. With a `past`, the modes hold only the latest input. */
  constructor(spectra: readonly Spectrum[], slots: readonly number[], past?: FarPast) {
    this.past = past;
    this.far = past && new FarStages(past);
    const { modes } = spectra[0];
    const indices = (real: boolean): number[] =>
      [...modes.keys()].filter((mode) => (modes[mode].rate.im === 0) === real);
    const real = indices(true);
    this.realCount = real.length;
    this.readouts = slots.map((slot) => new Readout(slot));
    for (const mode of [...real, ...indices(false)]) {
      const { re, im } = modes[mode].rate;
      this.parts.push(new Part(re));
      if (im !== 0) this.parts.push(new Part(im));
      this.readouts.forEach(({ weights }, index) => {
        const { weight } = spectra[index].modes[mode];
        weights.push(weight.re);
        if (im !== 0) weights.push(-weight.im);
      });
    }
  }

  /** Adds an impulse to the input. */
  kick(amount: number): void {
    for (let i = 0; i < this.parts.length; i += i < this.realCount ? 1 : 2) this.parts[i].value += amount;
    this.past?.kick(amount);
  }

  /** Multiplies all the input so far. */
  scale(factor: number): void {
    for (const part of this.parts) part.value *= factor;
    this.past?.scale(factor);
  }

  /** Hands the older input over to the past. The modes are made anew, since subtracting it would leave its error. */
  retire(): void {
    const { parts, past, realCount } = this;
    if (!past?.retire()) return;
    for (let i = 0; i < parts.length; i += i < realCount ? 1 : 2) {
      const rate = complex(parts[i].rate, i < realCount ? 0 : parts[i + 1].rate);
      if (past.hasForgotten(rate)) continue;
      const { re, im } = past.modeAt(rate);
      parts[i].value = re;
      if (i >= realCount) parts[i + 1].value = im;
    }
  }

  /** Writes the readouts to their slots. */
  publish(state: Float64Array): void {
    const { parts } = this;
    for (const readout of this.readouts) {
      const { weights } = readout;
      let sum = 0;
      let bulk = 0;
      for (let i = 0; i < parts.length; i++) {
        const term = weights[i] * parts[i].value;
        sum += term;
        bulk += Math.abs(term);
      }
      state[readout.slot] = readout.offset + sum;
      readout.bulk = bulk + Math.abs(readout.offset);
    }
    if (this.past) this.past.values.forEach((value, index) => (state[this.readouts[index].slot] += value));
  }

  /** Sets the responses for a step. `shift` is the stepper's diagonal term plus the hazard. */
  prepare(shift: number, length: number): void {
    const { parts, realCount, far } = this;
    for (let i = 0; i < realCount; i++) {
      const part = parts[i];
      part.toInput = 1 / (shift + part.rate);
      part.toHazard = part.value * part.toInput;
    }
    for (let i = realCount; i < parts.length; i += 2) {
      const x = parts[i];
      const y = parts[i + 1];
      const square = (shift + x.rate) ** 2 + y.rate ** 2;
      x.toInput = (shift + x.rate) / square;
      y.toInput = -y.rate / square;
      x.toHazard = x.toInput * x.value - y.toInput * y.value;
      y.toHazard = x.toInput * y.value + y.toInput * x.value;
    }
    for (const readout of this.readouts) {
      let toInput = 0;
      let toHazard = 0;
      for (let i = 0; i < parts.length; i++) {
        toInput += readout.weights[i] * parts[i].toInput;
        toHazard += readout.weights[i] * parts[i].toHazard;
      }
      readout.toInput = toInput;
      readout.toHazard = toHazard;
    }
    if (!far) return;
    far.prepare(shift, length);
    for (let r = 0; r < this.readouts.length; r++) {
      this.readouts[r].toHazard += far.toHazard(r);
      this.readouts[r].missed = far.errorOf(r);
    }
  }

  /** Solves a stage as if the input and the hazard did not change with it, and writes its readouts to `out`. */
  beginStage(stage: number, length: number, input: number, hazard: number, out: Float64Array): void {
    const { parts, realCount, readouts, far } = this;
    const a = POINT_WEIGHTS[stage],
      c = RIGHT_WEIGHTS[stage],
      speed = 1 / length;
    const a0 = a[0],
      a1 = a[1],
      a2 = a[2],
      a3 = a[3],
      a4 = a[4];
    const c0 = c[0] * speed,
      c1 = c[1] * speed,
      c2 = c[2] * speed,
      c3 = c[3] * speed,
      c4 = c[4] * speed;
    for (let i = 0; i < realCount; i++) {
      const p = parts[i];
      let z = p.value + a0 * p.k0 + a1 * p.k1;
      let pushed = input + c0 * p.k0 + c1 * p.k1;
      if (stage > 2) {
        z += a2 * p.k2 + a3 * p.k3 + a4 * p.k4;
        pushed += c2 * p.k2 + c3 * p.k3 + c4 * p.k4;
      }
      p.newest = p.toInput * (pushed - (p.rate + hazard) * z);
    }
    for (let i = realCount; i < parts.length; i += 2) {
      const p = parts[i];
      const q = parts[i + 1];
      const x = p.value + a0 * p.k0 + a1 * p.k1 + a2 * p.k2 + a3 * p.k3 + a4 * p.k4;
      const y = q.value + a0 * q.k0 + a1 * q.k1 + a2 * q.k2 + a3 * q.k3 + a4 * q.k4;
      const decay = p.rate + hazard;
      const re = input - decay * x + q.rate * y + c0 * p.k0 + c1 * p.k1 + c2 * p.k2 + c3 * p.k3 + c4 * p.k4;
      const im = -decay * y - q.rate * x + c0 * q.k0 + c1 * q.k1 + c2 * q.k2 + c3 * q.k3 + c4 * q.k4;
      p.newest = p.toInput * re - q.toInput * im;
      q.newest = p.toInput * im + q.toInput * re;
    }
    far?.begin(stage, length, hazard);
    for (let r = 0; r < readouts.length; r++) {
      const { slot, weights } = readouts[r];
      let sum = far ? far.stageOf(r, stage) : 0;
      for (let i = 0; i < parts.length; i++) sum += weights[i] * parts[i].newest;
      out[slot] = sum;
    }
  }

  /** Adds to a stage the effect of the changes in the input and the hazard. */
  finishStage(stage: number, inputChange: number, hazardChange: number): void {
    this.far?.finish(stage, hazardChange);
    const { parts } = this;
    for (let i = 0; i < parts.length; i++) {
      const part = parts[i];
      const k = part.newest + (inputChange * part.toInput - hazardChange * part.toHazard);
      if (stage < 2) {
        if (stage === 0) part.k0 = k;
        else part.k1 = k;
      } else if (stage === 2) part.k2 = k;
      else if (stage === 3) part.k3 = k;
      else if (stage === 4) part.k4 = k;
      else part.newest = k;
    }
  }

  /** Forgets a failed step. A stage reads some later ones with weight 0, so none may hold NaN. */
  discard(): void {
    for (const part of this.parts) part.k0 = part.k1 = part.k2 = part.k3 = part.k4 = 0;
  }

  commit(): void {
    const a = POINT_WEIGHTS[STAGES];
    const a0 = a[0],
      a1 = a[1],
      a2 = a[2],
      a3 = a[3];
    for (const part of this.parts)
      part.value += a0 * part.k0 + a1 * part.k1 + a2 * part.k2 + a3 * part.k3 + part.k4 + part.newest;
  }
}
