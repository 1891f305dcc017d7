import type { Command } from "commander";
import { fit } from "../../infer/fit/fit.ts";
import type { View } from "../../report/page.ts";
import { addDataOptions, loadEachColumn, type ColumnsFlags } from "../data-options.ts";
import { addFitOptions, toFitOptions, type FitFlags } from "../fit-options.ts";
import { loadModel } from "../model-options.ts";
import { addExample, commandLine } from "../options.ts";
import { addOutputOptions, emit, type OutputOptions } from "../output.ts";

export function define(command: Command): void {
  command.argument("<data>", "a case file, - for standard input, a URL, or a folder of JHU CSSE files");
  addFitOptions(command, "sir").option("--no-intervals", "give the estimates alone, which is quicker");
  addDataOptions(command, { manyColumns: true });
  addOutputOptions(command);
  addExample(
    command,
    "# Compare two models at the same generation time, and save the fit",
    "epikin fit examples/outbreak.csv --population 500000 --model sir --model sir-delay --generation-time 5 --out fit.json",
  );
  command.action(async (data: string, flags: FitFlags & ColumnsFlags & OutputOptions) => {
    const options = toFitOptions(flags);
    const models = await Promise.all((flags.model ?? ["sir"]).map((name) => loadModel(name)));
    const result = fit(models, await loadEachColumn(data, flags), options);
    const view = async (): Promise<View> =>
      (await import("../../report/views/fit.ts")).fitView(result, { command: commandLine() });
    await emit(result, view, flags);
  });
}
