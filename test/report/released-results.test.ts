import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import {
  analysisView,
  chartToSvg,
  fitView,
  pageToHtml,
  pageToText,
  scenarioView,
  situationView,
  tableToCsv,
} from "../../src/charts-library.ts";

const frozen = (name: string) => JSON.parse(readFileSync(new URL(`../frozen/${name}`, import.meta.url), "utf8"));

test.each([
  ["analysis-1.json", analysisView],
  ["analysis-1.json", fitView],
  ["fit-1.json", fitView],
  ["posterior-1.json", fitView],
])("%s, as the first release saved it, can be shown in every form", (name, viewOf) => {
  const result = frozen(name);
  const { page, summary = page, table, charts } = viewOf(result);
  expect(pageToHtml(page())).toContain("<svg");
  expect(pageToText(summary())).toContain(result.fits[0].model);
  expect(table && tableToCsv(table())).toContain(`\n${result.fits[0].model},`);
  expect(charts?.().map((chart) => chartToSvg(chart))).not.toHaveLength(0);
});

test("an analysis without an account opens with its findings and its warnings", () => {
  const analysis = frozen("analysis-1.json");
  expect(analysisView(analysis).page().blocks.slice(1, 3)).toEqual([
    { type: "list", items: analysis.findings },
    { type: "cautions", items: analysis.warnings },
  ]);
});

test("a situation report of format 1 can be shown in every form", () => {
  const { page, summary = page, table, charts } = situationView(frozen("situation-1.json"));
  expect(pageToHtml(page())).toContain("<svg");
  expect(pageToText(summary())).toMatch(/Infections are growing[^]*1\.28 \(1\.15 to 1\.43\)/);
  expect(table && tableToCsv(table())).toContain("2025-03-16");
  expect(charts?.().map((chart) => chartToSvg(chart))).not.toHaveLength(0);
});

test("a comparison of the first release is shown whole, and a curve that was still rising is not called safe", () => {
  const saved = frozen("scenario-result-1.json");
  const { page, table } = scenarioView(saved);
  const text = pageToText(page());
  for (const warning of saved.warnings) expect(text).toContain(warning);
  expect(text).toMatch(/“lockdown” may go over capacity[^]*unknown \(still rising\)[^]*Weakest strength/);
  expect(pageToHtml(page())).toContain("<svg");
  expect(tableToCsv(table())).toContain(`sir,distancing,,peak,${saved.models[0].scenarios[1].peak.estimate}`);
});
