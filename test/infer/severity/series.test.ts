import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import type { Series } from "../../../src/data/series.ts";
import { severity } from "../../../src/infer/severity/severity.ts";
import { epikin, epikinJson, scratchFolder } from "../../support/command.ts";
import { countsOf, covers, doubling, outbreak } from "../../support/line-lists.ts";
import { needData } from "../../support/needs.ts";

const delay = "gamma(14, 4)";
const made = (
  seed: number,
  height: (day: number) => number,
  size = 20_000,
  share: (day: number) => number = () => 0.05,
) => outbreak(seed, { size, days: 84, height, share, delay: [14, 4] });
const wave = (day: number) => Math.exp(-(((day - 35) / 9) ** 2) / 2);
const growing = made(1, doubling(10));
const width = ({ lower, upper }: { lower: number | null; upper: number | null }) => upper! / lower!;

test.for([1, 7])("with the delay given, counts by %i days give the ratio that the naive one halves", (step) => {
  const [{ ratio, naive, awaited, periods }] = severity(countsOf(growing, step), { delay }).ratios;
  expect(naive).toBeLessThan(0.025);
  expect(Math.abs(ratio.estimate / 0.05 - 1)).toBeLessThan(0.1);
  expect(Math.abs(awaited / growing.cases.filter(({ end }) => end >= 84 && end < Infinity).length - 1)).toBeLessThan(
    0.15,
  );
  expect(periods.at(-1)).toMatchObject({ unresolved: true, ratio: null });
});

test("the interval covers the truth in growing, steady and falling outbreaks", () => {
  const found = Array.from(
    { length: 45 },
    (_, i) => severity(countsOf(made(i + 1, doubling([14, Infinity, -14][i % 3]), 3000)), { delay }).ratios[0].ratio,
  );
  expect(found.filter((ratio) => covers(ratio, 0.05)).length).toBeGreaterThanOrEqual(41);
  expect(Math.max(...found.map(width))).toBeLessThan(2.5);
}, 30_000);

test("a whole wave shows the delay, and steady growth does not", () => {
  const [found] = severity(countsOf(made(2, wave))).ratios;
  expect([covers(found.ratio, 0.05), covers(found.delay.mean!, 14)]).toEqual([true, true]);
  expect(() => severity(countsOf(growing))).toThrow(/cannot show the delay to death.*`delay`/);
}, 30_000);

test("a ratio that steps down is followed by date of case", () => {
  const counts = countsOf(
    made(
      3,
      () => 1,
      40_000,
      (day) => (day < 42 ? 0.1 : 0.03),
    ),
  );
  const { periods } = severity(counts, { delay, period: 21 }).ratios[0];
  expect(periods.slice(0, 3).map(({ ratio }, i) => Math.abs(ratio!.estimate / [0.1, 0.1, 0.03][i] - 1) < 0.15)).toEqual(
    [true, true, true],
  );
});

test("over one wave, a falling ratio is not taken for a steady one with a shorter delay", () => {
  const share = (day: number) => 0.2 * 2 ** (-day / 42);
  const { periods } = severity(countsOf(made(7, wave, 20_000, share)), { period: 7 }).ratios[0];
  expect([2, 7].map((week) => covers(periods[week].ratio!, share(7 * week + 3)))).toEqual([true, true]);
}, 30_000);

test("series that start after the peak do not count earlier cases' deaths", () => {
  const { cases, deaths } = countsOf(made(4, doubling(-14), 60_000));
  const late = ({ kind, time, values }: Series): Series => ({ kind, time: time.slice(28), values: values.slice(28) });
  const [{ naive, ratio }] = severity({ cases: late(cases), deaths: late(deaths) }, { delay }).ratios;
  expect(naive).toBeGreaterThan(0.085);
  expect([covers(ratio, 0.05), width(ratio) < 1.6]).toEqual([true, true]);
});

test("scatter widens the interval, and corrections keep the total", () => {
  const { cases, deaths } = countsOf(
    made(5, () => 1),
    7,
  );
  const ratioOf = (values: number[]) => severity({ cases, deaths: { ...deaths, values } }, { delay }).ratios[0];
  const counts = deaths.values as number[];
  const plain = ratioOf(counts);
  expect(
    Math.log(width(ratioOf(counts.map((count, i) => Math.round(count * (i % 2 ? 1.5 : 0.5)))).ratio)),
  ).toBeGreaterThan(2 * Math.log(width(plain.ratio)));
  expect(ratioOf(counts.with(6, counts[6] + counts[7] + 30).with(7, -30)).events).toBe(plain.events);
});

test("no deaths give an upper limit, too many a warning, and people in hospital are refused", () => {
  const { cases } = countsOf(made(6, wave, 1000));
  const scaled = (factor: number): Series => ({ ...cases, values: cases.values.map((count) => factor * count!) });
  const [none] = severity({ cases, deaths: scaled(0) }, { delay: 0 }).ratios;
  expect(none.ratio).toEqual({ estimate: 0, lower: 0, upper: expect.closeTo(3.689 / none.cases, 5) });
  expect(severity({ cases, deaths: scaled(2) }, { delay: 0 }).concerns[0].code).toBe("ratio-above-one");
  expect(() => severity({ cases, admissions: { ...cases, kind: "prevalence" } })).toThrow(/new admissions are needed/);
});

test("the command reads one file, two files, standard input and a line list, and writes a page and a table", () => {
  const cwd = scratchFolder();
  const { cases, deaths } = countsOf(growing);
  const file = (header: string, ...series: Series[]) =>
    `date,${header}\n${cases.time.map((date, i) => [date, ...series.map(({ values }) => values[i])].join()).join("\n")}`;
  writeFileSync(join(cwd, "cases.csv"), file("new_cases", cases));
  writeFileSync(join(cwd, "deaths.csv"), file("new_deaths", deaths));
  const { ratio } = severity({ cases, deaths }, { delay }).ratios[0];
  expect(epikinJson(["severity", "cases.csv", "deaths.csv", "--delay", delay], { cwd }).ratios[0].ratio).toEqual(ratio);
  const input = file("new_cases,new_deaths,new_admissions", cases, deaths, deaths);
  const both = epikinJson(["severity", "-", "--delay", delay, "--admission-delay", delay], { input });
  expect(both.ratios).toMatchObject([
    { outcome: "death", ratio },
    { outcome: "admission", ratio },
  ]);
  expect(epikin(["severity", "cases.csv"], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/--deaths/),
  });
  const { stdout } = epikin([
    "severity",
    "examples/line-list.csv",
    "--out",
    join(cwd, "a.html"),
    "--out",
    join(cwd, "a.csv"),
  ]);
  expect(stdout).toMatch(/Case fatality ratio: .*Admission ratio: .*not of all infections/s);
  expect(readFileSync(join(cwd, "a.csv"), "utf8")).toMatch(/^outcome,scope.*\ndeath,overall,/);
  expect(readFileSync(join(cwd, "a.html"), "utf8")).toContain("<svg");
}, 60_000);

test("Germany's naive 1.5% of 4 April 2020 is less than half of the ratio", (context) => {
  const [{ naive, ratio }] = epikinJson([
    "severity",
    needData(context, "jhu/2020-04-04"),
    "--region",
    "Germany",
    "--delay",
    delay,
  ]).ratios;
  expect(naive).toBeCloseTo(0.015, 3);
  expect(ratio.estimate).toBeGreaterThan(2 * naive);
});

test("--region all is refused with what to give in its place", () => {
  const stderr = (input: string) => epikin(["severity", "-", "--region", "all"], { input }).stderr;
  expect(stderr("onset_date,county,death_date\n2025-01-01,Kent,2025-01-09\n2025-01-02,Avon,\n")).toMatch(
    /leave out --region.*--where "county=Kent"/s,
  );
  expect(stderr("date,county,new_cases,new_deaths\n2025-01-01,Kent,9,2\n2025-01-01,Avon,7,0\n")).toMatch(
    /one region at a time.*--sum/s,
  );
});
