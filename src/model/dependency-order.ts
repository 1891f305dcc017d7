import { type Expression, namesIn } from "./expression.ts";

/** The deepest that formulas may nest, counting the formulas of the names in them. It keeps recursion bounded. */
export const DEEPEST_CHAIN = 1000;

/** A formula's depth, found without recursion, since it may be the one that is too deep. */
export function depthOf(expression: Expression): number {
  let depth = 0;
  for (let level = [expression]; level.length > 0; depth++) {
    level = level.flatMap((part) => (part.type === "call" ? part.arguments : "law" in part ? part.law.arguments : []));
  }
  return depth;
}

/** The names, each after those that its formulas use. `fail` is told of a cycle, by name, or of too long a chain. */
export function dependencyOrder(
  formulas: ReadonlyMap<string, readonly Expression[]>,
  fail: (name: string, message: string) => never,
): string[] {
  const depths = new Map<string, number>();
  const trail: string[] = [];
  const visit = (name: string): number => {
    const own = formulas.get(name);
    if (!own || depths.has(name)) return depths.get(name) ?? 0;
    if (trail.includes(name)) {
      const cycle = [...trail.slice(trail.indexOf(name)), name].join(" → ");
      fail(
        name,
        `These depend on each other in a cycle: ${cycle}. Give one of them a value that does not use the others.`,
      );
    }
    let depth = trail.push(name);
    if (depth <= DEEPEST_CHAIN) {
      const used = own.flatMap(namesIn).reduce((deepest, other) => Math.max(deepest, visit(other)), 0);
      depth = used + own.reduce((deepest, formula) => Math.max(deepest, depthOf(formula)), 1);
    }
    if (depth > DEEPEST_CHAIN)
      fail(name, `Formulas build on each other more than ${DEEPEST_CHAIN} deep here. Shorten the chain.`);
    depths.set(trail.pop() ?? name, depth);
    return depth;
  };
  for (const name of formulas.keys()) visit(name);
  return [...depths.keys()];
}
