import { randomInt, randomLcg, randomPoisson } from "d3-random";
import { describe, expect, test } from "vitest";
import type { DataOptions } from "../../src/data/options.ts";
import { inspectData, readSeries } from "../../src/data/read-series.ts";
import type { Series } from "../../src/data/series.ts";
import { file, input, march, refusal, runningTotals, shown, WAVE } from "../support/reading.ts";

const source = randomLcg(0.14);
const poisson = (mean: number) => randomPoisson.source(source)(mean)();
const noisyWave = (height: number) => WAVE.map((count) => poisson(height * count));
const plus = (...all: number[][]) => all[0].map((_, day) => all.reduce((sum, values) => sum + values[day], 0));
/** A long table, with a row for each group and day. */
const grouped = (header: string, groups: Record<string, number[]>) =>
  `date,${header},new_cases\n${Object.entries(groups)
    .flatMap(([label, values]) => values.map((value, day) => `${march(day)},${label},${value}`))
    .join("\n")}`;
const valuesOf = async (text: string | Buffer, options: DataOptions = {}) => (await readSeries(text, options)).values;
const [a, b, c, d] = [1, 0.6, 0.3, 1.4].map(noisyWave);

describe("a sum does not count twice", () => {
  test.each<[string, string, Record<string, number[]>]>([
    ["a total that goes by a code", "age", { 0: plus(a, b, c, d), 9: a, 19: b, 29: c, 90: d }],
    ["a total in a column of numbers of any name", "k", { 1: a, 2: b, 3: c, 4: d, 99: plus(a, b, c, d) }],
    ["totals within totals", "region", { X: plus(a, b, c, d), Y: plus(a, b), Z: plus(c, d), A: a, B: b, C: c, D: d }],
    ["the total of some places", "region", { A: a, B: b, North: plus(a, b), C: c, D: d }],
    ["a band that holds two others", "age_group", { "0-4": a, "5-14": b, "0-14": plus(a, b), "15-64": c, "65+": d }],
    [
      "totals by sex and by age",
      "sex,age",
      {
        "1,1": a,
        "1,2": b,
        "2,1": c,
        "2,2": d,
        "0,1": plus(a, c),
        "0,2": plus(b, d),
        "1,0": plus(a, b),
        "2,0": plus(c, d),
        "0,0": plus(a, b, c, d),
      },
    ],
  ])("%s", async (_, header, groups) =>
    expect(await valuesOf(grouped(header, groups), { sum: true })).toEqual(plus(a, b, c, d)),
  );
  test("a country beside its union with another, whose population it keeps", async () => {
    expect(await readSeries(input("nested-totals.csv"), { column: "entries", sum: true })).toMatchObject({
      values: [20, 29, 52, 89, 140, 185, 159, 118, 75, 40],
      population: 930_000,
    });
  });
  test("and leaves out no place of 200 tables in which none is a total", async () => {
    for (let run = 0; run < 200; run++) {
      const places = Array.from({ length: 4 + (run % 40) }, () => noisyWave(10 ** (3 * source() - 2.5)));
      const text = grouped("region", Object.fromEntries(places.entries()));
      expect(await valuesOf(text, { sum: true })).toEqual(plus(...places));
    }
  });

  test("nor takes one sex for the total, where a few cases have none", async () => {
    const [women, men, unknown] = [100, 100, 0.05].map(noisyWave);
    expect(await valuesOf(grouped("sex", { F: women, M: men, U: unknown }), { sum: true })).toEqual(
      plus(women, men, unknown),
    );
  });
  test("a nation with a few cases of unknown place is read with a warning, and one with many is asked about", async () => {
    const nation = (excess: number) => plus(a, b, c, d).map((count) => Math.ceil(count * excess));
    const [near, far] = [1.02, 1.1].map((excess) => grouped("area", { X: nation(excess), A: a, B: b, C: c, D: d }));
    expect(await readSeries(near, { sum: true })).toMatchObject({
      values: nation(1.02),
      warnings: [expect.stringContaining("within a few percent")],
    });
    expect(await refusal(far, { sum: true })).toMatch(/rows of X .* may be their total/);
    expect(await valuesOf(far, { sum: true, where: { area: ["X", "A", "B", "C", "D"] } })).toEqual(
      plus(nation(1.1), a, b, c, d),
    );
  });

  const BARRED: [string, Record<string, number[]>, string][] = [
    ["type", { confirmed: a, death: c }, 'different measures.*"type=confirmed"'],
    ["unit", { count: a, "rate per 100k": c }, "different measures"],
    ["status", { Confirmed: a, Discarded: c }, "turned out to be none"],
    ["version", { 9: a, 10: b }, 'copies of the same data.*"version=10"'],
    ["status", { provisional: b, final: a }, 'copies of the same data.*"status=final"'],
    ["age_group", { "0-24": a, "25-49": b, "25-64": d }, 'ages that overlap, as "25-49" and "25-64"'],
  ];
  test.each(BARRED)("rows told apart by %s, for which it is not advised either", async (header, groups, cause) => {
    const [advice, summed] = await Promise.all(
      [{}, { sum: true }].map((options) => refusal(grouped(header, groups), options)),
    );
    for (const message of [advice, summed]) expect(message).toMatch(new RegExp(`"${header}".*${cause}`));
    expect(advice).not.toContain("`sum`");
  });
  test.each<[string, Record<string, number[]>, string]>([
    ["area_type,area", { "nation,X": plus(a, b, c, c), "region,A": a, "region,B": b }, "within one another"],
    [
      "by,group",
      { "age,young": plus(a, b), "age,old": plus(c, d), "sex,f": plus(a, c), "sex,m": plus(b, d) },
      "count twice",
    ],
  ])("rows told apart by %s", async (header, groups, cause) =>
    expect(await refusal(grouped(header, groups), { sum: true })).toContain(cause),
  );
  test("rows that were pasted in twice", async () => {
    const text = file(
      `date,new_cases / ${[...WAVE.keys(), 5, 6, 7, 8].map((day) => `${march(day)},${WAVE[day]}`).join(" / ")}`,
    );
    expect([await refusal(text), await refusal(text, { sum: true })]).toEqual([
      expect.stringContaining("Remove the copy"),
      expect.stringContaining("count twice"),
    ]);
  });
  test("unless the groups are named one by one", async () => {
    const text = grouped("outcome", { died: c, recovered: a, active: b });
    expect(await valuesOf(text, { sum: true, where: { outcome: ["died", "recovered"] } })).toEqual(plus(a, c));
  });
});

describe("late reports", () => {
  const DAYS = 20;
  const LAST = DAYS - 1;
  const SHARES = [0.3, 0.35, 0.2, 0.1, 0.05];
  /** For each day of onset, the new reports at each delay. */
  const simulate = (height: number) =>
    Array.from({ length: DAYS }, (_, day) =>
      SHARES.map((share, delay) => Number(delay === 0) + poisson(height * share * (1 + day / 10))).slice(0, DAYS - day),
    );
  type Reports = ReturnType<typeof simulate>;
  const knownOn = (reports: Reports, asOf: number) =>
    reports.slice(0, asOf + 1).map((own, day) => own.slice(0, asOf - day + 1).reduce((sum, count) => sum + count));
  const long = (
    header: string,
    reports: Reports,
    row: (day: number, delay: number, count: number) => string | string[],
  ) => [header, ...reports.flatMap((own, day) => own.flatMap((count, delay) => row(day, delay, count)))].join("\n");
  const dated = (day: number, delay: number, count: number) => `${march(day)},${march(day + delay)},${count}`;
  const days = [...Array(DAYS).keys()];
  const copies = (reports: Reports, row: (asOf: number, counts: number[]) => string[]) =>
    days.flatMap((asOf) => row(asOf, knownOn(reports, asOf))).join("\n");
  const padded = (cells: (number | string)[], length: number) =>
    Array.from({ length }, (_, index) => cells[index] ?? "");

  const FORMS: [string, (reports: Reports) => string][] = [
    [
      "increments without zeros",
      (reports) => long("reference_date,report_date,count", reports, (...row) => (row[2] ? dated(...row) : [])),
    ],
    ["running totals", (reports) => long("reference_date,report_date,confirm", reports.map(runningTotals), dated)],
    [
      "increments by delay",
      (reports) => long("date,delay,n", reports, (day, delay, count) => `${march(day)},${delay},${count}`),
    ],
    [
      "a line list",
      (reports) =>
        long("date_onset,date_report", reports, (day, delay, count) =>
          Array(count).fill(`${march(day)},${march(day + delay)}`),
        ),
    ],
    [
      "a column for each delay",
      (reports) => `date,d0,d1,d2,d3,d4\n${reports.map((own, day) => [march(day), ...padded(own, 5)]).join("\n")}`,
    ],
    [
      "running totals under each report date",
      (reports) =>
        `onset,${days.map(march)}\n${days.map((day) => [march(day), ...days.map((asOf) => knownOn(reports, asOf)[day] ?? "")]).join("\n")}`,
    ],
    [
      "dated copies",
      (reports) =>
        `as_of,date,value\n${copies(reports, (asOf, counts) => counts.map((count, day) => `${march(asOf)},${march(day)},${count}`))}`,
    ],
    [
      "copies with dates across",
      (reports) =>
        `as_of,${days.map(march)}\n${copies(reports, (asOf, counts) => [[march(asOf), ...padded(counts, DAYS)].join()])}`,
    ],
    [
      "copies of a line list",
      (reports) =>
        `id,onset,as_of\n${copies(reports, (asOf, counts) => counts.flatMap((count, day) => Array(count).fill(`x,${march(day)},${march(asOf)}`)))}`,
    ],
  ];
  /** What a series' triangle says was known on a day. */
  function replay({ time, triangle }: Series, asOf: number) {
    const counts = new Map<string | number, number>();
    triangle!.values.forEach((value, row) => {
      if (triangle!.reported[row] <= march(asOf))
        counts.set(triangle!.time[row], (counts.get(triangle!.time[row]) ?? 0) + value);
    });
    return time.slice(0, asOf + 1).map((day) => counts.get(day) ?? null);
  }

  test.each(FORMS)("as %s give each day's count as it stood, by asOf and by the triangle", async (_, write) => {
    for (const height of [3, 20, 100]) {
      const reports = simulate(height);
      const [header, ...rows] = write(reports).split("\n");
      const text = [header, ...(height === 20 ? rows.reverse() : rows)].join("\n");
      const asOf = randomInt.source(source)(8, LAST)();
      const series = await readSeries(text, { kind: "incidence" });
      expect(series.values).toEqual(knownOn(reports, LAST));
      expect(replay(series, asOf)).toEqual(knownOn(reports, asOf));
      expect(await readSeries(text, { asOf: march(asOf), kind: "incidence" })).toMatchObject({
        values: knownOn(reports, asOf),
        triangle: { asOf: march(asOf) },
      });
    }
  });
  test("in copies of a running total are those of its increments", async () => {
    const reports = simulate(20);
    const rows = copies(reports, (asOf, counts) =>
      runningTotals(counts).map((total, day) => `${march(day)},${total},${march(asOf)}`),
    );
    const series = await readSeries(`date,cumulative_cases,snapshot_date\n${rows}`);
    expect(series.values).toEqual(knownOn(reports, LAST).with(0, null as never));
    expect(replay(series, 12)).toEqual(knownOn(reports, 12).with(0, null as never));
  });
  test("show how many of the last counts are incomplete, and none once those are cut off", async () => {
    const text = FORMS[0][1](simulate(1000));
    const notes = async (options: DataOptions) =>
      (await readSeries(text, options)).health.map(({ message }) => message);
    expect(await notes({})).toEqual([expect.stringMatching(/last 3 counts are still being reported.* (29|30|31)%/)]);
    expect(await notes({ to: march(LAST - 3) })).toEqual([]);
  });
  test("follow the counts into weeks, and into a window", async () => {
    const reports = simulate(20);
    const series = await readSeries(FORMS[3][1](reports), { countBy: "week", from: march(7), asOf: march(15) });
    const week = knownOn(reports, 15)
      .slice(7, 14)
      .reduce((sum, count) => sum + count);
    expect([series.values, replay(series, 15), new Set<unknown>(series.triangle!.time).size]).toEqual([
      [week],
      [week],
      1,
    ]);
  });
  test("in the samples of agencies' files give the latest counts", async () => {
    expect(await valuesOf(input("reporting-triangle.csv"))).toEqual(WAVE);
    const withdrawn = String(input("rki-withdrawn-rows.csv"));
    for (const text of [withdrawn, withdrawn.replaceAll(",-", ",−")])
      expect(await valuesOf(text, { sum: true })).toEqual(WAVE);
    const { values, triangle } = await readSeries(input("flusight-time-series.csv"), { region: "06" });
    expect([values.slice(-2), triangle?.copies]).toEqual([
      [1063, 1144],
      ["2024-12-14", "2024-12-21"],
    ]);
  });

  const COPIES = "as_of,date,new_cases / 2021-03-04,2021-03-01,5 / 2021-03-04,2021-03-02,9 / 2021-03-04,2021-03-03,7";
  test("a count may be revised down, and a row that a full copy drops is withdrawn", async () => {
    const text = `${COPIES} / 2021-03-05,2021-03-01,5 / 2021-03-05,2021-03-03,6 / 2021-03-05,2021-03-04,8`;
    expect([await shown(text), await shown(text, { sum: true })]).toEqual(
      Array(2).fill("03-01=5 03-02=null 03-03=6 03-04=8"),
    );
  });
  test("a copy of the changes alone leaves the other rows standing", async () => {
    expect(await shown(`${COPIES} / 2021-03-05,2021-03-01,6 / 2021-03-05,2021-03-03,8`)).toBe(
      "03-01=6 03-02=9 03-03=8",
    );
  });
  test("two reports that could add up or replace each other are refused until told", async () => {
    const text = "date,report_date,n / 2021-03-01,2021-03-01,3 / 2021-03-01,2021-03-02,9 / 2021-03-02,2021-03-02,2";
    expect((await inspectData(file(text))).refusal?.option).toBe("triangle");
    expect([await shown(text, { triangle: "increments" }), await shown(text, { triangle: "totals" })]).toEqual([
      "03-01=12 03-02=2",
      "03-01=9 03-02=2",
    ]);
  });
  test("a date before the first report, or an unreadable report date, is named", async () => {
    expect(await refusal(COPIES, { asOf: "2021-03-03" })).toMatch(/first report is of 2021-03-04/);
    expect(await refusal(`${COPIES} / 2021-O3-05,2021-03-01,6`)).toMatch(/Line 5: "2021-O3-05"/);
  });
  test.each<[string, (week: number, delay: number) => string]>([
    ["onset_week,report_week", (week, delay) => `${march(7 * week)},${march(7 * (week + delay))}`],
    ["week_start,report_week_start", (week, delay) => `${march(7 * week)},${march(7 * (week + delay))}`],
    ["week_start,delay", (week, delay) => `${march(7 * week)},${delay}`],
    ["iso_week,report_week", (week, delay) => `${202109 + week},${202109 + week + delay}`],
  ])("by %s are dated, like their events, by the end of the week", async (header, write) => {
    const rows = WAVE.flatMap((count, week) => [count - 4, 3, 1].map((part, delay) => `${write(week, delay)},${part}`));
    const { values, triangle } = await readSeries(`${header},cases\n${rows.join("\n")}`);
    expect([values, triangle?.time[0], triangle?.reported.slice(0, 2)]).toEqual([
      WAVE,
      march(6),
      [march(6), march(13)],
    ]);
  });
  test("may be named by both an issue and its date of release", async () => {
    const rows = WAVE.flatMap((count, week) =>
      [0, 1].map(
        (lag) =>
          `${march(7 * (week + lag) + 11)},${202109 + week + lag},${202109 + week},${lag},${count - 2 + 2 * lag}`,
      ),
    );
    expect(await valuesOf(`release_date,issue,epiweek,lag,num_ili\n${rows.join("\n")}`)).toEqual(WAVE);
  });
  test("totals kept at a few fixed delays are not taken for increments", async () => {
    const rows = WAVE.flatMap((count, day) =>
      [0, 2, 7, 14].map((delay) => dated(day, delay, delay ? count : count - 4)),
    );
    expect(await valuesOf(`date,report_date,cases\n${rows.join("\n")}`)).toEqual(WAVE);
  });
  test("a case reported before its onset is named, and a column that is mostly so is no date of report", async () => {
    const list = (delays: number[]) =>
      `onset,reported\n${delays.map((delay, day) => `${march(day >> 1)},${march((day >> 1) + delay)}`).join("\n")}`;
    expect((await readSeries(list([1, 2, -1, 0, 3, 1]))).warnings).toEqual([
      expect.stringContaining("first on line 4"),
    ]);
    expect((await readSeries(list([-1, -2, -1, 0]))).triangle).toBeUndefined();
    expect(await refusal(list([-1, -2, -1, 0]), { asOf: march(3) })).toContain("cannot be when they became known");
  });
  test("a list with dates of admission and of report is counted by admission, or by report on request", async () => {
    const text = file(
      "dHosp,dReport / 2021-03-01,2021-03-02 / 2021-03-01,2021-03-04 / 2021-03-02,2021-03-03 / 2021-03-03,2021-03-04",
    );
    const asOf = "2021-03-03";
    expect(await readSeries(text, { asOf })).toMatchObject({
      timeName: "dHosp",
      values: [1, 1],
      triangle: { reported: ["2021-03-02", asOf] },
    });
    expect(await readSeries(text, { asOf, dateColumn: "dReport" })).toMatchObject({
      time: ["2021-03-02", asOf],
      warnings: [],
    });
  });
  test("a file without report dates is cut at asOf, with a warning", async () => {
    const { values, warnings } = await readSeries(file("date,new_cases / 2021-03-01,5 / 2021-03-02,9"), {
      asOf: "2021-03-01",
    });
    expect([values, warnings]).toEqual([[5], [expect.stringContaining("later revisions")]]);
  });
});
