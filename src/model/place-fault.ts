import { InputError } from "../errors/input-error.ts";
import { culpritOf, type Culprit } from "./culprit.ts";
import { EntryError, type Path } from "./document-entry.ts";
import { namesIn, partsOf, type Expression } from "./expression.ts";
import type { Model } from "./model.ts";
import { evaluateConstant } from "./parameters.ts";
import { faultIn } from "./read-document.ts";
import { originalOf } from "./strata/copies.ts";

/** Where the culprit is written, and the formula at fault if there is just one. */
function entryOf(model: Model, { name, key, part }: Culprit): { path: Path; formula?: Expression } | undefined {
  const among = <Member extends { name: string }>(members: Member[]): Member | undefined =>
    members.find((member) => member.name === name);
  const [parameter, compartment] = [among(model.parameters), among(model.compartments)];
  const [definition, flow] = [among(model.definitions), among(model.flows)];
  if (parameter) return { path: ["parameters", name], formula: parameter.value };
  if (compartment && key === "order") return { path: ["orders", name], formula: compartment.order };
  if (compartment) return { path: ["compartments", name], formula: compartment.initial };
  if (definition) return { path: ["define", name], formula: definition.value };
  if (!flow) return among(model.triggers) && { path: ["triggers", name] };
  if (key === "to") return { path: ["flows", name, "to"], formula: flow.to[part ?? -1]?.share };
  if (flow.after) return { path: ["flows", name, "after"], formula: flow.after.arguments[part ?? -1] };
  return { path: ["flows", name, "rate"], formula: flow.rate };
}

/** The parameter whose own number, as the file gives it, is the cause. A value that was set otherwise has none. */
function causeOf(model: Model, formula: Expression, { value, zeros = [] }: Culprit): [string, number] | undefined {
  const values: Record<string, number> = {};
  for (const parameter of model.parameters) values[parameter.name] = evaluateConstant(parameter.value, values);
  const formulaOf = (name: string): Expression | undefined => model.parameters.find((own) => own.name === name)?.value;
  /** The parameters with plain numbers that a formula rests on. */
  const numbersIn = (whole: Expression): string[] => {
    const names = new Set(namesIn(whole));
    for (const name of names) for (const used of namesIn(formulaOf(name) ?? whole)) names.add(used);
    return [...names].filter((name) => formulaOf(name)?.type === "number");
  };
  const divisors = partsOf(formula).flatMap((part) =>
    part.type === "call" && part.callee === "/" ? part.arguments[1] : [],
  );
  const gives = (part: Expression, wanted?: number): boolean =>
    namesIn(part).every((name) => Object.hasOwn(values, name)) && Object.is(evaluateConstant(part, values), wanted);
  const [zero] = divisors
    .filter((divisor) => gives(divisor, 0))
    .flatMap(numbersIn)
    .filter((name) => values[name] === 0 && (zeros.includes(name) || gives(formula, value)));
  const [only, other] = gives(formula, value) ? numbersIn(formula) : [];
  const cause = zero ?? (other === undefined ? only : undefined);
  return cause === undefined ? undefined : [cause, values[cause]];
}

/**
 * An error that arose in using a model, with its line and column in the model's text. Any other is returned as it is.
 * Where the fault comes from one parameter's value, the place is that value.
 */
export function placeFault<Thrown>(error: Thrown, text: string, model: Model): Thrown | InputError {
  const culprit = culpritOf(error);
  if (!culprit || !(error instanceof InputError)) return error;
  const plain = model.strata?.plain ?? model;
  const entry = entryOf(plain, { ...culprit, name: originalOf(model, culprit.name) });
  if (!entry) return error;
  const cause = entry.formula && causeOf(plain, entry.formula, culprit);
  if (!cause)
    return faultIn(
      text,
      new EntryError(error.text, entry.path, entry.formula?.type === "number" && entry.path.length === 2 ? 0 : "key"),
    );
  return faultIn(text, new EntryError(`This is ${cause[1]}. ${error.text}`, ["parameters", cause[0]], 0));
}
