import { checkNumber } from "../../src/errors/checks.ts";
import { nameChanges, withChanges, type Change } from "../../src/model/measures/changes.ts";
import type { Model } from "../../src/model/model.ts";
import type { Values } from "../../src/model/parameters.ts";
import { simulate, type SimulateOptions, type Simulation } from "../../src/solve/simulate.ts";
import type { Settings } from "../link/settings.ts";

export type Intervention = Settings["explore"]["intervention"];

/** The first of these that names any parameter is cut. The third is for models with a rate for each stage. Failing all, a declared role decides. */
const TRANSMISSION_NAMES = [/^transmission$/, /^(beta|β)$/, /symptomaticTransmission$/, /^R0$/];

/** The changes that cut a model's transmission for a time. None, if it has no parameter that is known to measure it. */
export function changesFor(model: Model, values: Values, { from, duration, percent }: Intervention): Change[] {
  checkNumber("The intervention's start", from, { min: 0 });
  checkNumber("The intervention's length", duration, { above: 0 });
  checkNumber("The cut in transmission", percent, { min: 0, max: 100 });
  const names = model.parameters.map(({ name }) => name);
  const pattern = TRANSMISSION_NAMES.find((each) => names.some((name) => each.test(name)));
  const start = Math.max(from, model.start);
  // Ten digits keep the printed command short, and are far finer than the solver's tolerance.
  const round = (value: number): number => Number(value.toPrecision(10));
  return model.parameters
    .filter(({ name, role }) => (pattern ? pattern.test(name) : role === "transmission"))
    .map(({ name }) => name)
    .flatMap((parameter) => {
      const restored = { parameter, value: round(values[parameter]), time: round(Math.max(from + duration, start)) };
      const cut = { parameter, value: round(values[parameter] * (1 - percent / 100)), time: start };
      return restored.time > start ? [cut, restored] : [restored];
    });
}

const changedModels = new WeakMap<Model, Map<string, Model>>();

/** As `simulate` with `withChanges`. The values and times go in as parameters, so a drag compiles nothing afresh. */
export function simulateChanges(model: Model, changes: Change[], options: SimulateOptions): Simulation {
  const parameters = { ...options.parameters };
  const key = JSON.stringify([changes.map(({ parameter }) => parameter), Object.keys(parameters)]);
  const known = changedModels.get(model) ?? new Map<string, Model>();
  const changed = known.get(key) ?? withChanges(model, changes, parameters);
  changedModels.set(model, known.set(key, changed));
  for (const { value, time, valueName, timeName } of nameChanges(model, changes))
    Object.assign(parameters, { [valueName]: value, [timeName]: time });
  return simulate(changed, { ...options, parameters });
}
