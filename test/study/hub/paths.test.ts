import { expect, test } from "vitest";
import { correlation } from "../../../src/numerics/statistics.ts";
import { CATEGORIES, categoryOf, changeRuleOn } from "../../../src/study/hub/change.ts";
import { throughQuantiles } from "../../../src/study/hub/distribution.ts";
import { pathScores, PERSISTENCE, SHARED } from "../../../src/study/hub/paths.ts";
import { normalQuantile } from "../../../src/numerics/normal.ts";
import { LEVELS } from "../../../src/study/forecast/levels.ts";

test("weeks i and j of the paths have the correlation (i / j)^a", () => {
  const scores = pathScores(20_000, 8);
  for (const [early, late] of [
    [1, 2],
    [1, 4],
    [3, 8],
  ])
    expect(Math.abs(correlation(scores[early - 1], scores[late - 1]) - (early / late) ** PERSISTENCE)).toBeLessThan(
      0.02,
    );
});

test("regions are independent unless their paths are joint", () => {
  const between = (joint: boolean) =>
    correlation(pathScores(20_000, 3, "01", joint)[2], pathScores(20_000, 3, "02", joint)[2]);
  expect(Math.abs(between(false))).toBeLessThan(0.02);
  expect(Math.abs(between(true) - SHARED)).toBeLessThan(0.02);
});

test("the quantiles of a normal law give that law back, tails included", () => {
  const at = throughQuantiles(LEVELS.map((level) => 100 + 10 * normalQuantile(level)));
  for (const score of [-4, -0.3, 1.5, 3.2]) expect(at(score)).toBeCloseTo(100 + 10 * score, 9);
});

test.each([
  ["2025-01-11", 1, 1e6, 9, "stable"],
  ["2025-01-11", 1, 1e6, 16, "increase"],
  ["2025-01-11", 1, 1e6, 17, "large_increase"],
  ["2025-01-11", 1, 1e5, -10, "large_decrease"],
  ["2025-01-11", 4, 1e7, -99, "stable"],
  ["2025-01-11", 4, 1e7, -100, "decrease"],
  ["2024-01-13", 4, 1e7, -249, "stable"],
  ["2024-01-13", 1, 1e6, 19, "increase"],
])("on %s, over %d weeks among %d people, a change of %d is %s", (date, weeks, population, change, category) => {
  expect(CATEGORIES[categoryOf(change, weeks, population, changeRuleOn(Date.parse(date) / 864e5))]).toBe(category);
});
