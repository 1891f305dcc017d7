import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { builtinModel, builtinModelNames, parseModel, simulate } from "../../src/index.ts";
import { applyOperation, operations } from "../../src/model/operations.ts";
import { compile, compileConstants } from "../../src/solve/program/compile.ts";
import { Graph } from "../../src/solve/program/graph.ts";

test("where generated code is forbidden, every catalogue model gives the same numbers to the last digit", () => {
  const library = JSON.stringify(new URL("../../dist/index.js", import.meta.url));
  const script = `import { builtinModel, builtinModelNames, simulate } from ${library};
    try { new Function(""); process.exit(3); } catch {}
    console.log(JSON.stringify(builtinModelNames().map((name) => simulate(builtinModel(name), { until: 100, every: 10 }))));`;
  const flags = ["--disallow-code-generation-from-strings", "--input-type=module", "-e", script];
  const interpreted = JSON.parse(execFileSync(process.execPath, flags, { encoding: "utf8" }));
  const generated = builtinModelNames().map((name) => simulate(builtinModel(name), { until: 100, every: 10 }));
  expect(interpreted).toEqual(JSON.parse(JSON.stringify(generated)));
});

test("every operation gives one value when folded as a constant and when run as generated code", () => {
  const samples = [-2.5, -1, 0, 0.3, 1, 2, NaN];
  for (const [op, { arity }] of operations) {
    const graph = new Graph();
    const time = graph.time();
    const parts = [time, graph.parameter(1), graph.parameter(2)].slice(0, arity);
    const program = compile(graph, [graph.apply(op, ...parts)]);
    for (const values of samples.flatMap((a) => samples.map((b) => [a, b, 7]))) {
      const [constants, out] = [new Float64Array(graph.nodes.length), new Float64Array(1)];
      compileConstants(graph)(values, constants);
      program(values[0], out, constants, out);
      expect(applyOperation(op, values.slice(0, arity)), `${op} of ${values}`).toBe(out[0]);
    }
  }
});

test("names that mean something in JavaScript are only names", () => {
  const model = parseModel(`
parameters: { constructor: 2, process: 0.5, c: 1, y: 1 }
compartments: { toString: constructor, out: 0 }
flows: { eval: { from: toString, to: out, rate: process * toString * c * y } }`);
  expect(simulate(model, { until: 2 }).states["toString" as string][2]).toBeCloseTo(2 / Math.E, 6);
});
