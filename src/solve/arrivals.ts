import { advance, declineOf, type Resolution } from "../numerics/spectra/spectrum.ts";
import { ModeBank } from "../numerics/steppers/mode-bank.ts";
import type { ValuedLaw } from "./age-functions.ts";
import type { Agenda, Departure } from "./agenda.ts";
import type { Doorway, LoweredLaw } from "./equations/equations.ts";
import { kernelSpectrum } from "./kernels.ts";
import type { System } from "./system.ts";

/** Moves groups of people all at once: the initial counts, and those who reach the end of a fixed stay together. */
export class Arrivals {
  banks: ModeBank[] = [];
  /** The worst error of any bank's kernel. */
  kernelError = 0;
  private readonly system: System;
  private readonly state: Float64Array;
  private readonly agenda: Agenda;
  private until = 0;
  private negligible = 0;

  constructor(system: System, state: Float64Array, agenda: Agenda) {
    [this.system, this.state, this.agenda] = [system, state, agenda];
  }

  /** Empties every compartment. Groups smaller than `negligible` are later not followed. */
  reset(until: number, negligible: number, resolution: Resolution): void {
    const { constants, equations } = this.system;
    const valued = (law?: LoweredLaw): ValuedLaw | undefined =>
      law && { name: law.name, values: law.values.map((id) => constants[id]) };
    this.until = until;
    this.negligible = negligible;
    this.kernelError = 0;
    this.state.fill(0);
    this.banks = equations.banks.map(({ kernel, readouts }) => {
      const spectrum = kernelSpectrum(valued(kernel.survival), valued(kernel.profile), resolution);
      this.kernelError = Math.max(this.kernelError, spectrum.error);
      const spectra = readouts.map(({ decline, beyond }) =>
        decline ? declineOf(spectrum) : beyond === undefined ? spectrum : advance(spectrum, constants[beyond]),
      );
      return new ModeBank(
        spectra,
        readouts.map(({ slot }) => slot),
      );
    });
  }

  private add(slot: number, amount: number): void {
    this.state[slot] += amount;
    for (const bank of this.banks)
      for (const readout of bank.readouts) if (readout.slot === slot) readout.offset += amount;
  }

  enter({ slots, banks, timetable }: Doorway, amount: number, time: number): void {
    if (!(amount > this.negligible)) return;
    const { constants, equations } = this.system;
    for (const slot of slots) this.add(slot, amount);
    for (const bank of banks) {
      const modes = this.banks[equations.banks.indexOf(bank)];
      modes.kick(amount);
      modes.publish(this.state);
    }
    if (!timetable) return;
    const exposure = timetable.exposure === undefined ? 0 : this.state[timetable.exposure];
    for (const { duration, probability } of timetable.stays) {
      const end = time + constants[duration];
      if (end <= this.until)
        this.agenda.bookDeparture(end, { timetable, amount: amount * constants[probability], exposure });
    }
  }

  depart({ timetable, amount, exposure }: Departure, time: number): void {
    const { system, state } = this;
    const { compartments, flows } = system.equations;
    const left = timetable.exposure === undefined ? amount : amount * Math.exp(exposure - state[timetable.exposure]);
    const { shares = [], total } = flows.get(timetable.flow) ?? {};
    const amounts = shares.map(({ share }) => left * system.valueOf(share, time, state));
    shares.forEach(({ compartment }, index) =>
      this.enter(compartments.get(compartment)?.doorway as Doorway, amounts[index], time),
    );
    if (total !== undefined) this.add(total, left);
  }
}
