import { expect, test } from "vitest";
import { builtinModel } from "../../../src/model/catalogue.ts";
import { simulate } from "../../../src/solve/simulate.ts";
import { backtest } from "../../../src/study/backtest/backtest.ts";
import { forecastSeries } from "../../../src/study/forecast/forecast.ts";
import { datedSeries } from "../../support/waves.ts";

const beds = (values: (number | null)[], step = 1) => ({ ...datedSeries(values, step), kind: "prevalence" as const });
const rising = Array.from({ length: 140 }, (_, day) => Math.round(200 * Math.exp(day / 70)));

test("steady occupancy is forecast as the beds in use, and not as a week's sum of them", () => {
  const { forecasts, regions } = forecastSeries(beds(Array(400).fill(120)));
  for (const { quantiles } of forecasts) expect(Math.abs(quantiles[11] / 120 - 1)).toBeLessThan(0.03);
  expect([regions[0].kind, regions[0].weeks.at(-1)!.total]).toEqual(["prevalence", 120]);
});

test("a backtest scores each forecast against the count on its target date", async () => {
  const series = beds(rising);
  const { history } = await backtest(series, { models: ["ensemble"] });
  expect(history!.forecasts.length).toBeGreaterThan(50);
  for (const { targetEndDate, observed, lower, upper } of history!.forecasts) {
    expect(observed).toBe(rising[series.time.indexOf(targetEndDate as never)]);
    expect(lower < observed && observed < upper).toBe(true);
  }
});

test("a day without a count takes that of up to three days before", () => {
  const lastWeek = (missing: number) =>
    forecastSeries(beds(rising.map((count, day) => (day < 140 - missing ? count : null)))).regions[0].weeks.at(-1)!
      .total;
  expect([lastWeek(3), lastWeek(4)]).toEqual([rising[136], null]);
});

test("a jump is no backlog, and no more beds are in use than there are people", () => {
  const { forecasts, warnings } = forecastSeries({ ...beds([...Array(20).fill(20), 300], 7), population: 400 });
  expect(warnings.join()).not.toContain("backlog");
  expect(forecasts[0].quantiles[11]).toBeGreaterThan(300);
  expect(Math.max(...forecasts.flatMap(({ quantiles }) => quantiles))).toBe(400);
});

test("SIR forecasts the number ill through the peak of an SIR outbreak", () => {
  const parameters = { population: 1e6, initialInfected: 20, R0: 1.8, infectiousPeriod: 6 };
  const ill = Array.from(simulate(builtinModel("sir"), { parameters, until: 98, every: 7 }).states.I, Math.round).slice(
    1,
  );
  const series = { ...beds(ill.slice(0, 10), 7), population: 1e6 };
  const { forecasts } = forecastSeries(series, { model: "sir", set: { infectiousPeriod: 6 } }, { trackRecord: false });
  for (const [week, { quantiles }] of forecasts.entries()) expect(quantiles[11] / ill[10 + week]).toBeCloseTo(1, 1);
});
