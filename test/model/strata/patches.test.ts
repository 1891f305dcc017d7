import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  type AgeGroups,
  builtinModel,
  builtinModelNames,
  fit,
  fittedModel,
  type GroupOptions,
  type Measure,
  parseModel,
  type Patches,
  reproduction,
  scenario,
  type Series,
  simulate,
  simulateStochastic,
  type Simulation,
  withGroups,
  withScenario,
} from "../../../src/index.ts";
import { fromModelDocument, toModelDocument } from "../../../src/model/model-document.ts";
import { DIMENSION_KEYS, GROUP_KEYS } from "../../../src/model/strata/groups-document.ts";
import { zeroTest } from "../../../src/model/roles.ts";
import { simulationView } from "../../../src/report/views/simulation.ts";
import { finalSizes, leadingEigenvalue } from "../../support/final-sizes.ts";

const sir = builtinModel("sir");
const patches: Patches = {
  names: ["Ash", "Elm", "Oak"],
  sizes: [5e5, 3e5, 2e5],
  mixing: [
    [1, 0.06, 0.02],
    [0.1, 0.6, 0.1],
    [0.05, 0.15, 0.4],
  ],
};
const ageGroups: AgeGroups = {
  names: ["young", "old"],
  sizes: [0.6, 0.4],
  contacts: [
    [10, 2],
    [3, 4],
  ],
};
const migration = [
  [0, 900, 100],
  [50, 0, 0],
  [0, 400, 0],
];
const whole = { parameters: { initialInfected: 0.01 }, until: 3000, every: 3000 };
const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
const map = (matrix: number[][], entry: (value: number, a: number, b: number) => number) =>
  matrix.map((row, a) => row.map((value, b) => entry(value, a, b)));
const kronecker = (outer: number[][], inner: number[][]) =>
  outer.flatMap((row) => inner.map((own) => row.flatMap((far) => own.map((near) => far * near))));
const withR0 = (matrix: number[][], scaledBy = matrix) => {
  const scale = 2.5 / leadingEigenvalue(scaledBy);
  return map(matrix, (value) => scale * value);
};
const expectSizes = ({ strata = [] }: Simulation, sizes: number[], digits = 4) =>
  expect(strata.map(({ finalSize }) => finalSize)).toEqual(sizes.map((size) => expect.closeTo(size, digits)));
const ring = (count: number): Patches => {
  const places = [...Array(count).keys()];
  return {
    names: places.map((place) => `p${place}`),
    sizes: places.map((place) => 1e4 * (1 + (place % 3))),
    mixing: places.map((a) => places.map((b) => (a === b ? 1 - (a % 5) / 20 : (a + 1) % count === b ? 0.05 : 1e-4))),
  };
};

describe("patches", () => {
  test.each(builtinModelNames().filter((name) => name !== "growth-power"))("one patch is %s undivided", (name) => {
    const model = builtinModel(name);
    const options = { until: 80, every: 20 };
    const one = { names: ["all"], sizes: [1], mixing: [[3]] };
    const [plain, divided] = [model, withGroups(model, { patches: one })].map((own) => simulate(own, options));
    // Rounding differs, so the steps do, and the two agree as far as either is accurate.
    const slack = 0.1 * plain.solver.tolerance * plain.summary.population;
    for (const [state, values] of Object.entries(plain.states))
      values.forEach((value, row) => expect(Math.abs(divided.states[state][row] - value)).toBeLessThan(slack));
    expect(divided.summary.R0 ?? 0).toBeCloseTo(plain.summary.R0 ?? 0, 9);
  });

  test("with ages inside, the final sizes are those of the Kronecker product, whatever the law", () => {
    const row = fc.array(fc.double({ min: 0.01, max: 1, noNaN: true }), { minLength: 3, maxLength: 3 });
    const property = fc.property(fc.tuple(row, row, row), fc.constantFrom("seir", "sir-delay"), (mixing, name) => {
      const run = simulate(withGroups(builtinModel(name), { patches: { ...patches, mixing }, ageGroups }), whole);
      const sizes = finalSizes(withR0(kronecker(mixing, ageGroups.contacts)));
      expectSizes(run, sizes);
      expect(run.summary.R0).toBeCloseTo(2.5, 9);
      expect(run.strata?.[3]).toMatchObject({ name: "Elm, old", population: expect.closeTo(1.2e5, 5) });
      expect(run.strataBy?.patch[1].finalSize).toBeCloseTo(0.6 * sizes[2] + 0.4 * sizes[3], 4);
    });
    fc.assert(property, { seed: 5, numRuns: 6 });
  });

  test("many groups with memory, solved block by block, follow the same law written as stages", () => {
    const options = { patches: ring(40), startIn: ["p0"] };
    const [memory, stages] = [
      simulate(withGroups(builtinModel("sir-gamma"), options), { parameters: { shape: 3 }, until: 200, every: 10 }),
      simulate(withGroups(builtinModel("sir-erlang"), options), { parameters: { stages: 3 }, until: 200, every: 10 }),
    ];
    expect([memory.solver.method, stages.solver.method]).toEqual(["implicit", "explicit"]);
    for (const name of ["I", "I_p20", "S_p39"])
      stages.states[name].forEach((count, row) => expect(Math.abs(memory.states[name][row] - count)).toBeLessThan(20));
    expect(memory.summary.generationTime).toBeCloseTo(5.6, 6);
  });

  test("a patch that is reached only faintly, long after the first has burnt out, still has its wave on time", () => {
    const many = ring(16);
    const options = {
      patches: { ...many, mixing: map(many.mixing, (_, a, b) => (a === b ? 1 : b === 0 ? 1e-40 : 0)) },
      startIn: ["p0"],
    };
    const [memory, stages] = [
      simulate(withGroups(builtinModel("sir-gamma"), options), { parameters: { shape: 3 }, until: 600, every: 600 }),
      simulate(withGroups(builtinModel("sir-erlang"), options), { parameters: { stages: 3 }, until: 600, every: 600 }),
    ];
    expect(stages.summary.peakTime).toBeGreaterThan(400);
    expect(memory.summary.peakTime).toBeCloseTo(stages.summary.peakTime!, 1);
  });

  test("a stiff model in many groups turns implicit, and keeps its final sizes", () => {
    const many = ring(20);
    const parameters = { ...whole.parameters, latentPeriod: 0.1, infectiousPeriod: 300 };
    const run = simulate(withGroups(builtinModel("seir"), { patches: many }), { parameters, until: 2e4, every: 2e4 });
    expect(run.solver.method).toBe("implicit");
    expectSizes(run, finalSizes(withR0(many.mixing)));
  });

  test("R0 is kept where the disease differs by age, and a parameter has one copy for each age", () => {
    const parameters = { ...whole.parameters, transmission: 2.5 / 8.4 };
    const model = withGroups(sir, { patches, ageGroups, parameters, byGroup: { infectiousPeriod: [4.2, 25.2] } });
    const run = simulate(model, { ...whole, parameters });
    const contacts = map(ageGroups.contacts, (count, _, b) => count * [0.5, 3][b]);
    expectSizes(run, finalSizes(withR0(kronecker(patches.mixing, contacts))));
    expect(Object.keys(run.parameters).filter((name) => name.startsWith("infectiousPeriod_"))).toHaveLength(2);
  });

  test("the first cases go where they are placed, and are shared among the ages there", () => {
    const first = (options: GroupOptions) => {
      const { states } = simulate(withGroups(sir, { patches, ageGroups, ...options }), { until: 1 });
      return [states.I, states.I_Elm, states.I_Elm_old, states.I_Oak].map(([count]) => Number(count.toFixed(9)));
    };
    expect(first({ startIn: ["Elm", "Oak"] })).toEqual([10, 6, 2.4, 4]);
    expect(first({ startIn: ["old, Elm"] })).toEqual([10, 10, 10, 0]);
    expect(first({ byGroup: { initialInfected: [0, 5, 0] } })).toEqual([5, 5, 2, 0]);
    expect(() => first({ startIn: ["Elk"] })).toThrow(/Unknown patch or age group "Elk". Did you mean "Elm"/);
  });

  test("random runs have the mean of the equations, in whole people", async () => {
    const small = { ...patches, sizes: [5000, 3000, 2000], migration: map(migration, (people) => people / 100) };
    const model = withGroups(sir, { patches: small });
    const options = { parameters: { initialInfected: 300 }, until: 60, every: 60 };
    const { bands, cumulative } = await simulateStochastic(model, { ...options, runs: 30, seed: 1 });
    const { states, cumulative: expected } = simulate(model, options);
    expect(cumulative.infection.mean[1] / expected.infection[1]).toBeCloseTo(1, 1);
    expect(bands.R_Elm.mean[1] / states.R_Elm[1]).toBeCloseTo(1, 1);
    expect(bands.S.mean[1] + bands.I.mean[1] + bands.R.mean[1]).toBeCloseTo(1e4, 8);
  });

  test("a patch escapes in random runs as often as no chain that reaches it takes off", async () => {
    const pair = {
      names: ["Ash", "Elm"],
      sizes: [400, 400],
      mixing: [
        [1, 0],
        [0.002, 1],
      ],
    };
    const model = withGroups(sir, { patches: pair, startIn: ["Ash"] });
    const { strata = [] } = await simulateStochastic(model, { runs: 400, seed: 1, every: 365 });
    // Ash's cases cause Poisson(2.5 × 0.002 × cases) in Elm, each of which takes off with the chance 1 − 1 / 2.5.
    const expected = -Math.expm1(-0.005 * (10 + strata[0].meanSize) * 0.6);
    expect(strata[0].takesOff.estimate).toBe(1);
    expect(Math.abs(strata[1].takesOff.estimate - expected)).toBeLessThan(0.07);
  });

  test("infection is known to stop when nobody anywhere is infected", () => {
    const model = withGroups(sir, { patches, ageGroups });
    const stops = (occupied: RegExp) => zeroTest(model)(model.flows[0], (name) => occupied.test(name));
    expect([stops(/^[SR]/), stops(/^S|I_Oak_old/)]).toEqual([true, false]);
  });

  test("a result has the totals of each patch and age, and no workings", () => {
    const model = withGroups(sir, { patches: ring(101), ageGroups });
    const run = simulate(model, { until: 2 });
    expect(Object.keys(run.states)).toHaveLength(3 * (1 + 101 + 2));
    expect(run.strata).toHaveLength(202);
    const { columns, rows } = simulationView(run, model).table!();
    expect(columns).toEqual(["time", "patch", "age", "S", "I", "R", "infection", "recovery", "cumulative infection"]);
    expect(rows.find((row) => row[0] === 2 && row[1] === "p7")?.[4]).toBe(run.states.I_p7[2]);
  });
});

describe("migration", () => {
  test.each(["seir", "sir-delay", "sir-gamma", "seir-hospital"])("conserves people in %s", (name) => {
    const model = builtinModel(name);
    const run = simulate(withGroups(model, { patches: { ...patches, migration }, ageGroups }), {
      until: 150,
      every: 30,
    });
    run.time.forEach((_, row) => {
      const people = sum(model.compartments.map((own) => run.states[own.name][row]));
      expect(Math.abs(people / 1e6 - 1)).toBeLessThan(run.solver.tolerance);
    });
    expect(run.summary.R0).toBeCloseTo(2.5, 9);
  });

  test("follows a plain implementation, in which infection is by the share of those now present", () => {
    const model = withGroups(sir, { patches: { ...patches, migration }, startIn: ["Oak"] });
    const run = simulate(model, { until: 120, every: 120 });
    const transmission = (run.parameters.contactScale * 2.5) / 8.4;
    const rates = map(migration, (people, from) => people / patches.sizes[from]);
    const slope = ([S, I, R]: number[][]) => {
      const cases = S.map(
        (count, a) => transmission * count * sum(I.map((ill, b) => (patches.mixing[a][b] * ill) / (S[b] + ill + R[b]))),
      );
      const own = [cases.map((flow) => -flow), cases.map((flow, a) => flow - I[a] / 8.4), I.map((ill) => ill / 8.4)];
      return map(
        [S, I, R],
        (count, c, a) => own[c][a] - count * sum(rates[a]) + sum([S, I, R][c].map((other, b) => other * rates[b][a])),
      );
    };
    const moved = (from: number[][], by: number[][], length: number) =>
      map(from, (count, c, a) => count + length * by[c][a]);
    let state = [patches.sizes.with(2, 2e5 - 10), [0, 0, 10], [0, 0, 0]];
    for (let step = 0; step < 12_000; step++) state = moved(state, slope(moved(state, slope(state), 0.005)), 0.01);
    ["S", "I", "R"].forEach((compartment, c) =>
      patches.names.forEach((name, a) =>
        expect(run.states[`${compartment}_${name}`][1] / state[c][a]).toBeCloseTo(1, 4),
      ),
    );
  });

  test("leaves out the dead and patients, or whoever is said to stay", () => {
    const apart = { ...patches, mixing: map(migration, (_, a, b) => Number(a === b)), migration };
    const moving = (options: GroupOptions, name = "sir") => {
      const { flows, strata } = withGroups(builtinModel(name), { patches: apart, ...options });
      return [...new Set(flows.flatMap((flow) => (strata?.moves.includes(flow.name) ? flow.from?.split("_")[0] : [])))];
    };
    expect(moving({}, "seir-hospital")).toEqual(["S", "E", "I", "severe", "R"]);
    expect(moving({ stay: ["I"] })).toEqual(["S", "R"]);
    expect(simulate(withGroups(sir, { patches: apart, stay: ["I"], startIn: ["Ash"] })).strata?.[1].finalSize).toBe(0);
  });
});

describe("measures on places", () => {
  const run = (measures: Measure[], options: GroupOptions = { patches }) =>
    simulate(withScenario(sir, { scenarios: { plan: measures } }, options), whole);

  test.each<[Measure, (a: number, b: number) => boolean]>([
    [{ cutTravel: 0.7 }, () => true],
    [{ cutTravel: 0.7, patches: ["Oak"] }, (a, b) => a === 2 || b === 2],
    [{ cutTravel: 0.7, patches: ["Oak"], with: ["Elm"] }, (a, b) => a + b === 3],
  ])("%j brings those contacts home", (measure, isCut) => {
    const cut = map(patches.mixing, (value, a, b) => (a !== b && isCut(a, b) ? 0.7 * value : 0));
    const mixing = map(patches.mixing, (value, a, b) => value - cut[a][b] + (a === b ? sum(cut[a]) : 0));
    const [after, before] = [mixing, patches.mixing].map((own) => kronecker(own, ageGroups.contacts));
    expectSizes(run([measure], { patches, ageGroups }), finalSizes(withR0(after, before)));
  });

  test("travelScale does the same, changed for all or given for one patch's own people", () => {
    const halved = (isCut: (a: number) => boolean) =>
      map(patches.mixing, (value, a, b) =>
        !isCut(a) ? value : a === b ? (value + sum(patches.mixing[a])) / 2 : value / 2,
      );
    expectSizes(
      run([{ change: "travelScale", to: 0.5 }]),
      finalSizes(
        withR0(
          halved(() => true),
          patches.mixing,
        ),
      ),
    );
    expectSizes(
      run([], { patches, byGroup: { travelScale: { Oak: 0.5 } } }),
      finalSizes(withR0(halved((a) => a === 2))),
    );
  });

  test("a full cordon keeps the outbreak in, migrants too", () => {
    const { strata = [] } = run([{ cutTravel: 1, patches: ["Ash"] }], {
      patches: { ...patches, migration },
      startIn: ["Ash"],
    });
    expect(strata.map(({ finalSize }) => finalSize > 0)).toEqual([true, false, false]);
  });

  test("a closure of one patch's schools cuts only those contacts", () => {
    const before = kronecker(patches.mixing, ageGroups.contacts);
    const after = map(before, (value, a, b) =>
      (a === 2 && b % 2 === 0) || (b === 2 && a % 2 === 0) ? 0.5 * value : value,
    );
    const closure = { reduce: 0.5, patches: ["Elm"], groups: ["young"], with: ["young"] };
    expectSizes(run([closure], { patches, ageGroups }), finalSizes(withR0(after, before)));
  });

  test("doses go to the named patch", () => {
    const result = run([{ vaccinate: 1e5, coverage: 0.5, efficacy: 0.8, patches: ["Elm"] }]);
    expectSizes(result, finalSizes(withR0(patches.mixing), [1, 0.6, 1]));
  });

  test("are refused where there are no such places", () => {
    expect(() => run([{ cutTravel: 1 }], { ageGroups })).toThrow(/there are no patches/);
    expect(() => run([{ reduce: 1, patches: ["Elk"] }])).toThrow(/Unknown patch "Elk"/);
  });
});

describe("a model file's own dimensions", () => {
  const frozen = readFileSync(new URL("../../frozen/groups-1.yaml", import.meta.url), "utf8");
  const withSection = (section: string) =>
    parseModel(`${frozen.slice(0, frozen.indexOf("groups:\n"))}groups:\n${section}`);

  test("the schema and the frozen file have every key that is read", () => {
    const schema = JSON.parse(readFileSync(new URL("../../../schema/model.schema.json", import.meta.url), "utf8"));
    expect(Object.keys(schema.properties.groups.properties)).toEqual([...GROUP_KEYS]);
    expect(Object.keys(schema.definitions.dimension.properties)).toEqual([...DIMENSION_KEYS]);
    for (const key of [...GROUP_KEYS, ...DIMENSION_KEYS]) expect(frozen).toContain(` ${key}:`);
    const { strata = [], parameters } = simulate(parseModel(frozen));
    expect(strata.map(({ name, population }) => [name, Math.round(population)])).toEqual([
      ["town, low", 64_000],
      ["town, high", 16_000],
      ["village, low", 12_000],
      ["village, high", 8000],
    ]);
    expect([parameters.contactScale, parameters.period_village_low, parameters.period_town_low]).toEqual([0.8, 4, 5]);
  });

  test("mix at random unless a matrix is given, and take patches on top", () => {
    const model = withSection(
      "  dimensions: { risk: { names: [a, b], sizes: [3, 1] } }\n  byGroup: { susceptibility: [1, 3] }",
    );
    const risk = [1, 3].map((factor) => [0.75 * factor, 0.25 * factor]);
    const options = { ...whole, parameters: { ...whole.parameters, R0: 2.5 } };
    expectSizes(simulate(model, options), finalSizes(withR0(risk)));
    expectSizes(simulate(withGroups(model, { patches }), options), finalSizes(withR0(kronecker(patches.mixing, risk))));
  });

  test("a parameter that a run sets no longer follows its formula in any group", () => {
    const model = withSection(
      "  dimensions: { risk: { names: [a, b], sizes: [1, 1] } }\n  byGroup: { period: [2, 6] }",
    );
    expect(simulate(model, { parameters: { transmission: 1 } }).summary.R0).toBeCloseTo(4, 9);
  });

  test.each([
    ["  dimensions:\n    risk: { names: [a, b], sizes: [1] }", /Line 16.*1 number for 2 groups/],
    ["  dimensions:\n    risk: { names: [a, a], sizes: [1, 1] }", /Line 16.*name of its own/],
    ["  dimensions:\n    risk: { names: [a], sizes: [1], mixing: [[-1]] }", /Line 16.*at least 0/],
    [
      "  dimensions: { risk: { names: [a], sizes: [1] } }\n  byGroup: { R0: { b: 2 } }",
      /Line 16.*Unknown risk group "b"/,
    ],
  ])("%j is refused, with its line", (section, message) => expect(() => withSection(section)).toThrow(message));

  test("a divided model, with its measures too, is the same after saving", () => {
    const plan = [
      { cutTravel: 0.5, patches: ["Oak"] },
      { reduce: 0.3, groups: ["old"], from: 20 },
    ];
    const options = {
      patches: { ...patches, migration },
      ageGroups,
      byGroup: { R0: { "Elm, old": 4 } },
      startIn: ["Elm"],
    };
    const model = withScenario(sir, { scenarios: { plan } }, options);
    const reopened = fromModelDocument(JSON.parse(JSON.stringify(toModelDocument(model))));
    expect(simulate(reopened, { until: 60 }).states).toEqual(simulate(model, { until: 60 }).states);
  });
});

describe("a fit of a divided model", () => {
  const model = withGroups(sir, { patches, startIn: ["Oak"] });
  const { time, cumulative } = simulate(model, { parameters: { R0: 2, initialInfected: 40 }, until: 210, every: 7 });
  const counts = (flow: string, labels: Partial<Series>): Series => ({
    kind: "incidence",
    time: time.slice(1),
    values: time.slice(1).map((_, row) => Math.round(0.5 * (cumulative[flow][row + 1] - cumulative[flow][row]))),
    ...labels,
  });
  const options = { set: { infectiousPeriod: 8.4 }, noise: "poisson" as const, starts: 2 };

  test("to totals finds the truth, and reopens with its groups", async () => {
    const saved = JSON.parse(JSON.stringify(fit(model, counts("infection", { region: "Wood" }), options)));
    const [{ parameters, fixed }] = saved.fits;
    expect([parameters.R0.estimate, parameters.reporting.estimate, fixed.population]).toEqual([
      expect.closeTo(2, 2),
      expect.closeTo(0.5, 2),
      1e6,
    ]);
    const reopened = fittedModel(saved.fits[0]);
    expect(reproduction(reopened.model, reopened.best.parameters).R0).toBeCloseTo(parameters.R0.estimate, 9);
    const plans = { scenarios: { cordon: [{ cutTravel: 1, patches: ["Oak"], from: 0 }] } };
    const [baseline, cordon] = (await scenario(saved, plans, { draws: 0 })).models[0].scenarios;
    expect(baseline.strata?.[0].cases.estimate).toBeGreaterThan(3e5);
    expect(cordon.strata?.[0]).toMatchObject({ name: "Ash", cases: { estimate: 0 } });
  });

  test("group by group matches regions and columns by name, and finds how much people travel", () => {
    const series = [
      counts("infection_Oak", { name: "cases", region: "OAK", population: 2e5 }),
      counts("infection_Ash", { name: "cases", region: "Ash", population: 5e5 }),
    ];
    const start = { travelScale: 0.3 };
    const [found] = fit(model, series, { ...options, free: ["travelScale"], start, intervals: false }).fits;
    expect(found.curves.map(({ observes }) => observes)).toEqual(["infection_Oak", "infection_Ash"]);
    expect(found.parameters.travelScale.estimate).toBeCloseTo(1, 1);
    const quick = { ...options, starts: 1, intervals: false };
    const columns = [counts("infection_Elm", { name: "cases_Elm" }), counts("infection", { name: "total" })];
    expect(fit(model, columns, quick).fits[0].curves.map(({ observes }) => observes)).toEqual([
      "infection_Elm",
      "infection",
    ]);
    expect(() => fit(model, [series[0], { ...series[1], region: "Asp" }], quick)).toThrow(/"Asp" is none.*"Ash"/);
  });
});
