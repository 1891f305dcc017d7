// Questions about how a formula depends on the things in it.
import { CONSTANT, type Graph, type Id, operationOf } from "./graph.ts";

/** For each node, whether it uses any of the leaves. */
export function usersOf({ nodes }: Graph, leaves: readonly Id[]): boolean[] {
  const uses: boolean[] = [];
  nodes.forEach(({ parts }, id) => uses.push(leaves.includes(id) || parts.some((part) => uses[part])));
  return uses;
}

const CORNERS = ["min", "max", "abs", "mod"];

/** For each node, whether it can change between one event or switch and the next. */
export function driftingNodes({ nodes }: Graph): boolean[] {
  const drifts: boolean[] = [];
  const uses: boolean[] = [];
  for (const { op, parts } of nodes) {
    uses.push(op === "state" || op === "input" || parts.some((part) => uses[part]));
    const stepped = op === "steps" || (operationOf(op)?.piece !== undefined && !CORNERS.includes(op));
    drifts.push(op === "time" || (parts.some((part) => drifts[part]) && !(stepped && !uses.at(-1))));
  }
  return drifts;
}

/** What multiplies `leaf` in a formula that is linear in it. Nothing if the formula is not. */
export function coefficientOf(graph: Graph, formula: Id, leaf: Id): Id | undefined {
  const zero = graph.number(0);
  const slopes = new Map<Id, Id | undefined>([[leaf, graph.number(1)]]);
  const slopeOf = (id: Id): Id | undefined => (graph.nodes[id].level === CONSTANT ? zero : slopes.get(id));
  const derive = (id: Id): Id | undefined => {
    const { op, parts } = graph.nodes[id];
    const inner = parts.map(slopeOf);
    if (inner.every((slope) => slope === zero)) return zero;
    if (!inner.every((slope) => slope !== undefined)) return undefined;
    if (op === "+" || op === "-" || op === "negate") return graph.apply(op, ...inner);
    if ((op === "*" || op === "/") && inner[1] === zero) return graph.apply(op, inner[0], parts[1]);
    return (op === "*" || op === "if") && inner[0] === zero ? graph.apply(op, parts[0], ...inner.slice(1)) : undefined;
  };
  for (const id of graph.needed([formula])) if (id !== leaf) slopes.set(id, derive(id));
  return slopeOf(formula);
}
