// One solve of one scenario, reduced to what is compared.
import type { Model } from "../../model/model.ts";
import { resolveParameters, type Values } from "../../model/parameters.ts";
import { amongHosts } from "../../model/hosts.ts";
import { sum } from "../../numerics/statistics.ts";
import { accuracyFor, defaultTolerance, integratorFor } from "../../solve/integrator-for.ts";
import type { Id } from "../../solve/program/graph.ts";
import { Sampler } from "../../solve/sampler.ts";
import { SolveError } from "../../solve/solve-error.ts";
import type { Observer } from "../../solve/step.ts";
import { Load } from "./load.ts";
import { type Later, lookAhead } from "./look-ahead.ts";
import { type Summed, type Tally, tallyOf } from "./tally.ts";

/** A model with one scenario's measures. */
export interface Variant {
  model: Model;
  /** The defined values that are 0 while the scenario's own measures do nothing. */
  effects: string[];
}

/** A value to follow, and the most that it should reach. */
export interface Gauge {
  /** By default, the model's prevalence. */
  watch?: string;
  capacity?: number;
}

/** What every run of one model shares. Times are the model's. Its own gauge is that of the watched value. */
export interface Frame extends Gauge {
  from: number;
  until: number;
  times: number[];
  tolerance?: number;
  further?: Gauge[];
  totals?: Summed[];
  /** With any capacity: how far beyond the end to look. */
  horizon?: number;
  /** Whether to look there too for a value that is over its capacity already, which changes no verdict. */
  seeksPeaks?: boolean;
}

/** What one gauge showed. */
export interface Gauged {
  peak: number;
  peakTime: number;
  timeOverCapacity: number;
  /** When the capacity was first passed, or the end if it never was. */
  firstOver: number;
  curve: number[];
  /** Given where it stayed within its capacity. */
  later?: Later;
}

export interface Run extends Gauged {
  cases: number;
  casesByGroup: number[];
  timeInForce: number;
  /** How the watched value ends. */
  last: number;
  rising: boolean;
  /** Whether it came back from under one person, or was under one when the measures ended and stayed so. */
  revived: boolean;
  wipedOut: boolean;
  /** The relative error that the solver aimed at. */
  tolerance: number;
  further?: Gauged[];
  totals?: number[];
}

/** A frame's gauges, or what they showed in a run. */
export const gaugesOf = <Own>(owner: NoInfer<Own> & { further?: Own[] }): Own[] => [owner, ...(owner.further ?? [])];

/** The most that a value is known to reach, after the end too. One that has not settled counts as just over its capacity. */
const highest = ({ peak, later }: Gauged, capacity: number): number =>
  Math.max(peak, later?.peak ?? peak, later?.unsettled ? capacity * (1 + 1e-9) : peak);

export const isWithin = (gauged: Gauged, capacity: number): boolean => highest(gauged, capacity) <= capacity;

/** The greatest share of any capacity that a run needs. */
export function strainOf(run: Run, frame: Frame): number {
  const shown = gaugesOf(run);
  return Math.max(
    ...gaugesOf(frame).map(({ capacity }, k) =>
      capacity === undefined ? -Infinity : highest(shown[k], capacity) / capacity,
    ),
  );
}

const MOST_STEPS = 2_000_000;

const tallies = new WeakMap<Model, { of: Frame["totals"]; made: Tally[] }>();

function talliesFor(model: Model, { totals }: Frame): Tally[] {
  let known = tallies.get(model);
  if (!known || known.of !== totals)
    tallies.set(model, (known = { of: totals, made: totals?.map((summed) => tallyOf(model, summed)) ?? [] }));
  return known.made;
}

export function runVariant({ model, effects }: Variant, given: Values, frame: Frame): Run {
  const { from, until, times, horizon } = frame;
  const values = resolveParameters(model, given);
  const infections = amongHosts(model).map(({ name }) => name);
  const wanted = talliesFor(model, frame);
  const totalled = [...new Set([...infections, ...wanted.flatMap(({ flows }) => flows)])];
  const integrator = integratorFor(model, values, new Set(Object.keys(given)), totalled);
  const { equations } = integrator.system;
  const tolerance = frame.tolerance ?? defaultTolerance(integrator);
  const solve = (end: number, observers: Observer[]): unknown =>
    integrator.run(
      model.parameters.map(({ name }) => values[name]),
      { start: model.start, until: end, mostSteps: MOST_STEPS, ...accuracyFor(integrator, tolerance) },
      observers,
    );

  const gauges = gaugesOf(frame).map(({ watch, capacity = Infinity }) => {
    const probe = integrator.probe([(watch === undefined ? equations.prevalence : equations.values.get(watch)) as Id]);
    return {
      watch,
      capacity,
      probe,
      load: new Load(probe, from, capacity),
      curve: new Sampler(probe, times, [times.slice()]),
    };
  });
  const [{ load }] = gauges;
  const cases = new Sampler(
    integrator.probe(infections.map((name) => equations.totals.get(name) as Id)),
    [from, until],
    infections.map(() => [0, 0]),
  );
  const followed = wanted.map((tally) => tally.follow(integrator, values, [from, until]));
  const acting = integrator.probe(effects.map((name) => equations.values.get(name) as Id));
  let [timeInForce, lifted, whenLifted] = [0, until, Infinity];
  // The solver lands on every switch, so a measure is on or off for the whole of a step.
  const stopwatch: Observer = {
    observe(step) {
      if (step.to <= from) return;
      acting.at((step.from + step.to) / 2);
      if (acting.out.every((level) => level === 0)) return;
      timeInForce += step.to - Math.max(step.from, from);
      [lifted, whenLifted] = [step.to, load.last];
    },
    restart() {
      [timeInForce, lifted, whenLifted] = [0, until, Infinity];
    },
  };
  solve(until, [
    ...gauges.flatMap((own) => [own.load, own.curve]),
    cases,
    ...followed.map(({ observer }) => observer),
    stopwatch,
  ]);

  const casesBy = cases.columns.map(([first, last]) => last - first);
  const totals = followed.map(({ read }) => read());
  const broken = [
    ...gauges.map(
      (own) => [own.watch, own.load.peak + own.load.last + sum(casesBy) + sum(own.curve.columns[0])] as const,
    ),
    ...totals.map((total, k) => [frame.totals?.[k].name, total] as const),
  ].find(([, value]) => !Number.isFinite(value));
  if (broken)
    throw new SolveError(
      `${broken[0] ?? "The prevalence"} is not always a finite number. Check its formula for a division by zero.`,
    );

  const pursued = gauges.filter(
    (own) => own.capacity < Infinity && (frame.seeksPeaks || own.load.peak <= own.capacity),
  );
  const follow = (end: number): Load[] => {
    const loads = pursued.map(({ probe, capacity }) => new Load(probe, until, capacity));
    solve(end, loads);
    return loads;
  };
  const peaks = pursued.map((own) => own.load.peak);
  const later =
    horizon !== undefined && pursued.length > 0 ? lookAhead(follow, peaks, { until, horizon, tolerance }) : [];
  const [watched, ...further] = gauges.map((own): Gauged => ({
    peak: own.load.peak,
    peakTime: own.load.peakTime,
    timeOverCapacity: own.load.timeOver,
    firstOver: Math.min(own.load.firstOver, until),
    curve: own.curve.columns[0],
    ...(later[pursued.indexOf(own)] && { later: later[pursued.indexOf(own)] }),
  }));
  // Each infection has a copy for every group, one after the other.
  const casesByGroup = (model.strata?.groups ?? []).map(() => 0);
  if (model.strata) casesBy.forEach((cases, flow) => (casesByGroup[flow % casesByGroup.length] += cases));
  return {
    ...watched,
    cases: sum(casesBy),
    casesByGroup,
    timeInForce,
    last: load.last,
    rising: load.rising,
    revived: load.trough < 1,
    wipedOut: lifted < until && whenLifted < 1 && load.last < 1,
    tolerance,
    ...(further.length > 0 && { further }),
    ...(totals.length > 0 && { totals }),
  };
}
