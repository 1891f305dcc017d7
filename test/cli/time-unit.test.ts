import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { unitOfTime } from "../../src/data/time-unit.ts";
import { builtinModel, fit, type Series } from "../../src/index.ts";
import { epikin, epikinJson, scratchFolder } from "../support/command.ts";

/** The simulated example, by week. */
const COUNTS = [34, 139, 358, 1104, 3008, 6152, 3721, 2432, 1607, 1121, 803, 595, 334, 257];
const numbered = (timeName: string): Series => ({
  kind: "incidence",
  time: COUNTS.map((_, row) => row + 1),
  values: COUNTS,
  timeName,
  population: 500_000,
});
const dated: Series = {
  ...numbered("date"),
  time: COUNTS.map((_, row) => new Date(Date.UTC(2024, 0, 7 + 7 * row)).toISOString().slice(0, 10)),
};
const codes = ({ concerns }: { concerns: { code: string }[] }) => concerns.map(({ code }) => code);

function caseFile(heading: string) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "cases.csv"), `${heading},cases\n${COUNTS.map((n, row) => `${row + 1},${n}\n`).join("")}`);
  return { cwd };
}

test.for([
  ["week", "week"],
  ["Semana", "week"],
  ["KW", "week"],
  ["Tag", "day"],
  ["mois", "month"],
  ["hours", "hour"],
  ["t", undefined],
])("the heading %s counts %s", ([heading = "", unit]) => {
  expect(unitOfTime(numbered(heading))).toBe(unit);
  expect(unitOfTime(numbered(heading), "week")).toBe("week");
});

test("a disease's defaults give one fit whether the weeks are dated, headed or named by the option", () => {
  const options = { disease: "covid-19", intervals: false, set: { initialInfected: 5 } };
  const [byDate, byHeading, byOption] = [
    fit(builtinModel("renewal"), dated, options),
    fit(builtinModel("renewal"), numbered("week"), options),
    fit(builtinModel("renewal"), numbered("t"), { ...options, timeUnit: "week" }),
  ];
  expect([byDate, byHeading, byOption].map(({ timeUnit }) => timeUnit)).toEqual(["day", "week", "week"]);
  expect(byOption.fits[0].parameters).toEqual(byHeading.fits[0].parameters);
  expect(byOption.fits[0].parameters.R0.estimate / byDate.fits[0].parameters.R0.estimate).toBeCloseTo(1, 1);
  expect(codes(byOption)).not.toContain("taken-as-days");
});

test("a unit that is guessed, idle or unknown to the option is said to be", () => {
  const run = (series: Series, options = {}) =>
    fit(builtinModel("sir"), series, { intervals: false, starts: 1, ...options });
  expect(run(numbered("t")).timeUnit).toBeNull();
  expect(codes(run(numbered("t")))).not.toContain("taken-as-days");
  expect(codes(run(numbered("t"), { disease: "measles" }))).toContain("taken-as-days");
  expect(codes(run(dated, { timeUnit: "week" }))).toContain("idle-time-unit");
  expect(() => run(numbered("t"), { timeUnit: "fortnight" })).toThrow(/fortnight/);
});

test("a model's own days are not read as weeks in silence", () => {
  const model = builtinModel("seir-hospital");
  const run = (series: Series, set = {}) =>
    fit(model, series, { intervals: false, starts: 1, observe: ["infection"], set }).concerns.find(
      ({ code }) => code === "other-time-unit",
    );
  expect(run(numbered("week"))).toMatchObject({
    severity: "warning",
    message: expect.stringMatching(/latentPeriod = 2, .* were read in weeks.*latentPeriod.{2,4}0.286/),
  });
  expect(run(numbered("week"), { latentPeriod: 2 })?.facts.parameters).toEqual([
    "admissionWait",
    "wardStay",
    "intensiveStay",
    "deathWait",
  ]);
  expect(run(dated)).toBeUndefined();
});

test("numbered weeks have no weekdays", () => {
  const time = Array.from({ length: 30 }, (_, row) => row + 1);
  const series = { ...numbered("week"), time, values: time };
  expect(() => fit(builtinModel("sir"), series, { weekday: true })).toThrow(/daily counts/);
});

test("--time-unit labels a fit, its page, and a plan made from it", () => {
  const place = caseFile("t");
  const words = "fit cases.csv --population 500000 --time-unit week --generation-time 0.7 --drift".split(" ");
  const { stdout } = epikin([...words, "--out", "fit.json", "--out", "fit.html"], place);
  expect(stdout).toMatch(/Generation time \(weeks\) +0\.7/);
  const page = readFileSync(join(place.cwd, "fit.html"), "utf8");
  expect(page).toContain("New infections per week");
  expect(page).not.toMatch(/\bdays?\b|time units/i);

  writeFileSync(join(place.cwd, "plans.yaml"), "scenarios: { cut: [{ reduce: 0.5, from: 16, until: 20 }] }");
  const plan = "scenario plans.yaml --fit fit.json --draws 0 --until 30 --out plan.html".split(" ");
  expect(epikinJson(plan, place).timeUnit).toBe("week");
  expect(readFileSync(join(place.cwd, "plan.html"), "utf8")).not.toMatch(/\bdays?\b/i);
});

test("an analysis words its findings in the unit given, and says when it has to guess", () => {
  const place = caseFile("t");
  const words = "analyze cases.csv --population 500000 --model sir --generation-time 0.7".split(" ");
  const told = epikinJson([...words, "--time-unit", "week"], place);
  expect(told.findings.join(" ")).toMatch(/at 0.7 weeks from one infection.*around week 6/);
  expect(codes(told)).not.toContain("taken-as-days");
  expect(codes(epikinJson(words, place))).toContain("taken-as-days");
});
