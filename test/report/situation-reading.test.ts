// What a reader is told of small simulated files, from the file to the page.
import { expect, test } from "vitest";
import { pageToHtml, pageToText, situationView } from "../../src/charts-library.ts";
import type { Series } from "../../src/data/series.ts";
import { readSeries, situation, type SituationResult } from "../../src/library.ts";
import { simulateCases, triangleOf } from "../infer/nowcast/reports.ts";
import { dateOf } from "../support/random-outbreak.ts";

const daily = (days: number, count: (day: number) => number | null, rest: Partial<Series> = {}): Series => ({
  kind: "incidence",
  name: "cases",
  time: Array.from({ length: days }, (_, day) => dateOf(day)),
  values: Array.from({ length: days }, (_, day) => count(day)),
  ...rest,
});
const reportOf = (data: Series | Series[]) => situation(data, { generationTime: 5 });
const textOf = (result: SituationResult) => pageToText(situationView(result).summary!());
const htmlOf = (result: SituationResult) => pageToHtml(situationView(result).page());

test("a daily rate keeps its name and digits, and is averaged over a week", async () => {
  const result = await reportOf(daily(42, () => 0.043, { name: "percent_visits", population: 1000 }));
  expect(textOf(result)).toMatch(/“percent_visits” averaged 0\.043\.[^]*is about 0\.04\d* \(95%/);
  expect(result.regions[0]).toMatchObject({ counted: "rate", latestWeek: { rate: null } });
  expect(htmlOf(result)).not.toMatch(/Cases a day|Counted a day/);
});

test("averaged cases stay cases, with their fractions", async () => {
  expect(textOf(await reportOf(daily(42, () => 0.35)))).toContain("had 2.45 cases");
});

test("with imported cases, the weeks are said to be of local ones", async () => {
  const text = textOf(await reportOf(daily(42, () => 10, { imported: Array(42).fill(3) })));
  expect(text).toMatch(
    /Local cases, latest week +70\n[^]*had 70 local cases.*21 more were imported.*forecast of local/,
  );
});

test.each([
  ["zeros", 0, 50],
  ["blanks", null, 50],
  ["a rate's zeros", 0, 0.5],
])("the latest week ends before a pause of %s", async (_, filler, size) => {
  const result = await reportOf(daily(46, (day) => (day < 42 ? size * (1 + (day % 7) / 50) : filler)));
  expect(result.regions[0].latestWeek).toMatchObject({ end: dateOf(41), change: 0 });
  expect(textOf(result)).toContain("The 4 days since then have no report.");
});

test.each<[string, (day: number) => number]>([
  ["weekends", (day) => (day % 7 < 5 ? 50 : 0)],
  ["an outbreak that has ended", (day) => Math.round(30 * 2 ** (-day / 5))],
])("the zeros of %s are no pause", async (_, count) => {
  expect((await reportOf(daily(42, count))).regions[0].latestWeek?.end).toBe(dateOf(41));
});

test("a region whose rows end early shows no next week that is past", async () => {
  const ends = Object.entries({ A: 70, B: 70, Behind: 63, Stale: 35 });
  const result = await reportOf(ends.map(([region, days], at) => daily(days, (day) => 20 + at * 9 + day, { region })));
  const { columns, rows } = situationView(result, { table: "regions" }).table!();
  const next = (name: string) => rows.find((row) => row[1] === name)![columns.indexOf("nextWeek")];
  expect([next("Behind"), next("Stale")]).toEqual([result.regions[2].forecasts[1].quantiles[11], null]);
  expect(textOf(result)).toMatch(/\nStale +No estimate( +–){4} +Counts to \d+ \w+ \d+, no recent/);
});

test("one region's dates are not given as another's", async () => {
  const paused = [38, 36].map((end) => daily(42, (day) => (day < end ? 50 : 0), { region: `To ${end}` }));
  const { warnings, regions } = await reportOf(paused);
  expect(warnings).toEqual([expect.stringMatching(/^To 38: Some zeros \D* Likewise: To 36\.$/)]);
  expect(regions[1].warnings.join()).toContain(dateOf(36));
});

test("a failure is said once, under the verdict, and its remedy is kept for the analyst", async () => {
  const html = htmlOf(await situation(daily(42, (day) => Number(day % 9 === 0))));
  const [forReader, forAnalyst] = html.split("For the analyst");
  expect(html.match(/Too few cases to tell/g)).toHaveLength(1);
  expect(forReader).toMatch(/growing or falling\.<\/p>\s*<p>Too few cases/);
  expect(forReader.slice(forReader.indexOf("<h1"))).not.toContain("`");
  expect(forAnalyst).toMatch(/`sum`[^]*`generationTime`[^]*`delay`/);
});

test("a total stands apart, and two regions of one size are no total", async () => {
  const parts = [(day: number) => 30 + 3 * day, (day: number) => 400 - 7 * day, (day: number) => 11 + 5 * day];
  const regions = parts.map((count, at) => daily(42, count, { region: `Part ${at}` }));
  const nation = daily(42, (day) => 441 + day, { region: "Nation" });
  const result = await reportOf([...regions, nation]);
  expect(result.regions.map(({ rank, isTotal }) => [rank, isTotal])).toEqual([
    [2, false],
    [3, false],
    [1, false],
    [0, true],
  ]);
  expect(textOf(result)).toMatch(/: 3 regions[^]*growing in 2 of 3 .*In their total, Nation,[^]*─\nTotal: Nation /);
  const twins = await reportOf([regions[0], { ...regions[0], region: "Twin" }]);
  expect(twins.regions.some(({ isTotal }) => isTotal)).toBe(false);
});

test("a file too young to show its delays does not say when nearly all reports are in", async () => {
  const cases = simulateCases(
    1,
    9,
    () => 200,
    () => 12,
  );
  const text = textOf(await reportOf(await readSeries(triangleOf(cases, 8), { triangle: "increments" })));
  expect(text).toContain("The longest delays have not had time to show");
  expect(text).not.toContain("95% within");
});
