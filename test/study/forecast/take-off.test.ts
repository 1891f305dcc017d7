import { describe, expect, test } from "vitest";
import { forecastSeries } from "../../../src/study/forecast/forecast.ts";
import { takeOffOf } from "../../../src/study/forecast/take-off.ts";
import { byWeek, datedSeries } from "../../support/waves.ts";

const nextWeek = (values: number[], model?: string) =>
  forecastSeries(datedSeries(values), { model, horizon: 1 }, { trackRecord: false }).forecasts[0].quantiles;
const doubling = (days: number, length: number) => Array.from({ length }, (_, day) => Math.round(2 ** (day / days)));
/** Four weeks with 9, 0, 4 and 0 cases, whose logarithms are very rough. */
const sporadic = [9, 0, 4, 0].flatMap((total) => [0, 0, total, 0, 0, 0, 0]);

describe("a take-off", () => {
  test.each(["ensemble", "renewal", "reverting-trend", "damped-trend"])(
    "after sporadic cases, %s expects a rise",
    (model) => {
      const all = [...sporadic, ...doubling(2, 21)];
      const [last, next] = byWeek(all).slice(-2);
      const quantiles = nextWeek(all.slice(0, -7), model);
      expect(quantiles[11]).toBeGreaterThan(1.5 * last);
      expect(quantiles[22]).toBeGreaterThan(next);
    },
  );

  test("is followed by the drifting renewal model, which has a share of the ensemble only then", () => {
    const all = doubling(3, 42);
    const [steep, slow] = [all.slice(0, -7), doubling(14, 140)].map(
      (values) => forecastSeries(datedSeries(values), {}, { trackRecord: false }).regions[0].members,
    );
    const [drifting, renewal] = ["drifting-renewal", "renewal"].map((name) => steep.find((own) => own.name === name)!);
    const next = byWeek(all).at(-1)!;
    expect(drifting.weight).toBeGreaterThan(0.2);
    expect(steep.reduce((total, { weight }) => total + weight, 0)).toBeCloseTo(1, 12);
    expect(Math.abs(Math.log(drifting.totals[0] / next))).toBeLessThan(
      Math.abs(Math.log(renewal.totals[0] / next)) / 2,
    );
    expect(slow.map(({ name }) => name)).not.toContain("drifting-renewal");
  });

  test("that has outrun every forecast so far is not expected to crash", () => {
    const values = [...sporadic, ...doubling(2.5, 28)];
    expect(nextWeek(values)[1]).toBeGreaterThan(byWeek(values).at(-1)! / 4);
  });

  test("is not held back by a quiet year before it", () => {
    const rise = doubling(3, 28);
    const year = Array.from({ length: 350 }, (_, day) => Number(day % 3 === 0));
    expect(nextWeek([...year, ...rise])[11]).toBeGreaterThan(0.7 * nextWeek(rise)[11]);
  });

  test("keeps a surge on its last day, which alone would be a backlog", () => {
    const values = [...sporadic, 1, 2, 1, 3, 2, 4, 5, 9, 12, 15, 22, 30, 38, 200];
    expect(nextWeek(values)[11]).toBeGreaterThan(byWeek(values).at(-1) ?? NaN);
  });

  test("is not a return to the level before a holiday, nor a rise that the trend has followed", () => {
    expect(takeOffOf([1000, 1000, 200, 1100], 2).level).toBe(0);
    expect(takeOffOf([10, 40, 160, 640], 1.05).level).toBe(0);
    expect(takeOffOf([10, 40, 160, 640], 2).level).toBe(1);
  });
});
