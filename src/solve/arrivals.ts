import { advance, declineOf, type Resolution } from "../numerics/spectra/spectrum.ts";
import { FarPast } from "../numerics/steppers/far-past.ts";
import { ModeBank } from "../numerics/steppers/mode-bank.ts";
import type { ValuedLaw } from "./age-functions.ts";
import type { Agenda, Departure } from "./agenda.ts";
import type { Doorway, LoweredLaw, Tangent } from "./equations/equations.ts";
import { kernelSpectrum } from "./kernels.ts";
import type { Id } from "./program/graph.ts";
import type { System } from "./system.ts";
import { exactKernels } from "./troughs/exact-kernels.ts";

/** The banks that are to keep their old input, from when, and how accurately. */
export interface Keeping {
  banks: readonly number[];
  start: number;
  accuracy: number;
}

/** Moves groups of people all at once: the initial counts, and those who reach the end of a fixed stay together. */
export class Arrivals {
  banks: ModeBank[] = [];
  /** The worst error of any bank's kernel. */
  kernelError = 0;
  /** When a group last entered anywhere. */
  latest = -Infinity;
  private readonly system: System;
  private readonly state: Float64Array;
  private readonly agenda: Agenda;
  private until = 0;
  private negligible = 0;

  constructor(system: System, state: Float64Array, agenda: Agenda) {
    [this.system, this.state, this.agenda] = [system, state, agenda];
  }

  /** Empties every compartment. Groups smaller than `negligible` are later not followed. */
  reset(until: number, negligible: number, resolution: Resolution, keeping?: Keeping): void {
    const { constants, equations } = this.system;
    const valued = (law?: LoweredLaw): ValuedLaw | undefined =>
      law && { name: law.name, values: law.values.map((id) => constants[id]) };
    this.until = until;
    this.negligible = negligible;
    this.kernelError = 0;
    this.latest = -Infinity;
    this.state.fill(0);
    this.banks = equations.banks.map(({ kernel, readouts }, bank) => {
      const [survival, profile] = [valued(kernel.survival), valued(kernel.profile)];
      const spectrum = kernelSpectrum(survival, profile, resolution);
      this.kernelError = Math.max(this.kernelError, spectrum.error);
      const spectra = readouts.map(({ decline, beyond }) =>
        decline ? declineOf(spectrum) : beyond === undefined ? spectrum : advance(spectrum, constants[beyond]),
      );
      const exact =
        keeping?.banks.includes(bank) &&
        exactKernels(
          survival,
          profile,
          readouts.map(({ decline, beyond }) => ({
            decline,
            beyond: beyond === undefined ? beyond : constants[beyond],
          })),
        );
      return new ModeBank(
        spectra,
        readouts.map(({ slot }) => slot),
        keeping && exact ? new FarPast(exact, keeping.start, keeping.accuracy) : undefined,
      );
    });
  }

  private add(slot: number, amount: number, slopes: readonly number[]): void {
    const { state, banks } = this;
    state[slot] += amount;
    for (const bank of banks) for (const readout of bank.readouts) if (readout.slot === slot) readout.offset += amount;
    this.system.equations.tangents.forEach(({ slots }, tangent) => {
      const own = slots.get(slot);
      if (own !== undefined) state[own] += slopes[tangent];
    });
  }

  private exposureSlope({ slots }: Tangent, exposure?: number): number {
    return exposure === undefined ? 0 : this.state[slots.get(exposure) as number];
  }

  /** The derivatives of an amount times a formula. */
  private slopesOfPart(amount: number, slopes: readonly number[], part: Id, time: number): number[] {
    const { system, state } = this;
    return system.equations.tangents.map(
      (tangent, index) =>
        slopes[index] * system.valueOf(part, time, state) +
        amount * system.valueOf(tangent.slopes.get(part) as Id, time, state),
    );
  }

  /** Brings in a compartment's initial count. */
  seed(doorway: Doorway, initial: Id, time: number): void {
    const { constants, equations } = this.system;
    const slopes = equations.tangents.map((tangent) => constants[tangent.slopes.get(initial) as Id]);
    this.enter(doorway, constants[initial], slopes, time);
  }

  /** `slopes` are the amount's derivatives, one for each tangent. */
  private enter({ slots, banks, timetable }: Doorway, amount: number, slopes: readonly number[], time: number): void {
    if (!(amount > this.negligible) && !slopes.some((slope) => Math.abs(slope) > this.negligible)) return;
    const { constants, equations } = this.system;
    this.latest = time;
    for (const slot of slots) this.add(slot, amount, slopes);
    for (const bank of banks) {
      const modes = this.banks[equations.banks.indexOf(bank)];
      modes.kick(amount);
      modes.publish(this.state);
    }
    if (!timetable) return;
    const exposure = timetable.exposure === undefined ? 0 : this.state[timetable.exposure];
    const exposed = equations.tangents.map(
      (tangent, index) => slopes[index] + amount * this.exposureSlope(tangent, timetable.exposure),
    );
    for (const { duration, probability } of timetable.stays) {
      const end = time + constants[duration];
      if (end > this.until) continue;
      this.agenda.bookDeparture(end, {
        timetable,
        amount: amount * constants[probability],
        exposure,
        slopes: this.slopesOfPart(amount, exposed, probability, time),
      });
    }
  }

  depart({ timetable, amount, exposure, slopes }: Departure, time: number): void {
    const { system, state } = this;
    const { compartments, flows, tangents } = system.equations;
    const spared = timetable.exposure === undefined ? 1 : Math.exp(exposure - state[timetable.exposure]);
    const left = amount * spared;
    const leftSlopes = tangents.map(
      (tangent, index) => slopes[index] * spared - left * this.exposureSlope(tangent, timetable.exposure),
    );
    const { shares = [], total } = flows.get(timetable.flow) ?? {};
    const groups = shares.map(({ compartment, share }) => ({
      doorway: compartments.get(compartment)?.doorway as Doorway,
      amount: left * system.valueOf(share, time, state),
      slopes: this.slopesOfPart(left, leftSlopes, share, time),
    }));
    for (const group of groups) this.enter(group.doorway, group.amount, group.slopes, time);
    if (total !== undefined) this.add(total, left, leftSlopes);
  }
}
