import { describe, expect, test } from "vitest";
import type { DataOptions } from "../../src/data/options.ts";
import { inspectData, readColumns, readRegions, readSeries } from "../../src/data/read-series.ts";
import { file, refusal, shown } from "../support/reading.ts";

type Case = [claim: string, text: string, options: DataOptions, expected: string];
const reads = (cases: Case[]) =>
  test.each(cases)("%s", async (_, text, options, expected) => expect(await shown(text, options)).toBe(expected));
const refuses = (cases: Case[]) =>
  test.each(cases)("%s", async (_, text, options, expected) =>
    expect(await refusal(text, options)).toMatch(new RegExp(expected)),
  );

const PLAIN = "03-01=5 03-02=9";

describe("the header", () =>
  reads([
    [
      "is found below titles and metadata",
      "Report / Updated,2021-04-01 / Population,5000 /  / date,cases / 2021-03-01,5 / 2021-03-02,9",
      {},
      PLAIN,
    ],
    ["is found below metadata that looks like data", "Population,5000 / day,cases / 1,5 / 2,9", {}, "1=5 2=9"],
    ["may have a row of units", "date,cases / (yyyy-mm-dd),(people) / 2021-03-01,5 / 2021-03-02,9", {}, PLAIN],
    ["may have a row of HXL tags", "Date,Cases / #date,#affected+infected / 2021-03-01,5 / 2021-03-02,9", {}, PLAIN],
    [
      "may span two rows",
      ",Cases,,Deaths, / Date,New,Total,New,Total / 2021-03-01,5,5,0,0 / 2021-03-02,9,14,1,1",
      {},
      PLAIN,
    ],
    [
      "may have its first name on the upper row",
      "Date,Cases,,Deaths, / ,New,Total,New,Total / 2021-03-01,5,5,0,0 / 2021-03-02,9,14,1,1",
      {},
      PLAIN,
    ],
    ["may be absent", "2021-03-01,5 / 2021-03-02,9", {}, PLAIN],
    ["may be a comment", "# day cases / 1 5 / 2 9", {}, "1=5 2=9"],
    ["may be repeated where files were joined", "date,cases / 2021-03-01,5 / date,cases / 2021-03-02,9", {}, PLAIN],
    ["may lack a name for pandas' index", ",date,n / 0,2021-03-01,5 / 1,2021-03-02,9", {}, PLAIN],
    ["may lack a cell for R's row numbers", '"date" "cases" / "1" 2021-03-01 5 / "2" 2021-03-02 9', {}, PLAIN],
    ["may be aligned with spaces", "Report date   New cases / 2021-03-01      5 / 2021-03-02      9", {}, PLAIN],
    ["may be a Markdown table's", "| date | cases | / |---|---:| / | 2021-03-01 | 5 | / | 2021-03-02 | 9 |", {}, PLAIN],
  ]));

describe("the default column", () => {
  reads([
    [
      "is new cases, not a total, rate or average",
      "date,total_cases,new_cases_smoothed,new_cases_per_million,new_cases / 2021-03-01,5,1.5,0.1,5 / 2021-03-02,14,2.5,0.2,9",
      {},
      PLAIN,
    ],
    [
      "is found in camel case",
      "areaName,date,cumCasesByPublishDate,newCasesByPublishDate / Wales,2021-03-02,14,9 / Wales,2021-03-01,5,5",
      {},
      PLAIN,
    ],
    [
      "is found in abbreviations",
      "submission_date,state,tot_cases,conf_cases,new_case,pnew_case,tot_death / 03/13/2021,NY,5,5,5,0,1 / 03/14/2021,NY,14,9,9,1,1",
      {},
      "03-13=5 03-14=9",
    ],
    [
      "is found beside its running total",
      "date,positive,positiveIncrease,negative / 20210302,14,9,80 / 20210301,5,5,40",
      {},
      PLAIN,
    ],
    ["is the only count, whatever its name", "day,date,widgets / 1,2021-03-01,5 / 2,2021-03-02,9", {}, PLAIN],
    [
      "gives way to a measure asked for by meaning",
      "Datum,Fälle,Todesfälle / 01.03.2021,50,5 / 02.03.2021,20,9",
      { column: "deaths" },
      PLAIN,
    ],
    [
      "is derived for active cases",
      "date,cum_cases,cum_deaths,cum_recovered / 2021-03-01,8,1,2 / 2021-03-02,14,1,4",
      { column: "active" },
      PLAIN,
    ],
  ]);
  refuses([
    [
      "is not guessed among equals",
      "date,alpha,beta / 2021-03-01,5,1 / 2021-03-02,9,2",
      {},
      '"alpha" and "beta".*`column`',
    ],
    ["is not guessed between twins", "date,cases,cases / 2021-03-01,5,1 / 2021-03-02,9,2", {}, "`column` 2 or 3"],
    ["suggests the nearest name", "date,new_cases / 2021-03-01,5", { column: "new_caess" }, 'Did you mean "new_cases"'],
  ]);
});

const LONG =
  "date,code,country,new_cases / 2021-03-01,NA,Namibia,5 / 2021-03-02,NA,Namibia,9 / 2021-03-01,IT,Italy,70 / 2021-03-02,IT,Italy,NA";
const PROVINCES =
  "date,country,province,new_cases / 2021-03-01,A,North,2 / 2021-03-01,A,South,3 / 2021-03-02,A,North,4 / 2021-03-02,A,South,5";
const COUNTIES =
  "date,county,state,fips,cases,deaths / 2021-03-01,Orange,Texas,48361,1,0 / 2021-03-01,Orange,California,06059,10,0 / 2021-03-02,Orange,Texas,48361,2,0 / 2021-03-02,Orange,California,06059,19,0";

describe("a region", () => {
  reads([
    ["named NA is Namibia", LONG, { region: "na" }, PLAIN],
    [
      "is found by a code beside its name",
      "Entity,Code,Year,cases / Peru,PER,1990,5 / Chad,TCD,1990,3",
      { region: "per" },
      "1990=5",
    ],
    [
      "may be written once for its block of rows",
      "country,date,cases / A,2021-03-01,5 / ,2021-03-02,9 / B,2021-03-01,1 / ,2021-03-02,2",
      { region: "A" },
      PLAIN,
    ],
    ["is found in any letter case", LONG, { region: " NAMIBIA" }, PLAIN],
    [
      "is found in a column of any name",
      "date,who,cases / 2021-03-01,a,5 / 2021-03-01,b,1 / 2021-03-02,a,9",
      { region: "a" },
      PLAIN,
    ],
    [
      "keeps the leading zeros of its code",
      "date,region,cases / 2021-03-01,01,5 / 2021-03-01,1,7 / 2021-03-02,01,9 / 2021-03-02,1,8",
      { region: "01" },
      PLAIN,
    ],
    ["is the sum of its provinces", PROVINCES, { region: "A" }, PLAIN],
    [
      "is not added to its own row of totals",
      `${PROVINCES} / 2021-03-01,A,Total,5 / 2021-03-02,A,Total,9`,
      { region: "A" },
      PLAIN,
    ],
    [
      "is not added to a blank row that is its total",
      `${PROVINCES} / 2021-03-01,A,,5 / 2021-03-02,A,,9`,
      { region: "A" },
      PLAIN,
    ],
    ["is missing where a province is", PROVINCES.replace("South,5", "South,"), { region: "A" }, "03-01=5 03-02=null"],
    ["is found by its FIPS code", COUNTIES, { region: "06059" }, "03-01=null 03-02=9"],
    ["may be the sum of the whole file", PROVINCES, { sum: true }, PLAIN],
    [
      "may be a column",
      "date,Italy,New Zealand,United States / 2021-03-01,1,3,5 / 2021-03-02,0,2,9",
      { region: "united states" },
      PLAIN,
    ],
    [
      "may be part of a column's name",
      "date,Cases_A,Cases_B,Deaths_A,Deaths_B / 2021-03-01,1,7,0,5 / 2021-03-02,0,2,0,9",
      { region: "B", column: "deaths" },
      PLAIN,
    ],
    [
      "may be a row, with dates across",
      "Area,2021-03-01,2021-03-02 / North,5,9 / South,3,1 / Source: simulated,,",
      { region: "north" },
      PLAIN,
    ],
    ["may be a row, with days across", "area,1,2,3 / North,5,9,2 / South,3,1,0", { region: "north" }, "1=5 2=9 3=2"],
  ]);
  refuses([
    ["must be chosen among several", LONG, {}, "2 regions.*`region`"],
    ["suggests the nearest name", LONG, { region: "Itlay" }, 'Did you mean "Italy"'],
    ["in two states is not added up", COUNTIES, { region: "Orange" }, "Texas and California.*`where`"],
    [
      "is not invented for a file without any",
      "date,cases / 2021-03-01,5",
      { region: "Italy" },
      "no column of regions",
    ],
  ]);
  test("all of them are read in one pass, from rows or from columns", async () => {
    for (const text of [LONG, "date,Namibia,Italy / 2021-03-01,5,70 / 2021-03-02,9,"]) {
      const all = await readRegions(file(text), { region: "all" });
      expect(all.map(({ region, values }) => [region, values])).toEqual([
        ["Namibia", [5, 9]],
        ["Italy", [70, null]],
      ]);
    }
  });
  test("a column named New York is not thereby new cases", async () => {
    const rows = [3, 9, 20, 38, 50, 56, 58, 58].map((total, day) => `${day},${total},1,1`).join("\n");
    expect((await readSeries(`day,New York,Ohio,Utah\n${rows}`, { region: "New York" })).values.slice(0, 3)).toEqual([
      null,
      6,
      11,
    ]);
  });
});

const STACKED =
  "date,indicator,value / 2021-03-01,cases,5 / 2021-03-01,deaths,1 / 2021-03-02,cases,9 / 2021-03-02,deaths,0";
const AGES = "date,age_group,cases / 2021-03-01,0-4,2 / 2021-03-01,5+,3 / 2021-03-02,0-4,4 / 2021-03-02,5+,5";

describe("rows that share a date", () => {
  reads([
    ["give cases by default when indicators are stacked", STACKED, {}, PLAIN],
    ["give another indicator by --column", STACKED, { column: "deaths" }, "03-01=1 03-02=0"],
    ["give another indicator by --where", STACKED, { where: { Indicator: "DEATHS" } }, "03-01=1 03-02=0"],
    ["are added up on request", AGES, { sum: true }, PLAIN],
    [
      "give their own total where they have one",
      `${AGES} / 2021-03-01,All ages,5 / 2021-03-02,All ages,9`,
      { sum: true },
      PLAIN,
    ],
    ["are told apart by an age band", AGES, { where: { age_group: "0-4" } }, "03-01=2 03-02=4"],
  ]);
  refuses([
    ["are not added up unasked", AGES, {}, '2021-03-01 is repeated, on lines 2 and 3.*`where` "age_group=0-4".*`sum`'],
    [
      "are named with their lines",
      "date,cases / 2021-03-01,5 / 2021-03-02,9 / 2021-03-01,5",
      {},
      "2021-03-01 is repeated, on lines 2 and 4",
    ],
    ["suggest the nearest value for --where", STACKED, { where: { indicator: "daeths" } }, 'Did you mean "deaths"'],
  ]);
});

const CASES =
  "id,date_report,date_onset,age,died / 1,2021-03-09,2021-03-03,34,0 / 2,2021-03-08,2021-03-01,8,1 / 3,2021-03-09,,61,0 / 4,2021-03-10,2021-03-03,27,0";

describe("a line list", () => {
  reads([
    ["is counted by onset, with 0 for a day without cases", CASES, {}, "03-01=1 03-02=0 03-03=2"],
    ["is counted by another date on request", CASES, { dateColumn: "date_report" }, "03-08=1 03-09=2 03-10=1"],
    ["is counted by ISO week", CASES, { countBy: "week" }, "03-07=3"],
    ["is counted by MMWR week", CASES, { countBy: "week", weeks: "mmwr" }, "03-06=3"],
    ["may be dates alone", "onset / March 2, 2021 / March 1, 2021 / March 2, 2021", {}, "03-01=1 03-02=2"],
    [
      "may name its cases",
      "Date,Name,Age,Hospitalised / 2021-03-01,Al,3,1 / 2021-03-02,Bo,30,0 / 2021-03-02,Cy,9,0",
      {},
      "03-01=1 03-02=2",
    ],
    [
      "may number its cases",
      "case,onset,sex / 1,2021-03-01,f / 2,2021-03-02,m / 3,2021-03-02,m",
      {},
      "03-01=1 03-02=2",
    ],
    [
      "may have ages and no identifier",
      "onset,age,sex / 2021-03-01,30,f / 2021-03-02,41,m / 2021-03-02,7,m",
      {},
      "03-01=1 03-02=2",
    ],
    ["is not seen in counts that have row numbers", "id,date,in_bed / 1,2021-03-01,5 / 2,2021-03-02,9", {}, PLAIN],
  ]);
  test("says how many cases have no date", async () => {
    expect((await readSeries(file(CASES))).warnings).toEqual(["Left out 1 row with no date: line 4."]);
  });
});

describe("a fault is named with its line", () =>
  refuses([
    ["a letter in a number", "date,cases / 2021-03-01,1O / 2021-03-02,9", {}, 'Line 2: "1O"'],
    ["a date that no calendar has", "date,cases / 2021-02-28,1 / 2021-02-30,9", {}, 'Line 3: "2021-02-30"'],
    ["a mistyped first date", "date,cases / 2021-O3-01,1 / 2021-03-02,9 / 2021-03-03,9", {}, 'Line 2: "2021-O3-01"'],
    ["a mistyped last date", "date,cases / 2021-03-01,1 / 2021-03-02,9 / 3 Marhc 2021,9", {}, 'Line 4: "3 Marhc 2021"'],
    ["a count without a date", "date,cases / 2021-03-01,1 / ,4 / 2021-03-03,9", {}, "Line 3"],
    ["a thousands comma without quotes", "date,cases / 2021-03-01,987 / 2021-03-02,1,204", {}, "Line 3 has 3 cells"],
    [
      "a quote that is never closed",
      'date,cases,note / 2021-03-01,1,"a / 2021-03-02,2,b',
      {},
      "line 2 is never closed",
    ],
    [
      "a cell after a note of two lines",
      'date,cases,note / 2021-03-01,1,"a / b" / 2021-03-02,x1,c',
      {},
      'Line 4: "x1"',
    ],
    [
      "a stray quote before a quoted note",
      'date,cases,note / 2021-03-01,1,"a / 2021-03-02,2,b / 2021-03-03,2,"c"',
      {},
      "line 2 is never closed",
    ],
    ["a gap in spaced text", "day cases deaths / 1 50 2 / 2 3 / 3 70 4", {}, "Line 3 has 2 cells"],
  ]));

describe("a JHU CSSE folder", () => {
  const series = (measure: string, rows: string) => ({
    name: `time_series_covid19_${measure}_global.csv`,
    content: file(`Province/State,Country/Region,Lat,Long,3/1/21,3/2/21,3/3/21 / ${rows}`),
  });
  const counties = {
    name: "time_series_covid19_confirmed_US.csv",
    content: file(
      "UID,iso2,iso3,code3,FIPS,Admin2,Province_State,Country_Region,Lat,Long_,Combined_Key,3/1/21,3/2/21,3/3/21 / " +
        '84001001,US,USA,840,1001.0,Ash,Alpha,US,1.5,2.5,"Ash, Alpha, US",1,3,6 / 84001003,US,USA,840,1003.0,Oak,Alpha,US,1.5,2.5,"Oak, Alpha, US",0,10,30 / ' +
        '84002001,US,USA,840,2001.0,Oak,Beta,US,1.5,2.5,"Oak, Beta, US",0,100,300',
    ),
  };
  const folder = [
    series("confirmed", ",Aland,1,2,10,20,40 / Isle,Aland,1,2,1,2,3 / East,Bland,1,2,5,6,7 / West,Bland,1,2,0,1,5"),
    series("deaths", ",Aland,1,2,0,1,2 / Isle,Aland,1,2,0,0,0 / East,Bland,1,2,0,0,1 / West,Bland,1,2,0,0,0"),
    series("recovered", ",Aland,1,2,0,4,9 / Isle,Aland,1,2,0,0,1 / ,Bland,1,2,1,1,2"),
    counties,
    {
      name: "UID_ISO_FIPS_LookUp_Table.csv",
      content: file(
        "UID,iso2,iso3,Admin2,Province_State,Country_Region,Population / 1,AX,ALA,,,Aland,1000 / 2,IL,ISL,,Isle,Aland,50 / 3,BL,BLA,,,Bland,700 / " +
          "4,BL,BLA,,East,Bland,300 / 5,US,USA,,Alpha,US,90 / 6,US,USA,Ash,Alpha,US,40",
      ),
    },
  ];
  test.each<[DataOptions, (number | null)[], number | undefined]>([
    [{ region: "Aland" }, [null, 11, 21], 1050],
    [{ region: "ala", mainland: true }, [null, 10, 20], 1000],
    [{ region: "Bland", column: "active" }, [4, 6, 9], 700],
    [{ region: "East", column: "deaths" }, [null, 0, 1], 300],
    [{ region: "Aland", runningTotal: true, from: "2021-03-02" }, [22, 43], 1050],
    [{ region: "Alpha" }, [null, 12, 23], 90],
    [{ region: "01001" }, [null, 2, 3], 40],
    [{ region: "Oak, Beta, US" }, [null, 100, 200], undefined],
  ])("%j gives its counts and population", async (options, values, population) => {
    const read = await readSeries(folder, options);
    expect([read.values, read.population]).toEqual([values, population]);
  });
  test("gives several columns together", async () => {
    const read = await readColumns(folder, { region: "Aland" }, ["active", "deaths"]);
    expect(read.map(({ values }) => values)).toEqual([
      [11, 17, 31],
      [null, 1, 1],
    ]);
  });
  test("refuses what it does not hold", async () => {
    expect(await refusal(folder, { region: "Bland", mainland: true })).toMatch(/no row of its own/);
    expect(await refusal(folder, { region: "Oak" })).toMatch(/Alpha and Beta/);
    expect(await refusal([folder[0]], { region: "Aland", column: "deaths" })).toMatch(/holds confirmed alone/);
  });
});

describe("the population", () => {
  const text = file("date,country,cases,population / 2021-03-01,Italy,5,600 / 2021-03-01,Spain,5,470");
  test("comes from the option, then a table, then the data", async () => {
    const populations = file("Country;Population / ITALY;1.200 / Spain;900");
    const sizeWith = async (options: DataOptions) =>
      (await readSeries(text, { region: "Italy", ...options })).population;
    expect([
      await sizeWith({ populations, population: 7 }),
      await sizeWith({ populations }),
      await sizeWith({}),
    ]).toEqual([7, 1200, 600]);
  });
  test("that a table lacks is refused, with the nearest name", async () => {
    expect(await refusal(LONG, { region: "Italy", populations: file("name,pop / Itally,5 / Peru,6") })).toMatch(
      /Did you mean "Itally"/,
    );
  });
});

describe("an inspection", () => {
  test("of a refused read names the option and what it could be", async () => {
    const { series, refusal, choices } = await inspectData(file(LONG));
    expect([series, refusal?.option, choices.regions, choices.columns]).toEqual([
      null,
      "region",
      ["Namibia", "Italy"],
      ["new_cases"],
    ]);
    expect((await inspectData(file(AGES))).choices.where).toEqual({ age_group: ["0-4", "5+"] });
  });
  test("offers regions even when the dates are what is refused", async () => {
    const { refusal, choices } = await inspectData(file("date,country,cases / 01/02/2021,A,1 / 01/03/2021,B,2"));
    expect([refusal?.option, choices.regions]).toEqual(["dateOrder", ["A", "B"]]);
  });
  test.each([
    STACKED,
    CASES,
    "Datum;Fälle / 13.03.2021;987 / 14.03.2021;1.204",
    "year,kw,cases / 2021,9,5 / 2021,10,3",
    "date,Cases_A,Deaths_A / 2021-03-01,5,1",
  ])("gives settings that read the same series again: %s", async (text) => {
    const { series, settings } = await inspectData(file(text));
    expect(series).not.toBeNull();
    expect(await readSeries(file(text), settings)).toMatchObject({ time: series!.time, values: series!.values });
  });
});
