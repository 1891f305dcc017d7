import { describe, expect, test } from "vitest";
import { builtinModel, builtinModelNames, builtinModelText } from "../../src/index.ts";
import { compareModels } from "../../web/explore/compare-models.ts";
import { firstSettings } from "../../web/link/settings.ts";
import { EDITED_MODEL } from "../../web/model/settings.ts";

/** New infections to day 40, with any cut in transmission lasting from day 10 to day 30. */
async function explore(model: string, percent?: number) {
  const intervention = { on: percent !== undefined, from: 10, duration: 20, percent: percent ?? 0 };
  const curves = [{ model, set: {} }];
  return (await compareModels({ ...firstSettings.explore, quantity: "incidence", until: 40, curves, intervention }))
    .curves[0];
}

describe.each(builtinModelNames())("%s", (name) => {
  test("a cut of nothing changes nothing, and a full cut stops new infections while it lasts", async () => {
    const { values: unchanged, baseline } = (await explore(name, 0)).solved!;
    expect(unchanged!.at(-1)! / baseline!.at(-1)!).toBeCloseTo(1, 2);
    const { time, values } = (await explore(name, 100)).solved!;
    expect(new Set(values!.filter((_, row) => time[row] > 10 && time[row] < 30).map(Math.abs))).toEqual(new Set([0]));
    expect(values![time.indexOf(9)] / baseline![time.indexOf(9)]).toBeCloseTo(1, 2);
  });

  test("each slider covers its usual value and stays within the model's limits", async () => {
    for (const { name: parameter, value, range } of (await explore(name)).dials) {
      const { min = -Infinity, max = Infinity } = builtinModel(name).parameters.find(
        (each) => each.name === parameter,
      )!;
      expect([min <= range.min, range.min <= value, value <= range.max, range.max <= max], parameter).not.toContain(
        false,
      );
    }
  });
});

test("a model that observes nothing is drawn by its infected compartments, whose top is the peak", async () => {
  const modelText = builtinModelText("seir").replace(/^observe.*/m, "");
  const { curves } = await compareModels({
    ...firstSettings.explore,
    curves: [{ model: EDITED_MODEL, set: {} }],
    modelText,
  });
  const { values, summary } = curves[0].solved!;
  expect(Math.max(...values!) / summary.peak!).toBeCloseTo(1, 2);
});
