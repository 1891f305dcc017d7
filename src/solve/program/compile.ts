import { lookups } from "../../model/operations.ts";
import { CONSTANT, type Graph, type GraphNode, type Id, operationOf } from "./graph.ts";

/** Writes some formulas' values to `out`. `constants` has a place for each node of the graph. */
export type Program = (time: number, state: Float64Array, constants: Float64Array, out: Float64Array) => void;

/** Computes one node from the values of its parts. */
type Instruction = (values: Float64Array, constants: Float64Array) => number;

function instructionFor({ op, parts: [a, b = a, c = a], value }: GraphNode): Instruction {
  const lookup = lookups.get(op);
  if (lookup) return (values, constants) => lookup(values[a], constants, b, value);
  const operation = operationOf(op);
  return operation ? (values) => operation.apply(values[a], values[b], values[c]) : () => value;
}

/** Returns a function that fills in every constant of the graph from the parameters' values. */
export function compileConstants({ nodes }: Graph): (parameters: ArrayLike<number>, constants: Float64Array) => void {
  const ids = nodes.flatMap((node, id) => (node.level === CONSTANT ? id : []));
  const instructions = ids.map((id) => (nodes[id].op === "parameter" ? undefined : instructionFor(nodes[id])));
  return (parameters, constants) => {
    for (let index = 0; index < ids.length; index++) {
      const instruction = instructions[index];
      constants[ids[index]] = instruction ? instruction(constants, constants) : parameters[nodes[ids[index]].value];
    }
  };
}

/** Evaluates node by node. It does the same operations in the same order as generated code, so results are identical. */
function interpret(graph: Graph, outputs: readonly Id[]): Program {
  const { nodes } = graph;
  const needed = graph.needed(outputs);
  const leaves = (op: string): Id[] => needed.filter((id) => nodes[id].op === op);
  const [clocks, states] = [leaves("time"), leaves("state")];
  const steps = needed.filter((id) => nodes[id].parts.length > 0).map((id) => ({ id, run: instructionFor(nodes[id]) }));
  return (time, state, values, out) => {
    for (const id of clocks) values[id] = time;
    for (const id of states) values[id] = state[nodes[id].value];
    for (const { id, run } of steps) values[id] = run(values, values);
    for (let index = 0; index < outputs.length; index++) out[index] = values[outputs[index]];
  };
}

/** The source holds only slot numbers and the fixed templates of the operations, never text from a model. */
function generate(graph: Graph, outputs: readonly Id[]): Program {
  const { nodes } = graph;
  const callees: unknown[] = [];
  const calling = (callee: unknown): string =>
    `f${callees.includes(callee) ? callees.indexOf(callee) : callees.push(callee) - 1}`;
  const valueOf = (id: Id): string => (nodes[id].level === CONSTANT ? `c[${id}]` : `v${id}`);
  const formula = (id: Id): string => {
    const { op, parts, value } = nodes[id];
    if (parts.length === 0) return op === "time" ? "t" : op === "state" ? `y[${value}]` : `c[${id}]`;
    const operation = operationOf(op);
    if (!operation) return `${calling(lookups.get(op))}(${valueOf(parts[0])}, c, ${parts[1]}, ${value})`;
    const code = operation.code?.replace(/\$(\d)/g, (_, index: string) => valueOf(parts[Number(index)]));
    return code ?? `${calling(operation.apply)}(${parts.map(valueOf).join(", ")})`;
  };
  const lines = [
    ...graph.needed(outputs).map((id) => `const v${id} = ${formula(id)};`),
    ...outputs.map((id, index) => `out[${index}] = ${valueOf(id)};`),
  ];
  const names = callees.map((_, index) => `f${index}`);
  return new Function(...names, `return function program(t, y, c, out) {\n${lines.join("\n")}\n};`)(...callees);
}

let generationAllowed = true;

/** Generated code where the host allows it, and otherwise an interpreter with the same results. */
export function compile(graph: Graph, outputs: readonly Id[]): Program {
  try {
    if (generationAllowed) return generate(graph, outputs);
  } catch (error) {
    if (!(error instanceof EvalError)) throw error;
    generationAllowed = false;
  }
  return interpret(graph, outputs);
}
