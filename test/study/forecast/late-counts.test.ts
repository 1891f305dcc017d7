import { describe, expect, test } from "vitest";
import { readSeries } from "../../../src/data/read-series.ts";
import type { Series } from "../../../src/data/series.ts";
import type { Nowcast } from "../../../src/infer/nowcast/result.ts";
import { normalQuantile } from "../../../src/numerics/normal.ts";
import { sum } from "../../../src/numerics/statistics.ts";
import { forecastView } from "../../../src/report/views/forecast.ts";
import { backtest } from "../../../src/study/backtest/backtest.ts";
import { forecastSeries } from "../../../src/study/forecast/forecast.ts";
import type { ForecastResult } from "../../../src/study/forecast/result.ts";
import { listOf, simulateCases } from "../../infer/nowcast/reports.ts";
import { march } from "../../support/reading.ts";
import { datedSeries } from "../../support/waves.ts";

const DAYS = 84;
/** Simulated: cases double every three weeks, and a tenth of each day's come on each of the ten days after it. */
const perDelay = Array.from({ length: DAYS }, (_, day) => Math.round(10 * 2 ** (day / 21)));
const complete = perDelay.map((count) => 10 * count);
const triangle = perDelay.flatMap((count, day) =>
  Array.from({ length: 10 }, (_, delay) => day + delay + 1)
    .filter((report) => report <= DAYS)
    .map((report) => `${march(day)},${march(report)},${count}`),
);
const late = await readSeries(`reference_date,report_date,count\n${triangle.join("\n")}`, {
  triangle: "increments",
  kind: "incidence",
});
const first = ({ forecasts }: ForecastResult) => forecasts[0].quantiles;
const plain = (values: (number | null)[]): Series => ({
  kind: "incidence",
  time: values.map((_, day) => march(day)),
  values,
});
const truth = forecastSeries(plain(complete));

/** The complete series, whose last week is said to be known only to within a factor. */
function doubtful(sd: number, share: number | null = 0.5): Nowcast {
  const counts = complete.slice(-7).map((count, day) => ({
    row: DAYS - 7 + day,
    reported: count,
    share,
    shareSd: sd,
    draws: Float64Array.from({ length: 400 }, (_, at) =>
      Math.round(count * Math.exp(sd * normalQuantile((at + 0.5) / 400))),
    ),
  }));
  return {
    basis: "given-delay",
    asOf: march(DAYS - 1),
    series: plain(complete),
    counts,
    correlation: 1,
    delay: null,
    concerns: [],
  };
}

describe("a forecast from late reports", () => {
  test("is near that from the complete counts, where the counts as they stand give a fall", () => {
    const [corrected, raw] = [forecastSeries(late), forecastSeries(plain(late.values), { reportDelay: 0 })];
    expect(Math.abs(first(corrected)[11] / first(truth)[11] - 1)).toBeLessThan(0.1);
    const { total, eventual } = corrected.regions[0].weeks.at(-1) ?? {};
    const real = truth.regions[0].weeks.at(-1)?.total ?? NaN;
    expect(first(raw)[11]).toBeLessThan(real);
    expect(first(corrected)[11]).toBeGreaterThan(real);
    expect(total).toBeLessThan(0.5 * real);
    expect([(eventual?.lower ?? NaN) <= real, real <= (eventual?.upper ?? NaN)]).toEqual([true, true]);
    expect(JSON.stringify(forecastView(corrected).page())).toMatch(/reported so far, and should come to/);
  });

  test("takes a given delay in place of report dates", () => {
    const known = complete.map((count, day) => Math.round(count * (1 - Math.exp(-(DAYS - day - 0.5) / 5))));
    const corrected = forecastSeries(plain(known), { reportDelay: "exponential(5)" });
    expect(Math.abs(first(corrected)[11] / first(truth)[11] - 1)).toBeLessThan(0.2);
  });

  test("follows the last date read, or the last row of a nowcast that is handed to it", () => {
    expect(forecastSeries(late).forecasts[0].targetEndDate).toBe(march(DAYS - 1 + 7));
    const handed = forecastSeries(plain(complete.slice(0, -2)), {}, { nowcast: doubtful(0), trackRecord: false });
    expect([handed.forecasts, handed.regions[0].trackRecord]).toEqual([truth.forecasts, null]);
  });

  test("widens with the nowcast", () => {
    const widths = [0, 0.1, 0.3].map((sd) => {
      const quantiles = first(forecastSeries(plain(complete), {}, { nowcast: doubtful(sd) }));
      return quantiles[21] - quantiles[1];
    });
    expect(widths[1]).toBeGreaterThan(widths[0]);
    expect(widths[2]).toBeGreaterThan(2 * widths[0]);
  });

  test("leaves out counts of unknown completeness as it does missing days", () => {
    const missing = forecastSeries(plain(complete.map((count, day) => (day < DAYS - 7 ? count : null))));
    expect(forecastSeries(plain(complete), {}, { nowcast: doubtful(0.3, null) }).forecasts).toEqual(missing.forecasts);
  });

  test("takes a week that may be a turn as level, and one that is far too short as its nowcast", () => {
    const from = (last: number): number => {
      const values = [100, 150, 230, 350, 530, 800, last];
      const series: Series = { kind: "incidence", time: values.map((_, week) => march(7 * week)), values };
      const counts = [{ row: 6, reported: last, share: null, shareSd: 0, draws: new Float64Array(400).fill(1200) }];
      const nowcast: Nowcast = { ...doubtful(0), basis: "looks-incomplete", series, counts };
      return first(forecastSeries(series, {}, { nowcast }))[11];
    };
    expect(from(560)).toBeGreaterThanOrEqual(800);
    expect(from(200)).toBeGreaterThan(1.2 * from(560));
  });

  test.each([10, 25])("never falls after a tail that looks incomplete, if cases double in %i days", async (days) => {
    const perDay = (day: number): number => 130 * 2 ** ((day - 60) / days);
    const truth = sum([60, 61, 62, 63, 64, 65, 66].map(perDay));
    let held = 0;
    for (let seed = 1; seed <= 12; seed++) {
      const list = await readSeries(listOf(simulateCases(61 * seed, 60, perDay), 59, "onset_date"));
      const result = forecastSeries(list, {}, { trackRecord: false });
      const [{ weeks, concerns }] = result.regions;
      expect(concerns.map(({ code }) => code)).toContain("incomplete-end");
      expect(first(result)[11]).toBeGreaterThan(Math.max(...weeks.map(({ total }) => total ?? 0)));
      expect(first(result)[11]).toBeGreaterThan(0.9 * (weeks.at(-1)?.eventual?.estimate ?? NaN));
      held += Number(first(result)[1] < truth && truth < first(result)[21]);
    }
    expect(held).toBeGreaterThanOrEqual(10);
  });

  test("keeps its dates when a part of a week is missing", () => {
    const steep = Array.from({ length: 56 }, (_, day) => Math.round(50 * 2 ** (day / 10)));
    const cut = forecastSeries(datedSeries(steep.map((count, day) => (day < 53 ? count : null))));
    const [one, two] = forecastSeries(datedSeries(steep.slice(0, 53))).forecasts.map(({ quantiles }) => quantiles[11]);
    expect(first(cut)[11] / (one ** (4 / 7) * two ** (3 / 7))).toBeCloseTo(1, 1);
  });

  test("is scored, in a backtest and in its track record, only against complete weeks", async () => {
    const { history, warnings } = await backtest(late, { models: ["ensemble"] });
    const record = forecastSeries(late).regions[0].trackRecord;
    const totals = new Map(truth.regions[0].weeks.map(({ end, total }) => [end, total]));
    for (const past of [history?.forecasts ?? [], record?.history ?? []]) {
      expect(past.length).toBeGreaterThan(10);
      expect(past.map(({ observed }) => observed)).toEqual(past.map(({ targetEndDate }) => totals.get(targetEndDate)));
    }
    expect(warnings.join()).toMatch(/neither scored nor forecast from/);
  });
});
