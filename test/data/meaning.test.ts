import { randomLcg, randomPoisson } from "d3-random";
import { describe, expect, test } from "vitest";
import { withFlags } from "../../src/cli/flag-wording.ts";
import { checkHealth } from "../../src/data/health.ts";
import { inspectData, readSeries } from "../../src/data/read-series.ts";
import {
  columns,
  daily,
  file,
  input,
  march,
  refusal,
  runningTotals as totals,
  shown,
  WAVE,
} from "../support/reading.ts";

const poisson = randomPoisson.source(randomLcg(0.42));
const kindOf = async (name: string, values: number[]) => (await inspectData(daily(name, values))).settings.kind;
const wave = (height: number) =>
  Array.from({ length: 60 }, (_, day) => poisson(1 + height * Math.exp(-(((day - 30) / 10) ** 2)))());

describe("the kind", () => {
  test.each([
    ["New Cases", "incidence"],
    ["casos_acumulados", "cumulative"],
    ["total_cases", "cumulative"],
    ["active", "prevalence"],
    ["hospitalizedCurrently", "prevalence"],
  ])("of %s is %s, by its name", async (name, kind) => expect(await kindOf(name, [1, 3, 7])).toBe(kind));
  test("of simulated waves and of their running totals is told from the numbers", async () => {
    for (const height of [3, 10, 30, 100, 1000, 1e5]) {
      const values = wave(height);
      expect([await kindOf("cases", values), await kindOf("cases", totals(values))]).toEqual([
        "incidence",
        "cumulative",
      ]);
    }
  });
  test("taken from the numbers alone comes with a warning", async () => {
    expect(withFlags((await readSeries(daily("cases", totals(wave(50))))).warnings)).toEqual([
      expect.stringMatching(/running total.*--kind/),
    ]);
  });
  test("is refused for steady growth, which either kind could show", async () => {
    const text = daily("cases", [10, 20, 40, 80, 160, 320, 640]);
    expect(await refusal(text)).toMatch(/`kind: "incidence"` or `kind: "cumulative"`/);
    expect((await readSeries(text, { kind: "cumulative" })).values).toEqual([null, 10, 20, 40, 80, 160, 320]);
  });
  describe("of a weekly take-off", () => {
    const weekly = (time: string, values: number[], name = "cases") =>
      `${time},${name}\n${values.map((value, week) => `${new Date(Date.UTC(2024, 0, 6 + 7 * week)).toISOString().slice(0, 10)},${value}`).join("\n")}`;
    const UNEVEN = [12, 19, 22, 37, 44, 71, 83, 131, 158, 251, 330, 362];
    test("is new counts, with the flag that says otherwise, though its last rise is small", async () => {
      const { values, warnings } = await readSeries(weekly("week_ending", UNEVEN));
      expect(values).toEqual(UNEVEN);
      expect(withFlags(warnings)).toEqual([expect.stringMatching(/never falls.*--kind cumulative/)]);
    });
    test("is not a running total in percentages either", async () => {
      const shares = [0.39, 0.43, 0.55, 0.55, 0.69, 0.82, 1.03, 0.89, 1.33, 1.48, 1.55, 1.87, 2.05, 2.66, 2.82, 3.16];
      expect((await readSeries(weekly("week_ending", shares, "percent_visits"))).values).toEqual(shares);
    });
    test("is asked about where the names point the other way, or nowhere", async () => {
      expect(await refusal(weekly("date", UNEVEN))).toMatch(/growing outbreak.*`kind/);
      expect(await refusal(weekly("week_ending", UNEVEN, "total_cases"))).toMatch(/growing outbreak.*`kind/);
    });
    test("is never a running total in 100 simulations, nor is their running total new counts", async () => {
      const random = randomLcg(0.7);
      const draw = randomPoisson.source(random);
      for (let run = 0; run < 100; run++) {
        const [first, growth, weeks] = [5 + 50 * random(), 1.2 + 0.4 * random(), 10 + (run % 5)];
        const values = Array.from({ length: weeks }, (_, week) =>
          draw(first * growth ** week * (0.85 + 0.3 * random()))(),
        );
        const kinds = [values, totals(values)].map(
          async (own) => (await inspectData(weekly("week_ending", own))).settings.kind,
        );
        expect(await kinds[0]).not.toBe("cumulative");
        expect(await kinds[1]).not.toBe("incidence");
      }
    });
  });
  test("is not cumulative for a total over groups that rises and falls", async () => {
    expect(await kindOf("total", wave(100))).toBe("incidence");
  });
  test("a running total that is abandoned at 0 is missing, not a correction", async () => {
    expect((await readSeries(daily("cum_recovered", [10, 30, 0, 0, 0]))).values).toEqual([null, 20, null, null, null]);
  });
});

describe("a name's claim about the kind", () => {
  const RISING = [50, 60, 85, 120, 190, 300, 460, 700, 1100, 1600];
  const BEDS = [40, 44, 50, 57, 63, 68, 71, 72, 70, 67, 62, 56, 51, 47];
  test.each<[string, number[], string]>([
    ["totalconfflunewadm", RISING, "incidence"],
    ["totalconfc19newadmadult", RISING, "incidence"],
    ["Total New Admissions", RISING, "incidence"],
    ["weekly_total", RISING, "incidence"],
    ["total_admissions", RISING, "incidence"],
    ["totalconfflunewadmcumulativeseasonalsum", totals(WAVE), "cumulative"],
    ["totalconffluhosppats", WAVE, "prevalence"],
    ["Daily hospital occupancy", WAVE, "prevalence"],
    ["daily_icu_patients", WAVE, "prevalence"],
    ["daily_active_cases", WAVE, "prevalence"],
    ["covidOccupiedMVBeds", WAVE, "prevalence"],
    ["inpatient_beds_used_covid", WAVE, "prevalence"],
    ["occupiedBedsByDay", WAVE, "prevalence"],
    ["TOTAL_IN", WAVE, "prevalence"],
    ["aktuelle Fälle", WAVE, "prevalence"],
    ["admissions_since_october", totals(WAVE), "cumulative"],
    ["current_week_cases", WAVE, "incidence"],
    ["infectious_syphilis", WAVE, "incidence"],
    ["active_tb_notifications", WAVE, "incidence"],
    ["infectious", WAVE, "prevalence"],
    ["total_cases", [12, 19, 33, 58, 91, 120, 104, 77], "incidence"],
    ["total_cases", [12, 31, 64, 122, 120, 213, 333], "cumulative"],
    ["cases", [1, 1, 1, 1, 2, 2, 2, 2, 2, 3], "cumulative"],
  ])("%s, holding %j, is %s", async (name, values, kind) => expect(await kindOf(name, values)).toBe(kind));

  test.each<[string, number[], string]>([
    ["cumulative_cases", [...WAVE, ...WAVE], "named as a running total"],
    ["new_cases", totals(wave(200)), "named as new counts"],
    ["daily_total", totals(WAVE), "named as new counts"],
    ["total_cases", [12, 19, 33, 58, 91, 120, 96], "corrected, or a total over groups"],
    ["total_hospitalized", RISING, "never falls"],
    ["daily_hospitalized", BEDS, "number present"],
    ["cases", [1, 1, 1, 1, 1, 1], "never falls"],
    ["cases", [2, 2, 5, 9, 9], "never falls"],
    ["cases", [1, 1, 1, 3, 3, 2, 2, 2, 5, 5, 8], "hardly ever falls"],
  ])("%s, holding %j, is refused", async (name, values, cause) =>
    expect(await refusal(daily(name, values))).toMatch(new RegExp(`${cause}.*\`kind`)),
  );

  test.each<[string, number[], string]>([
    ["new_cases", totals(WAVE), "like a running total"],
    ["current_cases", [80, 90, 0, 85, 95, 10, 99, 97, 5, 90], "like new counts"],
    ["daily_hospitalized", WAVE, "number present"],
  ])("%s, holding %j, stands with a warning", async (name, values, doubt) =>
    expect((await readSeries(daily(name, values))).warnings).toEqual([expect.stringContaining(doubt)]),
  );

  test("I is new cases in EpiEstim's table, and the number present beside other compartments or on a smooth curve", async () => {
    const kinds = [
      input("epiestim-I.csv"),
      `t,I\n${[2, 3, 2, 6, 8, 7, 11, 15, 13, 17, 14, 12].map((count, day) => `${day},${count}`).join("\n")}`,
      columns({ S: WAVE.map((count) => 500 - count), I: WAVE }),
      `t,I\n${WAVE.map((count, day) => `${day},${count}`).join("\n")}`,
    ].map(async (text) => (await readSeries(text)).kind);
    expect(await Promise.all(kinds)).toEqual(["incidence", "incidence", "prevalence", "prevalence"]);
  });
  test("comes from the metric of a stacked file, and not from its theme", async () => {
    expect(await readSeries(input("theme-read-as-indicator.csv"))).toMatchObject({ kind: "incidence", values: WAVE });
  });
  test("weekly new admissions are not differenced for being a total over ages", async () => {
    const { kind, values } = await readSeries(input("nhsn-api.csv"), { region: "CA", column: "totalconfflunewadm" });
    expect([kind, values[0], values.at(-1)]).toEqual(["incidence", 50, 2000]);
  });
});

describe("numbers", () => {
  test.each([
    [";", ["987", "1.204"], [987, 1204]],
    [";", ["1.204", "2.500"], [1204, 2500]],
    [";", ["1,5", "1.204"], [1.5, 1204]],
    [",", ['"1,204"', '"2,500"'], [1204, 2500]],
    [",", ["0.5", "1.204"], [0.5, 1.204]],
    [",", ["1 204", "1'204", '"1,23,456"'], [1204, 1204, 123456]],
    [",", ["−3", "(4)", "5-", "+6", "１２", "7*", "1e3"], [-3, -4, -5, 6, 12, 7, 1000]],
    [",", ["1", "", "NA", "n/a", "-", ".", "#N/A", "<5", "0"], [1, null, null, null, null, null, null, null, 0]],
    [",", ["12", "-999", "15", "-999"], [12, null, 15, null]],
  ])("between %s, %j are %j", async (separator, cells, values) => {
    const text = ["date", ...cells]
      .map((cell, row) => (row ? `${march(row)}${separator}${cell}` : `date${separator}new_cases`))
      .join("\n");
    expect((await readSeries(text)).values).toEqual(values);
  });
  test("a mark that the file leaves open is refused until it is given", async () => {
    const text = "day,new_cases / 1,1.204 / 2,2.500";
    expect(await refusal(text)).toMatch(/"1.204".*`decimal`/);
    expect([await shown(text, { decimal: "," }), await shown(text, { decimal: "." })]).toEqual([
      "1=1204 2=2500",
      "1=1.204 2=2.5",
    ]);
  });
  test("a further spelling of missing can be given", async () => {
    expect((await readSeries(file("day,cases / 1,4 / 2,tbc / 3,99"), { missing: ["tbc", "99"] })).values).toEqual([
      4,
      null,
      null,
    ]);
  });
});

describe("data health", () => {
  const notes = (values: (number | null)[]) =>
    checkHealth({ kind: "incidence", time: values.map((_, day) => march(day)), values });
  const steady = (change: (value: number, day: number) => number | null) =>
    Array.from({ length: 42 }, (_, day) => change(poisson(200)(), day));
  test.each<[string, (value: number, day: number) => number | null, RegExp]>([
    ["gap", (value, day) => (day === 9 || day === 10 ? null : value), /2 of 42.*2021-03-10 to 2021-03-11/],
    ["gap", (value, day) => (day === 9 ? 0 : value), /skipped: 2021-03-10/],
    ["negative", (value, day) => (day === 9 ? -30 : value), /-30 at 2021-03-10/],
    ["backlog", (value, day) => (day === 9 ? 2000 : value), /2,000 at 2021-03-10/],
    ["weekday", (value, day) => (day % 7 === 6 ? value / 2 : value), /Sundays have about 5\d%/],
    ["incomplete", (value, day) => (day === 41 ? 40 : value), /--to 2021-04-10/],
  ])("finds a planted %s, and nothing else", (kind, change, message) => {
    expect(withFlags(notes(steady(change)))).toEqual([{ kind, message: expect.stringMatching(message) }]);
  });
  test("finds nothing in 200 clean simulated waves, bar a few chance patterns", () => {
    const flagged = Array.from({ length: 200 }, (_, run) => notes(wave(10 * 1.03 ** run))).filter(
      ({ length }) => length > 0,
    );
    expect(flagged.length).toBeLessThanOrEqual(4);
  });
});
