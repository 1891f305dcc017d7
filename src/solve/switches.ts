import { knotsPassed, lookups } from "../model/operations.ts";
import { firstWhere } from "../numerics/roots.ts";
import { compile, type Program } from "./program/compile.ts";
import { CONSTANT, type Graph, type Id, operationOf, TIMED } from "./program/graph.ts";

/** How many points of a run are looked at for a switch on a curved function of time, such as `sin(t) > 0.9`. */
const SCAN_POINTS = 20_000;
const NO_STATE = new Float64Array(0);

/** Whether each node is a straight line in time between its switches. */
function straightNodes({ nodes }: Graph): boolean[] {
  const straight: boolean[] = [];
  for (const { op, parts, level } of nodes) {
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

/**
 * Finds the times at which formulas of time alone jump or bend, so that the solver can land on each. Every switch has
 * a piece number. With straight arguments those only ever move one way, so bisection finds the next change however
 * briefly it lasts.
 */
export class Switches {
  private readonly pieces: ((constants: Float64Array, a: number, b: number) => number)[];
  private readonly program: Program;
  private readonly curved: boolean;
  private readonly operands: Float64Array;
  private readonly current: Float64Array;

  static in(graph: Graph): Switches | undefined {
    const ids = graph.nodes.flatMap(({ op, level }, id) =>
      level === TIMED && (lookups.has(op) || operationOf(op)?.piece) ? id : [],
    );
    return ids.length > 0 ? new Switches(graph, ids) : undefined;
  }

  private constructor(graph: Graph, ids: readonly Id[]) {
    const nodes = ids.map((id) => graph.nodes[id]);
    const straight = straightNodes(graph);
    this.curved = ids.some((id) => !straight[id]);
    this.program = compile(
      graph,
      nodes.flatMap(({ parts: [a, b = a] }) => [a, b]),
    );
    this.pieces = nodes.map(({ op, parts, value }) => {
      const piece = operationOf(op)?.piece;
      return piece ? (_, a, b) => piece(a, b) : (constants, a) => knotsPassed(a, constants, parts[1], value);
    });
    this.operands = new Float64Array(2 * ids.length);
    this.current = new Float64Array(ids.length);
  }

  private differsAt(time: number, constants: Float64Array): boolean {
    const { pieces, operands, current } = this;
    this.program(time, NO_STATE, constants, operands);
    return pieces.some(
      (piece, index) => Math.abs(piece(constants, operands[2 * index], operands[2 * index + 1]) - current[index]) > 0,
    );
  }

  /** The first time after `from`, up to `to`, at which a switch is on another piece. Infinity if there is none. */
  next(from: number, to: number, span: number, constants: Float64Array): number {
    const { pieces, operands, current } = this;
    this.program(from, NO_STATE, constants, operands);
    pieces.forEach((piece, index) => (current[index] = piece(constants, operands[2 * index], operands[2 * index + 1])));
    const stride = this.curved ? span / SCAN_POINTS : Infinity;
    let [low, high] = [from, Math.min(to, from + stride)];
    while (!this.differsAt(high, constants)) {
      if (high >= to) return Infinity;
      [low, high] = [high, Math.min(to, high + stride)];
    }
    return firstWhere((time) => this.differsAt(time, constants), low, high);
  }
}
