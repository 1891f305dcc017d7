import fc from "fast-check";
import { expect, test } from "vitest";
import { builtinModel, equilibria, mittagLeffler, simulate } from "../../src/index.ts";
import { gammaLaw } from "../../src/numerics/distributions/gamma.ts";
import { lognormalLaw } from "../../src/numerics/distributions/lognormal.ts";
import { finalShare, largestGap, modelOf, sirWith } from "../support/models.ts";

const fractions = { population: 1, initialInfected: 1e-4 };
const vital = { ...fractions, birthRate: 0.002, deathRate: 0.001 };
const cohort = (after: string, flows = {}) =>
  modelOf({ compartments: { A: 1, B: 0 }, flows: { leave: { from: "A", to: "B", after }, ...flows } });

const SURVIVALS: [string, (age: number) => number][] = [
  ["gamma(6, 0.4)", gammaLaw(6, 0.4).survival],
  ["gamma(6, 25.5)", gammaLaw(6, 25.5).survival],
  ["lognormal(6, 3)", lognormalLaw(6, 3).survival],
  ["weibull(6, 0.6)", (age) => Math.exp(-((age / 6) ** 0.6))],
  ["weibull(6, 3)", (age) => Math.exp(-((age / 6) ** 3))],
  ["mittagLeffler(6, 0.7)", (age) => mittagLeffler(-((age / 6) ** 0.7), 0.7)],
  ["fixed(6.2)", (age) => (age < 6.2 ? 1 : 0)],
  ["table([2.2, 5.2], [0.3, 0.7])", (age) => (age < 2.2 ? 1 : age < 5.2 ? 0.7 : 0)],
];

test.for(SURVIVALS)(
  "a cohort under %s thins as its survival function, times that of a rising hazard",
  ([law, survival]) => {
    const { time, states } = simulate(cohort(law, { death: { from: "A", rate: "0.004 * t * A" } }), {
      until: 40,
      every: 0.5,
    });
    expect(
      largestGap(
        states.A,
        time.map((age) => survival(age) * Math.exp(-0.002 * age * age)),
      ),
    ).toBeLessThan(1e-4);
  },
);

/** SIR with any survival and profile, as the renewal equation by the trapezoid rule on a fine grid. */
function renewal(
  survival: (age: number) => number,
  profile: (age: number) => number,
  transmission: number,
  until: number,
) {
  const [h, first] = [0.02, 1e-4];
  const kernel = Array.from({ length: until / h + 1 }, (_, age) => transmission * survival(age * h) * profile(age * h));
  const [S, F] = [[1 - first], [(1 - first) * first * kernel[0]]];
  for (let now = 1; now < kernel.length; now++) {
    let force = first * kernel[now] + (h / 2) * F[0] * kernel[now];
    for (let then = 1; then < now; then++) force += h * F[then] * kernel[now - then];
    F[now] = F[now - 1];
    for (let round = 0; round < 6; round++)
      F[now] = (S[now] = S[now - 1] - (h / 2) * (F[now - 1] + F[now])) * (force + (h / 2) * F[now] * kernel[0]);
  }
  return S.filter((_, row) => row % 50 === 0);
}

test("a log-normal stay with a gamma profile solves the renewal equation", () => {
  const model = sirWith("lognormal(8, 4)", {
    flows: { infection: { from: "S", to: "I", rate: "3 * S * weighted(I, gamma(4, 3))" } },
  });
  const plain = renewal(lognormalLaw(8, 4).survival, gammaLaw(4, 3).density, 3, 60);
  expect(plain[60]).toBeLessThan(0.2);
  expect(largestGap(simulate(model, { until: 60 }).states.S, plain)).toBeLessThan(1e-4);
});

test("a power-law profile integrates a steady inflow to t^order / Γ(1 + order)", () => {
  const model = modelOf({
    compartments: { A: 0 },
    define: { sum: "weighted(A, powerLaw(0.5))" },
    flows: { arrive: { to: "A", rate: 1 } },
  });
  const { time, states } = simulate(model, { until: 100 });
  expect(
    largestGap(
      states.sum,
      time.map((when) => 2 * Math.sqrt(when / Math.PI)),
    ),
  ).toBeLessThan(1e-3);
});

test("Caputo decay is the Mittag-Leffler function, and its error falls with the tolerance at the stepper's order", () => {
  const model = modelOf({
    compartments: { A: 1 },
    orders: { A: 0.6 },
    flows: { loss: { from: "A", rate: "0.5 * A" } },
  });
  const runs = [1e-4, 1e-6, 1e-8].map((tolerance) => {
    const { time, states, solver } = simulate(model, { until: 50, tolerance });
    const error = largestGap(
      states.A,
      time.map((when) => mittagLeffler(-0.5 * when ** 0.6, 0.6)),
    );
    expect(error).toBeLessThan(tolerance);
    return { error, steps: solver.steps };
  });
  expect(Math.log(runs[0].error / runs[2].error) / Math.log(runs[2].steps / runs[0].steps)).toBeGreaterThan(3);
});

test.for([
  ["sir-fractional-infectivity", "order"],
  ["sir-fractional-recovery", "order"],
  ["sir-caputo", "orderI"],
])("%s becomes sir-vital as its order reaches 1", ([name, order]) => {
  const plain = simulate(builtinModel("sir-vital"), { parameters: vital }).states.I;
  const gapAt = (value: number) =>
    largestGap(simulate(builtinModel(name), { parameters: { ...vital, [order]: value } }).states.I, plain);
  expect(gapAt(1)).toBeLessThan(1e-4);
  expect(gapAt(1 - 1e-6)).toBeLessThan(1e-4);
  expect(gapAt(0.9)).toBeGreaterThan(1e-2);
});

test.for([1, 2, 7, 30])("a gamma shape of %i is Erlang", (shape) => {
  const gamma = simulate(builtinModel("sir-gamma"), { parameters: { ...fractions, shape } });
  const erlang = simulate(builtinModel("sir-erlang"), { parameters: { ...fractions, stages: shape } });
  expect(largestGap(gamma.states.I, erlang.states.I)).toBeLessThan(1e-4);
});

test.for([
  ["sir-fractional-infectivity", { order: 0.7, transmission: 0.6 }],
  ["sir-fractional-recovery", { order: 0.7, transmission: 0.4 }],
] as const)("a long run of %s reaches the predicted equilibrium", ([name, own]) => {
  const parameters = { ...fractions, ...own, birthRate: 0.01, deathRate: 0.01 };
  const { R0, equilibria: found } = equilibria(builtinModel(name), { parameters });
  const { states } = simulate(builtinModel(name), { parameters, until: 5000, every: 100 });
  expect(found.map(({ kind, stable }) => [kind, stable])).toEqual([
    ["disease-free", false],
    ["endemic", true],
  ]);
  expect(found[1].states.S).toBeCloseTo(1 / R0!, 8);
  for (const [state, count] of Object.entries(found[1].states)) expect(states[state][50]).toBeCloseTo(count, 4);
});

test("any chain of laws conserves people, keeps counts positive, and ends at the final-size relation", () => {
  const laws = fc.constantFrom(
    "exponential(4)",
    "erlang(4, 3)",
    "gamma(4, 0.6)",
    "gamma(4, 5.5)",
    "lognormal(4, 2)",
    "fixed(4)",
    "table([3, 5], [0.5, 0.5])",
  );
  const property = fc.property(laws, laws, fc.integer({ min: 2, max: 6 }), (latent, infectious, R0) => {
    const model = sirWith(infectious, {
      compartments: { E: 0 },
      flows: {
        infection: { from: "S", to: "E", rate: `${R0} / 4 * S * I` },
        onset: { from: "E", to: "I", after: latent },
      },
    });
    const { states, summary, solver } = simulate(model, { until: 400 });
    const counts = Object.values(states);
    expect(Math.min(...counts.flat())).toBeGreaterThanOrEqual(0);
    expect(
      largestGap(
        states.S.map((_, row) => counts.reduce((sum, count) => sum + count[row], 0)),
        states.S.map(() => 1),
      ),
    ).toBeLessThan(solver.tolerance);
    expect(summary.R0).toBeCloseTo(R0, 6);
    expect(Math.abs(summary.finalSize! - finalShare(R0, 1e-4))).toBeLessThan(solver.tolerance);
  });
  fc.assert(property, { seed: 2, numRuns: 30 });
});

test("with a fixed stay, R is exactly those infected one period ago", () => {
  const property = fc.property(
    fc.double({ min: 1.2, max: 10, noNaN: true }),
    fc.integer({ min: 3, max: 14 }),
    (R0, period) => {
      const { states } = simulate(builtinModel("sir-delay"), {
        parameters: { ...fractions, R0, infectiousPeriod: period },
      });
      expect(
        largestGap(
          states.R.slice(period),
          states.S.slice(0, -period).map((count) => 1 - count),
        ),
      ).toBeLessThan(1e-6);
      expect(states.R[period - 1]).toBe(0);
    },
  );
  fc.assert(property, { seed: 3, numRuns: 40 });
});

test("a tight tolerance is met where a fitted kernel's tail crosses zero", () => {
  const parameters = {
    population: 1,
    initialInfected: 0.006884411254139806,
    infectiousPeriod: 5.878757912841978,
    R0: 2.6259958447722114,
    shape: 3.031124674574073,
  };
  const { summary } = simulate(builtinModel("sir-gamma"), { parameters, tolerance: 1e-6 });
  expect(Math.abs(summary.finalSize! - finalShare(parameters.R0, parameters.initialInfected))).toBeLessThan(1e-6);
});

test("unequal Caputo orders report the people made or lost, and units follow the order", () => {
  const run = simulate(builtinModel("sir-caputo"), {
    parameters: { ...fractions, orderS: 0.9, orderI: 0.8, orderR: 0.95 },
  });
  const { S, I, R } = run.states;
  expect(run.summary.imbalance).toBeCloseTo(S[365] + I[365] + R[365] - 1, 8);
  expect(Math.abs(run.summary.imbalance!)).toBeGreaterThan(0.01);
  expect(run.warnings.join()).toMatch(/Caputo orders differ/);
  expect(run.units.transmission).toBe("1/day^0.8");
  expect(simulate(builtinModel("sir-caputo")).summary.imbalance).toBeUndefined();
});

test("the solution is smooth in the order: its difference quotients agree across scales", () => {
  const at = (order: number) =>
    simulate(builtinModel("sir-fractional-recovery"), { parameters: { ...fractions, order }, until: 40 }).states.I[40];
  const slope = (step: number) => (at(0.8 + step) - at(0.8 - step)) / (2 * step);
  expect(slope(1e-5) / slope(1e-2)).toBeCloseTo(1, 2);
});
