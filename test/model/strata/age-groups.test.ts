import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseByGroup } from "../../../src/cli/load-setting.ts";
import {
  type AgeGroups,
  builtinModel,
  builtinModelNames,
  type Measure,
  parseModel,
  readAgeGroups,
  simulate,
  type Simulation,
  withAgeGroups,
  withScenario,
} from "../../../src/index.ts";
import { finalSizes, leadingEigenvalue } from "../../support/final-sizes.ts";
import { needData } from "../../support/needs.ts";
import { reference } from "../../support/reference.ts";

const sir = builtinModel("sir");
const groups: AgeGroups = {
  names: ["young", "middle", "old"],
  sizes: [2e5, 5e5, 3e5],
  contacts: [
    [9, 5, 1.5],
    [2, 6, 1.2],
    [1, 2, 3],
  ],
};
const whole = { parameters: { initialInfected: 0.01 }, until: 3000, every: 3000 };

/** The contacts, weighted pair by pair and scaled so that `scaledBy` (by default, the same) has R0 = 2.5. */
function kernel(
  contacts: number[][],
  weight: (a: number, b: number) => number = () => 1,
  scaledBy = weight,
): number[][] {
  const weighted = (by: typeof weight, scale: number): number[][] =>
    contacts.map((row, a) => row.map((count, b) => scale * count * by(a, b)));
  return weighted(weight, 2.5 / leadingEigenvalue(weighted(scaledBy, 1)));
}

function expectSizes({ strata = [] }: Simulation, sizes: number[], digits = 5): void {
  expect(strata).toHaveLength(sizes.length);
  strata.forEach(({ finalSize }, group) => expect(finalSize).toBeCloseTo(sizes[group], digits));
}

describe("withAgeGroups", () => {
  test.for<{ model: string; contacts: string; ages: string; finalSize: number[] }>(reference("age-final-sizes"))(
    "$model has the reference's final sizes in the United Kingdom",
    async ({ model, contacts, ages, finalSize }, context) => {
      const read = await readAgeGroups(
        readFileSync(needData(context, contacts)),
        readFileSync(needData(context, ages)),
      );
      expectSizes(simulate(withAgeGroups(builtinModel(model), read), { until: 2000, every: 100 }), finalSize, 4);
    },
  );

  test("for any matrix, row a holds the contacts of group a, and R0 is as stated", () => {
    const three = (min: number, max: number): fc.Arbitrary<number[]> =>
      fc.array(fc.integer({ min, max }), { minLength: 3, maxLength: 3 });
    const property = fc.property(
      three(1e4, 1e6),
      fc.tuple(three(1, 9), three(1, 9), three(1, 9)),
      fc.constantFrom("sir", "seir", "sir-delay"),
      (sizes, contacts, name) => {
        const run = simulate(withAgeGroups(builtinModel(name), { ...groups, sizes, contacts }), whole);
        expectSizes(run, finalSizes(kernel(contacts)), 4);
        expect(run.summary.R0).toBeCloseTo(2.5, 9);
        expect(run.summary.contactScale).toBeCloseTo(1 / leadingEigenvalue(contacts), 9);
        expect(run.summary.population).toBeCloseTo(sizes[0] + sizes[1] + sizes[2], 5);
      },
    );
    fc.assert(property, { seed: 3, numRuns: 12 });
  });

  test.each(builtinModelNames().filter((name) => name !== "growth-power" && name !== "host-vector"))(
    "groups that mix at random add up to %s",
    (name) => {
      const model = builtinModel(name);
      const bent = { infectedExponent: 0.9, susceptibleExponent: 1.5, transmission: 0.9 };
      const options = { parameters: name === "sir-power" ? bent : {}, until: 100, every: 10 };
      const divided = simulate(
        withAgeGroups(model, { ...groups, contacts: groups.sizes.map(() => [2, 5, 3]) }, options),
        options,
      );
      simulate(model, options).states.I.forEach((count, row) =>
        expect(Math.abs(divided.states.I[row] - count)).toBeLessThan(2e6 * divided.solver.tolerance),
      );
    },
  );

  test("susceptibility weights rows and infectivity columns", () => {
    const [susceptibility, infectivity] = [
      [0.4, 1, 2],
      [1, 0.5, 3],
    ];
    const run = simulate(withAgeGroups(sir, groups, { byGroup: { susceptibility, infectivity } }), whole);
    expectSizes(run, finalSizes(kernel(groups.contacts, (a, b) => susceptibility[a] * infectivity[b])));
  });

  test("a group that is infectious for longer infects more, and the whole keeps its R0", () => {
    const parameters = { ...whole.parameters, transmission: 2.5 / 8.4 };
    const run = simulate(withAgeGroups(sir, groups, { parameters, byGroup: { infectiousPeriod: { old: 25.2 } } }), {
      ...whole,
      parameters,
    });
    expectSizes(run, finalSizes(kernel(groups.contacts, (_, b) => (b === 2 ? 3 : 1))));
    expect(run.summary.R0).toBeCloseTo(2.5, 9);
  });

  test("a parameter named as at risk takes the value of the person infected", () => {
    const run = simulate(
      withAgeGroups(sir, groups, { byGroup: { transmission: [0.1, 0.2, 0.6] }, atRisk: ["transmission"] }),
      whole,
    );
    expectSizes(run, finalSizes(kernel(groups.contacts, (a) => [1, 2, 6][a])));
  });

  test("the first cases are spread in proportion, unless they are given by group", () => {
    expect(simulate(withAgeGroups(sir, groups)).states.I_old[0]).toBeCloseTo(3, 9);
    const { states } = simulate(withAgeGroups(sir, groups, { byGroup: { initialInfected: [7, 0, 0] } }));
    expect(states.I[0]).toBeCloseTo(7, 9);
    expect(states.S_young[0]).toBeCloseTo(2e5 - 7, 6);
  });

  test("a matrix that is not reciprocal is warned of, and so is its transpose", () => {
    const warnings = (contacts: number[][]): string =>
      simulate(withAgeGroups(sir, { ...groups, contacts })).warnings.join();
    expect(warnings(groups.contacts)).toBe("");
    expect(warnings(groups.contacts.with(0, [9, 1, 9]))).toMatch(/not reciprocal.*same order/);
    expect(warnings(groups.contacts.map((_, a) => groups.contacts.map((row) => row[a])))).toMatch(/may be swapped/);
  });

  test("a model without susceptibles, or with hosts and vectors, is refused", () => {
    expect(() => withAgeGroups(builtinModel("growth-power"), groups)).toThrow(/no meaning/);
    const malaria = parseModel(`
      compartments: { S: 99, I: 1, U: 100, V: 0 }
      flows:
        bite: { from: S, to: I, rate: S * V / 100 }
        meal: { from: U, to: V, rate: U * I / 100 }`);
    expect(() => withAgeGroups(malaria, groups)).toThrow(/separate populations/);
  });
});

describe("measures by group", () => {
  const run = (measures: Measure[], parameters = whole.parameters): Simulation =>
    simulate(withScenario(sir, { scenarios: { plan: measures } }, { ageGroups: groups }), { ...whole, parameters });

  test.each<[Measure, (a: number, b: number) => boolean]>([
    [{ reduce: 0.4, groups: ["old"] }, (a, b) => a === 2 || b === 2],
    [{ reduce: 0.4, groups: ["young"], with: ["young"] }, (a, b) => a === 0 && b === 0],
    [{ reduce: 0.4, groups: ["young..middle"], with: ["old"] }, (a, b) => (a === 2) !== (b === 2)],
    [{ change: "R0", factor: 0.6, groups: ["middle"] }, (_, b) => b === 1],
  ])("%j cuts the contacts that it should, once", (measure, isCut) => {
    expectSizes(
      run([measure]),
      finalSizes(
        kernel(
          groups.contacts,
          (a, b) => (isCut(a, b) ? 0.6 : 1),
          () => 1,
        ),
      ),
    );
  });

  test("doses and imported cases go to the named groups, and coverage is of those groups", () => {
    const measures = [
      { vaccinate: 1e4, coverage: 0.5, efficacy: 0.8, groups: ["middle..old"] },
      { import: 0.01, from: 50, duration: 1, groups: ["young"] },
    ];
    const result = run(measures, { initialInfected: 0 });
    expect(result.switched[0].time).toBeCloseTo(40, 6);
    expect(result.cumulative.measure2_arrival_young[1]).toBeCloseTo(0.01, 9);
    expect(result.cumulative.measure2_arrival_old[1]).toBe(0);
    expectSizes(result, finalSizes(kernel(groups.contacts), [1, 0.6, 0.6]));
  });

  test("a trigger watches the total", () => {
    expect(run([{ reduce: 1, trigger: { on: "I > 5000" } }]).summary.peak).toBeCloseTo(5000, 2);
  });
});

describe("reading groups", () => {
  const read = (contacts: string, ages = "age,people\n0-19,600\n20+,400\n"): Promise<AgeGroups> =>
    readAgeGroups(new TextEncoder().encode(contacts), new TextEncoder().encode(ages));

  test.each([
    "10,2\n3,4\n",
    "10 2\n3 4\n",
    "0-19,20+\n10,2\n3,4\n",
    ",0-19,20+\n0-19,10,2\n20+,3,4\n",
    "age,20+,0-19\n0-19,2,10\n20+,4,3\n",
    "age;20+;0-19\n20+;4,0;3,0\n0-19;2,0;10,0\n",
  ])("%j is the same matrix", async (text) => {
    expect(await read(text)).toMatchObject({
      names: ["0-19", "20+"],
      sizes: [600, 400],
      contacts: [
        [10, 2],
        [3, 4],
      ],
    });
  });

  test.each([
    ["1,2,3\n4,5,6\n7,8,9\n", /2 groups/],
    ["1,2,3\n2,5,6\n3,8,9\n", /2 groups/],
    ["1.5,2\n3,\n", /no number/],
    ["1,-2\n3,4\n", /at least 0/],
    ["0,0\n3,4\n", /zeros/],
  ])("%j is refused", (text, message) => expect(read(text)).rejects.toThrow(message));

  test("--by-group takes a list, or values for named groups", () => {
    expect(parseByGroup(["a=1,2", "b=0.5@x..y", "b=2@z"])).toEqual({ a: [1, 2], b: { "x..y": 0.5, z: 2 } });
    for (const texts of [["a"], ["a=1,,2"], ["a=1,2@x"], ["a=1,2", "a=3@x"]])
      expect(() => parseByGroup(texts)).toThrow(/--by-group/);
  });
});

test("a population and first cases under other names are found by their roles", () => {
  const modelWith = (people: string, first: string, roles: boolean) =>
    parseModel(`
parameters:
  ${people}: { value: 500${roles ? ", role: population" : ""} }
  ${first}: { value: 10${roles ? ", role: seed" : ""} }
compartments: { S: ${people} - ${first}, I: ${first}, R: 0 }
flows:
  infection: { from: S, to: I, rate: 0.5 * S * I / ${people} }
  recovery: { from: I, to: R, rate: I / 5 }
observe: { incidence: infection, prevalence: I }`);
  const ages = {
    names: ["young", "old"],
    sizes: [6000, 4000],
    contacts: [
      [10, 2],
      [3, 4],
    ],
  };
  const run = (people: string, first: string, roles: boolean) =>
    simulate(withAgeGroups(modelWith(people, first, roles), ages, { byGroup: { [first]: [0, 7] } }), { until: 100 });
  const [own, usual] = [run("N", "I0", true), run("population", "initialInfected", false)];
  expect(own.summary.population).toBeCloseTo(10_000, 6);
  expect([own.states.I_young[0], own.states.I_old[0]]).toEqual([0, expect.closeTo(7, 9)]);
  expect([own.states, own.warnings]).toEqual([usual.states, usual.warnings]);
});
