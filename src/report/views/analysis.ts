import { countOf, formatNumber } from "../../errors/wording.ts";
import { hasConcern } from "../../infer/fit/ranking.ts";
import type { Analysis } from "../../study/analyze/analyze.ts";
import { assumptionNames, STATEMENTS } from "../../study/analyze/assumptions.ts";
import { withoutPresent } from "../../study/analyze/findings.ts";
import { knowsGeneration } from "../../study/analyze/quoting.ts";
import type { SavedAnalysis } from "../../study/saved-results.ts";
import type { Block, Cell, Page, Table, View } from "../page.ts";
import { formatEstimate } from "../estimate.ts";
import { accountCharts, accountOf, answerBlocks, briefAnswerBlocks } from "./analysis/answer.ts";
import { fitView } from "./fit.ts";
import { overlayChart } from "./fit/charts.ts";
import { curveAndPathTable } from "./fit/drift.ts";
import { modelSections, outcomeBlocks, provenanceBlocks, rankingBlocks, subjectOf } from "./fit/sections.ts";
import { forecastBlocks, trackRecordBlocks } from "./forecast/one-region.ts";
import { rtChart } from "./rt.ts";
import { theoryView } from "./theory.ts";

const heading = (text: string): Block => ({ type: "heading", text });
const paragraph = (text: string): Block => ({ type: "paragraph", text });
const folded = (summary: string, blocks: Block[]): Block => ({ type: "details", summary, blocks });

/** A part's own warnings, without those that the top of the page gives. */
function notes({ warnings }: Analysis, part: { warnings: string[] }): Block {
  return { type: "list", items: part.warnings.filter((warning) => !warnings.includes(warning)) };
}

function describeSeries({ series, observations }: Analysis): string {
  const [{ time, kind, name }] = series;
  const what =
    series.length > 1 ? `${series.length} series` : (name ?? (kind === "incidence" ? "new cases" : "those ill"));
  return `${countOf(observations, "count")} of ${what}, ${time[0]} to ${time.at(-1)}. Ranges in brackets are 95% intervals.`;
}

function reasonsBlock({ assumptions }: Analysis): Block {
  const rows = assumptionNames.map((name): Cell[] => {
    const { reason, evidence, parameter } = assumptions[name];
    const weighed = evidence === null ? null : formatNumber(Math.round(10 * evidence) / 10);
    return [STATEMENTS[name], reason, weighed, parameter && `${parameter.name} ${formatEstimate(parameter.value)}`];
  });
  const caption =
    "Evidence is the natural logarithm of how many times likelier the data are with the assumption, when transmission may drift either way. " +
    "Each assumption is tested at its best value among those that would matter, and the comparison with an unchecked outbreak uses that value.";
  return folded("Why each verdict", [
    { type: "table", table: { columns: ["Assumption", "Reason", "Evidence", "Tested at"], rows, caption } },
  ]);
}

/** What the findings withhold is not tabulated: the numbers of models that the data reject, or that lean on doubtful immunity. */
function rankingBlock(analysis: Analysis): Block {
  const isSound = knowsGeneration(accountOf(analysis));
  const credible = analysis.fits.filter(
    (fit) => isSound && fit.supported && !fit.drift && !hasConcern(fit, "depletion"),
  );
  return folded("The ranking, beside models without drift", [
    paragraph(
      `The findings rest on ${analysis.account}. The other models hold transmission steady, or change it in one set way. Their rank is no test of an assumption, since each can win by imitating a change in transmission. The account can rank below them, since its AIC pays for a whole path. Where it fits, no model that needs an implausible immunity is supported.`,
    ),
    ...rankingBlocks(analysis),
    { type: "list", items: analysis.rankingConcerns.map(({ message }) => message) },
    { type: "charts", charts: [overlayChart(analysis, "linear"), overlayChart(analysis, "log")] },
    ...(credible.length > 0
      ? [heading("What the supported models without drift imply"), ...outcomeBlocks({ ...analysis, fits: credible })]
      : []),
  ]);
}

function theoryBlock({ theory, omitted }: Analysis): Block {
  const page = theory && theoryView(theory).page();
  const blocks = page ? [paragraph(`${page.subtitle}.`), ...page.blocks] : [paragraph(`Left out. ${omitted.theory}`)];
  return folded("What the same growth implies under each law of the infectious period", blocks);
}

function windowsBlock(analysis: Analysis): Block {
  const { rt, omitted } = analysis;
  const how =
    "This is the method of Cori et al. 2013, by time of report. It allows for no lumps in reporting, so its intervals are narrower than those of a fit with drift.";
  return folded(
    "Rt over sliding windows",
    rt
      ? [
          paragraph(how),
          { type: "charts", charts: [rtChart(rt)] },
          notes(analysis, { warnings: rt.windowWarnings ?? rt.warnings }),
        ]
      : [paragraph(`Not estimated. ${omitted.rt}`)],
  );
}

function outlookBlocks(analysis: Analysis): Block[] {
  const { forecast, omitted } = analysis;
  if (!forecast) return [heading("The next four weeks"), paragraph(`No forecast. ${omitted.forecast}`)];
  const record = trackRecordBlocks(forecast.regions[0].trackRecord);
  return [
    heading("The next four weeks"),
    paragraph("This forecast follows the recent trend, and does not come from a fitted model."),
    ...forecastBlocks(forecast),
    record[0],
    notes(analysis, forecast),
    ...(record.length > 1 ? [folded("The forecast's track record", record.slice(1))] : []),
  ];
}

/** The Rt of the findings follows that of the account, under the name of the command that gives it too. */
function withShownRt(table: Table, { rt }: Analysis): Table {
  if (!rt?.latest || !table.columns.includes("quantity")) return table;
  const informed = rt.rt.findIndex(({ date }) => date === rt.latest?.date);
  const rows = rt.rt.map(({ date, estimate, lower, upper }, at): Cell[] => [
    "situation",
    null,
    date,
    null,
    estimate,
    lower,
    upper,
    null,
    "Rt",
    String(at > informed),
  ]);
  return { ...table, rows: [...table.rows, ...rows] };
}

/** An analysis saved by the first release has no account, so it is shown as a fit, after its findings. */
function viewWithoutAccount(analysis: Analysis, command?: string): View {
  const view = fitView(analysis, { command });
  const withFindings = ({ subtitle, blocks }: Page, ...last: Block[]): Page => ({
    title: `Analysis of ${subjectOf(analysis)}`,
    subtitle,
    blocks: [heading("Findings"), { type: "list", items: analysis.findings }, ...blocks, ...last],
  });
  return {
    ...view,
    page: () => withFindings(view.page(), ...outlookBlocks(analysis), theoryBlock(analysis), windowsBlock(analysis)),
    summary: () => withFindings((view.summary ?? view.page)()),
  };
}

function detailBlocks(analysis: Analysis): Block[] {
  return [
    heading("The detail"),
    reasonsBlock(analysis),
    rankingBlock(analysis),
    theoryBlock(analysis),
    windowsBlock(analysis),
    folded("Each model's fit", modelSections(analysis)),
  ];
}

/** For a screen that shows the situation too, for the same options: its trend, Rt and forecast are not given again. */
export function blocksAfterSituation(analysis: Analysis): Block[] {
  const { rt: course, forecast } = analysis;
  const account = accountOf(analysis);
  const source = folded("Sources and version", provenanceBlocks(analysis));
  if (!course?.latest)
    return [...answerBlocks(analysis), ...outlookBlocks(analysis), ...detailBlocks(analysis), source];
  const findings = withoutPresent(analysis.findings, { result: analysis, account, course, forecast });
  const record = forecast ? [...trackRecordBlocks(forecast.regions[0].trackRecord), notes(analysis, forecast)] : [];
  return [
    ...answerBlocks({ ...analysis, findings }, accountCharts(analysis).slice(0, account.curves.length)),
    ...detailBlocks(analysis),
    ...(forecast ? [folded("The forecast's track record", record)] : []),
    source,
  ];
}

/** `command` is the command line that repeats the analysis. */
export function analysisView(saved: SavedAnalysis, { command }: { command?: string } = {}): View {
  const analysis = saved as Analysis;
  if (saved.account === undefined) return viewWithoutAccount(analysis, command);
  const page = (blocks: Block[]): Page => ({
    title: `Analysis of ${subjectOf(analysis)}`,
    subtitle: describeSeries(analysis),
    blocks,
  });
  return {
    page: () =>
      page([
        ...answerBlocks(analysis),
        ...outlookBlocks(analysis),
        ...detailBlocks(analysis),
        ...provenanceBlocks(analysis, command),
      ]),
    summary: () => page(briefAnswerBlocks(analysis)),
    table: () => withShownRt(curveAndPathTable(analysis), analysis),
    charts: () => accountCharts(analysis),
  };
}
