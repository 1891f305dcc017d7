import { lookups } from "../../model/operations.ts";
import { Source } from "./generate.ts";
import { CONSTANT, type Graph, type GraphNode, type Id, operationOf } from "./graph.ts";
import { looped } from "./loops.ts";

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

/** With more parts than this in all, loops are quicker than generated code, which the engine no longer optimises. */
const MOST_GENERATED = 3000;

/** Generated code for a small graph where the host allows it, and otherwise loops with the same results. */
export function compile(graph: Graph, outputs: readonly Id[]): Program {
  const needed = graph.needed(outputs);
  if (needed.reduce((count, id) => count + graph.nodes[id].parts.length, outputs.length) > MOST_GENERATED)
    return looped(graph, outputs, needed);
  const source = new Source(graph);
  const body = (): string =>
    source.block(
      outputs,
      (slot) => `y[${slot}]`,
      (index) => `out[${index}]`,
    );
  return source.build<Program>(() => `function program(t, y, c, out) ${body()}`) ?? looped(graph, outputs, needed);
}
