import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { builtinModel, InputError, readScenarios, scenario, type Scenarios } from "../../../src/index.ts";
import { MEASURE_KEYS } from "../../../src/model/measures/measure.ts";
import { SCENARIO_KEYS } from "../../../src/model/measures/scenarios.ts";

const frozen = (file: string): Buffer => readFileSync(new URL(`../../frozen/scenarios-1/${file}`, import.meta.url));
const sample = frozen("scenarios.yaml").toString();
const ageGroups = {
  names: ["young", "old"],
  sizes: [6e5, 4e5],
  contacts: [
    [10, 2],
    [3, 4],
  ],
};
const one = (measure: string): string => `scenarios:\n  plan:\n    - ${measure}\n`;
const withTable = (text: string, table: string): Promise<Scenarios> =>
  readScenarios(text, { open: () => new TextEncoder().encode(table) });

test("a file of format 1 opens, and gives what it always gave", async () => {
  const file = await readScenarios(sample, { open: frozen });
  expect(file.scenarios.calendar[2].factor).toEqual({
    times: ["2025-03-01", "2025-04-01", "2025-05-01"],
    values: [0.9, 0.7, 1],
  });
  const { models } = await scenario(builtinModel("seir"), file, { ageGroups });
  expect(models[0].scenarios.map(({ cases }) => Math.round(cases.estimate / 100))).toEqual([8381, 4938, 4535]);
});

test("a stored vaccine opens whole", async () => {
  const { scenarios } = await readScenarios(frozen("vaccines.yaml").toString());
  expect(scenarios.campaign).toEqual([
    {
      vaccinate: 1e5,
      coverage: 0.5,
      efficacy: 0.4,
      severeEfficacy: 0.9,
      severity: "admissionShare",
      delay: 14,
      waning: 100,
      severeWaning: 400,
    },
  ]);
});

test("the schema and the frozen files have every key that is read, and no other", () => {
  const schema = JSON.parse(readFileSync(new URL("../../../schema/scenario.schema.json", import.meta.url), "utf8"));
  expect(Object.keys(schema.properties).sort()).toEqual([...SCENARIO_KEYS].sort());
  expect(Object.keys(schema.$defs.measure.properties).sort()).toEqual([...MEASURE_KEYS].sort());
  const samples = readdirSync(new URL("../../frozen/scenarios-1", import.meta.url))
    .map(frozen)
    .join("");
  for (const key of MEASURE_KEYS) expect(samples).toContain(` ${key}: `);
});

describe("a fault is placed and explained", () => {
  test.each([
    [one("{ reduce: 60 }"), /Line 3, column 17.*0.6 for 60%/],
    [one("{ reduce: 0.5, form: 3 }"), /Did you mean "from"/],
    [one("{ reduce: 0.5, until: }"), /has no value/],
    [one("{ reduce: 0.5, import: 1 }"), /exactly one/],
    [one("{ reduce: 0.5, efficacy: 1 }"), /no meaning with "reduce"/],
    [one("{ change: R0 }"), /"to" or "factor"/],
    [one("{ reduce: 0.5, from: 30, until: 10 }"), /ends before it starts/],
    [one("{ reduce: 0.5, from: 2025-02-30 }"), /a date such as/],
    [one("{ reduce: 0.5, rampDown: 5 }"), /needs "until" or "duration"/],
    [one("{ reduce: 0.5, duration: 5, trigger: { on: I > 5 } }"), /cannot be timed from a trigger/],
    [one("{ reduce: 0.5, trigger: { on: 5000 } }"), /a condition/],
    [one("{ reduce: { times: [2, 1], values: [0, 1] } }"), /must rise/],
    [one("{ reduce: { times: [1, 2], values: [0] } }"), /as many values as times/],
    [one("{ reduce: { file: a.csv } }"), /No file can be opened/],
    ["scenarios: { baseline: [] }", /beside "scenarios"/],
    ["scenarios: [{ reduce: 0.5 }]", /names with lists/],
    ["compartments: { S: 1 }", /This is a model file/],
    ["format: 2\nscenarios: { a: [] }", /Update epikin/],
    ["format: 2\nnewKey: 1", /Update epikin/],
  ])("%j", (text, message) => expect(readScenarios(text)).rejects.toThrow(message));

  test.each([
    ["../a.csv", "t,x\n1,0\n", /scenario file's folder/],
    ["/a.csv", "t,x\n1,0\n", /scenario file's folder/],
    ["a.csv", "t,x\n1,0.5\n2,40\n", /Line 3.*value at 2 is 40/],
    ["a.csv", "t,x\n1,0.5\n2,\n3,0.1\n", /Line 3 has no value/],
    ["a.csv", "t,x\n01/02/2025,0.5\n02/02/2025,0.5\n", /a date such as/],
    ["a.csv", "t,x,y\n1,0.5,0\n", /under "column"/],
  ])("in the table %s, %j", (path, table, message) =>
    expect(withTable(one(`{ reduce: { file: ${path} } }`), table)).rejects.toThrow(message),
  );
});

describe("any file is refused plainly, or gives finite numbers", () => {
  const open = (path: string): Buffer => frozen(path === "mobility.csv" ? path : "scenarios.yaml");
  async function tryFile(text: string, model: string): Promise<boolean> {
    try {
      const { models } = await scenario(builtinModel(model), await readScenarios(text, { open }), {
        ageGroups,
        until: 60,
        every: 20,
        capacity: 100,
      });
      for (const { cases, peak, casesAverted, timeInForce, curve } of models[0].scenarios) {
        expect([casesAverted.estimate, ...curve.estimate].every(Number.isFinite)).toBe(true);
        expect(Math.min(cases.estimate, peak.estimate, timeInForce.estimate)).toBeGreaterThanOrEqual(0);
      }
      return true;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(error.message).not.toMatch(/\[object/);
      return false;
    }
  }

  test("with pieces of the text replaced", async () => {
    const pieces = sample.split(/([\s,:{}[\]]+)/);
    const word = fc.constantFrom(
      ...pieces,
      "",
      "-1",
      "0",
      "1e308",
      ".nan",
      "null",
      "[]",
      "{}",
      "__proto__",
      "constructor",
      "*a",
      "'",
      "\t",
      "true",
    );
    const edits = fc.array(fc.tuple(fc.nat(pieces.length - 1), word), { minLength: 1, maxLength: 2 });
    let accepted = 0;
    const property = fc.asyncProperty(edits, async (list) => {
      accepted += Number(
        await tryFile(list.reduce((all, [place, piece]) => all.with(place, piece), pieces).join(""), "seir"),
      );
    });
    await fc.assert(property, { seed: 8, numRuns: 200 });
    expect(accepted).toBeGreaterThan(10);
  });

  test("with measures made at random", async () => {
    const number = fc.constantFrom(0, 1e-300, 1e-9, 0.25, 0.5, 1, 1, 7, 30, 1e4, 1e12);
    const share = fc.constantFrom(0, 1e-12, 0.3, 0.9, 1);
    const length = fc.constantFrom(0, 0.5, 3, 20, 1e300);
    const action = fc.oneof(
      fc.record({
        reduce: fc.oneof(
          share,
          fc.record({
            times: fc.constant([-5, 10]),
            values: fc.tuple(share, share),
            between: fc.constantFrom("steps", "linear"),
          }),
        ),
      }),
      fc.record({
        change: fc.constantFrom("R0", "transmission", "infectiousPeriod"),
        factor: fc.oneof(share, fc.constant(3)),
      }),
      fc.record({ change: fc.constantFrom("R0", "infectiousPeriod"), to: number }),
      fc.record({ vaccinate: number, efficacy: share, coverage: share }),
      fc.record({ import: number.filter((rate) => rate < 1e6) }),
    );
    const timing = fc.oneof(
      fc.record(
        {
          from: number,
          duration: length,
          rampUp: number,
          rampDown: length,
          repeat: fc.record({ on: length, off: length }),
          groups: fc.constantFrom("young", "old"),
        },
        { requiredKeys: ["duration"] },
      ),
      fc.record({ trigger: fc.constantFrom({ on: "I > 50", off: "I < 20" }, { on: "S > 0" }) }),
    );
    const measures = fc.array(
      fc.tuple(action, timing).map(([what, when]) => ({ ...what, ...when })),
      { maxLength: 3 },
    );
    let accepted = 0;
    const property = fc.asyncProperty(measures, fc.constantFrom("seir", "sir-delay"), async (plan, model) => {
      accepted += Number(await tryFile(JSON.stringify({ scenarios: { plan } }), model));
    });
    await fc.assert(property, { seed: 8, numRuns: 100 });
    expect(accepted).toBeGreaterThan(50);
  });
});
