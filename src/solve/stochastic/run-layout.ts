import { InputError } from "../../errors/input-error.ts";
import type { Id } from "../program/graph.ts";
import type { Process } from "./process.ts";

/** What to read off a run when it pauses: a value, or the running total of some flows, or of their delayed reports. */
export type Reading = { value: string } | { flows: string[]; delayed: boolean; guided: boolean };

/** `place` is among the process's reported values, and `awaited` in its state. */
type Placed = { level: Id; place: number } | { routes: number[]; awaited?: number };

/** Where things are in the row of numbers that is a paused run. The process's state comes first. */
export interface Layout {
  totalsAt: number;
  latchesAt: number;
  /** The highest prevalence so far, then its time. */
  peakAt: number;
  readingsAt: number;
  readings: Placed[];
  /** One place for each reading, which the caller may use and a copy inherits. */
  notesAt: number;
  width: number;
}

export function layOut(process: Process, wanted: readonly Reading[]): Layout {
  const { state, routes, triggers, reported, open } = process;
  let awaited = open.variables.length;
  const readings = wanted.map((reading): Placed => {
    if ("flows" in reading)
      return {
        routes: reading.flows.map((flow) => routes.findIndex(({ name }) => name === flow)),
        awaited: reading.delayed ? awaited++ : undefined,
      };
    const place = reported.indexOf(reading.value);
    if (place >= 0) return { level: open.formulas.named(reading.value), place };
    throw new InputError(
      `A random run has no value for ${reading.value}, since it depends on more than counts. Compare the series with a compartment.`,
    );
  });
  const latchesAt = state.length + routes.length;
  const peakAt = latchesAt + triggers.length;
  const notesAt = peakAt + 2 + readings.length;
  return {
    totalsAt: state.length,
    latchesAt,
    peakAt,
    readingsAt: peakAt + 2,
    readings,
    notesAt,
    width: notesAt + readings.length,
  };
}
