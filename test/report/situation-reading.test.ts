// What a reader is told of small simulated files, from the file to the page.
import { expect, test } from "vitest";
import { pageToHtml, pageToText, situationView } from "../../src/charts-library.ts";
import type { Series } from "../../src/data/series.ts";
import { situation, type SituationResult } from "../../src/library.ts";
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
  expect(text).toMatch(/Local cases, latest week +70\n[^]*had 70 local cases.*21 were imported.*forecast of local/);
});
