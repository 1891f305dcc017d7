// Rt over sliding windows, as the R package EpiEstim gives it.
import type { Series, TimeUnit } from "../../data/series.ts";
import { checkNumber } from "../../errors/checks.ts";
import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import { countOf, formatNumber } from "../../errors/wording.ts";
import { gammaQuantile } from "../../numerics/gamma.ts";
import { median, sum } from "../../numerics/statistics.ts";
import { dailyCounts, toReports, usualDays, type Report, type Reports } from "../../observe/reports.ts";
import { dailyIncidence, type DailyIncidence } from "./daily-incidence.ts";
import { importedReports } from "./imported.ts";
import {
  gammaSerialInterval,
  growthAtReproduction,
  infectivityOn,
  tabledSerialInterval,
  type SerialInterval,
} from "./serial-interval.ts";

export interface WindowOptions {
  /** The serial interval's mean and standard deviation, in days. */
  serialMean?: number;
  serialSd?: number;
  /** In place of those two: the chance of each whole number of days, from day 0. */
  serialTable?: readonly number[];
  /** The days over which R is taken as constant; 7 by default. */
  window?: number;
  timeUnit?: TimeUnit;
}

/** The posterior of R over one window, with a 95% interval. The numbers are null where the caution is "gap". */
export interface RtWindow {
  start: string | number;
  end: string | number;
  mean: number | null;
  sd: number | null;
  lower: number | null;
  upper: number | null;
  cases: number;
  /** Per day: the growth that this R would lead to, and its interval. */
  growthRate: number | null;
  growthLower: number | null;
  growthUpper: number | null;
  /** In days. Only the one that applies is given. */
  doublingTime: number | null;
  halvingTime: number | null;
  /** Why this window should not be relied on, if it should not. */
  caution: "gap" | "few cases" | "early" | "incomplete" | null;
}

export interface Windows {
  serialInterval: { mean: number; sd: number };
  window: number;
  windows: RtWindow[];
  /** What to know of the windows. None of it bears on the verdict. */
  windowWarnings: string[];
}

/** A gamma prior with mean 5 and standard deviation 5. */
const PRIOR = { shape: 1, rate: 0.2 };
/** With fewer cases, the posterior's coefficient of variation is above 0.3. */
const FEWEST_CASES = 11;
/** The share of a window's infectors who may date from before the first case. */
const MOST_UNSEEN = 0.05;
/** Variance over mean, above which the Poisson intervals are called too narrow. */
const MOST_DISPERSION = 4;

/** Daily incidence with the infectivity that acts on each day, and the parts of that which are not known. */
interface Renewal extends DailyIncidence {
  infectivity: Float64Array;
  bridgedShare: Float64Array;
  unseenShare: Float64Array;
}

export function chooseSerialInterval(
  { serialMean, serialSd, serialTable }: WindowOptions,
  warnings: string[],
): SerialInterval {
  if (serialTable && (serialMean ?? serialSd) !== undefined)
    throw new InputError(
      `Give either ${option("serialTable")}, or ${option("serialMean")} with ${option("serialSd")}, but not both.`,
    );
  if (serialTable) return tabledSerialInterval(serialTable, warnings);
  if (serialMean === undefined || serialSd === undefined)
    throw new InputError(
      `Rt depends on the serial interval, which case counts cannot reveal. Give both ${option("serialMean")} and ${option("serialSd")} ` +
        `in days, or ${option("serialTable")}.`,
    );
  return gammaSerialInterval(serialMean, serialSd);
}

function usableRows({ rows, timeOf }: Reports, warnings: string[]): Report[] {
  const negative = rows.filter(({ count }) => count < 0);
  if (negative.length > 0)
    warnings.push(
      `Negative counts were taken as missing: ${countOf(negative.length, "row")}, from ${timeOf(negative[0].end)}.`,
    );
  if (!rows.some(({ count }) => count > 0))
    throw new InputError(
      `The series has no cases, so Rt cannot be estimated. Check ${option("column")}, ${option("from")} and ${option("to")}.`,
    );
  return rows.filter(({ count }) => count >= 0);
}

/** `imported` cases infect, but are not among the counts (Thompson et al. 2019). */
function toRenewal(rows: readonly Report[], imported: readonly Report[], serial: SerialInterval): Renewal {
  const daily = dailyIncidence(rows);
  const arrivals = dailyCounts(imported, daily.firstDay, daily.firstDay + daily.counts.length - 1);
  const infectors = daily.counts.map((count, day) => count + Math.max(0, arrivals[day] || 0));
  const firstCase = infectors.findIndex((count) => count > 0);
  let unseen = 1;
  return {
    ...daily,
    infectivity: daily.counts.map((_, day) => infectivityOn(day, infectors, serial)),
    bridgedShare: daily.counts.map((_, day) => infectivityOn(day, daily.bridged, serial)),
    unseenShare: daily.counts.map((_, day) => (unseen -= serial.weights[day - firstCase] ?? 0)),
  };
}

type Posterior = Omit<RtWindow, "start" | "end" | "cases" | "caution">;

const NO_POSTERIOR: Posterior = {
  mean: null,
  sd: null,
  lower: null,
  upper: null,
  growthRate: null,
  growthLower: null,
  growthUpper: null,
  doublingTime: null,
  halvingTime: null,
};

function posterior(cases: number, infectivity: number, serial: SerialInterval): Posterior {
  const [shape, rate] = [PRIOR.shape + cases, PRIOR.rate + infectivity];
  const [mean, lower, upper] = [shape / rate, gammaQuantile(0.025, shape) / rate, gammaQuantile(0.975, shape) / rate];
  const growthRate = growthAtReproduction(serial, mean);
  return {
    mean,
    sd: Math.sqrt(shape) / rate,
    lower,
    upper,
    growthRate,
    growthLower: growthAtReproduction(serial, lower),
    growthUpper: growthAtReproduction(serial, upper),
    doublingTime: growthRate > 0 ? Math.LN2 / growthRate : null,
    halvingTime: growthRate < 0 ? -Math.LN2 / growthRate : null,
  };
}

/** The estimate from the reported days among `days`, and how much those vary about it, relative to Poisson counts. */
function estimateWindow(
  renewal: Renewal,
  days: number[],
  serial: SerialInterval,
): { estimate: Omit<RtWindow, "start" | "end">; dispersion: number } {
  const seen = days.filter((day) => !renewal.bridged[day]);
  const total = (values: Float64Array): number => sum(seen.map((day) => values[day]));
  const [cases, infectivity] = [total(renewal.counts), total(renewal.infectivity)];
  if (seen.length <= days.length / 2 || total(renewal.bridgedShare) > seen.length / 2)
    return { estimate: { ...NO_POSTERIOR, cases, caution: "gap" }, dispersion: NaN };
  const early = total(renewal.unseenShare) > MOST_UNSEEN * seen.length;
  const caution = cases < FEWEST_CASES || infectivity < 1 ? "few cases" : early ? "early" : null;
  const misfits = seen.map((day) => {
    const expected = (cases / infectivity) * renewal.infectivity[day];
    return (renewal.counts[day] - expected) ** 2 / expected;
  });
  return {
    estimate: { ...posterior(cases, infectivity, serial), cases, caution },
    dispersion: caution ? NaN : sum(misfits) / (seen.length - 1),
  };
}

function cautionWarnings(windows: readonly RtWindow[]): string[] {
  const reasons = {
    gap: "no estimate, since half or more of the counts needed are missing",
    "few cases":
      `too few cases (under ${FEWEST_CASES}, or almost none before), so Rt there is imprecise and pulled towards ` +
      `the prior mean of 5. A longer ${option("window")} helps`,
    incomplete: "cases are still being reported, so Rt there is too low",
    early: "so soon after the first case that Rt is too high if earlier cases went uncounted",
  };
  return Object.entries(reasons).flatMap(([caution, reason]) => {
    const ends = windows.filter((window) => window.caution === caution).map(({ end }) => end);
    if (ends.length === 0) return [];
    const place = ends.length === 1 ? `ending ${ends[0]}` : `ending between ${ends[0]} and ${ends.at(-1)}`;
    return `${countOf(ends.length, "window")} ${place}: ${reason}.`;
  });
}

function dataWarnings({ bridged }: Renewal, step: number, dispersions: number[]): string[] {
  const warnings: string[] = [];
  if (step > 1)
    warnings.push(
      `Counts cover ${step} days each, and were shared among their days along a smooth curve. ` +
        "The intervals leave out the uncertainty of that.",
    );
  if (sum(bridged) > 0)
    warnings.push(
      `No count covers ${countOf(sum(bridged), "day")}. Windows use their other days, and the missing cases' ` +
        "infectivity is interpolated.",
    );
  const dispersion = median(dispersions.filter(Number.isFinite));
  if (step === 1 && dispersion > MOST_DISPERSION)
    warnings.push(
      `Daily counts vary ${formatNumber(dispersion, 2)} times as much as the Poisson counts that the method assumes, ` +
        "so the intervals are too narrow.",
    );
  return warnings;
}

/**
 * The reproduction number over sliding windows (Cori et al. 2013). Cases on a day are Poisson, with mean R times the
 * earlier cases weighted by the serial interval, so a gamma prior for R gives a gamma posterior. Counts that end on
 * `firstLate` or after are still being reported.
 */
export function estimateWindows(series: Series, options: WindowOptions, firstLate?: string | number): Windows {
  const reports = toReports(series, options.timeUnit);
  const warnings: string[] = [];
  const serial = chooseSerialInterval(options, warnings);
  const rows = usableRows(reports, warnings);
  const step = usualDays(rows);
  const window = checkNumber(option("window"), options.window ?? Math.max(7, step), { min: 1, max: 365, whole: true });
  if (window < step || (step === 7 && window % 7 !== 0))
    throw new InputError(
      `${option("window")} is ${countOf(window, "day")}, but each count covers ${step}. Give ${step} or a multiple of it.`,
    );

  const renewal = toRenewal(rows, importedReports(series, options.timeUnit), serial);
  const lateFrom = firstLate === undefined ? Infinity : Math.round(reports.dayOf(firstLate));
  const { firstDay, counts } = renewal;
  const needed = Math.max(rows[0].days + window, Math.floor(serial.mean + 1e-9) + 1);
  if (counts.length < needed)
    throw new InputError(
      `The series is too short: it covers ${countOf(counts.length, "day")}, and Rt needs ${needed}, since a window ` +
        `of ${window} starts after the first count and must end after the mean serial interval. ` +
        `Give more data or a shorter ${option("window")}.`,
    );
  const ends = step === 1 ? [...counts.keys()] : rows.map(({ end }) => end - firstDay);
  const dispersions: number[] = [];
  const windows = ends
    .filter((end) => end + 1 >= needed)
    .map((end) => {
      const days = Array.from({ length: window }, (_, day) => end - window + 1 + day);
      const { estimate, dispersion } = estimateWindow(renewal, days, serial);
      dispersions.push(dispersion);
      if (firstDay + end >= lateFrom && estimate.caution !== "gap") estimate.caution = "incomplete";
      return { start: reports.timeOf(firstDay + days[0]), end: reports.timeOf(firstDay + end), ...estimate };
    });
  warnings.push(...dataWarnings(renewal, step, dispersions), ...cautionWarnings(windows));
  const serialInterval = { mean: serial.mean, sd: serial.sd };
  return { serialInterval, window, windows, windowWarnings: warnings };
}
