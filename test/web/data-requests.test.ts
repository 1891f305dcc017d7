import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { builtinModel } from "../../src/model/catalogue.ts";
import { analyze } from "../../src/study/analyze/analyze.ts";
import { situation } from "../../src/study/situation/situation.ts";
import { analysisCommand, analysisRequest, asksTheSame } from "../../web/data/analysis-request.ts";
import { afterReading } from "../../web/data/belongings.ts";
import { readCases } from "../../web/data/read-cases.ts";
import type { AnalysisSettings, ReadingSettings } from "../../web/data/settings.ts";
import { situationRequest } from "../../web/data/situation-request.ts";
import { readLink, writeLink } from "../../web/link/link.ts";
import { firstSettings } from "../../web/link/settings.ts";
import { fieldLabels } from "../../web/parts/field-labels.ts";

const example = (name: string) => [new File([readFileSync(new URL(`../../examples/${name}`, import.meta.url))], name)];

describe("the situation beside an analysis", () => {
  test.each<AnalysisSettings>([
    { set: { infectiousPeriod: 5 } },
    { set: { infectiousPeriod: 4, latentPeriod: 2 } },
    { set: { infectiousPeriod: 4 }, disease: "influenza" },
    { serialMean: 6, serialSd: 3 },
  ])("has the analysis's Rt, given %j", async (analysis) => {
    const read = { files: example("outbreak.csv"), reading: { to: "2025-02-05" } };
    const cases = await readCases(read);
    const { question, regions } = situationRequest(read, cases, analysis)!;
    const [{ latest }] = (await situation(regions, question.options)).regions;
    const { set, disease, serialMean, serialSd } = analysis;
    const models = [builtinModel(set?.latentPeriod ? "seir" : "sir")];
    const { rt } = await analyze(cases.series!, { set, disease, serialMean, serialSd, models, starts: 1 });
    expect(latest!.date).toBe(rt!.latest!.date);
    expect(latest!.rt.estimate).toBeCloseTo(rt!.latest!.rt.estimate, 3);
  });
});

describe("a request", async () => {
  const files = example("hospital.csv");
  const requestFor = async (analysis: AnalysisSettings, reading: ReadingSettings = {}, text = "") => {
    const read = { files, reading, further: analysis.further };
    return analysisRequest(read, await readCases(read), analysis, text);
  };

  test("is the same in any order, and without what has no effect", async () => {
    const first = await requestFor(
      { models: ["sir", "seir"], set: { R0: 2, reporting: 1 } },
      { from: "2025-09-05", sum: true },
    );
    const analysis = {
      set: { reporting: 1, R0: 2 },
      models: ["seir", "sir"],
      free: [],
      surveys: [{}],
      horizon: 2,
      seed: 5,
    };
    const reading = { sum: true, to: undefined, from: "2025-09-05" };
    expect(asksTheSame(first, await requestFor(analysis, reading, "an unused model"))).toBe(true);
    expect(asksTheSame(first, await requestFor({ ...analysis, weekday: false }, reading))).toBe(false);
  });

  test("gives every series a kind, a delay and a noise if one has its own, and keeps a disease's delay", async () => {
    const further = [
      { column: "beds" },
      { column: "deaths", kind: "incidence" as const, delay: "14", noise: "poisson" },
    ];
    expect(analysisCommand(await requestFor({ further, disease: "sars", weekday: false }))).toBe(
      "epikin analyze hospital.csv --column cases --column beds --column deaths " +
        "--kind incidence --kind prevalence --kind incidence --disease sars " +
        "--noise negative-binomial --noise negative-binomial --noise poisson " +
        "--delay 'lognormal(4.8, 3.1)' --delay 0 --delay 14 --no-weekday",
    );
  });
});

describe("a change in what is read", () => {
  const reading: ReadingSettings = { region: "Austria", population: 9e6, kind: "cumulative", from: "2020-03-01" };
  const analysis: AnalysisSettings = {
    set: { infectiousPeriod: 5, reporting: 0.3, initialInfected: 4 },
    prior: { R0: "lognormal(2.5, 1)" },
    surveys: [{ date: "2020-05-01", tested: 100, positive: 5 }],
    delay: "6",
    disease: "covid-19",
  };
  const after = (changes: ReadingSettings) =>
    afterReading({ reading, analysis }, { ...reading, ...changes }, { column: "cases" });

  test.each<ReadingSettings>([{ region: "Italy" }, { region: "all" }, { region: undefined }, { mainland: true }])(
    "to %j leaves the place's values behind",
    (changes) => {
      expect(after(changes)).toEqual({
        reading: { ...reading, ...changes, population: undefined },
        analysis: { ...analysis, set: { infectiousPeriod: 5 }, surveys: undefined },
        left: ["Population", "Survey date", "Share reported", "initialInfected"],
      });
    },
  );

  test("to another column leaves that column's values behind, and keeps the place's", () => {
    expect(after({ column: "deaths" })).toMatchObject({
      reading: { population: 9e6, kind: undefined },
      analysis: { surveys: analysis.surveys, delay: undefined },
      left: ["Delay from infection", "Share reported", "Kind of count"],
    });
  });

  test("to another column of a file without regions may be to another place", () => {
    const guinea = { reading: { column: "Cases_Guinea", population: 11e6 }, analysis: {} };
    expect(afterReading(guinea, { ...guinea.reading, column: "Cases_Liberia" }, {}).left).toEqual(["Population"]);
  });

  test("of dates, to what was read anyway, or to a choice that the reader asked for, keeps everything", () => {
    for (const changes of [{ to: "2020-04-01" }, { column: "cases" }]) expect(after(changes).left).toEqual([]);
    const unchosen = { reading: { population: 9e6 }, analysis };
    expect(afterReading(unchosen, { population: 9e6, region: "Austria" }).left).toEqual([]);
  });
});

test("every option that a reading, a situation or a fit can advise has a field, but for those of other commands", () => {
  const folders = [
    "data",
    "observe",
    "infer/fit",
    "infer/drift",
    "infer/target",
    "infer/sample",
    "infer/particle",
    "infer/nowcast",
    "infer/rt",
    "study/analyze",
    "study/situation",
  ];
  const keys = folders.flatMap((folder) => {
    const place = new URL(`../../src/${folder}/`, import.meta.url);
    const files = readdirSync(place, { recursive: true, encoding: "utf8" }).filter((name) =>
      /^(?!groups|map).*\.ts$/.test(name),
    );
    return files.flatMap((name) =>
      [...readFileSync(new URL(name, place), "utf8").matchAll(/option\("(\w+)"/g)].map(([, key]) => key),
    );
  });
  expect([...new Set(keys)].filter((key) => !(key in fieldLabels)).sort()).toEqual([
    "intervals",
    "serialTable",
    "window",
  ]);
});

test("a link of format 1 holds one spelling of a missing value, commas and all", () => {
  const data = { ...firstSettings.data, reading: { missing: "n/a, pending; 0" } };
  const link = writeLink({ ...firstSettings, view: "data", data: data as never }).replace("/2/", "/1/");
  expect(readLink(link).data.reading.missing).toEqual(["n/a, pending; 0"]);
});
