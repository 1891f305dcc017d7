import type { Random } from "../../numerics/random.ts";
import type { EdgeList, Graph } from "../graph.ts";
import { Calendar } from "./calendar.ts";
import { INFECTED, RECOVERED, SUSCEPTIBLE, type Chain, type Moves, type Probabilities } from "./chain.ts";
import { GENERATOR_WORDS, seedWords } from "./random-words.ts";
import { WaitingTime } from "./waiting-time.ts";

/** In `dueAt`, a node that is infected or recovered. No infection can be booked earlier than this. */
const NOT_SUSCEPTIBLE = 0;
/** Nodes dealt with at once: few enough that what they touch stays in the processor's cache. */
const GROUP = 256;
/** From this size a graph outgrows that cache, and it pays to visit its nodes in the order they lie in memory. */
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
  /** The earliest infection booked for each susceptible node; after the last step if there is none. */
  private readonly dueAt: Int32Array;
  private readonly recoversAt: Int32Array;
  private readonly recoveriesByStep: Int32Array;
  private readonly infections: Calendar;
  private readonly wanings: Calendar;
  private readonly generator = new Int32Array(GENERATOR_WORDS);
  private readonly toTransmit: WaitingTime;
  private readonly toRecover: WaitingTime;
  private readonly toWane: WaitingTime;
  /** Nodes whose `dueAt` has just been brought forward, and which the calendar has yet to hear of. */
  private booked = new Int32Array(0);
  private readonly moves: Moves = { infections: 0, recoveries: 0, wanings: 0 };

  constructor(graph: Graph, steps: number, { transmission, recovery, waning }: Probabilities) {
    this.graph = graph;
    this.steps = steps;
    this.dueAt = new Int32Array(graph.nodes);
    this.recoversAt = new Int32Array(graph.nodes);
    this.recoveriesByStep = new Int32Array(steps + 1);
    this.infections = new Calendar(steps);
    this.wanings = new Calendar(steps);
    this.toTransmit = new WaitingTime(transmission, this.generator);
    this.toRecover = new WaitingTime(recovery, this.generator);
    this.toWane = new WaitingTime(waning, this.generator);
  }

  /** Begins a run on a graph with the same number of nodes. The first cases are distinct. */
  start(graph: Graph, firstCases: readonly number[], random: Random): void {
    this.graph = graph;
    this.now = 0;
    this.dueAt.fill(this.steps + 1);
    this.recoversAt.fill(0);
    this.recoveriesByStep.fill(0);
    this.infections.clear();
    this.wanings.clear();
    this.toTransmit.forget();
    seedWords(this.generator, random);
    for (const node of firstCases) this.dueAt[node] = NOT_SUSCEPTIBLE;
    this.infect(Int32Array.from(firstCases), firstCases.length);
  }

  step(): Moves {
    const { dueAt, moves } = this;
    const now = ++this.now;
    // Wanings go first: an edge from a node infected now to one susceptible now is then booked once, not twice.
    const waning = this.wanings.at(now);
    for (let index = 0; index < waning.length; index++) this.wane(waning.values[index]);
    const { values, length } = this.infections.at(now);
    let count = 0;
    for (let index = 0; index < length; index++) {
      const node = values[index];
      if (dueAt[node] !== now) continue;
      dueAt[node] = NOT_SUSCEPTIBLE;
      values[count++] = node;
    }
    if (this.graph.nodes >= LARGE_GRAPH) values.subarray(0, count).sort();
    this.infect(values, count);
    moves.infections = count;
    moves.recoveries = this.recoveriesByStep[now];
    moves.wanings = waning.length;
    this.infections.release(now);
    this.wanings.release(now);
    return moves;
  }

  states(): Uint8Array {
    return new Uint8Array(this.graph.nodes).map((_, node) =>
      this.dueAt[node] !== NOT_SUSCEPTIBLE ? SUSCEPTIBLE : this.recoversAt[node] > this.now ? INFECTED : RECOVERED,
    );
  }

  /** From the next step on, infection passes along the edges of another graph. */
  changeGraph(graph: Graph): void {
    this.graph = graph;
    const { dueAt, recoversAt } = this;
    const infected: number[] = [];
    for (let node = 0; node < graph.nodes; node++) {
      if (dueAt[node] !== NOT_SUSCEPTIBLE) dueAt[node] = this.steps + 1;
      else if (recoversAt[node] > this.now) infected.push(node);
    }
    this.spreadFrom(Int32Array.from(infected), infected.length);
  }

  /** Adds edges that exist in the next step only. */
  meet({ ends, weights }: Omit<EdgeList, "nodes">): void {
    for (let end = 0; end < ends.length; end++) {
      if (this.recoversAt[ends[end]] > this.now) this.expose(ends[end ^ 1], this.now + 1, weights?.[end >> 1]);
    }
  }

  private infect(nodes: Int32Array, count: number): void {
    const { now, steps, recoversAt, recoveriesByStep, wanings } = this;
    for (let index = 0; index < count; index++) {
      const recovery = (recoversAt[nodes[index]] = now + this.toRecover.draw());
      if (recovery > steps) continue;
      recoveriesByStep[recovery]++;
      const waning = recovery + this.toWane.draw();
      if (waning <= steps) wanings.at(waning).push(nodes[index]);
    }
    this.spreadFrom(nodes, count);
  }

  private wane(node: number): void {
    const { offsets, neighbours, weights } = this.graph;
    this.dueAt[node] = this.steps + 1;
    for (let edge = offsets[node]; edge < offsets[node + 1]; edge++) {
      const recovery = this.recoversAt[neighbours[edge]];
      if (recovery > this.now) this.expose(node, recovery, weights?.[edge]);
    }
  }

  /** Draws when one edge would infect a node, and books that if it comes by `latest` and before any other booking. */
  private expose(node: number, latest: number, weight?: number): void {
    if (this.dueAt[node] === NOT_SUSCEPTIBLE) return;
    const step = this.now + (weight === undefined ? this.toTransmit.draw() : this.toTransmit.drawWeighted(weight));
    if (step > latest || step >= this.dueAt[node]) return;
    this.dueAt[node] = step;
    this.infections.at(step).push(node);
  }

  /** Exposes the neighbours of the first `count` nodes. */
  private spreadFrom(nodes: Int32Array, count: number): void {
    const { offsets, neighbours, weights } = this.graph;
    if (!weights) {
      for (let first = 0; first < count; first += GROUP)
        this.spreadEvenly(nodes, first, Math.min(count, first + GROUP));
      return;
    }
    for (const node of nodes.subarray(0, count)) {
      for (let edge = offsets[node]; edge < offsets[node + 1]; edge++) {
        this.expose(neighbours[edge], this.recoversAt[node], weights[edge]);
      }
    }
  }

  /** `expose` for a group of nodes' unweighted edges, arranged so that the hottest loop calls nothing. */
  private spreadEvenly(nodes: Int32Array, first: number, last: number): void {
    const { now, dueAt, recoversAt, infections } = this;
    const { offsets, neighbours } = this.graph;
    let edges = 0;
    for (let index = first; index < last; index++) edges += offsets[nodes[index] + 1] - offsets[nodes[index]];
    if (this.booked.length < edges) this.booked = new Int32Array(2 * edges);
    const { booked } = this;
    const waits = this.toTransmit.stock(edges);
    let count = 0;
    let spent = 0;
    for (let index = first; index < last; index++) {
      const node = nodes[index];
      const latest = recoversAt[node];
      for (let edge = offsets[node], end = offsets[node + 1]; edge < end; edge++) {
        const other = neighbours[edge];
        const step = now + waits[spent];
        const due = dueAt[other];
        // All ones if step ≤ latest and step < due. That is a toss-up, so a branch would often be mispredicted.
        const wins = ((step - 1 - latest) & (step - due)) >> 31;
        dueAt[other] = due + ((step - due) & wins);
        booked[count] = other;
        count -= wins;
        // A node that is not susceptible leaves the wait for the next.
        spent += (NOT_SUSCEPTIBLE - due) >>> 31;
      }
    }
    this.toTransmit.spend(spent);
    for (let index = 0; index < count; index++) infections.at(dueAt[booked[index]]).push(booked[index]);
  }
}
