import { InputError } from "../../errors/input-error.ts";
import { blame, type Culprit } from "../../model/culprit.ts";
import type { Expression } from "../../model/expression.ts";
import type { Flow, Model } from "../../model/model.ts";
import { lookups } from "../../model/operations.ts";
import { CONSTANT, Graph, type Id } from "./graph.ts";

export type AgeTerm = Extract<Expression, { compartment: string }>;
export type TimedFlow = Extract<Flow, { after: object }>;

/** The values that differ between ways of solving a model. Each is asked for once. */
export interface Unknowns {
  count(compartment: string): Id;
  outflow(flow: TimedFlow): Id;
  ageTerm(term: AgeTerm): Id;
  trigger(name: string): Id;
  /** A flow's rate as it is to be solved, if not as it is written. */
  rate?(flow: Flow, written: Id): Id;
}

/** Translates a model's formulas into a graph. */
export class Formulas {
  readonly graph = new Graph();
  /** The first knot and the number of knots of each lookup, whose order can be checked only once they have values. */
  readonly tables: { first: Id; count: number; culprit?: Culprit }[] = [];
  private readonly makers = new Map<string, () => Id>();
  private readonly made = new Map<string, Id>();
  /** The lists of terms that weighted sums share. */
  private readonly mixed = new Map<Expression[], Id[]>();
  private readonly trail: string[] = [];
  private readonly unknowns: Unknowns;
  private readonly parameterIndex: Map<string, number>;

  /**
   * `given` are the parameters that were set, and so do not follow others through time. Without it, courses are
   * ignored and every parameter keeps its baseline value.
   */
  constructor(model: Model, unknowns: Unknowns, given?: ReadonlySet<string>) {
    const { graph, makers } = this;
    this.unknowns = unknowns;
    this.parameterIndex = new Map(model.parameters.map(({ name }, index) => [name, index]));
    makers.set("t", () => graph.time());
    model.parameters.forEach(({ name, value, course }, index) =>
      makers.set(name, () => {
        const followed = given && !given.has(name) ? this.lower(value) : graph.parameter(index);
        const own = graph.nodes[followed].level === CONSTANT ? graph.parameter(index) : followed;
        return given && course ? this.lower(course, (used) => (used === name ? own : this.named(used))) : own;
      }),
    );
    for (const { name } of model.compartments) makers.set(name, () => unknowns.count(name));
    for (const { name } of model.triggers) makers.set(name, () => unknowns.trigger(name));
    for (const { name, value } of model.definitions) makers.set(name, () => this.lower(value));
    for (const flow of model.flows) {
      const rateOf = (written: Id): Id => unknowns.rate?.(flow, written) ?? written;
      makers.set(flow.name, () => (flow.after ? unknowns.outflow(flow) : rateOf(this.lower(flow.rate))));
    }
  }

  /** The member whose formula is being lowered. */
  get culprit(): Culprit | undefined {
    const name = this.trail.findLast((key) => this.makers.has(key));
    return name === undefined ? undefined : { name };
  }

  private once(key: string, make: () => Id): Id {
    let id = this.made.get(key);
    if (id !== undefined) return id;
    if (this.trail.includes(key)) {
      const cycle = [...this.trail.slice(this.trail.indexOf(key)), key].join(" → ");
      throw new InputError(
        `These depend on each other in a cycle: ${cycle}. A Padé or sigmoid law passes part of its inflow on at once, so a loop needs one law of another kind.`,
      );
    }
    this.trail.push(key);
    try {
      this.made.set(key, (id = make()));
    } catch (error) {
      throw blame(error, this.culprit);
    }
    this.trail.pop();
    return id;
  }

  named(name: string): Id {
    const make = this.makers.get(name);
    if (!make) throw new InputError(`The model has no value called "${name}".`);
    return this.once(name, make);
  }

  lower(expression: Expression, named = (name: string): Id => this.named(name)): Id {
    const { graph } = this;
    if (expression.type === "number") return graph.number(expression.value);
    if (expression.type === "name") return named(expression.name);
    if (expression.type !== "call")
      return this.once(JSON.stringify(expression), () => this.unknowns.ageTerm(expression));
    if (expression.weights) {
      const terms = expression.arguments;
      if (!this.mixed.has(terms))
        this.mixed.set(
          terms,
          terms.map((term) => this.lower(term, named)),
        );
      return graph.mix(expression.weights, this.mixed.get(terms) as Id[]);
    }
    const [first, ...rest] = expression.arguments.map((part) => this.lower(part, named));
    if (!lookups.has(expression.callee)) return graph.apply(expression.callee, first, ...rest);
    if (rest.some((entry) => graph.nodes[entry].level > CONSTANT)) {
      throw new InputError(
        `The lists of ${expression.callee}(…) change with time. Use only numbers and constant parameters.`,
      );
    }
    const id = graph.lookup(expression.callee, first, rest);
    this.tables.push({ first: graph.nodes[id].parts[1], count: rest.length / 2, culprit: this.culprit });
    return id;
  }

  /** A formula in the parameters' values before any course. */
  baseline(expression: Expression): Id {
    return this.lower(expression, (name) => {
      const index = this.parameterIndex.get(name);
      return index === undefined ? this.named(name) : this.graph.parameter(index);
    });
  }
}
