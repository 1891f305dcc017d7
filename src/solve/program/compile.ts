import { lookups } from "../../model/operations.ts";
import { Source } from "./generate.ts";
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

/** Generated code where the host allows it, and otherwise an interpreter with the same results. */
export function compile(graph: Graph, outputs: readonly Id[]): Program {
  const source = new Source(graph);
  const body = (): string =>
    source.block(
      outputs,
      (slot) => `y[${slot}]`,
      (index) => `out[${index}]`,
    );
  return source.build<Program>(() => `function program(t, y, c, out) ${body()}`) ?? interpret(graph, outputs);
}
