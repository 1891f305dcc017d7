// From the view's settings to the library's options, and to the commands that do the same.
import type { DataOptions } from "../../src/data/options.ts";
import type { Settings } from "../link/settings.ts";
import { commandLine } from "../parts/command-line.ts";

export type ReadingSettings = Settings["data"]["reading"];
export type AnalysisSettings = Settings["data"]["analysis"];

export interface ReadRequest {
  files: File[];
  reading: ReadingSettings;
}

export interface AnalysisRequest extends ReadRequest {
  analysis: AnalysisSettings;
}

export function dataOptionsOf({ missing, ...reading }: ReadingSettings): DataOptions {
  return { ...reading, missing: missing === undefined ? undefined : [missing] };
}

/** Several files are given to the command as their folder. */
const operandOf = (files: File[]): string => (files.length === 1 ? files[0].name : ".");

export function readCommand({ files, reading }: ReadRequest): string {
  return commandLine("read", [operandOf(files)], reading);
}

export function analyzeCommand({ files, reading, analysis }: AnalysisRequest): string {
  const { models, ...options } = analysis;
  return commandLine("analyze", [operandOf(files)], { ...reading, model: models, ...options });
}
