// Questions about how a formula depends on the things in it.
import { lookups } from "../../model/operations.ts";
import { CONSTANT, type Graph, type Id, MIX, MOVING, operationOf, TIMED } from "./graph.ts";

/** For each node, whether it uses any of the leaves. */
export function usersOf(graph: Graph, leaves: readonly Id[]): boolean[] {
  const uses: boolean[] = [];
  const wanted = new Set(leaves);
  for (const id of graph.nodes.keys()) uses.push(wanted.has(id) || graph.argumentsOf(id).some((part) => uses[part]));
  return uses;
}

/** The formulas of time alone through which time acts on some others. */
export function timedParts(graph: Graph, formulas: readonly Id[]): Id[] {
  const { nodes } = graph;
  const timed = new Set(formulas.filter((id) => nodes[id].level === TIMED));
  for (const id of graph.needed(formulas))
    if (nodes[id].level === MOVING)
      for (const part of nodes[id].parts) if (nodes[part].level === TIMED) timed.add(part);
  return [...timed];
}

/** Whether a formula has a constant factor that is zero. */
export function vanishes(graph: Graph, id: Id, constants: Float64Array): boolean {
  const { op, parts, level } = graph.nodes[id];
  if (level === CONSTANT) return constants[id] === 0;
  if (op === "/") return vanishes(graph, parts[0], constants);
  return op === "*" && (vanishes(graph, parts[0], constants) || vanishes(graph, parts[1], constants));
}

/** Whether each node is a straight line in time between its switches. */
export function straightNodes({ nodes }: Graph): boolean[] {
  const straight: boolean[] = [];
  for (const { op, parts, level } of nodes) {
    if (op === MIX) {
      straight.push(false);
      continue;
    }
    const fixed = parts.map((part) => nodes[part].level === CONSTANT);
    const linear =
      op === "*"
        ? fixed.includes(true)
        : op === "/" || op === "mod"
          ? fixed[1]
          : ["+", "-", "negate", "time", "copy"].includes(op);
    const piecewise =
      op !== "mod" &&
      (lookups.has(op) || operationOf(op)?.piece !== undefined || ["if", "and", "or", "not"].includes(op));
    straight.push(level === CONSTANT || ((linear || piecewise) && parts.every((part) => straight[part])));
  }
  return straight;
}

const CORNERS = ["min", "max", "abs", "mod"];

/** Whether an operation is constant between jumps. */
const isStepped = (op: string): boolean =>
  op === "steps" || (operationOf(op)?.piece !== undefined && !CORNERS.includes(op));

/** What decides where a node's value jumps. Nothing for an operation that is continuous. */
export function jumpArguments(graph: Graph, id: Id): Id[] {
  const { op, parts, value } = graph.nodes[id];
  if (op === "steps") return graph.argumentsOf(id).slice(0, 1 + value);
  if (op === "if") return parts.slice(0, 1);
  return isStepped(op) || ["mod", "and", "or", "not"].includes(op) ? parts : [];
}

/** For each node, whether it can change between one event or switch and the next. */
export function driftingNodes({ nodes }: Graph): boolean[] {
  const drifts: boolean[] = [];
  const uses: boolean[] = [];
  for (const { op, parts } of nodes) {
    uses.push(op === "state" || op === "input" || parts.some((part) => uses[part]));
    drifts.push(op === "time" || (parts.some((part) => drifts[part]) && !(isStepped(op) && !uses.at(-1))));
  }
  return drifts;
}

export const SUMS = ["+", "-", "negate", "copy", MIX];
const MONOTONE = [...SUMS, "*", "/", "if", "exp", "expm1", "log", "ln", "log1p", "sqrt", "tanh", "atan", "sinh"];

/** Whether time acts through one formula only, which between switches never turns round while time is positive. */
export function isOneWay(graph: Graph, roots: readonly Id[]): boolean {
  const timed = timedParts(graph, roots);
  const drifts = timed.length > 0 ? driftingNodes(graph) : [];
  const links = timed.filter((id) => drifts[id]);
  if (links.length !== 1) return false;
  for (let [id] = links; graph.nodes[id].op !== "time";) {
    const { op, parts } = graph.nodes[id];
    const moving = parts.filter((part) => drifts[part]);
    const isPowerOfTime = op === "^" && graph.nodes[parts[0]].op === "time";
    if (moving.length !== 1 || !(MONOTONE.includes(op) || isPowerOfTime)) return false;
    [id] = moving;
  }
  return true;
}
