import { checkNumber, obeys } from "../errors/checks.ts";
import { InputError } from "../errors/input-error.ts";
import { suggestName } from "../errors/nearest-name.ts";
import { formatNumber } from "../errors/wording.ts";
import { blame } from "./culprit.ts";
import type { Expression } from "./expression.ts";
import type { Model, Parameter } from "./model.ts";
import { applyOperation } from "./operations.ts";

export type Values = Readonly<Record<string, number>>;

/** The value of a formula in numbers and the given names. */
export function evaluateConstant(expression: Expression, values: Values): number {
  if (expression.type === "number") return expression.value;
  if (expression.type === "call") {
    return applyOperation(
      expression.callee,
      expression.arguments.map((part) => evaluateConstant(part, values)),
    );
  }
  const name = expression.type === "name" ? expression.name : expression.compartment;
  if (Object.hasOwn(values, name)) return values[name];
  throw new InputError(`Unknown parameter "${name}". ${suggestName(name, Object.keys(values))}`);
}

/** Refuses a name that is not one of the model's parameters. */
export function findParameter(model: Model, name: string): Parameter {
  const parameter = model.parameters.find((candidate) => candidate.name === name);
  if (parameter) return parameter;
  const names = model.parameters.map((candidate) => candidate.name);
  throw new InputError(`The model ${model.name} has no parameter "${name}". ${suggestName(name, names)}`);
}

/**
 * The value of every parameter: the given ones, checked against their limits, and the rest from the model file.
 * A formula's result need only be finite, since the limits of a parameter bound what may be set or estimated.
 */
export function resolveParameters(model: Model, given: Values = {}): Record<string, number> {
  for (const name in given) {
    const parameter = findParameter(model, name);
    if (!obeys(given[name], parameter)) checkNumber(`The parameter ${name}`, given[name], parameter);
  }
  const values: Record<string, number> = {};
  for (const { name, value } of model.parameters) {
    values[name] = Object.hasOwn(given, name) ? given[name] : evaluateConstant(value, values);
    if (!Number.isFinite(values[name])) {
      const message = `The formula for the parameter ${name} gives ${values[name]}. Check the values that it uses.`;
      throw blame(new InputError(message), { name, zeros: Object.keys(values).filter((used) => values[used] === 0) });
    }
  }
  return values;
}

/** A parameter's unit. A power that names another parameter takes its value: "1/day^order" becomes "1/day^0.7". */
export function unitOf({ unit }: Parameter, values: Values): string | undefined {
  if (!unit?.includes("^")) return unit;
  return unit.replace(/\^([\p{L}_][\p{L}\p{N}_]*)/gu, (written, name: string) => {
    if (!Object.hasOwn(values, name)) return written;
    return values[name] === 1 ? "" : `^${formatNumber(values[name])}`;
  });
}
