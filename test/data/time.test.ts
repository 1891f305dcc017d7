import { expect, test } from "vitest";
import { readSeries } from "../../src/data/read-series.ts";
import { toIsoDate } from "../../src/data/time-axis.ts";
import { weekEnd } from "../../src/data/time/calendar.ts";
import { daily, file, march, refusal, shown } from "../support/reading.ts";
import { describeInZones } from "../support/time-zones.ts";

describeInZones("dates", () => {
  test.each([
    "2021-03-13",
    "2021/3/13",
    "2021.03.13",
    "20210313",
    "13/03/2021",
    "3/13/21",
    "13.3.2021",
    "13. 3. 2021",
    "13-Mar-21",
    "13MAR2021",
    "March 13th, 2021",
    "Sat, 13 Mar 2021 23:30:00 -0800",
    "Sat Mar 13 23:30:00 PST 2021",
    "13. März 2021",
    "13 de marzo de 2021",
    "2021年3月13日",
    "2021-03-13T23:30:00-08:00",
    "2021-03-13T00:30:00+14:00",
    "2021/03/13 00:00:00+00",
    "3/13/2021 11:59:00 PM",
    "44268",
    "44268.75",
    "1615593600",
    "1615593600000",
  ])("%s is 13 March 2021", async (date) => expect(await shown(`date;new_cases / ${date};5`)).toBe("03-13=5"));

  test("one row settles the order of the whole column, even in another region", async () => {
    const text = "date,country,new_cases / 01/03/2021,A,5 / 02/03/2021,A,9 / 13/03/2021,B,1";
    expect(await shown(text, { region: "A" })).toBe("03-01=5 03-02=9");
  });
  test("an order that the column leaves open is refused until it is given", async () => {
    const text = "date,new_cases / 03/01/2021,5 / 03/02/2021,9";
    expect(await refusal(text)).toMatch(/2021-01-03 \(`dateOrder: "dmy"`\) or 2021-03-01 \(`dateOrder: "mdy"`\)/);
    expect(await shown(text, { dateOrder: "mdy" })).toBe("03-01=5 03-02=9");
    expect(await refusal("date,new_cases / 21-03-01,5 / 21-03-02,9")).toMatch(/`dateOrder: "ymd"`/);
  });
  test("a column that mixes the two orders is refused", async () => {
    expect(await refusal("date,new_cases / 13/03/2021,5 / 14/03/2021,5 / 03/15/2021,9")).toMatch(/Line 4.*`dateOrder`/);
  });
  test("year, month and day may be columns of their own", async () => {
    expect(await shown("Year,Month,Day,cases / 2021,Mar,1,5 / 2021,Mar,2,3")).toBe("03-01=5 03-02=3");
  });
  test("a date without a year is refused", async () => {
    expect(await refusal("date,cases / 1-Mar,5 / 2-Mar,3")).toMatch(/Line 2.*with its year/);
  });
});

describeInZones("weeks and months", () => {
  test("weeks end where the published calendars have them", () => {
    const ends = [
      weekEnd(2020, 53, "iso"),
      weekEnd(2015, 1, "iso"),
      weekEnd(2014, 53, "mmwr"),
      weekEnd(2015, 1, "mmwr"),
    ];
    expect(ends.map((day) => toIsoDate(day!))).toEqual(["2021-01-03", "2015-01-04", "2015-01-03", "2015-01-10"]);
    expect([weekEnd(2014, 53, "iso"), weekEnd(2015, 53, "mmwr")]).toEqual([undefined, undefined]);
  });
  test.each([
    ["week,cases / 2020-W53,5 / 2021-W01,3", "01-03=5 01-10=3"],
    ["epiweek,cases / 202053,5 / 202101,3", "01-02=5 01-09=3"],
    ["MMWR Year,MMWR Week,cases / 2020,53,5 / 2021,2,3", "01-02=5 01-09=null 01-16=3"],
    ["year,week,cases / 2014,53,5 / 2015,1,3", "2015-01-03=5 2015-01-10=3"],
    ["week,cases / 2021-03-01 to 2021-03-07,5 / 8 March - 14 March 2021,3", "03-07=5 03-14=3"],
    ["country,iso_year,iso_week,cases / A,2021,9,5 / A,2021,10,3", "03-07=5 03-14=3"],
    ["week_start,cases / 2021-03-01,5 / 2021-03-08,3", "03-07=5 03-14=3"],
    ["week_start,week_end,cases / 2021-03-01,2021-03-07,5 / 2021-03-08,2021-03-14,3", "03-07=5 03-14=3"],
    ["month,cases / 2021-01,5 / 2021-03,3", "01-31=5 02-28=null 03-31=3"],
    ["date,cases / 2021-01-01,5 / 2021-02-01,3 / 2021-03-01,4", "01-31=5 02-28=3 03-31=4"],
  ])("%s is dated by last days", async (text, expected) => expect(await shown(text)).toBe(expected));
  test("a system that the file leaves open is refused until it is given", async () => {
    const text = "year,week,cases / 2021,9,5 / 2021,10,3";
    expect(await refusal(text)).toMatch(/`weeks: "iso"` or `weeks: "mmwr"`/);
    expect(await shown(text, { weeks: "mmwr" })).toBe("03-06=5 03-13=3");
  });
  test("week numbers that start again are not sorted into a false order", async () => {
    expect(await refusal("week,cases / 51,5 / 52,3 / 1,8 / 2,4")).toMatch(/start again at 1/);
  });
});

describeInZones("intervals", () => {
  const at = (name: string, days: number[]) =>
    readSeries(file(`date,${name} / ${days.map((day) => `${march(day)},${10 * day}`).join(" / ")}`));
  test("that are uneven keep their true lengths", async () => {
    expect(await at("new_cases", [0, 2, 5, 12, 16])).toMatchObject({
      spans: [2, 2, 3, 7, 4],
      values: [0, 20, 50, 120, 160],
    });
  });
  test("that turn from daily to weekly are not read as gaps", async () => {
    expect((await at("new_cases", [0, 1, 2, 3, 4, 5, 6, 13, 20, 27])).spans).toEqual([1, 1, 1, 1, 1, 1, 1, 7, 7, 7]);
  });
  test("a gap in a running total gives one increment that covers it", async () => {
    expect(await at("cumulative_cases", [0, 1, 2, 5, 6])).toMatchObject({
      values: [null, 10, 10, null, null, 30, 10],
      spans: [1, 1, 1, 1, 1, 3, 1],
    });
  });
  test("a thousands mark in a time is not a decimal mark", async () => {
    expect(await shown('day,cases / 999,5 / "1,000",3')).toBe("999=5 1000=3");
  });
  test("a blank line in a lone column is a missing value", async () => {
    expect(await shown("cases / 5 / 3 /  / 8 / 2")).toBe("1=5 2=3 3=null 4=8 5=2");
  });
  test("a date far from all others brings a warning", async () => {
    expect((await at("new_cases", [0, 1, 2, 368])).warnings).toEqual([
      expect.stringMatching(/2022-03-04 lies 366 days/),
    ]);
  });
  test("decimal times are not blurred by rounding", async () => {
    expect(await shown("t,new_cases / 0.1,1 / 0.2,2 / 0.3,1 / 0.5,4")).toBe("0.1=1 0.2=2 0.3=1 0.4=null 0.5=4");
  });
  test("--from and --to are inclusive, and apply after differencing", async () => {
    const text = daily("total_cases", [1, 4, 9, 16]);
    expect(await shown(text, { from: "2021-03-02", to: "3 March 2021" })).toBe("03-02=3 03-03=5");
    expect(await refusal(text, { from: "2022-01-01" })).toMatch(/run from 2021-03-02 to 2021-03-04/);
    expect(await refusal(text, { from: "2021-03-03", to: "2021-03-02" })).toMatch(/is after `to: "2021-03-02"`/);
    expect(await refusal(text, { to: "03/02/2021" })).toMatch(/as in 2021-03-01/);
  });
});
