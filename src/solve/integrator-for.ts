import type { Model } from "../model/model.ts";
import type { Values } from "../model/parameters.ts";
import { lowerModel } from "./equations/lower-model.ts";
import { structureOf } from "./equations/structure.ts";
import { Integrator, type RunSettings } from "./integrator.ts";

const MOST_KEPT = 32;
const compiled = new WeakMap<
  Model,
  { structure: ReturnType<typeof structureOf>; integrators: Map<string, Integrator> }
>();

/**
 * A model compiled for these values, with running totals of the flows in `totalled`. `given` are the parameters that
 * were set. A model is compiled once for each structure, and the result is shared: finish one solve before the next.
 */
export function integratorFor(
  model: Model,
  values: Values,
  given: ReadonlySet<string>,
  totalled: readonly string[],
): Integrator {
  let entry = compiled.get(model);
  if (!entry) compiled.set(model, (entry = { structure: structureOf(model), integrators: new Map() }));
  const key = `${entry.structure(values, given)} ${totalled.length === 1 ? totalled[0] : totalled}`;
  let integrator = entry.integrators.get(key);
  if (!integrator) {
    if (entry.integrators.size >= MOST_KEPT) entry.integrators.clear();
    entry.integrators.set(key, (integrator = new Integrator(lowerModel(model, values, given, totalled))));
  }
  return integrator;
}

export const hasMemory = ({ system }: Integrator): boolean => system.equations.banks.length > 0;

/** The error to stay below, as a share of the population, unless the user sets one. */
export const defaultTolerance = (integrator: Integrator): number => (hasMemory(integrator) ? 1e-4 : 1e-6);

/** The accuracy of single steps and of kernels that keeps the error of an ordinary epidemic within a tolerance. */
export function accuracyFor(
  integrator: Integrator,
  tolerance: number,
): Pick<RunSettings, "accuracy" | "kernelAccuracy"> {
  const share = hasMemory(integrator) ? 1 : 0.5;
  return {
    accuracy: Math.max(1e-14, share * tolerance),
    kernelAccuracy: Math.min(1e-4, Math.max(1e-10, tolerance / 10)),
  };
}
