import type { Reports } from "../../observe/reports.ts";
import type { Forecaster, Method } from "./forecaster.ts";
import { quantileAt } from "./levels.ts";
import { addTallies, scoreParts, tallyOf, type Tally, wholeScore } from "./scoring.ts";
import { finalTotal } from "./weekly-totals.ts";

/** A forecast from a past origin, beside what was then reported. */
export interface PastForecast {
  origin: string | number;
  horizon: number;
  targetEndDate: string | number;
  observed: number;
  median: number;
  /** The 95% interval. */
  lower: number;
  upper: number;
}

/** An origin from which a forecast was possible, and the weeks after it whose totals are known. Plain data. */
export interface Round {
  day: number;
  weeks: (Omit<PastForecast, "median" | "lower" | "upper"> & { baseline: number })[];
}

export interface Replay {
  /** One for each horizon. */
  tallies: Tally[];
  history: PastForecast[];
  /** The origins from which the method could not forecast, although the data allowed it. */
  failures: number;
}

/** Each week has its total in the reports, and the score that the forecaster's flat baseline got on it. */
export function roundsOf(
  { situation, baseline }: Pick<Forecaster, "situation" | "baseline">,
  { rows, timeOf }: Reports,
  origins: readonly number[],
): Round[] {
  return origins.flatMap((day) => {
    const weeks = (situation(day) && baseline(day))?.flatMap((quantiles, week) => {
      const end = day + 7 * (week + 1);
      const observed = finalTotal(rows, end);
      if (Number.isNaN(observed)) return [];
      const place = { origin: timeOf(day), horizon: week + 1, targetEndDate: timeOf(end) };
      return { ...place, observed, baseline: wholeScore(scoreParts(quantiles, observed)) };
    });
    return weeks ? { day, weeks } : [];
  });
}

/** Forecasts from each round's origin, and scores its weeks. */
export function replay(method: Method, rounds: readonly Round[], horizon: number): Replay {
  const scored = Array.from({ length: horizon }, (): Tally[] => []);
  const history: PastForecast[] = [];
  let failures = 0;
  for (const { day, weeks } of rounds) {
    const forecast = method(day);
    if (!forecast) {
      failures++;
      continue;
    }
    for (const { baseline, ...week } of weeks) {
      const quantiles = forecast[week.horizon - 1];
      scored[week.horizon - 1].push(tallyOf(quantiles, baseline, week.observed));
      const [lower, median, upper] = [0.025, 0.5, 0.975].map((level) => quantileAt(quantiles, level));
      history.push({ ...week, median, lower, upper });
    }
  }
  return { tallies: scored.map(addTallies), history, failures };
}
