import type { Model } from "../../model/model.ts";
import type { Values } from "../../model/parameters.ts";
import { affine, type Complex, complex, over, power } from "../../numerics/complex.ts";
import { zeros } from "../../numerics/linear.ts";
import type { LoweredLaw } from "../equations/equations.ts";
import type { ValuedLaw } from "../age-functions.ts";
import { type OpenModel, openModel } from "../open-model.ts";
import { compile, compileConstants, type Program } from "../program/compile.ts";
import type { Id } from "../program/graph.ts";
import { densityTransform, survivalTransform, weightedTransform } from "./transforms.ts";

/** Rounds of substitution allowed for hazards that depend on what they themselves decide. */
const MOST_ROUNDS = 50;

/** Times after the start at which rates that use t are compared with those at the start. */
export const PROBE_TIMES = [0.37, 3.3, 14.9, 41.7, 96.1, 257.1, 3001.3];

/** A model's rates at any state, with its parameters at their baseline. */
export class Rates {
  readonly model: Model;
  readonly open: OpenModel;
  readonly timed: boolean;
  /** The number of groups. A compartment's index, modulo this, is its group. */
  readonly groupCount: number;
  /** The compartments that nobody leaves and nothing depends on, such as the dead. They may fill for ever. */
  readonly tallies: ReadonlySet<number>;
  /** The variables' values. Set them, then call `evaluate`. */
  readonly variables: Float64Array;
  /** Each flow's rate, and after them the shares and the laws' arguments. */
  readonly out: Float64Array;
  private readonly constants: Float64Array;
  /** The flows with a rate out of each compartment. */
  private readonly exits: number[][];
  private readonly positions = new Map<Id, number>();
  private driving?: ReadonlySet<number>;
  private readonly program: Program;
  private readonly fillConstants: ReturnType<typeof compileConstants>;

  private static readonly kept = new WeakMap<Model, Rates>();

  /** The one instance for a model, set to these values. */
  static at(model: Model, values: Values): Rates {
    let rates = Rates.kept.get(model);
    if (!rates) Rates.kept.set(model, (rates = new Rates(model)));
    rates.fillConstants(
      model.parameters.map(({ name }) => values[name]),
      rates.constants,
    );
    return rates;
  }

  private constructor(model: Model) {
    this.model = model;
    this.open = openModel(model);
    const { graph, flows, compartments, variables } = this.open;
    const outputs = [
      ...flows.map(({ rate }) => rate),
      ...flows.flatMap(({ to }) => to.map(({ share }) => share)),
      ...compartments.flatMap(({ stay }) => stay?.values ?? []),
      ...variables.flatMap((variable) => ("law" in variable ? variable.law.values : [])),
    ];
    outputs.forEach((id, position) => this.positions.set(id, position));
    this.timed = graph.needed(outputs).some((id) => graph.nodes[id].op === "time");
    this.groupCount = model.strata?.groups.length ?? 1;
    this.exits = compartments.map(() => []);
    flows.forEach(({ from, timed }, flow) => timed || this.exits[from]?.push(flow));
    const active = new Set([...this.usedBy(outputs), ...flows.map(({ from }) => from)]);
    this.tallies = new Set([...compartments.keys()].filter((compartment) => !active.has(compartment)));
    this.program = compile(graph, outputs);
    this.fillConstants = compileConstants(graph);
    this.constants = new Float64Array(graph.nodes.length);
    this.variables = new Float64Array(variables.length);
    this.out = new Float64Array(outputs.length);
  }

  private usedBy(ids: Id[]): number[] {
    const { graph, variables } = this.open;
    return graph
      .needed(ids)
      .flatMap((id) => (graph.nodes[id].op === "state" ? variables[graph.nodes[id].value].compartment : []));
  }

  /** The compartments whose members affect a flow that does not leave them. */
  get drivers(): ReadonlySet<number> {
    const { model, open, groupCount } = this;
    if (this.driving) return this.driving;
    const originals = model.strata && new Rates(model.strata.plain).drivers;
    return (this.driving = new Set(
      originals
        ? [...open.compartments.keys()].filter((index) => originals.has(Math.floor(index / groupCount)))
        : open.flows.flatMap(({ from, rate }) => this.usedBy([rate]).filter((used) => used !== from)),
    ));
  }

  evaluate(time = this.model.start): void {
    this.program(time, this.variables, this.constants, this.out);
  }

  /** Whether any rate differs from one time to another, with a few people in each compartment beside `counts`. */
  changesWithTime(counts: readonly number[]): boolean {
    this.settle(counts.map((count) => count + 1));
    const first = Array.from(this.out);
    return PROBE_TIMES.some((time) => {
      this.evaluate(this.model.start + time);
      return first.some((value, index) => Math.abs(this.out[index] - value) > 1e-12 * Math.abs(value));
    });
  }

  /** Read from the constants, since a number that is also a share or a law's argument has a stale place in `out`. */
  initialCounts(): number[] {
    return this.open.compartments.map(({ initial }) => this.constants[initial]);
  }

  /** A constant, or a share or a law's argument as last evaluated. */
  valueOf(id: Id): number {
    const position = this.positions.get(id);
    return position === undefined ? this.constants[id] : this.out[position];
  }

  private valued({ name, values }: LoweredLaw): ValuedLaw {
    return { name, values: values.map((id) => this.valueOf(id)) };
  }

  orderOf(compartment: number): number {
    const { order } = this.open.compartments[compartment];
    return order === undefined ? 1 : this.constants[order];
  }

  /**
   * How a variable answers an inflow to its compartment that varies as exp(s · t), when competing flows take `hazard`
   * for each head. At s = 0 it is the variable's steady value for a unit inflow.
   */
  response(index: number, hazard: number, s: Complex): Complex {
    const variable = this.open.variables[index];
    if (variable.type === "recent") return survivalTransform(this.valued(variable.law), s);
    const { stay: lowered } = this.open.compartments[variable.compartment];
    const stay = lowered && this.valued(lowered);
    const order = this.orderOf(variable.compartment);
    if (order !== 1 && s.im === 0 && s.re < 0) return complex(Infinity);
    const discount = affine(order === 1 ? s : power(s, order), 1, hazard);
    if (variable.type === "weighted") return weightedTransform(stay, this.valued(variable.law), discount);
    const count = survivalTransform(stay, discount);
    return variable.type === "count" ? count : densityTransform(count, discount);
  }

  /** The rate at which competing flows take each head of a compartment, as last evaluated. */
  hazardOf(compartment: number): number {
    const exits = this.exits[compartment].reduce((sum, flow) => sum + this.out[flow], 0);
    return this.variables[compartment] > 0 ? exits / this.variables[compartment] : 0;
  }

  /** Sets the counts, and gives every other variable the value that it has when those counts have held for ever. */
  settle(counts: readonly number[]): void {
    const { variables } = this;
    for (let index = 0; index < variables.length; index++) variables[index] = counts[index] ?? 0;
    for (let round = 0, moved = true; moved && round < MOST_ROUNDS; round++) {
      this.evaluate();
      moved = false;
      for (let index = counts.length; index < variables.length; index++) {
        const { compartment } = this.open.variables[index];
        if (counts[compartment] === 0) continue;
        const hazard = this.hazardOf(compartment);
        const perHead = over(
          this.response(index, hazard, complex(0)),
          this.response(compartment, hazard, complex(0)),
        ).re;
        const value = counts[compartment] * (perHead || 0);
        moved ||= Math.abs(value - variables[index]) > 1e-14 * Math.abs(value);
        variables[index] = value;
      }
    }
  }

  /** Each compartment's net and gross flow at settled counts. The net flows vanish exactly at the model's equilibria. */
  balance(counts: readonly number[], migrating = true): { net: number[]; gross: number[] } {
    this.settle(counts);
    const [net, gross] = [zeros(counts.length), zeros(counts.length)];
    const add = (compartment: number, rate: number): void => {
      net[compartment] += rate;
      gross[compartment] += Math.abs(rate);
    };
    // The flows of migration come last.
    const counted = this.open.flows.length - (migrating ? 0 : (this.model.strata?.moves.length ?? 0));
    this.open.flows.forEach(({ from, to }, flow) => {
      if (flow >= counted) return;
      if (from >= 0) add(from, -this.out[flow]);
      for (const { compartment, share } of to) add(compartment, this.valueOf(share) * this.out[flow]);
    });
    return { net, gross };
  }
}
