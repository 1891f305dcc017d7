import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import { formatNumber } from "../../errors/wording.ts";
import type { Model } from "../../model/model.ts";
import { mainParameter } from "../../model/parameter-roles.ts";
import { findParameter, resolveParameters, type Values } from "../../model/parameters.ts";
import { GENERATION_DIGITS, reproduction, reproductionAt } from "../../solve/reproduction.ts";
import type { FitOptions } from "../fit/options.ts";

/** A parameter that is not estimated, but chosen at every point so that the mean generation time stays as given. */
export interface Tie {
  name: string;
  /** Throws an InputError where no value will do. */
  valueFor(others: Values): number;
}

/** The parameter to tie: the infectious period, or in a model without one the first that moves the generation time. */
function parameterToTie(model: Model, set: Values): string {
  const period = mainParameter(model, "period");
  if (period !== undefined) {
    if (!Object.hasOwn(set, period)) return period;
    throw new InputError(`${option("generationTime")} chooses ${period}, which ${option("set")} also gives. Keep one.`);
  }
  const given = Object.fromEntries(
    model.parameters.flatMap(({ name }) => (Object.hasOwn(set, name) ? [[name, set[name]]] : [])),
  );
  const values = resolveParameters(model, given);
  const usual = reproduction(model, given).generationTime;
  const found = model.parameters
    .filter(({ name, whole }) => !whole && !Object.hasOwn(set, name) && values[name] > 0)
    .sort((a, b) => Number(b.fit) - Number(a.fit))
    .find(({ name, min = 0 }) => {
      const moved = reproduction(model, {
        ...given,
        [name]: values[name] * (0.99 * values[name] < min ? 1.01 : 0.99),
      }).generationTime;
      return usual !== null && moved !== null && Math.abs(moved / usual - 1) > 1e-4;
    });
  if (!found)
    throw new InputError(
      `No parameter of ${model.name} sets a mean generation time. Drop ${option("generationTime")} and use ${option("set")}.`,
    );
  return found.name;
}

/** Where a model has no mean generation time, as with power-law incidence, the tied parameter is that time itself. */
export function tie(model: Model, name: string, wanted: number): Tie {
  // A model's own has only so many digits, so it could never equal a time such as 5.9 / 7.
  const generationTime = Number(wanted.toPrecision(GENERATION_DIGITS));
  const { min = 0, max = Infinity } = findParameter(model, name);
  const clamp = (value: number): number => Math.min(max, Math.max(min, value));
  const valueFor = (others: Values): number => {
    let value = clamp(generationTime);
    let previous: { value: number; time: number } | undefined;
    // The secant method, which needs one step where the generation time is linear in the parameter.
    for (let step = 0; step < 30; step++) {
      const time = reproductionAt(model, resolveParameters(model, { ...others, [name]: value }), false).generationTime;
      if (time === null) return clamp(generationTime);
      if (Math.abs(time / generationTime - 1) < 1e-9) return value;
      const next = previous
        ? value + ((generationTime - time) * (value - previous.value)) / (time - previous.time)
        : (value * generationTime) / time;
      previous = { value, time };
      value = clamp(Math.max(next, value / 10));
      if (!Number.isFinite(value) || value === previous.value) break;
    }
    throw new InputError(
      `No value of ${name} gives a mean generation time of ${formatNumber(generationTime)}. Check ${option("generationTime")} against the periods in ${option("set")}.`,
    );
  };
  return { name, valueFor };
}

export function tieToGenerationTime(model: Model, { generationTime, set = {} }: FitOptions): Tie | undefined {
  return generationTime === undefined ? undefined : tie(model, parameterToTie(model, set), generationTime);
}
