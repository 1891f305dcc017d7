// From the view's settings to the options of `analyze` or `fit`, and to the command that does the same.
import type { ColumnRequest } from "../../src/data/options.ts";
import type { FitOptions } from "../../src/infer/fit/options.ts";
import type { Survey } from "../../src/observe/surveys.ts";
import type { AnalyzeOptions } from "../../src/study/analyze/analyze.ts";
import { candidateNames } from "../../src/study/analyze/candidates.ts";
import { isSame } from "../link/same.ts";
import { EDITED_MODEL } from "../model/settings.ts";
import type { Cases } from "./read-cases.ts";
import { dataCommand, type ReadRequest } from "./request.ts";
import type { AnalysisSettings } from "./settings.ts";
import { clockOf, diseaseDelay, diseaseIn } from "./timings.ts";

/** Of random draws, so that a link and a command give the same numbers again. */
export const USUAL_SEED = 1;

/** As given: the worker checks the names of noises, and that each survey is whole. */
type Options = Omit<FitOptions & AnalyzeOptions, "models" | "noise" | "surveys" | "delay" | "changeAt"> & {
  noise?: string[];
  delay?: string[];
  changeAt?: string[];
  surveys?: Partial<Survey>[];
};

export interface AnalysisRequest extends Omit<ReadRequest, "further"> {
  command: "analyze" | "fit";
  /** Given where several series are fitted together. */
  columns?: ColumnRequest[];
  models: string[];
  /** The editor's text, if its model is among them. */
  modelText?: string;
  options: Options;
}

/** `analyze` takes neither drift in the ranked models nor another method. */
export const isPlainFit = ({ drift, method }: AnalysisSettings): boolean => drift === true || method !== undefined;

export function modelsIn(analysis: AnalysisSettings): string[] {
  const { models, generationSd, disease } = analysis;
  if (models) return models;
  if (!isPlainFit(analysis)) return candidateNames;
  return [generationSd === undefined && disease === undefined ? "sir" : "renewal"];
}

const unlessEmpty = <Item>(list?: Item[]): Item[] | undefined => (list?.length ? list : undefined);

/** One for each series, or nothing if none has its own. */
function forEach(given: (string | undefined)[], usual: (index: number) => string): string[] | undefined {
  return given.some((each) => each !== undefined) ? given.map((each, index) => each ?? usual(index)) : undefined;
}

function seriesOptions(cases: Cases, analysis: AnalysisSettings): Options {
  const all = [analysis, ...(analysis.further ?? [])];
  const [disease, clock] = [diseaseIn(analysis), clockOf(cases.series, analysis)];
  const observed = all.map(({ observe }) => observe ?? "");
  return {
    noise: forEach(
      all.map(({ noise }) => noise),
      () => "negative-binomial",
    ),
    delay: forEach(
      all.map(({ delay }) => delay),
      (index) => (index === 0 && disease && cases.series?.kind === "incidence" ? diseaseDelay(disease, clock) : "0"),
    ),
    observe: unlessEmpty(observed.slice(0, observed.findLastIndex(Boolean) + 1)),
  };
}

/** The command takes a kind for every column or for none, so one that is given brings those that the reader found. */
function columnsOf({ reading }: ReadRequest, cases: Cases, { further = [] }: AnalysisSettings): ColumnRequest[] {
  const all = [{ column: reading.column ?? cases.settings.column ?? "cases", kind: reading.kind }, ...further];
  const found = [cases, ...(cases.further ?? [])].map(({ settings, series }) => settings.kind ?? series?.kind);
  const hasKinds = all.some(({ kind }) => kind);
  return all.map(({ column, kind }, index) => ({ column, kind: hasKinds ? (kind ?? found[index]) : undefined }));
}

function ownOptions(analysis: AnalysisSettings, asOf?: string): Options {
  const { serialMean, serialSd, reportDelay, drift, method, draws, chains, particles, seed = USUAL_SEED } = analysis;
  if (!isPlainFit(analysis)) return { serialMean, serialSd, reportDelay, asOf };
  const isPosterior = method === "bayes" || method === "particle";
  return {
    drift,
    ...((isPosterior || method === "bootstrap") && { method, draws, seed }),
    ...(isPosterior && { chains }),
    ...(method === "particle" && { particles }),
  };
}

export function analysisRequest(
  read: ReadRequest,
  cases: Cases,
  analysis: AnalysisSettings,
  editedText: string,
): AnalysisRequest {
  const { files, reading, populations } = read;
  const { set, generationTime, generationSd, disease, prior, start, starts, timeOrigin, weekday, timeUnit } = analysis;
  const models = modelsIn(analysis);
  const surveys = analysis.surveys?.filter((survey) => Object.values(survey).some((value) => value !== undefined));
  return {
    files,
    reading,
    populations,
    command: isPlainFit(analysis) ? "fit" : "analyze",
    columns: analysis.further?.length ? columnsOf(read, cases, analysis) : undefined,
    models,
    modelText: models.includes(EDITED_MODEL) ? editedText : undefined,
    options: {
      ...{ set, disease, generationTime, generationSd },
      ...seriesOptions(cases, analysis),
      ...ownOptions(analysis, reading.asOf),
      ...{ surveys: unlessEmpty(surveys), free: unlessEmpty(analysis.free), prior, start, starts },
      ...{ changeAt: unlessEmpty(analysis.changeAt), timeOrigin, weekday, timeUnit },
    },
  };
}

/** Whether two requests give the same report. The order in which things were ticked or typed does not matter. */
export function asksTheSame(first: AnalysisRequest, second: AnalysisRequest): boolean {
  const [ours, theirs] = [first, second].map(({ models, reading, options, ...rest }) => ({
    ...rest,
    models: models.toSorted(),
    reading: { ...reading, missing: reading.missing?.toSorted() },
    options: { ...options, free: options.free?.toSorted() },
  }));
  return isSame(ours, theirs);
}

function surveyText({ date, tested, positive, sensitivity, specificity }: Partial<Survey>): string {
  const accuracy = (sensitivity ?? specificity) === undefined ? [] : [sensitivity ?? 1, specificity ?? 1];
  return [date, tested, positive, ...accuracy].join();
}

export function analysisCommand(request: AnalysisRequest): string {
  const { command, columns, models } = request;
  const { surveys, weekday, ...options } = request.options;
  return dataCommand(command, request, {
    ...(columns && {
      column: columns.flatMap(({ column }) => column ?? []),
      kind: columns.flatMap(({ kind }) => kind ?? []),
    }),
    model: command === "analyze" && isSame(models.toSorted(), candidateNames.toSorted()) ? undefined : models,
    ...options,
    survey: surveys?.map(surveyText),
    weekday,
    noWeekday: weekday === false,
  });
}
