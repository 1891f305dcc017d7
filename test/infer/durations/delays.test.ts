import { expect, test } from "vitest";
import { lastBeforeStrays } from "../../../src/data/stray-dates.ts";
import { readTable } from "../../../src/data/table/read-table.ts";
import { durations, type DurationsOptions } from "../../../src/infer/durations/durations.ts";
import { betweenDates, edgeAfter } from "../../../src/infer/durations/whole-days.ts";
import { exponentialLaw } from "../../../src/numerics/distributions/exponential.ts";
import { readDelay } from "../../../src/observe/delay.ts";
import { epikinJson } from "../../support/command.ts";
import { covers, dateOf, doubling, listOf, outbreak } from "../../support/line-lists.ts";
import { needData } from "../../support/needs.ts";

async function fit(text: string, options: DurationsOptions = {}) {
  const result = durations(await readTable(text), options);
  return { ...result, delay: result.delay!, codes: result.concerns!.map(({ code }) => code) };
}

const growing = outbreak(1, { size: 6000, days: 50, height: doubling(5), delay: [6, 3] });
const reported = listOf(growing, "onset,report", { ended: true });
const small = listOf(outbreak(2, { size: 150, days: 40, delay: [4, 2] }), "onset,report", { ended: true });

test("between dates, an exponential delay of mean m is over k days with chance m (1 − e^(−1/m)) e^(−k/m)", () => {
  const dated = betweenDates(exponentialLaw(3), 1);
  for (const k of [0, 1, 5, 20])
    expect(dated.survival(edgeAfter(k, 1)) / (3 * -Math.expm1(-1 / 3) * Math.exp(-k / 3))).toBeCloseTo(1, 4);
});

test("in a growing outbreak the plain mean is a fifth too short, and the estimate is not", async () => {
  const { delay, nonparametric, codes } = await fit(reported);
  expect(delay.naiveMean).toBeLessThan(4.9);
  expect(Math.abs(delay.mean.estimate - 6)).toBeLessThan(0.25);
  expect(covers(delay.sd, 6 / Math.sqrt(3))).toBe(true);
  expect(covers(delay.quantiles[2], 5.348)).toBe(true);
  expect(readDelay(delay.law, "delay")?.values[0]).toBeCloseTo(delay.mean.estimate, 2);
  // The true survival at 5.5 days is 0.481.
  expect(nonparametric.find(({ to }) => to === 5.5)?.survival).toBeCloseTo(0.481, 1);
  expect([delay.asOf, delay.unended, codes]).toEqual([dateOf(49), "truncated", []]);
  expect((await fit(reported, { complete: true })).delay.mean.estimate).toBeCloseTo(delay.naiveMean, 1);
});

test("the mean's interval covers the truth in growing, steady and falling outbreaks", async () => {
  let covered = 0;
  for (let seed = 1; seed <= 24; seed++) {
    const made = outbreak(seed, { size: 300, days: 30, height: doubling([7, Infinity, -14][seed % 3]), delay: [4, 3] });
    covered += Number(covers((await fit(listOf(made, "onset,report", { ended: true }))).delay.mean, 4));
  }
  expect(covered).toBeGreaterThanOrEqual(21);
}, 60_000);

test("delays that mostly end on their own day are estimated, and weekly dates count as weeks", async () => {
  const brief = outbreak(3, { size: 3000, days: 30, delay: [0.5, 2] });
  expect((await fit(listOf(brief, "a,b", { ended: true }))).delay.mean.estimate).toBeCloseTo(0.5, 1);
  const { days, cases } = outbreak(4, { size: 3000, days: 140, delay: [10, 4] });
  const weekly = cases.map(({ onset, end }) => ({ onset: onset - (onset % 7), end: end - (end % 7) }));
  const { delay } = await fit(listOf({ days, cases: weekly }, "a,b", { ended: true }));
  expect([covers(delay.mean, 10), covers(delay.sd, 5)]).toEqual([true, true]);
});

test("blanks are left out or taken as still going on, and neither corrects twice", async () => {
  const all = listOf(growing, "admitted,left");
  const [never, ongoing] = [await fit(all), await fit(all, { blank: "ongoing" })];
  expect(never.delay.mean).toEqual((await fit(reported)).delay.mean);
  expect(ongoing.counts.rightCensored).toBe(growing.cases.filter(({ end }) => end >= 50).length);
  expect(Math.abs(ongoing.delay.mean.estimate - 6)).toBeLessThan(0.15);
  expect(ongoing.delay.mean.upper).toBeLessThan(never.delay.mean.upper!);
  const deaths = outbreak(5, { size: 600, days: 90, share: () => 0.3, delay: [6, 3] });
  expect((await fit(listOf(deaths, "onset,death"), { blank: "ongoing" })).codes).toContain("stale-blanks");
  await expect(fit(small, { blank: "ongoing" })).rejects.toThrow(/every row has its "report"/);
});

test("an as-of date gives what the list gave then", async () => {
  const then = await fit(listOf({ ...growing, days: 35 }, "onset,report", { ended: true }));
  expect((await fit(reported, { asOf: dateOf(34) })).delay.mean).toEqual(then.delay.mean);
});

test("a list too young to show the tail leaves the mean open, and says so", async () => {
  const young = outbreak(6, { size: 1500, days: 12, height: doubling(3), delay: [20, 2] });
  const { delay, codes } = await fit(listOf(young, "onset,report", { ended: true }));
  expect([delay.mean.upper, codes.includes("truncated-mean")]).toEqual([null, true]);
});

test("the columns are found in either order, named as bounds, counted, or written day first", async () => {
  const { mean } = (await fit(small)).delay;
  const rows = small.trim().split("\n").slice(1);
  const counts = new Map<string, number>();
  for (const row of rows) counts.set(row, (counts.get(row) ?? 0) + 1);
  for (const [text, options] of [
    [small.replace(/(.*),(.*)/g, "$2,$1"), {}],
    [small, { lower: "onset", upper: "report" }],
    [`onset,report,count\n${[...counts].join("\n")}`, {}],
    [small.replace(/(\d{4})-(\d\d)-(\d\d)/g, "$3/$2/$1"), {}],
  ] as const)
    expect((await fit(text, options)).delay.mean.estimate).toBeCloseTo(mean.estimate, 6);
});

test("slips in the dates get plain messages", async () => {
  const line = small.trim().split("\n").length + 1;
  expect((await fit(`${small}2025-01-20,2025-01-10\n`)).warnings).toContainEqual(
    expect.stringMatching(`line ${line}, where "report" is before "onset"`),
  );
  expect((await fit(`${small}2025-01-20,2026-01-22\n`, { complete: true })).codes).toEqual(
    expect.arrayContaining(["lone-latest-date", "stray-delay"]),
  );
  await expect(fit(`${small}2025-01-20,soon\n`)).rejects.toThrow(`Line ${line}: "soon" in "report" is not a date`);
  await expect(fit(small, { start: "report", end: "onset" })).rejects.toThrow(/earlier event as `start`/);
  await expect(fit(small, { asOf: "2024-12-01" })).rejects.toThrow(/before the data, which start on 2025-01-01/);
  await expect(fit(small, { asOf: "2025-01-20", complete: true })).rejects.toThrow(/does not go with/);
  await expect(fit("days\n1\n2\n3\n", { asOf: "2025-01-20" })).rejects.toThrow(/two columns of dates/);
});

test("the HUS list's delay is seen to shorten", (context) => {
  const { delay, concerns } = epikinJson([
    "durations",
    needData(context, "late-reports/germany_hus_2011_line_list.csv"),
  ]);
  expect([delay.start, delay.asOf, covers(delay.mean, delay.naiveMean)]).toEqual(["dHosp", "2011-07-05", true]);
  expect(concerns.map(({ code }: { code: string }) => code)).toEqual(["delay-changed"]);
});

test.each([
  ["a mistyped year", `${dateOf(40)},${dateOf(410)}\n`],
  ["a date three weeks after the rest", `${dateOf(40)},${dateOf(70)}\n`],
  ["a whole row in the wrong year, and another slip", `${dateOf(405)},${dateOf(410)}\n${dateOf(40)},${dateOf(60)}\n`],
])("%s does not set the as-of date, and its line is named", async (_, rows) => {
  const [plain, { delay, warnings }] = [await fit(reported), await fit(reported + rows)];
  expect([delay.asOf, delay.mean]).toEqual([dateOf(49), plain.delay.mean]);
  expect(warnings).toEqual([
    expect.stringMatching(`line ${reported.trim().split("\n").length + 1}, a date stands apart`),
  ]);
});

test("the last stragglers of an outbreak that is over are seldom taken for slips", () => {
  const cut = Array.from({ length: 100 }, (_, seed) => {
    const { cases } = outbreak(seed, { size: 500, days: 60, height: doubling(-10), delay: [10, 2] });
    return lastBeforeStrays(cases.map(({ end }) => Math.floor(end))) !== undefined;
  });
  expect(cut.filter(Boolean).length).toBeLessThanOrEqual(2);
});

test("numbered days give what their dates give", async () => {
  const numbered = small.replace(/\d{4}-\d\d-\d\d/g, (date) =>
    String((Date.parse(date) - Date.parse(dateOf(0))) / 864e5),
  );
  expect((await fit(numbered)).delay.mean).toEqual((await fit(small)).delay.mean);
  const { delay } = await fit(numbered.replace("onset,report", "a,b"), { start: "a", end: "b", asOf: "30", from: 5 });
  expect([delay.asOf, delay.mean]).toEqual([
    "day 30",
    (await fit(small, { asOf: dateOf(30), from: dateOf(5) })).delay.mean,
  ]);
  await expect(fit(`${numbered}1.5,3\n`)).rejects.toThrow(/holds fractions/);
  await expect(fit(`onset,b\n${dateOf(0)},3\n`, { start: "onset", end: "b" })).rejects.toThrow(
    /"b" holds plain numbers/,
  );
});
