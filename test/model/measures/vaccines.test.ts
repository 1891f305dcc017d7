import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  builtinModel,
  type Measure,
  parseModel,
  simulate,
  simulateStochastic,
  withScenario,
} from "../../../src/index.ts";
import { finalSizes } from "../../support/final-sizes.ts";

/** An SEIR model in which 5% of infections are admitted. `recovery` is the way out of I. */
const ward = (recovery = "recovery: { from: I, to: { H: severe, R: rest }, after: exponential(5) }", force = "I") =>
  parseModel(`
    parameters: { population: 1e6, initialInfected: 0, severe: { value: 0.05, role: severity }, rest: 1 - severe }
    compartments: { S: population - initialInfected, E: 0, I: initialInfected, H: 0, R: 0, D: 0 }
    define: { N: S + E + I + H + R + D, force: "0.5 * ${force} / N" }
    flows:
      infection: { from: S, to: E, rate: force * S }
      onset: { from: E, to: I, after: exponential(2) }
      ${recovery.replaceAll("\n", "\n      ")}
      death: { from: H, to: D, after: exponential(4) }
    observe: { incidence: infection, prevalence: I }
  `);
const planned = (model, measures: Measure[], options = {}) =>
  withScenario(model, { scenarios: { only: measures } }, options);
const run = (model, measures: Measure[], options = {}) =>
  simulate(planned(model, measures, options), { until: 600, ...options });
const last = (values) => values.at(-1);
const spark = { import: 1, from: 20, duration: 1 };

describe("efficacy against severe disease", () => {
  test.each([
    ["shares", ward()],
    [
      "competing rates",
      ward(
        "admission: { from: I, to: H, rate: severe * I / 5 }\nrecovery: { from: I, to: R, after: exponential(5 / rest) }",
      ),
    ],
    ["a fixed stay", ward("recovery: { from: I, to: { H: severe, R: rest }, after: fixed(5) }")],
    ["a gamma stay", ward('recovery: { from: I, to: { H: severe, R: rest }, after: "gamma(5, 2.5)" }')],
    [
      "a generation interval",
      ward("recovery: { from: I, to: { H: severe, R: rest }, after: fixed(60) }", "5 * weighted(I, exponential(5))"),
    ],
  ])("with %s, infections follow one efficacy and deaths the other", (_, model) => {
    const vaccine = { vaccinate: 1e5, efficacy: 0.4, severeEfficacy: 0.9, coverage: 0.5 };
    const { states, summary } = run(model, [vaccine, spark], { until: 900 });
    const infected = finalSizes([[2.5]], [0.8])[0];
    expect(summary.R0).toBeCloseTo(2.5, 3);
    expect(summary.finalSize / 1e6).toBeCloseTo(infected, 3);
    expect(last(states.D) / 1e6).toBeCloseTo((0.05 * infected * (1 - 0.5 * 0.9)) / 0.8, 4);
    expect(last(states.N)).toBeCloseTo(1e6 + 1, 0);
  });

  test("a severity that multiplies a flow, in a defined value or a source, spares the vaccinated too", () => {
    const model = parseModel(`
      parameters: { severe: { value: 0.1, role: severity } }
      compartments: { S: 1e6, I: 0, R: 0, H: 0 }
      define: { admitted: severe * recovery }
      flows:
        infection: { from: S, to: I, rate: 0.5 * I * S / 1e6 }
        recovery: { from: I, to: R, rate: I / 5 }
        admission: { to: H, rate: admitted }
    `);
    const { states } = run(model, [{ vaccinate: 1e5, efficacy: 0, severeEfficacy: 0.8, coverage: 0.5 }, spark]);
    expect(last(states.H) / last(states.R)).toBeCloseTo(0.06, 5);
    expect(states.admitted[60] / states.recovery[60]).toBeCloseTo(0.06, 5);
  });

  test("alone, it leaves the epidemic as it was, also where incidence is not linear", () => {
    const model = parseModel(`
      parameters: { severe: 0.1 }
      compartments: { S: 9990, I: 10, R: 0, D: 0 }
      flows:
        infection: { from: S, to: I, rate: 0.9 * I^0.9 * (S / 10000)^1.5 }
        end: { from: I, to: { D: severe, R: 1 - severe }, rate: 0.2 * I }
    `);
    const vaccine = { vaccinate: 200, efficacy: 0, severeEfficacy: 0.8, severity: "severe" };
    const [plain, spared] = [simulate(model, { until: 80 }), run(model, [vaccine], { until: 80 })];
    for (const day of [20, 40, 80]) expect(spared.states.I[day] / plain.states.I[day]).toBeCloseTo(1, 4);
    expect(last(spared.states.D)).toBeLessThan(0.8 * last(plain.states.D));
  });

  test("in age groups that are alike, it gives what it gives without them", () => {
    const measures = [{ vaccinate: 5000, efficacy: 0.3, severeEfficacy: 0.9, waning: 100, delay: 10 }, spark];
    const ageGroups = {
      names: ["a", "b"],
      sizes: [3e5, 7e5],
      contacts: [
        [3, 7],
        [3, 7],
      ],
    };
    const [whole, divided] = [run(ward(), measures), run(ward(), measures, { ageGroups })];
    expect(last(divided.states.D) / last(whole.states.D)).toBeCloseTo(1, 3);
  });

  test("random runs spare the vaccinated too", async () => {
    const parameters = { population: 2000, initialInfected: 5 };
    const vaccine = { vaccinate: 1e7, efficacy: 0, severeEfficacy: 0.8, coverage: 0.5 };
    const model = planned(ward(), [vaccine], { parameters });
    const { bands, outbreakSizes } = await simulateStochastic(model, { parameters, runs: 60, seed: 1, until: 300 });
    const infected = outbreakSizes.reduce((total, size) => total + size + 5, 0);
    const [deaths, expected] = [60 * last(bands.D.mean), 0.05 * 0.6 * infected];
    expect(Math.abs(deaths - expected)).toBeLessThan(3 * Math.sqrt(expected));
  });
});

describe("a delay to protection", () => {
  const parameters = { initialInfected: 100 };

  test("is the same campaign, begun that much later", () => {
    const campaign = { vaccinate: 8000, efficacy: 0.8, duration: 40, rampUp: 10 };
    const delayed = run(ward(), [{ ...campaign, from: 10, delay: 14 }], { parameters });
    const later = run(ward(), [{ ...campaign, from: 24 }], { parameters });
    expect(delayed.states.protected[24]).toBe(0);
    expect(last(delayed.states.D) / last(later.states.D)).toBeCloseTo(1, 5);
  });

  test("follows a trigger on and off by that time", () => {
    const campaign = { vaccinate: 8000, efficacy: 0.8, delay: 14 };
    const triggered = run(ward(), [{ ...campaign, trigger: { on: "t > 10 and t < 20", off: "t > 30" } }], {
      parameters,
    });
    const timed = run(ward(), [{ ...campaign, from: 10, until: 30 }], { parameters });
    expect(triggered.states.protected[23]).toBe(0);
    expect(last(triggered.states.protected) / last(timed.states.protected)).toBeCloseTo(1, 4);
  });
});

describe("waning", () => {
  /** Those still protected at `t`, of 10,000 a day for 100 days, if protection lasts for a mean time. */
  const left = (t, mean) => 1e4 * mean * (Math.exp(-Math.max(0, t - 100) / mean) - Math.exp(-t / mean));

  test("each protection decays at its own rate, and nobody is vaccinated twice", () => {
    const vaccine = { vaccinate: 1e4, efficacy: 0.6, severeEfficacy: 1, waning: 50, severeWaning: 300 };
    const { states } = run(ward(), [vaccine]);
    for (const t of [30, 100, 250]) {
      expect(states.protected[t] / left(t, 50)).toBeCloseTo(0.6, 4);
      expect((states.protected[t] + states.S_mild[t]) / left(t, 300)).toBeCloseTo(1, 4);
    }
  });

  test("a later campaign reaches those whose protection has waned", () => {
    const booster = { vaccinate: 1e5, efficacy: 0.7, from: 500 };
    const { states } = run(builtinModel("sir"), [{ vaccinate: 1e4, waning: 10 }, booster], {
      parameters: { initialInfected: 0 },
    });
    expect(last(states.S) / 1e6).toBeCloseTo(0.3, 4);
  });
});

test.each([{}, { waning: 1e9 }])("a vaccine reaches those who have had another strain, and no vector (%o)", (more) => {
  const { states } = run(builtinModel("sir-two-strain"), [{ vaccinate: 1e7, efficacy: 0.8, from: 400, ...more }], {
    parameters: { arrivals: 0 },
  });
  for (const name of ["S", "R1"]) expect(last(states[name]) / states[name][399]).toBeCloseTo(0.2, 4);
  expect(last(states.measure1_doses)).toBeCloseTo(1e6, 1);
  const hosts = run(builtinModel("host-vector"), [{ vaccinate: 1e9, efficacy: 0.8, ...more }], {
    parameters: { initialInfected: 0 },
    until: 5,
  }).states;
  expect([last(hosts.S) / hosts.S[0], last(hosts.vectorS) / hosts.vectorS[0]]).toEqual([
    expect.closeTo(0.2, 4),
    expect.closeTo(1, 6),
  ]);
});

test("any two vaccines conserve people, and leave no count below zero", () => {
  const share = fc.integer({ min: 0, max: 10 }).map((tenths) => tenths / 10);
  const vaccine = fc
    .tuple(
      share,
      share,
      fc.integer({ min: 0, max: 30 }),
      fc.option(fc.integer({ min: 5, max: 300 }), { nil: undefined }),
    )
    .map(([a, b, delay, waning]) => ({
      vaccinate: 2e4,
      efficacy: Math.min(a, b),
      severeEfficacy: Math.max(a, b),
      delay,
      waning,
    }));
  fc.assert(
    fc.property(vaccine, vaccine, (first, second) => {
      const { states } = run(ward(), [first, second], { parameters: { initialInfected: 100 }, until: 200, every: 20 });
      for (const total of states.N) expect(total / 1e6).toBeCloseTo(1, 6);
      expect(Math.min(...Object.values(states).flat())).toBeGreaterThan(-1);
    }),
    { seed: 1, numRuns: 25 },
  );
});

test("a vaccine of zero efficacy is the baseline exactly", () => {
  const options = { parameters: { initialInfected: 10 } };
  const idle = { vaccinate: 1e4, efficacy: 0, severeEfficacy: 0, delay: 14, waning: 100 };
  expect(run(ward(), [idle], options).states).toEqual(run(ward(), [], options).states);
});

test.each([
  [{ severeEfficacy: 0.9 }, /Give "efficacy" too/],
  [{ efficacy: 0.6, severeEfficacy: 0.5 }, /at least "efficacy", 0.6.*give 0.8/],
  [{ waning: 0 }, /mean time that protection lasts/],
  [{ waning: 100, severeWaning: 50 }, /needs a "waning" that is no longer/],
  [{ efficacy: 0.5, severeEfficacy: 0.9 }, /sir does not say who falls severely ill/],
  [{ efficacy: 0.5, severeEfficacy: 0.9, severity: "r0" }, /R0/],
])("%o is refused", (vaccine, message) => {
  expect(() => planned(builtinModel("sir"), [{ vaccinate: 100, ...vaccine }])).toThrow(message);
});
