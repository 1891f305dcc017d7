import { expect, test } from "vitest";
import { builtinModel, builtinModelNames, type Model, parseModel } from "../../src/index.ts";
import { resolveParameters } from "../../src/model/parameters.ts";
import { prepareSolver, type Reading } from "../../src/solve/prepare-solver.ts";
import { richardson } from "../support/richardson.ts";

/** Compares the exact derivatives of every count and total with differences. Returns the parameters that have none. */
function inexactParameters(model: Model, names: string[]): string[] {
  const defaults = resolveParameters(model);
  const values = names.map((name) => defaults[name]);
  const times = [0, 3.3, 11.7, 26.1, 47.9, 80.3].map((time) => model.start + time);
  const readings: Reading[] = [
    ...[...model.compartments, ...model.definitions].map(({ name }) => ({ value: name })),
    ...model.flows.map(({ name }) => ({ total: name })),
  ];
  if (prepareSolver(model, { names, readings }).derivatives(values, times, names).size === 0) return names;
  const solve = prepareSolver(model, { names, readings, tolerance: 1e-11, mostSteps: 1e6 });
  const exact = solve.derivatives(values, times, names);
  const flat = (columns: Float64Array[]): number[] => columns.flatMap((column) => [...column]);
  const base = solve(values, times);
  for (const [name, columns] of exact) {
    const index = names.indexOf(name);
    const wanted = richardson((x) => flat(solve(values.with(index, x), times)), values[index], 2e-4 * values[index]);
    flat(columns).forEach((slope, at) => {
      const reading = Math.floor(at / times.length);
      const size = Math.abs(wanted[at]) + Math.max(...base[reading].map(Math.abs)) / Math.abs(values[index]);
      const label = `${JSON.stringify(readings[reading])} by ${name}`;
      expect(Math.abs(slope - wanted[at]), label).toBeLessThanOrEqual(2e-6 * size);
    });
  }
  return names.filter((name) => !exact.has(name));
}

/** The parameters that are plain numbers and can be moved both ways. */
const movable = (model: Model): string[] =>
  model.parameters
    .filter(({ value, whole, max }) => value.type === "number" && ![0, max].includes(value.value) && !whole)
    .map(({ name }) => name);

/** The catalogue's lags and switch times, and its models with memory kernels. */
const BY_DIFFERENCES: Record<string, string[] | "all"> = {
  "sir-change": ["changeTime"],
  "sir-gradual-change": ["changeTime"],
  "sir-delay": ["infectiousPeriod"],
  "spir-delay": ["presymptomaticPeriod", "infectiousPeriod"],
  renewal: "all",
  "sir-caputo": "all",
  "sir-fractional-infectivity": "all",
  "sir-fractional-recovery": "all",
  "sir-gamma": "all",
  "sir-two-strain": ["arrivalTime"],
};

test.for(builtinModelNames())("%s has the derivatives of differences", (name) => {
  const model = builtinModel(name);
  const expected = BY_DIFFERENCES[name] ?? [];
  expect(inexactParameters(model, movable(model))).toEqual(expected === "all" ? movable(model) : expected);
});

const sirWith = (parameters: string, rate: string): Model =>
  parseModel(`
parameters: { seed: 10, ${parameters} }
compartments: { S: 1e4 - seed, I: seed, R: 0 }
flows:
  infection: { from: S, to: I, rate: "(${rate}) * S * I / 1e4" }
  recovery: { from: I, to: R, rate: I / 5 }`);

test("a lookup's later values and knots have derivatives, but the times of its steps do not", () => {
  const names = ["late", "when"];
  const lookup = (op: string): Model => sirWith("late: 0.2, when: 20", `${op}(t, [0, when, 40], [0.5, 0.3, late])`);
  expect(inexactParameters(lookup("interpolate"), names)).toEqual([]);
  expect(inexactParameters(lookup("steps"), names)).toEqual(["when"]);
});

test("derivatives pass through the formulas that parameters follow, unless those are given", () => {
  const model = sirWith("a: 0.7, b: a^2, c: b * sqrt(a), day: 40 * b", "if(t < day, c, b)");
  expect(inexactParameters(model, ["a", "seed"])).toEqual(["a"]);
  expect(inexactParameters(model, ["a", "day"])).toEqual(["day"]);
  expect(inexactParameters(model, ["a", "b"])).toEqual(["b"]);
});

test("derivatives pass through fixed stays with competing exits, shares and groups that leave together", () => {
  const model = parseModel(`
parameters: { seed: 50, beta: 0.6, isolation: 0.05, severe: 0.3, brief: 0.4, latency: 3.1, exposed: seed / 2 }
compartments: { S: 1e4 - seed, E: exposed, I: seed, H: 0, R: 0 }
flows:
  infection: { from: S, to: E, rate: beta * S * I / 1e4 }
  onset: { from: E, to: { I: 1 - severe, H: severe }, after: fixed(latency) }
  recovery: { from: I, to: R, after: "table([3.1, 6.2], [brief, 1 - brief])" }
  isolating: { from: I, to: H, rate: isolation * I }`);
  expect(inexactParameters(model, movable(model))).toEqual(["latency"]);
});

test("a jump that waits for a count, and a stiff solution, leave every derivative to differences", () => {
  const names = ["beta", "seed"];
  expect(inexactParameters(sirWith("beta: 0.5", "if(R < 500, beta, beta / 2)"), names)).toEqual(names);
  const stiff = parseModel(`
parameters: { fast: 1e5 }
compartments: { A: 100, B: 0 }
flows: { there: { from: A, to: B, rate: fast * A }, back: { from: B, to: A, rate: fast * B } }`);
  expect(
    prepareSolver(stiff, { names: ["fast"], readings: [{ value: "A" }] }).derivatives([1e5], [50], ["fast"]),
  ).toEqual(new Map());
});
