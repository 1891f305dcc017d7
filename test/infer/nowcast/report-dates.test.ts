import { randomLcg } from "d3-random";
import { describe, expect, test } from "vitest";
import type { DataOptions } from "../../../src/data/options.ts";
import { readSeries } from "../../../src/data/read-series.ts";
import { nowcastOf } from "../../../src/infer/nowcast/nowcast.ts";
import { correlation, mean, median, quantile } from "../../../src/numerics/statistics.ts";
import {
  atAge,
  type Case,
  codesOf,
  countsOf,
  date,
  holds,
  present,
  simulateCases,
  triangleOf,
  trueShare,
} from "./reports.ts";

const nowcast = async (text: string, options: DataOptions = {}) => present(nowcastOf(await readSeries(text, options)));
const cut = (cases: Case[], asOf: number, options: DataOptions = {}) =>
  nowcast(triangleOf(cases, asOf), { asOf: date(asOf), ...options });
const expectNear = (value: number | null, truth: number, part: number) =>
  expect(Math.abs((value ?? NaN) / truth - 1)).toBeLessThan(part);
const steady = simulateCases(1, 70, () => 300);

/** Copies of the daily counts, each of which ends on its own day. */
const copiesOf = (days: number[], countsOn: (asOf: number) => number[]) =>
  `as_of,date,value\n${days.flatMap((asOf) => countsOn(asOf).map((count, day) => `${date(asOf)},${date(day)},${count}`)).join("\n")}`;

describe("a nowcast from report dates", () => {
  test("finds the true shares and delay while cases grow, which shortens the delays that are seen", async () => {
    const cases = simulateCases(2, 60, (day) => 15 * Math.exp(0.08 * day));
    const result = await cut(cases, 59);
    for (const age of [2, 4, 8]) expectNear(atAge(result, age).share, trueShare(age), 0.1);
    expect(
      mean(cases.filter(({ reported }) => reported <= 59).map(({ day, reported }) => reported - day)),
    ).toBeLessThan(5.3);
    expectNear(result.delay?.mean.estimate ?? NaN, 6, 0.06);
    expect(result.delay?.median).toBe(5);
    expect(codesOf(result)).toEqual(["late-reports"]);
  });
  test("has intervals that hold the eventual counts as often as they say", async () => {
    const [wide, narrow]: number[][] = [[], []];
    for (let seed = 1; seed <= 30; seed++) {
      const cases = simulateCases(seed, 50, (day) => 40 * Math.exp(Math.sin(day / 15 + seed)));
      const [result, truth] = [await cut(cases, 49), countsOf(cases, 50)];
      for (const count of result.counts.slice(-7)) {
        wide.push(Number(holds(count, truth[count.row])));
        narrow.push(Number(holds(count, truth[count.row], 0.5)));
      }
    }
    expect(mean(wide)).toBeGreaterThan(0.92);
    expect(mean(narrow)).toBeGreaterThan(0.45);
    expect(mean(narrow)).toBeLessThan(0.75);
  });
  test("gives the same whole, joint draws each time, none below what is reported", async () => {
    const result = await cut(steady, 69);
    expect((await cut(steady, 69)).counts.at(-1)).toEqual(result.counts.at(-1));
    for (const { draws, reported } of result.counts)
      expect(draws.every((draw) => Number.isInteger(draw) && draw >= reported)).toBe(true);
    expect(correlation(atAge(result, 0).draws, atAge(result, 1).draws)).toBeGreaterThan(0.1);
  });
  test("follows a delay that has shortened", async () => {
    const result = await cut(
      simulateCases(
        3,
        90,
        () => 300,
        (day) => (day < 55 ? 8 : 3),
      ),
      89,
    );
    expectNear(atAge(result, 2).share, trueShare(2, 3), 0.15);
  });
  test("knows that Sunday's reports are few and come on Monday", async () => {
    const cases = simulateCases(
      4,
      70,
      () => 300,
      () => 2,
    ).map((each, index) => ({
      ...each,
      reported: each.reported + Number(each.reported % 7 === 6 && index % 10 > 0),
    }));
    const sunday = 0.9 * trueShare(1, 2) + 0.1 * trueShare(2, 2);
    expectNear(atAge(await cut(cases, 69), 2).share, sunday, 0.06);
    expectNear(atAge(await cut(cases, 66), 2).share, trueShare(2, 2), 0.06);
  });
  test("takes days without any report as a pause", async () => {
    const result = await cut(
      steady.filter(({ reported }) => reported <= 67),
      69,
    );
    expect(result.series.time.at(-1)).toBe(date(69));
    expect([0, 1].map((age) => atAge(result, age).share)).toEqual([null, null]);
    expectNear(atAge(result, 5).share, trueShare(3), 0.1);
    expectNear(median(atAge(result, 0).draws), 300, 0.2);
    expect(codesOf(result)).toContain("reports-paused");
  });
  test("is wide, and says so, while the longest delays cannot yet be seen", async () => {
    const cases = simulateCases(
      5,
      6,
      () => 100,
      () => 9,
    );
    const result = await cut(cases, 5);
    expect(codesOf(result)).toContain("unseen-delays");
    expect(holds(result.counts[0], countsOf(cases, 6)[0])).toBe(true);
    expect(quantile(result.counts[0].draws, 0.975) / quantile(result.counts[0].draws, 0.025)).toBeGreaterThan(2);
  });
  test("is not misled by the rush of reports when an outbreak is noticed", async () => {
    const cases = simulateCases(
      6,
      36,
      () => 30,
      () => 3,
    ).map((each, index) => ({
      ...each,
      reported: Math.max(each.reported, 25 + (index % 4)),
    }));
    expectNear(median(atAge(await cut(cases, 35), 4).draws), countsOf(cases, 36)[31], 0.3);
  });
  test("is not misled by a first report that holds all that came before", async () => {
    const cases = steady.map((each) => ({ ...each, reported: Math.max(each.reported, 60) }));
    expectNear(atAge(await cut(cases, 69), 3).share, trueShare(3), 0.12);
  });
  test("counts by week, with a last week that is not over", async () => {
    const list = `onset,report_date\n${steady.flatMap(({ day, reported }) => (reported <= 67 ? `${date(day)},${date(reported)}` : [])).join("\n")}`;
    const result = await nowcast(list, { countBy: "week" });
    const last = atAge(result, 0);
    const age = 67 - 7 * last.row;
    expectNear(last.share, mean([0, 1, 2, 3, 4, 5, 6].map((day) => (age < day ? 0 : trueShare(age - day)))), 0.1);
  });
  test("goes no further than the date at which the series was cut", async () => {
    const result = await cut(steady, 69, { from: date(10), to: date(65) });
    expect(result.series.time.at(-1)).toBe(date(65));
    expectNear(atAge(result, 0).share, trueShare(4), 0.1);
    expect(nowcastOf(await readSeries(triangleOf(steady, 69), { to: date(35) }))).toBeNull();
  });
  test.each([
    [3, 0.05],
    [3, 0.4],
    [7, 0.4],
  ])("sees that reports have slowed for %d days to %d of their pace", async (days, pace) => {
    const random = randomLcg(0.3);
    const cases = steady.map((each) =>
      each.reported > 69 - days && random() > pace ? { ...each, reported: 99 } : each,
    );
    const result = await cut(cases, 69);
    const facts = result.concerns.find(({ code }) => code === "reports-slowed")?.facts;
    expect(facts?.days).toBe(days);
    expect(facts?.pace).toBeCloseTo(pace, 1);
    for (const age of [1, 2, 3, 4, 5, 6])
      expect(holds(atAge(result, age), countsOf(steady, 70)[69 - age], 0.99)).toBe(true);
  });
  test("does not take a real fall for slow reports", async () => {
    const cases = simulateCases(3, 70, (day) => (day < 62 ? 300 : 100));
    const result = await cut(cases, 69);
    expect(codesOf(result)).toEqual(["late-reports"]);
    expectNear(median(atAge(result, 5).draws), 100, 0.3);
  });
  test("takes busy reports that stop dead for a pause, however long", async () => {
    const result = await nowcast(triangleOf(steady, 69), { asOf: date(99) });
    expect(codesOf(result)).toContain("reports-paused");
    expect(atAge(result, 20).share).toBeNull();
  });
  test("does not take the zeros that fill a wide triangle for reports", async () => {
    const delays = Array.from({ length: 21 }, (_, delay) => delay);
    const wide = (filler: string) =>
      [
        `date,${delays.map((delay) => `d${delay}`).join()}`,
        ...Array.from({ length: 70 }, (_, row) => {
          const own = steady.filter(({ day }) => day === row);
          const cell = (delay: number) => own.filter(({ reported }) => reported === row + delay).length;
          return `${date(row)},${delays.map((delay) => (row + delay > 69 ? filler : cell(delay))).join()}`;
        }),
      ].join("\n");
    const [filled, blank] = [await nowcast(wide("0")), await nowcast(wide(""))];
    expect(filled.asOf).toBe(date(69));
    expect(filled.counts).toEqual(blank.counts);
  });
  test("is carried on with zeros long after the last case", async () => {
    const ended = simulateCases(1, 70, (day) => 300 * Math.exp(-day / 10));
    const result = await cut(ended, 400);
    expect(result.series.values).toHaveLength(401);
    expect(Math.max(...atAge(result, 0).draws)).toBe(0);
    expect(codesOf(result)).toEqual(["reports-stopped"]);
    await expect(cut(ended, 40_000)).rejects.toThrow(/rows after their last/);
  });
  test("is the same for plain times, and in proportion for rates", async () => {
    const series = await readSeries(triangleOf(steady, 69));
    const triangle = series.triangle ?? expect.unreachable();
    const day = (text: string | number) => (Date.parse(String(text)) - Date.parse(date(0))) / 86_400_000;
    const plain = present(
      nowcastOf({
        kind: "incidence",
        time: series.time.map(day),
        values: series.values.map((value) => (value ?? 0) / 700),
        triangle: {
          asOf: 69,
          time: triangle.time.map(day),
          reported: triangle.reported.map(day),
          values: triangle.values.map((value) => value / 700),
        },
      }),
    );
    expectNear(median(atAge(plain, 3).draws), median(atAge(present(nowcastOf(series)), 3).draws) / 700, 0.05);
  });
  test("takes monthly counts", async () => {
    const month = (index: number) => new Date(Date.UTC(2020, index + 1, 0)).toISOString().slice(0, 10);
    const cases = simulateCases(
      7,
      36,
      () => 500,
      () => 2,
    );
    const result = await nowcast(
      triangleOf(
        cases.filter(({ reported, day }) => day < 35 || reported > 35),
        35,
        month,
      ),
    );
    expect(result.series.time.at(-1)).toBe(month(35));
    expectNear(atAge(result, 1).share, trueShare(1, 2), 0.1);
  });
  test("is null where every case is reported on its day, or there is none", async () => {
    const prompt = await readSeries(
      triangleOf(
        steady.map(({ day }) => ({ day, reported: day })),
        69,
      ),
    );
    expect(nowcastOf(prompt)).toBeNull();
    const series = await readSeries(triangleOf(steady, 69));
    expect(nowcastOf({ ...series, values: series.values.map(() => 0) })).toBeNull();
    expect(nowcastOf({ ...series, kind: "prevalence" })).toBeNull();
  });
  test("says that it does not use a given delay", async () => {
    const result = present(nowcastOf(await readSeries(triangleOf(steady, 69)), { reportDelay: 20 }));
    expectNear(atAge(result, 4).share, trueShare(4), 0.1);
    expect(codesOf(result)).toContain("unused-delay");
  });
  test("gives finite numbers for short, sparse and erratic triangles", () => {
    const random = randomLcg(0.3);
    const upTo = (most: number) => Math.floor(random() * (most + 1));
    let made = 0;
    for (let run = 0; run < 300; run++) {
      const [days, size, isCopies] = [1 + upTo(run % 2 ? 4 : 25), 10 ** upTo(6), run % 3 === 0];
      const [time, reported, changes, values]: number[][] = [[], [], [], []];
      for (let day = 0; day < days; day++) {
        values.push(0);
        for (let when = day + upTo(2); when <= days; when += 1 + upTo(5)) {
          const change = random() < 0.2 ? -upTo(values[day]) : Math.ceil(size * random() ** 6);
          [time[time.length], reported[reported.length], changes[changes.length]] = [day, when, change];
          values[day] += change;
        }
      }
      const copies = [...new Set(reported)].sort((a, b) => a - b);
      if (copies.length < 2) continue;
      const triangle = { asOf: days, time, reported, values: changes, ...(isCopies && { copies }) };
      const result = nowcastOf({ kind: "incidence", time: [...values.keys()], values, triangle });
      made += Number(result !== null);
      for (const { share, shareSd, draws } of result?.counts ?? [])
        expect((share ?? 1) > 0 && shareSd < Infinity && draws.every((draw) => draw >= 0 && draw < Infinity)).toBe(
          true,
        );
      expect(result?.delay?.mean.upper ?? 0).toBeLessThan(Infinity);
    }
    expect(made).toBeGreaterThan(150);
  });
});

describe("a nowcast from dated copies", () => {
  test.each([
    ["weekly", [27, 34, 41, 48, 55, 62, 69], 0.12],
    ["irregular", [30, 33, 38, 40, 45, 48, 52, 57, 59, 62, 66, 69], 0.2],
  ])("finds the shares of daily counts from %s ones", async (_, days, tolerance) => {
    const result = await nowcast(copiesOf(days, (asOf) => countsOf(steady, asOf + 1, asOf)));
    for (const age of [3, 5, 9]) expectNear(atAge(result, age).share, trueShare(age), tolerance);
  });
  test("revises down what earlier copies revised down, and invents no row", async () => {
    const truth = countsOf(steady, 70);
    const countsOn = (asOf: number) =>
      truth.slice(0, asOf - 1).map((count, day) => (asOf - day < 5 ? Math.round(1.25 * count) : count));
    const result = await nowcast(
      copiesOf(
        Array.from({ length: 30 }, (_, copy) => 40 + copy),
        countsOn,
      ),
      { asOf: date(72) },
    );
    expect(result.series.time.at(-1)).toBe(date(67));
    expectNear(atAge(result, 0).share, 1.25, 0.03);
    expectNear(median(atAge(result, 0).draws), truth[67], 0.03);
  });
  test("expects neither a slip nor a change of definition to come again", async () => {
    const truth = countsOf(steady, 70);
    const countsOn = (asOf: number) =>
      truth.slice(0, asOf + 1).map((count) => count * (asOf === 55 ? 2 : 1) * (asOf >= 62 ? 3 : 1));
    const series = await readSeries(
      copiesOf(
        Array.from({ length: 20 }, (_, copy) => 50 + copy),
        countsOn,
      ),
    );
    for (const { draws, reported } of present(nowcastOf(series)).counts) expectNear(median(draws), reported, 0.03);
  });
});
