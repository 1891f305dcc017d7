import { describe, expect, test } from "vitest";
import { toDayNumber } from "../../../src/data/time-axis.ts";
import { backtest } from "../../../src/study/backtest/backtest.ts";
import { forecast, forecastAhead } from "../../../src/study/forecast/forecast.ts";
import { echoesOf, recall } from "../../../src/study/forecast/learning/seasons.ts";
import type { ForecastResult } from "../../../src/study/forecast/result.ts";
import { situation } from "../../../src/study/situation/situation.ts";
import { noisyRegions, weeklyAbout, winterCourse } from "../../support/seasons.ts";
import { datedSeries } from "../../support/waves.ts";

const medians = ({ forecasts }: ForecastResult) => forecasts.map(({ quantiles }) => quantiles[11]);
/** The mean absolute error of the log medians, against the course itself. */
const missOf = (result: ForecastResult) =>
  result.forecasts
    .map(({ targetEndDate, quantiles }) => Math.log(quantiles[11] / 2000) - winterCourse(toDayNumber(targetEndDate)))
    .reduce((total, miss, _, all) => total + Math.abs(miss) / all.length, 0);
const scoreOf = async (...given: Parameters<typeof backtest>) =>
  (await backtest(given[0], { models: ["ensemble"], ...given[1] })).models.find(({ model }) => model === "ensemble")!;

describe("seasons", () => {
  test("the weeks recalled from one earlier year weigh as one year, centred a year ago", () => {
    const days = Array.from({ length: 70 }, (_, week) => 7 * week);
    for (const weight of ["broad", "exact"] as const) {
      const { total, years } = recall(days, echoesOf(490, 0, 70), weight);
      expect(years).toBeCloseTo(1, 1);
      expect(total / years).toBeCloseTo(490 - 365.2425, 0);
    }
  });

  test.for(["2023-12-09", "2023-12-30"])(
    "from %s, five years foretell a New Year surge that 40 weeks cannot",
    async (last) => {
      const [long, short] = await Promise.all(
        [260, 40].map((weeks) => forecast(weeklyAbout(winterCourse, { last, weeks }))),
      );
      expect(missOf(long)).toBeLessThan(0.4 * missOf(short));
      expect(short.regions[0].adjustments!.season).toEqual([1, 1, 1, 1]);
    },
  );

  test.for([4, 30, 52, 56, 105])("the start of a level series of %i weeks is not taken for a season", async (weeks) => {
    for (const median of medians(await forecast(datedSeries(Array(weeks).fill(1000), 7))))
      expect(Math.abs(median / 1000 - 1)).toBeLessThan(0.005);
  });

  test("a region with a short history has the other regions' seasons", async () => {
    const short = { ...weeklyAbout(winterCourse, { weeks: 40, seed: 2 }), region: "New" };
    const both = await forecast([short, { ...weeklyAbout(winterCourse), region: "Old" }]);
    expect(missOf({ ...both, forecasts: both.forecasts.slice(0, 4) })).toBeLessThan(
      0.5 * missOf(await forecast(short)),
    );
  });

  test("so has one with a related series, in other units and ending years before on another weekday", async () => {
    const short = weeklyAbout(winterCourse, { weeks: 40, seed: 2 });
    const related = weeklyAbout(winterCourse, { last: "2020-06-07", level: 1e5 });
    expect(missOf(await forecast(short, { related }))).toBeLessThan(0.6 * missOf(await forecast(short)));
  });

  test("a related series whose season never comes loses its weight", async () => {
    const related = weeklyAbout(winterCourse, { weeks: 700 });
    const [young, old] = await Promise.all(
      [20, 520].map((weeks) =>
        forecast(
          weeklyAbout(() => 0, { weeks }),
          { related },
        ),
      ),
    );
    const [atFirst, later] = [young, old].map(({ regions }) => Math.log(regions[0].adjustments!.season[2]));
    expect(atFirst).toBeGreaterThan(0.2);
    expect(Math.abs(later)).toBeLessThan(atFirst / 4);
  });

  test.for([
    [{ related: weeklyAbout(winterCourse, { weeks: 30 }) }, /30 weeks, too few/],
    [{ related: weeklyAbout(winterCourse, { weeks: 60, last: "2024-12-07" }) }, /less than a year before/],
    [{ related: { kind: "incidence" as const, time: [1, 2, 3], values: [1, 2, 3] } }, /both need dates/],
    [{ related: weeklyAbout(() => -Infinity) }, /no cases/],
    [{ related: weeklyAbout(winterCourse), model: "renewal" }, /Only the ensemble/],
  ] as const)("a related series that cannot be used is refused (%#)", async ([options, message]) => {
    await expect(forecast(weeklyAbout(winterCourse, { weeks: 40 }), options)).rejects.toThrow(message);
  });

  test("a forecast to the end of a season follows earlier years, and its first weeks are the usual ones", async () => {
    const series = weeklyAbout(winterCourse, { last: "2023-10-07" });
    const far = await forecastAhead(series, { reach: 35 });
    expect(far.forecasts.slice(0, 4)).toEqual((await forecast(series)).forecasts);
    const level = far.forecasts.map((week) => ({ ...week, quantiles: far.forecasts[3].quantiles }));
    expect(missOf(far)).toBeLessThan(missOf({ ...far, forecasts: level }) / 4);
    for (const { quantiles } of far.forecasts) expect(quantiles).toEqual(quantiles.toSorted((a, b) => a - b));
  });
});

describe("several regions", () => {
  const regions = noisyRegions(12, 48);

  test("that share a course are forecast better together, with honest intervals", async () => {
    const [together, alone] = [await scoreOf(regions), await scoreOf(regions, { borrow: false })];
    expect(together.wis).toBeLessThan(0.95 * alone.wis);
    expect(together.coverage95).toBeGreaterThan(0.9);
    expect(Math.abs(together.coverage50 - 0.5)).toBeLessThan(0.1);
  });

  test("that go opposite ways are soon left to go them", async () => {
    const opposed = Array.from({ length: 8 }, (_, at) => ({
      ...weeklyAbout((day) => (-1) ** at * Math.sin(day / 40), { weeks: 48, seed: at }),
      region: `Region ${at}`,
    }));
    expect((await scoreOf(opposed)).wis).toBeLessThan(1.05 * (await scoreOf(opposed, { borrow: false })).wis);
  });

  test("do not turn one that is past its wave, nor give cases to one without any", async () => {
    const rising = Array.from({ length: 10 }, (_, at) => ({
      ...datedSeries(
        [0, 0, 1, 4, 15, 60, 200, 700].map((count) => count * (at + 1)),
        7,
      ),
      region: `Rising ${at}`,
    }));
    const falling = { ...datedSeries([2000, 9000, 25000, 31000, 8600, 2400, 700, 200], 7), region: "Falling" };
    const none = { ...datedSeries(Array(8).fill(0), 7), region: "None" };
    const all = medians(await forecast([falling, none, ...rising]));
    expect(Math.max(...all.slice(0, 4))).toBeLessThan(200);
    expect(all.slice(4, 8)).toEqual([0, 0, 0, 0]);
  });

  test("do not lend their season to one in the other hemisphere", async () => {
    const north = [1, 2, 3, 4, 5, 6].map((seed) => ({
      ...weeklyAbout(winterCourse, { seed }),
      region: `North ${seed}`,
    }));
    const south = { ...weeklyAbout((day) => -winterCourse(day - 25), { weeks: 20 }), region: "South" };
    const result = await forecast([south, ...north]);
    expect(medians(result)[2]).toBeLessThan(1.1 * south.values.at(-1)!);
    expect(medians(result)[6]).toBeGreaterThan(1.4 * north[0].values.at(-1)!);
  });

  test("do not make one with two weeks of data seem as predictable as they are", async () => {
    const steady = [1, 2, 3].map((seed) => ({ ...weeklyAbout(() => 0, { weeks: 60, seed }), region: `Old ${seed}` }));
    const young = { ...weeklyAbout(() => 0, { weeks: 2 }), region: "Young" };
    const [together, alone] = (await Promise.all([forecast([young, ...steady]), forecast(young)])).map(
      ({ forecasts }) => forecasts[3].quantiles[16] - forecasts[3].quantiles[6],
    );
    expect(together / alone).toBeGreaterThan(0.9);
  });

  test("are each forecast as if alone with `borrow: false`, and their order does not matter", async () => {
    const [apart, alone] = [await forecast(regions, { borrow: false }), await forecast(regions[0])];
    expect(apart.forecasts.slice(0, 4)).toEqual(alone.forecasts);
    const [forwards, backwards] = [await forecast(regions), await forecast(regions.toReversed())];
    expect(medians(backwards).slice(-4)).toEqual(medians(forwards).slice(0, 4));
    expect(medians(forwards).slice(0, 4)).not.toEqual(medians(alone));
  });

  test("have the same forecasts in a situation report", async () => {
    const some = noisyRegions(3, 16);
    expect((await situation(some)).regions.flatMap(({ forecasts }) => forecasts)).toEqual(
      (await forecast(some)).forecasts,
    );
  });

  test("have medians that are the members' mean times the adjustments", async () => {
    const result = await forecast(noisyRegions(3, 120));
    const { members, adjustments } = result.regions[0];
    const { season, regions: pooled, record, otherRegions } = adjustments!;
    expect(otherRegions).toBe(2);
    for (const [week, median] of medians(result).slice(0, 4).entries()) {
      const mean = members.reduce((total, { weight, totals }) => total + weight * Math.log1p(totals[week]), 0);
      expect(Math.round(Math.exp(mean) * season[week] * pooled[week] * record[week] - 1)).toBe(median);
    }
  });
});
