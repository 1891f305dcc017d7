import { randomLcg, randomPoisson } from "d3-random";
import { describe, expect, test } from "vitest";
import type { DataOptions } from "../../src/data/options.ts";
import { readSeries } from "../../src/data/read-series.ts";
import { fit } from "../../src/infer/fit/fit.ts";
import { builtinModel } from "../../src/model/catalogue.ts";
import { forecast } from "../../src/study/forecast/forecast.ts";
import { columns, daily, file, input, march, refusal, shown } from "../support/reading.ts";

const source = randomLcg(0.31);
const poisson = (mean: number) => randomPoisson.source(source)(mean)();
const days = (length: number) => [...Array(length).keys()];
const withoutBlanks = (text: string) => text.replace(/^.*,\n/gm, "");
const nextWeek = async (text: string | Buffer, options: DataOptions = {}) =>
  (await forecast(await readSeries(text, options))).forecasts[0].quantiles[11];
const asks = async (text: string, options: DataOptions = {}) =>
  (await readSeries(text, options)).health.some(({ kind }) => kind === "absent");

describe("a blank, or an absent row,", () => {
  const text = daily("new_cases", [40, 50, 45, 44, "", "", 150, 60, "<5", 30]);
  test.each<[DataOptions["absent"], (number | null)[], number]>([
    ["zero", [40, 50, 45, 44, 0, 0, 150, 60, null, 30], 1],
    ["missing", [40, 50, 45, 44, null, null, 150, 60, null, 30], 1],
    ["later", [40, 50, 45, 44, null, null, 150, 60, null, 30], 3],
  ])("can be %s, while a withheld count stays unknown", async (absent, values, span) => {
    for (const written of [text, withoutBlanks(text)])
      expect(await readSeries(written, { absent })).toMatchObject({ values, spans: Array(10).fill(1).with(6, span) });
  });
  test("is 0 between rows too sparse to keep a rhythm", async () => {
    expect(await shown("date,new_cases / 2021-03-01,1 / 2021-03-03,2 / 2021-03-08,1", { absent: "zero" })).toBe(
      "03-01=1 03-02=0 03-03=2 03-04=0 03-05=0 03-06=0 03-07=0 03-08=1",
    );
  });
  test("that is zero leaves a running total standing", async () => {
    expect((await readSeries(daily("cum_cases", [3, 5, "", 9]), { absent: "zero" })).values).toEqual([null, 2, 0, 4]);
  });
  test("of one province makes the sum missing, unless it is zero", async () => {
    const [open, zero] = await Promise.all(
      [undefined, "zero" as const].map((absent) =>
        readSeries(input("absent-row-means-zero.csv"), { sum: true, absent }),
      ),
    );
    expect([open.values[2], open.warnings]).toEqual([null, [expect.stringContaining("absent")]]);
    expect(zero.values).toEqual([13, 21, 33, 61, 96, 128, 110, 81, 51, 27, 18, 11]);
  });
  test("of one age group adds nothing to new counts, and leaves its running total standing", async () => {
    const rows = "2021-03-01,a,5 / 2021-03-01,b,20 / 2021-03-02,b,24 / 2021-03-03,a,6 / 2021-03-03,b,30";
    expect([
      await shown(`date,age,new_cases / ${rows}`, { sum: true }),
      await shown(`date,age,new_cases / ${rows}`, { sum: true, absent: "missing" }),
      await shown(`date,age,cum_cases / ${rows}`, { sum: true }),
    ]).toEqual(["03-01=25 03-02=24 03-03=36", "03-01=25 03-02=null 03-03=36", "03-01=null 03-02=4 03-03=7"]);
  });
  test("of a large age group that is late makes the sum missing, and not small", async () => {
    const rows = days(6).flatMap((day) => [
      `${march(day)},young,${300 + (day % 2)}`,
      ...(day < 5 ? [`${march(day)},old,${200 - day}`] : []),
    ]);
    const { values, warnings } = await readSeries(`date,age,new_cases\n${rows.join("\n")}`, { sum: true });
    expect([values.slice(-2), warnings]).toEqual([[496, null], [expect.stringContaining("lack 1 row")]]);
  });
  test("of the number present cannot be in a later count", async () => {
    expect(await refusal(daily("in_bed", [3, "", 9]), { absent: "later" })).toContain("number present");
  });
});

describe("a running total beside the blanks", () => {
  test("shows that a weekly reporter's count covers its week", async () => {
    const text = input("who-daily-weekly-reporter.csv");
    const { values, spans, health } = await readSeries(text);
    expect([new Set(spans!.filter((_, row) => values[row] !== null)), health]).toEqual([new Set([7]), []]);
    expect(Math.abs((await nextWeek(text)) / 1130 - 1)).toBeLessThan(0.15);
  });
  test.each<[string, (number | string)[], (number | string)[], (number | null)[], number[]]>([
    [
      "that stands still among small counts makes them 0",
      [1, "", "", 2, 1, ""],
      [1, 1, 1, 3, 4, 4],
      [1, 0, 0, 2, 1, 0],
      [1, 1, 1, 1, 1, 1],
    ],
    [
      "that rises gives their counts",
      [50, 60, "", "", 40],
      [50, 110, 180, 210, 250],
      [50, 60, 70, 30, 40],
      [1, 1, 1, 1, 1],
    ],
    [
      "that is blank too gives their sum",
      [50, 60, "", "", 40],
      [50, 110, "", "", 250],
      [50, 60, null, 100, 40],
      [1, 1, 1, 2, 1],
    ],
    [
      "says nothing of the days after the last report",
      [50, 60, "", ""],
      [50, 110, 110, 110],
      [50, 60, null, null],
      [1, 1, 1, 1],
    ],
    ["settles nothing if it counts something else", [50, 60, "", 40], [7, 9, 9, 12], [50, 60, null, 40], [1, 1, 1, 1]],
  ])("%s", async (_, counts, totals, values, spans) =>
    expect(await readSeries(columns({ new_cases: counts, total_cases: totals }))).toMatchObject({ values, spans }),
  );
  test("keeps every case of 100 simulated reporters, whatever days they skip", async () => {
    for (let run = 0; run < 100; run++) {
      const [mean, skips] = [10 ** (3 * source() - 1), source()];
      let [held, total] = [0, 10];
      const rows = days(40).map((day) => {
        held += poisson(mean);
        if (day > 0 && day < 39 && (held === 0 || source() < skips)) return run % 2 ? [] : `${march(day)},,${total}`;
        const row = `${march(day)},${held},${(total += held)}`;
        held = 0;
        return row;
      });
      const { values, spans } = await readSeries(`date,new_cases,cumulative_cases\n${rows.flat().join("\n")}`);
      const covered = spans!.slice(1).reduce((sum, span, row) => sum + (values[row + 1] === null ? 0 : span), 0);
      expect([values.reduce((sum, value) => sum! + (value ?? 0)), covered]).toEqual([total - 10, 39]);
    }
  });
});

describe("the user is asked what blanks mean", () => {
  test("before a forecast or a fit uses a Monday that holds the weekend", async () => {
    const text = input("monday-holds-weekend.csv");
    await expect(nextWeek(text)).rejects.toThrow(/Saturdays and Sundays.*`absent: "later"`/);
    const series = await readSeries(text);
    expect(() => fit(builtinModel("sir"), series)).toThrow(/`absent/);
    expect((await readSeries(text, { absent: "later" })).spans![0]).toBe(3);
    expect(Math.abs((await nextWeek(text, { absent: "later" })) / 700 - 1)).toBeLessThan(0.1);
  });
  test.each<[string, (day: number) => number | string]>([
    ["Sundays are blank", (day) => (day % 7 === 6 ? "" : poisson(100))],
    ["one day in seven has a count", (day) => (day % 7 === 6 ? poisson(700) : "")],
    [
      "a recent holiday's cases come after it",
      (day) => (day === 35 || day === 36 ? "" : poisson(day === 37 ? 300 : 100)),
    ],
    ["small counts are never 0", () => poisson(1) || ""],
  ])("where %s", async (_, count) => {
    const text = daily("new_cases", days(42).map(count));
    expect([await asks(text), await asks(text, { absent: "missing" })]).toEqual([true, false]);
  });
  test("where three weekly counts stand among blanks, and before weeks are totalled", async () => {
    const text = daily(
      "new_cases",
      days(21).map((day) => (day % 7 ? "" : 700 - (day % 2))),
    );
    expect([await asks(text), await refusal(text, { countBy: "week" })]).toEqual([
      true,
      expect.stringContaining("`absent"),
    ]);
  });
  test("but not about days outside the window, or withheld counts", async () => {
    const weekdays = daily(
      "new_cases",
      days(84).map((day) => (day > 28 && day % 7 > 4 ? "" : poisson(100))),
    );
    const withheld = daily(
      "new_cases",
      days(42)
        .map(() => poisson(5))
        .map((count) => (count < 5 ? "<5" : count)),
    );
    expect([await asks(weekdays), await asks(weekdays, { to: march(28) }), await asks(withheld)]).toEqual([
      true,
      false,
      false,
    ]);
  });
  test("and hardly ever in 200 series with a tenth of their days missing at random", async () => {
    const texts = days(200).map((run) =>
      daily(
        "new_cases",
        days(60).map(() => (source() < 0.1 ? "" : poisson(1.03 ** run))),
      ),
    );
    expect((await Promise.all(texts.map((text) => asks(text)))).filter(Boolean).length).toBeLessThanOrEqual(4);
  });
});

describe("a sum over seven days", () => {
  const counts = days(30).map((day) => poisson(100 + 2 * day));
  const sums = days(24).map((day) => counts.slice(day, day + 7).reduce((sum, count) => sum + count));
  const weekly = { kind: "incidence", values: [2, 9, 16, 23].map((day) => sums[day]), spans: [7, 7, 7, 7] };
  test.each<[string, (number | string)[], DataOptions]>([
    ["weekly_hosp_admissions", sums, {}],
    ["cases_last_7_days", sums, { kind: "incidence" }],
    ["weekly_cases", sums.map((sum, day) => (day % 7 === 2 ? sum : "")), {}],
  ])("on daily rows, as %s, counts each case once", async (name, values, options) =>
    expect(await readSeries(daily(name, values), options)).toMatchObject(weekly),
  );
  test("on weekly rows is new cases, with no warning of overlap", async () => {
    const rows = weekly.values.map((sum, week) => `${march(7 * week + 6)},${sum}`);
    expect(await readSeries(`date,numtotal_last7\n${rows.join("\n")}`)).toMatchObject({ ...weekly, warnings: [] });
  });
});

describe("counts by week or month", () => {
  const list = (perDay: number[], first = 0) =>
    `id,onset\n${perDay.flatMap((count, day) => Array(count).fill(`x,${march(first + day)}`)).join("\n")}`;
  test("leave out a last week that the list stops in, and say what it held", async () => {
    const { time, warnings } = await readSeries(input("partial-last-week.csv"), { countBy: "week" });
    expect([time.at(-1), warnings]).toEqual([
      "2024-01-28",
      [expect.stringMatching(/last week, to 2024-02-04.*only 2 days/)],
    ]);
  });
  test.each<[string, string, DataOptions, string]>([
    ["leave out a first week that the list starts in", list(Array(17).fill(4), 4), {}, "03-14=28 03-21=28"],
    [
      "keep the weeks in which an outbreak begins and ends",
      list([1, 0, 1, 2, 4, 6, 3, 1, 1, 0, 0, 1], 4),
      {},
      "03-07=2 03-14=17 03-21=1",
    ],
    [
      "keep a week to Friday where no weekend has rows",
      list([5, 5, 5, 5, 5, 0, 0, 5, 5, 5, 5, 5]),
      {},
      "03-07=25 03-14=25",
    ],
    ["count calendar months", list(Array(70).fill(2)), { countBy: "month" }, "03-31=62 04-30=60"],
    ["total a table's own counts", daily("new_cases", days(16)), {}, "03-07=21 03-14=70"],
    [
      "have no total for a week with a day missing",
      daily(
        "new_cases",
        days(14).map((day) => (day === 3 ? "NA" : 9)),
      ),
      {},
      "03-07=null 03-14=63",
    ],
  ])("%s", async (_, text, options, expected) =>
    expect(await shown(text, { countBy: "week", ...options })).toBe(expected),
  );
  test("give each month its own length", async () => {
    expect((await readSeries(list(Array(61).fill(1)), { countBy: "month" })).spans).toEqual([31, 30]);
  });
  test("are refused for the number present, and months for plain numbers", async () => {
    expect(await refusal(daily("active_cases", days(14)), { countBy: "week" })).toContain("new counts for each day");
    expect(await refusal(file("id,day,age / a,1,30 / b,1,40"), { countBy: "month" })).toContain("needs dates");
  });
});
