import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { builtinModel, builtinModelNames, builtinModelText, parseModel, scenario, simulate } from "../../src/index.ts";
import { withChanges } from "../../src/model/measures/changes.ts";
import { compareModels } from "../../web/explore/compare-models.ts";
import { peakOf } from "../../web/explore/figure-words.ts";
import { exploreFromFormat1 } from "../../web/explore/from-format-1.ts";
import type { ComparisonInput } from "../../web/explore/open-curve.ts";
import { exploreShape, firstExplore, type PlannedMeasure } from "../../web/explore/settings.ts";
import { EDITED_MODEL } from "../../web/model/settings.ts";
import frozen from "../frozen/link-1.json" with { type: "json" };

const riskGroups = readFileSync(new URL("../../examples/risk-groups.yaml", import.meta.url), "utf8");
const cut = (amount: number, from = 10, duration = 20): PlannedMeasure[] => [
  { kind: "reduce", amount, from, duration },
];

async function explore(model: string, changes: Partial<ComparisonInput> = {}) {
  const [curve] = (await compareModels({ ...firstExplore, until: 40, curves: [{ model, set: {} }], ...changes }))
    .curves;
  expect(curve.fault).toBeUndefined();
  return { ...curve, ...curve.solved! };
}

function expectClose(found: number[], expected: number[], share: number) {
  expect(found).toHaveLength(expected.length);
  const worst = Math.max(...found.map((value, row) => Math.abs(value - expected[row])));
  expect(worst).toBeLessThanOrEqual(share * Math.max(...expected));
}

/** A link of format 1 that cuts transmission by 60% from day 10 to day 30. */
const oldCut = (model: string) =>
  exploreShape.parse(
    exploreFromFormat1({
      ...frozen.bare.settings.explore,
      curves: [{ model, set: {} }],
      until: 100,
      intervention: { on: true, from: 10, duration: 20, percent: 60 },
    }),
  );

/** What such a link drew. */
function withOldCut(model: ReturnType<typeof builtinModel>, names: string[]) {
  const { parameters } = simulate(model, { until: 2 });
  const changes = names.flatMap((parameter) => [
    { parameter, value: 0.4 * parameters[parameter], time: 10 },
    { parameter, value: parameters[parameter], time: 30 },
  ]);
  return simulate(withChanges(model, changes), { until: 100 }).states[model.observe.prevalence!];
}

describe.each(builtinModelNames())("%s", (name) => {
  test("a full cut stops new infections while it lasts, and changes nothing before", async () => {
    const { time, values, baseline } = await explore(name, { quantity: "incidence", measures: cut(1) });
    expect(new Set(values!.filter((_, row) => time[row] > 10 && time[row] < 30).map(Math.abs))).toEqual(new Set([0]));
    expect(values![time.indexOf(9)] / baseline![time.indexOf(9)]).toBeCloseTo(1, 2);
  });

  test("the cut in a link of format 1 gives the curve that it gave", async () => {
    const model = builtinModel(name);
    const all = model.parameters.map((parameter) => parameter.name);
    const names = [/^transmission$/, /symptomaticTransmission$/, /^R0$/, /^bitingRate$/]
      .map((pattern) => all.filter((own) => pattern.test(own)))
      .find((found) => found.length > 0)!;
    expectClose((await explore(name, oldCut(name))).values!, withOldCut(model, names), 2e-3);
  });

  test("its curves are called infections only where they are", async () => {
    const [level, flow] = [await explore(name), await explore(name, { quantity: "cumulative" })];
    expect(level.curve!.label).toBe(name === "seir-hospital" ? "hospital beds" : "people infected");
    expect(flow.curve!.label).toBe("infections so far");
    // Hosts alone, and every strain.
    expect(flow.values!.at(-1)! + 10).toBeCloseTo(flow.summary.finalSize!, 1);
  });

  test("each slider covers its usual value and stays within the model's limits", async () => {
    for (const { name: parameter, value, range } of (await explore(name)).dials) {
      const { min = -Infinity, max = Infinity } = builtinModel(name).parameters.find((own) => own.name === parameter)!;
      expect([min <= range.min, range.min <= value, value <= range.max, range.max <= max], parameter).not.toContain(
        false,
      );
    }
  });
});

test("the cut in a link of format 1 still reaches only the named parameter of the editor's model", async () => {
  const modelText = builtinModelText("sir").replace("rate: transmission *", "rate: (transmission + 0.1) *");
  const { values } = await explore(EDITED_MODEL, { ...oldCut(EDITED_MODEL), modelText });
  expectClose(values!, withOldCut(parseModel(modelText), ["transmission"]), 1e-5);
});

test("a model that observes nothing is drawn by its infected compartments, whose top is the peak", async () => {
  const modelText = builtinModelText("seir").replace(/^observe.*/m, "");
  const { values, figures } = await explore(EDITED_MODEL, { modelText, until: 180 });
  expect(Math.max(...values!) / figures.peak!).toBeCloseTo(1, 2);
});

test("an observed flow that is not infection goes by its own name", async () => {
  const modelText = builtinModelText("seir-hospital").replace("incidence: infection", "incidence: admissions");
  const labelOf = async (quantity: "incidence" | "cumulative") =>
    (await explore(EDITED_MODEL, { modelText, quantity })).curve!.label;
  expect([await labelOf("incidence"), await labelOf("cumulative")]).toEqual([
    "admissions per day",
    "admissions so far",
  ]);
});

describe.each([
  ["a divided model", riskGroups],
  ["one that observes nothing", riskGroups.replace(/^observe.*\n/m, "")],
  ["seir-hospital", builtinModelText("seir-hospital")],
  ["sir-two-strain", builtinModelText("sir-two-strain")],
  ["host-vector", builtinModelText("host-vector")],
])("%s, under every kind of measure", (_, modelText) => {
  const measures: PlannedMeasure[] = [
    { kind: "vaccinate", amount: 500, from: 5, efficacy: 0.8, waning: 100 },
    { kind: "factor", parameter: "infectiousPeriod", amount: 0.8, from: 20, duration: 30 },
    ...cut(0.3, 30, 40),
  ];
  const settings = { modelText, measures, until: 200, set: { initialInfected: 50 } };

  test("draws each quantity, with the infections and the peaks that `scenario` gives", async () => {
    const { values, figures, recipe, watchables } = await explore(EDITED_MODEL, {
      ...settings,
      quantity: "cumulative",
    });
    const outcomeOf = async (watch?: string) =>
      (await scenario(parseModel(modelText), recipe!.file, { until: 200, parameters: settings.set, watch })).models[0]
        .scenarios[1];
    const whole = await outcomeOf();
    expect(values!.at(-1)! / whole.cases.estimate).toBeCloseTo(1, 3);
    expect(figures.peak! / whole.peak.estimate).toBeCloseTo(1, 3);
    const rates = (await explore(EDITED_MODEL, { ...settings, quantity: "incidence" })).values!;
    expect(rates.reduce((sum, rate) => sum + rate) / whole.cases.estimate).toBeCloseTo(1, 1);
    for (const [watch] of [watchables[0], watchables.at(-1)!]) {
      const [own, expected] = [await explore(EDITED_MODEL, { ...settings, watch }), await outcomeOf(watch)];
      expectClose(own.values!, expected.curve.estimate, 1e-3);
      expect(own.figures.peak! / expected.peak.estimate, watch).toBeCloseTo(1, 3);
    }
  });
});

test("the peak and the final size are the whole epidemic's, wherever the chart ends", async () => {
  const peak = 1e6 * (1 - (1 + Math.log(2.5 * 0.99999)) / 2.5);
  for (const until of [5, 40, 66, 90, 400]) {
    const { figures } = await explore("sir", { until });
    expect(peakOf(figures)!.height / peak, `until ${until}`).toBeCloseTo(1, 2);
    const size = figures.later!.infections! / 1e6;
    expect(size, `until ${until}`).toBeCloseTo(1 - Math.exp(-2.5 * size), 2);
    expect(size).toBeGreaterThan(0.5);
  }
  const { figures } = await explore("sirs", { until: 180, set: { waningRate: 0.01 } });
  expect(figures.later!.isOver, "an endemic disease has no final size").toBe(false);
});
