import { knotsPassed } from "../model/operations.ts";
import { compile, type Program } from "./program/compile.ts";
import { driftingNodes, isOneWay, straightNodes, SUMS, vanishes } from "./program/dependence.ts";
import { Enclosure } from "./program/enclosure.ts";
import { CONSTANT, type Graph, type Id, MOVING, TIMED } from "./program/graph.ts";

/** Over one piece a formula moves by at most this share of its greatest size, so no pulse fits inside. */
const LARGEST_MOVE = 0.6;
/** The shortest piece, as a share of the time at its end. */
const FINEST = 1e-11;
const MOST_PIECES = 1_000_000;
/** A formula that is zero in so many pieces, and whose bounds shrink with them, is zero throughout. */
const ENOUGH_ZEROS = 256;
const MOST_KEPT = 4096;
const NO_STATE = new Float64Array(0);

export const NO_MARKS: readonly number[] = [];

/** A formula whose pulses matter: those of its own value, or of a shape that peaks where the formula nears zero. */
interface Watched {
  id: Id;
  shape?: (size: number) => number;
}

function watchedIn(graph: Graph, roots: readonly Id[]): Watched[] {
  const { nodes } = graph;
  const [drifts, straight] = [driftingNodes(graph), straightNodes(graph)];
  const isCurve = (id: Id): boolean => nodes[id].level === TIMED && drifts[id] && !straight[id];
  const watched: Watched[] = [];
  const bent = new Set<Id>();
  for (const id of graph.needed(roots).reverse()) {
    const { op, parts, level } = nodes[id];
    const scaled = op === "*" && parts.some((part) => nodes[part].level === CONSTANT);
    // A sum or a multiple has no pulse that its parts have not.
    if (isCurve(id) && !SUMS.includes(op) && !scaled) watched.push({ id });
    if (level !== MOVING) continue;
    parts.forEach((part, index) => {
      const divides = op === "/" && index === 1;
      if (!bent.has(id) && !divides && [...SUMS, "*", "/", "if"].includes(op)) return;
      if (isCurve(part) && !bent.has(part))
        watched.push({ id: part, shape: divides ? (size) => 1 / size : (size) => 1 / (1 + size) });
      bent.add(part);
    });
  }
  return watched;
}

/** The first mark after a time, or a later one if some are `skipped`. */
export function nextMark(marks: readonly number[], time: number, skipped = 0): number {
  const next = knotsPassed(time, marks, 0, marks.length) + skipped;
  return next < marks.length ? marks[next] : Infinity;
}

/**
 * Finds where smooth formulas of time rise and fall. Where nothing else moves, a step could pass over such a pulse with
 * no stage inside it, and so with no sign of an error.
 */
export class Pulses {
  /** Whether a formula had too many pulses to mark them all. */
  overwhelmed = false;
  private readonly graph: Graph;
  private readonly roots: readonly Id[];
  private readonly watched: Watched[];
  private readonly oneWay: boolean;
  private readonly enclosure: Enclosure;
  private readonly program: Program;
  private readonly sampled: Float64Array;
  /** The constants that the marks depend on, and the values for which `kept` holds. */
  private readonly settings: Id[];
  private values: number[] = [];
  private readonly kept = new Map<string, number[]>();

  /** `roots` are the formulas that are to be followed. */
  static in(graph: Graph, roots: readonly Id[]): Pulses | undefined {
    const watched = graph.nodes.some(({ level }) => level === TIMED) ? watchedIn(graph, roots) : [];
    return watched.length > 0 ? new Pulses(graph, roots, watched) : undefined;
  }

  private constructor(graph: Graph, roots: readonly Id[], watched: Watched[]) {
    const ids = watched.map(({ id }) => id);
    [this.graph, this.roots, this.watched] = [graph, roots, watched];
    this.oneWay = isOneWay(graph, roots);
    this.enclosure = new Enclosure(graph, ids);
    this.program = compile(graph, ids);
    this.sampled = new Float64Array(ids.length);
    this.settings = graph
      .needed(ids)
      .flatMap((id) => graph.argumentsOf(id).filter((part) => graph.nodes[part].level === CONSTANT));
  }

  /** Those formulas that no factor of zero switches off. */
  private actingAt(constants: Float64Array): number[] {
    const { graph } = this;
    const found = new Set(this.roots);
    for (const id of found)
      if (graph.nodes[id].level > CONSTANT && !vanishes(graph, id, constants))
        for (const part of graph.nodes[id].parts) found.add(part);
    return this.watched.flatMap(({ id }, index) => (found.has(id) ? index : []));
  }

  /** How far each formula may move between two times. */
  private moves(from: number, to: number, constants: Float64Array): number[] {
    return this.enclosure.over(from, to, constants).map(([low, high], index) => {
      const { shape } = this.watched[index];
      return shape ? shape(Math.max(0, low, -high)) - shape(Math.max(-low, high)) : high - low;
    });
  }

  /** Halves all pieces of one length before any shorter, so that each formula's size is known early. */
  private divide(from: number, to: number, acting: number[], constants: Float64Array): number[] {
    const { watched, sampled } = this;
    const sizes = watched.map(() => 0);
    const sample = (time: number): void => {
      this.program(time, NO_STATE, constants, sampled);
      watched.forEach(({ shape }, index) => {
        const size = shape ? shape(Math.abs(sampled[index])) : Math.abs(sampled[index]);
        if (size > sizes[index]) sizes[index] = size;
      });
    };
    sample(from);
    sample(to);
    const marks: number[] = [];
    const widest = watched.map(() => Infinity);
    for (let starts = [from], length = to - from; starts.length > 0; length /= 2) {
      for (const start of starts) sample(start + length / 2);
      const moves = starts.map((start) => this.moves(start, Math.min(to, start + length), constants));
      const isWide = (move: number[], index: number): boolean => move[index] > LARGEST_MOVE * sizes[index] + 1e-300;
      acting = acting.filter((index) => {
        const wide = moves.filter((move) => isWide(move, index));
        const before = widest[index];
        widest[index] = wide.reduce((most, move) => Math.max(most, move[index]), 0);
        return !(wide.length >= ENOUGH_ZEROS && sizes[index] < 1e-6 * widest[index] && widest[index] < 0.75 * before);
      });
      const shortest = (start: number): number => FINEST * Math.max(Math.abs(start), 1e-3 * (to - from));
      starts = starts
        .filter((start, piece) => length > shortest(start) && acting.some((index) => isWide(moves[piece], index)))
        .flatMap((start) => [start, start + length / 2]);
      if (marks.length + starts.length / 2 > MOST_PIECES) {
        this.overwhelmed = true;
        return [];
      }
      for (let half = 1; half < starts.length; half += 2) marks.push(starts[half]);
    }
    return marks.sort((a, b) => a - b);
  }

  /** Rising times that cut a span with no switch in it into pieces, none of which holds a whole pulse. */
  marks(from: number, to: number, constants: Float64Array): readonly number[] {
    if ((this.oneWay && from >= 0) || !(to > from)) return NO_MARKS;
    const { kept, settings } = this;
    if (kept.size >= MOST_KEPT || this.overwhelmed || settings.some((id, at) => constants[id] !== this.values[at])) {
      kept.clear();
      this.values = settings.map((id) => constants[id]);
      this.overwhelmed = false;
    }
    const acting = this.actingAt(constants);
    const key = `${from} ${to} ${acting}`;
    let marks = kept.get(key);
    if (!marks) kept.set(key, (marks = this.divide(from, to, acting, constants)));
    return marks;
  }
}
