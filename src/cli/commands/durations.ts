import type { Command } from "commander";
import { durations, type DurationsOptions } from "../../infer/durations/durations.ts";
import { durationsInTable, type DurationColumns } from "../../infer/durations/from-table.ts";
import { addTableOptions, loadTable, type TableFlags } from "../data-options.ts";
import { addExample, parseNumber } from "../options.ts";
import { addOutputOptions, emit, type OutputOptions } from "../output.ts";

export function define(command: Command): void {
  command
    .argument("<file>", "a table with one duration a row")
    .option("--column <name>", "the column of times (default: the only numeric one)")
    .option("--event <name>", "the column that is 1 where the duration ended, and 0 where it was still going on")
    .option("--lower <name>", "the column of times at which it had not yet ended")
    .option("--upper <name>", "the column of times by which it had ended; missing if it never was seen to")
    .option("--resolution <step>", "the step that exact times were rounded to, such as 1 for whole days", parseNumber);
  addOutputOptions(addTableOptions(command));
  addExample(
    command,
    "epikin durations stays.csv --column days --event discharged --out stays.png",
    "# Infections that cleared between two visits",
    "epikin durations clearance.csv --lower last_positive --upper first_negative",
  );
  command.action(async (file: string, options: DurationColumns & DurationsOptions & TableFlags & OutputOptions) => {
    const { observed, warnings } = durationsInTable(await loadTable(file, options), options);
    const result = durations(observed, options);
    result.warnings.unshift(...warnings);
    await emit(result, async () => (await import("../../report/views/durations.ts")).durationsView(result), options);
  });
}
