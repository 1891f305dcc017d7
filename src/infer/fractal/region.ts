import type { Series } from "../../data/series.ts";
import { timeAxis } from "../../data/time-axis.ts";
import { checkNumber } from "../../errors/checks.ts";
import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import { countOf, formatNumber } from "../../errors/wording.ts";
import type { Caution } from "../by-region.ts";
import { caseTotals, readingCautions } from "../case-totals.ts";
import { curveValues, fitCurve, H_RANGE, type CurveFit, type Growth } from "./curve.ts";
import { marginOfH } from "./interval.ts";

const FEWEST_DAYS = 6;
const DAY_ZERO_CASES = [1, 10, 100];
const UNDER_REPORTING = [10, 100, 1000];
const MOST_LAST_DATES = 15;
const POOR_R_SQUARED = 0.98;

/** A region's running total, where it is known. */
export interface Totals {
  time: (string | number)[];
  days: number[];
  cases: number[];
  population: number;
}

/** The curve 1 / (1 + c · exp(a t^(1−h) / (h − 1))) fitted to one region. */
export interface RegionCurve {
  /** The number of days fitted: those after day zero. */
  n: number;
  h: number;
  /** A 95% interval for h from the noise in new cases. It takes the curve and day zero as given. */
  lower: number | null;
  upper: number | null;
  a: number;
  /** The natural logarithm of c; null at h = 1. */
  logC: number | null;
  /** Null where it is beyond floating point, as it is near h = 1. */
  c: number | null;
  /** The fraction that the curve tends to: 1 / (1 + c) if h > 1, else 1. */
  limit: number;
  rSquared: number;
  population: number;
  /** The total on the last day. */
  cases: number;
  dayZero: string | number;
  /** h refitted with day zero at other totals, and with every count multiplied. Null where that leaves no fit. */
  sensitivity: {
    dayZero: { cases: number; h: number | null }[];
    underReporting: { factor: number; h: number | null; a: number | null; logC: number | null }[];
  };
  /** Days since day zero, with the observed and the fitted fraction. */
  curve: { day: number[]; observed: number[]; fitted: number[] };
}

/** The known totals of a series, checked against its population. */
export function totalsOf(series: Series, cautions: Caution[]): Totals {
  if (series.population === undefined)
    throw new InputError(`The population is not known. Give ${option("population")} or ${option("populations")}.`);
  const totals: Totals = {
    time: [],
    days: [],
    cases: [],
    population: checkNumber(option("population"), series.population, { above: 0 }),
  };
  const { ends } = timeAxis(series);
  cautions.push(...readingCautions(series));
  caseTotals(series, cautions).forEach((total, row) => {
    if (total === null) return;
    if (total > totals.population) {
      throw new InputError(
        `Cases reach ${formatNumber(total)} on ${series.time[row]}, more than the population of ${formatNumber(totals.population)}. Check ${option("population")} and ${option("kind")}.`,
      );
    }
    totals.time.push(series.time[row]);
    totals.days.push(ends[row]);
    totals.cases.push(total);
  });
  const most = totals.cases.reduce((a, b) => Math.max(a, b), 0);
  if (totals.cases[totals.cases.length - 1] < most / 2) {
    throw new InputError(
      `The numbers end at under half their highest, ${formatNumber(most)}, so they are not a running total of cases. Check ${option("column")} and ${option("kind")}.`,
    );
  }
  return totals;
}

/** The fractions after day zero, up to but not including row `end`, with every count multiplied by `factor`. */
function growthOf({ days, cases, population }: Totals, dayZeroCases: number, factor = 1, end = days.length): Growth {
  const zero = cases.findIndex((total) => total >= dayZeroCases);
  const start = zero < 0 ? end : zero + 1;
  return {
    days: days.slice(start, end).map((day) => day - days[zero]),
    fractions: cases.slice(start, end).map((total) => (factor * total) / population),
  };
}

function fitIfPossible(growth: Growth): CurveFit | null {
  return growth.days.length >= FEWEST_DAYS && growth.fractions.every((f) => f <= 1) ? fitCurve(growth) : null;
}

function sensitivityOf(totals: Totals, dayZeroCases: number, fit: CurveFit): RegionCurve["sensitivity"] {
  return {
    dayZero: DAY_ZERO_CASES.map((cases) => ({
      cases,
      h: cases === dayZeroCases ? fit.h : (fitIfPossible(growthOf(totals, cases))?.h ?? null),
    })),
    underReporting: UNDER_REPORTING.map((factor) => {
      const { h = null, a = null, logC = null } = fitIfPossible(growthOf(totals, dayZeroCases, factor)) ?? {};
      return { factor, h, a, logC };
    }),
  };
}

/** h as it would have been found on earlier days: from half-way through the data to the end. */
export function historyOfH(totals: Totals, dayZeroCases: number): { lastDate: string | number; h: number | null }[] {
  const reach = Math.floor(growthOf(totals, dayZeroCases).days.length / 2);
  const stride = Math.ceil(reach / MOST_LAST_DATES);
  return Array.from({ length: Math.ceil(reach / stride) }, (_, back) => {
    const end = totals.days.length - back * stride;
    return { lastDate: totals.time[end - 1], h: fitIfPossible(growthOf(totals, dayZeroCases, 1, end))?.h ?? null };
  }).reverse();
}

function cautionsAbout(curve: RegionCurve, converged: boolean, totals: Totals, dayZeroCases: number): Caution[] {
  const found: Record<string, string | false> = {
    late:
      totals.cases[0] >= 10 * dayZeroCases &&
      `The data begin at ${countOf(totals.cases[0], "case")}, so the true day zero is earlier than the one used.`,
    poor:
      curve.rSquared < POOR_R_SQUARED &&
      `R² is only ${formatNumber(curve.rSquared)}, which is poor for a running total. The curve has one wave; shorten the data with ${option("to")}.`,
    bound:
      H_RANGE.some((end) => Math.abs(curve.h - end) < 1e-6) &&
      `h stopped at ${curve.h}, the end of its range: the total is nearly a single step.`,
    search: !converged && "The search did not converge, so h may be off.",
    open: curve.lower === null && "The data do not determine h, so it has no interval.",
    limit:
      (curve.lower ?? 1) <= 1 &&
      (curve.upper ?? 1) >= 1 &&
      "The interval of h includes 1, so the data do not say whether the curve levels off below the whole population.",
    singular:
      curve.c === null &&
      "c is too large or too small to write down, as happens near h = 1; the curve and h are sound.",
  };
  return Object.entries(found).flatMap(([kind, message]) => (message ? { kind, message } : []));
}

/** Fits one region's curve, and refits it under the choices that h is sensitive to. */
export function fitRegion(totals: Totals, dayZeroCases: number, cautions: Caution[]): RegionCurve {
  const growth = growthOf(totals, dayZeroCases);
  const n = growth.days.length;
  if (n < FEWEST_DAYS) {
    throw new InputError(
      `${countOf(n, "row")} of data follow the total reaching ${formatNumber(dayZeroCases)}, but a fit needs ${FEWEST_DAYS}. Check ${option("to")} and ${option("dayZeroCases")}.`,
    );
  }
  const fit = fitCurve(growth);
  if (!fit)
    throw new InputError(
      `The running total does not rise after day zero, so there is no curve to fit. Check ${option("column")} and ${option("kind")}.`,
    );
  const { h, a, logC, rSquared } = fit;
  const margin = marginOfH(fit.shape, growth, totals.population);
  const c = Math.exp(logC ?? Infinity);
  const curve: RegionCurve = {
    n,
    h,
    lower: margin === null ? null : h - margin,
    upper: margin === null ? null : h + margin,
    a,
    logC,
    c: c > 0 && c < Infinity ? c : null,
    limit: h > 1 ? 1 / (1 + c) : 1,
    rSquared,
    population: totals.population,
    cases: totals.cases[totals.cases.length - 1],
    dayZero: totals.time[totals.time.length - n - 1],
    sensitivity: sensitivityOf(totals, dayZeroCases, fit),
    curve: { day: growth.days, observed: growth.fractions, fitted: curveValues(fit.shape, growth.days) },
  };
  cautions.push(...cautionsAbout(curve, fit.converged, totals, dayZeroCases));
  return curve;
}
