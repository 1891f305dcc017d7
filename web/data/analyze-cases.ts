import { withFlags } from "../../src/cli/flag-wording.ts";
import { readColumns, readSeries } from "../../src/data/read-series.ts";
import type { Series } from "../../src/data/series.ts";
import { checkChoice } from "../../src/errors/checks.ts";
import { InputError } from "../../src/errors/input-error.ts";
import { option } from "../../src/errors/option.ts";
import { fitInParallel } from "../../src/infer/fit/fit.ts";
import type { FitResult } from "../../src/infer/fit/result.ts";
import { builtinModel } from "../../src/model/catalogue.ts";
import type { RunControl } from "../../src/numerics/jobs.ts";
import { noiseNames } from "../../src/observe/noise/table.ts";
import type { Survey } from "../../src/observe/surveys.ts";
import { pageToHtml } from "../../src/report/html.ts";
import { resultToJson } from "../../src/report/json.ts";
import type { Block, Page, View } from "../../src/report/page.ts";
import { analysisView, blocksAfterSituation } from "../../src/report/views/analysis.ts";
import { fitView } from "../../src/report/views/fit.ts";
import { provenanceBlocks } from "../../src/report/views/fit/sections.ts";
import { analyze, type AnalyzeOptions } from "../../src/study/analyze/analyze.ts";
import { withPool } from "../compute/pool.ts";
import { sendableOf, type Sendable } from "../explore/sendable.ts";
import { EDITED_MODEL } from "../model/settings.ts";
import { analysisCommand, type AnalysisRequest } from "./analysis-request.ts";
import { readOwnModel } from "./own-model.ts";
import { dataOptionsOf } from "./request.ts";

export interface AnalysisReport {
  /** Without what the rest of the view shows. */
  page: Page;
  /** The files to download, as the command writes them. */
  html: string;
  json: string;
  sendable: Sendable;
}

async function seriesOf(request: AnalysisRequest): Promise<Series[]> {
  const { files, columns } = request;
  const options = dataOptionsOf(request);
  if (!columns) return [await readSeries(files, options)];
  const series = await readColumns(files, { ...options, column: undefined, kind: undefined }, columns);
  const repeated = series.find(({ name }, index) => series.findIndex((other) => other.name === name) < index);
  if (repeated)
    throw new InputError(
      `"${repeated.name}" is read twice, which would count the same evidence twice. Remove it from the further series.`,
    );
  return series;
}

function wholeSurvey({ date, tested, positive, ...accuracy }: Partial<Survey>): Survey {
  if (date === undefined || tested === undefined || positive === undefined)
    throw new InputError(
      `A survey needs its date, the number tested and the number positive. Fill in ${option("surveys")}.`,
    );
  return { date, tested, positive, ...accuracy };
}

function optionsOf({ options: { noise, surveys, ...options } }: AnalysisRequest): AnalyzeOptions {
  if (options.observe?.includes(""))
    throw new InputError(`Say what each earlier series counts too, beginning with ${option("observe")}.`);
  const noises = noise?.map((name) => checkChoice(option("noise"), name, noiseNames));
  return { ...options, noise: noises?.length === 1 ? noises[0] : noises, surveys: surveys?.map(wholeSurvey) };
}

/** The view says itself how the file was read, so a fit's own account of that is folded. */
function fitBlocks(result: FitResult): Block[] {
  const blocks = provenanceBlocks(result);
  const own = fitView(result).page().blocks.slice(0, -blocks.length);
  return [...own, { type: "details", summary: "Sources and version", blocks }];
}

export async function analyzeCases(request: AnalysisRequest, control: RunControl): Promise<AnalysisReport> {
  const { files, modelText: text = "" } = request;
  const models = request.models.map((name) => (name === EDITED_MODEL ? readOwnModel({ text }) : builtinModel(name)));
  const [options, command] = [optionsOf(request), analysisCommand(request)];
  const series = await seriesOf(request);
  const reportOf = (result: FitResult, view: View, blocks: Block[]): AnalysisReport => {
    const page = view.page();
    return {
      page: { ...page, blocks },
      html: pageToHtml(withFlags(page)),
      json: resultToJson(withFlags(result)),
      sendable: sendableOf(result, { command, name: files[0].name }),
    };
  };
  return withPool(async (runner) => {
    if (request.command === "fit") {
      const result = await fitInParallel(models, series, options, { ...control, runner });
      return reportOf(result, fitView(result, { command }), fitBlocks(result));
    }
    const result = await analyze(series, { ...options, models }, { ...control, runner });
    return reportOf(result, analysisView(result, { command }), blocksAfterSituation(result));
  });
}
