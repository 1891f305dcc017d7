import { lookups } from "../../model/operations.ts";
import { CONSTANT, type Graph, type Id, operationOf } from "./graph.ts";

/** With more operations than this, a written-out step or probe is too long for the engine to optimise. */
export const MOST_UNROLLED = 160;

let generationAllowed = true;

/**
 * JavaScript for a graph's formulas. It holds only slot numbers and the fixed templates of the operations, never text
 * from a model. It reads the time from `t` and the constants from `c`.
 */
export class Source {
  private readonly graph: Graph;
  private readonly callees: unknown[] = [];

  constructor(graph: Graph) {
    this.graph = graph;
  }

  /** The name by which the source can reach a function or an object. */
  calling(callee: unknown): string {
    const { callees } = this;
    return `f${callees.includes(callee) ? callees.indexOf(callee) : callees.push(callee) - 1}`;
  }

  /** A block that computes the outputs. `state` names each unknown's value, and `target` where each output goes. */
  block(outputs: readonly Id[], state: (slot: number) => string, target: (index: number) => string): string {
    const { nodes } = this.graph;
    const valueOf = (id: Id): string => (nodes[id].level === CONSTANT ? `c[${id}]` : `v${id}`);
    const formula = (id: Id): string => {
      const { op, parts, value, weights } = nodes[id];
      if (weights) return parts.map((part, index) => `${Number(weights[index])} * ${valueOf(part)}`).join(" + ");
      if (parts.length === 0) return op === "time" ? "t" : op === "state" ? state(value) : `c[${id}]`;
      const operation = operationOf(op);
      if (!operation) return `${this.calling(lookups.get(op))}(${valueOf(parts[0])}, c, ${parts[1]}, ${value})`;
      const code = operation.code?.replace(/\$(\d)/g, (_, index: string) => valueOf(parts[Number(index)]));
      return code ?? `${this.calling(operation.apply)}(${parts.map(valueOf).join(", ")})`;
    };
    const lines = [
      ...this.graph.needed(outputs).map((id) => `const v${id} = ${formula(id)};`),
      ...outputs.map((id, index) => `${target(index)} = ${valueOf(id)};`),
    ];
    return `{\n${lines.join("\n")}\n}`;
  }

  /** The function that some source defines, or nothing where the host forbids generated code. */
  build<Built>(write: () => string): Built | undefined {
    try {
      if (!generationAllowed) return undefined;
      const body = `return ${write()};`;
      return new Function(...this.callees.map((_, index) => `f${index}`), body)(...this.callees);
    } catch (error) {
      if (!(error instanceof EvalError)) throw error;
      generationAllowed = false;
      return undefined;
    }
  }
}
