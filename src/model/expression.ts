/** A formula, as a tree of plain data. Operators are calls too, named by their sign; a lone minus is "negate". */
export type Expression =
  | { type: "number"; value: number }
  | { type: "name"; name: string }
  /** Only "mix", a weighted sum over groups that no model file can write, has `weights`. */
  | { type: "call"; callee: string; arguments: Expression[]; weights?: readonly number[] }
  /** The members of a compartment, weighted or counted by their age in it. */
  | { type: "weighted" | "recent"; compartment: string; law: LawCall };

/** A dwell law or a profile with its arguments. A table's are its durations, then as many probabilities. */
export interface LawCall {
  name: string;
  arguments: Expression[];
}

export const constant = (value: number): Expression => ({ type: "number", value });
export const named = (name: string): Expression => ({ type: "name", name });
export const call = (callee: string, ...parts: Expression[]): Expression => ({
  type: "call",
  callee,
  arguments: parts,
});

/** The sum of the terms, as a balanced tree, so that a long sum is not a deep one. */
export function sumOf(terms: readonly Expression[]): Expression {
  if (terms.length < 2) return terms[0] ?? constant(0);
  const half = (terms.length + 1) >> 1;
  return call("+", sumOf(terms.slice(0, half)), sumOf(terms.slice(half)));
}

/** The sum of the terms, each times its weight. Sums that share one list of terms are solved as one matrix. */
export function mixOf(weights: readonly number[], terms: Expression[]): Expression {
  return { type: "call", callee: "mix", arguments: terms, weights };
}

/** A weighted sum written with + and *, or any other formula as it is. */
export function writtenOut(expression: Expression): Expression {
  if (expression.type !== "call" || !expression.weights) return expression;
  const { weights, arguments: terms } = expression;
  return sumOf(terms.map((term, index) => (weights[index] === 1 ? term : call("*", constant(weights[index]), term))));
}

/** An expression and everything inside it, parents first. */
export function partsOf(expression: Expression, found: Expression[] = []): Expression[] {
  found.push(expression);
  if (expression.type === "call") for (const part of expression.arguments) partsOf(part, found);
  else if ("law" in expression) for (const part of expression.law.arguments) partsOf(part, found);
  return found;
}

/** The names that an expression uses, with the compartments of `weighted` and `recent`. */
export function namesIn(expression: Expression): string[] {
  const names: string[] = [];
  for (const part of partsOf(expression))
    if (part.type === "name") names.push(part.name);
    else if ("law" in part) names.push(part.compartment);
  return names;
}

/** A copy in which each part that `replace` answers for is swapped. The parts of a replacement are left as they are. */
export function rewrite(expression: Expression, replace: (part: Expression) => Expression | undefined): Expression {
  const replaced = replace(expression);
  if (replaced) return replaced;
  const inner = (parts: Expression[]): Expression[] => parts.map((part) => rewrite(part, replace));
  if (expression.type === "call") return { ...expression, arguments: inner(expression.arguments) };
  if ("law" in expression)
    return { ...expression, law: { ...expression.law, arguments: inner(expression.law.arguments) } };
  return expression;
}
