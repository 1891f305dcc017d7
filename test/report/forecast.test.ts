import { expect, test } from "vitest";
import { pageToHtml } from "../../src/report/html.ts";
import { pageToText } from "../../src/report/text.ts";
import { forecastView, hubTable } from "../../src/report/views/forecast.ts";
import { LEVELS } from "../../src/study/forecast/levels.ts";
import type { SavedForecast } from "../../src/study/saved-results.ts";

/** As the first release saved it. Each region has its last week, and then quantiles from 0.5 to 1.5 times a median. */
function saved(regions: [region: string, last: number, median: number][], basis = {}): SavedForecast {
  const ends = ["2025-01-04", "2025-01-11", "2025-01-18", "2025-01-25"];
  return {
    model: "ensemble",
    levels: [...LEVELS],
    forecasts: regions.flatMap(([region, , median]) =>
      [1, 2].map((horizon) => ({
        region,
        horizon,
        targetEndDate: `2025-02-0${7 * horizon - 6}`,
        quantiles: LEVELS.map((level) => Math.round(median * (0.5 + level))),
      })),
    ),
    regions: regions.map(([region, last]) => ({
      region,
      name: "cases",
      weeks: ends.map((end, week) => ({
        end,
        total: last + (week < 3 ? (region === "All" ? 15 : region.length) * (3 - week) ** 2 : 0),
      })),
      members: [],
      trackRecord: null,
      warnings: [],
      ...basis,
    })),
    warnings: [],
  };
}

const five = saved([
  ["A", 900, 400],
  ["Bb", 300, 320],
  ["Ccc", 20, 40],
  ["Dddd", 100, 200],
  ["Eeeee", 500, 480],
  ["All", 1820, 1440],
]);
const summaryOf = (result: SavedForecast): string => {
  const { page, summary = page } = forecastView(result);
  return pageToText(summary());
};

test("many regions open with the answer, and are ranked under their total: rises, unclear, falls", () => {
  const { page, charts } = forecastView(five);
  const [answer, ranked] = page().blocks;
  expect(answer).toMatchObject({
    text: expect.stringMatching(
      /higher than now in 2 of 5 regions \(Dddd and Ccc\), and lower in 1.*Next week.* higher in 2, and lower in 1.*All.* 1,440 .*against 1,820 now/,
    ),
  });
  const rows = ranked.type === "table" ? ranked.table.rows : [];
  expect(rows.map(([name]) => name)).toEqual(["Total: All", "Dddd", "Ccc", "Eeeee", "Bb", "A"]);
  expect(rows[1]).toEqual(["Dddd", 100, "200 (105 to 295)", "200 (105 to 295)", "+100%", "Likely rise"]);
  expect(charts?.()[1].title).toBe("Forecast: Dddd");
});

test("a terminal has the top rows and the way to the rest, and a page has them all", () => {
  const many = saved(Array.from({ length: 60 }, (_, at) => [`R${at + 10}`, 1000 + at, 1000 + at]));
  expect(summaryOf(many).match(/^R\d+/gm)).toEqual(Array.from({ length: 15 }, (_, at) => `R${69 - at}`));
  expect(summaryOf(many)).toContain("the other 45 regions");
  expect(pageToHtml(forecastView(many).page())).toContain("R10");
});

test("the largest regions are shown although many small ones rise", () => {
  const small = Array.from({ length: 40 }, (_, at): [string, number, number] => [`R${at + 10}`, 20, 100]);
  expect(summaryOf(saved([...small, ["Huge", 9e4, 2e4]]))).toMatch(/^Huge .*Likely fall/m);
});

test("a region whose data stopped long ago comes last, and is not counted as rising", () => {
  const result = structuredClone(five);
  for (const week of result.forecasts) if (week.region === "Dddd") week.targetEndDate = "2024-02-01";
  expect(summaryOf(result)).toMatch(/in 1 of 4 regions[^]*^A .*\nDddd .*Out of date/m);
});

test("those present on a day are not called a total", () => {
  const text = summaryOf(saved([["A", 90, 100]], { kind: "prevalence", name: "beds" }));
  expect(text).toContain('On 2025-01-25 the count of "beds" stood at 90.');
  expect(text).not.toMatch(/total/i);
});

test.each([
  ["value", "incidence", "wk inc case"],
  ["observation", "incidence", "wk inc case"],
  ["wk inc flu hosp", "incidence", "wk inc flu hosp"],
  ["inc hosp", "incidence", "wk inc hosp"],
  ["admissions", "incidence", "wk inc admissions"],
  ["beds", "prevalence", "wk beds"],
  ["active cases", "prevalence", "wk active cases"],
  ["value", "prevalence", "wk current count"],
])("the column %s, of %s, has the target %s", (name, kind, target) => {
  expect(hubTable(saved([["A", 90, 100]], { name, kind })).rows[0][1]).toBe(target);
});
