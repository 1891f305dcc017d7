// What a change to one parameter reaches, read from a model's formulas.
import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import { listWords } from "../../errors/wording.ts";
import { type Expression, namesIn } from "../expression.ts";
import type { Model } from "../model.ts";
import type { Values } from "../parameters.ts";
import { TRAVEL_SCALE } from "../strata/travel.ts";

/** The names that each name's value is made from as time passes. A parameter that is `given` follows no formula. */
export function usesOf(model: Model, given: Values = {}): Map<string, string[]> {
  const uses = new Map<string, string[]>();
  const add = (name: string, formulas: (Expression | undefined)[]): void => {
    uses.set(name, [...new Set(formulas.flatMap((formula) => (formula ? namesIn(formula) : [])))]);
  };
  for (const { name, value, course } of model.parameters)
    add(name, [Object.hasOwn(given, name) ? undefined : value, course]);
  for (const { name, value } of model.definitions) add(name, [value]);
  for (const { name, on, off } of model.triggers) add(name, [on, off]);
  for (const { name, rate, after, to } of model.flows)
    add(name, [rate, ...(after?.arguments ?? []), ...to.map(({ share }) => share)]);
  return uses;
}

/** The given names, and all that they are made from. */
export function ingredientsOf(uses: ReadonlyMap<string, string[]>, names: Iterable<string>): Set<string> {
  const found = new Set(names);
  for (const name of found) for (const used of uses.get(name) ?? []) found.add(used);
  return found;
}

/** Refuses to change a parameter that no flow feels, since the run would look like a measure that failed. */
export function checkActs(model: Model, name: string, given: Values): void {
  const acting = [...model.flows, ...model.definitions].map((member) => member.name);
  // Travel acts once the model is divided.
  if (ingredientsOf(usesOf(model, given), [...acting, TRAVEL_SCALE]).has(name)) return;
  const uses = usesOf(model);
  const between = Object.keys(given).filter((other) => other !== name && ingredientsOf(uses, [other]).has(name));
  throw new InputError(
    between.length > 0
      ? `Changing ${name} would do nothing in ${model.name}: it acts only through ${listWords(between)}, which was given a value. Change ${listWords(between, "or")} instead.`
      : `Changing ${name} would do nothing in ${model.name}: no flow uses it once the run has started. Give it a value with ${option("parameters")}, or change another parameter.`,
  );
}

/** Says where other parameters make up for a new value of one, which users seldom intend. */
export function compensations(model: Model, name: string, given: Values): string[] {
  const warnings: string[] = [];
  for (const { name: follower, value } of model.parameters) {
    const used = namesIn(value);
    if (name === "R0" || Object.hasOwn(given, follower) || !used.includes(name) || !used.includes("R0")) continue;
    warnings.push(
      `In ${model.name}, ${follower} follows ${name} so as to keep R0 as it is. To change ${name} alone, give ${follower} a value with ${option("parameters")}.`,
    );
  }
  return warnings;
}

/** What else a change to a parameter during a run does, where users seldom intend it. */
export function sideEffects(model: Model, name: string, given: Values): string[] {
  const warnings = compensations(model, name, given);
  if (model.compartments.some(({ initial }) => namesIn(initial).includes(name)))
    warnings.push(
      `Changing ${name} alters the formulas that use it, but adds or removes nobody: the initial counts keep its first value.`,
    );
  return warnings;
}
