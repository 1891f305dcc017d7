import type { Analysis } from "../../study/analyze/analyze.ts";
import type { Chart } from "../chart.ts";
import type { Block, Page, View } from "../page.ts";
import { overlayChart } from "./fit/charts.ts";
import {
  describeData,
  estimateBlocks,
  fitCharts,
  modelSections,
  outcomeBlocks,
  provenanceBlocks,
  rankingBlocks,
  residualCharts,
  subjectOf,
} from "./fit/sections.ts";
import { curveTable, specialCaseTable } from "./fit/tables.ts";
import { forecastBlocks, trackRecordBlocks } from "./forecast.ts";
import { rtChart } from "./rt.ts";
import { theoryView } from "./theory.ts";

const heading = (text: string): Block => ({ type: "heading", text });
const paragraph = (text: string): Block => ({ type: "paragraph", text });

/** A part's own warnings, without those that the top of the page gives. */
function notes({ warnings }: Analysis, part: { warnings: string[] }): Block {
  return { type: "list", items: part.warnings.filter((warning) => !warnings.includes(warning)) };
}

function bestFitBlocks(analysis: Analysis): Block[] {
  const [best] = analysis.fits;
  if (!best.converged) return [];
  return [
    heading(`The best fit: ${best.model}`),
    { type: "charts", charts: fitCharts(analysis, best) },
    { type: "charts", charts: residualCharts(analysis, best) },
    ...estimateBlocks(analysis, best),
  ];
}

function controlBlocks(analysis: Analysis): Block[] {
  const { withoutDepletion: fit } = analysis;
  if (!fit) return [];
  const how = fit.parameters.reporting
    ? ""
    : " It is fitted again here with every infection counted, so its sizes are lower limits.";
  return [
    heading("If transmission fell instead"),
    paragraph(`In ${fit.model}, the decline does not need susceptibles to run out.${how}`),
    { type: "charts", charts: fitCharts(analysis, fit) },
    {
      type: "details",
      summary: "Its estimates",
      blocks: [...estimateBlocks(analysis, fit, { outcomes: true }), { type: "list", items: fit.warnings }],
    },
  ];
}

function assumptionBlocks(analysis: Analysis): Block[] {
  const table = specialCaseTable(analysis);
  return table.rows.length > 0
    ? [heading("Which departures from SIR the data call for"), { type: "table", table }]
    : [];
}

function theoryBlock({ theory, omitted }: Analysis): Block {
  const page = theory && theoryView(theory).page();
  const blocks = page ? [paragraph(`${page.subtitle}.`), ...page.blocks] : [paragraph(`Left out. ${omitted.theory}`)];
  return { type: "details", summary: "What the same growth implies under each law of the infectious period", blocks };
}

function outlookBlocks(analysis: Analysis): Block[] {
  const { rt, forecast, omitted } = analysis;
  const record = forecast && trackRecordBlocks(forecast.regions[0].trackRecord);
  return [
    heading("The reproduction number over time"),
    ...(rt
      ? [{ type: "charts", charts: [rtChart(rt)] } satisfies Block, notes(analysis, rt)]
      : [paragraph(`Not estimated. ${omitted.rt}`)]),
    heading("The next four weeks"),
    ...(forecast && record
      ? [
          paragraph(
            "This forecast follows the recent trend. It does not come from the models above, since curves for a single wave forecast badly.",
          ),
          ...forecastBlocks(forecast),
          record[0],
          notes(analysis, forecast),
          ...(record.length > 1
            ? [{ type: "details", summary: "The forecast's track record", blocks: record.slice(1) } satisfies Block]
            : []),
        ]
      : [paragraph(`No forecast. ${omitted.forecast}`)]),
  ];
}

/** `command` is the command line that repeats the analysis. */
export function analysisView(analysis: Analysis, { command }: { command?: string } = {}): View {
  const { findings, warnings } = analysis;
  const overlays = (): Chart[] => [overlayChart(analysis, "linear"), overlayChart(analysis, "log")];
  const page = (blocks: Block[]): Page => ({
    title: `Analysis of ${subjectOf(analysis)}`,
    subtitle: describeData(analysis),
    blocks: [heading("Findings"), { type: "list", items: findings }, { type: "cautions", items: warnings }, ...blocks],
  });
  return {
    page: () =>
      page([
        ...bestFitBlocks(analysis),
        ...controlBlocks(analysis),
        heading("Ranking"),
        ...rankingBlocks(analysis),
        { type: "charts", charts: overlays() },
        heading("What each model implies"),
        ...outcomeBlocks(analysis),
        theoryBlock(analysis),
        ...assumptionBlocks(analysis),
        ...outlookBlocks(analysis),
        heading("Each model's fit"),
        ...modelSections(analysis),
        ...provenanceBlocks(analysis, command),
      ]),
    summary: () =>
      page([
        heading("Ranking"),
        ...rankingBlocks(analysis),
        heading("What each model implies"),
        ...outcomeBlocks(analysis),
      ]),
    table: () => curveTable(analysis),
    charts: overlays,
  };
}
