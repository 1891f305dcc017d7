import type { Command } from "commander";
import type { View } from "../../report/page.ts";
import { analyze, type AnalyzeOptions } from "../../study/analyze/analyze.ts";
import { addDataOptions, loadEachColumn, type ColumnsFlags } from "../data-options.ts";
import {
  addEvidenceOptions,
  addFitOptions,
  loadEvidence,
  toFitOptions,
  type EvidenceFlags,
  type FitFlags,
} from "../fit-options.ts";
import { addLateOptions, lateOptions } from "../late-options.ts";
import { loadModel } from "../model-options.ts";
import { addExample, addRunOptions, commandLine, parseNumber, withRunControl, type RunOptions } from "../options.ts";
import { addOutputOptions, emit, type OutputOptions } from "../output.ts";

type Flags = FitFlags &
  EvidenceFlags &
  ColumnsFlags &
  RunOptions &
  OutputOptions &
  Pick<AnalyzeOptions, "serialMean" | "serialSd" | "reportDelay">;

export function define(command: Command): void {
  command.argument("<data>", "a file, a folder of JHU CSSE files, an http(s) URL, or - for standard input");
  addFitOptions(command, "eleven from the catalogue");
  addEvidenceOptions(command, 'a prior for the account, such as "reporting=beta(2, 8)"')
    .option("--serial-mean <days>", "the mean serial interval (default: the generation time)", parseNumber)
    .option("--serial-sd <days>", "its standard deviation", parseNumber);
  addLateOptions(command);
  addDataOptions(command, { manyColumns: true });
  addRunOptions(command);
  addOutputOptions(command, { defaultOut: "report.html" });
  addExample(
    command,
    "# Test each assumption on a simulated outbreak, and write report.html",
    "epikin analyze examples/outbreak.csv --population 500000 --set infectiousPeriod=5",
  );
  command.action(async (data: string, flags: Flags) => {
    const { serialMean, serialSd } = flags;
    const models = flags.model && (await Promise.all(flags.model.map((name) => loadModel(name))));
    const options = {
      ...toFitOptions(flags),
      ...(await loadEvidence(flags)),
      ...lateOptions(flags),
      models,
      serialMean,
      serialSd,
    };
    const series = await loadEachColumn(data, flags);
    (await import("../compiler-settings.ts")).compileForManyFits();
    const result = await withRunControl(flags, "Fitting models", (control) => analyze(series, options, control));
    const view = async (): Promise<View> =>
      (await import("../../report/views/analysis.ts")).analysisView(result, { command: commandLine() });
    await emit(result, view, flags);
  });
}
