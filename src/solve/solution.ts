import { flowsIn } from "../model/flow-sums.ts";
import type { Model } from "../model/model.ts";
import type { Values } from "../model/parameters.ts";
import { rolesOf } from "../model/roles.ts";
import { Extremes } from "./extremes.ts";
import type { Integrator, RunReport } from "./integrator.ts";
import { accuracyFor, hasMemory, integratorFor } from "./integrator-for.ts";
import type { Probe } from "./probe.ts";
import type { Id } from "./program/graph.ts";
import { Sampler } from "./sampler.ts";
import type { Observer } from "./step.ts";

/** The series that a simulation reports, in the order of its columns. */
export interface Columns {
  /** The compartments, then the defined values and the triggers. */
  states: string[];
  flows: string[];
  /** The flows with running totals: the infections, and the flow that is observed. */
  cumulative: string[];
}

/** One pass of the solver over a model. */
export interface Solution {
  columns: number[][];
  /** Whether every value in them is finite, and none negative. */
  ordinary: boolean;
  extremes: Extremes;
  /** At the end: each compartment, each running total, and the people made by unequal orders. */
  final: { counts: number[]; totals: number[]; imbalance: number };
  report: RunReport;
  /** An estimate, as a share of the population, if one was needed. */
  error: number | null;
}

const MOST_STEPS = 2_000_000;
/** Over more steps than this an ordinary model is not one outbreak, and small errors have time to grow. */
const TRUSTED_STEPS = 400;
const MOST_REFINEMENTS = 3;

/** A second solve would lose the same wave, and so agree with the first. */
const mayLackWave = ({ report }: Solution): boolean => report.troughs?.lostAt !== undefined || report.overwhelmed;

/** With more groups than this in several dimensions, only the totals of each patch, age group and so on are reported. */
const MOST_REPORTED_GROUPS = 200;

/** The names in a divided model that results leave out. */
export function unreportedIn({ strata }: Model): Set<string> {
  if (!strata) return new Set();
  const { groups, margins, workings, moves } = strata;
  const crowd = margins.length > 0 && groups.length > MOST_REPORTED_GROUPS ? groups : [];
  return new Set([...workings, ...moves, ...crowd.flatMap(({ names }) => Object.values(names))]);
}

const columnsByModel = new WeakMap<Model, Columns>();

export function columnsOf(model: Model): Columns {
  let columns = columnsByModel.get(model);
  if (columns) return columns;
  const names = (members: readonly { name: string }[]): string[] => members.map(({ name }) => name);
  const unreported = unreportedIn(model);
  const reported = (members: readonly { name: string }[]): string[] =>
    names(members).filter((name) => !unreported.has(name));
  const { incidence = "" } = model.observe;
  const totalled = new Set([...names(rolesOf(model).infections), ...(flowsIn(model, incidence) ?? [])]);
  columns = {
    states: [...names(model.compartments), ...reported(model.definitions), ...names(model.triggers)],
    flows: reported(model.flows),
    cumulative: names(model.flows).filter((name) => totalled.has(name)),
  };
  columnsByModel.set(model, columns);
  return columns;
}

interface Readers {
  series: Probe;
  height: Probe;
  summary: Probe;
}

const readersByIntegrator = new WeakMap<Integrator, Readers>();

function readersOf(integrator: Integrator, { states, flows, cumulative }: Columns): Readers {
  let readers = readersByIntegrator.get(integrator);
  if (readers) return readers;
  const { values, totals, compartments, prevalence, imbalance } = integrator.system.equations;
  const ids = (names: Iterable<string>, among: Map<string, Id>): Id[] =>
    [...names].map((name) => among.get(name) as Id);
  const counts = ids(compartments.keys(), values);
  const series = [...ids([...states, ...flows], values), ...ids(cumulative, totals)];
  const summary = [
    prevalence ?? counts[0],
    ...counts,
    ...ids(cumulative, totals),
    ...(imbalance === undefined ? [] : [imbalance]),
  ];
  readers = {
    series: integrator.probe(series),
    height: integrator.probe([summary[0]]),
    summary: integrator.probe(summary),
  };
  readersByIntegrator.set(integrator, readers);
  return readers;
}

/** A model with its parameters, ready to be solved at any tolerance. */
export class Problem {
  readonly integrator: Integrator;
  private readonly model: Model;
  private readonly parameters: number[];

  constructor(model: Model, values: Values, given: ReadonlySet<string>) {
    this.model = model;
    this.parameters = model.parameters.map(({ name }) => values[name]);
    this.integrator = integratorFor(model, values, given, columnsOf(model).cumulative);
  }

  /** Solves once. Any further `observers` see every step. */
  solve(times: readonly number[], until: number, tolerance: number, observers: readonly Observer[] = []): Solution {
    const { model, integrator } = this;
    const names = columnsOf(model);
    const { series, height, summary } = readersOf(integrator, names);
    const columns: number[][] = [];
    for (let column = 0; column < series.out.length; column++) columns.push(times.slice());
    const count = model.compartments.length;
    const extremes = new Extremes(height, summary, count);
    const { accuracy, kernelAccuracy } = accuracyFor(integrator, tolerance);
    const settings = { start: model.start, until, accuracy, kernelAccuracy, mostSteps: MOST_STEPS };
    const sampler = new Sampler(series, times, columns);
    const report = integrator.run(this.parameters, settings, [sampler, extremes, ...observers]);
    const counts = model.compartments.map((_, index) => summary.out[1 + index]);
    const totals = names.cumulative.map((_, index) => summary.out[1 + count + index]);
    return {
      columns,
      ordinary: sampler.ordinary,
      extremes,
      report,
      error: null,
      final: { counts, totals, imbalance: summary.out[1 + count + totals.length] ?? 0 },
    };
  }

  /** The largest gap between two solutions' counts, as a share of the population. */
  private gap(first: Solution, second: Solution): number {
    let gap = Math.abs(first.extremes.peak.value - second.extremes.peak.value);
    first.final.counts.forEach((count, index) => {
      const [a, b] = [first.columns[index], second.columns[index]];
      gap = Math.max(gap, Math.abs(count - second.final.counts[index]));
      for (let row = 0; row < a.length; row++) gap = Math.max(gap, Math.abs(a[row] - b[row]));
    });
    return gap / (Math.max(first.report.population, first.extremes.highest.value) || 1);
  }

  /**
   * Solves to a tolerance. Where step control alone cannot be trusted, the error is estimated from a second solve at
   * ten times the tolerance, and the solve is tightened until the estimate is within it or stops falling.
   */
  solveWithin(times: readonly number[], until: number, tolerance: number): Solution {
    let solution = this.solve(times, until, tolerance);
    const { steps, troughs } = solution.report;
    if (mayLackWave(solution)) return { ...solution, error: 1 };
    if (!hasMemory(this.integrator) && steps <= TRUSTED_STEPS && !troughs?.deep) return solution;
    // Errors follow the tolerance, so the finer solve's is a ninth of the gap. A quarter leaves a margin.
    let error = this.gap(solution, this.solve(times, until, 10 * tolerance)) / 4;
    for (let round = 1; round <= MOST_REFINEMENTS && error > tolerance; round++) {
      const finer = this.solve(times, until, tolerance / 10 ** round);
      const gap = this.gap(finer, solution);
      [solution, error] = [finer, gap / 4 < error / 2 ? gap / 4 : gap];
    }
    return { ...solution, error: mayLackWave(solution) ? 1 : error };
  }
}
