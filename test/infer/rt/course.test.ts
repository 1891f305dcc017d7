import { describe, expect, test } from "vitest";
import { readSeries } from "../../../src/data/read-series.ts";
import { estimateRt, rtByRegion } from "../../../src/infer/rt/rt.ts";
import { builtinModel } from "../../../src/model/catalogue.ts";
import { rtView } from "../../../src/report/views/rt.ts";
import { analyze } from "../../../src/study/analyze/analyze.ts";
import { situation } from "../../../src/study/situation/situation.ts";
import { dateOf } from "../../support/random-outbreak.ts";
import { GENERATION, lineListOf, renewal } from "../../support/renewal.ts";

const SERIAL = { serialMean: 5, serialSd: 2.5 };
const growing = await readSeries(lineListOf(renewal({ rt: () => 1.4, days: 50, size: 2 }).series));
const lead = (result: Parameters<typeof rtView>[0]) => JSON.stringify(rtView(result).page().blocks[0]);

describe("rt", () => {
  test("marks the windows that late reports pull down, and takes its verdict from the situation's Rt", async () => {
    const result = estimateRt(growing, SERIAL);
    expect(result.windows.at(-1)).toMatchObject({ caution: "incomplete" });
    expect(result.windows.at(-1)!.upper).toBeLessThan(1);
    expect(result.rt).toEqual((await situation(growing, GENERATION)).regions[0].rt);
    expect(lead(result)).toMatch(/are growing/);
  });

  test("gives 1/3 where 30 cases a day, 20 of them imported, cause 10", () => {
    const days = Array.from({ length: 35 }, (_, day) => dateOf(day));
    const series = { kind: "incidence" as const, time: days, values: days.map(() => 10), imported: days.map(() => 20) };
    const result = estimateRt(series, SERIAL);
    // A gamma prior of shape 1 and rate 0.2, and a week's counts.
    expect(result.windows.at(-1)!.mean).toBeCloseTo((1 + 70) / (0.2 + 210), 4);
    expect(result.latest!.rt.estimate).toBeCloseTo(1 / 3, 1.5);
    expect(result.trend).toBe("unclear");
    expect(JSON.stringify(rtView(result).page().blocks)).toMatch(/would die out without imported cases/);
  });

  test("gives each of many regions its own windows, and a row with its reason to one that has none", async () => {
    const level = { ...renewal({ rt: () => 1, days: 50 }).series, region: "level" };
    const empty = { ...level, region: "empty", values: level.values.map(() => 0) };
    const result = await rtByRegion([level, empty, { ...growing, region: "growing" }], SERIAL);
    expect(result.regions[0].windows).toEqual(estimateRt(level, SERIAL).windows);
    expect(result.regions[1]).toMatchObject({ windows: [], rt: [], failure: expect.stringMatching(/no cases/) });
    expect(lead(result)).toMatch(/growing in 1 of 3 regions \(growing\)/);
    expect(rtView(result).table!().rows[0][0]).toBe("level");
    await expect(rtByRegion([empty], SERIAL)).rejects.toThrow(/^empty: /);
  });
});

test("an analysis quotes the situation's Rt, and its models see no fall in late reports", async () => {
  const analysis = await analyze(growing, { ...GENERATION, models: [builtinModel("sir")], starts: 1 });
  const [region] = (await situation(growing, GENERATION)).regions;
  expect(analysis.rt!.rt).toEqual(region.rt);
  expect(analysis.findings.join(" ")).toContain(
    `the epidemic was growing: each case caused ${region.latest!.rt.estimate.toFixed(2)}`,
  );
  const { drift } = analysis.fits.find(({ model }) => model === analysis.account)!;
  expect(drift!.rt!.estimate.at(-1)).toBeCloseTo(1.4, 0.5);
  expect(analysis.concerns.map(({ code }) => code)).toContain("late-counts-corrected");
});
