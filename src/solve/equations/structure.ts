import { type Expression, type LawCall, namesIn, partsOf } from "../../model/expression.ts";
import { lawNamed } from "../../model/laws/law-table.ts";
import type { Model } from "../../model/model.ts";
import { evaluateConstant, type Values } from "../../model/parameters.ts";

/** Every formula of a model but its parameters' values, initial counts and orders. */
export function dynamicFormulas({ parameters, definitions, flows, triggers }: Model): Expression[] {
  return [
    ...parameters.flatMap(({ course }) => course ?? []),
    ...definitions.map(({ value }) => value),
    ...flows.flatMap((flow) => [
      ...(flow.after ? flow.after.arguments : [flow.rate]),
      ...flow.to.map(({ share }) => share),
    ]),
    ...triggers.flatMap(({ on, off }) => (off ? [on, off] : on)),
  ];
}

/** The argument that decides how many equations a law needs: Erlang's stages, or Padé's order. */
export function sizeArgument({ name, arguments: parts }: LawCall): Expression | undefined {
  return lawNamed(name).arguments[1]?.[1].whole ? parts[1] : undefined;
}

/** Returns a function that names what, beyond the model itself, its equations depend on. Equal names, equal equations. */
export function structureOf(model: Model): (values: Values, given: ReadonlySet<string>) => string {
  const calls = [...model.flows.flatMap(({ after }) => after ?? [])];
  for (const formula of dynamicFormulas(model))
    for (const part of partsOf(formula)) if ("law" in part) calls.push(part.law);
  const parameters = new Set(model.parameters.map(({ name }) => name));
  const isConstant = (formula: Expression): boolean => namesIn(formula).every((used) => parameters.has(used));
  const sizes = calls.flatMap((law) => sizeArgument(law) ?? []).filter(isConstant);
  const orders = model.compartments.flatMap(({ order }) => order ?? []);
  const changing = new Set<string>();
  const followers: string[] = [];
  for (const { name, value, course } of model.parameters) {
    if (namesIn(value).some((used) => changing.has(used))) followers.push(name);
    if (course || followers.at(-1) === name) changing.add(name);
  }
  if (sizes.length + orders.length + followers.length === 0) return () => "";
  return (values, given) => {
    const powers = orders.map((order) => evaluateConstant(order, values));
    return [
      sizes.map((size) => evaluateConstant(size, values)),
      powers.map((power) => (power === 1 ? "whole" : powers.indexOf(power))),
      followers.filter((name) => given.has(name)),
    ].join(";");
  };
}
