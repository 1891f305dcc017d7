import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { builtinModel, simulate, type Simulation, withAgeGroups, withChanges } from "../../src/index.ts";
import { prepareSolver } from "../../src/solve/prepare-solver.ts";
import { inputModel, modelOf, outbreakWith } from "../support/models.ts";
import { reference } from "../support/reference.ts";

/** From bench/validation/troughs.py. The peak is the highest from the time `after` on. */
const references: {
  name: string;
  model: object;
  until: number;
  after: number;
  finalSize: number;
  peak: number;
  peakTime: number;
}[] = reference("troughs");

const codesOf = ({ concerns }: Simulation) => concerns.map(({ code }) => code);
const lockdown = (share: number, days: number, beta = 0.3) =>
  `${beta} * if(t >= 20 and t < ${20 + days}, ${share}, 1) * S * I / 1e6`;
const isolation = { isolation: { from: "I", to: "R", rate: "0.1 * I" } };

function expectNear(found: number | null, wanted: number | null, within = 1e-4) {
  expect(Math.abs(found! / wanted! - 1)).toBeLessThan(within);
}

function expectAlike({ summary }: Simulation, { summary: wanted }: Simulation) {
  for (const key of ["finalSize", "peak", "peakTime"] as const) expectNear(summary[key], wanted[key]);
}

describe("a later wave has the size and the time of an independent solution", () => {
  test.each([
    "fixed(8), 400 days at 0.04",
    "erlang(8, 4), 400 days at 0.04",
    "gamma(8, 2.5), 150 days at 0.1",
    "lognormal(8, 3), 100 days at 0",
    "weibull(8.5, 6), 150 days at 0.1",
    "table([3, 6, 12], [0.2, 0.5, 0.3]), exit 0.1, 250 days at 0.08",
    "gamma(5, 1.5), latent fixed(3), 300 days at 0.06",
    "profile gamma(6, 0.7), 250 days at 0.1",
    "profile lognormal(5, 2), 250 days at 0.1",
    "profile table([2, 4, 6, 9], [0.1, 0.4, 0.3, 0.2]), 250 days at 0.1",
    "fixed(8), profile gamma(5, 2), exit 0.05, 250 days at 0.1",
    "recent erlang(6, 3), 250 days at 0.1",
    "fixed(5), latent fixed(8), births 6e-05, seasons",
    "fixed(7), births 4e-05",
    "SIR, births, short stay",
    "SEIR, births, stiff",
    "pulse into gamma(8, 2.5)",
  ])("%s", (name) => {
    const { model, until, after, finalSize, peak, peakTime } = references.find((other) => other.name === name)!;
    const run = simulate(modelOf(model), { until, every: 0.25 });
    const levels = run.states.I.map((level, row) => (run.time[row] >= after ? level : 0));
    const highest = levels.reduce((most, level) => Math.max(most, level));
    expectNear(run.summary.finalSize, finalSize);
    expectNear(highest, peak, 1e-3);
    expect(Math.abs(run.time[levels.indexOf(highest)] - peakTime)).toBeLessThan(0.2);
    expect(codesOf(run).filter((code) => /missed|lost/.test(code))).toEqual([]);
  });

  const closure = [
    { parameter: "R0", value: 0.25, time: 20 },
    { parameter: "R0", value: 2.5, time: 170 },
  ];

  test("after a lockdown in sir-delay, which is said to come back from less than one person", () => {
    const run = simulate(withChanges(builtinModel("sir-delay"), closure), { until: 600 });
    expectNear(run.summary.peak, 448_302);
    expectNear(run.summary.peakTime, 352.1, 3e-4);
    expect(codesOf(run)).toEqual(["regrown"]);
  });

  test("with births, in a gamma law and in sir-vital", () => {
    expectNear(simulate(inputModel("trough-gamma"), { until: 7300 }).summary.finalSize, 1_220_275);
    const parameters = { birthRate: 3.5e-5, deathRate: 3.5e-5 };
    expectNear(simulate(builtinModel("sir-vital"), { parameters, until: 36_500 }).summary.finalSize, 1_275_577);
  });

  test("in age groups that mix evenly, as in the whole", () => {
    const model = withChanges(builtinModel("sir-delay"), closure);
    const groups = { names: ["young", "old"], sizes: [6e5, 4e5], contacts: [0, 1].map(() => [6, 4]) };
    expectAlike(simulate(withAgeGroups(model, groups), { until: 600 }), simulate(model, { until: 600 }));
  });

  test("in a fit's solver, whose derivatives are then left to differences", () => {
    const model = withChanges(builtinModel("sir-delay"), closure);
    const solver = prepareSolver(model, { names: ["initialInfected"], readings: [{ value: "I" }] });
    expectNear(solver([10], [352.1])[0][0], 448_302);
    expect(solver.derivatives([10], [352.1], ["initialInfected"]).size).toBe(0);
  });
});

test("the infected keep their digits down to the smallest numbers, and are zero below them", () => {
  const { states } = simulate(outbreakWith(lockdown(0, 900, 1.2), "exponential(1)"), { until: 6000 });
  for (const day of [100, 500, 700]) expectNear(states.I[day], states.I[20] * Math.exp(20 - day), 1e-3);
  expect(states.I[900]).toBe(0);
  const growth = (1.2 * states.S[1000]) / 1e6 - 1;
  expectNear(states.I[5000], states.I[20] * Math.exp(growth * 4080 - 900), 1e-2);
});

test("a whole gamma shape is Erlang through any lockdown, whatever else takes the infected", () => {
  const setting = fc.record({
    shape: fc.integer({ min: 1, max: 8 }),
    share: fc.double({ min: 0, max: 0.2, noNaN: true }),
    days: fc.integer({ min: 60, max: 150 }),
    hazard: fc.constantFrom("0", "0.02 * (1 + sin(t / 5))"),
  });
  const property = fc.property(setting, ({ shape, share, days, hazard }) => {
    const flows = { isolation: { from: "I", to: "R", rate: `${hazard} * I` } };
    const [smooth, staged] = ["gamma", "erlang"].map((law) =>
      simulate(outbreakWith(lockdown(share, days, 0.4), `${law}(8, ${shape})`, flows), { until: 700 }),
    );
    expectAlike(smooth, staged);
  });
  fc.assert(property, { seed: 5, numRuns: 4 });
});

test("a trigger that waits for a deep trough switches when it does with Erlang stages", () => {
  const triggers = { closed: { on: "I > 1000", off: "I < 1e-15" } };
  const [smooth, staged] = ["gamma(8, 3)", "erlang(8, 3)"].map(
    (law) =>
      simulate(outbreakWith("0.3 * (1 - 0.9 * closed) * S * I / 1e6", law, {}, { triggers }), { until: 500 }).switched,
  );
  expect(staged.length).toBe(3);
  staged.forEach(({ time }, index) => expectNear(smooth[index].time, time));
});

describe("beside a disease that stays common", () => {
  const beside = (days: number, after: string) =>
    outbreakWith(
      lockdown(0.1, days),
      after,
      { other: { from: "T", to: "J", rate: "0.3 * T * J / 1e6" }, mending: { from: "J", to: "T", after } },
      { compartments: { S: 999_990, I: 10, R: 0, T: 1e6, J: 10 } },
    );

  test.each(["exponential(8)", "fixed(8)"])("one with the stay %s comes back as it does alone", (after) => {
    const [both, alone] = [beside(500, after), outbreakWith(lockdown(0.1, 500), after)];
    expectNear(simulate(both, { until: 1500 }).summary.peakTime, simulate(alone, { until: 1500 }).summary.peakTime);
  });

  test("one that underflows is said to be unreliable", () => {
    const run = simulate(beside(9000, "exponential(8)"), { until: 20_000 });
    expect([run.solver.error, codesOf(run)[0]]).toEqual([1, "trough-lost"]);
  });
});

test.each([
  ["fixed(8)", lockdown(0, 9), {}],
  ["fixed(8)", lockdown(0, 9, 0.4), isolation],
  ["table([3, 8], [0.5, 0.5])", lockdown(0, 30, 0.5), isolation],
  ["fixed(8)", lockdown(0, 30, 3).replace("* I", "* weighted(I, gamma(5, 2))"), {}],
])("with no infection for longer than any stay of %s, the epidemic ends for good", (after, rate, flows) => {
  const run = simulate(outbreakWith(rate, after, flows), { until: 2000 });
  expect([run.states.I[2000], codesOf(run).includes("regrown")]).toEqual([0, false]);
  expect(run.cumulative.infection[2000]).toBeCloseTo(run.cumulative.infection[21], 6);
});

test("a law whose tail underflows is said to be unreliable, and the error estimate agrees", () => {
  const run = simulate(outbreakWith(lockdown(0, 400), "weibull(9, 2)"), { until: 600 });
  expect(run.solver.error).toBe(1);
  expect(run.warnings[0]).toContain("unreliable after time 25");
});

test("cases from outside end a trough that is below the smallest number", () => {
  const arrivals = { arrivals: { from: "S", to: "I", rate: "3 * exp(-((t - 1500) / 0.1)^2)" } };
  const run = simulate(outbreakWith(lockdown(0, 1000, 2), "exponential(1)", arrivals), { until: 1600 });
  const compartments = { S: run.states.S[1400], I: 0, R: 0 };
  const fresh = simulate(outbreakWith("2 * S * I / 1e6", "exponential(1)", arrivals, { compartments }), {
    until: 1600,
  });
  expectNear(run.states.I[1600], fresh.states.I[1600]);
});

test("the tail of an epidemic that cannot rise again is not followed", () => {
  const closed = withChanges(builtinModel("sir-gamma"), [{ parameter: "R0", value: 0.25, time: 20 }]);
  for (const model of [builtinModel("sir-gamma"), closed])
    expect(simulate(model, { until: 3000 }).solver.steps).toBeLessThan(400);
});

test("a Padé law that overshoots in a trough is named as the cause of a failure", () => {
  expect(() => simulate(outbreakWith(lockdown(0.02, 150), "pade(8, 2)"), { until: 1000 })).toThrow(
    /I fell below zero.*Padé/,
  );
});
