import { describe, expect, test } from "vitest";
import { separateWords } from "../../src/data/layout/glued-words.ts";
import { readSeries } from "../../src/data/read-series.ts";
import { columns, daily, input, march, refusal, runningTotals, WAVE } from "../support/reading.ts";

const COUNTS = [...WAVE, 31, 18, 22, 9];
const rate = COUNTS.map((count) => (count / 8.3).toFixed(1));
const roundedRate = COUNTS.map((count) => Math.round(count / 3));
const change = COUNTS.map((count, day) => count - (COUNTS[day - 1] ?? 0));
const weekSum = COUNTS.map((_, day) => COUNTS.slice(Math.max(0, day - 6), day + 1).reduce((sum, count) => sum + count));
const weekMean = weekSum.map((sum) => Math.round(sum / 7));
const level = COUNTS.map((count) => 1 + Math.floor(count / 30));
const sites = COUNTS.map((_, day) => 40 + (day % 3));

describe("the count is chosen, in either order of columns and of rows,", () => {
  test.each<[string, string, (number | string)[]]>([
    ["number_cases", "incidence", rate],
    ["cases", "incidence", roundedRate],
    ["count", "incidence", rate],
    ["dengue", "incidence", rate],
    ["value", "weekly_rate", rate],
    ["observation", "case_rate", rate],
    ["entries", "inz_entries", rate],
    ["inc", "inc100", roundedRate],
    ["Fallzahl", "Inzidenz", rate],
    ["num_ili", "ili", rate],
    ["numcases", "ratecases", roundedRate],
    ["admissions", "admission_rate", rate],
    ["count", "new_cases_per100k", roundedRate],
    ["cases", "daily_cases_ma7", weekMean],
    ["cases", "new_cases_7day", weekMean],
    ["cases", "weekly_cases", weekSum],
    ["cases", "daily_cases", weekMean],
    ["count", "cases_7d_avg", weekMean],
    ["cases", "change_in_cases", change],
    ["cases", "cases_increase", change],
    ["n", "weekly_change", change],
    ["influenza", "ili_activity_level", level],
    ["notifications", "ili_intensity", level],
    ["count", "num_sites", sites],
    ["ILI_CASE", "ILI_OUTPATIENTS", sites],
    ["visits", "ili", rate],
    ["observed", "expected_cases", sites],
    ["reported", "cases_last_year", sites],
    ["count", "cases_upper", sites],
    ["Current week", "Previous 52 week Max", sites],
    ["wk inc flu hosp", "wk inc flu prop ed visits", sites],
  ])("%s over %s", async (count, other, values) => {
    for (const text of [columns({ [count]: COUNTS, [other]: values }), columns({ [other]: values, [count]: COUNTS })]) {
      const [header, ...rows] = text.trim().split("\n");
      for (const ordered of [rows, rows.toReversed()])
        expect(await readSeries([header, ...ordered].join("\n"))).toMatchObject({ name: count, values: COUNTS });
    }
  });
  test("among regions that alternate from row to row", async () => {
    const rows = COUNTS.flatMap((count, day) => [
      `${march(day)},A,${weekSum[day]},${count}`,
      `${march(day)},B,${2 * weekSum[day]},${2 * count}`,
    ]);
    expect((await readSeries(`date,state,weekly_cases,cases\n${rows.join("\n")}`, { region: "A" })).values).toEqual(
      COUNTS,
    );
  });
  test("in FluNet's table, and beside a rate for each thousand", async () => {
    expect((await readSeries(input("flunet-activity-code.csv"))).values).toEqual(WAVE);
    expect((await readSeries(input("rate-beside-count.csv"), { weeks: "iso" })).values).toEqual(
      WAVE.map((count) => 10 * count),
    );
  });
});

test("week codes beside the dates are no count, and a title may say what a bare count is", async () => {
  const rows = WAVE.map((count, week) => `${march(7 * week - 1)},${202109 + week},${count}`).join("\n");
  expect((await readSeries(`data_iniSE,SE,dengue\n${rows}`)).values).toEqual(WAVE);
  expect((await readSeries(`Deaths\n\n${daily("n", WAVE)}`, { column: "deaths" })).values).toEqual(WAVE);
});

test("a table of the latest totals gives way to the series below it", async () => {
  const text = `Latest\nreport date,total cases\n2021-03-10,589\n\nBy day\n${daily("cases", WAVE)}`;
  expect((await readSeries(text)).values).toEqual(WAVE);
});

test("the change in a running total is new cases", async () => {
  expect((await readSeries(columns({ total_cases: runningTotals(COUNTS), change_cases: COUNTS }))).values).toEqual(
    COUNTS,
  );
});

test("the change in a count that has only risen is not taken for new cases", async () => {
  const text = columns({ cases: [10, 20, 40, 80, 160, 320], cases_change: [10, 10, 20, 40, 80, 160] });
  expect(await refusal(text)).toMatch(/"cases" never falls/);
});

test.each<Record<string, (number | string)[]>>([
  { ili_percent: rate, reports: sites },
  { dengue: COUNTS, num_sites: sites },
  { ili_activity: level, flu_a: COUNTS, flu_b: roundedRate },
  { rate, tests: sites },
])("where it is unsure, every plausible column is offered: %#", async (named) => {
  const message = await refusal(columns(named));
  for (const name of Object.keys(named)) expect(message).toContain(`"${name}"`);
});

test("a rate or a grade is read where no count could be meant, with a warning", async () => {
  const [rates, grades] = await Promise.all(
    [columns({ case_rate: rate, deaths: level }), daily("activity_level", level)].map((text) => readSeries(text)),
  );
  expect([rates.name, ...rates.warnings, ...grades.warnings]).toEqual([
    "case_rate",
    expect.stringContaining("looks like a rate"),
    expect.stringContaining("looks like a grade"),
  ]);
});

test("fractions in a simulated table do not make its incidence a rate", async () => {
  const text = columns({
    S: COUNTS.map((count) => 900.5 - count),
    I: rate,
    incidence: COUNTS.map((count) => count + 0.5),
  });
  expect((await readSeries(text)).name).toBe("incidence");
});

test("words that were run together are set apart, and ordinary words are not", () => {
  expect(
    ["totalconfflunewadmper100k", "avgcases_last7", "Newcastle", "county", "period", "rated"].map(separateWords),
  ).toEqual(["total conf flu new adm per 100 k", "avg cases last 7", "newcastle", "county", "period", "rated"]);
});
