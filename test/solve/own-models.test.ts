// Models that a modeller would write and the catalogue lacks, against their closed forms.
import { expect, test } from "vitest";
import {
  builtinModel,
  equilibria,
  parseModel,
  reproduction,
  simulate,
  simulateStochastic,
  withAgeGroups,
} from "../../src/index.ts";
import { modelOf } from "../support/models.ts";

const deathsFrom = (names: string[], rate: string, to?: string) =>
  Object.fromEntries(names.map((from) => [`death${from}`, { from, to, rate: `${rate} * ${from}` }]));

test("hosts and vectors keep their own totals, at Ross and Macdonald's equilibrium", () => {
  const model = modelOf({
    compartments: { Sh: 9999, Ih: 1, Sv: 1e5, Ev: 0, Iv: 0 },
    flows: {
      bite: { from: "Sh", to: "Ih", rate: "0.09 * Iv * Sh / 1e4" },
      recovery: { from: "Ih", to: "Sh", rate: "0.1 * Ih" },
      emergence: { to: "Sv", rate: 1e4 },
      feed: { from: "Sv", to: "Ev", rate: "0.09 * Sv * Ih / 1e4" },
      incubation: { from: "Ev", to: "Iv", after: "fixed(10)" },
      ...deathsFrom(["Sv", "Ev", "Iv"], "0.1"),
    },
  });
  const cycle = 8.1 / Math.E;
  const { R0, equilibria: found } = equilibria(model);
  expect(R0).toBeCloseTo(Math.sqrt(cycle), 10);
  expect(found.map(({ kind, stable }) => [kind, stable])).toEqual([
    ["disease-free", false],
    ["endemic", true],
  ]);
  expect(found[1].states.Ih).toBeCloseTo((1e4 * (cycle - 1)) / (cycle + 0.9), 2);
});

test("age groups keep their sizes, at the equilibrium that a long run reaches", () => {
  const parameters = { waningRate: 0.02 };
  const groups = {
    names: ["young", "old"],
    sizes: [1000, 9000],
    contacts: [
      [10, 9],
      [1, 4],
    ],
  };
  const model = withAgeGroups(builtinModel("sirs"), groups, { parameters });
  const { states } = simulate(model, { parameters, until: 4000, every: 4000 });
  const endemic = equilibria(model, { parameters }).equilibria.filter(({ kind }) => kind === "endemic");
  expect(endemic).toHaveLength(1);
  for (const [name, count] of Object.entries(endemic[0].states)) expect(count).toBeCloseTo(states[name][1], 1);
});

test("an initial count that equals a share or a law's argument is read as it is", () => {
  const model = parseModel(`
    parameters: { period: 5 }
    compartments: { S: 1, I: period, R: 0 }
    flows:
      infection: { from: S, to: I, rate: 0.1 * S * I }
      recovery: { from: I, to: R, after: fixed(period) }`);
  for (const period of [5, 2]) expect(reproduction(model, { period }).R0).toBeCloseTo(0.1 * (1 + period) * period, 10);
});

test.for([undefined, "D"])("counting the dead (other deaths going to %s) hides no equilibrium", (others) => {
  const model = modelOf({
    compartments: { S: 99_990, E: 0, I: 10, R: 0, D: 0 },
    flows: {
      births: { to: "S", rate: 100 },
      infection: { from: "S", to: "E", rate: "0.6 * S * I / 1e5" },
      onset: { from: "E", to: "I", rate: "E / 4" },
      recovery: { from: "I", to: { R: 0.98, D: 0.02 }, rate: "I / 5" },
      ...deathsFrom(["S", "E", "I", "R"], "0.001", others),
    },
  });
  const expected = (0.6 / 0.201) * (0.25 / 0.251);
  const {
    R0,
    equilibria: [free, endemic, ...more],
    warnings,
  } = equilibria(model);
  expect(R0).toBeCloseTo(expected, 9);
  expect(free.states.D).toBe(others ? null : 0);
  expect(endemic).toMatchObject({ stable: true, states: { D: null } });
  expect(endemic.states.I).toBeCloseTo((100 * (expected - 1)) / 0.6, 5);
  expect([more, warnings]).toEqual([[], [expect.stringMatching(/Nobody leaves D/)]]);
});

test("leaps are short enough for a reservoir that decays quickly, and longer ones are warned of", async () => {
  const model = modelOf({
    compartments: { S: 1e7, I: 1e4, R: 0, W: 0 },
    flows: {
      infection: { from: "S", to: "I", rate: "5 * W * S / 1e7" },
      recovery: { from: "I", to: "R", rate: "I / 5" },
      shedding: { to: "W", rate: "10 * I" },
      decay: { from: "W", rate: "100 * W" },
    },
    observe: { incidence: "infection", prevalence: "I" },
  });
  const options = { until: 10, runs: 4, seed: 1 };
  const { bands } = await simulateStochastic(model, options);
  expect(bands.I.mean[10] / simulate(model, { until: 10 }).states.I[10]).toBeCloseTo(1, 1);
  expect((await simulateStochastic(model, { ...options, step: 0.5 })).warnings[0]).toMatch(/may be far off/);
});
