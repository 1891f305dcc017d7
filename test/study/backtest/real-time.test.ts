import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readRegions, readSeries } from "../../../src/data/read-series.ts";
import { toDayNumber, toIsoDate } from "../../../src/data/time-axis.ts";
import { backtest } from "../../../src/study/backtest/backtest.ts";
import { forecast } from "../../../src/study/forecast/forecast.ts";
import { scoreParts, wholeScore } from "../../../src/study/forecast/scoring.ts";
import { noisyRegions, weeklyAbout, winterCourse } from "../../support/seasons.ts";
import { datedSeries, simulatedWaves } from "../../support/waves.ts";

const regions = noisyRegions(3, 70);
const dates = regions[0].time as string[];
const after = (date: string, days: number) => toIsoDate(toDayNumber(date) + days);
const [FIRST_COPY, ORIGIN] = [50, 60];
const SHARES = [0.7, 0.92];

type Change = (count: number, where: { copy: number; week: number; region: number }) => number;

/** A copy on each Wednesday, in which the last two weeks are incomplete. */
function copies(change: Change = (count) => count, skipped = -1): Buffer {
  const rows = dates.flatMap((last, copy) =>
    copy < FIRST_COPY || copy === skipped
      ? []
      : regions.flatMap(({ region: name, values }, region) =>
          dates.slice(0, copy + 1).map((date, week) => {
            const count = Math.round(values[week]! * (SHARES[copy - week] ?? 1));
            return `${after(last, 4)},${date},${name},${change(count, { copy, week, region })}`;
          }),
        ),
  );
  return Buffer.from(`as_of,date,location,value\n${rows.join("\n")}`);
}

const read = (file: Buffer, asOf?: string) => readRegions(file, { region: "all", asOf });
const atOrigin = { models: ["ensemble"], firstOrigin: dates[ORIGIN], lastOrigin: dates[ORIGIN] };

/** What a forecast's score says of the forecast alone, whatever came of it. */
async function spreadsAtOrigin(file: Buffer) {
  const { byRegion } = await backtest(await read(file), atOrigin);
  return byRegion.filter(({ model }) => model === "ensemble").map(({ dispersion }) => dispersion);
}

describe("with dated copies", () => {
  test("a backtest scores the forecasts that were possible at the time against the final counts", async () => {
    const { byRegion, realTime } = await backtest(await read(copies()), atOrigin);
    const { forecasts } = await forecast(await read(copies(), after(dates[ORIGIN], 4)));
    const expected = regions.map(({ values }, at) =>
      forecasts
        .slice(4 * at, 4 * at + 4)
        .reduce(
          (total, { quantiles, horizon }) => total + wholeScore(scoreParts(quantiles, values[ORIGIN + horizon]!)) / 4,
          0,
        ),
    );
    expect(realTime).toBe(true);
    expect(byRegion.filter(({ model }) => model === "ensemble").map(({ wis }) => wis)).toEqual(
      expected.map((wis) => expect.closeTo(wis, 9)),
    );
  });

  test("nothing published after an origin, in any region, can change its forecast", async () => {
    const honest = await spreadsAtOrigin(copies());
    const factors = fc.array(fc.double({ min: 0.8, max: 3, noNaN: true }), { minLength: 21, maxLength: 21 });
    const property = fc.asyncProperty(factors, async (by) => {
      // Later copies rewrite every week, those before the origin too.
      const rewritten = copies((count, { copy, week, region }) =>
        copy > ORIGIN ? Math.round(count * by[7 * region + (week % 7)]) : count,
      );
      expect(await spreadsAtOrigin(rewritten)).toEqual(honest);
    });
    await fc.assert(property, { seed: 1, numRuns: 4 });
    const known = copies((count, { copy, week, region }) =>
      copy === ORIGIN && week === ORIGIN && region === 2 ? 2 * count : count,
    );
    expect((await spreadsAtOrigin(known))[0]).not.toBe(honest[0]);
  });

  test("work kept from earlier copies gives the same forecasts as starting afresh", async () => {
    const [series] = await read(copies((count, { copy, week }) => (copy > 55 && week === 30 ? 3 * count : count)));
    const [all, one] = await Promise.all(
      [{ models: ["ensemble"] }, atOrigin].map((options) => backtest(series, options)),
    );
    expect(all.history!.forecasts.filter(({ origin }) => origin === dates[ORIGIN])).toEqual(one.history!.forecasts);
  });

  test("origins without a copy of their week are left out and counted, unless revised counts are asked for", async () => {
    const [series] = await read(copies(undefined, 55));
    const options = { models: ["baseline"], firstOrigin: dates[45], lastOrigin: dates[ORIGIN] };
    const [then, now] = [await backtest(series, options), await backtest(series, { ...options, realTime: false })];
    expect([then.origins, now.origins.count, now.realTime]).toEqual([
      { first: dates[FIRST_COPY], last: dates[ORIGIN], count: 10 },
      16,
      false,
    ]);
    expect(then.warnings.join()).toContain("6 origins had no copy");
    expect((await backtest(series, { ...options, lastOrigin: dates[48] })).warnings.join()).toContain("flatters");
  });
});

test("with report dates, a backtest's forecast is that from the reports received by its origin", async () => {
  const { time, values } = datedSeries(simulatedWaves(120));
  const rows = (time as string[]).flatMap((date, day) =>
    [0.2, 0.4, 0.3, 0.1].flatMap((share, delay) =>
      day + delay < 120 ? `${date},${after(date, delay)},${Math.round(share * values[day]!)}` : [],
    ),
  );
  const file = Buffer.from(`onset_date,report_date,cases\n${rows.join("\n")}`);
  const origin = time[77];
  const { history } = await backtest(await readSeries(file), {
    models: ["ensemble"],
    firstOrigin: origin,
    lastOrigin: origin,
  });
  const { forecasts } = await forecast(await readSeries(file, { asOf: origin }));
  expect(history!.forecasts.map(({ lower, median, upper }) => [lower, median, upper])).toEqual(
    forecasts.map(({ quantiles }) => [quantiles[1], quantiles[11], quantiles[21]]),
  );
});

test("later weeks of other regions, or of a related series, cannot change the forecast of a region that ends sooner", async () => {
  const own = { ...weeklyAbout(winterCourse, { last: "2023-10-07", weeks: 120 }), region: "Slow" };
  const other = { ...weeklyAbout(winterCourse, { weeks: 129, seed: 2 }), region: "Prompt" };
  const wild = { ...other, values: other.values.map((count, week) => (week < 120 ? count : 1e5 * (week % 3))) };
  const [calm, changed] = await Promise.all([other, wild].map((each) => forecast([own, each], { related: each })));
  expect(changed.forecasts.slice(0, 4)).toEqual(calm.forecasts.slice(0, 4));
  expect(changed.regions[0].trackRecord).toEqual(calm.regions[0].trackRecord);
  expect(calm.regions[0].adjustments!.otherRegions).toBe(1);
});
