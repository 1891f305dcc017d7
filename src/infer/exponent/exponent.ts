import type { Series } from "../../data/series.ts";
import { timeAxis, toDayNumber, toIsoDate } from "../../data/time-axis.ts";
import { unitOfTime } from "../../data/time-unit.ts";
import { checkChoice, checkNumber } from "../../errors/checks.ts";
import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import { countOf, formatNumber } from "../../errors/wording.ts";
import type { Estimate } from "../../numerics/estimate.ts";
import { studentQuantile } from "../../numerics/student.ts";
import { analyseRegions, type Caution, type SkippedRegion } from "../by-region.ts";
import { readingCautions, regionName } from "../case-totals.ts";
import { activeCases, checkRecoveries, cumulativeCases, type CaseCounts } from "./levels.ts";
import { fitPowerLaw, type PowerLaw } from "./power-law.ts";

const FEWEST_DAYS = 5;
const FEW_INDEPENDENT_DAYS = 5;
const NARROW_RANGE = 10;
/** With a larger share of zero days, the interval misses γ too often (docs/validation/analyses.md). */
const MANY_ZERO_DAYS = 0.1;

const FALLING_TRANSMISSION =
  "γ below 1 does not prove that contacts are local: falling transmission, as in a lockdown, gives it too under ordinary mass action, with a large gain in AIC. So do changes in testing, and running short of susceptibles.";

export interface ExponentOptions {
  /** What new cases are set against. By default active cases where they are known, else cumulative ones. */
  against?: "active" | "cumulative";
  /** Count each case as active for this long, in place of reported recoveries. */
  activeDays?: number;
  /** Also fit the days before this date or time, and those from it on. */
  split?: string | number;
}

export interface RegionExponent extends PowerLaw {
  region: string;
  /** The days left out because they had active or cumulative cases but no new ones. */
  zeroDays: number;
  /** The days used, with their active or cumulative cases and their new cases. */
  points: { time: (string | number)[]; cases: number[]; newCases: number[] };
  /** With `split`: each part's fit, null if it is too short, and γ after less γ before. */
  split?: { before: PowerLaw | null; after: PowerLaw | null; change: Estimate | null };
  warnings: string[];
}

export interface ExponentResult {
  against: "active" | "cumulative";
  split: string | number | null;
  /** In the order given. */
  results: RegionExponent[];
  skipped: SkippedRegion[];
  warnings: string[];
}

type Points = RegionExponent["points"];

/** The days on which both counts are positive. A count that covers a longer time is scaled to the usual step. */
function usableDays(series: Series, levels: (number | null)[]): Points {
  const { spans, step } = timeAxis(series);
  const points: Points = { time: [], cases: [], newCases: [] };
  series.values.forEach((value, row) => {
    const level = levels[row];
    if (value === null || level === null || !(value > 0 && level > 0)) return;
    points.time.push(series.time[row]);
    points.cases.push(level);
    points.newCases.push((value * step) / spans[row]);
  });
  return points;
}

function fitDays({ cases, newCases }: Points, from = 0, to = cases.length): PowerLaw | null {
  return to - from < FEWEST_DAYS ? null : fitPowerLaw(cases.slice(from, to), newCases.slice(from, to));
}

function splitDay(split: string | number, series: Series): number {
  const { dated } = timeAxis(series);
  const day = dated ? toDayNumber(String(split)) : Number(split);
  if (Number.isFinite(day) && (!dated || toIsoDate(day) === split)) return day;
  throw new InputError(
    `${option("split")} is "${split}", but must be ${dated ? "a date such as 2020-03-10" : "a number, as the file's times are"}.`,
  );
}

/** The two parts' fits, and their difference with Welch's interval. */
function compareParts(points: Points, day: number, cautions: Caution[]): RegionExponent["split"] {
  const cut = points.time.filter((time) => toDayNumber(time) < day).length;
  const [before, after] = [fitDays(points, 0, cut), fitDays(points, cut)];
  if (!before || !after) {
    const message = `There are too few usable counts ${before ? "after" : "before"} ${option("split")} to compare: ${FEWEST_DAYS} are needed.`;
    cautions.push({ kind: "split", message });
    return { before, after, change: null };
  }
  const error = Math.hypot(before.standardError, after.standardError);
  const degrees =
    error ** 4 /
    (before.standardError ** 4 / before.degreesOfFreedom + after.standardError ** 4 / after.degreesOfFreedom);
  const margin = error > 0 ? studentQuantile(0.975, degrees) * error : 0;
  const estimate = after.gamma - before.gamma;
  return { before, after, change: { estimate, lower: estimate - margin, upper: estimate + margin } };
}

function cautionsAboutFit(fit: PowerLaw, { cases }: Points, zeroDays: number): Caution[] {
  const cautions: Caution[] = [];
  if (zeroDays > MANY_ZERO_DAYS * (fit.n + zeroDays)) {
    const message = `${zeroDays} of ${fit.n + zeroDays} counts had no new case and are left out, as zero has no logarithm. Where that is because counts are small, it lowers γ even under mass action, by more than the interval allows. Keep to the stretch with more cases (${option("from")}, ${option("to")}), or use weekly counts.`;
    cautions.push({ kind: "zeros", message });
  }
  if (fit.aic === null) {
    const message = "The line fits exactly, so the likelihood is infinite and there is no AIC.";
    return [...cautions, { kind: "exact", message }];
  }
  if (fit.degreesOfFreedom < FEW_INDEPENDENT_DAYS) {
    const message = `The ${fit.n} counts are worth only a few independent ones (residual autocorrelation ${formatNumber(fit.autocorrelation, 2)}), so the interval is rough, and AIC, which treats them as independent, overstates the evidence.`;
    cautions.push({ kind: "dependent", message });
  }
  const range = cases.reduce((a, b) => Math.max(a, b)) / cases.reduce((a, b) => Math.min(a, b));
  if (range < NARROW_RANGE) {
    cautions.push({
      kind: "narrow",
      message: `Cases vary only ${formatNumber(range, 2)}-fold, which is too little to show a power law.`,
    });
  }
  return cautions;
}

/**
 * Fits new cases = c · cases^γ on logarithms, and compares it with mass action, γ = 1 (Taghvaei et al. 2020).
 * It takes one region or several; a region is a series of cases, or that with its active cases.
 *
 * @example exponent({ cases, active }, { split: "2020-03-10" }).results[0].gamma;
 */
export function exponent(
  data: Series | CaseCounts | readonly (Series | CaseCounts)[],
  options: ExponentOptions = {},
): ExponentResult {
  const regions = [data].flat().map((given): CaseCounts => ("cases" in given ? given : { cases: given }));
  const { activeDays, split } = options;
  if (activeDays !== undefined) checkNumber(option("activeDays"), activeDays, { above: 0 });
  const usual = activeDays !== undefined || regions.some(({ active }) => active) ? "active" : "cumulative";
  const against = checkChoice(`value of ${option("against")}`, options.against ?? usual, ["active", "cumulative"]);
  if (against === "cumulative" && activeDays !== undefined) {
    throw new InputError(`${option("activeDays")} has no use with ${option("against", "cumulative")}. Leave one out.`);
  }
  const day = split === undefined || regions.length === 0 ? undefined : splitDay(split, regions[0].cases);

  const { results, skipped, warnings } = analyseRegions(
    regions,
    ({ cases }) => regionName(cases),
    (counts, cautions) => {
      if (counts.cases.kind !== "incidence") {
        throw new InputError(
          `These numbers count those ill at each time, but new or cumulative cases are needed. Check ${option("column")} and ${option("kind")}.`,
        );
      }
      cautions.push(...readingCautions(counts.cases));
      if (activeDays === undefined && options.against !== "cumulative") checkRecoveries(counts, cautions);
      const levels = against === "active" ? activeCases(counts, activeDays) : cumulativeCases(counts, cautions);
      const unit = unitOfTime(counts.cases) ?? "day";
      if (activeDays !== undefined && unit !== "day") {
        const message = `The data count ${unit}s, so ${option("activeDays", activeDays)} is taken as ${countOf(activeDays, unit)}.`;
        cautions.push({ kind: "unit", message });
      }
      const points = usableDays(counts.cases, levels);
      const fit = fitDays(points);
      if (!fit) {
        throw new InputError(
          `New and ${against} cases are both above zero in ${countOf(points.time.length, "row")}, but a fit needs ${FEWEST_DAYS}, over which the ${against} cases change. Widen ${option("from")} and ${option("to")}.`,
        );
      }
      const zeroDays = counts.cases.values.filter((value, row) => value === 0 && (levels[row] ?? 0) > 0).length;
      cautions.push(...cautionsAboutFit(fit, points, zeroDays));
      return { ...fit, zeroDays, ...(day !== undefined && { split: compareParts(points, day, cautions) }), points };
    },
  );
  if (against === "cumulative") {
    const reason = options.against
      ? ""
      : `Active cases are not known (see ${option("activeColumn")} and ${option("activeDays")}), so cumulative ones are used. `;
    warnings.push(`${reason}Cumulative cases include the recovered, which lowers γ once growth slows.`);
  }
  return { against, split: split ?? null, results, skipped, warnings: [FALLING_TRANSMISSION, ...warnings] };
}
