import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { simulate, simulateStochastic } from "../../src/index.ts";
import { operations } from "../../src/model/operations.ts";
import { prepareSolver } from "../../src/solve/prepare-solver.ts";
import { compile, compileConstants } from "../../src/solve/program/compile.ts";
import { Enclosure } from "../../src/solve/program/enclosure.ts";
import { Graph, type Id } from "../../src/solve/program/graph.ts";
import { inputModel, modelOf, outbreakWith } from "../support/models.ts";
import { reference } from "../support/reference.ts";

/** From bench/validation/troughs.py. */
const references: { name: string; model: object; until: number; peak: number; peakTime: number }[] =
  reference("troughs");

const BELL = "exp(-((t - 317) / 0.1)^2)";
const BELL_AREA = 0.1 * Math.sqrt(Math.PI);
const uninfected = { compartments: { S: 1e6, I: 0, R: 0 } };

/** Nothing moves but the one flow. */
const arriving = (flow: object, more: object = {}) =>
  modelOf({
    compartments: { S: 1000, I: 0, R: 0 },
    flows: { arrivals: { to: "I", ...flow } },
    observe: { incidence: "arrivals", prevalence: "I" },
    ...more,
  });

test.each(references.filter(({ name }) => /^pulse (?!into)/.test(name)))(
  "the outbreak after a $name is that of an independent solution",
  ({ model, until, peak, peakTime }) => {
    const { summary } = simulate(modelOf(model), { until });
    expect(summary.peak! / peak).toBeCloseTo(1, 4);
    expect(summary.peakTime).toBeCloseTo(peakTime, 2);
  },
);

test("a smooth pulse into an uninfected population starts its outbreak", () => {
  const { summary, warnings } = simulate(inputModel("smooth-pulse"), { until: 400 });
  expect(summary.peak).toBeCloseTo(2345.58, 1);
  expect(warnings).toEqual([]);
});

test("a pulse of any width, anywhere, brings in its area", () => {
  const forms: [string, number][] = [
    ["exp(-x^2)", Math.sqrt(Math.PI)],
    ["exp(-abs(x))", 2],
    ["max(0, 1 - x^2)", 4 / 3],
    ["1 / cosh(x)^2", 2],
    ["1 / (1 + x^8)", Math.PI / 4 / Math.sin(Math.PI / 8)],
    ["if(x^2 < 1, 1, 0)", 2],
    ["1 / (1 + exp(-x - 1)) / (1 + exp(x - 1))", 2 / (1 - Math.exp(-2))],
  ];
  const place = fc.double({ min: 100, max: 900, noNaN: true });
  const property = fc.property(
    fc.constantFrom(...forms),
    place,
    fc.integer({ min: -5, max: 0 }),
    ([form, area], at, power) => {
      const model = arriving({ rate: `1e${2 - power} * ${form}` }, { define: { x: `(t - ${at}) / 1e${power}` } });
      expect(simulate(model, { until: 1000, every: 1000 }).states.I[1] / (100 * area)).toBeCloseTo(1, 4);
    },
  );
  fc.assert(property, { seed: 3, numRuns: 60 });
});

test.each([
  ["a share", { rate: 1000, to: { I: BELL, R: `1 - ${BELL}` } }, 1000 * BELL_AREA],
  ["a corner that a count is in", { rate: "max(0, S * (1 - ((t - 317) / 0.1)^2))" }, 400 / 3],
  ["a comb", { rate: "1000 * sin(pi * t / 6)^100000" }, 1e5 * (6 / Math.PI) * Math.sqrt((2 * Math.PI) / 1e5)],
  ["half of a wave", { rate: "(abs(sin(pi * t / 100)) + sin(pi * t / 100))^2" }, 600],
])("the pulse in %s is found", (_, flow, area) => {
  expect(simulate(arriving(flow), { until: 600 }).states.I[600] / area).toBeCloseTo(1, 4);
});

test("visitors written into the rate of infection act as a flow of their own does", () => {
  const inside = outbreakWith(`0.5 * S * (I + 6 * ${BELL}) / 1e6`, "exponential(5)", {}, uninfected);
  const arrivals = { from: "S", to: "I", rate: `3 * ${BELL}` };
  const apart = outbreakWith("0.5 * S * I / 1e6", "exponential(5)", { arrivals }, uninfected);
  const [found, wanted] = [inside, apart].map((model) => simulate(model, { until: 600 }).summary.peakTime!);
  expect(found).toBeCloseTo(wanted, 2);
});

test("a brief rise in transmission moves a population at rest as it does at the start", () => {
  const peakAfter = (time: number) => {
    const rate = `0.5 * (1 + 2 * exp(-((t - ${time}) / 0.3)^2)) * S * I / 1e6`;
    const waning = { from: "R", to: "S", rate: "0.1 * R" };
    const model = outbreakWith(rate, "exponential(5)", { waning }, { compartments: { S: 4e5, I: 2e5, R: 4e5 } });
    return simulate(model, { until: 2 * time }).summary.peak!;
  };
  expect(peakAfter(2)).toBeGreaterThan(2.4e5);
  expect(peakAfter(5017) / peakAfter(2)).toBeCloseTo(1, 4);
});

test("a fit's solver and its derivatives follow a pulse that a parameter moves", () => {
  const model = arriving({ rate: "size * exp(-((t - when) / 0.1)^2)" }, { parameters: { size: 1, when: 1 } });
  const solver = prepareSolver(model, { names: ["size", "when"], readings: [{ value: "I" }] });
  for (const when of [317, 41.7]) {
    expect(solver([100, when], [600])[0][0]).toBeCloseTo(100 * BELL_AREA, 3);
    expect(solver.derivatives([100, when], [600], ["size"]).get("size")![0][0]).toBeCloseTo(BELL_AREA, 5);
  }
});

describe.each(["exact", "leap"] as const)("%s random runs", (method) => {
  test.each([`100 / ${BELL_AREA} * ${BELL}`, "if(abs(t - 317.013) < 0.001, 50000, 0)"])(
    "have a hundred arrivals at the rate %s",
    async (rate) => {
      const options = { method, until: 600, runs: 40, seed: 1, ...(method === "leap" && { step: 1 }) };
      const { outbreakSizes } = await simulateStochastic(arriving({ rate }), options);
      expect(Math.abs(outbreakSizes.reduce((sum, size) => sum + size) / 40 - 100)).toBeLessThan(6);
    },
  );
});

test("the bounds on any formula of time hold every value that it takes", () => {
  type Tree = number | "t" | { op: string; parts: Tree[] };
  const { tree } = fc.letrec<{ tree: Tree }>((self) => ({
    tree: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom<Tree>("t", "t", -1, 0.5, 2, 3),
      ...[0, 1, 2].map(() =>
        fc.record({
          op: fc.constantFrom(...operations.keys()),
          parts: fc.array(self("tree"), { minLength: 3, maxLength: 3 }),
        }),
      ),
    ),
  }));
  const property = fc.property(
    tree,
    fc.integer({ min: -40, max: 40 }),
    fc.integer({ min: 1, max: 40 }),
    (formula, first, length) => {
      const graph = new Graph();
      const lower = (part: Tree): Id =>
        typeof part === "object"
          ? graph.apply(part.op, ...part.parts.slice(0, operations.get(part.op)!.arity).map(lower))
          : part === "t"
            ? graph.time()
            : graph.number(part);
      const root = lower(formula);
      const [constants, out] = [new Float64Array(graph.nodes.length), new Float64Array(1)];
      compileConstants(graph)([], constants);
      const [from, to] = [first / 8 + 0.01, (first + length) / 8 + 0.01];
      const [[low, high]] = new Enclosure(graph, [root]).over(from, to, constants);
      const program = compile(graph, [root]);
      for (let point = 0.5; point < 23; point++) {
        program(from + ((to - from) * point) / 23, out, constants, out);
        const slack = 1e-9 * (1 + Math.abs(out[0]));
        if (Number.isFinite(out[0])) expect(low - slack <= out[0] && out[0] <= high + slack).toBe(true);
      }
    },
  );
  fc.assert(property, { seed: 2, numRuns: 2000 });
});
