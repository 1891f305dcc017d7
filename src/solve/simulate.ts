import { checkNumber } from "../errors/checks.ts";
import { messagesOf, notice, passedOn, type Notice } from "../errors/notice.ts";
import { formatNumber } from "../errors/wording.ts";
import { blame } from "../model/culprit.ts";
import type { Model } from "../model/model.ts";
import { resolveParameters, unitOf, type Values } from "../model/parameters.ts";
import { rolesOf } from "../model/roles.ts";
import { withGiven } from "../model/strata/stratify.ts";
import { wholePopulation } from "../model/whole-population.ts";
import { mayOvershoot } from "./equations/equations.ts";
import type { RunReport } from "./integrator.ts";
import { defaultTolerance } from "./integrator-for.ts";
import { DEFAULT_SPAN, outputTimes } from "./output-times.ts";
import { type Cycle, cycleOf, reproductionAt } from "./reproduction.ts";
import { columnsOf, Problem } from "./solution.ts";
import { solutionConcerns } from "./solution-warnings.ts";
import { SolveError } from "./solve-error.ts";
import { addStrata, casesIn, type Stratum } from "./strata.ts";

export const SIMULATION_FORMAT = 1;

export interface SimulateOptions {
  parameters?: Values;
  /** The last time. By default, 365 after the model's start. */
  until?: number;
  /** The time between outputs, 1 by default. It has no effect on accuracy. */
  every?: number;
  /** The error allowed in any count, as a share of the population: 1e-6 by default, and 1e-4 for models with memory. */
  tolerance?: number;
}

/** Counts are in people. The peak and the final size come from the whole solution, not from the output times. */
export interface SimulationSummary extends Cycle {
  R0: number | null;
  generationTime: number | null;
  /** The highest prevalence. */
  peak: number | null;
  peakTime: number | null;
  /** The first cases, and every infection up to the last time. */
  finalSize: number | null;
  /** The number present at the start, with susceptibles who are only a formula such as N − I − R. */
  population: number;
  /** Set where the peak and the final size are no shares of `population`: it leaves people out, or has vectors in it. */
  noShares?: true;
  /** With Caputo derivatives of unequal order: the people made from nothing, or lost if negative. */
  imbalance?: number;
  /** With groups: the factor on the contact matrix that gives the whole its R0. */
  contactScale?: number;
}

export interface Simulation {
  format: 1;
  model: string;
  parameters: Record<string, number>;
  units: Record<string, string>;
  time: number[];
  /** Compartments, defined values and triggers. */
  states: Record<string, number[]>;
  /** People per unit of time. A group that leaves a fixed stay all at once is in `cumulative` but not here. */
  flows: Record<string, number[]>;
  /** The people moved since the start by each infection flow, and by the observed flow. */
  cumulative: Record<string, number[]>;
  /** Each time that a trigger turned on or off. */
  switched: RunReport["switched"];
  summary: SimulationSummary;
  /** With groups: each one's outcome, patch by patch with the age groups inside. */
  strata?: Stratum[];
  /** With several dimensions: the outcome of each patch, of each age group and so on. */
  strataBy?: Record<string, Stratum[]>;
  /** `error` is an estimate, as a share of the population. It is null for a short ordinary solve, which needs none,
   * and 1 where a wave may have been lost. */
  solver: { method: "explicit" | "implicit"; steps: number; tolerance: number; error: number | null };
  /** `warnings` holds their messages. */
  concerns: Notice[];
  warnings: string[];
}

/** A count that is below zero by less than the error allowed is zero. */
function liftToZero(counts: number[][], slack: number): void {
  for (const column of counts)
    for (let row = 0; row < column.length; row++) if (column[row] < 0 && column[row] > -slack) column[row] = 0;
}

/** A count must be finite. A defined value, such as a ratio, may not be, and is then warned of. */
function checkFinite(model: Model, columns: number[][], time: number[], concerns: Notice[]): void {
  const { states, flows, cumulative } = columnsOf(model);
  [...states, ...flows, ...cumulative].forEach((name, index) => {
    const row = columns[index].findIndex((value) => !Number.isFinite(value));
    if (row < 0) return;
    const fault = `${name} is ${formatNumber(columns[index][row])} at time ${formatNumber(time[row])}. Check its formula for a division by zero.`;
    if (index < model.compartments.length) throw blame(new SolveError(fault), { name });
    concerns.push(notice("model", "not-finite", fault, { name, time: time[row] }));
  });
}

function nameColumns(names: string[], columns: number[][], first: number): Record<string, number[]> {
  const named: Record<string, number[]> = {};
  for (let index = 0; index < names.length; index++) named[names[index]] = columns[first + index];
  return named;
}

/**
 * Solves a model. The method follows from what the model contains.
 *
 * @example simulate(builtinModel("sir-delay"), { parameters: { R0: 2.5 }, until: 150 }).summary.peak;
 */
export function simulate(original: Model, options: SimulateOptions = {}): Simulation {
  const { parameters: given = {}, until = original.start + DEFAULT_SPAN, every = 1 } = options;
  const model = original.strata ? withGiven(original, Object.keys(given)) : original;
  const parameters = resolveParameters(model, given);
  const names = columnsOf(model);
  const time = outputTimes(
    model.start,
    until,
    every,
    names.states.length + names.flows.length + names.cumulative.length,
  );
  const problem = new Problem(model, parameters, new Set(Object.keys(given)));
  const tolerance = checkNumber("tolerance", options.tolerance ?? defaultTolerance(problem.integrator), {
    min: 1e-12,
    max: 0.01,
  });
  const solution = problem.solveWithin(time, until, tolerance);
  const { equations } = problem.integrator.system;
  const { columns, ordinary, extremes, report, final, error } = solution;
  const concerns = solutionConcerns(model, equations, solution, { until, tolerance });
  if (model.warnings) concerns.unshift(...passedOn("model", model.warnings));
  if (!ordinary && !mayOvershoot(equations))
    liftToZero(columns.slice(0, model.compartments.length), tolerance * report.population);
  const finalSize = rolesOf(model).infections.length > 0 ? casesIn(model, solution) : null;
  const whole = wholePopulation(model, parameters, report.population);
  if (finalSize !== null && whole !== undefined && finalSize > (1 + 10 * tolerance) * whole) {
    concerns.push(
      notice(
        "model",
        "reinfection",
        "The final size is larger than the population, because it counts every infection, repeated ones and those of newcomers too.",
        { finalSize },
      ),
    );
  }
  if (!ordinary) checkFinite(model, columns, time, concerns);
  const reproduction = reproductionAt(model, parameters, false);
  const { R0, generationTime, reason } = reproduction;
  if (reason) concerns.push(notice("model", "undefined-R0", reason));
  const peaks = equations.prevalence !== undefined;
  const summary: SimulationSummary = {
    R0,
    generationTime,
    peak: peaks ? extremes.peak.value : null,
    peakTime: peaks ? extremes.peak.time : null,
    finalSize,
    population: whole ?? report.population,
  };
  if (reproduction.hostToHostR0 !== undefined) Object.assign(summary, cycleOf(reproduction));
  if (whole === undefined) summary.noShares = true;
  if (equations.imbalance !== undefined) summary.imbalance = final.imbalance;
  const units: Record<string, string> = {};
  for (const parameter of model.parameters)
    if (parameter.unit) units[parameter.name] = unitOf(parameter, parameters) ?? "";
  const solver = { method: report.implicit ? "implicit" : "explicit", steps: report.steps, tolerance, error } as const;
  const { switched } = report;
  const run: Simulation = {
    format: SIMULATION_FORMAT,
    model: model.name,
    parameters,
    units,
    time,
    states: nameColumns(names.states, columns, 0),
    flows: nameColumns(names.flows, columns, names.states.length),
    cumulative: nameColumns(names.cumulative, columns, names.states.length + names.flows.length),
    switched,
    summary,
    solver,
    concerns,
    warnings: messagesOf(concerns),
  };
  if (model.strata) addStrata(run, model, model.strata, solution);
  return run;
}
