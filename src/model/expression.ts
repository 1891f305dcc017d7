/** A formula, as a tree of plain data. Operators are calls too, named by their sign; a lone minus is "negate". */
export type Expression =
  | { type: "number"; value: number }
  | { type: "name"; name: string }
  | { type: "call"; callee: string; arguments: Expression[] }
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

/** An expression and everything inside it, parents first. */
export function partsOf(expression: Expression, found: Expression[] = []): Expression[] {
  found.push(expression);
  if (expression.type === "call") for (const part of expression.arguments) partsOf(part, found);
  else if ("law" in expression) for (const part of expression.law.arguments) partsOf(part, found);
  return found;
}

/** The names that an expression uses, with the compartments of `weighted` and `recent`. */
export function namesIn(expression: Expression): string[] {
  return partsOf(expression).flatMap((part) =>
    part.type === "name" ? part.name : "law" in part ? part.compartment : [],
  );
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
