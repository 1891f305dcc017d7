import { pinnedVector } from "../numerics/pinned-vector.ts";
import { History } from "../numerics/steppers/history.ts";
import type { Ode } from "../numerics/steppers/stepper.ts";
import { Allowance } from "./allowance.ts";
import { type Checks, checksOf } from "./check-values.ts";
import type { Equations, Tap } from "./equations/equations.ts";
import { compile, compileConstants, type Program } from "./program/compile.ts";
import { usersOf } from "./program/dependence.ts";
import { CONSTANT, type Id } from "./program/graph.ts";

const SINGLE = new Float64Array(1);

/** A model's equations with values for the parameters: what a stepper calls. */
export class System implements Ode {
  readonly equations: Equations;
  readonly size: number;
  readonly width: number;
  readonly autonomous: boolean;
  /** The unknowns that the derivatives depend on. */
  readonly coupled: number[];
  readonly constants: Float64Array;
  readonly history: History;
  /** The equations are read only within these times, which lie just inside the jumps on either side. */
  earliest = 0;
  latest = 0;
  /** The number present at the start. */
  population = 0;
  readonly allowance: Allowance;
  readonly checks: Record<"constant" | "varying", Checks>;
  private readonly derivatives: Program;
  private readonly fillConstants: (parameters: ArrayLike<number>, constants: Float64Array) => void;
  private readonly delays: { lag: Id; taps: (Tap & { kept: number })[] }[];
  private scaledPast?: { slots: readonly number[]; factor: number };
  private readonly programs = new Map<string, Program>();

  constructor(equations: Equations) {
    const { graph, outputs, delays } = equations;
    this.equations = equations;
    this.size = equations.tangents.reduce((size, { slots }) => size + slots.size, equations.measures.length);
    this.width = outputs.length;
    const needed = graph.needed(outputs).map((id) => graph.nodes[id]);
    this.autonomous = delays.size === 0 && !needed.some(({ op }) => op === "time");
    this.coupled = needed.flatMap(({ op, value }) => (op === "state" ? value : []));
    // A slot that acts through no other is only output, and so must be judged itself.
    const coupled = new Set(this.coupled);
    const measures = equations.measures.map((measure, slot) =>
      measure === "none" && !coupled.has(slot) ? "count" : measure,
    );
    this.constants = pinnedVector(graph.nodes.length);
    this.derivatives = compile(graph, outputs);
    this.fillConstants = compileConstants(graph);
    const kept = [...new Set([...delays.values()].flat().map(({ slot }) => slot))];
    this.history = new History(kept);
    const places = new Map(kept.map((slot, place) => [slot, place]));
    this.delays = [...delays].map(([lag, taps]) => ({
      lag,
      taps: taps.map((tap) => ({ ...tap, kept: places.get(tap.slot) as number })),
    }));
    const fed = usersOf(
      graph,
      [...delays.values()].flat().map(({ slope }) => slope),
    );
    this.allowance = new Allowance(
      measures,
      outputs.map((id) => Boolean(fed[id])),
    );
    this.checks = checksOf(equations);
  }

  /** `parameters` are in the model's order. */
  setParameters(parameters: ArrayLike<number>): void {
    this.fillConstants(parameters, this.constants);
    for (const { latch } of this.equations.triggers) this.constants[latch] = 0;
  }

  /** Readies the delayed values for a time, and returns the time at which to read the equations. */
  readyAt(time: number): number {
    const inside = time < this.earliest ? this.earliest : time > this.latest ? this.latest : time;
    if (this.delays.length > 0) this.readPast(inside);
    return inside;
  }

  /** Runs any program of this graph. */
  evaluate(program: Program, time: number, state: Float64Array, out: Float64Array): void {
    program(this.readyAt(time), state, this.constants, out);
  }

  derive(time: number, state: Float64Array, out: Float64Array): void {
    if (this.autonomous) this.derivatives(time, state, this.constants, out);
    else this.evaluate(this.derivatives, time, state, out);
  }

  private readPast(time: number): void {
    const { constants, history, delays } = this;
    for (let d = 0; d < delays.length; d++) {
      const { lag, taps } = delays[d];
      history.seek(time - constants[lag]);
      for (let k = 0; k < taps.length; k++) {
        constants[taps[k].value] = history.value(taps[k].kept);
        constants[taps[k].slope] = history.slope(taps[k].kept);
      }
    }
    if (this.scaledPast) this.scaleTaps(this.scaledPast.slots, this.scaledPast.factor);
  }

  private scaleTaps(slots: readonly number[], factor: number): void {
    for (const { slot, value, slope } of this.delays.flatMap(({ taps }) => taps))
      if (slots.includes(slot)) for (const id of [value, slope]) this.constants[id] *= factor;
  }

  /** Does some work as if the past of these slots were multiplied by a factor. */
  withScaledPast(slots: readonly number[], factor: number, work: () => void): void {
    this.scaledPast = { slots, factor };
    try {
      work();
    } finally {
      this.scaledPast = undefined;
    }
  }

  /** The value of one node. Slow unless it is a constant, so it is for events and not for steps. */
  valueOf(id: Id, time: number, state: Float64Array): number {
    const { graph } = this.equations;
    if (graph.nodes[id].level === CONSTANT) return this.constants[id];
    this.evaluate(this.program([id]), time, state, SINGLE);
    return SINGLE[0];
  }

  program(outputs: readonly Id[]): Program {
    const key = outputs.join();
    let program = this.programs.get(key);
    if (!program) this.programs.set(key, (program = compile(this.equations.graph, outputs)));
    return program;
  }

  errorRatio(...step: Parameters<Ode["errorRatio"]>): number {
    return this.allowance.errorRatio(...step);
  }
}
