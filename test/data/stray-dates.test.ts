import { describe, expect, test } from "vitest";
import { readSeries } from "../../src/data/read-series.ts";
import { sum } from "../../src/numerics/statistics.ts";
import { date, simulateCases } from "../infer/nowcast/reports.ts";

const cases = simulateCases(1, 40, () => 30).filter(({ reported }) => reported < 40);
const both = `onset,report_date\n${cases.map(({ day, reported }) => `${date(day)},${date(reported)}`).join("\n")}`;
const listed = (days: number[]) => `id,date\n${days.map((day, id) => `${id},${date(day)}`).join("\n")}`;
const total = (values: (number | null)[]) => sum(values.map((value) => value ?? 0));

describe("a date well after the rest of a line list", () => {
  test.each([10, 365])("does not say when the list was drawn up, %d days on, and its case is kept", async (days) => {
    const series = await readSeries(`${both}\n${date(35)},${date(39 + days)}`);
    expect(series.triangle?.asOf).toBe(date(39));
    expect(total(series.values)).toBe(cases.length + 1);
    expect(series.warnings.join()).toContain(`${date(39 + days)} on line ${cases.length + 2}`);
  });
  test("is left out with a warning where it dates the case, unless the list is said to run so far", async () => {
    const text = listed([...cases.map(({ reported }) => reported), 55]);
    const series = await readSeries(text);
    expect(series.time.at(-1)).toBe(date(39));
    expect(series.warnings.join()).toMatch(/1 row left out.*asOf/);
    expect((await readSeries(text, { asOf: date(55) })).time.at(-1)).toBe(date(55));
  });
  test.each([
    ["one burst", [...Array<number>(200).keys()].map((id) => id % 4), 20],
    [
      "an outbreak that has dwindled",
      [...Array<number>(400).keys()].map((id) => Math.floor(-6 * Math.log((id + 1) / 400))),
      90,
    ],
    ["weekly dates", [...Array<number>(900).keys()].map((id) => 7 * (id % 12)), 84],
  ])("is believed after %s", async (_, days, last) => {
    expect(total((await readSeries(listed([...days, last]))).values)).toBe(days.length + 1);
  });
  test("is believed where many come after a holiday", async () => {
    const days = [...cases.map(({ reported }) => reported), ...Array<number>(15).fill(44)];
    expect((await readSeries(listed(days))).time.at(-1)).toBe(date(44));
  });
});
