// The results here are made by hand, so that every number on a page can be checked against them.
import { describe, expect, test } from "vitest";
import { pageToHtml, pageToText, regionMap, situationView, tableToCsv } from "../../src/charts-library.ts";
import { toDayNumber, toIsoDate } from "../../src/data/time-axis.ts";
import { notice } from "../../src/errors/notice.ts";
import type { Chart } from "../../src/report/chart.ts";
import { LEVELS } from "../../src/study/forecast/levels.ts";
import type { RegionSituation, SituationResult } from "../../src/study/situation/result.ts";
import { box, collection, feature } from "../support/geojson.ts";

/** Day 0 is 31 March 2024. */
const date = (day: number) => toIsoDate(toDayNumber("2024-03-31") + day);
const daysTo = (length: number) => Array.from({ length }, (_, at) => at + 1 - length);
const spread = (middle: number, lower: number, upper: number) =>
  LEVELS.map((level) => (level < 0.5 ? lower : level > 0.5 ? upper : middle));
const curve = (estimate: number, length = 28) =>
  daysTo(length).map((day) => ({ date: date(day), estimate, lower: 0.8 * estimate, upper: 1.25 * estimate }));

function region(changes: Partial<RegionSituation> = {}): RegionSituation {
  const latest = {
    date: date(-5),
    rt: { estimate: 1.4, lower: 1.12, upper: 1.75 },
    growthRate: { estimate: 0.07, lower: 0.02, upper: 0.12 },
    doublingTime: { estimate: 9.9, lower: 5.78, upper: 34.7 },
    halvingTime: null,
    borrowed: 0,
  };
  const eventual = { estimate: 90, lower: 80, upper: 110 };
  return {
    ...{ region: "North", name: "cases", population: 200_000, rank: 1, failure: null, concerns: [], warnings: [] },
    ...{
      trend: "growing",
      probabilityGrowing: 0.974,
      latest,
      rt: curve(1.4),
      growthRate: curve(0.07),
      infections: curve(12),
    },
    counts: daysTo(28).map((day) => ({ date: date(day), days: 1, count: 10 })),
    latestWeek: { end: date(0), days: 7, reported: 70, eventual, before: 72, change: 0.25, rate: 45 },
    nowcast: [{ date: date(0), reported: 10, quantiles: spread(30, 20, 50) }],
    late: { basis: "report-dates", asOf: date(0), delay: null },
    forecasts: [{ region: "North", horizon: 1, targetEndDate: date(7), quantiles: spread(140, 70, 280) }],
    ...changes,
  };
}

const FAILED: Partial<RegionSituation> = {
  ...{ trend: "unclear", probabilityGrowing: null, latest: null, rt: [], growthRate: [], infections: [] },
  ...{
    failure: "Too few cases. Add regions up.",
    counts: [],
    latestWeek: null,
    nowcast: [],
    forecasts: [],
    late: null,
  },
};

function resultOf(regions: RegionSituation[], given = true): SituationResult {
  const generationTime = { mean: 5, sd: 3, range: null, given };
  const delay = given ? { law: "gamma(6, 4)", mean: 6, range: null } : null;
  return { levels: [...LEVELS], assumed: { generationTime, delay }, regions, warnings: [] };
}

const textOf = (result: SituationResult) => pageToText(situationView(result).summary!());
const chartsOf = (own: RegionSituation, given = true) => situationView(resultOf([own], given)).charts!();

/** What a chart's blocks of one name add up to, if their heights are for `per` days and they stand `gap` days apart. */
function totalOf({ marks }: Chart, name: string, per: number, gap = 0, daysInUnit = 1) {
  const mark = marks.find((each) => each.type === "band" && each.name?.startsWith(name));
  if (mark?.type !== "band") throw new Error(`no ${name}`);
  const [x, lower, upper] = [mark.x, mark.lower, mark.upper].map((all) => Array.from(all, Number));
  let total = 0;
  for (let at = 0; at < x.length; at += 3)
    total += ((upper[at] - lower[at]) * ((x[at + 1] - x[at]) * daysInUnit + gap)) / per;
  return total;
}

describe("one region", () => {
  test("the answer, its chance, date and pace come first, then the latest week and the next", () => {
    expect(textOf(resultOf([region()]))).toMatch(
      /^Situation report: North\n.*31 March 2024\n\nInfections are growing \(97% likely\), as of 26 March 2024\.\n\nAt this pace they double in about 9\.9 days \(95% interval: 5\.8 to 35 days\)[^]*\+63% \(\+15% to \+132%\)[^]*70 cases have been reported so far.*about 90 \(80 to 110\), or 45 for each 100,000.*25% more.*7 April 2024 is about 140 \(95% interval: 70 to 280\)/,
    );
  });

  test.each([
    [1, "growing", "are growing (over 99% likely)"],
    [0, "falling", "are falling (over 99% likely)"],
    [0.8996, "unclear", "(89% likely growing)"],
    [0.1004, "unclear", "(89% likely falling)"],
  ] as const)("a chance of %d is never rounded to certainty or to a verdict", (probabilityGrowing, trend, words) => {
    const text = textOf(resultOf([region({ probabilityGrowing, trend })]));
    expect(text).toContain(words);
    expect(/double/.test(text)).toBe(trend === "growing");
  });

  test("a latest week or a forecast that goes against the verdict is explained", () => {
    const latestWeek = { ...region().latestWeek!, before: 120, change: -0.25 };
    const forecasts = [{ ...region().forecasts[0], quantiles: spread(80, 40, 160) }];
    expect(textOf(resultOf([region()]))).not.toMatch(/against the verdict|does not expect/);
    expect(textOf(resultOf([region({ latestWeek, forecasts })]))).toMatch(
      /25% fewer.*That drop goes against the verdict.*does not expect the rise to go on/,
    );
  });

  test("a delay of hours is not given in fractions of a day", () => {
    const mean = { estimate: 0.085, lower: 0.03, upper: 0.17 };
    const late = { ...region().late!, delay: { mean, median: 0, nearlyAll: 1, days: [0, 1], shares: [0.92, 1] } };
    expect(textOf(resultOf([region({ late })]))).toContain(
      "\nMost of a count is in its first report, and 95% is in within 1 day.",
    );
  });

  test("an eventual total is not rounded to less than has been reported", () => {
    const eventual = { estimate: 36_530, lower: 36_504, upper: 37_123 };
    const latestWeek = { ...region().latestWeek!, reported: 36_504, eventual };
    expect(textOf(resultOf([region({ latestWeek })]))).toContain("expect about 36,530 (36,504 to 37,100)");
  });

  test("with no generation time, growth leads and Rt comes with what it assumes", () => {
    const text = textOf(resultOf([region({ name: "new_deaths" })], false));
    expect(text).toMatch(
      /Deaths are growing[^]*double[^]*about 5 days, which is only assumed, each case infects 1\.40/,
    );
    expect(text).not.toContain("Reproduction number");
    expect(
      chartsOf(region(), false)
        .map(({ title }) => title)
        .slice(1),
    ).toEqual(["Growth rate", "Reproduction number (Rt)"]);
  });

  test("Rt is dashed from the date of the verdict on", () => {
    const lines = chartsOf(region())[1].marks.flatMap((mark) =>
      mark.type === "line" ? [[mark.dashed, mark.x[0], mark.x[mark.x.length - 1]]] : [],
    );
    expect(lines).toEqual([
      [false, date(-27), date(-5)],
      [true, date(-5), date(0)],
    ]);
  });

  test.each([
    ["daily", Array(28).fill(1), 1],
    ["weekly", Array(6).fill(7), 7],
    ["uneven", [3, 4, 1, 9, 2, 5], 1],
  ] as [string, number[], number][])(
    "%s counts and the forecast share a scale on which areas are totals",
    (_, spans, per) => {
      const counts = spans.map((days, at) => ({
        date: date(-spans.slice(at + 1).reduce((a, b) => a + b, 0)),
        days,
        count: 10,
      }));
      const [chart] = chartsOf(region({ counts }));
      expect(chart.y.label).toBe(per === 1 ? "Cases a day" : "Cases a week");
      const gap = 0.16 * Math.min(...spans);
      expect(totalOf(chart, "Reported", per, gap)).toBeCloseTo(10 * spans.length);
      expect(totalOf(chart, "Still to be", per, gap)).toBeCloseTo(30 - 10);
      expect(totalOf(chart, "Forecast", per)).toBeCloseTo(280 - 70);
    },
  );

  test("numbered weeks keep their numbers", () => {
    const base = region();
    const rt = curve(1.4).map((day, at) => ({ ...day, date: (at + 1) / 7 }));
    const own = region({
      ...{ rt, growthRate: rt, infections: rt, latest: { ...base.latest!, date: 23 / 7 }, nowcast: [], late: null },
      counts: [1, 2, 3, 4].map((week) => ({ date: week, days: 7, count: 70 })),
      latestWeek: { ...base.latestWeek!, end: 4 },
      forecasts: [{ ...base.forecasts[0], targetEndDate: 5 }],
    });
    expect(textOf(resultOf([own]))).toMatch(/as of week 4\.[^]*The forecast for week 5 is/);
    expect(totalOf(chartsOf(own)[0], "Reported", 7, 0.16 * 7, 7)).toBeCloseTo(280);
    expect(situationView(resultOf([own])).table!().rows).toHaveLength(28 + 1);
  });

  test("a long series opens with its last twelve weeks, and has the rest folded", () => {
    const own = region({
      counts: daysTo(1100).map((day) => ({ date: date(day), days: 1, count: 1 })),
      rt: curve(1, 1100),
    });
    expect(totalOf(chartsOf(own)[0], "Reported", 1, 0.16)).toBeCloseTo(84);
    expect(pageToHtml(situationView(resultOf([own])).page())).toContain("<summary>The whole series");
  });

  test("the CSV has a row for each date, with each number under its name", () => {
    const { columns, rows } = situationView(resultOf([region()])).table!();
    const on = (day: number) =>
      Object.fromEntries(columns.map((name, at) => [name, rows.find((row) => row[1] === date(day))![at]]));
    expect(rows.map((row) => row.length)).toEqual(Array(29).fill(columns.length));
    expect(on(-5)).toMatchObject({
      region: "North",
      reported: 10,
      nowcast: null,
      rt: 1.4,
      rtUpper: 1.75,
      partlyProjected: "false",
    });
    expect(on(0)).toMatchObject({
      nowcast: 30,
      nowcastLower: 20,
      infections: 12,
      growthRate: 0.07,
      partlyProjected: "true",
    });
    expect(on(7)).toMatchObject({ reported: null, rt: null, weekForecast: 140, weekForecastUpper: 280 });
  });
});

describe("many regions", () => {
  const backlog = notice("data", "backlogs", "Any words at all.");
  const three = resultOf([
    region({ region: "=Empty<script>", rank: 3, ...FAILED }),
    region({ region: "02", rank: 2, trend: "unclear", probabilityGrowing: 0.2, concerns: [backlog] }),
    region(),
  ]);

  test("the table is in order of rank, with problems from their codes and a failure's reason", () => {
    const lines = textOf(three).split("\n");
    expect(lines[3]).toBe(
      "Infections are growing in 1 of 3 regions (North). The trend is unclear in 1 and not known in 1.",
    );
    expect(lines.slice(7, 10).map((line) => line.split(/ {2,}/))).toEqual([
      ["North", "Growing (97%)", "~90", "45.0", "+25%", "1.40", "140"],
      ["02", "Unclear (80% down)", "~90", "45.0", "+25%", "1.40", "140", "Backlog"],
      ["=Empty<script>", "No estimate", "–", "–", "–", "–", "–", "Too few cases."],
    ]);
  });

  test("the map colours by trend, and lends its names to codes", () => {
    const shapes = ["North", "2", "=Empty<script>", "9"].map((code, at) =>
      feature({ code, name: `Place ${at}` }, [box(at % 2, at >> 1)]),
    );
    const view = situationView(three, { map: regionMap(collection(...shapes), ["North", "02", "=Empty<script>"]) });
    const [mark] = view.charts!()[0].marks;
    if (mark.type !== "shapes") throw new Error("no map");
    expect(mark.shapes.map(({ label, kind }) => [label, mark.legend[kind].name])).toEqual([
      ["North: Growing (97%)", "Growing (90% sure or more)"],
      ["Place 1 (02): Unclear (80% down)", "Unclear, more likely falling"],
      ["=Empty<script>: No estimate", "No estimate"],
      ["Place 3: not in the data", "Not in the data"],
    ]);
    expect(pageToHtml(view.page())).not.toMatch(/<script|NaN|undefined/);
  });

  test("the CSV of regions is the ranked table in full, and runs no formula", () => {
    const table = situationView(three, { table: "regions" }).table!();
    expect(table.rows.map((row) => row.length)).toEqual(Array(3).fill(table.columns.length));
    expect(Object.fromEntries(table.columns.map((name, at) => [name, table.rows[1][at]]))).toMatchObject({
      ...{ rank: 2, region: "02", probabilityGrowing: 0.2, rtLower: 1.12, doublingTime: 9.9, halvingTime: null },
      ...{ reported: 70, eventualUpper: 110, per100000: 45, change: 0.25, nextWeek: 140, problems: "backlog" },
    });
    expect(tableToCsv(table)).toContain("\n3,'=Empty");
  });

  test("age groups are called so", () => {
    const ages = ["0-14", "15-64", "65+"].map((name, at) => region({ region: name, rank: at + 1 }));
    expect(textOf(resultOf(ages))).toMatch(/growing in all 3 age groups\.\n\nAge group /);
  });

  test("201 regions fit one screen of 120 columns, and a page of under 2 MB with a chart each", () => {
    const concerns = [backlog, notice("data", "skipped-reports", ""), notice("data", "incomplete-end", "")];
    const regions = Array.from({ length: 201 }, (_, at) =>
      region({ region: `${at} ${"Long name ".repeat(5)}`, rank: at + 1, concerns }),
    );
    const lines = textOf(resultOf(regions, false)).split("\n");
    expect(lines.length).toBeLessThan(35);
    expect(Math.max(...lines.map((line) => line.length))).toBeLessThanOrEqual(120);
    const html = pageToHtml(situationView(resultOf(regions)).page());
    expect(html.match(/data-chart="\d+ Long/g)).toHaveLength(201);
    expect(html.length).toBeLessThan(2e6);
  });
});
