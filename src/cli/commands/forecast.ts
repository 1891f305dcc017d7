import type { Command } from "commander";
import type { HubNames } from "../../report/views/forecast.ts";
import { InputError } from "../../errors/input-error.ts";
import { forecast } from "../../study/forecast/forecast.ts";
import type { View } from "../../report/page.ts";
import { addDataOptions, loadRegions, type DataFlags } from "../data-options.ts";
import { addMethodOptions, loadMethods, methodOptions, type MethodFlags } from "../forecast-options.ts";
import { addLateOptions, type LateFlags, lateOptions } from "../late-options.ts";
import { addExample, addRunOptions, withRunControl, type RunOptions } from "../options.ts";
import { addOutputOptions, emit, type OutputOptions } from "../output.ts";

type Flags = DataFlags & OutputOptions & RunOptions & MethodFlags & LateFlags & HubNames;

export function define(command: Command): void {
  addMethodOptions(command, "ensemble (default), one of its members, baseline, a catalogue model or a model file");
  command
    .option("--target <name>", 'the target in the hubverse CSV (default: by the column, such as "wk inc case")')
    .option("--location <code>", "the location in the hubverse CSV (default: the region)");
  addLateOptions(command);
  addDataOptions(command, { manyRegions: true });
  addRunOptions(command, { seed: false });
  addOutputOptions(command);
  addExample(
    command,
    "epikin forecast cases.csv --out forecast.png",
    "# A hubverse file, from data up to a Saturday",
    "epikin forecast jhu/ --region Italy --to 2021-10-30 --location IT --out 2021-11-06-epikin.csv",
  );
  command.action(async (data: string, flags: Flags) => {
    const [model, ...others] = (await loadMethods(flags)) ?? [];
    if (others.length > 0)
      throw new InputError("A forecast takes one --model. To compare several, use `epikin backtest`.");
    const regions = await loadRegions(data, flags);
    if (flags.location !== undefined && regions.length > 1)
      throw new InputError(`--location names one place, but ${regions.length} regions were read. Leave it out.`);
    const result = await withRunControl(flags, "Forecasting", (control) =>
      forecast(regions, { ...methodOptions(flags), ...lateOptions(flags), model }, control),
    );
    const view = async (): Promise<View> =>
      (await import("../../report/views/forecast.ts")).forecastView(result, flags);
    await emit(result, view, flags);
  });
}
