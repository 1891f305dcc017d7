import type { Series } from "../../data/series.ts";
import { checkNumber } from "../../errors/checks.ts";
import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import { formatNumber } from "../../errors/wording.ts";
import { analyseRegions, type SkippedRegion } from "../by-region.ts";
import { caseTotals, regionName } from "../case-totals.ts";
import { principalComponents, type FractalComponents } from "./components.ts";
import { fitRegion, historyOfH, totalsOf, type RegionCurve } from "./region.ts";

/** How many of the highest-ranked regions are refitted at earlier last dates. */
const MOST_HISTORIES = 6;

const READING_H = [
  "h depends on where day zero is put and on the last date used, often by more than its interval, which covers only the noise in the counts. Compare regions only under the same choices.",
  "The limit continues the fitted curve. It assumes that transmission keeps falling as it has, and is not a forecast.",
];

export interface FractalOptions {
  /** Leave out regions whose total does not exceed this. */
  minCases?: number;
  /** Day zero is the first on which the total reaches this (1). */
  dayZeroCases?: number;
}

export interface RegionFractal extends RegionCurve {
  region: string;
  /** h against the last date used. Only the six highest-ranked regions have it. */
  history?: { lastDate: string | number; h: number | null }[];
  warnings: string[];
}

export interface FractalResult {
  dayZeroCases: number;
  /** Highest h first. */
  results: RegionFractal[];
  /** Null for fewer than six regions. */
  components: FractalComponents | null;
  skipped: SkippedRegion[];
  warnings: string[];
}

function withManyCases(regions: readonly Series[], minCases: number): Series[] {
  checkNumber(option("minCases"), minCases, { min: 0 });
  const large = regions.filter(
    (series) => (caseTotals(series, []).findLast((total) => total !== null) ?? 0) > minCases,
  );
  if (large.length === 0)
    throw new InputError(`No region has more than ${formatNumber(minCases)} cases. Lower ${option("minCases")}.`);
  return large;
}

/**
 * Fits the fractal-kinetics curve of Kosmidis and Macheras (2020), in which transmission falls as a / t^h, to the
 * cumulative cases of one region or several, and ranks them by h. Each series is a running total or new cases,
 * and needs its `population`.
 *
 * @example fractal(await readRegions(bytes, { region: "all", runningTotal: true }), { minCases: 1000 }).results[0].region;
 */
export function fractal(
  data: Series | readonly Series[],
  { minCases, dayZeroCases = 1 }: FractalOptions = {},
): FractalResult {
  checkNumber(option("dayZeroCases"), dayZeroCases, { above: 0 });
  const regions = minCases === undefined ? [data].flat() : withManyCases([data].flat(), minCases);
  const fitted = analyseRegions(regions, regionName, (series, cautions) => {
    const totals = totalsOf(series, cautions);
    return { ...fitRegion(totals, dayZeroCases, cautions), totals };
  });
  const results = fitted.results
    .sort((a, b) => b.h - a.h)
    .map(({ totals, ...result }, rank) =>
      rank < MOST_HISTORIES ? { ...result, history: historyOfH(totals, dayZeroCases) } : result,
    );
  const refits = results.flatMap(({ sensitivity }) => [...sensitivity.dayZero, ...sensitivity.underReporting]);
  const gaps = refits.some(({ h }) => h === null)
    ? ["A sensitivity is left blank where too few counts remain, or the multiplied cases exceed the population."]
    : [];
  return {
    dayZeroCases,
    results,
    components: principalComponents(results),
    skipped: fitted.skipped,
    warnings: [...READING_H, ...fitted.warnings, ...gaps],
  };
}
