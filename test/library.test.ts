// The published import, called as untyped JavaScript might call it.
import { expect, test } from "vitest";
import * as library from "../src/library.ts";

const { builtinModel, InputError } = library;
const model = builtinModel("sir");
const values = [
  3, 5, 4, 9, 12, 15, 22, 30, 33, 48, 60, 71, 90, 99, 120, 118, 131, 120, 111, 99, 80, 71, 52, 44, 30, 28, 17, 12,
];
const time = values.map((_, day) => `2021-02-${String(day + 1).padStart(2, "0")}`);
const series = { kind: "incidence" as const, time, values, population: 2000 };
const csv = `date,new cases\n${time.map((date, row) => `${date},${values[row]}`).join("\n")}`;
const groups = {
  names: ["a", "b"],
  sizes: [100, 100],
  contacts: [
    [2, 1],
    [1, 2],
  ],
};
const scenarios = await library.readScenarios("scenarios: { less: [{ change: R0, factor: 0.5, from: 5 }] }");
const quick = { set: { infectiousPeriod: 3 }, starts: 1, intervals: false };
const grid = { graph: "grid", side: 6, steps: 3, runs: 1, seed: 1 };

/** A good call of each function. */
const calls: Record<string, unknown[]> = {
  builtinModel: ["sir"],
  builtinModelText: ["sir"],
  parseModel: [library.builtinModelText("sir")],
  simulate: [model, { parameters: { R0: 2 }, until: 10, every: 5, tolerance: 1e-4 }],
  simulateStochastic: [model, { parameters: { population: 50 }, until: 5, runs: 2, seed: 1, method: "exact" }, {}],
  reproduction: [model, { R0: 2 }],
  equilibria: [model, { parameters: { R0: 2 } }],
  withChanges: [model, [{ parameter: "R0", value: 1, time: 5 }], {}],
  withAgeGroups: [model, groups, { byGroup: { infectiousPeriod: [4, 5] }, atRisk: [] }],
  withScenario: [model, scenarios, { name: "less" }],
  withGroups: [model, { patches: { names: ["x"], sizes: [1e6], mixing: [[1]] }, ageGroups: groups, startIn: ["x"] }],
  readPatches: ["patch,size\na,100\nb,100", { mixing: "2,1\n1,2" }],
  readAgeGroups: ["2,1\n1,2", "group,population\na,100\nb,100"],
  readScenarios: ["scenarios: { less: [{ change: R0, factor: 0.5 }] }", {}],
  scenario: [model, scenarios, { until: 10, capacity: 5 }],
  readSeries: [
    { name: "cases.csv", content: csv },
    { column: "new cases", from: "2021-02-02", limits: { columns: 5 }, missing: ["?"] },
  ],
  inspectData: [csv, { kind: "incidence", encoding: "utf-8" }],
  readRegions: ["date,region,new cases\n2021-02-01,a,1\n2021-02-02,a,3", { region: ["a"] }],
  readRegionColumns: ["date,region,new cases\n2021-02-01,a,1\n2021-02-02,a,3", { region: "all" }, ["new cases"]],
  readColumns: [csv, {}, ["new cases", { column: "new cases" }]],
  readTable: [csv, { header: true, where: { date: ["2021-02-01"] } }],
  numberColumn: [await library.readTable(csv), 1, { isCount: true }],
  fit: [model, series, quick],
  fitInParallel: [[model], [series], quick, {}],
  fittedModel: [library.fit(model, series, quick).fits[0]],
  analyze: [series, { models: [model], set: quick.set, starts: 1 }],
  estimateRt: [series, { serialMean: 4, serialSd: 2, window: 7 }],
  rtByRegion: [[series], { serialMean: 4, serialSd: 2, borrow: false }],
  situation: [series, { generationTime: 4, generationRange: [3, 5], horizon: 1 }],
  forecast: [series, { horizon: 1, model: "baseline" }],
  backtest: [series, { horizon: 1, models: ["baseline"], firstOrigin: "2021-02-21" }],
  durations: [[1, 2, 2.5, 3, 4, 6, { lower: 5, upper: null }], { resolution: 0.1 }],
  severity: [
    { cases: series, deaths: series },
    { delay: 0, period: 14 },
  ],
  exponent: [series, { against: "cumulative" }],
  fractal: [series, { dayZeroCases: 1 }],
  theory: [{ period: 5, R0: 2, laws: ["fixed(5)"] }],
  reproduce: [{ paper: "nikolaou", seed: 1, data: {} }, {}],
  readGraph: ["a,b\nb,c", { header: false }],
  startNetworkRun: [{ ...grid, initialNodes: [0] }, 0],
  simulateNetwork: [{ ...grid, snapshots: [1] }, {}],
  sweepNetwork: [{ ...grid, vary: { transmission: [0.1, 0.2] } }, {}],
  sweep: [
    { of: "simulate", models: [model], options: { until: 5 } },
    { vary: { R0: { min: 1, max: 2 } }, points: 2 },
    {},
  ],
  lambertW: [1, 0],
  mittagLeffler: [-1, 0.5, 1],
  mittagLefflerLaw: [5, 0.5],
};
/** These take a second or so, and are given only what is sure to be refused. */
const SLOW = ["analyze", "reproduce", "fit", "fitInParallel", "theory"];
const WRONG = [null, NaN, Infinity, 5n, Symbol("odd"), () => 1, new Date(0), new Map(), [null], Promise.resolve(1)];
const DOUBTFUL = [undefined, "", "3", "nonsense", -1, 0, 0.5, true, [], {}, { length: 2 }];

/** The value with one part replaced, in every way. A list's first item stands for all, and a model is not opened. */
function* damaged(value: unknown, slips: unknown[], path: string, depth: number): Generator<[string, unknown]> {
  for (const [index, slip] of slips.entries()) yield [`${path} = slip ${index}`, slip];
  if (typeof value !== "object" || value === null || value === model || depth === 0) return;
  for (const [key, member] of Object.entries(value).slice(0, Array.isArray(value) ? 1 : undefined))
    for (const [where, part] of damaged(member, slips, `${path}.${key}`, depth - 1))
      yield [where, Array.isArray(value) ? value.with(Number(key), part) : { ...value, [key]: part }];
}

const holdsNaN = (value: unknown): boolean =>
  Number.isNaN(value) || (typeof value === "object" && value !== null && Object.values(value).some(holdsNaN));

test("every exported function has a call here", () => {
  const others = ["InputError", "builtinModelNames"];
  expect([...Object.keys(calls), ...others].sort()).toEqual(Object.keys(library).sort());
});

test.for(Object.entries(calls))("%s answers nonsense with a result or an InputError", async ([name, given]) => {
  const run = (library as unknown as Record<string, (...given: unknown[]) => unknown>)[name];
  expect(holdsNaN(await run(...given))).toBe(false);
  const slips = SLOW.includes(name) ? WRONG.slice(1) : [...WRONG, ...DOUBTFUL];
  const faults: string[] = [];
  for (const [index, argument] of given.entries()) {
    const isResult = index === 0 && ["fittedModel", "numberColumn"].includes(name);
    for (const [where, slip] of damaged(argument, slips, `argument ${index}`, isResult ? 0 : 3)) {
      try {
        if (holdsNaN(await run(...given.with(index, slip)))) faults.push(`${where}: NaN`);
      } catch (error) {
        if (!(error instanceof InputError)) faults.push(`${where}: ${String(error)}`);
      }
    }
  }
  expect(faults).toEqual([]);
});

test.for([
  [
    () => library.simulate("sir" as never),
    /In simulate, model is the text "sir", but must be a model from builtinModel/,
  ],
  [
    () => library.simulate(model, { parameter: { R0: 3 } } as never),
    /no option "parameter". Did you mean "parameters"/,
  ],
  [() => library.fit(model, library.readSeries(csv) as never), /a promise \(is an await missing\?\)/],
  [() => library.fit(model, { ...series, time: time.toReversed() }), /time\[1\] is 2021-02-27, but must come after/],
  [() => library.fractal({ ...series, values: values.map(String) as never }), /values\[0\] is the text "3"/],
] as const)("a likely slip is named: %#", ([call, message]) => expect(call).toThrow(message));
