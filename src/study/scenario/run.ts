// One solve of one scenario, reduced to what is compared.
import type { Model } from "../../model/model.ts";
import { resolveParameters, type Values } from "../../model/parameters.ts";
import { rolesOf } from "../../model/roles.ts";
import { sum } from "../../numerics/statistics.ts";
import { accuracyFor, defaultTolerance, integratorFor } from "../../solve/integrator-for.ts";
import type { Id } from "../../solve/program/graph.ts";
import { Sampler } from "../../solve/sampler.ts";
import { SolveError } from "../../solve/solve-error.ts";
import type { Observer } from "../../solve/step.ts";
import { Load } from "./load.ts";

/** A model with one scenario's measures. */
export interface Variant {
  model: Model;
  /** The defined values that are 0 while the scenario's own measures do nothing. */
  effects: string[];
}

/** What every run of one model shares. Times are the model's. */
export interface Frame {
  from: number;
  until: number;
  times: number[];
  /** The value to follow. By default, the model's prevalence. */
  watch?: string;
  capacity?: number;
  tolerance?: number;
}

export interface Run {
  peak: number;
  peakTime: number;
  cases: number;
  casesByGroup: number[];
  timeOverCapacity: number;
  /** When the capacity was first passed, or the end if it never was. */
  firstOver: number;
  timeInForce: number;
  /** How the watched value ends. */
  last: number;
  rising: boolean;
  /** Whether it came back from under one person, or was under one when the measures ended and stayed so. */
  revived: boolean;
  wipedOut: boolean;
  curve: number[];
  /** The relative error that the solver aimed at. */
  tolerance: number;
}

const MOST_STEPS = 2_000_000;

export function runVariant({ model, effects }: Variant, given: Values, frame: Frame): Run {
  const { from, until, times, watch, capacity = Infinity } = frame;
  const values = resolveParameters(model, given);
  const infections = rolesOf(model).infections.map(({ name }) => name);
  const integrator = integratorFor(model, values, new Set(Object.keys(given)), infections);
  const { equations } = integrator.system;
  const watched = integrator.probe([(watch === undefined ? equations.prevalence : equations.values.get(watch)) as Id]);
  const load = new Load(watched, from, capacity);
  const curve = new Sampler(watched, times, [times.slice()]);
  const totals = new Sampler(
    integrator.probe(infections.map((name) => equations.totals.get(name) as Id)),
    [from, until],
    infections.map(() => [0, 0]),
  );
  const acting = integrator.probe(effects.map((name) => equations.values.get(name) as Id));
  let [timeInForce, lifted, whenLifted] = [0, until, Infinity];
  // The solver lands on every switch, so a measure is on or off for the whole of a step.
  const stopwatch: Observer = {
    observe(step) {
      acting.at((step.from + step.to) / 2);
      if (step.to <= from || acting.out.every((level) => level === 0)) return;
      timeInForce += step.to - Math.max(step.from, from);
      [lifted, whenLifted] = [step.to, load.last];
    },
    restart() {
      [timeInForce, lifted, whenLifted] = [0, until, Infinity];
    },
  };
  const tolerance = frame.tolerance ?? defaultTolerance(integrator);
  integrator.run(
    model.parameters.map(({ name }) => values[name]),
    { start: model.start, until, mostSteps: MOST_STEPS, ...accuracyFor(integrator, tolerance) },
    [load, curve, totals, stopwatch],
  );
  const casesBy = totals.columns.map(([first, last]) => last - first);
  if (!Number.isFinite(load.peak + load.last + sum(casesBy) + sum(curve.columns[0])))
    throw new SolveError(
      `${watch ?? "The prevalence"} is not always a finite number. Check its formula for a division by zero.`,
    );
  const casesByGroup = (model.strata?.groups ?? []).map(({ names }) => {
    const own = new Set(Object.values(names));
    return sum(casesBy.filter((_, flow) => own.has(infections[flow])));
  });
  return {
    peak: load.peak,
    peakTime: load.peakTime,
    cases: sum(casesBy),
    casesByGroup,
    timeOverCapacity: load.timeOver,
    firstOver: Math.min(load.firstOver, until),
    timeInForce,
    last: load.last,
    rising: load.rising,
    revived: load.trough < 1,
    wipedOut: lifted < until && whenLifted < 1 && load.last < 1,
    curve: curve.columns[0],
    tolerance,
  };
}
