// The Jacobian of a graph's formulas, kept as the slope of each node in each of its parts. Multiplying by it costs as
// much as the formulas themselves, where a matrix would cost the square of the number of unknowns.
import { lookups } from "../../model/operations.ts";
import { compile, compileConstants } from "./compile.ts";
import { derivativeOf } from "./derivatives.ts";
import { Graph, type Id, MIX, MOVING, operationOf } from "./graph.ts";
import { type Batch, batchesOf, type Loop, loopOf, statesAmong } from "./loops.ts";

/** Writes an operation's slopes in its arguments. */
type Rule = (parts: Float64Array, slopes: Float64Array) => void;

function ruleFor(op: string): Rule {
  const graph = new Graph();
  const parts = Array.from({ length: operationOf(op)?.arity ?? 0 }, (_, slot) => graph.state(slot));
  const formula = graph.apply(op, ...parts);
  const program = compile(
    graph,
    parts.map((part) => derivativeOf(graph, formula, part)),
  );
  const constants = new Float64Array(graph.nodes.length);
  compileConstants(graph)([], constants);
  return (at, slopes) => program(0, at, constants, slopes);
}

interface Sweep {
  /** Finds the slopes, from the values of all nodes. */
  measure?: Loop;
  /** Passes changes on, from the parts to the nodes. */
  pass: Loop;
  /** Set for weighted sums, which are the only way between groups. */
  crossings?: Int32Array;
}

function sweepOf(graph: Graph, batch: Batch): Sweep {
  const { op, ids, parts } = batch;
  if (op === MIX) return { pass: loopOf(graph, batch), crossings: ids };
  const [a, b, c] = parts;
  const [byA, byB, byC] = parts.map(() => new Float64Array(ids.length));
  const pass: Loop = (changes) => {
    for (let i = 0; i < ids.length; i++)
      changes[ids[i]] = byA[i] * changes[a[i]] + byB[i] * changes[b[i]] + byC[i] * changes[c[i]];
  };
  const lookup = lookups.get(op);
  if (lookup) {
    const slopeAt = (values: Float64Array, id: Id, i: number): number => {
      const nudge = 2 ** -26 * (Math.abs(values[a[i]]) || 1);
      return (lookup(values[a[i]] + nudge, values, b[i], graph.nodes[id].value) - values[id]) / nudge;
    };
    return {
      pass,
      measure: (values) => ids.forEach((id, i) => (byA[i] = op === "steps" ? 0 : slopeAt(values, id, i))),
    };
  }
  const rule = ruleFor(op);
  const [at, slopes] = [new Float64Array(3), new Float64Array(3)];
  // An infinite slope, as of a root at zero, would turn even no change into NaN.
  const finite = (slope: number): number => (Number.isFinite(slope) ? slope : 0);
  const measure: Loop = (values) => {
    for (let i = 0; i < ids.length; i++) {
      at[0] = values[a[i]];
      at[1] = values[b[i]];
      at[2] = values[c[i]];
      rule(at, slopes);
      byA[i] = finite(slopes[0]);
      byB[i] = finite(slopes[1]);
      byC[i] = finite(slopes[2]);
    }
  };
  return { pass, measure: op === "+" || op === "-" ? void measure(new Float64Array(graph.nodes.length)) : measure };
}

export class Linearized {
  private readonly sweeps: Sweep[];
  private readonly leaves: ReturnType<typeof statesAmong>;
  private readonly outputs: Int32Array;
  private readonly changes: Float64Array;

  constructor(graph: Graph, outputs: readonly Id[]) {
    const moving = graph.needed(outputs).filter((id) => graph.nodes[id].level === MOVING);
    this.sweeps = batchesOf(graph, moving).map((batch) => sweepOf(graph, batch));
    this.leaves = statesAmong(graph, moving);
    this.outputs = Int32Array.from(outputs);
    this.changes = new Float64Array(graph.nodes.length);
  }

  /** Moves to the point at which every node has these values. */
  moveTo(values: Float64Array): void {
    for (const { measure } of this.sweeps) measure?.(values);
  }

  private seed(change?: Float64Array): void {
    const { changes, leaves } = this;
    for (let i = 0; i < leaves.states.length; i++) changes[leaves.states[i]] = change ? change[leaves.slots[i]] : 0;
  }

  private read(out: Float64Array): void {
    for (let i = 0; i < this.outputs.length; i++) out[i] = this.changes[this.outputs[i]];
  }

  /** Writes how the outputs change with a change in the state. */
  whole(change: Float64Array, out: Float64Array): void {
    this.seed(change);
    for (const { pass } of this.sweeps) pass(this.changes);
    this.read(out);
  }

  /** The part of that which passes through no weighted sum. */
  within(change: Float64Array, out: Float64Array): void {
    this.seed(change);
    for (const { pass, crossings } of this.sweeps)
      if (crossings) for (const id of crossings) this.changes[id] = 0;
      else pass(this.changes);
    this.read(out);
  }

  /** The rest. It is found by itself, since a difference of the other two would lose a faint group's digits. */
  across(change: Float64Array, out: Float64Array): void {
    this.whole(change, out);
    this.seed();
    for (const { pass, crossings } of this.sweeps) if (!crossings) pass(this.changes);
    this.read(out);
  }
}
