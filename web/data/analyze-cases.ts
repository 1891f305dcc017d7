import { withFlags } from "../../src/cli/flag-wording.ts";
import { readSeries } from "../../src/data/read-series.ts";
import { checkChoice } from "../../src/errors/checks.ts";
import { curveNoiseNames } from "../../src/observe/noise/table.ts";
import { builtinModel } from "../../src/model/catalogue.ts";
import type { RunControl } from "../../src/numerics/jobs.ts";
import { pageToHtml } from "../../src/report/html.ts";
import { resultToJson } from "../../src/report/json.ts";
import type { Page } from "../../src/report/page.ts";
import { analysisView } from "../../src/report/views/analysis.ts";
import { analyze } from "../../src/study/analyze/analyze.ts";
import { sendableOf, type Sendable } from "../explore/sendable.ts";
import { fitPool } from "./fit-pool.ts";
import { analyzeCommand, dataOptionsOf, type AnalysisRequest } from "./request.ts";

export interface AnalysisReport {
  page: Page;
  /** The files to download, as the command writes them. */
  html: string;
  json: string;
  sendable: Sendable;
}

export async function analyzeCases(request: AnalysisRequest, control: RunControl): Promise<AnalysisReport> {
  const { models, noise, ...options } = request.analysis;
  const series = await readSeries(request.files, dataOptionsOf(request.reading));
  const result = await analyze(
    series,
    {
      models: models?.map(builtinModel),
      noise: noise === undefined ? undefined : checkChoice("noise", noise, curveNoiseNames),
      ...options,
    },
    { ...control, runner: typeof Worker === "undefined" ? undefined : fitPool },
  );
  const page = analysisView(result, { command: analyzeCommand(request) }).page();
  return {
    page,
    html: pageToHtml(withFlags(page)),
    json: resultToJson(withFlags(result)),
    sendable: sendableOf(result, { command: analyzeCommand(request), name: request.files[0].name }),
  };
}
