import { describe, expect, test } from "vitest";
import { readSeries } from "../../../src/data/read-series.ts";
import type { Series } from "../../../src/data/series.ts";
import { readTable } from "../../../src/data/table/read-table.ts";
import { tableToCsv } from "../../../src/report/csv.ts";
import { forecast } from "../../../src/study/forecast/forecast.ts";
import { forecastForHub, type SubmissionOptions } from "../../../src/study/hub/submission.ts";
import { hubFaults, parseCsv, type CsvRow, type Tasks } from "../../support/hub-validator.ts";
import {
  countryHub,
  countryIds,
  counts,
  dates,
  hubOf,
  optional,
  quantile,
  required,
  RISE,
  sample,
  stateHub,
  stateIds,
  task,
} from "../../support/hubs.ts";

const SATURDAY = "2024-12-21";
const SUNDAY = "2024-12-22";
const FLU = { target: ["wk inc flu hosp"] };
const ILI = { target: ["ILI incidence"] };
const alabama = { ...counts("Alabama", SATURDAY), population: 5e6 };
const states = [
  alabama,
  {
    ...counts(
      "ca",
      SATURDAY,
      RISE.map((count) => 7 * count),
    ),
    population: 4e7,
  },
];
const rates = (region: string): Series =>
  counts(
    region,
    SUNDAY,
    RISE.map((count) => count / 7),
  );
const plainHub = (ids = {}, outputs: Parameters<typeof task>[2] = { quantile: quantile() }): Tasks =>
  hubOf("reference_date", task("wk inc flu hosp", { ...stateIds, ...ids }, outputs));

async function submit(data: Series[], tasks: Tasks, options: SubmissionOptions = {}, tables: string[] = []) {
  const hub = { tasks: JSON.stringify(tasks), tables: await Promise.all(tables.map((text) => readTable(text))) };
  const { result, table } = await forecastForHub(data, hub, options);
  const csv = tableToCsv(table);
  const rows = parseCsv(csv);
  const where = (cells: CsvRow): CsvRow[] =>
    rows.filter((row) => Object.entries(cells).every(([name, cell]) => row[name] === cell));
  return {
    ...result,
    csv,
    faults: hubFaults(csv, tasks, tasks.rounds.length - 1),
    warned: result.warnings.join("\n"),
    distinct: (...columns: string[]) => [...new Set(rows.map((row) => columns.map((column) => row[column]).join(" ")))],
    values: (cells: CsvRow) => where(cells).map(({ value }) => Number(value)),
  };
}

test("the validator finds what is wrong with a spoilt file", async () => {
  const { csv } = await submit(states, stateHub);
  const spoilt = (from: RegExp, to: string) => hubFaults(csv.replace(from, to), stateHub).join();
  expect(spoilt(/,01,/g, ",1,")).toMatch(/no task takes/);
  expect(spoilt(/.*quantile,0.5,.*\n/, "")).toMatch(/required id/);
  expect(spoilt(/quantile,0.99,.*/, "quantile,0.99,0")).toMatch(/descend/);
  expect(spoilt(/stable,.*/, "stable,0.999")).toMatch(/sum to 1/);
  expect(spoilt(/sample,2t,/g, "sample,1,")).toMatch(/spans compound/);
});

describe("a hub with horizons from 0", () => {
  test("gets every target that follows from the counts, in a valid file that is the same each time", async () => {
    const { faults, distinct, csv, submission } = await submit(states, stateHub);
    expect(faults).toEqual([]);
    expect(distinct("reference_date", "location")).toEqual(["2024-12-28 01", "2024-12-28 06"]);
    expect(distinct("target", "output_type")).toEqual([
      "wk inc flu hosp quantile",
      "wk inc flu hosp sample",
      "wk flu hosp rate change pmf",
      "peak inc flu hosp quantile",
      "peak week inc flu hosp pmf",
    ]);
    expect(submission).toMatchObject({
      fileName: "2024-12-28-TEAM-MODEL.csv",
      leftOut: [{ target: "wk inc flu prop ed visits" }],
    });
    expect((await submit(states, stateHub)).csv).toBe(csv);
  });

  test("gets the quantiles of the plain forecast, whose regions keep their names", async () => {
    const [made, plain] = [await submit(states, stateHub), await forecast(states)];
    expect(made.forecasts).toEqual(plain.forecasts);
    expect(
      made.values({
        location: "06",
        horizon: "2",
        target_end_date: "2025-01-11",
        output_type: "quantile",
        output_type_id: "0.5",
      }),
    ).toEqual([plain.forecasts[6].quantiles[11]]);
  });

  test("gets only the required output type of a named target, unless more are asked for", async () => {
    expect((await submit(states, stateHub, FLU)).distinct("target", "output_type")).toEqual([
      "wk inc flu hosp quantile",
    ]);
    expect((await submit(states, stateHub, { ...FLU, outputType: ["sample"] })).distinct("output_type")).toEqual([
      "quantile",
      "sample",
    ]);
    expect((await submit(states, stateHub, { target: ["peak week inc flu hosp"] })).distinct("output_type")).toEqual([
      "pmf",
    ]);
  });

  test("gets proportions as its target of proportions", async () => {
    const { faults, distinct } = await submit(
      [
        counts(
          "US",
          SATURDAY,
          RISE.map((count) => count / 300),
        ),
      ],
      stateHub,
    );
    expect([faults, distinct("target")]).toEqual([[], ["wk inc flu prop ed visits"]]);
    await expect(submit(states, stateHub, { target: ["wk inc flu prop ed visits"] })).rejects.toThrow(
      /up to 1 .* reach 1,400/,
    );
  });

  test.each([{ name: "weekly_rate" }, { name: "covid_deaths" }, { kind: "prevalence" as const }])(
    "gets no data of %j as admissions, unless that target is named",
    async (about) => {
      await expect(submit([{ ...alabama, ...about }], plainHub())).rejects.toThrow(/None of the hub's targets/);
      expect((await submit([{ ...alabama, ...about }], plainHub(), FLU)).warned).toMatch(/Check .*column/);
    },
  );

  test("gets a required past week as it was reported", async () => {
    const { faults, values } = await submit([alabama], plainHub({ horizon: required(-1, 0, 1) }));
    expect([faults, new Set(values({ horizon: "-1" }))]).toEqual([[], new Set([200])]);
  });
});

describe("samples", () => {
  test("have the forecast's quantiles, and a path that starts high stays high", async () => {
    const { values, forecasts } = await submit([alabama], stateHub);
    const [first, second] = ["0", "1"].map((horizon) => values({ output_type: "sample", horizon }));
    const [lower, median, upper] = [6, 11, 16].map((level) => forecasts[1].quantiles[level]);
    expect(Math.abs(second.filter((value) => value < lower).length - 25)).toBeLessThanOrEqual(1);
    expect(Math.abs(second.filter((value) => value > upper).length - 25)).toBeLessThanOrEqual(1);
    expect(
      first.filter((value, path) => value > forecasts[0].quantiles[11] === second[path] > median).length,
    ).toBeGreaterThan(70);
  });

  test.each([
    [["location"], 60],
    [["reference_date"], 30],
    [["location", "horizon", "target_end_date"], 240],
  ])("with the compound task %j have %d ids", async (set, ids) => {
    const { faults, distinct } = await submit(states, plainHub({}, { sample: sample(set, 30, "integer") }));
    expect([faults, distinct("output_type_id").length]).toEqual([[], ids]);
  });
});

describe("changes and peaks", () => {
  test("the chance of each rise is that which the quantiles give to the hub's thresholds", async () => {
    const { forecasts } = await forecast(alabama);
    // The population at which the 70% quantile is 1.7 per 100,000 above the last week.
    const population = Math.round(((forecasts[0].quantiles[15] - 200 - 0.25) / 1.7) * 1e5);
    const table = `location,population\n01,${population}\n06,1\nUS,1\n`;
    const { values } = await submit([alabama], stateHub, {}, [table]);
    expect(values({ horizon: "0", output_type_id: "large_increase" })[0]).toBeCloseTo(0.3, 1);
  });

  test("without populations the changes are left out, with the remedy", async () => {
    const { faults, submission } = await submit([counts("01", SATURDAY)], stateHub);
    expect(faults).toEqual([]);
    expect(submission.leftOut[0]).toMatchObject({
      target: "wk flu hosp rate change",
      reason: expect.stringContaining("populations"),
    });
  });

  test("a peak that is past is the season's highest week, and not an earlier one", async () => {
    const past = counts("US", "2025-02-01", [9000, 50, 60, 100, 300, 700, 1000, 800, 500, 300, 200, 120, 70, 40]);
    const { values } = await submit([past], stateHub);
    expect(values({ output_type_id: "2024-12-14" })[0]).toBeGreaterThan(0.98);
    expect(values({ target: "peak inc flu hosp", output_type_id: "0.5" })).toEqual([1000]);
    expect(values({ target: "peak inc flu hosp", output_type_id: "0.975" })[0] / 1000).toBeCloseTo(
      Math.exp(1.96 * 0.05),
      1,
    );
  });

  test("without an earlier year, the peak is said to be a guess", async () => {
    const long = { ...counts("Alabama", SATURDAY, [...Array(52).fill(30), ...RISE]), population: 5e6 };
    expect((await submit([alabama], stateHub)).warned).toContain("no earlier year");
    expect((await submit([long], stateHub)).warned).toContain("follow earlier years");
  });

  test("in a rise, the peak is at least each week's forecast at every level", async () => {
    const { values } = await submit([alabama], stateHub);
    const peak = values({ target: "peak inc flu hosp" });
    values({ output_type: "quantile", horizon: "3" }).forEach((value, level) =>
      expect(peak[level]).toBeGreaterThanOrEqual(Math.max(200 * Math.exp(-2.33 * 0.05), 0.98 * value)),
    );
  });
});

describe("a hub with horizons from 1", () => {
  test("has the round of the Wednesday after the first forecast week, as RespiCast does", async () => {
    const { faults, distinct } = await submit(
      ["Germany", "Czech Republic", "EL", "Scotland"].map(rates),
      countryHub,
      ILI,
    );
    expect(faults).toEqual([]);
    expect(distinct("location")).toEqual(["DE", "CZ", "GR", "GB-SCT"]);
    expect(distinct("origin_date", "horizon", "target_end_date")).toEqual(
      dates("2024-12-29", 4).map((end, week) => `2025-01-01 ${week + 1} ${end}`),
    );
  });

  test("follows the hub's own table of weeks, or else lists that fit each other exactly", async () => {
    const table = "origin_date,horizon,target_end_date\n2024-12-18,1,2024-12-22\n2024-12-18,2,2024-12-29\n";
    const exact = hubOf(
      "origin_date",
      task(
        "ILI incidence",
        { ...countryIds, horizon: optional(1, 2), target_end_date: optional(...dates("2024-10-20", 21)) },
        { quantile: quantile() },
      ),
    );
    for (const made of [await submit([rates("DE")], countryHub, ILI, [table]), await submit([rates("DE")], exact)])
      expect(made.distinct("origin_date", "horizon", "target_end_date")[0]).toBe("2024-12-25 1 2024-12-29");
  });

  test("is not guessed at where two targets fit", async () => {
    await expect(submit([rates("DE")], countryHub)).rejects.toThrow(/"ILI incidence" and "ARI incidence". Choose one/);
  });

  test("is warned of counts given as rates", async () => {
    expect((await submit([counts("DE", SUNDAY)], countryHub, ILI)).warned).toMatch(/look like counts/);
  });
});

describe("a hub of schema 2, with named rounds, age groups and other levels", () => {
  const whole = { type: "integer", minimum: 0, maximum: 400 };
  const round = (date: string) => ({
    round_id: `round-${date}`,
    round_id_from_variable: false,
    model_tasks: [
      task(
        "inc hosp",
        {
          origin_date: required(date),
          horizon: required(1, 2),
          location: optional("US", "01"),
          age_group: optional("0-130", "0-17", "65-130"),
        },
        {
          quantile: { output_type_id: { required: [0.001, 0.25, 0.275, 0.3], optional: [1] }, value: whole },
          mean: { output_type_id: { required: ["NA"], optional: null }, value: { type: "double" } },
          cdf: { output_type_id: optional(0, 250, 1e6), value: { type: "double", minimum: 0, maximum: 1 } },
          sample: { output_type_id: optional(1, 2, 3), value: whole },
        },
      ),
    ],
  });
  const hub = { rounds: [round("2024-12-14"), round(SATURDAY)] };

  test("gets a valid file for all ages, with levels between ours interpolated", async () => {
    const { faults, distinct, values, submission, forecasts } = await submit([alabama], hub);
    expect([faults, distinct("origin_date", "age_group"), submission.round]).toEqual([
      [],
      [`${SATURDAY} 0-130`],
      `round-${SATURDAY}`,
    ]);
    const [, low, between, high] = values({ horizon: "1", output_type: "quantile" });
    expect([low, high]).toEqual(forecasts[0].quantiles.slice(6, 8));
    expect(Math.abs(between - (low + high) / 2)).toBeLessThanOrEqual(1);
  });

  test("takes the age group from an option, or from the regions", async () => {
    expect((await submit([alabama], hub, { taskId: { age_group: "0-17" } })).distinct("age_group")).toEqual(["0-17"]);
    const ages = [counts("0-17", SATURDAY), counts("65-130", SATURDAY)];
    expect((await submit(ages, hub, { location: "Alabama" })).distinct("location", "age_group")).toEqual([
      "01 0-17",
      "01 65-130",
    ]);
    await expect(submit(ages, hub)).rejects.toThrow(/location: "US"/);
    await expect(submit([alabama], hub, { taskId: { age: "0-17" } })).rejects.toThrow(/no column "age"/);
  });
});

describe("dates", () => {
  test("daily counts are cut to the hub's weeks", async () => {
    const daily = Array.from({ length: 59 }, (_, day) => 20 + day);
    const { forecasts, warned } = await submit([counts("US", "2024-12-24", daily, 1)], stateHub, FLU);
    expect(forecasts).toEqual((await forecast(counts("US", SATURDAY, daily.slice(0, -3), 1))).forecasts);
    expect(warned).toMatch(/last 3 days/);
  });

  test("a region that lags is forecast further ahead, and one that has stopped is left out", async () => {
    const { faults, values, forecasts, warned, distinct } = await submit(
      [alabama, counts("US", "2024-12-14"), counts("GA", "2024-10-05")],
      stateHub,
      FLU,
    );
    const week = forecasts.find(({ region, targetEndDate }) => region === "US" && targetEndDate === "2025-01-18");
    expect([faults, week?.horizon, distinct("location")]).toEqual([[], 5, ["01", "US"]]);
    expect(values({ location: "US", horizon: "3", output_type_id: "0.5" })).toEqual([week?.quantiles[11]]);
    expect(warned).toMatch(/no data in the 4 weeks.*GA[^]*those of US end earlier/);
  });

  test("an earlier round sees nothing after its last week", async () => {
    const earlier = await submit([counts("Alabama", "2024-12-14", RISE.slice(0, -1))], stateHub, FLU);
    expect((await submit([counts("Alabama", SATURDAY)], stateHub, { ...FLU, round: SATURDAY })).csv).toBe(earlier.csv);
  });

  test("an earlier round uses the counts as they then stood", async () => {
    const then = counts("Alabama", "2024-12-14", RISE.slice(0, -1));
    const now = counts("Alabama", SATURDAY, RISE.with(-2, 900));
    const copy = (asOf: string, { time, values }: Series) =>
      values.map((value, row) => `${asOf},${time[row]},01,${value}`);
    const read = (...rows: string[]) => readSeries(`as_of,date,location,value\n${rows.join("\n")}`);
    const [early, late] = [copy("2024-12-18", then), copy("2024-12-25", now)];
    const replayed = await submit([await read(...early, ...late)], stateHub, { ...FLU, round: SATURDAY });
    expect(replayed.csv).toBe((await submit([await read(...early)], stateHub, FLU)).csv);
  });

  test.each([
    [SUNDAY, {}, /end on Saturday, but the data's end on Sunday.*mmwr/],
    ["2024-09-07", {}, /next round, 2024-11-23, expects data to 2024-11-16/],
    ["2025-06-07", {}, /past the hub's last round.*2025-04-05/],
    [SATURDAY, { round: "2024-12-27" }, /nearest is .*2024-12-28/],
  ])("data to %s with %j are refused", async (last, options, message) => {
    await expect(submit([counts("US", last)], stateHub, options)).rejects.toThrow(message);
  });
});

describe("locations", () => {
  test("strangers are left out, and required ones that are missing are reported", async () => {
    const { faults, warned } = await submit(
      [counts("1", SATURDAY), counts("Ontario", SATURDAY)],
      plainHub({ location: required("01", "US") }),
    );
    expect(faults).toEqual(["location US is required"]);
    expect(warned).toMatch(/will reject.*location "US"[^]*left out of the submission: Ontario/);
  });

  test("the hub's table names them, and no code goes to two regions", async () => {
    const data = ["Nørre Vale", "N1", "south"].map((name) => counts(name, SATURDAY));
    const { distinct, warned } = await submit(data, plainHub({ location: optional("N1", "=S2") }), {}, [
      "location,location_name\nN1,Nørre Vale\n=S2,South\n",
    ]);
    expect(distinct("location")).toEqual(["N1", "'=S2"]);
    expect(warned).toMatch(/submission: Nørre Vale/);
  });

  test("a series without a name needs one, unless the hub has a single location", async () => {
    await expect(submit([counts(undefined, SATURDAY)], stateHub)).rejects.toThrow(/Name it, as in `location: "US"`/);
    expect(
      (await submit([counts(undefined, SATURDAY)], plainHub({ location: required("SE") }))).distinct("location"),
    ).toEqual(["SE"]);
  });
});

test.each([
  ['{\n"rounds": [\n}', /not valid JSON/],
  ["[]", /the top level is \[\], but must be an object/],
  ["{}", /rounds is missing/],
  [
    JSON.stringify(plainHub({ location: { optional: "US" } })),
    /rounds\[0\].model_tasks\[0\].task_ids.location.optional is "US", but must be null or a list/,
  ],
  [
    JSON.stringify(plainHub({}, { quantile: quantile(true, [50]) })),
    /quantile.output_type_id is 50, but must be a list of levels/,
  ],
  [
    JSON.stringify(plainHub({ reference_date: optional("28/12/2024") })),
    /reference_date in rounds\[0\] is "28\/12\/2024"/,
  ],
  [JSON.stringify(plainHub()).replace('"week"', '"day"'), /None of the hub's targets is a weekly amount/],
])("bad tasks.json %# is refused with its place", async (tasks, message) => {
  await expect(forecastForHub([alabama], { tasks })).rejects.toThrow(message);
});
