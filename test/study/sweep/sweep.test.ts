import { expect, test } from "vitest";
import type { Series } from "../../../src/data/series.ts";
import { InputError } from "../../../src/errors/input-error.ts";
import { fit } from "../../../src/infer/fit/fit.ts";
import { builtinModel } from "../../../src/model/catalogue.ts";
import { parseModel } from "../../../src/model/parse-model.ts";
import { simulateNetwork } from "../../../src/network/simulate-network.ts";
import { sweepCharts } from "../../../src/report/views/sweep-charts.ts";
import { simulate } from "../../../src/solve/simulate.ts";
import { simulateStochastic } from "../../../src/solve/stochastic/simulate-stochastic.ts";
import { forecast } from "../../../src/study/forecast/forecast.ts";
import type { SweepRow } from "../../../src/study/sweep/result.ts";
import type { SweepSubject } from "../../../src/study/sweep/subjects/subject-table.ts";
import { sweep, type SweepOptions } from "../../../src/study/sweep/sweep.ts";

const sir = builtinModel("sir");
const ofSir: SweepSubject = { of: "simulate", models: [sir] };

/** A model whose peak is its starting value, `formula`. */
function ofFormula(formula: string): SweepSubject {
  const model = parseModel(`
format: 1
name: formula
parameters: { a: 1, b: 1, c: 1 }
compartments: { I: ${formula}, R: 0 }
flows: { leave: { from: I, to: R, rate: I } }
observe: { prevalence: I }`);
  return { of: "simulate", models: [model], options: { until: 1 } };
}

/** Simulated daily cases, without noise. */
function outbreak(region: string, R0: number): Series {
  const { cumulative } = simulate(sir, { parameters: { R0, infectiousPeriod: 5 }, until: 70 });
  const values = cumulative.infection.slice(1).map((total, day) => Math.round(total - cumulative.infection[day]));
  return { kind: "incidence", region, population: 1e6, time: values.map((_, day) => day + 1), values };
}

test("a grid makes every combination, and SIR's peaks match N(1 − (1 + ln R0)/R0)", async () => {
  const { rows, columns, seed } = await sweep(ofSir, {
    vary: { R0: { min: 2, max: 4 }, infectiousPeriod: [3, 6] },
    points: 3,
  });
  expect(columns).toEqual(["run", "model", "R0", "infectiousPeriod", "peak", "peakTime", "finalSize", "note"]);
  expect(rows.map((row) => `${row.R0} ${row.infectiousPeriod}`)).toEqual(["2 3", "2 6", "3 3", "3 6", "4 3", "4 6"]);
  for (const { R0, peak } of rows as Record<string, number>[])
    expect(peak / 1e6).toBeCloseTo(1 - (1 + Math.log(R0)) / R0, 4);
  expect(seed).toBeNull();
});

test("a parameter applies to the models that have it", async () => {
  const { rows } = await sweep(
    { of: "simulate", models: [sir, builtinModel("seir")] },
    { vary: { latentPeriod: [1, 5] } },
  );
  expect(rows[0].peak).toBe(rows[1].peak);
  expect(rows[3].peak).toBeLessThan(rows[2].peak as number);
});

test("a log range puts as many samples in each decade", async () => {
  const { rows } = await sweep(ofFormula("a"), { vary: { a: { min: 1, max: 1000, log: true } }, samples: 30, seed: 2 });
  expect([10, 100, 1000].map((top) => rows.filter(({ a }) => Number(a) < top).length)).toEqual([10, 20, 30]);
});

test("Sobol indices of a product of two uniform factors are 3/7 alone and 4/7 in all", async () => {
  const unit = { min: 0, max: 1 };
  const { summaries, runs } = await sweep(ofFormula("1 + a * b"), {
    vary: { a: unit, b: unit, c: unit },
    design: "sobol",
    samples: 2000,
    seed: 1,
  });
  const [a, b, c] = summaries[0].sensitivity;
  expect(runs).toBe(10_000);
  expect(summaries[0].mean).toBeCloseTo(1.25, 2);
  for (const { firstOrder, total } of [a, b]) {
    expect(Math.abs(firstOrder!.estimate - 3 / 7)).toBeLessThan(0.05);
    expect(Math.abs(total!.estimate - 4 / 7)).toBeLessThan(0.05);
  }
  expect(c.total!.estimate).toBe(0);
});

test("SIR's peak rises with R0 and owes nothing to the infectious period, which delays it", async () => {
  const vary = { R0: { min: 2, max: 4 }, infectiousPeriod: { min: 3, max: 8 } };
  const { summaries } = await sweep(ofSir, { vary, samples: 200, seed: 1 });
  const [peak, peakTime] = summaries.map(({ sensitivity }) =>
    sensitivity.map(({ partialRank }) => partialRank!.estimate),
  );
  expect(peak).toEqual([expect.closeTo(1, 6), 0]);
  expect(peakTime[0]).toBeLessThan(-0.9);
  expect(peakTime[1]).toBeGreaterThan(0.9);
});

test("on a grid, the solver's error does not pass for an effect of the infectious period on the final size", async () => {
  const { summaries } = await sweep(ofSir, { vary: { R0: [2, 3, 4], infectiousPeriod: { min: 3, max: 8 } } });
  const [, period] = summaries.find(({ output }) => output === "finalSize")!.sensitivity;
  expect(period.partialRank).toEqual({ estimate: 0, lower: null, upper: null });
});

test("keepRuns bounds the rows held, and changes neither the rows streamed nor the summaries", async () => {
  const options = { vary: { a: { min: 1, max: 2 } }, points: 300 };
  const streamed: SweepRow[] = [];
  const all = await sweep(ofFormula("a"), options);
  const few = await sweep(ofFormula("a"), { ...options, keepRuns: 20, onRow: (row) => streamed.push(row) });
  expect([few.rows.length, few.totalRows]).toEqual([20, 300]);
  expect(few.rows.at(-1)!.run).toBeGreaterThan(200);
  expect(streamed).toEqual(all.rows);
  expect(few.summaries).toEqual(all.summaries);
});

test("a run that cannot be solved gets a row with the reason, and the summaries warn of it", async () => {
  const { rows, failed, warnings } = await sweep(ofFormula("a - b"), { vary: { a: [2, 5], b: [1, 3] } });
  expect(failed).toBe(1);
  expect(rows[1]).toMatchObject({ a: 2, b: 3, peak: null, note: expect.stringContaining("I") });
  expect(warnings.join()).toMatch(/1 of 4 runs gave no result.*leave those out/);
  await expect(sweep(ofFormula("a - b"), { vary: { b: [2, 3] } })).rejects.toThrow("No run gave a result");
});

test("fits of all regions recover each one's R0, equal `fit`, and survive a region without cases", async () => {
  const series = [
    outbreak("North", 2),
    outbreak("South", 3),
    { ...outbreak("Empty", 2), values: Array(70).fill(null) },
  ];
  const options = { intervals: false, starts: 1, noise: "poisson" } as const;
  const { rows } = await sweep({ of: "fit", models: [sir], series, options }, { vary: { infectiousPeriod: [5] } });
  expect(rows).toMatchObject([
    { region: "North", R0: expect.closeTo(2, 1) },
    { region: "South", R0: expect.closeTo(3, 1) },
    { region: "Empty", R0: null },
  ]);
  expect(rows[0].aic).toBe(fit(sir, series[0], { ...options, set: { infectiousPeriod: 5 } }).fits[0].aic);
});

test("a forecast from a week back equals a forecast of the data without their last week", async () => {
  const series = outbreak("North", 1.5);
  const { rows } = await sweep(
    { of: "forecast", series: [series], options: { horizon: 2 } },
    { vary: { weeksBack: [1] } },
  );
  const { forecasts } = await forecast(
    { ...series, time: series.time.slice(0, -7), values: series.values.slice(0, -7) },
    { horizon: 2 },
  );
  expect(rows.map(({ horizon, total, targetEndDate }) => [horizon, total, targetEndDate])).toEqual(
    forecasts.map(({ horizon, quantiles }) => [horizon, quantiles[11], 63 + 7 * horizon]),
  );
});

test("where times are numbered weeks, a week back is one row back", async () => {
  const values = [5, 8, 12, 20, 28, 41, 60, 80, 110, 140, 170, 190];
  const series: Series = { kind: "incidence", timeName: "week", time: values.map((_, row) => row + 1), values };
  const { rows } = await sweep(
    { of: "forecast", series: [series], options: { horizon: 1 } },
    { vary: { weeksBack: [0, 1, 2] } },
  );
  expect(rows.map(({ targetEndDate }) => targetEndDate)).toEqual([13, 12, 11]);
});

test("a fixed parameter applies to the forecasting model that has it, and does not fail the others", async () => {
  const options = { horizon: 1, set: { infectiousPeriod: 5 } };
  const of = { of: "forecast" as const, series: [outbreak("North", 1.5)], options };
  expect(await sweep({ ...of, models: ["baseline", "sir"] })).toMatchObject({ runs: 2, failed: 0 });
  await expect(sweep({ ...of, models: ["baseline"] })).rejects.toThrow(/^`set`/);
}, 60_000);

test("a sweep over too few values for a correlation still has charts", async () => {
  const charts = sweepCharts(await sweep(ofSir, { vary: { infectiousPeriod: [3, 5] } }));
  expect(charts.map(({ title }) => title)).toContain("peakTime against infectiousPeriod");
});

test("a network row equals the ensemble with its values and the sweep's seed", async () => {
  const options = { side: 15, runs: 5, initialCluster: 3 };
  const { rows } = await sweep({ of: "network", options }, { vary: { transmission: [0.2, 0.4] }, seed: 4 });
  expect(rows[1]).toMatchObject((await simulateNetwork({ ...options, transmission: 0.4, seed: 4 })).summary);
});

test.each<[SweepOptions, string]>([
  [{ vary: { r0: [2] } }, 'Did you mean "R0"?'],
  [{ vary: { R0: [2, -1] } }, "R0"],
  [{ vary: { R0: [2, 2] } }, "twice"],
  [{ vary: { R0: [] } }, "no values"],
  [{ vary: { R0: { min: 3, max: 2 } } }, "above 3"],
  [{ vary: { R0: { min: 0, max: 2, log: true } } }, "above 0"],
  [{ vary: { population: [10] } }, "both `set` and `vary`"],
  [{ samples: 10 }, "nothing to sample"],
  [{ vary: { R0: [2] }, design: "grid", samples: 10 }, "`samples` does not apply"],
  [{ vary: { R0: [2] }, samples: 1e8 + 1 }, "over the limit"],
])("%j is refused before any run", async (options, reason) => {
  const refused = sweep({ ...ofSir, options: { parameters: { population: 1000 } } }, options, {
    onProgress: () => expect.unreachable(),
  });
  await expect(refused).rejects.toBeInstanceOf(InputError);
  await expect(refused).rejects.toThrow(reason);
});

test("a sweep of exactly 100 million runs starts, and a signal stops it", async () => {
  const stop = new AbortController();
  const onRow = () => stop.abort(new Error("enough"));
  await expect(sweep(ofSir, { vary: { R0: [2, 3] }, samples: 1e8, onRow }, { signal: stop.signal })).rejects.toThrow(
    "enough",
  );
});

test("a row of a random sweep equals the ensemble at its values", async () => {
  const [model, parameters] = [builtinModel("sir"), { population: 100, initialInfected: 1 }];
  const options = { parameters, stochastic: true, runs: 100 };
  const { rows, seed } = await sweep({ of: "simulate", models: [model], options }, { vary: { R0: [0.5, 3] }, seed: 4 });
  const { summary } = await simulateStochastic(model, { parameters: { ...parameters, R0: 3 }, runs: 100, seed: 4 });
  expect([seed, rows[1].diesOut, rows[1].finalSize]).toEqual([
    4,
    summary.diesOut.estimate,
    summary.finalSize!.estimate,
  ]);
  expect(rows[0].diesOut).toBeGreaterThan(0.95);
  await expect(sweep({ of: "simulate", models: [model], options: { runs: 5 } })).rejects.toThrow(
    /applies to random runs/,
  );
});

test("a row of a particle sweep equals the fit at its values", async () => {
  const series: Series = { kind: "incidence", time: [1, 2, 3, 4], values: [1, 2, 0, 0] };
  const set = { population: 10, initialInfected: 1, infectiousPeriod: 2, reporting: 1 };
  const options = { set, method: "particle", noise: "binomial", particles: 50 } as const;
  const models = [builtinModel("sir")];
  const { rows } = await sweep({ of: "fit", models, series: [series], options }, { vary: { R0: [2] }, seed: 3 });
  const [{ logLikelihood, particle }] = fit(models, series, { ...options, set: { ...set, R0: 2 }, seed: 3 }).fits;
  expect(rows[0]).toMatchObject({ logLikelihood, over: particle!.over!.probability });
});
