// The small steps that transformations from model to model share.
import { call, constant, type Expression } from "./expression.ts";
import type { Model } from "./model.ts";
import { resolveParameters, type Values } from "./parameters.ts";

/** Returns a function that hands out names which neither the model nor an earlier call has taken. */
export function nameMaker({
  parameters,
  compartments,
  definitions,
  flows,
  triggers,
}: Model): (wanted: string) => string {
  const taken = new Set([parameters, compartments, definitions, flows, triggers].flat().map(({ name }) => name));
  return (wanted) => {
    let name = wanted;
    for (let copy = 2; taken.has(name); copy++) name = `${wanted}_${copy}`;
    taken.add(name);
    return name;
  };
}

/** A model in which these parameters have these numbers as their own, and so follow no formula. */
export function withValues(model: Model, values: Values): Model {
  resolveParameters(model, values);
  const parameters = model.parameters.map((parameter) =>
    Object.hasOwn(values, parameter.name) ? { ...parameter, value: constant(values[parameter.name]) } : parameter,
  );
  return { ...model, parameters };
}

export const withWarnings = (model: Model, warnings: readonly string[]): Model => ({
  ...model,
  warnings: [...new Set([...(model.warnings ?? []), ...warnings])],
});

export const productOf = (factors: readonly Expression[]): Expression =>
  factors.length === 0 ? constant(1) : factors.reduce((product, factor) => call("*", product, factor));
