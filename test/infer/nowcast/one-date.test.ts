import { randomLcg, randomPoisson } from "d3-random";
import { describe, expect, test } from "vitest";
import { readSeries } from "../../../src/data/read-series.ts";
import type { Series } from "../../../src/data/series.ts";
import { nowcastOf } from "../../../src/infer/nowcast/nowcast.ts";
import { mean, median, sum } from "../../../src/numerics/statistics.ts";
import { atAge, codesOf, countsOf, date, holds, listOf, present, simulateCases, trueShare } from "./reports.ts";

const seeds = (count: number) => Array.from({ length: count }, (_, index) => index + 1);
const table = (values: (number | null)[], step = 1, timeName = "date"): Series => ({
  kind: "incidence",
  time: values.map((_, row) => date(step * row)),
  values,
  timeName,
});
const weekly = (values: number[]) =>
  table(
    seeds(values.length / 7).map((week) => sum(values.slice(7 * week - 7, 7 * week))),
    7,
  );
/** Rt is about 1.4, and there are `size` cases on the last of 63 days. */
const growing = (seed: number, size: number) => simulateCases(seed, 63, (day) => size * Math.exp(0.07 * (day - 62)));
function noisy(seed: number, days: number, expected: (day: number) => number): number[] {
  const poisson = randomPoisson.source(randomLcg(seed / 1000));
  return Array.from({ length: days }, (_, day) => poisson(expected(day))());
}

describe("a nowcast from a given delay", () => {
  const series = table(countsOf(growing(1, 200), 63, 62));
  test("has the law's shares, and takes a number as a mean", () => {
    const result = present(nowcastOf(series, { reportDelay: "gamma(6, 3)" }));
    for (const age of [2, 5, 10]) expect(atAge(result, age).share).toBeCloseTo(trueShare(age), 1.5);
    expect(result.delay?.mean.estimate).toBeCloseTo(6, 0.5);
    expect(atAge(result, 0).share).toBeNull();
    expect(codesOf(result)).toEqual(["given-delay"]);
    expect(nowcastOf(series, { reportDelay: 6 })?.counts.at(-3)).toEqual(atAge(result, 2));
  });
  test("holds the eventual counts though the delay is a little off", () => {
    const held = seeds(12).flatMap((seed) => {
      const cases = growing(seed, 100);
      const result = present(nowcastOf(table(countsOf(cases, 63, 62)), { reportDelay: seed % 2 ? 5.3 : 6.8 }));
      return result.counts.slice(-7).map((count) => Number(holds(count, countsOf(cases, 63)[count.row])));
    });
    expect(mean(held)).toBeGreaterThan(0.9);
  });
  test("averages over the days of a week, in dates or in plain weeks", () => {
    const weeks = weekly(countsOf(growing(1, 200), 63, 62));
    const plain = { ...weeks, time: seeds(9), timeName: "t" };
    for (const result of [nowcastOf(weeks, { reportDelay: 6 }), nowcastOf(plain, { reportDelay: 6, timeUnit: "week" })])
      expect(atAge(present(result), 0).share).toBeCloseTo(mean(seeds(7).map((day) => trueShare(day - 1))), 1.5);
  });
  test("carries a list on to the day it was drawn up, but not a table", async () => {
    const options = { reportDelay: 6, asOf: date(65) };
    const list = await readSeries(listOf(growing(1, 200), 62, "onset"));
    expect(nowcastOf(list, options)?.series.time.at(-1)).toBe(date(65));
    const result = present(nowcastOf(series, options));
    expect(result.series).toBe(series);
    expect(atAge(result, 0).share).toBeCloseTo(trueShare(3), 1.5);
  });
  test("takes a busy list that stops well before it was drawn up for a pause", async () => {
    const list = await readSeries(listOf(growing(1, 200), 62, "onset"));
    const result = present(nowcastOf(list, { reportDelay: 6, asOf: date(72) }));
    expect(codesOf(result)).toContain("reports-paused");
    expect(holds(atAge(result, 15), countsOf(growing(1, 200), 63)[57])).toBe(true);
    const lately = present(nowcastOf(await readSeries(listOf(growing(1, 200), 62, "onset")), { asOf: date(72) }));
    expect(lately.counts.length).toBeGreaterThan(17);
  });
  test("fills a missing count from the course", () => {
    const count = atAge(present(nowcastOf({ ...series, values: series.values.with(57, null) }, { reportDelay: 6 })), 5);
    expect(count.share).toBeNull();
    expect(holds(count, 200 * Math.exp(-0.35), 0.8)).toBe(true);
  });
  test("is doubted where the counts were complete", () => {
    const complete = table(countsOf(growing(1, 200), 63));
    expect(codesOf(present(nowcastOf(complete, { reportDelay: 6 })))).toContain("delay-too-long");
  });
  test("of 0 says that the counts are complete, however they look", () => {
    expect(nowcastOf(series)?.basis).toBe("looks-incomplete");
    expect(nowcastOf(series, { reportDelay: 0 })).toBeNull();
  });
  test.each([
    [{ reportDelay: -2 }, /`reportDelay`/],
    [{ reportDelay: "soon" }, /`reportDelay: "soon"`/],
    [{ reportDelay: "gamma(6)" }, /`reportDelay/],
    [{ reportDelay: 5000 }, /too new.*`reportDelay`/],
    [{ asOf: "yesterday" }, /`asOf`.*year-month-day/],
    [{ asOf: date(20) }, /before the last count, of 2024-03-03/],
  ])("refuses %j", (options, message) => {
    expect(() => nowcastOf(series, options)).toThrow(message);
  });
});

describe("a tail that looks incomplete", () => {
  test.each([
    ["onset", 300, 20],
    ["date", 300, 20],
    ["date", 30, 19],
    ["fecha_inicio_sintomas", 12, 16],
  ])("is found in a list by %s with %d cases a day", async (heading, size, fewest) => {
    const rows: number[] = [];
    for (const seed of seeds(20)) {
      const result = nowcastOf(await readSeries(listOf(growing(seed, size), 62, heading)));
      if (result) rows.push(62 - result.counts[0].row + 1);
    }
    expect(rows.length).toBeGreaterThanOrEqual(fewest);
    expect(trueShare(median(rows))).toBeGreaterThan(0.9);
    expect(median(rows)).toBeLessThan(16);
  });
  test("is found in weekly counts", () => {
    const results = seeds(10).map((seed) => nowcastOf(weekly(countsOf(growing(seed, 200), 63, 62))));
    expect(results.map((result) => result?.counts.length)).toEqual(seeds(10).map(() => 2));
  });
  test("is drawn from the course before it, and the reader's note names the same rows", async () => {
    const cases = growing(1, 300);
    const series = await readSeries(listOf(cases, 62, "onset"));
    const result = present(nowcastOf(series));
    for (const count of result.counts) {
      expect(count.share).toBeNull();
      expect(Math.min(...count.draws)).toBeGreaterThanOrEqual(count.reported);
      expect(holds(count, countsOf(cases, 63)[count.row])).toBe(true);
    }
    expect(median(atAge(result, 0).draws)).toBeGreaterThan(countsOf(cases, 63)[50]);
    expect(series.health.map(({ message }) => message).join()).toContain(`The last ${result.counts.length} counts`);
    expect(result.concerns).toMatchObject([{ code: "incomplete-end", options: ["reportDelay"] }]);
  });
  test("costs one row where only the last count is short", () => {
    const values = noisy(1, 63, (day) => (day === 62 ? 60 : 200));
    expect(nowcastOf(table(values))?.counts).toHaveLength(1);
    expect(nowcastOf(weekly(values.fill(0, 58)))?.counts).toHaveLength(1);
  });
  test("is not seen in a lockdown, whenever the counts are cut", () => {
    const values = noisy(2, 90, (day) => 2000 * Math.exp(-0.01 * (day - 45) - 0.09 * Math.hypot(day - 45, 5)));
    const flagged = seeds(50).filter((cut) => nowcastOf(table(values.slice(0, 40 + cut))));
    expect(flagged.length).toBeLessThanOrEqual(1);
  });
  test("is not seen in an outbreak that ends, though it is dated by onset", () => {
    const ended = seeds(20).map((seed) => noisy(seed, 50, (day) => 30 * Math.exp(-(((day - 22) / 11) ** 2))));
    expect(ended.filter((values) => nowcastOf(table(values, 1, "onset"))).length).toBeLessThanOrEqual(1);
  });
  test("is not seen in a weekend, a pause in reports, or the number who are ill", () => {
    expect(nowcastOf(table(noisy(3, 63, (day) => [200, 200, 200, 200, 200, 80, 30][day % 7])))).toBeNull();
    expect(nowcastOf(table(noisy(3, 63, () => 200).fill(0, 60)))).toBeNull();
    expect(nowcastOf({ ...table(countsOf(growing(1, 200), 63, 62)), kind: "prevalence" })).toBeNull();
  });
  test("needs more evidence in a running total than in a list", async () => {
    const found = { list: 0, total: 0 };
    for (const seed of seeds(20)) {
      const cases = growing(seed, 6);
      const rows = countsOf(cases, 63, 62).map((_, day, all) => `${date(day)},${sum(all.slice(0, day + 1))}`);
      found.list += Number(nowcastOf(await readSeries(listOf(cases, 62, "date"))) !== null);
      found.total += Number(nowcastOf(await readSeries(`date,cumulative_cases\n${rows.join("\n")}`)) !== null);
    }
    expect(found.total).toBeLessThan(found.list);
  });
});
