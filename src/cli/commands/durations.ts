import type { Command } from "commander";
import { durations, type DurationsOptions } from "../../infer/durations/durations.ts";
import { addTableOptions, loadTable, type TableFlags } from "../data-options.ts";
import { addExample, parseNumber } from "../options.ts";
import { addOutputOptions, emit, type OutputOptions } from "../output.ts";

const lowerCase = (text: string): string => text.toLowerCase();

export function define(command: Command): void {
  command
    .argument("<file>", "a table with one duration, or two dates, a row")
    .optionsGroup("Lengths of time:")
    .option("--column <name>", "the column of times (default: the only numeric one)")
    .option("--event <name>", "the column that is 1 where the duration ended, and 0 where it was still going on")
    .option("--lower <name>", "the column of times at which it had not yet ended")
    .option("--upper <name>", "the column of times by which it had ended; missing if it never was seen to")
    .option("--resolution <step>", "the step that exact times were rounded to, such as 1 for whole days", parseNumber)
    .optionsGroup("Two dates, or numbered days:")
    .option("--start <name>", "the column of dates on which it began (default: the earlier of two, or onset)")
    .option("--end <name>", "the column of dates on which it ended (default: the later of two, or report)")
    .option("--as-of <date>", "the last day on which the list was filled in (default: its latest date)")
    .option("--complete", "nothing more will be added to the list, so no long delay is missing")
    .option("--blank <meaning>", "a blank end may never come (never, the default), or is sure to (ongoing)", lowerCase)
    .option("--from <date>", "the first date of start to keep")
    .option("--to <date>", "the last date of start to keep")
    .option("--count <name>", "the column of the cases that each row stands for (default: one named as a count)")
    .option("--date-order <order>", "how to read 01/02/2021: dmy, mdy or ymd", lowerCase)
    .option("--weeks <system>", "how weeks are numbered: iso or mmwr", lowerCase)
    .optionsGroup("Options:");
  addOutputOptions(addTableOptions(command));
  addExample(
    command,
    "epikin durations stays.csv --column days --event discharged --out stays.png",
    "# The delay from onset to report, allowing for cases that are yet to be reported",
    "epikin durations line-list.csv --start onset_date --end report_date",
    "# Infections that cleared between two visits",
    "epikin durations clearance.csv --lower last_positive --upper first_negative",
  );
  command.action(async (file: string, options: DurationsOptions & TableFlags & OutputOptions) => {
    const result = durations(await loadTable(file, options), options);
    await emit(result, async () => (await import("../../report/views/durations.ts")).durationsView(result), options);
  });
}
