// Interval arithmetic (Moore 1966): bounds on formulas of time that hold over a whole span, and so cannot miss a pulse.
import { knotsPassed, lookups } from "../../model/operations.ts";
import { CONSTANT, type Graph, type GraphNode, type Id, operationOf } from "./graph.ts";

/** Every value lies between the two. It is empty, with the first above the second, where the formula is undefined. */
export type Range = readonly [low: number, high: number];

const EVERYTHING: Range = [-Infinity, Infinity];

function hull(values: readonly number[]): Range {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return [low, high];
}

/** The first two points from `low` on that are a whole number of half turns past `phase`. */
function halfTurns(low: number, phase: number): number[] {
  const first = phase + Math.PI * Math.ceil((low - phase) / Math.PI);
  return [first, first + Math.PI];
}

/** Where an operation can turn round, or leave its domain, as its first argument rises from `low`. */
function turningPoints(op: string, low: number): number[] {
  if (op === "sin") return halfTurns(low, Math.PI / 2);
  if (op === "cos") return halfTurns(low, 0);
  return op === "asin" || op === "acos" || op === "log1p" ? [-1, 1] : [0];
}

/** The ends of a range, and those of some points that are in it. */
const landmarks = ([low, high]: Range, points: readonly number[]): number[] => [
  low,
  high,
  ...points.filter((point) => low <= point && point <= high),
];

const holdsZero = ([low, high]: Range): boolean => low <= 0 && high >= 0;

/** Between its turning points an operation is monotone in each argument, so its extremes are at the corners. */
function operationRange(op: string, a: Range, b: Range, c: Range): Range {
  if (op === "if") {
    const [no, yes] = [holdsZero(a) ? c : [], a[0] === 0 && a[1] === 0 ? [] : b];
    return hull([no, yes].flatMap((range) => (range[0] <= range[1] ? range : [])));
  }
  // The first argument of "and" or "or" can settle it where the second is undefined.
  if (!(a[0] <= a[1] && b[0] <= b[1])) return op === "and" || op === "or" ? [0, 1] : hull([]);
  if ((op === "==" || op === "!=") && a[0] <= b[1] && b[0] <= a[1] && (a[0] < a[1] || b[0] < b[1])) return [0, 1];
  if (op === "/" && holdsZero(b)) return EVERYTHING;
  if (op === "tan" && !(halfTurns(a[0], Math.PI / 2)[0] > a[1])) return EVERYTHING;
  if ((op === "sin" || op === "cos") && !(a[1] - a[0] < 2 * Math.PI)) return [-1, 1];
  if (op === "mod") {
    const [fewest, most] = operationRange("/", a, b, c);
    if (Math.floor(fewest) !== Math.floor(most)) return hull([0, ...b]);
  }
  const operation = operationOf(op);
  const firsts = landmarks(a, turningPoints(op, a[0]));
  if ((op === "^" || op === "pow") && a[0] < 0 && a[1] >= 0) firsts.push(-0);
  const seconds = operation?.arity === 1 ? [0] : landmarks(b, [0]);
  const corners: number[] = [];
  for (const x of firsts) for (const y of seconds) corners.push(operation?.apply(x, y, 0) ?? NaN);
  return hull(corners);
}

function lookupRange({ op, parts, value: count }: GraphNode, position: Range, constants: Float64Array): Range {
  const [first, last] = position.map((end) => knotsPassed(end, constants, parts[1], count));
  const ends = position.map((end) => lookups.get(op)?.(end, constants, parts[1], count) ?? NaN);
  return hull([...ends, ...constants.subarray(parts[1] + count + first, parts[1] + count + last)]);
}

/** Bounds some formulas of time alone. A formula that uses time more than once may get wider bounds than it needs. */
export class Enclosure {
  private readonly nodes: readonly GraphNode[];
  private readonly needed: Id[];
  private readonly outputs: readonly Id[];
  private readonly ranges: Range[] = [];

  constructor(graph: Graph, outputs: readonly Id[]) {
    this.nodes = graph.nodes;
    this.needed = graph.needed(outputs);
    this.outputs = outputs;
  }

  /** The range of each formula between two times. */
  over(from: number, to: number, constants: Float64Array): Range[] {
    const { nodes, ranges } = this;
    const rangeOf = (id: Id): Range => (nodes[id].level === CONSTANT ? [constants[id], constants[id]] : ranges[id]);
    for (const id of this.needed) {
      const { op, parts } = nodes[id];
      const [a, b = a, c = a] = parts;
      if (op === "time") ranges[id] = [from, to];
      else if (lookups.has(op)) ranges[id] = lookupRange(nodes[id], rangeOf(a), constants);
      else ranges[id] = operationRange(op, rangeOf(a), rangeOf(b), rangeOf(c));
    }
    return this.outputs.map(rangeOf);
  }
}
