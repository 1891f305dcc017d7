import type { Command } from "commander";
import { estimateRt, type RtOptions } from "../../infer/rt/rt.ts";
import { serialTableOf } from "../../infer/rt/serial-table.ts";
import type { View } from "../../report/page.ts";
import { addDataOptions, loadSeries, loadTable, type DataFlags } from "../data-options.ts";
import { addExample, parseNumber, parseWhole } from "../options.ts";
import { addOutputOptions, emit, type OutputOptions } from "../output.ts";
import { addTimeUnitOption } from "../time-unit-option.ts";

type Flags = DataFlags & OutputOptions & Omit<RtOptions, "serialTable"> & { serialTable?: string };

export function define(command: Command): void {
  command
    .option("--serial-mean <days>", "the mean time from one case to a case that it causes", parseNumber)
    .option("--serial-sd <days>", "its standard deviation", parseNumber)
    .option("--serial-table <file>", "in place of those two, a table of days and their probabilities")
    .option("--window <days>", "the days over which R is taken as constant (default: 7)", parseWhole);
  addTimeUnitOption(command);
  addDataOptions(command);
  addOutputOptions(command);
  addExample(command, "epikin rt cases.csv --serial-mean 4.8 --serial-sd 2.3 --out rt.png");
  command.action(async (data: string, flags: Flags) => {
    const { serialMean, serialSd, window, timeUnit } = flags;
    const serialTable = flags.serialTable === undefined ? undefined : serialTableOf(await loadTable(flags.serialTable));
    const result = estimateRt(await loadSeries(data, flags), { serialMean, serialSd, serialTable, window, timeUnit });
    const view = async (): Promise<View> => (await import("../../report/views/rt.ts")).rtView(result);
    await emit(result, view, flags);
  });
}
