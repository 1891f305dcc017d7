import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { fitView, pageToHtml } from "../../src/charts.ts";
import { fittedModel, type FitResult } from "../../src/index.ts";
import { epikin, epikinJson, scratchFolder } from "../support/command.ts";
import { plainInfections } from "../support/outbreaks.ts";

const infections = plainInfections({ population: 2000, initialInfected: 5, R0: 2.5, infectiousPeriod: 3 }, 30);
const input = `day,cases,deaths\n${infections.map((count, day) => `${day + 1},${Math.round(count / 2)},${Math.round((infections[day - 4] ?? 0) / 10)}\n`).join("")}`;
const words = ["fit", "-", "--population", 2000, "--set", "infectiousPeriod=3", "--noise", "poisson"];

test.each([
  ["bayes", 1000],
  ["bootstrap", 200],
])("a seed gives the same %s on one thread or three", (method, draws) => {
  const run = (...more: (string | number)[]): FitResult =>
    epikinJson([...words, "--method", method, "--draws", draws, ...more], { input });
  const chosen = run("--threads", 1);
  expect(run("--threads", 3, "--seed", Number(chosen.seed))).toEqual(chosen);
});

test(
  "two columns with their delays give a posterior, whose draws are the CSV and whose plots are in the page",
  { timeout: 60_000 },
  () => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, "in.csv"), input);
    const more =
      "--column cases --column deaths --delay 0 --delay 4 --time-origin 0 --method bayes --draws 1000 --seed 1 --threads 1 --out a.csv --out a.html";
    const [{ sample, parameters }] = epikinJson([...words.with(1, "in.csv"), ...more.split(" ")], { cwd }).fits;
    expect(parameters.reporting2.estimate).toBeCloseTo(0.1, 1);
    const [header, ...rows] = readFileSync(join(cwd, "a.csv"), "utf8")
      .trim()
      .split("\n")
      .map((line) => line.split(","));
    expect(rows.map((row) => Number(row[header.indexOf("R0")]))).toEqual(sample.draws.R0);
    expect(rows[250].slice(0, 3)).toEqual(["sir", "2", "1"]);
    const page = readFileSync(join(cwd, "a.html"), "utf8");
    for (const text of ["Trace of R0", "reporting against R0", "95% predictive band", "Bulk ESS"])
      expect(page).toContain(text);
  },
);

test("a column given twice is refused", () => {
  const { status, stderr } = epikin([...words, "--column", "cases", "--column", "cases"], { input });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/"cases" twice/)]);
});

test("a saved posterior of format 1 can still be drawn from and shown", () => {
  const saved: FitResult = JSON.parse(readFileSync(new URL("../frozen/posterior-1.json", import.meta.url), "utf8"));
  expect(fittedModel(saved.fits[0]).draw(() => 0).parameters.R0).toBe(saved.fits[0].sample?.draws.R0[0]);
  expect(pageToHtml(fitView(saved).page())).toContain("Trace of R0");
});
