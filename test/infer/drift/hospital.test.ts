import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { hospitalOutbreak } from "../../../bench/validation/hospital-outbreaks.js";
import {
  builtinModel,
  builtinModelText,
  fit,
  type Fit,
  type FitOptions,
  fittedModel,
  parseModel,
  readSeries,
  simulate,
  simulateStochastic,
} from "../../../src/index.ts";
import { meaningOf } from "../../../src/observe/meaning.ts";
import { pageToText } from "../../../src/report/text.ts";
import { fitView } from "../../../src/report/views/fit.ts";
import { needData } from "../../support/needs.ts";

const model = builtinModel("seir-hospital");
const wave = hospitalOutbreak(3, () => 1.25, 42, { infectious: 400 });
const KNOWN = { generationTime: 6, weekday: false, set: { reporting: 0.4 } };
const QUICK = { ...KNOWN, intervals: false, starts: 1 };
const codesOf = ({ concerns }: Pick<Fit, "concerns">) => concerns.map(({ code }) => code);

/** A level on the last day of the data, in the model that a scenario runs. */
function lastOf(row: Fit, name: string, draw?: number): number {
  const { model, best, draws } = fittedModel(row);
  const { parameters } = draw === undefined ? best : draws![draw];
  return simulate(model, { parameters, until: row.drift!.knots.at(-1), tolerance: 1e-9 }).states[name].at(-1)!;
}

test.each([
  ["nuovi_positivi", "incidence", "cases"],
  ["totale_ospedalizzati", "prevalence", "beds"],
  ["ricoverati_con_sintomi", "prevalence", "wardBeds"],
  ["terapia_intensiva", "prevalence", "intensiveCare"],
  ["deceduti", "incidence", "deaths"],
  ["hosp_patients", "prevalence", "beds"],
  ["icu_patients", "prevalence", "intensiveCare"],
  ["weekly_hosp_admissions", "incidence", "admissions"],
  ["Hospitalizados", "incidence", "admissions"],
  ["hospital deaths", "incidence", "deaths"],
  ["weekly_icu_admissions", "incidence", null],
  ["active", "prevalence", null],
  ["tests", "incidence", null],
] as const)("%s, as %s, means %s", (name, kind, meaning) => expect(meaningOf({ name, kind })).toBe(meaning));

test("a column that the model has nothing for is refused, and not compared with the nearest thing", () => {
  const [cases, admissions] = wave.series(["cases", "admissions"]);
  expect(() => fit(model, [cases, { ...admissions, name: "icu_admissions" }], QUICK)).toThrow(
    /nothing that matches "icu_admissions"/,
  );
});

test("intensive care is read as those present where it stands beside beds", async () => {
  const bytes = readFileSync(new URL("../../../examples/hospital.csv", import.meta.url));
  expect(await readSeries(bytes, { column: "intensive_care" })).toMatchObject({ kind: "prevalence", warnings: [] });
});

describe("with drift", () => {
  const milder = hospitalOutbreak(2, () => 1.2, 56, {
    infectious: 1500,
    severity: (day) => 2 ** Math.min(1, Math.max(0, (35 - day) / 35)),
  });
  const result = fit(model, milder.series(["beds", "cases", "admissions"]), {
    generationTime: 6,
    set: { reporting2: 0.4 },
    drift: true,
  });
  const [row] = result.fits;

  test("a share admitted that halves is followed, and the stay is found", () => {
    expect(row.curves.map(({ observes }) => observes)).toEqual(["beds", "cases", "admissions"]);
    for (const name of ["admissionShare", "wardStay"]) {
      expect(row.parameters[name].lower).toBeLessThan(milder.truth[name]);
      expect(row.parameters[name].upper).toBeGreaterThan(milder.truth[name]);
      expect(row.parameters[name].upper! / row.parameters[name].lower!).toBeLessThan(2.2);
    }
    const { estimate } = row.drift!.paths.find(({ parameter }) => parameter === "admissionShare")!;
    expect(estimate[0] / estimate.at(-1)!).toBeGreaterThan(1.5);
    expect(row.drift!.rt).not.toBeNull();
  });

  test("the curve begins and ends on the beds counted, and so do the runs of a scenario", () => {
    const { beds } = milder.counts;
    for (const day of [0, 55])
      expect(Math.abs(row.curves[0].expected[day]! - beds[day])).toBeLessThan(2.5 * Math.sqrt(beds[day]));
    const fitted = row.curves[0].expected[55]!;
    expect(Math.abs(lastOf(row, "beds") / fitted - 1)).toBeLessThan(0.01);
    const drawn = Array.from({ length: 20 }, (_, draw) => lastOf(row, "beds", draw) / fitted);
    expect(Math.abs(drawn.reduce((sum, ratio) => sum + ratio) / 20 - 1)).toBeLessThan(0.025);
  });

  test("what no series counts is not estimated, and the only warning says so", () => {
    expect(row.fixed).toMatchObject({ wardDeathShare: 0.1, intensiveShare: 0.1 });
    expect(codesOf(result)).toEqual(["assumed-parameters"]);
  });

  test("the summary opens with the trend and the beds, and has a row for each series", () => {
    const text = pageToText(fitView(result).summary!());
    expect(text).toMatch(/Infections .* the fit has [\d,]+ hospital beds \([\d,]+ counted\)/s);
    expect(text).toMatch(/admissions +admissions +[\d,]+ +[\d,]+ +[\d.]+% +yes/);
    expect(text).toMatch(/The mean stay on a ward +[\d.]+ days \(/);
  });
});

test.for(["lognormal(8, 6)", "table([3, 8, 20], [0.4, 0.4, 0.2])"])(
  "every stay can be %s, in runs and in fits",
  async (law) => {
    const own = parseModel(builtinModelText("seir-hospital").replace(/after: erlang\(.*\)/g, `after: ${law}`));
    const parameters = { population: 20_000, initialInfected: 100, admissionShare: 0.2 };
    const { peak } = simulate(own, { parameters, until: 100 }).summary;
    const random = await simulateStochastic(own, { parameters, until: 100, runs: 6, seed: 1 });
    expect(Math.abs(random.summary.peak!.estimate / peak! - 1)).toBeLessThan(0.08);
    for (const drift of [false, true]) {
      const [row] = fit(own, wave.series(["cases", "beds"]), { ...QUICK, drift }).fits;
      expect(row.converged).toBe(true);
      expect(Math.abs(row.curves[1].expected.at(-1)! / wave.counts.beds.at(-1) - 1)).toBeLessThan(0.15);
    }
  },
);

test("drift: true gives a share a path of its own, and the summary gives where that ends", () => {
  const own = parseModel(builtinModelText("seir-hospital").replace("role: severity,", "role: severity, drift: true,"));
  const milder = hospitalOutbreak(2, () => 1.1, 42, {
    infectious: 3000,
    severity: (day) => 2 ** Math.min(1, Math.max(0, (28 - day) / 28)),
  });
  const result = fit(own, milder.series(["cases", "admissions"]), {
    ...QUICK,
    set: { reporting: 0.4, admissionWait: 5 },
    drift: true,
  });
  expect(result.fits[0].parameters.admissionShare.estimate).toBeGreaterThan(0.04);
  const [, shown] = /admitted to hospital +([\d.]+)%/.exec(pageToText(fitView(result).summary!()))!;
  expect(Number(shown)).toBeLessThan(3.2);
});

test("the frozen fit still runs on from its beds", () => {
  const { fits } = JSON.parse(readFileSync(new URL("../../frozen/hospital-fit-1.json", import.meta.url), "utf8"));
  expect(Math.abs(lastOf(fits[0], "beds") / fits[0].curves[1].expected.at(-1) - 1)).toBeLessThan(0.01);
});

test("a fit that ends away from the last count of beds says so", () => {
  const set = { reporting: 0.4, admissionShare: 0.005, wardStay: 8, admissionWait: 5, intensiveStay: 12 };
  const [cases, beds] = wave.series(["cases", "beds"]);
  const jumped = { ...beds, values: beds.values.with(-1, 3 * beds.values.at(-1)) };
  const result = fit(model, [cases, jumped], { ...QUICK, set });
  expect(result.concerns.find(({ code }) => code === "last-level-missed")?.message).toMatch(/start too low/);
});

test("each series takes its own noise", () => {
  const series = wave.series(["cases", "beds"]);
  const [row] = fit(model, series, { ...QUICK, drift: true, noise: ["negative-binomial", "lognormal"] }).fits;
  expect(row.observation!.map(({ noise }) => noise)).toEqual(["negative-binomial", "lognormal"]);
  expect(Object.keys(row.parameters)).toEqual(expect.arrayContaining(["dispersion", "sigma2"]));
  expect(() => fit(model, series, { noise: ["poisson", "poisson", "poisson"] })).toThrow(
    /2 series but 3 kinds of noise/,
  );
});

describe("a delay's spread", () => {
  const sir = builtinModel("sir");
  const truth = { population: 1e6, initialInfected: 20, R0: 2.5, infectiousPeriod: 3 };
  const total = simulate(sir, { parameters: truth, until: 70, every: 0.1, tolerance: 1e-9 }).cumulative.infection;
  // A gamma delay of shape 4 and scale 2.5, by a plain convolution: mean 10 and sd 5.
  const density = (age: number) => (age ** 3 * Math.exp(-age / 2.5)) / (6 * 2.5 ** 4);
  const delayed = (end: number) =>
    total
      .slice(0, end)
      .reduce((sum, _, k) => sum + 0.05 * (total[end - k] + total[end - k - 1]) * density(0.1 * k + 0.05), 0);
  const time = Array.from({ length: 70 }, (_, day) => day + 1);
  const seriesOf = (upTo: (step: number) => number, share: number) => ({
    kind: "incidence" as const,
    time,
    values: time.map((day) => Math.round(share * (upTo(10 * day) - upTo(10 * day - 10)))),
  });
  const series = [seriesOf((step) => total[step], 0.5), seriesOf(delayed, 0.05)];
  const options: FitOptions = {
    set: { population: 1e6, infectiousPeriod: 3, reporting: 0.5 },
    noise: "poisson",
    timeOrigin: 0,
    intervals: false,
    starts: 1,
    free: ["reportingDelay2", "reportingDelaySd2"],
  };

  test.for([
    ["gamma(7, 6)", false],
    ["gamma(7, 6)", true],
  ] as const)("is found with its mean, from %s, with drift %s", ([law, drift]) => {
    const [{ parameters, observation }] = fit(sir, series, { ...options, drift, delay: [0, law] }).fits;
    expect(parameters.reportingDelay2.estimate).toBeCloseTo(10, 1);
    expect(Math.abs(parameters.reportingDelaySd2.estimate - 5)).toBeLessThan(0.1);
    expect(Math.abs(observation![1].delay!.values[1] - 4)).toBeLessThan(0.2);
  });

  test("is refused for a law that has none to estimate", () => {
    expect(() => fit(sir, series, { ...options, delay: [0, 7] })).toThrow(
      /gamma or lognormal delay, and its series has a fixed one/,
    );
  });
});

test("Italy's beds run on from 15 November 2020 as they did", async (context) => {
  const bytes = readFileSync(needData(context, "agency/dpc-covid19-ita-andamento-nazionale.csv"));
  const window = { from: "2020-09-15", to: "2020-11-15", population: 59.6e6 };
  const series = await Promise.all(
    ["nuovi_positivi", "totale_ospedalizzati"].map((column) => readSeries(bytes, { column, ...window })),
  );
  const [row] = fit(model, series, { drift: true, generationTime: 6, intervals: false }).fits;
  const { model: replay, best } = fittedModel(row);
  const { beds } = simulate(replay, {
    parameters: best.parameters,
    until: row.drift!.knots.at(-1)! + 7,
    tolerance: 1e-9,
  }).states;
  expect(Math.abs(beds.at(-8)! / 35_469 - 1)).toBeLessThan(0.02);
  expect(Math.abs(beds.at(-1)! / 38_080 - 1)).toBeLessThan(0.08);
});
