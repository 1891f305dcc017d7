import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { inspectData, readSeries } from "../../src/data/read-series.ts";
import { weekEnd, weekOf } from "../../src/data/time/calendar.ts";
import { file, march, refusal, shown } from "../support/reading.ts";
import { describeInZones } from "../support/time-zones.ts";
import { workbook } from "../support/workbook.ts";

const WEEKS = "03-07=5 03-14=3";
const MMWR_WEEKS = "03-06=5 03-13=3";

describeInZones("a week's first day", () => {
  test("in InfoDengue's layout gives the same weeks as the code beside it", async () => {
    const bytes = readFileSync("test/inputs/week-start-portuguese.csv");
    const byDate = await shown(bytes);
    expect(byDate).toMatch(/^2023-12-02=12 .* 2024-01-06=120 .* 2024-02-03=26$/);
    expect(await shown(bytes, { dateColumn: "SE" })).toBe(byDate);
  });
  test.each(
    `data_iniSE DATA_INISE dt_ini ISO_WEEKSTARTDATE weekbeginning WeekCommencing w/c Wochenbeginn Wochenanfang datum_von
    semaine_du debut_semaine fecha_inicio fecha_desde data_inizio begindatum first_day 週開始日 week semana`.split(
      /\s+/,
    ),
  )("is known by the name %s", async (name) => {
    expect(await shown(`${name},cases / 2021-03-01,5 / 2021-03-08,3`)).toBe(WEEKS);
  });
  test.each([
    ["date,week,cases / 2021-03-01,9,5 / 2021-03-08,10,3", WEEKS],
    ["date,year,week,cases / 01.03.2021,2021,9,5 / 08.03.2021,2021,10,3", WEEKS],
    ["date,code,cases / 20210301,2021-W09,5 / 20210308,2021-W10,3", WEEKS],
    ["date,week,cases / 44256,9.0,5 / 44263,10.0,3", WEEKS],
    ["date,week,cases / 15022021,NA,1 / 22022021,8,1 / 1032021,9,5", "02-21=1 02-28=1 03-07=5"],
    ["data,SE,casos / 2021-02-28,202109,5 / 2021-03-07,202110,3", MMWR_WEEKS],
    ["date,week,cases / 2021-02-28,9,5 / 2021-03-07,10,3 / Total,,8", MMWR_WEEKS],
    ["onset_week_start,cases / 2021-02-28,5 / 2021-03-07,3", MMWR_WEEKS],
    ["epiweek,cases / 2021-02-28,5 / 2021-03-07,3", MMWR_WEEKS],
    ["date,mmwr_week,cases / 2015-03-01,9,5 / 2015-03-08,10,3", "2015-03-07=5 2015-03-14=3"],
    ["alku,loppu,cases / 2021-03-01,2021-03-07,5 / 2021-03-08,2021-03-14,3", WEEKS],
    ["date,cases / Week of 1 March 2021,5 / w/c 8 March 2021,3", WEEKS],
  ])("is shown by %s", async (text, expected) => expect(await shown(text)).toBe(expected));
  test.each([
    ["date,week,cases / 2021-03-07,9,5 / 2021-03-14,10,3", WEEKS],
    ["weekendingdate,cases / 2021-03-06,5 / 2021-03-13,3", MMWR_WEEKS],
    ["week_ending,cases / 2021-03-01,5 / 2021-03-08,3", "03-01=5 03-08=3"],
    ["date,week,cases / 2021-03-01,8,5 / 2021-03-08,9,3", "03-01=5 03-08=3"],
    ["date,week,in_bed / 2021-03-01,9,5 / 2021-03-08,10,3", "03-01=5 03-08=3"],
    ["date,week,cases / 2021-03-01,9,5 / 2021-03-02,9,3", "03-01=5 03-02=3"],
    ["date,week,cases / 2015-03-01,9,5 / 2015-03-08,10,3", "2015-03-01=5 2015-03-08=3"],
  ])("is not supposed in %s", async (text, expected) => expect(await shown(text)).toBe(expected));
  test("can be stated by naming the system of weeks", async () => {
    expect(await shown("date,cases / 2021-02-28,5 / 2021-03-07,3", { weeks: "mmwr" })).toBe(MMWR_WEEKS);
    expect(await shown("date,cases / 2021-03-07,5 / 2021-03-14,3", { weeks: "iso" })).toBe(WEEKS);
  });
  test("and its other six days have the week's number", () => {
    for (const system of ["iso", "mmwr"] as const)
      for (let year = 2000; year < 2029; year++)
        for (const week of [1, 2, 52, 53]) {
          const end = weekEnd(year, week, system);
          if (end) expect([weekOf(end - 6, system), weekOf(end, system)]).toEqual([week, week]);
        }
  });
});

describeInZones("codes", () => {
  test.each([
    "202109 202110",
    "2021-09 2021-10",
    "2021_09 2021_10",
    "2021w9 2021w10",
    "2021.09 2021.10",
    "2021.09 2021.1",
    "2021.9 2021.10",
    "9.2021 10.2021",
    "09/2021 10/2021",
    "21-09 21-10",
    "09-21 10-21",
    "21W09 21W10",
    "KW9/21 KW10/21",
    "2109 2110",
    "202.109 202.110",
    "20219 202110",
    "92021 102021",
    "2021-SE09 2021-SE10",
  ])("%s are weeks 9 and 10", async (codes) => {
    const [first, second] = codes.split(" ");
    expect(await shown(`year_week,cases / ${first},5 / ${second},3`, { weeks: "iso" })).toBe(WEEKS);
  });
  test.each([
    ["ISOYW,cases / 202109,5 / 202110,3", WEEKS],
    ["SE,casos / 202109,5 / 202110,3", MMWR_WEEKS],
    ["ano,SE,casos / 2021,9,5 / 2021,10,3", MMWR_WEEKS],
    ["kw,cases / 2053,5 / 2101,3", "01-03=5 01-10=3"],
    ["date,cases / 2021-W09-7,5 / 2021W107,3", WEEKS],
    ["yyyymm,cases / 202101,5 / 202102,3", "01-31=5 02-28=3"],
    ["month,cases / 21-01,5 / 21-02,3", "01-31=5 02-28=3"],
    ["periode,cases / 202012,5 / 202101,3", "2020-12-31=5 01-31=3"],
    ["onset,cases / 31032021,5 / 1042021,3", "03-31=5 04-01=3"],
    ["week,cases / 1001,5 / 1002,3", "1001=5 1002=3"],
    ["date,SE,NO,DK / 2021-03-01,5,1,1 / 2021-03-02,3,1,1", "03-01=5 03-02=3", "SE"],
  ])("%s is read", async (text, expected, column?: string) => expect(await shown(text, { column })).toBe(expected));
  test("are not taken for a plain time with a gap at the year's end", async () => {
    const text = "region,periode,cases / A,202151,5 / A,202152,3 / A,202201,4";
    expect(await refusal(text)).toMatch(/`weeks: "iso"`/);
    expect(await shown(text, { weeks: "iso" })).toBe("12-26=5 2022-01-02=3 2022-01-09=4");
  });
  test("that could be weeks or months bring a warning", async () => {
    const { time, warnings } = await readSeries(file("period,cases / 202101,5 / 202102,3"));
    expect([time[0], warnings]).toEqual(["2021-01-31", [expect.stringMatching(/If they are weeks, set/)]]);
  });
  test("of seasons are not weeks", async () => {
    expect(
      await refusal(
        "season,week,cases / 2022/23,50,5 / 2022/23,51,5 / 2022/23,52,3 / 2022/23,1,4 / 2022/23,2,4 / 2023/24,40,1",
      ),
    ).toMatch(/start again/);
  });
  test.each([
    ["09032021 10032021 13032021", "03-09=5 03-10=3 03-11=null 03-12=null 03-13=4"],
    ["31032021 1042021 2042021", "03-31=5 04-01=3 04-02=4"],
    ["19032021 20032021 21032021", "03-19=5 03-20=3 03-21=4"],
    ["3312021 4012021 4022021", "03-31=5 04-01=3 04-02=4"],
    ["310321 10421 20421", "03-31=5 04-01=3 04-02=4"],
    ["43001 43002 43003", "2017-09-23=5 2017-09-24=3 2017-09-25=4"],
  ])("%s are dates", async (dates, expected) => {
    const [first, second, third] = dates.split(" ");
    expect(await shown(`date,new_cases / ${first},5 / ${second},3 / ${third},4`)).toBe(expected);
  });
  test.each([
    ["1032021 2032021", "dmy"],
    ["10321 20321", "dmy"],
    ["210301 210302", "ymd"],
  ] as const)("%s need their order", async (dates, dateOrder) => {
    const text = `date,cases / ${dates.replace(" ", ",5 / ")},3`;
    expect(await refusal(text)).toContain(`\`dateOrder: "${dateOrder}"\``);
    expect(await shown(text, { dateOrder })).toBe("03-01=5 03-02=3");
  });
  test.each(["1615593600000000", "1615593600000000000"])("%s counts from 1970", async (time) => {
    expect(await shown(`date,new_cases / ${time},5`)).toBe("03-13=5");
  });
});

describeInZones("a month and a day", () => {
  test.each([
    "month,day,cases / 2021-03,31,5 / 2021-04,1,3",
    "month,day,cases / March 2021,31,5 / April 2021,1,3",
    "yearmonth,day,cases / 202103,31,5 / 202104,1,3",
    "month,day,cases / 2021-03-01,31,5 / 2021-04-01,1,3",
    "yyyy,mm,dd,cases / 2021,03,31,5 / 2021,04,01,3",
    "year,month,day,cases / 21,3,31,5 / 21,4,1,3",
    "Meldejahr,Meldemonat,Meldetag,cases / 2021,3,31,5 / 2021,4,1,3",
    "year,month,day,cases / 2021,3,31,5 / 2021,4,1,3 / Total,7,32,8",
    "年,月,日,cases / 2021,3,31,5 / 2021,4,1,3",
  ])("with a year are a date: %s", async (text) => expect(await shown(text)).toBe("03-31=5 04-01=3"));
  test.each([
    "month,day,cases / 3,30,4 / 3,31,16 / 4,1,35",
    "Tag,Monat,cases / 30,März,4 / 31,März,16 / 1,April,35",
    "month,day,cases / 12,20,4 / 12,27,16 / 1,3,35",
    "month,day,cases / Mar,30,4 / ,31,16 / Apr,1,35",
  ])("without one are refused: %s", async (text) =>
    expect(await refusal(text)).toMatch(/month and a day, but no year/),
  );
  test("with a slip are refused by its line", async () => {
    const text = "year,month,day,cases / 2021,3,30,4 / 2021,33,31,5 / 2021,4,1,3 / 2021,4,2,3";
    expect(await refusal(text)).toMatch(/Line 3: "2021-33-31"/);
  });
  test.each(["month,day,cases / 3,1,5 / 3,2,3", "month,day,cases / 3,1,5 / 4,2,3"])(
    "leave days that run on as they are: %s",
    async (text) => expect(await shown(text)).toBe("1=5 2=3"),
  );
  test.each(["day,cases / 30,4 / 31,9 / 1,5 / 2,3", "month,cases / 11,4 / 12,9 / 1,5 / 2,3"])(
    "are not sorted into a false order: %s",
    async (text) => expect(await refusal(text)).toMatch(/start again at 1/),
  );
});

describeInZones("dates that a spreadsheet has half swapped", () => {
  /** What a spreadsheet that expects the month first makes of a date typed day first. */
  const entered = (iso: string): Date | string => {
    const [year, month, day] = iso.split("-");
    return Number(day) <= 12 ? new Date(`${year}-${day}-${month}`) : `${day}/${month}/${year}`;
  };
  const saved = (cell: Date | string) => (cell instanceof Date ? cell.toISOString().slice(0, 10) : cell);

  test("are swapped back with a warning, in text and in a workbook", async () => {
    const run = fc.record({
      start: fc.integer({ min: 0, max: 400 }),
      length: fc.integer({ min: 32, max: 400 }),
      step: fc.constantFrom(1, 7),
    });
    await fc.assert(
      fc.asyncProperty(run, async ({ start, length, step }) => {
        const time = Array.from({ length }, (_, row) => march(start + step * row));
        const text = `date,new_cases\n${time.map((date, row) => `${saved(entered(date))},${row}`).join("\n")}`;
        const bytes = workbook({ Data: [["date", "new_cases"], ...time.map((date, row) => [entered(date), row])] });
        for (const source of [text, bytes])
          expect(await readSeries(source)).toMatchObject({
            time,
            values: time.map((_, row) => row),
            warnings: expect.arrayContaining([expect.stringMatching(/swapped back/)]),
          });
      }),
      { seed: 14, numRuns: 6 },
    );
  });
  test.each([
    "2021-11-03,4 / 2021-12-03,16 / 13/03/2021,35 / 14/03/2021,9",
    "44503,4 / 44533,16 / 13/03/2021,35 / 14/03/2021,9",
    "03-Nov-21,4 / 03-Dec-21,16 / 03/13/2021,35 / 03/14/2021,9",
    "2021-03-11,4 / 2021-03-12,16 / 13/03/2021,35 / 14/03/2021,9",
  ])("%s run from 11 March", async (rows) => {
    expect(await shown(`date,new_cases / ${rows}`)).toBe("03-11=4 03-12=16 03-13=35 03-14=9");
  });
  test("are refused where only their order shows it, unless they are vouched for", async () => {
    const text = "date,new_cases / 2021-11-03,4 / 2021-12-03,16 / 2021-03-13,35 / 2021-03-14,9";
    expect(await refusal(text)).toMatch(/swapped, as in 2021-11-03 for 2021-03-11.*`dateOrder: "ymd"`/);
    expect((await readSeries(file(text), { dateOrder: "ymd" })).time.at(-1)).toBe("2021-12-03");
  });
  test.each([
    ["sorted afterwards", ["2021-03-13", "2021-03-14", "2021-03-15", "2021-11-03", "2021-12-03"]],
    ["one alone", Array.from({ length: 20 }, (_, day) => (day === 5 ? "2021-06-03" : march(day)))],
  ])("bring a warning if %s", async (_, dates) => {
    const { warnings } = await readSeries(`date,new_cases\n${dates.map((date) => `${date},5`).join("\n")}`);
    expect(warnings.join()).toMatch(/swapped/);
  });
  test("are not seen in true dates, in any order", async () => {
    const days = fc.uniqueArray(fc.integer({ min: 0, max: 200 }), { minLength: 12, maxLength: 60 });
    await fc.assert(
      fc.asyncProperty(days, fc.boolean(), async (some, isSorted) => {
        const rows = (isSorted ? some.toSorted((a, b) => a - b) : some).map((day) => `${march(day)},5`);
        expect((await readSeries(`date,new_cases\n${rows.join("\n")}`)).warnings.join()).not.toMatch(/swapped/);
      }),
      { seed: 14, numRuns: 30 },
    );
  });
});

describeInZones("the time is the event's", () => {
  const columnOf = async (text: string) => (await inspectData(file(text))).settings.dateColumn;
  test.each([
    ["report_date", "reference_date"],
    ["Meldedatum", "Refdatum"],
    ["as_of", "target_end_date"],
    ["issue", "time_value"],
    ["version", "date"],
    ["date_reported", "specimen_date"],
    ["dt_notific", "dt_sin_pri"],
    ["report_date", "date_hospitalisation"],
    ["report_date", "date_of_death"],
    ["reference_date", "target_end_date"],
  ])("with %s before %s", async (report, event) => {
    const rows = "2021-03-02,2021-03-01,5 / 2021-03-03,2021-03-02,3";
    expect(await columnOf(`${report},${event},new_cases / ${rows}`)).toBe(event);
  });
  test("even where that is one date, or a week", async () => {
    expect(await columnOf("as_of,reference_date,cases / 2021-03-02,2021-03-01,5 / 2021-03-03,2021-03-01,6")).toBe(
      "reference_date",
    );
    const copies = "2021-03-15,2021-W09,5 / 2021-03-15,2021-W10,3 / 2021-03-22,2021-W10,4";
    expect(await columnOf(`report_date,week,cases / ${copies}`)).toBe("week");
    const { choices } = await inspectData(file(`as_of,year,kw,cases / ${copies.replaceAll("-W", ",")}`));
    expect(choices.columns).toEqual(["cases"]);
  });
  test("but not a date that few rows have", async () => {
    const rows = "1,2021-03-01, / 2,2021-03-02,2021-03-09 / 3,2021-03-02, / 4,2021-03-03,2021-03-12";
    expect(await columnOf(`case_id,date_report,date_death / ${rows}`)).toBe("date_report");
  });
});
