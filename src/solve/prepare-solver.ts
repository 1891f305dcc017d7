import { InputError } from "../errors/input-error.ts";
import { suggestName } from "../errors/nearest-name.ts";
import type { Model } from "../model/model.ts";
import { evaluateConstant, findParameter } from "../model/parameters.ts";
import { pooledVector } from "../numerics/pooled-vector.ts";
import type { Integrator } from "./integrator.ts";
import { accuracyFor, defaultTolerance, integratorFor } from "./integrator-for.ts";
import type { Probe } from "./probe.ts";
import { Sampler } from "./sampler.ts";
import { SolveError } from "./solve-error.ts";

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

/** Takes values in the order of `names`, and rising times from the model's start. Gives a column for each reading. */
export type Solver = (values: ArrayLike<number>, times: ArrayLike<number>) => Float64Array[];

function probeFor(integrator: Integrator, readings: readonly Reading[]): Probe {
  const { values, totals, flows } = integrator.system.equations;
  const ids = readings.map((reading) => {
    const [name, ids, known] = "value" in reading ? [reading.value, values, values] : [reading.total, totals, flows];
    const id = ids.get(name);
    if (id === undefined)
      throw new InputError(`The model has no "${name}" to read. ${suggestName(name, known.keys())}`);
    return id;
  });
  return integrator.probe(ids);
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
  return (values, times) => {
    model.parameters.forEach(({ name, value }, index) => {
      ordered[index] = named[name] = sources[index] < 0 ? evaluateConstant(value, named) : values[sources[index]];
      if (!Number.isFinite(ordered[index])) throw new SolveError(`The parameter ${name} is ${ordered[index]}.`);
    });
    if (times[0] < model.start) throw new SolveError(`Time ${times[0]} is before the model's start, ${model.start}.`);
    const integrator = integratorFor(model, named, given, totalled);
    if (last?.integrator !== integrator) last = { integrator, probe: probeFor(integrator, readings) };
    const sampler = new Sampler(
      last.probe,
      times,
      readings.map(() => pooledVector(times.length)),
    );
    const { accuracy, kernelAccuracy } = accuracyFor(integrator, tolerance ?? defaultTolerance(integrator));
    const until = times[times.length - 1] ?? model.start;
    integrator.run(ordered, { start: model.start, until, accuracy, kernelAccuracy, mostSteps }, [sampler]);
    for (const column of sampler.ordinary ? [] : sampler.columns) {
      for (let row = 0; row < column.length; row++) {
        if (!Number.isFinite(column[row]))
          throw new SolveError(`The solution is ${column[row]} at time ${times[row]}.`);
      }
    }
    return sampler.columns as Float64Array[];
  };
}
