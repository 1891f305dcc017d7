import { randomGamma, randomLcg } from "d3-random";
import { describe, expect, test } from "vitest";
import { readRegions, readSeries } from "../../src/data/read-series.ts";
import { sum } from "../../src/numerics/statistics.ts";
import { march, refusal } from "../support/reading.ts";

const LAST = 49;
const random = randomLcg(0.3);
const gamma = randomGamma.source(random);
/** Growth of 5% a day. Onset is blank for 60% of the last week's reports, and 5% of earlier ones. */
const cases = Array.from({ length: LAST + 1 }, (_, onset) =>
  Array.from({ length: Math.round(100 * Math.exp(0.05 * onset)) }, (_, index) => {
    const region = index % 2 ? "Near" : "Far";
    const report = onset + Math.round(gamma(3, region === "Near" ? 0.7 : 2.3)());
    return { onset, report, region, isBlank: random() < (report > LAST - 7 ? 0.6 : 0.05) };
  }),
)
  .flat()
  .filter(({ report }) => report <= LAST);
const list = (blanks: boolean, rows = cases, name = "onset_date"): string =>
  [
    `${name},report_date,region`,
    ...rows.map(
      ({ onset, report, region, isBlank }) => `${blanks && isBlank ? "" : march(onset)},${march(report)},${region}`,
    ),
  ].join("\n");
const total = (values: (number | null)[]): number => sum(values.map((value) => value ?? 0));

describe("cases with a report date and no onset", () => {
  test("are all counted, in the triangle too, and a warning says how", async () => {
    const { values, triangle, warnings } = await readSeries(list(true));
    expect([total(values), total(triangle?.values ?? [])]).toEqual([cases.length, cases.length]);
    expect(values.every(Number.isInteger)).toBe(true);
    expect(warnings).toEqual([
      expect.stringMatching(/"onset_date" is blank for .* (59|6\d)% of the last week's reports/),
    ]);
  });
  test("restore each region's last weeks to within 5%, by its own delays", async () => {
    const [placed, whole] = await Promise.all(
      [true, false].map((blanks) => readRegions(list(blanks), { region: "all" })),
    );
    for (const [region, { values }] of whole.entries())
      for (const from of [LAST - 6, LAST - 13]) {
        const ratio = total(placed[region].values.slice(from, from + 7)) / total(values.slice(from, from + 7));
        expect(Math.abs(ratio - 1)).toBeLessThan(0.05);
      }
  });
  test("are placed from what was known on the as-of date alone", async () => {
    const then = await readSeries(
      list(
        true,
        cases.filter(({ report }) => report <= 45),
      ),
      { region: "Far" },
    );
    const { values } = await readSeries(list(true), { asOf: march(45), region: "Far" });
    expect(values.slice(0, 40)).toEqual(then.values.slice(0, 40));
    expect(total(values)).toBe(total(then.values));
  });
  test("stay on the weeks of a list that is dated by week", async () => {
    const weekly = cases.map((each) => ({ ...each, onset: 7 * Math.floor(each.onset / 7) }));
    const { values } = await readSeries(list(true, weekly));
    expect(total(values.filter((_, day) => day % 7 === 0))).toBe(cases.length);
  });
  test("are refused in a table of counts, where the remedy keeps them all", async () => {
    const counts = new Map<string, number>();
    for (const { onset, report, isBlank } of cases) {
      const key = `${isBlank ? "NA" : march(onset)},${march(report)}`;
      counts.set(key, (counts.get(key) ?? 0) + 1);
    }
    const text = ["onset_date,report_date,new_cases", ...counts].join("\n");
    expect(await refusal(text)).toMatch(/missing for \d+% of the last week's reports.*dateColumn.*sum/);
    expect(total((await readSeries(text, { dateColumn: "report_date", sum: true })).values)).toBe(cases.length);
  });
  test.each(["date_of_death", "admission_date"])("are not given a %s", async (dateColumn) => {
    const { values, warnings } = await readSeries(list(true, cases, dateColumn), { dateColumn });
    expect(total(values)).toBe(cases.filter(({ isBlank }) => !isBlank).length);
    expect(warnings).toEqual([expect.stringMatching(/^Left out/)]);
  });
});
