import { expect, test } from "vitest";
import type { Series } from "../../src/index.ts";
import { sum } from "../../src/numerics/statistics.ts";
import { inBatches } from "../../src/observe/batches.ts";
import { observe } from "../../src/observe/observations.ts";
import { caseSeries, scattered } from "../support/simulated-cases.ts";

const batchesOf = (values: (number | null)[], more?: Partial<Series>) =>
  inBatches(observe([caseSeries(values, more)], {}).streams[0]);
const steady = (level: number, days = 42, seed = 1): number[] => scattered(Array<number>(days).fill(level), seed);

/** The counts of these rows are put off to the next row that is not among them. */
function putOff(values: number[], rows: number[]): number[] {
  const moved = values.slice();
  for (const row of rows) [moved[row], moved[row + 1]] = [0, moved[row] + moved[row + 1]];
  return moved;
}

test("the count after a holiday covers the holiday too", () => {
  const values = putOff(steady(100), [10, 20, 21]);
  const { stream, skipped, backlogs } = batchesOf(values);
  expect([skipped, backlogs]).toEqual([[10, 20, 21], []]);
  const spanOf = (row: number): number[] => [stream.begins, stream.ends].map((own) => own[stream.rows.indexOf(row)]);
  expect([9, 11, 22].map(spanOf)).toEqual([
    [9, 10],
    [10, 12],
    [20, 23],
  ]);
  expect(sum(stream.observed)).toBe(sum(values));
});

test("weekends without reports leave intervals that join up, and no backlog on Mondays", () => {
  const weekends = [...Array(40).keys()].filter((day) => day % 7 >= 5);
  const { stream, skipped, backlogs } = batchesOf(putOff(steady(200), weekends).slice(0, 40));
  expect([skipped, backlogs]).toEqual([weekends, []]);
  expect(stream.begins.slice(1)).toEqual(stream.ends.slice(0, -1));
});

test("a backlog is left out, and its neighbours keep their own days", () => {
  const { stream, backlogs, logProbability } = batchesOf(steady(100).with(15, 2000));
  expect(backlogs).toEqual([15]);
  expect(stream.begins[stream.rows.indexOf(16)]).toBe(16);
  expect(logProbability).toBeCloseTo(Math.log(1 / 42) + 41 * Math.log(41 / 42) - Math.log(2000 * Math.log(1000)), 10);
});

test("zeros at the end are a pause after many cases, and true after few", () => {
  expect(batchesOf([...steady(100), 0, 0, 0]).skipped).toEqual([42, 43, 44]);
  expect(batchesOf([...steady(100), 40, 20, 9, 5, 2, 1, 0, 0, 0]).skipped).toEqual([]);
});

test("zeros among sparse counts are left alone, but for about one in a hundred", () => {
  const all = [0.2, 0.5, 1, 2].flatMap((level) => [1, 2, 3, 4, 5].map((seed) => steady(level, 100, seed)));
  const zeros = all.flat().filter((count) => count === 0).length;
  expect(sum(all.map((values) => batchesOf(values).skipped.length))).toBeLessThan(0.02 * zeros);
});

test("zeros before the first case, long lulls and levels are believed", () => {
  expect(batchesOf([0, 0, 0, ...steady(100)]).skipped).toEqual([]);
  expect(batchesOf([...steady(30, 10), ...Array<number>(40).fill(0), ...steady(30, 10)]).skipped).toEqual([]);
  expect(batchesOf(steady(100).with(10, 0), { kind: "prevalence" }).skipped).toEqual([]);
});

test("no count is stretched across a missing value", () => {
  const { stream } = batchesOf((steady(100) as (number | null)[]).with(10, 0).with(11, null));
  expect(stream.begins[stream.rows.indexOf(12)]).toBe(12);
});
