import { InputError } from "../../errors/input-error.ts";
import { suggestName } from "../../errors/nearest-name.ts";
import type { Model } from "../../model/model.ts";
import { prepareSolver } from "../../solve/prepare-solver.ts";
import type { Stream } from "./observations.ts";

/** For each stream, what the model gives for each value before reporting: a flow's total over the interval, or a level. */
export type Signals = Float64Array[];

/** What each stream counts: the user's choice; else, among several series, the column's own name; else the model's default. */
export function observedNames(model: Model, streams: readonly Stream[], chosen: readonly string[] = []): string[] {
  if (chosen.length > streams.length) throw new InputError(`--observe is given ${chosen.length} times, but there are only ${streams.length} series.`);
  return streams.map(({ series: { kind, name: column } }, index) => {
    const names = (kind === "incidence" ? model.flows : [...model.compartments, ...model.definitions]).map(({ name }) => name);
    const name = chosen[index] ?? (streams.length > 1 && column && names.includes(column) ? column : model.observe[kind]);
    const what = kind === "incidence" ? "flow" : "compartment or defined value";
    if (name === undefined)
      throw new InputError(`${model.name} does not say which ${what} gives ${kind}. Name one with --observe. ${suggestName("", names)}`);
    if (!names.includes(name))
      throw new InputError(`--observe ${name}: ${kind} is compared with a ${what}, and ${model.name} has none of that name. ${suggestName(name, names)}`);
    return name;
  });
}

/** A function from the values of the named parameters to the streams' signals, by one solve. */
export function prepareSignals(model: Model, names: string[], streams: readonly Stream[], observes: readonly string[]): (values: number[]) => Signals {
  const isTotal = streams.map(({ series }) => series.kind === "incidence");
  const elapsed = [...new Set(streams.flatMap(({ begins, ends }, index) => (isTotal[index] ? [...begins, ...ends] : ends)))].sort((a, b) => a - b);
  const place = new Map(elapsed.map((time, index) => [time, index]));
  const places = (moments: number[]): number[] => moments.map((time) => place.get(time) ?? 0);
  const spans = streams.map(({ begins, ends }) => ({ from: places(begins), to: places(ends) }));
  const times = elapsed.map((time) => model.start + time);
  const solve = prepareSolver(model, { names, readings: observes.map((name, index) => (isTotal[index] ? { total: name } : { value: name })) });
  return (values) =>
    solve(values, times).map((reading, index) => {
      const { from, to } = spans[index];
      const signal = new Float64Array(to.length);
      for (let row = 0; row < to.length; row++) signal[row] = reading[to[row]] - (isTotal[index] ? reading[from[row]] : 0);
      return signal;
    });
}
