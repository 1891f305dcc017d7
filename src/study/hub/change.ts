// FluSight's categories of change, as its model-output/README.md defines them for each season.
import { toDayNumber } from "../../data/time-axis.ts";

export const CATEGORIES = ["large_decrease", "decrease", "stable", "increase", "large_increase"];

/** A change of fewer cases than this is stable, whatever the population. */
const FEWEST_CASES = 10;

export interface ChangeRule {
  season: string;
  /** For 1 to 4 weeks after the baseline week: where "stable" ends and where "large" starts, per 100,000 people. */
  stable: number[];
  large: number[];
}

const FIRST_RULE: ChangeRule = { season: "2023-24", stable: [1, 1, 2, 2.5], large: [2, 3, 4, 5] };
const LATER_RULE: ChangeRule = { season: "2024-25 and 2025-26", stable: [0.3, 0.5, 0.7, 1], large: [1.7, 3, 4, 5] };

export const changeRuleOn = (day: number): ChangeRule => (day < toDayNumber("2024-08-01") ? FIRST_RULE : LATER_RULE);

/** The place in `CATEGORIES` of a change in the count over so many weeks. */
export function categoryOf(change: number, weeks: number, population: number, rule: ChangeRule): number {
  const rate = (100_000 * Math.abs(change)) / population;
  if (Math.abs(change) < FEWEST_CASES || rate < rule.stable[weeks - 1]) return 2;
  return 2 + Math.sign(change) * (rate < rule.large[weeks - 1] ? 1 : 2);
}
