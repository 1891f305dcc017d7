import { checkNumber } from "../../errors/checks.ts";
import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import { nameMaker } from "../editing.ts";
import { call, constant, type Expression, named } from "../expression.ts";
import type { Model, Parameter } from "../model.ts";
import { findParameter, type Values } from "../parameters.ts";
import { alterCourse } from "./course.ts";
import { checkActs, sideEffects } from "./influence.ts";

export const MOST_CHANGES = 200;

/** A parameter takes a new value from one time on. */
export interface Change {
  parameter: string;
  value: number;
  time: number;
}

/** A change, with the parameters that hold its value and its time. */
export interface NamedChange extends Change {
  valueName: string;
  timeName: string;
}

/** The changes in order of time, with the names that `withChanges` gives them: `R0_change1` and `R0_change1_time`. */
export function nameChanges(model: Model, changes: readonly Change[]): NamedChange[] {
  if (changes.length > MOST_CHANGES)
    throw new InputError(
      `There are ${changes.length} changes, and the limit is ${MOST_CHANGES}. Use a table in a scenario file.`,
    );
  const fresh = nameMaker(model);
  const sorted = changes.toSorted((a, b) => a.time - b.time);
  return sorted.map(({ parameter, value, time }, index) => {
    checkNumber(`The time of the change to ${parameter}`, time, { min: model.start });
    checkNumber(`The value of ${parameter} from time ${time}`, value, findParameter(model, parameter));
    const earlier = sorted.slice(0, index).filter((other) => other.parameter === parameter);
    if (earlier.at(-1)?.time === time)
      throw new InputError(`${parameter} is changed twice at time ${time}. Keep one ${option("changes")}.`);
    const valueName = fresh(`${parameter}_change${earlier.length + 1}`);
    return { parameter, value, time, valueName, timeName: fresh(`${valueName}_time`) };
  });
}

/**
 * A model whose parameters step to new values. Each new value and each time is a parameter of the new model, so it
 * can be set, swept or estimated. `given` are the values that the run will set, which then follow no formula.
 *
 * @example simulate(withChanges(builtinModel("sir"), [{ parameter: "R0", value: 0.8, time: 30 }]));
 */
export function withChanges(model: Model, changes: readonly Change[], given: Values = {}): Model {
  if (changes.length === 0) return model;
  const all = nameChanges(model, changes);
  const warnings = [...(model.warnings ?? [])];
  const parameters = model.parameters.flatMap((parameter): Parameter[] => {
    const own = all.filter((change) => change.parameter === parameter.name);
    if (own.length === 0) return [parameter];
    const { name, min, max, whole, unit } = parameter;
    checkActs(model, name, given);
    warnings.push(...sideEffects(model, name, given));
    const step = (before: Expression, { valueName, timeName }: NamedChange): Expression =>
      call("if", call("<", named("t"), named(timeName)), before, named(valueName));
    return [
      alterCourse(parameter, (baseline) => own.reduce(step, baseline)),
      ...own.flatMap(({ value, time, valueName, timeName }) => [
        { name: valueName, value: constant(value), min, max, whole, unit, fit: false },
        { name: timeName, value: constant(time), min: model.start, fit: false },
      ]),
    ];
  });
  const strata = model.strata && { strata: { ...model.strata, division: undefined } };
  return { ...model, parameters, contains: [], warnings, ...strata };
}
