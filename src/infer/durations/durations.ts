import type { DataTable } from "../../data/table/read-table.ts";
import { checkNumber } from "../../errors/checks.ts";
import { InputError } from "../../errors/input-error.ts";
import type { Notice } from "../../errors/notice.ts";
import { option } from "../../errors/option.ts";
import { sum } from "../../numerics/statistics.ts";
import { misfitCautions, rankingCautions, sampleCautions } from "./cautions.ts";
import { fitDelays, type DelaySummary } from "./delays.ts";
import { families } from "./families.ts";
import { delayColumns, delaysInTable, type DelayOptions } from "./from-dates.ts";
import { durationsInTable, type DurationColumns } from "./from-table.ts";
import { refuseOptions } from "./line-list.ts";
import { countWhere, lastSeen, tallyDurations, type Duration, type Tally } from "./observations.ts";
import { rankLaws, type DurationFit } from "./ranking.ts";
import { turnbullCurve, type SurvivalStep } from "./turnbull.ts";

const FEWEST_ENDINGS = 3;
const COLUMN_OPTIONS = ["column", "event", "lower", "upper", "start", "end"] as const;
const DATE_OPTIONS = ["asOf", "complete", "blank", "count", "from", "to", "dateOrder", "weeks"] as const;

export interface DurationsOptions extends DurationColumns, DelayOptions {
  /** The step that exact times were rounded to, such as 1 for whole days. Each then counts as an interval. */
  resolution?: number;
}

export interface DurationsResult {
  counts: { exact: number; rightCensored: number; intervalCensored: number };
  /** Best first. */
  fits: DurationFit[];
  /** From 0 to the last time in the data. */
  time: number[];
  /** The survival curve that assumes no law: Turnbull's, which is Kaplan and Meier's without interval censoring. */
  nonparametric: SurvivalStep[];
  /** Given for two columns of dates. */
  delay?: DelaySummary;
  /** The warnings as data, for two columns of dates. */
  concerns?: Notice[];
  warnings: string[];
}

function checkInformative(tallies: readonly Tally[]): void {
  const ended = countWhere(tallies, ({ upper }) => upper < Infinity);
  if (ended < FEWEST_ENDINGS) {
    throw new InputError(
      `${ended} of the ${countWhere(tallies, () => true)} durations ended, but a fit needs at least ${FEWEST_ENDINGS} that did. Check ${option("event")} or ${option("upper")}.`,
    );
  }
  const latestStart = tallies[tallies.length - 1].lower;
  if (latestStart === 0)
    throw new InputError(
      `No duration is known to be longer than 0, so no law can be fitted. Check ${option("lower")}.`,
    );
  if (tallies.every(({ upper }) => upper >= latestStart) && tallies.some(({ lower, upper }) => upper === lower)) {
    throw new InputError(
      `Every duration is or could be ${latestStart}, so there is no spread to fit. Use after: fixed(${latestStart}).`,
    );
  }
}

function fitDurations(observed: readonly (number | Duration)[], resolution?: number): DurationsResult {
  const tallies = tallyDurations(observed, resolution);
  checkInformative(tallies);
  const exposure = sum(tallies.map((tally) => (tally.count * (tally.lower + lastSeen(tally))) / 2));
  const ended = countWhere(tallies, ({ upper }) => upper < Infinity);
  const exact = countWhere(tallies, ({ lower, upper }) => lower === upper);
  const { fits, time, best, failed } = rankLaws(families, { tallies, typical: exposure / ended });
  const { steps, converged } = turnbullCurve(tallies);
  return {
    counts: { exact, rightCensored: observed.length - ended, intervalCensored: ended - exact },
    fits,
    time,
    nonparametric: steps,
    warnings: [
      ...misfitCautions(fits[0].distribution, best, tallies, steps),
      ...sampleCautions(tallies, steps),
      ...rankingCautions(fits),
      ...failed.map((name) => `${name} is left out: the longest durations lie too far into its tail to compute.`),
      ...(converged ? [] : ["The nonparametric curve had not quite settled; the fitted laws do not depend on it."]),
    ],
  };
}

/**
 * Fits the exponential, gamma, Weibull, log-normal and Mittag-Leffler laws to observed durations by maximum
 * likelihood, and ranks them by AIC. A plain number is an exact time. A table from `readTable` may hold lengths of
 * time, or two columns of dates. The delay between dates allows for whole days, and for those that have yet to end.
 *
 * @example durations([3.1, 4.7, 5.2, { lower: 6, upper: 9 }, { lower: 8, upper: null }]).fits[0].after;
 * @example durations(await readTable(text), { start: "onset", end: "report" }).delay?.mean;
 */
export function durations(
  observed: readonly (number | Duration)[] | DataTable,
  options: DurationsOptions = {},
): DurationsResult {
  const { resolution } = options;
  if (resolution !== undefined) checkNumber(option("resolution"), resolution, { above: 0 });
  if (!("header" in observed)) {
    refuseOptions(options, [...COLUMN_OPTIONS, ...DATE_OPTIONS], "is for a table, but the durations are a list");
    return fitDurations(observed, resolution);
  }
  const dates = delayColumns(observed, options);
  if (dates) {
    refuseOptions(options, ["column", "event", "resolution"], "is for lengths of time, but the columns hold dates");
    return fitDelays(delaysInTable(observed, dates, options));
  }
  refuseOptions(options, DATE_OPTIONS, `is for two columns of dates, named by ${option("start")} and ${option("end")}`);
  const read = durationsInTable(observed, options);
  const result = fitDurations(read.observed, resolution);
  return { ...result, warnings: [...read.warnings, ...result.warnings] };
}
