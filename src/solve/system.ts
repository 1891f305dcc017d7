import { History } from "../numerics/steppers/history.ts";
import type { Ode } from "../numerics/steppers/stepper.ts";
import { type Checks, checksOf } from "./check-values.ts";
import type { Equations, Measure, Tap } from "./equations/equations.ts";
import { compile, compileConstants, type Program } from "./program/compile.ts";
import { usersOf } from "./program/dependence.ts";
import { CONSTANT, type Id } from "./program/graph.ts";

/** How much of its own size, and of the number infected, a slot's allowed error is made from. */
const OWN_SHARE: Record<Measure, number> = { count: 1, infected: 1, entered: 0, exposure: 0, none: 0 };
const FEW_SHARE: Record<Measure, number> = { count: 0, infected: 1e-3, entered: 0, exposure: 0, none: 0 };

/** The slope of the past is less smooth than the past, and the error estimate misses much of what that costs. */
const DELAYED_SHARE = 0.04;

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
  readonly checks: Record<"constant" | "varying", Checks>;
  private readonly derivatives: Program;
  private readonly fillConstants: (parameters: ArrayLike<number>, constants: Float64Array) => void;
  private readonly delays: { lag: Id; taps: (Tap & { kept: number })[] }[];
  private readonly measures: Measure[];
  private readonly ownShares: Float64Array;
  private readonly fewShares: Float64Array;
  private readonly levelShares: Float64Array;
  private readonly floors: Float64Array;
  private readonly programs = new Map<string, Program>();
  private accuracy = 0;
  private seed = 0;

  constructor(equations: Equations) {
    const { graph, outputs, delays } = equations;
    this.equations = equations;
    this.size = equations.measures.length;
    this.width = outputs.length;
    const needed = graph.needed(outputs).map((id) => graph.nodes[id]);
    this.autonomous = delays.size === 0 && !needed.some(({ op }) => op === "time");
    this.coupled = needed.flatMap(({ op, value }) => (op === "state" ? value : []));
    // A slot that acts through no other is only output, and so must be judged itself.
    const measures = equations.measures.map((measure, slot) =>
      measure === "none" && !this.coupled.includes(slot) ? "count" : measure,
    );
    this.measures = measures;
    this.constants = new Float64Array(graph.nodes.length);
    this.derivatives = compile(graph, outputs);
    this.fillConstants = compileConstants(graph);
    const kept = [...new Set([...delays.values()].flat().map(({ slot }) => slot))];
    this.history = new History(kept);
    this.delays = [...delays].map(([lag, taps]) => ({
      lag,
      taps: taps.map((tap) => ({ ...tap, kept: kept.indexOf(tap.slot) })),
    }));
    const fed = usersOf(
      graph,
      [...delays.values()].flat().map(({ slope }) => slope),
    );
    this.ownShares = Float64Array.from(
      measures,
      (measure, slot) => OWN_SHARE[measure] * (fed[outputs[slot]] ? DELAYED_SHARE : 1),
    );
    this.fewShares = Float64Array.from(measures, (measure) => FEW_SHARE[measure]);
    this.levelShares = Float64Array.from(measures, (measure) => (measure === "entered" ? 1 : 0));
    this.floors = new Float64Array(this.size);
    this.checks = checksOf(equations);
  }

  /** `parameters` are in the model's order. */
  setParameters(parameters: ArrayLike<number>): void {
    this.fillConstants(parameters, this.constants);
    for (const { latch } of this.equations.triggers) this.constants[latch] = 0;
  }

  /** `population` is the number present at the start, and `seed` the size of the smallest group among them. */
  setAccuracy(accuracy: number, population: number, seed: number): void {
    const { measures } = this;
    this.accuracy = accuracy;
    this.seed = seed;
    this.population = population;
    const count =
      measures.includes("infected") || measures.includes("entered") ? Math.min(1e-6 * population, seed) : 1e-3 * seed;
    for (let slot = 0; slot < this.size; slot++) {
      const measure = measures[slot];
      this.floors[slot] =
        measure === "count" ? count : measure === "exposure" ? 1 : measure === "none" ? Infinity : 1e-40 * seed;
    }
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

  /**
   * Errors are relative, and the infected are followed however few they become, since an epidemic can regrow from
   * any number and its timing then depends on that number's leading digits.
   */
  errorRatio(
    error: Float64Array,
    start: Float64Array,
    end: Float64Array,
    outStart: Float64Array,
    outEnd: Float64Array,
  ): number {
    const { ownShares, fewShares, levelShares, floors, accuracy, width } = this;
    const level = Math.max(outStart[width - 2], outEnd[width - 2]);
    const few = Math.min(level, this.seed);
    const rounding = (2e-15 * Math.abs(outEnd[width - 1])) / accuracy;
    let largest = 0;
    for (let i = 0; i < this.size; i++) {
      const own = Math.max(Math.abs(start[i]), Math.abs(end[i]));
      const scale =
        ownShares[i] * own +
        fewShares[i] * few +
        levelShares[i] * level +
        floors[i] +
        rounding * (ownShares[i] + levelShares[i]);
      largest = Math.max(largest, Math.abs(error[i]) / scale);
    }
    return largest / accuracy;
  }
}
