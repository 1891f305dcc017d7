import { knotsPassed, lookups } from "../model/operations.ts";
import { firstWhere } from "../numerics/roots.ts";
import { compile, type Program } from "./program/compile.ts";
import { straightNodes } from "./program/dependence.ts";
import { Enclosure } from "./program/enclosure.ts";
import { type Graph, type Id, operationOf, TIMED } from "./program/graph.ts";

/** Where bounds cannot rule a switch out, as between two equal formulas, this many points of a run are looked at. */
const SCAN_POINTS = 20_000;
/** The most spans shorter than the gap between those points that one search looks into. */
const CLOSE_LOOKS = 2000;
const MOST_REMEMBERED = 20_000;
const NO_STATE = new Float64Array(0);

/**
 * Finds the times at which formulas of time alone jump or bend, so that the solver can land on each. Every switch has
 * a piece number. With straight arguments those only ever move one way, so bisection finds the next change however
 * briefly it lasts. With curved ones, such as `sin(t) > 0.9`, bounds tell in which spans there can be one.
 */
export class Switches {
  private readonly pieces: ((constants: Float64Array, a: number, b: number) => number)[];
  private readonly program: Program;
  /** Bounds on the operands, if any is curved. */
  private readonly bounds?: Enclosure;
  private readonly operands: Float64Array;
  private readonly current: Float64Array;
  /** The switch that last followed each time. A solve at other values mostly meets the same ones. */
  private readonly remembered = new Map<number, number>();

  static in(graph: Graph): Switches | undefined {
    const ids = graph.nodes.flatMap(({ op, level }, id) =>
      level === TIMED && (lookups.has(op) || operationOf(op)?.piece) ? id : [],
    );
    return ids.length > 0 ? new Switches(graph, ids) : undefined;
  }

  private constructor(graph: Graph, ids: readonly Id[]) {
    const nodes = ids.map((id) => graph.nodes[id]);
    const straight = straightNodes(graph);
    const operands = nodes.flatMap(({ parts: [a, b = a] }) => [a, b]);
    this.bounds = ids.some((id) => !straight[id]) ? new Enclosure(graph, operands) : undefined;
    this.program = compile(graph, operands);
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

  /** Piece numbers are monotone, so they are the same throughout if they are at the corners of the operands' bounds. */
  private mayDiffer(bounds: Enclosure, from: number, to: number, constants: Float64Array): boolean {
    const ranges = bounds.over(from, to, constants);
    return this.pieces.some((piece, index) => {
      const [first, second] = [ranges[2 * index], ranges[2 * index + 1]];
      const differs = (a: number, b: number): boolean => Math.abs(piece(constants, a, b) - this.current[index]) > 0;
      return first[0] <= first[1] && first.some((a) => second.some((b) => differs(a, b)));
    });
  }

  /** The first time after `from`, up to `to`, at which a switch is on another piece. Infinity if there is none. */
  next(from: number, to: number, span: number, constants: Float64Array): number {
    const { pieces, operands, current } = this;
    this.program(from, NO_STATE, constants, operands);
    pieces.forEach((piece, index) => (current[index] = piece(constants, operands[2 * index], operands[2 * index + 1])));
    const { bounds } = this;
    let looks = CLOSE_LOOKS;
    const search = (low: number, high: number): number => {
      if (bounds && !this.mayDiffer(bounds, low, high, constants)) return Infinity;
      const isShort = high - low <= span / SCAN_POINTS;
      if (!bounds || (isShort && (looks-- <= 0 || high - low <= 1e-11 * Math.max(span, Math.abs(high))))) {
        const differs = (time: number): boolean => this.differsAt(time, constants);
        return differs(high) ? firstWhere(differs, low, high) : Infinity;
      }
      const early = search(low, (low + high) / 2);
      return early < Infinity ? early : search((low + high) / 2, high);
    };
    const known = bounds ? undefined : this.remembered.get(from);
    if (known !== undefined && known <= to) {
      const before = Math.max(from, known - 2 * Number.EPSILON * Math.abs(known) - Number.MIN_VALUE);
      if (!this.differsAt(before, constants) && this.differsAt(known, constants)) return search(before, known);
    }
    const found = search(from, to);
    if (this.remembered.size >= MOST_REMEMBERED) this.remembered.clear();
    this.remembered.set(from, found);
    return found;
  }
}
