import type { Random } from "../../numerics/random.ts";
import type { EdgeList, Graph } from "../graph.ts";
import { Calendar } from "./calendar.ts";
import { INFECTED, RECOVERED, SUSCEPTIBLE, type Chain, type Moves, type Probabilities } from "./chain.ts";
import { allocate, eventLengths, type EventArrays } from "./event-arrays.ts";
import type { EventKernel } from "./event-kernel.ts";
import { GENERATOR_WORDS, RandomWords, seedWords } from "./random-words.ts";
import { WaitingTime } from "./waiting-time.ts";

/** In `dueAt`, a node that is infected or recovered. No infection can be booked earlier than this. */
const NOT_SUSCEPTIBLE = 0;
/** From this size a graph outgrows the processor's cache, and it pays to visit nodes in their order in memory. */
const LARGE_GRAPH = 200_000;

/**
 * The chain on any graph, at a cost in proportion to the infections. Instead of tossing a coin for each node and edge in
 * each step, it draws how many steps each will wait, and books the outcome. Waits are geometric and so have no memory,
 * which makes the law the same, and lets bookings be drawn afresh when a node or the graph changes.
 */
export class EventChain implements Chain {
  private graph: Graph;
  private now = 0;
  private readonly steps: number;
  private arrays: EventArrays;
  private infections: Calendar;
  private kernel?: EventKernel;
  private readonly words = new RandomWords();
  private readonly toTransmit: WaitingTime;
  private readonly toRecover: WaitingTime;
  private readonly toWane: WaitingTime;
  private readonly moves: Moves = { infections: 0, recoveries: 0, wanings: 0 };

  constructor(graph: Graph, steps: number, { transmission, recovery, waning }: Probabilities) {
    this.graph = graph;
    this.steps = steps;
    this.arrays = allocate(eventLengths(graph.nodes, steps));
    this.infections = new Calendar(this.arrays);
    this.toTransmit = new WaitingTime(transmission, steps + 1, this.words);
    this.toRecover = new WaitingTime(recovery, steps + 1, this.words);
    this.toWane = new WaitingTime(waning, steps + 1, this.words);
  }

  /**
   * Moves the inner loops to WebAssembly, which changes no result. Returns false where that is absent or forbidden.
   * Call it between runs. Later graphs may have no more edges than the present one.
   */
  async accelerate(): Promise<boolean> {
    if (typeof WebAssembly === "undefined") return false;
    const { graph, steps, words, toTransmit, toRecover, toWane } = this;
    const { assembleKernel } = await import("./event-kernel.ts");
    this.kernel = await assembleKernel(graph, steps, { words, toTransmit, toRecover, toWane });
    this.arrays = this.kernel?.arrays ?? this.arrays;
    this.infections = new Calendar(this.arrays);
    return this.kernel !== undefined;
  }

  /** Begins a run on a graph with the same number of nodes. The first cases and the immune are all distinct. */
  start(graph: Graph, firstCases: readonly number[], random: Random, immune: Iterable<number> = []): void {
    this.graph = graph;
    this.now = 0;
    this.arrays.dueAt.fill(this.steps + 1);
    this.arrays.recoversAt.fill(0);
    this.arrays.recoveriesByStep.fill(0);
    this.infections.clear();
    this.arrays.firstToWane.fill(-1);
    this.words.load(seedWords(new Int32Array(GENERATOR_WORDS), random), 0);
    for (const node of immune) this.protect(node);
    for (const node of firstCases) {
      this.arrays.dueAt[node] = this.now;
      this.infections.add(this.now, node);
    }
    this.spread(this.infectDue());
  }

  step(): Moves {
    const { moves } = this;
    const now = ++this.now;
    moves.recoveries = this.arrays.recoveriesByStep[now];
    moves.wanings = 0;
    // Wanings go first: an edge from a node infected now to one susceptible now is then booked once, not twice.
    for (let node = this.arrays.firstToWane[now]; node >= 0; node = this.arrays.nextToWane[node]) {
      this.wane(node);
      moves.wanings++;
    }
    moves.infections = this.infectDue();
    this.spread(moves.infections);
    return moves;
  }

  states(): Uint8Array {
    return new Uint8Array(this.graph.nodes).map((_, node) =>
      this.arrays.dueAt[node] !== NOT_SUSCEPTIBLE
        ? SUSCEPTIBLE
        : this.arrays.recoversAt[node] > this.now
          ? INFECTED
          : RECOVERED,
    );
  }

  /** From the next step on, infection passes along the edges of another graph. */
  changeGraph(graph: Graph): void {
    const { dueAt, recoversAt } = this.arrays;
    this.graph = graph;
    for (let node = 0; node < graph.nodes; node++) if (dueAt[node] !== NOT_SUSCEPTIBLE) dueAt[node] = this.steps + 1;
    for (let node = 0; node < graph.nodes; node++) if (recoversAt[node] > this.now) this.exposeNeighbours(node);
  }

  /** Adds edges that exist in the next step only. */
  meet({ ends, weights }: Omit<EdgeList, "nodes">): void {
    for (let end = 0; end < ends.length; end++) {
      if (this.arrays.recoversAt[ends[end]] > this.now) this.expose(ends[end ^ 1], this.now + 1, weights?.[end >> 1]);
    }
  }

  /** Puts a node in R at step 0, and draws its waning. */
  private protect(node: number): void {
    const { dueAt, firstToWane, nextToWane } = this.arrays;
    dueAt[node] = NOT_SUSCEPTIBLE;
    const waning = this.toWane.from(this.words.next());
    if (waning > this.steps) return;
    nextToWane[node] = firstToWane[waning];
    firstToWane[waning] = node;
  }

  /** Infects the nodes whose bookings fall due, draws their recoveries and wanings, and lists them in `cases`. */
  private infectDue(): number {
    const { now, steps, kernel } = this;
    if (kernel) return kernel.infectDue(now);
    const { dueAt, cases, recoversAt, recoveriesByStep, firstToWane, nextToWane } = this.arrays;
    const { first, next, nodes } = this.infections;
    let count = 0;
    for (let entry = first[now]; entry !== 0; entry = next[entry]) {
      const node = nodes[entry];
      if (dueAt[node] !== now) continue;
      dueAt[node] = NOT_SUSCEPTIBLE;
      cases[count++] = node;
      const bits = this.words.next();
      const recovery = now + this.toRecover.from(bits);
      const waning = recovery + this.toWane.from(bits >> 16);
      recoversAt[node] = recovery;
      recoveriesByStep[recovery]++;
      if (waning > steps) continue;
      nextToWane[node] = firstToWane[waning];
      firstToWane[waning] = node;
    }
    return count;
  }

  private spread(count: number): void {
    const { graph, kernel, infections, now } = this;
    const { cases } = this.arrays;
    if (graph.nodes >= LARGE_GRAPH) cases.subarray(0, count).sort();
    if (graph.weights) for (let index = 0; index < count; index++) this.exposeNeighbours(cases[index]);
    else if (!kernel) this.spreadEvenly(count);
    else for (let left = 0; (left = kernel.spread(graph, infections, now, left, count)) < count;) this.dropOvertaken();
  }

  private wane(node: number): void {
    const { offsets, neighbours, weights } = this.graph;
    this.arrays.dueAt[node] = this.steps + 1;
    for (let edge = offsets[node]; edge < offsets[node + 1]; edge++) {
      const recovery = this.arrays.recoversAt[neighbours[edge]];
      if (recovery > this.now) this.expose(node, recovery, weights?.[edge]);
    }
  }

  private exposeNeighbours(node: number): void {
    const { offsets, neighbours, weights } = this.graph;
    for (let edge = offsets[node]; edge < offsets[node + 1]; edge++) {
      this.expose(neighbours[edge], this.arrays.recoversAt[node], weights?.[edge]);
    }
  }

  /** Draws when one edge would infect a node, and books that if it comes by `latest` and before any other booking. */
  private expose(node: number, latest: number, weight?: number): void {
    const { toTransmit } = this;
    const { dueAt } = this.arrays;
    if (dueAt[node] === NOT_SUSCEPTIBLE) return;
    const step = this.now + (weight === undefined ? toTransmit.from(this.words.next()) : toTransmit.weighted(weight));
    if (step > latest || step >= dueAt[node]) return;
    if (this.infections.room === 0) this.dropOvertaken();
    dueAt[node] = step;
    this.infections.add(step, node);
  }

  /** `exposeNeighbours` for all the cases of an unweighted graph, written out because most of the time goes here. */
  private spreadEvenly(count: number): void {
    const { now, infections, words, toTransmit } = this;
    const { cases, dueAt, recoversAt } = this.arrays;
    const { offsets, neighbours } = this.graph;
    const { first, next, nodes } = infections;
    for (let index = 0; index < count; index++) {
      const node = cases[index];
      const latest = recoversAt[node];
      const end = offsets[node + 1];
      let edge = offsets[node];
      if (infections.room < end - edge) this.dropOvertaken();
      let entry = infections.used;
      for (; edge < end; edge++) {
        const other = neighbours[edge];
        const step = (now + toTransmit.from(words.next())) | 0;
        // One test of two signs: each outcome is a toss-up, and a mispredicted branch costs more than the draw.
        if (((latest - step) | (dueAt[other] - 1 - step)) < 0) continue;
        dueAt[other] = step;
        nodes[entry] = other;
        next[entry] = first[step];
        first[step] = entry++;
      }
      infections.used = entry;
    }
  }

  /** Rewrites a full calendar with only the bookings that stand, which are one to a node at most. */
  private dropOvertaken(): void {
    const { infections } = this;
    const { dueAt } = this.arrays;
    infections.clear();
    for (let node = 0; node < dueAt.length; node++) {
      if (dueAt[node] !== NOT_SUSCEPTIBLE && dueAt[node] <= this.steps) infections.add(dueAt[node], node);
    }
  }
}
