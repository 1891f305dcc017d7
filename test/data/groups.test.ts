import { describe, expect, test } from "vitest";
import type { RegionsOptions } from "../../src/data/options.ts";
import { readRegions } from "../../src/data/read-series.ts";
import { march, refusal } from "../support/reading.ts";

const ages = { "0-4": [3, 1, 4, 1, 5, 2], "5-14": [9, 2, 6, 5, 3, 8], "65+": [2, 17, 1, 18, 2, 28] };
const days = [0, 1, 2, 3, 4, 5];
const read = async (text: string, options: RegionsOptions) =>
  Object.fromEntries((await readRegions(text, options)).map(({ region, values }) => [region, values]));
const rows = (row: (date: string, age: string, count: number) => string | string[]) =>
  days.flatMap((day) => Object.entries(ages).flatMap(([age, counts]) => row(march(day), age, counts[day]))).join("\n");
const wide = (header: string, withTotal: boolean) =>
  [
    header,
    ...days.map((day) => {
      const counts = Object.values(ages).map((each) => each[day]);
      return [march(day), ...counts, ...(withTotal ? [counts[0] + counts[1] + counts[2]] : [])].join(",");
    }),
  ].join("\n");
let id = 0;

describe("age groups are read as regions are", () => {
  test.each([
    ["a long table", `date,age_group,cases\n${rows((...cells) => cells.join(","))}`],
    ["one country", `date,country,age,cases\n${rows((date, age, count) => `${date},Chile,${age},${count}`)}`],
    ["one disease", `date,disease,agegroup,cases\n${rows((date, age, count) => `${date},flu,${age},${count}`)}`],
    ["a wide table", wide("date,0-4,5-14,65+", false)],
    ["a wide table with a total", wide("date,0-4,5-14,65+,total", true)],
    ["a wide table of named counts", wide("date,cases_0_4,cases_5_14,cases_65+,cases", true)],
    [
      "a line list",
      `case_id,onset,age_group,outcome\n${rows((date, age, count) => Array.from({ length: count }, () => `c${id++},${date},${age},${id % 7 ? "recovered" : "ill"}`))}`,
    ],
  ])("in %s", async (_, text) => {
    expect(await read(text, { region: "all" })).toEqual(ages);
    expect(await read(text, { region: "5-14" })).toEqual({ "5-14": ages["5-14"] });
  });

  const both = `date,region,age_group,cases\n${rows((date, age, count) => [`${date},North,${age},${count}`, `${date},South,${age},${10 * count + 1}`, `${date},Total,${age},${11 * count + 1}`])}`;

  test("beside regions, `by` chooses which, and the regions' total is not counted twice", async () => {
    expect((await read(both, { by: "age_group" }))["0-4"]).toEqual(ages["0-4"].map((count) => 11 * count + 1));
    expect(await read(both, { by: "age_group", region: "all", where: { region: "North" } })).toEqual(ages);
    expect(Object.keys(await read(both, { region: "65+" }))).toEqual(["65+"]);
    expect((await read(both, { by: "region", sum: true })).North).toEqual([14, 20, 11, 24, 10, 38]);
    await expect(read(both, { region: "all" })).rejects.toThrow(/"age_group"/);
    expect(await refusal(both, { by: "age_group", region: "North" })).toMatch(/"region=North"/);
    expect(await refusal(both, { by: "date", region: "North" })).toMatch(/needs a column of regions or groups/);
  });

  test("by a narrower place, two of one name stay apart", async () => {
    const text = `date,state,county,new_cases\n${days.flatMap((day) => [`${march(day)},CA,Orange,${ages["0-4"][day]}`, `${march(day)},FL,Orange,${ages["5-14"][day]}`, `${march(day)},FL,Lee,${ages["65+"][day]}`]).join("\n")}`;
    expect(await read(text, { by: "county" })).toEqual({
      "Orange, CA": ages["0-4"],
      "Orange, FL": ages["5-14"],
      Lee: ages["65+"],
    });
  });
});

describe("the regions of a line list", () => {
  const cases = [
    [0, 1, "65+"],
    [1, 1, "0-4"],
    [1, 3, "0-4"],
    [2, 2, "65+"],
    [4, 5, "65+"],
    [3, 3, ""],
  ] as const;
  const text = `onset,date_report,age_group\n${cases.map(([onset, report, age]) => `${march(onset)},${march(report)},${age}`).join("\n")}`;

  test("cover the same dates, each with its own reports", async () => {
    const [young, old] = await readRegions(text, { region: "all" });
    expect([young.region, young.values, old.values]).toEqual(["0-4", [0, 2, 0, 0, 0], [1, 0, 1, 0, 1]]);
    expect(young.triangle).toEqual({
      asOf: march(5),
      time: [1, 1].map(march),
      reported: [1, 3].map(march),
      values: [1, 1],
    });
    expect(young.warnings.join()).toMatch(/for 1 case, left out/);
    expect(await read(text, { region: "0-4" })).toEqual({ "0-4": [2, 0, 0, 0] });
  });

  test("do not run on to a case that was not yet reported", async () => {
    expect(await read(text, { region: "all", asOf: march(4) })).toEqual({ "0-4": [0, 2, 0, 0], "65+": [1, 0, 1, 0] });
  });

  test("end on the same week, however small", async () => {
    const many = Array.from({ length: 170 }, (_, index) => `${march(index % 17)},North`);
    const weekly = await read(`onset,region\n${march(2)},South\n${many.join("\n")}`, {
      region: "all",
      countBy: "week",
    });
    expect(weekly).toEqual({ North: [70, 70], South: [1, 0] });
  });
});

test("a table of populations is searched by its numbered locations too, and names them", async () => {
  const populations = "abbreviation,location,location_name,population\nAL,01,Alabama,5000\nAK,02,Alaska,700\n";
  const text = `date,location,new_cases\n${days.flatMap((day) => [`${march(day)},01,${day % 2}`, `${march(day)},02,${day % 3}`]).join("\n")}`;
  expect(await readRegions(text, { region: "all", populations })).toMatchObject([
    { region: "01", regionName: "Alabama", population: 5000 },
    { region: "02", regionName: "Alaska", population: 700 },
  ]);
});
