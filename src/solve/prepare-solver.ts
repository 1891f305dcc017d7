import { InputError } from "../errors/input-error.ts";
import { suggestName } from "../errors/nearest-name.ts";
import type { Model } from "../model/model.ts";
import { evaluateConstant, findParameter } from "../model/parameters.ts";
import { pooledVector } from "../numerics/pooled-vector.ts";
import type { Equations } from "./equations/equations.ts";
import { lowerModel } from "./equations/lower-model.ts";
import type { Integrator } from "./integrator.ts";
import { accuracyFor, defaultTolerance, integratorFor } from "./integrator-for.ts";
import type { Probe } from "./probe.ts";
import type { Id } from "./program/graph.ts";
import { Sampler } from "./sampler.ts";
import { SolveError } from "./solve-error.ts";
import { tangentIntegratorFor } from "./tangent-integrator.ts";

/** A compartment, defined value or flow at a time, or the people that a flow has moved since the start. */
export type Reading = { value: string } | { total: string };

export interface SolverOptions {
  /** The parameters that each call gives values for. The rest come from the model. */
  names: readonly string[];
  readings: readonly Reading[];
  /** As in `simulate`, but aimed at and not verified. */
  tolerance?: number;
  /** A search does better to give up on a hard point than to finish it. */
  mostSteps?: number;
}

export interface Solver {
  /** Takes values in the order of `names`, and rising times from the model's start. Gives a column for each reading. */
  (values: ArrayLike<number>, times: ArrayLike<number>): Float64Array[];
  /**
   * The columns' exact derivatives by each of `varied`, which are among `names`, from one further solve. A parameter is
   * left out where differences must serve: see `hasTangent`. All are left out where the solution is stiff,
   * or a trough is so deep that its unknowns are reworked.
   */
  derivatives(
    values: ArrayLike<number>,
    times: ArrayLike<number>,
    varied: readonly string[],
  ): Map<string, Float64Array[]>;
}

function nodesOf({ values, totals, flows }: Equations, readings: readonly Reading[]): Id[] {
  return readings.map((reading) => {
    const [name, ids, known] = "value" in reading ? [reading.value, values, values] : [reading.total, totals, flows];
    const id = ids.get(name);
    if (id === undefined)
      throw new InputError(`The model has no "${name}" to read. ${suggestName(name, known.keys())}`);
    return id;
  });
}

/** The first row of a column that is not finite, or −1. */
function brokenRow(column: Float64Array): number {
  for (let row = 0; row < column.length; row++) if (!Number.isFinite(column[row])) return row;
  return -1;
}

/**
 * The fast path for solving one model many times. It does not check the parameters' limits, and throws a SolveError
 * where the model has no finite solution.
 */
export function prepareSolver(model: Model, { names, readings, tolerance, mostSteps = 20_000 }: SolverOptions): Solver {
  for (const name of names) findParameter(model, name);
  const given = new Set(names);
  const sources = model.parameters.map(({ name }) => names.indexOf(name));
  const totalled = readings.flatMap((reading) => ("total" in reading ? reading.total : []));
  const named = Object.fromEntries(model.parameters.map(({ name }) => [name, NaN]));
  const ordered = new Float64Array(model.parameters.length);
  let last: { integrator: Integrator; probe: Probe } | undefined;
  /** How the latest solve went, if it ended well. Its values are in `ordered`. */
  let solved: { until: number; differenced: boolean } | undefined;

  const endOf = (times: ArrayLike<number>): number => times[times.length - 1] ?? model.start;
  const sample = (
    { integrator, probe }: { integrator: Integrator; probe: Probe },
    times: ArrayLike<number>,
  ): { sampler: Sampler<Float64Array>; differenced: boolean } => {
    const columns: Float64Array[] = [];
    while (columns.length < probe.out.length) columns.push(pooledVector(times.length));
    const sampler = new Sampler(probe, times, columns);
    const { accuracy, kernelAccuracy } = accuracyFor(integrator, tolerance ?? defaultTolerance(integrator));
    const settings = { start: model.start, until: endOf(times), accuracy, kernelAccuracy, mostSteps };
    const { implicit, troughs } = integrator.run(ordered, settings, [sampler]);
    return { sampler, differenced: implicit || troughs?.reworked === true };
  };

  const solve = (values: ArrayLike<number>, times: ArrayLike<number>): Float64Array[] => {
    solved = undefined;
    model.parameters.forEach(({ name, value }, index) => {
      ordered[index] = named[name] = sources[index] < 0 ? evaluateConstant(value, named) : values[sources[index]];
      if (!Number.isFinite(ordered[index])) throw new SolveError(`The parameter ${name} is ${ordered[index]}.`);
    });
    if (times[0] < model.start) throw new SolveError(`Time ${times[0]} is before the model's start, ${model.start}.`);
    const integrator = integratorFor(model, named, given, totalled);
    if (last?.integrator !== integrator)
      last = { integrator, probe: integrator.probe(nodesOf(integrator.system.equations, readings)) };
    const { sampler, differenced } = sample(last, times);
    for (const column of sampler.ordinary ? [] : sampler.columns) {
      const row = brokenRow(column);
      if (row >= 0) throw new SolveError(`The solution is ${column[row]} at time ${times[row]}.`);
    }
    solved = { until: endOf(times), differenced };
    return sampler.columns as Float64Array[];
  };

  let request: string | undefined;
  const lower = (): { equations: Equations; readings: Id[] } => {
    const equations = lowerModel(model, named, given, totalled);
    return { equations, readings: nodesOf(equations, readings) };
  };
  const derivatives: Solver["derivatives"] = (values, times, varied) => {
    const found = new Map<string, Float64Array[]>();
    const isLatest = sources.every((source, index) => source < 0 || ordered[index] === values[source]);
    if (!isLatest || solved?.until !== endOf(times)) solve(values, times);
    if (!last || solved?.differenced) return found;
    request ??= JSON.stringify([names, readings]);
    const tangents = tangentIntegratorFor(last.integrator, `${request}${varied}`, { model, given, varied, lower });
    if (!tangents) return found;
    const { columns } = sample(tangents, times).sampler;
    tangents.exact.forEach((name, index) => {
      const own = columns.slice(index * readings.length, (index + 1) * readings.length);
      if (own.every((column) => brokenRow(column) < 0)) found.set(name, own);
    });
    return found;
  };
  return Object.assign(solve, { derivatives });
}
