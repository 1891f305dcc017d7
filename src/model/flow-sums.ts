import type { Expression } from "./expression.ts";
import type { Model } from "./model.ts";

type Reader = (name: string) => string[] | undefined;

const readers = new WeakMap<Model, Reader>();

function readerFor({ flows, definitions }: Model): Reader {
  const names = new Set(flows.map(({ name }) => name));
  const formulas = new Map(definitions.map(({ name, value }) => [name, value]));
  const ofName: Reader = (name) => {
    const formula = formulas.get(name);
    return formula ? ofFormula(formula) : names.has(name) ? [name] : undefined;
  };
  const ofFormula = (formula: Expression): string[] | undefined => {
    if (formula.type === "name") return ofName(formula.name);
    if (formula.type !== "call" || !(formula.weights?.every((weight) => weight === 1) ?? formula.callee === "+"))
      return undefined;
    const parts = formula.arguments.map(ofFormula);
    return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
  };
  return ofName;
}

/** The flows that a name stands for: itself, or those of which it is the plain sum, as a total over groups is. */
export function flowsIn(model: Model, name: string): string[] | undefined {
  let reader = readers.get(model);
  if (!reader) readers.set(model, (reader = readerFor(model)));
  return reader(name);
}
