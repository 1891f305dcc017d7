import { InputError } from "../errors/input-error.ts";
import { suggestName } from "../errors/nearest-name.ts";
import { option } from "../errors/option.ts";
import { hasCare } from "../model/care.ts";
import { flowsIn } from "../model/flow-sums.ts";
import type { Model } from "../model/model.ts";
import { rolesOf } from "../model/roles.ts";
import { partsOfModel } from "../model/strata/copies.ts";
import { pooledVector } from "../numerics/pooled-vector.ts";
import { prepareSolver } from "../solve/prepare-solver.ts";
import { delayAt, delayedCurve } from "./delay.ts";
import { meaningOf } from "./meaning.ts";
import type { Stream } from "./observations.ts";
import { type Placed, placeSeries } from "./series-groups.ts";

/** What it takes to read a stream's signal from a model's curves. */
export type Reading = Pick<Stream, "begins" | "ends" | "delay"> & { series: Pick<Stream["series"], "kind"> };

/** For each stream, what the model gives for each value before reporting: a flow's total over the interval, or a level. */
export type Signals = Float64Array[];

/** The remedy for a series without a match. Nobody counts the susceptible, and a divided model lists only its totals. */
function suggestObserved(model: Model, kind: Stream["series"]["kind"], names: readonly string[], typed = ""): string {
  const { strata } = model;
  const { susceptible } = rolesOf(strata?.plain ?? model);
  const copies = (strata ? partsOfModel(strata) : []).flatMap(({ names: own }) =>
    typed ? susceptible.map((name) => own[name]) : Object.values(own),
  );
  const rates = kind === "incidence" ? [] : (strata?.flows ?? []);
  const unfit = new Set([...susceptible, ...copies, ...rates, ...(strata?.workings ?? [])]);
  return suggestName(
    typed,
    names.filter((name) => !unfit.has(name)),
  );
}

/** In a model of severe cases: the one of `names` that the column is called, or that means the same. */
function namedByMeaning(model: Model, series: Stream["series"], names: readonly string[]): string | undefined {
  const { name = "", kind } = series;
  const meaning = names.includes(name) ? name : meaningOf(series);
  if (meaning !== null && names.includes(meaning)) return meaning;
  if (meaning === "cases" || meaning === "beds") return model.observe[kind];
  throw new InputError(
    `${model.name} has nothing that matches "${name}", read as ${kind === "incidence" ? "new counts" : "the number present"}. ` +
      `Check ${option("kind")}, or say what each column counts with ${option("observe")}. ${suggestObserved(model, kind, names)}`,
  );
}

/**
 * What each stream counts: the user's choice; else, in a model of severe cases, what the column's name means; else,
 * among several series, that name itself; else the model's default. A series that is named after one of the
 * model's groups counts that in the group alone.
 */
export function observedNames(
  model: Model,
  streams: readonly Pick<Stream, "series">[],
  chosen: readonly string[] = [],
): string[] {
  if (chosen.length > streams.length)
    throw new InputError(
      `${option("observe")} is given ${chosen.length} times, but there are only ${streams.length} series.`,
    );
  const namesFor = (own: Model, { kind }: Stream["series"]): string[] =>
    kind === "incidence"
      ? [...own.flows, ...own.definitions.filter(({ name }) => flowsIn(own, name))].map(({ name }) => name)
      : [...own.compartments, ...own.definitions].map(({ name }) => name);
  const all = streams.map(({ series }) => series);
  const isUnderstood = (series: Stream["series"], index: number): boolean =>
    index < chosen.length || meaningOf(series) !== null || namesFor(model, series).includes(series.name ?? "");
  const placed: Placed[] = model.strata
    ? placeSeries(model.strata, all, isUnderstood)
    : all.map((series) => ({ series }));
  return placed.map(({ series, names: copies }, index) => {
    const { kind, name: column } = series;
    const names = namesFor(model, series);
    const whole =
      chosen[index] ??
      (hasCare(model)
        ? namedByMeaning(model, series, names)
        : streams.length > 1 && column && names.includes(column)
          ? column
          : model.observe[kind]);
    const name = whole !== undefined && copies && Object.hasOwn(copies, whole) ? copies[whole] : whole;
    const what = kind === "incidence" ? "flow" : "compartment or defined value";
    if (name === undefined)
      throw new InputError(
        `${model.name} does not say which ${what} gives ${kind}. Name one with ${option("observe")}. ${suggestObserved(model, kind, names)}`,
      );
    if (!names.includes(name))
      throw new InputError(
        `${option("observe", name)}: ${kind} is compared with a ${what}, and ${model.name} has none of that name. ${suggestObserved(model, kind, names, name)}`,
      );
    return name;
  });
}

/** How the streams' signals are made from a model's curves. */
export interface Schedule {
  /** When each stream's flow total or level must be known, counted from the origin. */
  elapsed: number[];
  /** `parameters` is called only if there is a delay. */
  signalsFrom(curves: ArrayLike<number>[], parameters: () => Record<string, number>): Signals;
}

/** A delay is applied on a grid this many times finer than the data, but of at most so many steps. */
const FINENESS = 3;
const MOST_GRID_STEPS = 3000;

function gridStep({ begins, ends }: Reading): number {
  const usual = ends.map((end, row) => end - begins[row]).sort((a, b) => a - b)[ends.length >> 1];
  const step = usual / Math.max(FINENESS, Math.ceil((200 * usual) / ends[ends.length - 1]));
  return step * Math.ceil(ends[ends.length - 1] / step / MOST_GRID_STEPS);
}

export function scheduleOf(streams: readonly Reading[]): Schedule {
  const isTotal = streams.map(({ series }) => series.kind === "incidence");
  const grids = streams.map((stream) => {
    if (!stream.delay) return [];
    const step = gridStep(stream);
    return Array.from({ length: Math.ceil(stream.ends[stream.ends.length - 1] / step) + 2 }, (_, at) => at * step);
  });
  const needed = streams.flatMap(({ begins, ends, delay }, index) =>
    delay ? grids[index] : isTotal[index] ? [...begins, ...ends] : ends,
  );
  const elapsed = [...new Set(needed)].sort((a, b) => a - b);
  const place = new Map(elapsed.map((time, index) => [time, index]));
  const places = (moments: number[]): number[] => moments.map((time) => place.get(time) ?? 0);
  const readers = streams.map(
    (
      { begins, ends, delay },
      index,
    ): ((curve: ArrayLike<number>, parameters: () => Record<string, number>) => Float64Array) => {
      const [from, to, grid, step] = [places(begins), places(ends), places(grids[index]), grids[index][1]];
      if (!delay)
        return (curve) => {
          const signal = pooledVector(to.length);
          for (let row = 0; row < to.length; row++)
            signal[row] = curve[to[row]] - (isTotal[index] ? curve[from[row]] : 0);
          return signal;
        };
      return (curve, parameters) => {
        // A flow is delayed step by step and not as a running total, whose rounding would swamp a small tail.
        const steps = pooledVector(grid.length);
        for (let at = isTotal[index] ? 1 : 0; at < grid.length; at++)
          steps[at] = curve[grid[at]] - (isTotal[index] ? curve[grid[at - 1]] : 0);
        const delayed = delayedCurve(delayAt(delay, parameters()), step, steps);
        const signal = pooledVector(ends.length);
        for (let row = 0; row < ends.length; row++)
          signal[row] = isTotal[index]
            ? totalBetween(delayed, begins[row] / step, ends[row] / step)
            : levelAt(delayed, ends[row] / step);
        return signal;
      };
    },
  );
  return {
    elapsed,
    signalsFrom: (curves, parameters) => readers.map((read, index) => read(curves[index], parameters)),
  };
}

/** `steps[k]` is spread evenly from k − 1 to k. */
function totalBetween(steps: Float64Array, from: number, to: number): number {
  let total = 0;
  for (let at = Math.floor(from) + 1; at < to + 1; at++)
    total += steps[at] * (Math.min(at, to) - Math.max(at - 1, from));
  return total;
}

function levelAt(levels: Float64Array, place: number): number {
  const below = Math.floor(place);
  return levels[below] + (place - below) * (levels[below + 1] - levels[below]);
}

export interface SignalSolver {
  /** The streams' signals at the values of the named parameters, by one solve. */
  (values: number[]): Signals;
  /** As `Solver.derivatives`. The length and spread of a reporting delay are left out. */
  derivatives(values: number[], varied: readonly string[]): Map<string, Signals>;
}

export function prepareSignals(
  model: Model,
  names: string[],
  streams: readonly Reading[],
  observes: readonly string[],
): SignalSolver {
  const { elapsed, signalsFrom } = scheduleOf(streams);
  const times = elapsed.map((time) => model.start + time);
  const readings = observes.map((name, index) =>
    streams[index].series.kind === "incidence" ? { total: name } : { value: name },
  );
  const solve = prepareSolver(model, { names, readings });
  const read = (curves: Float64Array[], values: number[]): Signals =>
    signalsFrom(curves, () => Object.fromEntries(names.map((name, i) => [name, values[i]])));
  const derivatives: SignalSolver["derivatives"] = (values, varied) => {
    const inModel = varied.filter(
      (name) => !streams.some(({ delay }) => delay?.parameter === name || delay?.sdParameter === name),
    );
    // Signals are linear in the curves, so their derivatives are read in the same way.
    const slopes = solve.derivatives(values, times, inModel);
    for (const [name, curves] of slopes) slopes.set(name, read(curves, values));
    return slopes;
  };
  return Object.assign((values: number[]) => read(solve(values, times), values), { derivatives });
}
