import { describe, expect, test } from "vitest";
import { readSeries } from "../../../src/data/read-series.ts";
import type { Series } from "../../../src/data/series.ts";
import type { DayEstimate } from "../../../src/infer/rt/course.ts";
import { situation, type SituationOptions } from "../../../src/study/situation/situation.ts";
import { dateOf } from "../../support/random-outbreak.ts";
import { DELAY, GENERATION, lineListOf, renewal, seededPoisson } from "../../support/renewal.ts";

const only = async (series: Series, options: SituationOptions = GENERATION) =>
  (await situation(series, options)).regions[0];
const holds = ({ lower, upper }: { lower: number | null; upper: number | null }, value: number) =>
  lower! <= value && value <= upper!;
const width = ({ lower, upper }: DayEstimate) => upper / lower;
const codes = ({ concerns }: { concerns: { code: string }[] }) => concerns.map(({ code }) => code);
const lockdown = (day: number) => (day < 35 ? 1.4 : 0.75);
const withValues = (series: Series, change: (values: number[]) => void): Series => {
  const values = [...series.values] as number[];
  change(values);
  return { ...series, values };
};

describe("Rt by date of infection", () => {
  const { series, infections } = renewal({ rt: lockdown, delayed: true, size: 30 });
  const known = { ...GENERATION, delay: DELAY };

  test("finds a lockdown on its own day, and not on that of its reports", async () => {
    const region = await only(series, known);
    expect(region.rt.map(({ date }) => date)).toEqual(series.time);
    expect(Math.abs(region.rt.findLastIndex(({ estimate }) => estimate > 1.03) - 34.5)).toBeLessThan(2);
    for (const day of [10, 20, 50, 60]) {
      expect(region.rt[day].estimate).toBeCloseTo(lockdown(day), 1);
      expect(region.infections[day].estimate / infections[day]).toBeCloseTo(1, 0.6);
    }
    expect(region).toMatchObject({ trend: "falling", latest: { date: dateOf(60), doublingTime: null } });
    expect(width(region.rt.at(-1)!)).toBeGreaterThan(1.2 * width(region.rt[55]));
  });

  test("is given for every day of weekly and of uneven counts", async () => {
    for (const ends of [
      [6, 13, 20, 27, 34, 41, 48, 55, 62, 69],
      [2, 5, 12, 14, 20, 29, 31, 38, 42, 45, 54, 58, 63, 69],
    ]) {
      const spans = ends.map((end, row) => end - (ends[row - 1] ?? -1));
      const values = ends.map((end, row) =>
        series.values.slice(end + 1 - spans[row], end + 1).reduce((sum, count) => sum! + count!),
      );
      const { rt } = await only({ kind: "incidence", time: ends.map(dateOf), values, spans }, known);
      expect(rt.map(({ date }) => date)).toEqual(series.time);
      for (const day of [15, 55]) expect(rt[day].estimate).toBeCloseTo(lockdown(day), 0.8);
    }
  });

  test("is the same whether a file's times are dates or numbers of weeks", async () => {
    const values = [20, 31, 44, 70, 101, 160, 228, 350, 510];
    const weeks: Series = { kind: "incidence", time: values.map((_, week) => week), values, timeName: "week" };
    const dated = await only({ kind: "incidence", time: values.map((_, week) => dateOf(7 * week)), values });
    const numbered = await only(weeks, { generationTime: 5 / 7, generationSd: 2.5 / 7 });
    expect(numbered.latest!.rt.estimate).toBeCloseTo(dated.latest!.rt.estimate, 2);
    expect(numbered.latest!.doublingTime!.estimate).toBeCloseTo((7 * Math.LN2) / Math.log(1.5), -0.3);
    expect(numbered.infections[30].estimate / dated.infections[30].estimate).toBeCloseTo(1, 1);
  });

  test("keeps growth, and widens Rt on the far side of 1 too, when the generation time is uncertain", async () => {
    const growing = renewal({ rt: () => 1.5, days: 45, size: 10 }).series;
    const [sure, unsure] = [await only(growing), await only(growing, { ...GENERATION, generationRange: [2.5, 10] })];
    expect(unsure.latest!.growthRate).toEqual(sure.latest!.growthRate);
    expect(unsure.probabilityGrowing).toBe(sure.probabilityGrowing);
    // R = (1 + r T / 4)⁴ for a gamma law of shape 4.
    const at = (time: number) => (1 + (sure.growthRate[25].estimate * time) / 4) ** 4;
    expect(unsure.rt[25].lower).toBeCloseTo(at(2.5), 1);
    expect(unsure.rt[25].upper).toBeCloseTo(at(10), 0.6);
  });

  test("is less sure when a change came if the delay is uncertain", async () => {
    const [sure, unsure] = [await only(series, known), await only(series, { ...known, delayRange: [3, 12] })];
    expect(width(unsure.rt[35])).toBeGreaterThan(1.1 * width(sure.rt[35]));
  });

  test("gives the doubling time without a generation time, and says that Rt rests on one", async () => {
    const values = Array.from({ length: 50 }, (_, day) => Math.round(20 * 2 ** (day / 10)));
    const { assumed, regions } = await situation({
      kind: "incidence",
      time: values.map((_, day) => dateOf(day)),
      values,
    });
    expect(regions[0].latest!.doublingTime!.estimate).toBeCloseTo(10, -0.2);
    expect(assumed.generationTime.given).toBe(false);
    expect(width(regions[0].rt[30])).toBeGreaterThan(2);
  });
});

describe("weekly counts", () => {
  const weekly = (values: number[]): Series => ({
    kind: "incidence",
    time: values.map((_, week) => dateOf(7 * week)),
    values,
  });
  const rise = [900, 1300, 1000, 1500, 1400, 2300, 2200, 3400, 3700, 5800, 7100, 9800];

  test("inform Rt only up to the middle of the last week, less half a generation", async () => {
    const { latest, trend } = await only(weekly([...rise, 13_000]), { generationTime: 4 });
    expect(latest!.date).toBe(dateOf(84 - 3 - 2));
    expect(trend).toBe("growing");
  });

  test.each([0.8, 0.89, 0.97])(
    "are not growing when a long rise ends in a week of %f times the one before",
    async (ratio) => {
      const { latest, trend } = await only(weekly([...rise, ratio * 9800]), { generationTime: 3 });
      expect(trend).not.toBe("growing");
      expect(latest!.rt.lower).toBeLessThan(ratio ** (3 / 7));
    },
  );
});

describe("lumps in reporting", () => {
  const { series } = renewal({ rt: () => 1, size: 2000 });
  const isLevel = ({ rt }: { rt: DayEstimate[] }) =>
    expect(Math.max(...rt.slice(7).map(({ estimate }) => Math.abs(estimate - 1)))).toBeLessThan(0.06);

  test.each<[string, (values: number[]) => void]>([
    ["a holiday on the last day", (values) => (values[69] = 0)],
    ["a holiday whose cases come next day", (values) => ([values[60], values[61]] = [0, values[60] + values[61]])],
    ["a token count on a silent day", (values) => ([values[66], values[67]] = [2, values[66] + values[67]])],
    ["a lull of three days", (values) => [40, 41, 42].forEach((day) => (values[day] >>= 1))],
    [
      "four days at a third, at the end",
      (values) => [66, 67, 68, 69].forEach((day) => (values[day] = Math.round(values[day] / 3))),
    ],
    [
      "four days at a third, and four that catch up",
      (values) =>
        [58, 59, 60, 61].forEach((day) => {
          const late = Math.round((2 * values[day]) / 3);
          [values[day], values[day + 4]] = [values[day] - late, values[day + 4] + late];
        }),
    ],
    ["a backlog", (values) => (values[50] *= 12)],
    ["a correction", (values) => (values[64] = -500)],
  ])("%s leaves a level epidemic level", async (_, change) => isLevel(await only(withValues(series, change))));

  test("a surge on the last day that may be a backlog never leaves a verdict of falling", async () => {
    const falling = renewal({ rt: () => 0.85, size: 5000 }).series;
    expect((await only(falling)).trend).toBe("falling");
    const region = await only(withValues(falling, (values) => (values[69] *= 30)));
    expect(region).toMatchObject({ trend: "unclear", probabilityGrowing: null });
    expect(codes(region)).toContain("late-backlog");
  });
});

describe("imported cases", () => {
  test("infect, but are not infected here", async () => {
    const { series } = renewal({ rt: () => 0.5, size: 10, imports: (day) => (day < 30 ? 10 : 60) });
    const [with_, without] = [await only(series), await only({ ...series, imported: undefined })];
    for (const day of [15, 35, 60]) expect(holds(with_.rt[day], 0.5)).toBe(true);
    expect(with_.rt[35].estimate).toBeCloseTo(0.5, 0.8);
    expect(without.rt[35].estimate).toBeGreaterThan(1.1);
    expect(codes(with_)).toContain("imported-cases");
  });
});

test("cases that grow by imports alone are growing, although Rt is below 1", async () => {
  const { latest, trend } = await only(
    renewal({ rt: () => 0.4, size: 2, imports: (day) => 2 * 2 ** (day / 10) }).series,
  );
  expect(trend).toBe("growing");
  expect(latest!.doublingTime!.estimate).toBeCloseTo(10, -0.5);
  expect(holds(latest!.rt, 0.4)).toBe(true);
});

describe("late reports", () => {
  test.each([1, 2, 3, 4])("a line list with Rt 1.4 and a six-day delay is growing (seed %i)", async (seed) => {
    const { series: truth } = renewal({ rt: () => 1.4, days: 50, size: 2, seed });
    const list = lineListOf(truth, seed);
    const region = await only(await readSeries(list));
    expect(region.trend).toBe("growing");
    expect(holds(region.latest!.rt, 1.4)).toBe(true);
    expect(region.nowcast.at(-1)!.date).toBe(dateOf(49));
    const week = truth.values.slice(-7).reduce((sum, count) => sum! + count!)!;
    expect(region.latestWeek!.reported).toBeLessThan(0.4 * week);
    expect(region.latestWeek!.eventual.estimate / week).toBeCloseTo(1, 0.2);
    expect(region.forecasts[0].targetEndDate).toBe(dateOf(56));
    expect(region.forecasts[0].quantiles[11]).toBeGreaterThan(0.9 * week);

    const onsets = await readSeries(list.replace(/,.*/g, ""), { countBy: "day" });
    expect((await only(onsets, { ...GENERATION, reportDelay: DELAY, asOf: dateOf(49) })).trend).toBe("growing");
    expect((await only(onsets)).trend).not.toBe("falling");
  });
});

test("a file of one year's cases, whose reports run on, does not end in a fall to nothing", async () => {
  const rows = lineListOf(renewal({ rt: () => 1, days: 80, size: 30 }).series).split("\n");
  const region = await only(await readSeries(rows.filter((row, at) => at === 0 || row < dateOf(50)).join("\n")));
  expect(region.rt.at(-1)!.date).toBe(dateOf(49));
  expect(holds(region.latest!.rt, 1)).toBe(true);
});

describe("many regions", () => {
  const wave = (day: number) => Math.exp(0.25 * Math.cos(day / 11));
  const region = (name: string, size: number, seed: number, rt = wave): Series => ({
    ...renewal({ rt, size, seed }).series,
    region: name,
    population: 1e6,
  });
  const large = [1, 2, 3, 4, 5].map((seed) => region(`large ${seed}`, 100 * seed, seed));

  test("a small region borrows strength, and a large one hardly does", async () => {
    const all = [...large, region("small", 2, 7)];
    const [alone, together] = [
      await situation(all, { ...GENERATION, borrow: false }),
      await situation(all, GENERATION),
    ];
    const error = ({ rt }: { rt: DayEstimate[] }) =>
      rt.reduce((sum, { estimate }, day) => sum + Math.abs(estimate - wave(day)), 0);
    expect(error(together.regions[5])).toBeLessThan(0.8 * error(alone.regions[5]));
    expect(width(together.regions[5].rt[60])).toBeLessThan(width(alone.regions[5].rt[60]));
    expect(together.regions[5].latest!.borrowed).toBeGreaterThan(2 * together.regions[4].latest!.borrowed);
    expect(alone.regions[5].rt).toEqual((await only(all[5])).rt);
  });

  test("a village whose few cases double each week is never called falling for the sake of the rest", async () => {
    const falling = [1, 2, 3, 4, 5, 6].map((seed) => region(`falling ${seed}`, 20_000, seed, () => 0.85));
    const poisson = seededPoisson(1);
    for (let village = 0; village < 4; village++) {
      const values = falling[0].values.map((_, day) => poisson(0.2 + 3 * 2 ** ((day - 69) / 7)));
      const { regions } = await situation([...falling, { ...falling[0], region: "village", values }], GENERATION);
      expect(regions[6].trend).not.toBe("falling");
    }
  });

  test("an outbreak in one small region is not hidden by the rest, and a failure is a row", async () => {
    const falling = [1, 2, 3, 4, 5].map((seed) => region(`falling ${seed}`, 20_000, seed, () => 0.85));
    const empty = { ...large[0], region: "empty", values: large[0].values.map(() => 0) };
    const outbreak = region("outbreak", 12, 3, (day) => (day < 45 ? 1 : 1.6));
    const { regions, warnings } = await situation([empty, ...falling, outbreak], GENERATION);
    expect(regions[6]).toMatchObject({ trend: "growing", rank: 1 });
    expect(regions[0]).toMatchObject({ trend: "unclear", rank: 7, rt: [], probabilityGrowing: null });
    expect(regions[0].failure).toMatch(/^Too few cases/);
    expect(warnings[0]).toMatch(/^empty: Too few cases/);
  });
});

describe("what cannot be told", () => {
  const { series } = renewal({ rt: () => 1, days: 40 });

  test("counts that stopped three weeks ago give no verdict", async () => {
    const growing = renewal({ rt: () => 1.3, size: 10 }).series;
    const region = await only({ ...growing, values: growing.values.map((value, day) => (day < 49 ? value : null)) });
    expect([region.latest, codes(region)]).toEqual([null, expect.arrayContaining(["stale-counts"])]);
  });

  test("equal counts are level, and are not said to fit badly", async () => {
    const region = await only({ ...series, values: series.values.map(() => 50) });
    expect([region.warnings, region.latest!.rt.upper! < 1.2]).toEqual([[], true]);
  });

  test("an outbreak that ended long ago has no trend", async () => {
    const ended = await only(renewal({ rt: (day) => (day < 10 ? 1 : 0.2), size: 8 }).series);
    expect(ended).toMatchObject({ trend: "unclear", latest: null });
    expect(codes(ended)).toContain("no-recent-cases");
  });

  test.each<[SituationOptions, RegExp]>([
    [{ generationTime: 0 }, /generationTime/],
    [{ generationRange: [4, 6] }, /range about a mean/],
    [{ generationTime: 5, generationRange: [6, 8] }, /one below and one above/],
    [{ delayRange: [4, 6] }, /range about a mean/],
    [{ delay: "gama(5, 2)" }, /gamma/],
    [{ reportDelay: "soon" }, /reportDelay/],
  ])("%j is refused", (options, message) => expect(situation(series, options)).rejects.toThrow(message));

  test("a delay of hundreds of generations is a failure with its reason, and not an endless fit", async () => {
    const long = renewal({ rt: () => 1, days: 400 }).series;
    expect((await only(long, { generationTime: 0.5, delay: "gamma(40, 2)" })).failure).toMatch(/so many generations/);
  });

  test("counts of those ill are refused", () =>
    expect(situation({ ...series, kind: "prevalence" })).rejects.toThrow(/new cases/));
});

test("more cases than people are queried", async () => {
  const { series } = renewal({ rt: lockdown, size: 30 });
  const cases = series.values.reduce((total, count) => total! + count!)!;
  expect(codes(await only({ ...series, population: cases - 1 }))).toContain("count-over-population");
  expect(codes(await only({ ...series, population: cases }))).not.toContain("count-over-population");
});
