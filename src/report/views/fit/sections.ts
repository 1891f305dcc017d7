import { listSome } from "../../../data/names.ts";
import { option } from "../../../errors/option.ts";
import { countOf, formatNumber, formatPercent, listWords } from "../../../errors/wording.ts";
import { timeUnitOf } from "../../../infer/fit/calendar.ts";
import { hasConcern } from "../../../infer/fit/ranking.ts";
import type { Fit, FitResult } from "../../../infer/fit/result.ts";
import { version } from "../../../version.generated.ts";
import type { Chart } from "../../chart.ts";
import type { Block, Cell } from "../../page.ts";
import { readingBlocks } from "../read.ts";
import { fitChart, outcomeChart, residualChart } from "./charts.ts";
import { DRIFT_NOTE, driftCharts, driftFacts, priorBlocks } from "./drift.ts";
import { courseCharts, filterBlocks } from "./particle.ts";
import {
  criteriaTable,
  hasIntervals,
  outcomeCell,
  outcomeLabels,
  type OutcomeName,
  outcomeTable,
  parameterTable,
  rankingTable,
} from "./tables.ts";

const WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

export const INTERVAL_NOTE =
  "Intervals are 95%. They assume that the model is right and the noise independent, and are widened where residuals are correlated.";

/** What the intervals of these fits mean. */
export function intervalNotes(fits: readonly Fit[]): Block[] {
  const notes = fits.filter(hasIntervals).map(({ drift }) => (drift ? DRIFT_NOTE : INTERVAL_NOTE));
  return [...new Set(notes)].map((text) => ({ type: "paragraph", text }));
}

/** What the data are, for a title. */
export function subjectOf({ series }: FitResult): string {
  const [{ region, sources, name }] = series;
  const regions = new Set(series.flatMap((own) => own.region ?? []));
  if (regions.size > 1) return listSome([...regions]);
  return region ?? sources?.[0]?.name.split(/[\\/]/).at(-1) ?? name ?? "the series";
}

export function describeData(result: FitResult): string {
  const [{ time, name, kind }] = result.series;
  const what =
    result.series.length > 1 ? `${result.series.length} series` : name && name !== kind ? `${name} (${kind})` : kind;
  const noises = new Set([result.noise, ...(result.fits[0].observation ?? []).map(({ noise }) => noise)]);
  return `${countOf(result.observations, "value")} of ${what}, ${time[0]} to ${time.at(-1)}, with ${listWords([...noises])} noise`;
}

/** A fit on the linear and the log scale, for each series, and its paths if it has any. */
export function fitCharts(result: FitResult, fit: Fit): Chart[] {
  const curves = fit.curves.flatMap((_, index) => [
    fitChart(result, fit, "linear", index),
    ...(fit.particle ? [] : [fitChart(result, fit, "log", index)]),
  ]);
  return [...curves, ...driftCharts(result, fit), ...courseCharts(result, fit)];
}

export function residualCharts(result: FitResult, fit: Fit): Chart[] {
  return fit.curves.flatMap(({ checks }, index) => (checks ? residualChart(result, fit, index) : []));
}

/** A fit's parameters, and with `outcomes` what they imply. */
export function estimateBlocks(result: FitResult, fit: Fit, { outcomes = false } = {}): Block[] {
  if (fit.logLikelihood === null) return [];
  const labels = Object.entries(outcomeLabels(result)) as [OutcomeName, string][];
  const implied = labels.flatMap(([name, label]): [string, Cell][] =>
    outcomes && fit.outcomes?.[name] ? [[label, outcomeCell(result, fit, name)]] : [],
  );
  const weekdays = fit.curves.flatMap(({ weekdayFactors }, index): [string, Cell][] =>
    weekdayFactors
      ? [
          [
            `${fit.curves.length > 1 ? (result.series[index].name ?? `Series ${index + 1}`) : "Reporting"} by weekday`,
            weekdayFactors.map((factor, day) => `${WEEKDAYS[day]} ${formatPercent(factor, 2)}`).join(", "),
          ],
        ]
      : [],
  );
  const tie: [string, Cell][] = fit.tie
    ? [
        [
          fit.tie.parameter,
          `chosen to give a generation time of ${formatNumber(fit.tie.generationTime)} ${timeUnitOf(result)}`,
        ],
      ]
    : [];
  return [
    { type: "table", table: parameterTable(result, fit) },
    { type: "facts", items: [...tie, ...implied, ...driftFacts(fit), ...weekdays] },
    ...priorBlocks(result, fit),
  ];
}

/** A folded section for each model, with all that is known of its fit. */
export function modelSections(result: FitResult): Block[] {
  return result.fits.map((fit) => ({
    type: "details",
    summary: fit.model,
    blocks: [
      ...(typeof fit.definition.description === "string"
        ? [{ type: "paragraph", text: fit.definition.description } as const]
        : []),
      { type: "charts", charts: fitCharts(result, fit) },
      { type: "charts", charts: residualCharts(result, fit) },
      ...estimateBlocks(result, fit),
      ...filterBlocks(result, fit),
      { type: "list", items: fit.warnings },
    ],
  }));
}

export function rankingBlocks(result: FitResult): Block[] {
  const assumptions = result.fits.flatMap(({ model, definition: { description } }): [string, Cell][] =>
    typeof description === "string" ? [[model, description]] : [],
  );
  return [
    { type: "table", table: rankingTable(result) },
    ...(assumptions.length > 0
      ? [
          {
            type: "details",
            summary: "What each model assumes",
            blocks: [{ type: "facts", items: assumptions }],
          } satisfies Block,
        ]
      : []),
    {
      type: "details",
      summary: "Likelihoods, AIC, AICc and BIC",
      blocks: [{ type: "table", table: criteriaTable(result) }],
    },
  ];
}

/** R0, generation time, peak and final size across the models. */
export function outcomeBlocks(result: FitResult): Block[] {
  if (!result.fits.some(({ converged, outcomes }) => converged && outcomes)) return [];
  const growth = `The same growth gives a higher R0 where the generation time is longer; ${option("generationTime")} compares models at an equal one. A dash means undefined in that model.`;
  const counted = result.fits.some((fit) => !fit.drift && hasConcern(fit, "population"))
    ? "No population was given, so peak and final size count only the infections that end up in this series."
    : "Peak and final size count all infections, reported or not.";
  const sizes = `${counted} All assume that nothing changes. A dash means that the model's outbreak does not end.`;
  const steady = result.fits.filter(({ drift }) => !drift);
  const tables = [
    outcomeTable(result, ["R0", "hostToHostR0", "generationTime", "doublingTime"], growth),
    outcomeTable({ ...result, fits: steady }, ["peak", "peakTime", "finalSize", "finalCount"], sizes),
    outcomeTable(
      { ...result, fits: result.fits.filter(({ outcomes }) => outcomes?.infected) },
      ["infected"],
      "Up to the last date.",
    ),
  ];
  return [
    ...tables.flatMap((table): Block[] => (table.rows.length > 0 ? [{ type: "table", table }] : [])),
    {
      type: "charts",
      charts: (["R0", "generationTime", "peak", "finalSize"] as const).flatMap(
        (name) => outcomeChart(result, name) ?? [],
      ),
    },
    ...intervalNotes(result.fits),
  ];
}

/** How the file was read, and what repeats the run. */
export function provenanceBlocks({ series, timeOrigin }: FitResult, command?: string): Block[] {
  const sources = new Map(
    series.flatMap(({ sources = [] }) =>
      sources.map(({ name, sha256 }) => [`SHA-256 of ${name.split(/[\\/]/).at(-1)}`, sha256]),
    ),
  );
  const decisions = [
    ...new Set(series.flatMap(({ decisions = [] }) => decisions)),
    `The models start at ${timeOrigin}.`,
  ];
  return [
    ...readingBlocks({ ...series[0], decisions, health: series.flatMap(({ health = [] }) => health) }),
    { type: "heading", text: "To reproduce" },
    ...(command ? [{ type: "code", text: command } as const] : []),
    { type: "facts", items: [["Version", `epikin ${version}`], ...sources] },
  ];
}
