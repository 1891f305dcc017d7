import type { FitResult } from "../../infer/fit/result.ts";
import type { SavedFitResult } from "../../study/saved-results.ts";
import type { Chart } from "../chart.ts";
import type { Block, Page, View } from "../page.ts";
import { careBlocks, careCharts, careLead, isCareFit } from "./fit/care.ts";
import { overlayChart } from "./fit/charts.ts";
import { curveAndPathTable, driftCharts } from "./fit/drift.ts";
import {
  describeData,
  estimateBlocks,
  fitCharts,
  intervalNotes,
  modelSections,
  outcomeBlocks,
  provenanceBlocks,
  rankingBlocks,
  residualCharts,
  subjectOf,
} from "./fit/sections.ts";
import { filterBlocks, overBlocks } from "./fit/particle.ts";
import { withSampleViews } from "./fit/sample.ts";
import { criteriaTable } from "./fit/tables.ts";

function loneFitBlocks(result: FitResult): Block[] {
  const [fit] = result.fits;
  return [
    { type: "charts", charts: fitCharts(result, fit) },
    ...estimateBlocks(result, fit, { outcomes: true }),
    { type: "table", table: criteriaTable(result) },
    ...filterBlocks(result, fit),
    { type: "charts", charts: residualCharts(result, fit) },
    ...intervalNotes([fit]),
  ];
}

/** What a planner needs comes first. On a page the rest is `folded` away. */
function careFitBlocks(result: FitResult, folded: boolean): Block[] {
  const [fit] = result.fits;
  const [summary, blocks] = ["All estimates and checks", loneFitBlocks(result)];
  return [
    ...careBlocks(result, fit),
    { type: "charts", charts: driftCharts(result, fit) },
    ...(folded
      ? [{ type: "details", summary, blocks } as const]
      : [{ type: "heading", text: summary } as const, ...blocks]),
  ];
}

/** `command` is the command line that repeats the fit. */
export function fitView(saved: SavedFitResult, { command }: { command?: string } = {}): View {
  const result = saved as FitResult;
  const { fits, warnings } = result;
  const lone = fits.length === 1;
  const isCare = lone && isCareFit(fits[0]);
  const loneBlocks = (folded: boolean): Block[] => (isCare ? careFitBlocks(result, folded) : loneFitBlocks(result));
  const charts = (): Chart[] =>
    isCare
      ? careCharts(result, fits[0])
      : lone
        ? fitCharts(result, fits[0])
        : [overlayChart(result, "linear"), overlayChart(result, "log")];
  const page = (blocks: Block[]): Page => ({
    title: `${lone ? fits[0].model : `${fits.length} models`} fitted to ${subjectOf(result)}`,
    subtitle: describeData(result),
    blocks: [
      ...overBlocks(result),
      ...(isCare ? careLead(result, fits[0]) : []),
      { type: "cautions", items: warnings },
      ...blocks,
    ],
  });
  const comparison = (): Block[] => [
    ...rankingBlocks(result),
    { type: "charts", charts: charts() },
    ...outcomeBlocks(result),
  ];
  const estimates = (): Block[] =>
    fits.flatMap((fit): Block[] =>
      fit.logLikelihood === null ? [] : [{ type: "heading", text: fit.model }, ...estimateBlocks(result, fit)],
    );
  const view = {
    page: () =>
      page([
        ...(lone ? loneBlocks(true) : [...comparison(), ...modelSections(result)]),
        ...provenanceBlocks(result, command),
      ]),
    summary: () => page(lone ? loneBlocks(false) : [...comparison(), ...estimates()]),
    table: () => curveAndPathTable(result),
    charts,
  };
  return withSampleViews(result, view, provenanceBlocks(result, command).length);
}
