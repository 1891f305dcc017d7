import { describe, expect, test } from "vitest";
import { nearestName } from "../../../src/errors/nearest-name.ts";
import {
  builtinModel,
  fit,
  type GroupOptions,
  type Model,
  parseModel,
  readPatches,
  type ReadPatchesOptions,
  type Series,
  simulate,
  withGroups,
} from "../../../src/index.ts";
import { observedNames } from "../../../src/observe/signals.ts";
import { totalConcerns } from "../../../src/observe/series-groups.ts";
import { strataBlocks } from "../../../src/report/views/strata.ts";

const sir = builtinModel("sir");
const bytes = (text: string) => new TextEncoder().encode(text);
const towns = (step = 15) =>
  bytes(`patch,population,x,y\nAshby,100000,0,0\nEastwick,50000,${step},0\nFenby,10000,0,${step}\n`);
const list = (...people: number[]) =>
  bytes(`from,to,people\nAshby,Eastwick,${people[0]}\nEastwick,Ashby,${people[1]}\nFenby,Ashby,${people[2]}\n`);
const patches = await readPatches(towns(), { mixing: list(1000, 5000, 500) });

describe("links in the wrong unit", () => {
  const warnings = async (options: ReadPatchesOptions, step?: number) =>
    withGroups(sir, { patches: await readPatches(towns(step), options) }).warnings?.join() ?? "";

  test.each([
    ["everyone", "99000,1000,0\n5000,45000,0\n500,0,9500\n"],
    ["everyone, by column", "60000,0,0\n30000,50000,0\n10000,0,10000\n"],
    ["workers", "44000,1000,0\n5000,19000,0\n500,0,3500\n"],
  ])("a matrix of head counts is warned of: %s", async (_, text) => {
    expect(await warnings({ mixing: bytes(text) })).toMatch(/seems to hold numbers of people.*as a list/);
  });

  test("shares in place of people, and metres or degrees in place of kilometres, are warned of", async () => {
    expect(await warnings({ mixing: list(0.01, 0.1, 0.05) })).toMatch(/only 0.16 of 160,000 commute.*shares/);
    expect(await warnings({ mixing: list(1, 10, 5) })).toMatch(/percentages/);
    expect(await warnings({ migration: list(0.01, 0.1, 0.05) })).toMatch(/shares or rates/);
    expect(await warnings({ gravity: {} }, 15000)).toMatch(/in metres.*gravity\(3, 20000\)/);
    expect(await warnings({ gravity: {} }, 0.2)).toMatch(/in degrees/);
  });

  test("the right units are not, nor are contacts on a large scale", async () => {
    expect(await warnings({ mixing: list(1000, 5000, 500), migration: list(3, 0.5, 1) })).toBe("");
    expect(await warnings({ mixing: bytes("980,15,5\n30,970,0\n50,0,950\n") })).toBe("");
    expect(await warnings({ gravity: {} })).toBe("");
    expect(await warnings({ gravity: { distance: 10000 } }, 15000)).toBe("");
  });
});

describe("values by group that move the other groups", () => {
  const apart = { ...patches, mixing: [0, 1, 2].map((a) => [0, 1, 2].map((b) => (a === b ? 4 : 0))) };
  const warnings = (options: GroupOptions, model = sir) =>
    withGroups(model, { patches: apart, ...options }).warnings?.find((text) => /keeps its R0/.test(text));

  test("are given as they act, with a scale that restores them", () => {
    const byGroup = { R0: { Fenby: 5 } };
    const said = /R0 is 2.5 \(not 5\) in Fenby, and 1.25 \(not 2.5\) in the other.*contactScale":0.25}/;
    const model = withGroups(sir, { patches: apart, byGroup });
    expect(simulate(model).warnings.join()).toMatch(said);
    const twice = withGroups(withGroups(sir, { patches: apart }), { byGroup });
    expect(simulate(twice).warnings.join()).toMatch(said);
    const parameters = { contactScale: 0.25 };
    const run = simulate(withGroups(sir, { patches: apart, byGroup, parameters }), { parameters });
    // The roots of z = 1 − exp(−R0 z) for 2.5 and 5.
    expect(run.strata?.map(({ finalSize }) => finalSize)).toEqual(
      [0.893, 0.893, 0.993].map((z) => expect.closeTo(z, 2)),
    );
    expect(run.warnings.join()).not.toMatch(/keeps its R0/);
    expect(JSON.stringify(strataBlocks(run, model))).toMatch(/multiplied by 0.25, as was set/);
  });

  test("are warned of for a factor too, but not where nothing else moves", () => {
    expect(warnings({ byGroup: { susceptibility: { Fenby: 2 } } })).toMatch(/0.5 \(not 1\) in the other/);
    expect(warnings({ byGroup: { susceptibility: [2, 3, 4] } })).toBeUndefined();
    expect(warnings({ byGroup: { R0: { Fenby: 2 } } })).toBeUndefined();
    expect(warnings({ byGroup: { infectiousPeriod: { Fenby: 3 } } })).toBeUndefined();
  });
});

test("a final size above 100% is explained", async () => {
  const model = withGroups(sir, { patches: await readPatches(towns(), { migration: list(1000, 0, 0) }) });
  const run = simulate(model);
  expect(run.strata?.[1].finalSize).toBeGreaterThan(1);
  expect(JSON.stringify(strataBlocks(run, model))).toMatch(/share of its starting population/);
});

describe("a series that matches nothing", () => {
  const model = withGroups(sir, { patches });
  const series = (labels: Partial<Series>): Series => ({
    kind: "incidence",
    time: [7, 14, 21, 28, 35, 42, 49, 56],
    values: [20, 70, 240, 800, 2500, 6000, 9000, 7000],
    ...labels,
  });
  const observed = (own: Model, labels: Partial<Series>, chosen?: string[]) => () =>
    observedNames(own, [{ series: series(labels) }], chosen);

  test("is refused if its region is a patch misspelt, and is otherwise said to be the total", () => {
    expect(observed(model, { region: "Eastwik" })).toThrow(/Did you mean "Eastwick"/);
    const { warnings } = fit(model, series({ region: "Ashbyshire" }), { starts: 1, intervals: false });
    expect(warnings.join()).toMatch(/"Ashbyshire" names none of the patches, so it is taken as the total/);
    const doubts = (labels: Partial<Series>) => model.strata && totalConcerns(model.strata, [series(labels)]);
    expect(doubts({ name: "cases_Eastwik" })?.[0].message).toMatch(/taken as the total.*Did you mean "Eastwick"/);
    for (const labels of [{ region: "total" }, { region: "fenby" }, { name: "cases" }, { name: "cases_Ashby" }])
      expect(doubts(labels)).toEqual([]);
  });

  test("is offered the compartments that can be counted", () => {
    const own = parseModel(`
name: own
parameters: { population: 1000, share: { value: 0.1, role: severity } }
compartments: { S: population - 1, I: 1, Hosp: 0, R: 0 }
flows:
  infection: { from: S, to: I, rate: S * I / population }
  leave: { from: I, to: { Hosp: share, R: 1 - share }, after: exponential(5) }
`);
    const ward = { kind: "prevalence", name: "ricoverati_con_sintomi" } as const;
    for (const each of [own, withGroups(own, { patches })])
      expect(observed(each, ward)).toThrow(/Choose from: I, Hosp, R\.$/);
    expect(observed(own, ward, ["H"])).toThrow(/Choose from: I, Hosp, R\.$/);
    expect(["", "H", "r"].map((name) => nearestName(name, ["S", "R"]))).toEqual([undefined, undefined, "R"]);
  });
});
