import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError } from "../../../src/errors/input-error.ts";
import { builtinModel } from "../../../src/model/catalogue.ts";
import { simulate } from "../../../src/solve/simulate.ts";
import { currentWaveWeeks } from "../../../src/study/forecast/members/fitted-model.ts";
import { hubTable } from "../../../src/report/views/forecast.ts";
import { forecast, forecastSeries } from "../../../src/study/forecast/forecast.ts";
import type { ForecastResult } from "../../../src/study/forecast/result.ts";
import { MEMBERS } from "../../../src/study/forecast/members/member-table.ts";
import { METHOD_NAMES } from "../../../src/study/forecast/methods.ts";
import { byWeek, datedSeries, simulatedWaves } from "../../support/waves.ts";

const medians = ({ forecasts }: ForecastResult) => forecasts.map(({ quantiles }) => quantiles[11]);
const width = ({ forecasts: [{ quantiles }] }: ForecastResult) => (quantiles[21] - quantiles[1]) / quantiles[11];
const daily = (values: (number | null)[], model?: string) => forecastSeries(datedSeries(values), { model });
const ratio = (a: ForecastResult, b: ForecastResult) => medians(a)[0] / medians(b)[0];
const waves = simulatedWaves(280);

describe("the forecast", () => {
  test("weeks end on the last date read, and horizon 1 is the week after", () => {
    const { forecasts, levels } = daily(waves.slice(0, 31));
    expect(levels).toHaveLength(23);
    expect(forecasts.map(({ horizon, targetEndDate }) => [horizon, targetEndDate])).toEqual([
      [1, "2021-02-09"],
      [2, "2021-02-16"],
      [3, "2021-02-23"],
      [4, "2021-03-02"],
    ]);
  });

  test("a steady series stays steady, and one without cases stays at zero", () => {
    for (const median of medians(daily(Array(400).fill(100)))) expect(Math.abs(median / 700 - 1)).toBeLessThan(0.03);
    expect(medians(daily(Array(100).fill(0)))).toEqual([0, 0, 0, 0]);
  });

  test.for([0.03, -0.03])("growth of %f a day goes on, and the 95% intervals hold its continuation", (rate) => {
    const all = Array.from({ length: 98 }, (_, day) => Math.round(2000 * Math.exp(rate * day)));
    const [result, totals] = [daily(all.slice(0, 70)), byWeek(all)];
    expect(Math.sign(medians(result)[0] - totals[9])).toBe(Math.sign(rate));
    for (const { horizon, quantiles } of result.forecasts) {
      expect(quantiles[1]).toBeLessThan(totals[9 + horizon]);
      expect(quantiles[21]).toBeGreaterThan(totals[9 + horizon]);
    }
  });

  test("a series with large past errors gets wider intervals than a calm one that ends alike", () => {
    const erratic = Array.from({ length: 50 }, (_, week) => (week < 38 && week % 4 < 2 ? 2000 : 5000));
    const [wide, narrow] = [erratic, Array(50).fill(5000)].map((totals) =>
      width(forecastSeries(datedSeries(totals, 7))),
    );
    expect(wide).toBeGreaterThan(2 * narrow);
  });

  test("tripling each week is seen from two weeks of data, and a long run of it draws warnings", () => {
    const tripling = (weeks: number, model?: string) =>
      forecastSeries(datedSeries(Array.from({ length: weeks }, (_, week) => 100 * 3.1 ** week).map(Math.round), 7), {
        model,
      });
    expect(medians(tripling(2))[0]).toBeGreaterThan(1.5 * 310);
    expect(tripling(8).warnings.join()).toContain("threefold");
    expect(tripling(8, "recent-sir").warnings.join()).toContain("seldom lasts");
  });

  test("a shorter horizon gives the same first weeks", () => {
    expect(forecastSeries(datedSeries(waves), { horizon: 1 }).forecasts).toEqual(daily(waves).forecasts.slice(0, 1));
  });

  test("rates are forecast alike in any unit", () => {
    const [small, large] = [1e-6, 1e-4].map((unit) => daily(waves.map((count) => count * unit)));
    expect(ratio(large, small)).toBeCloseTo(100, 2);
  });

  test("any counts give quantiles that are finite, never negative and never cross, or a refusal", () => {
    const count = fc.oneof(fc.constant(0), fc.nat(9), fc.integer({ min: -1000, max: 1e9 }), fc.constant(0.25));
    const counts = fc.array(fc.option(count), { maxLength: 70, size: "max" });
    const property = fc.property(
      counts,
      fc.constantFrom(1, 2, 7),
      fc.constantFrom(...METHOD_NAMES),
      (values, step, model) => {
        try {
          for (const { quantiles } of forecastSeries(datedSeries(values, step), { model }).forecasts)
            expect(quantiles.every((value, k) => Number.isFinite(value) && value >= (quantiles[k - 1] ?? 0))).toBe(
              true,
            );
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
        }
      },
    );
    fc.assert(property, { seed: 1, numRuns: 60 });
  });
});

describe("members", () => {
  test("recent-power continues a power law", () => {
    const totals = Array.from({ length: 10 }, (_, week) => 1000 * (week + 4) ** 2);
    const got = medians(forecastSeries(datedSeries(totals.slice(0, 6), 7), { model: "recent-power" }));
    for (const [week, median] of got.entries()) expect(median / totals[6 + week]).toBeCloseTo(1, 3);
  });

  test("recent-fractal continues the slope of a fractal-kinetics curve", () => {
    const totals = Array.from({ length: 10 }, (_, week) =>
      Math.round((1e6 * Math.exp(-4 / (week + 1))) / (week + 1) ** 2),
    );
    const got = medians(forecastSeries(datedSeries(totals.slice(0, 6), 7), { model: "recent-fractal" }));
    for (const [week, median] of got.entries()) expect(median / totals[6 + week]).toBeCloseTo(1, 3);
  });

  test("recent-sir foresees the peak of a logistic outbreak, and more than doubles its weight by doing so", () => {
    const totals = Array.from({ length: 24 }, (_, week) => Math.round(1e5 / Math.cosh((week - 17) / 5) ** 2));
    const series = datedSeries(totals.slice(0, 17), 7);
    for (const [week, median] of medians(forecastSeries(series, { model: "recent-sir" })).entries())
      expect(median / totals[17 + week]).toBeCloseTo(1, 1);
    const { members } = forecastSeries(series).regions[0];
    expect(members.find(({ name }) => name === "recent-sir")!.weight).toBeGreaterThan(
      2 * MEMBERS.find(({ name }) => name === "recent-sir")!.weight,
    );
  });
});

describe("a fitted model", () => {
  const parameters = { population: 1e6, initialInfected: 20, R0: 1.8, infectiousPeriod: 6 };
  const susceptible = simulate(builtinModel("sir"), { parameters, until: 98, every: 7 }).states.S;
  const totals = Array.from({ length: 14 }, (_, week) => Math.round(0.3 * (susceptible[week] - susceptible[week + 1])));
  const series = { ...datedSeries(totals.slice(0, 10), 7), population: 1e6 };

  test("SIR forecasts the peak and fall of an under-reported SIR outbreak", () => {
    const result = forecastSeries(series, { model: "sir", set: { infectiousPeriod: 6 } });
    for (const [week, median] of medians(result).entries()) expect(median / totals[10 + week]).toBeCloseTo(1, 1);
  });

  test("where times count weeks, so do the model's parameters", () => {
    const numbered = { ...series, time: [...series.time.keys()] };
    const set = { ...parameters, infectiousPeriod: 6 / 7, reporting: 0.3 };
    const result = forecastSeries(numbered, { model: builtinModel("sir"), set, timeUnit: "week" });
    for (const [week, median] of medians(result).entries()) expect(median / totals[10 + week]).toBeCloseTo(1, 3);
  });

  test("the current wave starts at the last deep trough", () => {
    const [first, second] = [
      [50, 400, 900, 400],
      [100, 200, 400, 800, 700, 900, 500, 300],
    ];
    expect(currentWaveWeeks([...first, ...second])).toBe(second.length);
    expect(currentWaveWeeks(second)).toBe(Infinity);
  });

  test("settings that no model would use, and a window without cases, are refused", () => {
    expect(() => forecastSeries(series, { set: { R0: 2 } })).toThrow(/`model`/);
    expect(() => forecastSeries(series, { model: "sir", set: { r0: 2 } })).toThrow(/Did you mean "R0"/);
    expect(() => daily(Array(30).fill(0), "sir")).toThrow(/sir gives no forecast.*no cases/);
  });
});

describe("messy reporting", () => {
  const clean = daily(waves);

  test.for([1, 4, 10])("a backlog dumped %i days from the end is left out, with a warning", (back) => {
    const dumped = daily(waves.with(-back, 50 * waves.at(-back)!));
    expect(Math.abs(Math.log(ratio(dumped, clean)))).toBeLessThan(0.15);
    expect(dumped.warnings.join()).toContain("backlog");
  });

  test("a dump in the last of some weekly totals is not taken for a surge of that size", () => {
    const result = forecastSeries(datedSeries([...Array(30).fill(1000), 30000], 7));
    expect(medians(result)[0]).toBeLessThan(4000);
    expect(result.warnings.join()).toContain("backlog");
    expect(result.forecasts[0].quantiles[21]).toBeGreaterThan(30000);
  });

  test("a week that went mostly unreported does not make the next a backlog", () => {
    const result = forecastSeries(datedSeries([...Array(20).fill(400), 435, 371, 352, 20, 1066], 7));
    expect(medians(result)[0]).toBeGreaterThan(600);
    expect(result.warnings.join()).not.toContain("backlog");
  });

  test("silent weeks among small counts do not let a large wave fall to nothing", () => {
    const totals = [...Array(10).fill(17), 0, 18, 0, 17, 20, 22, 30, 41, 60, 95, 174, 335, 723, 1350];
    expect(forecastSeries(datedSeries(totals, 7)).forecasts[0].quantiles[0]).toBeGreaterThan(300);
  });

  test("a large negative correction is not taken for a fall", () => {
    expect(Math.abs(Math.log(ratio(daily(waves.with(-3, -1e5)), clean)))).toBeLessThan(0.2);
  });

  test.for([0, null])("three last days of %s are not taken for a fall, and widen the interval", (value) => {
    const steady = Array(140).fill(200);
    const paused = daily(steady.toSpliced(-3, 3, value, value, value));
    expect(ratio(paused, daily(steady))).toBeCloseTo(1, 1);
    expect(width(paused)).toBeGreaterThan(width(daily(steady)));
    expect(paused.warnings.join()).toContain("3 days");
  });

  test("a month of zeros has a median of zero, but allows for reports to resume", () => {
    const [{ quantiles }] = daily(Array(140).fill(200).fill(0, -28)).forecasts;
    expect(quantiles[11]).toBe(0);
    expect(quantiles[21]).toBeGreaterThan(1400);
  });

  test("a daily file that reports once a week is forecast like the weekly totals", () => {
    const totals = byWeek(waves);
    const batches = daily(waves.map((_, day) => (day % 7 === 3 ? totals[Math.floor(day / 7)] : 0)));
    expect(ratio(batches, forecastSeries(datedSeries(totals, 7)))).toBeCloseTo(1, 1);
    expect(batches.warnings.join()).not.toContain("pause");
  });
});

describe("limits", () => {
  test("14 days are enough, and 13 are not", () => {
    expect(daily(waves.slice(0, 14)).regions[0].trackRecord).toBeNull();
    expect(() => daily(waves.slice(0, 13))).toThrow(/13 days.*needs 14/);
  });

  test("8 weeks ahead are allowed with a warning, and 9 are not", () => {
    expect(forecastSeries(datedSeries(waves), { horizon: 8 }).warnings.join()).toContain("not been validated");
    expect(() => forecastSeries(datedSeries(waves), { horizon: 9 })).toThrow(/`horizon`/);
  });

  test("counts may stop 56 days before the end, but not 57", () => {
    expect(daily([...waves, ...Array(56).fill(null)]).forecasts).toHaveLength(4);
    expect(() => daily([...waves, ...Array(57).fill(null)])).toThrow(/`to: "2021-10-09"`/);
  });

  test("monthly counts and unknown models are refused", () => {
    expect(() => forecastSeries(datedSeries(waves, 30))).toThrow(/daily or weekly/);
    expect(() => daily(waves, "renewel")).toThrow(/Did you mean "renewal"/);
  });

  test("plain-numbered weeks are forecast as dated ones are", () => {
    const values = byWeek(waves);
    const numbered = forecastSeries({ kind: "incidence", time: [...values.keys()], values }, { timeUnit: "week" });
    expect(medians(numbered)).toEqual(medians(forecastSeries(datedSeries(values, 7))));
    expect(numbered.forecasts[0].targetEndDate).toBe(40);
  });

  test("among several regions, one that is too short is left out by name", async () => {
    const regions = [
      { ...datedSeries([1, 2]), region: "North" },
      { ...datedSeries(waves), region: "South" },
    ];
    const { forecasts, warnings } = await forecast(regions);
    expect(forecasts.map(({ region }) => region)).toEqual(Array(4).fill("South"));
    expect(warnings.join()).toContain("Left out 1 region: North");
  });
});

test("in a hub's table, horizon 0 is the week that ends on the reference date", () => {
  const result = forecastSeries({ ...datedSeries(waves), region: "North", name: "deaths" });
  const { columns, rows } = hubTable(result);
  expect(columns.join()).toBe(
    "reference_date,target,horizon,target_end_date,location,output_type,output_type_id,value",
  );
  expect(rows).toHaveLength(92);
  expect(rows[11]).toEqual([
    "2021-10-16",
    "wk inc death",
    0,
    "2021-10-16",
    "North",
    "quantile",
    0.5,
    medians(result)[0],
  ]);
  expect(rows[91].slice(0, 4)).toEqual(["2021-10-16", "wk inc death", 3, "2021-11-06"]);
});
