import { expect, test } from "vitest";
import { builtinModel, equilibria, lambertW, reproduction, simulate } from "../../src/index.ts";
import { modelOf, sirWith } from "../support/models.ts";

const [x, D] = [2.5, 8.4];

test.for([
  ["sir", x - 1, D],
  ["sir-pade1", 2 * (x - 1), D / 2],
  ["sir-pade2", Math.sqrt(12 * x - 3) - 3, D / 2],
  ["sir-delay", x + lambertW(-x * Math.exp(-x)), D / 2],
] as const)("%s has Nikolaou's growth rate and its generation time", ([name, growth, generationTime]) => {
  const found = reproduction(builtinModel(name));
  expect(found.R0).toBe(x);
  expect(found.growthRate! * D).toBeCloseTo(growth, 8);
  expect(found.generationTime).toBeCloseTo(generationTime, 5);
});

test("the fractional models have McGann's R0", () => {
  const [order, transmission, birthRate, deathRate] = [0.7, 0.4, 0.002, 0.001];
  const R0 = (name: string) => reproduction(builtinModel(name), { order, transmission, birthRate, deathRate }).R0;
  expect(R0("sir-fractional-infectivity")).toBeCloseTo((2 * transmission) / (1 / D + deathRate) ** order, 8);
  expect(R0("sir-fractional-recovery")).toBeCloseTo(
    (2 * transmission) / (deathRate + deathRate ** (1 - order) * D ** -order),
    8,
  );
});

test("a user's host and vector model has the square root of Ross and Macdonald's R0", () => {
  const model = modelOf({
    compartments: { S: 999, I: 1, X: 5000, Y: 0 },
    flows: {
      bite: { from: "S", to: "I", rate: "0.2 * Y * S / 1000" },
      recovery: { from: "I", to: "S", after: "gamma(10, 2)" },
      feed: { from: "X", to: "Y", rate: "0.1 * X * I / 1000" },
      death: { from: "Y", to: "X", after: "exponential(8)" },
    },
  });
  expect(reproduction(model).R0! ** 2).toBeCloseTo(0.2 * 8 * 0.1 * 10 * 5, 6);
});

test("where vaccination will lower R0 in the long run, the starting population's is given too", () => {
  const model = sirWith("exponential(5)", {
    compartments: { V: 0 },
    flows: {
      vaccination: { from: "S", to: "V", rate: "0.001 * S" },
      waning: { from: "V", to: "S", rate: "0.00025 * V" },
    },
  });
  expect(reproduction(model)).toMatchObject({
    R0: expect.closeTo(0.4, 8),
    reason: expect.stringMatching(/one case causes 2\.$/),
  });
  expect(reproduction(builtinModel("sir-vital"), { birthRate: 0.01, deathRate: 0.01 }).reason).toBeUndefined();
});

test("a small outbreak grows at the growth rate", () => {
  const model = sirWith("weibull(6, 2.5)", { parameters: { initialInfected: 1e-14 } });
  const { I } = simulate(model, { until: 50, tolerance: 1e-7 }).states;
  expect(Math.log(I[50] / I[40]) / 10).toBeCloseTo(reproduction(model).growthRate!, 5);
});

test.for([
  ["sir-power", { infectedExponent: 0.7 }, /not in proportion/],
  ["si-fractal", { fractalExponent: 0.5, recoveryRate: 0.1 }, /change with time/],
  ["sir-fractional-recovery", {}, /infinite/],
] as const)("R0 of %s is null, with the reason", ([name, parameters, reason]) => {
  expect(reproduction(builtinModel(name), parameters)).toMatchObject({
    R0: null,
    reason: expect.stringMatching(reason),
  });
});

test("SIRS has its textbook endemic state above the threshold, and only the disease-free one below", () => {
  const at = (R0: number) =>
    equilibria(builtinModel("sirs"), { parameters: { population: 1, initialInfected: 0.001, R0, waningRate: 0.01 } })
      .equilibria;
  expect(at(0.8)).toMatchObject([{ kind: "disease-free", stable: true }]);
  const [free, endemic] = at(x);
  expect([free.stable, endemic.stable]).toEqual([false, true]);
  expect(endemic.states.I).toBeCloseTo((1 - 1 / x) / (1 + 1 / (0.01 * D)), 9);
});

test.for([
  [8, true],
  [60, false],
] as const)("with immunity of exactly %i days, stability is what a long run shows", ([days, stable]) => {
  const model = sirWith("exponential(5)", {
    parameters: { transmission: 0.5 },
    flows: { waning: { from: "R", to: "S", after: `fixed(${days})` } },
  });
  const endemic = equilibria(model).equilibria[1];
  const swing = Math.max(
    ...simulate(model, { until: 3000 })
      .states.I.slice(2500)
      .map((count) => Math.abs(count - Number(endemic.states.I))),
  );
  expect(endemic.stable).toBe(stable);
  expect(swing < 1e-5).toBe(stable);
});
