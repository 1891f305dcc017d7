import type { Command } from "commander";
import { estimateRt, rtByRegion, type RtByRegionOptions } from "../../infer/rt/rt.ts";
import { serialTableOf } from "../../infer/rt/serial-table.ts";
import type { View } from "../../report/page.ts";
import { addDataOptions, loadRegions, loadTable, type DataFlags } from "../data-options.ts";
import { addLateOptions, lateOptions } from "../late-options.ts";
import { addExample, addRunOptions, parseNumber, parseWhole, withRunControl, type RunOptions } from "../options.ts";
import { addOutputOptions, emit, type OutputOptions } from "../output.ts";
import { addTimeUnitOption } from "../time-unit-option.ts";
import { addDelayOptions } from "../timing-options.ts";

type Flags = DataFlags & OutputOptions & RunOptions & Omit<RtByRegionOptions, "serialTable"> & { serialTable?: string };

export function define(command: Command): void {
  command
    .option("--serial-mean <days>", "the mean time from one case to a case that it causes", parseNumber)
    .option("--serial-sd <days>", "its standard deviation", parseNumber)
    .option("--serial-table <file>", "in place of those two, a table of days and their probabilities")
    .option("--window <days>", "the days in each sliding window (default: 7)", parseWhole);
  addLateOptions(addDelayOptions(command)).option("--no-borrow", "estimate each region from its own counts alone");
  addTimeUnitOption(command);
  addDataOptions(command, { manyRegions: true });
  addRunOptions(command, { seed: false, queue: true });
  addOutputOptions(command);
  addExample(command, "epikin rt cases.csv --serial-mean 4.8 --serial-sd 2.3 --out rt.png");
  command.action(async (data: string, flags: Flags) => {
    const { serialMean, serialSd, window, delay, delayRange, timeUnit, borrow } = flags;
    const serialTable = flags.serialTable === undefined ? undefined : serialTableOf(await loadTable(flags.serialTable));
    const options = { serialMean, serialSd, serialTable, window, delay, delayRange, timeUnit, ...lateOptions(flags) };
    const regions = await loadRegions(data, flags);
    const names = [flags.region ?? []].flat();
    // What was asked for decides the result's shape, and not how many regions the file happens to have.
    const result =
      names.length > 1 || names[0]?.trim().toLowerCase() === "all"
        ? await withRunControl(flags, "Estimating", (control) => rtByRegion(regions, { ...options, borrow }, control))
        : estimateRt(regions[0], options);
    const view = async (): Promise<View> => (await import("../../report/views/rt.ts")).rtView(result);
    await emit(result, view, flags);
  });
}
