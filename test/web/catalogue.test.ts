import { describe, expect, test } from "vitest";
import { builtinModel, builtinModelNames, parseModel } from "../../src/index.ts";
import { compareModels } from "../../web/explore/compare-models.ts";
import { firstSettings } from "../../web/link/settings.ts";
import { drawFlows } from "../../web/model/flow-diagram.ts";

async function explore(model: string, set: Record<string, number> = {}, percent?: number) {
  const intervention = { on: percent !== undefined, from: 10, duration: 500, percent: percent ?? 0 };
  return (await compareModels({ ...firstSettings.explore, until: 60, curves: [{ model, set }], intervention }))
    .curves[0];
}

describe.each(builtinModelNames())("%s", (name) => {
  test("a cut of nothing changes nothing, and a full cut stops new infections", async () => {
    const [plain, none, full] = [await explore(name), await explore(name, {}, 0), await explore(name, {}, 100)];
    const [size, unchanged, stopped] = [plain, none, full].map(({ solved }) => solved!.summary.finalSize!);
    expect(unchanged / size).toBeCloseTo(1, 2);
    const intervention = { on: false, from: 0, duration: 1, percent: 0 };
    const early = await compareModels({
      ...firstSettings.explore,
      until: 10,
      curves: [{ model: name, set: {} }],
      intervention,
    });
    expect(stopped / early.curves[0].solved!.summary.finalSize!).toBeCloseTo(1, 1);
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

test("the diagram has an arrow for each destination of each flow, loops, sources and sinks included", () => {
  const model = parseModel(`
compartments: { A: 1, B: 0, C: 0 }
flows:
  split: { from: A, to: { B: 0.5, C: 0.5 }, after: fixed(2) }
  again: { from: A, to: B, rate: A }
  back: { from: C, to: A, rate: C }
  born: { to: A, rate: 1 }
  gone: { from: C, rate: C }`);
  const { svg } = drawFlows(model);
  const turns = Array.from(svg.matchAll(/rotate\((-?[\d.]+)\)/g), ([, angle]) => Number(angle));
  expect(turns.toSorted((a, b) => a - b)).toEqual([-90, 0, 90, 90, 90, 90]);
  expect(svg).not.toContain("NaN");
});
