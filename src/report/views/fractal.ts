import { countOf, formatNumber, formatPercent } from "../../errors/wording.ts";
import type { FractalComponents } from "../../infer/fractal/components.ts";
import type { FractalResult, RegionFractal } from "../../infer/fractal/fractal.ts";
import type { Chart } from "../chart.ts";
import { formatEstimate } from "../estimate.ts";
import type { Table, View } from "../page.ts";

const MOST_CURVES = 6;
const MOST_RANKED = 20;
const MOST_LABELLED = 12;
const CSV_FIELDS = [
  "region",
  "n",
  "h",
  "lower",
  "upper",
  "a",
  "logC",
  "limit",
  "rSquared",
  "population",
  "cases",
  "dayZero",
] as const;

/** One region's cumulative cases with the fitted curve. */
export function fractalCurveChart({ region, h, curve, dayZero }: RegionFractal): Chart {
  const perMillion = (fractions: number[]): number[] => fractions.map((fraction) => 1e6 * fraction);
  return {
    title: `${region}: h = ${formatNumber(h)}`,
    x: { label: `${typeof dayZero === "string" ? "Days" : "Time"} since ${dayZero}`, min: 0 },
    y: { label: "Cumulative cases per million", min: 0 },
    marks: [
      { type: "points", name: "reported", color: "ink", opacity: 0.6, x: curve.day, y: perMillion(curve.observed) },
      { type: "line", name: "fitted", x: curve.day, y: perMillion(curve.fitted) },
    ],
  };
}

/** The highest-ranked regions' h, each beside its value from another day zero. */
export function fractalRankingChart({ results, dayZeroCases }: FractalResult): Chart {
  const shown = results.slice(0, MOST_RANKED);
  const y = shown.map(({ region }) => region);
  const other = dayZeroCases === 100 ? 1 : 100;
  const moved = shown.map(({ sensitivity }) => sensitivity.dayZero.find(({ cases }) => cases === other)?.h ?? null);
  return {
    title: shown.length < results.length ? `The ${shown.length} highest h of ${results.length} regions` : "h by region",
    x: { label: "h" },
    y: { label: "", scale: "category" },
    aspect: 0.25 + 0.025 * shown.length,
    marks: [
      {
        type: "bars",
        name: `day zero at case ${formatNumber(dayZeroCases)}`,
        x: shown.map(({ h }) => h),
        y,
        opacity: 0.6,
      },
      { type: "points", name: `day zero at case ${other}`, color: "ink", x: moved, y },
    ],
  };
}

/** The regions on their first two principal components, coloured by cluster. */
export function fractalComponentsChart({ regions, explained }: FractalComponents): Chart {
  const outlying = regions
    .toSorted((a, b) => Math.hypot(...b.scores) - Math.hypot(...a.scores))
    .slice(0, MOST_LABELLED);
  return {
    title: "Principal components of the fitted curves",
    caption:
      "Of standardised log a, log c and h, with three k-means clusters along the first. log c grows without limit as h nears 1, which can set such a region apart.",
    x: { label: `First component (${formatPercent(explained[0], 2)} of variance)` },
    y: { label: `Second component (${formatPercent(explained[1], 2)})` },
    marks: [...new Set(regions.map(({ cluster }) => cluster))].sort().map((cluster) => {
      const members = regions.filter((member) => member.cluster === cluster);
      return {
        type: "points",
        name: `cluster ${cluster}`,
        x: members.map(({ scores }) => scores[0]),
        y: members.map(({ scores }) => scores[1]),
        labels: members.map((member) => (outlying.includes(member) ? member.region : null)),
      };
    }),
  };
}

/** h as it would have been found on each earlier date. */
export function fractalHistoryChart(results: RegionFractal[]): Chart {
  return {
    title: "h against the last date used",
    x: { label: "Last date used", scale: typeof results[0].dayZero === "string" ? "date" : "linear" },
    y: { label: "h" },
    marks: results.flatMap(({ region, history }) =>
      history
        ? { type: "line", name: region, x: history.map(({ lastDate }) => lastDate), y: history.map(({ h }) => h) }
        : [],
    ),
  };
}

function sensitivities({ sensitivity }: RegionFractal): (number | null)[] {
  return [...sensitivity.dayZero, ...sensitivity.underReporting].map(({ h }) => h);
}

function fitsTable(results: RegionFractal[]): Table {
  return {
    columns: ["Region", "Counts", "h (95% interval)", "h from case 100", "a", "ln c", "Limit", "R²"],
    rows: results.map((fit) => [
      fit.region,
      fit.n,
      formatEstimate({ estimate: fit.h, lower: fit.lower, upper: fit.upper }),
      fit.sensitivity.dayZero.at(-1)?.h ?? null,
      fit.a < 1e6 ? fit.a : fit.a.toExponential(2).replace("+", ""),
      fit.logC,
      formatPercent(fit.limit),
      fit.rSquared.toFixed(4),
    ]),
  };
}

function sensitivityTable(results: RegionFractal[]): Table {
  const { dayZero, underReporting } = results[0].sensitivity;
  return {
    columns: [
      "Region",
      ...dayZero.map(({ cases }) => `From case ${cases}`),
      ...underReporting.map(({ factor }) => `Cases × ${factor}`),
    ],
    rows: results.map((fit) => [fit.region, ...sensitivities(fit)]),
    caption: "h with day zero moved, and with the counts multiplied to allow for under-reporting.",
  };
}

function charts(result: FractalResult): Chart[] {
  const { results, components } = result;
  return [
    ...(results.length > 1 ? [fractalRankingChart(result)] : []),
    ...(components ? [fractalComponentsChart(components)] : []),
    ...results.slice(0, MOST_CURVES).map(fractalCurveChart),
    fractalHistoryChart(results),
  ];
}

function csvTable({ results, components }: FractalResult): Table {
  const { dayZero, underReporting } = results[0].sensitivity;
  const refits = [
    ...dayZero.map(({ cases }) => `hFromCase${cases}`),
    ...underReporting.map(({ factor }) => `hCasesTimes${factor}`),
  ];
  return {
    columns: [...CSV_FIELDS, ...refits, "cluster"],
    rows: results.map((fit) => [
      ...CSV_FIELDS.map((field) => fit[field]),
      ...sensitivities(fit),
      components?.regions.find(({ region }) => region === fit.region)?.cluster ?? null,
    ]),
  };
}

/** The ranking by h, its sensitivity, the curves and the clusters. */
export function fractalView(result: FractalResult): View {
  const { results, warnings } = result;
  const sensitivity = { type: "table", table: sensitivityTable(results) } as const;
  return {
    page: () => ({
      title: `Fractal kinetics: ${results.length === 1 ? results[0].region : countOf(results.length, "region")}`,
      subtitle: `Transmission falls as a / t^h, with t counted from case ${formatNumber(result.dayZeroCases)}`,
      blocks: [
        { type: "table", table: fitsTable(results) },
        results.length > MOST_CURVES
          ? { type: "details", summary: "Sensitivity of h", blocks: [sensitivity] }
          : sensitivity,
        { type: "cautions", items: warnings },
        { type: "charts", charts: charts(result) },
      ],
    }),
    table: () => csvTable(result),
  };
}
