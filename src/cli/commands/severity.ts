import type { Command } from "commander";
import { refuseOptions } from "../../infer/durations/line-list.ts";
import { severity, type SeverityOptions } from "../../infer/severity/severity.ts";
import { addDataOptions, type DataFlags } from "../data-options.ts";
import { addExample, collect, parseWhole } from "../options.ts";
import { addOutputOptions, emit, type OutputOptions } from "../output.ts";
import { loadSeverityData } from "../severity-data.ts";
import { addTimeUnitOption } from "../time-unit-option.ts";

type Flags = DataFlags & SeverityOptions & OutputOptions;

export function define(command: Command): void {
  command
    .argument("<data>", "a line list; or counts in a file, a folder of JHU CSSE files, an http(s) URL, or -")
    .argument("[outcomes]", "the counts of deaths or admissions, if they have a file of their own")
    .option("--delay <law>", 'the days from case to death, such as "gamma(14, 4)" (default: estimated)')
    .option("--admission-delay <law>", "the same for admission")
    .option("--period <days>", "the days in each period of the ratio over time (default: to suit the data)", parseWhole)
    .option("--deaths <name>", "the column of counts of deaths; in a line list, of their dates or of yes and no")
    .option("--admissions <name>", "the same for admissions to hospital")
    .option("--start <name>", "in a line list, the column of each case's date (default: onset, or else report)")
    .option("--outcome <name>", 'in a line list, the column that says "died" or "recovered"')
    .option("--died <value>", "a code or word in that column that means death; repeats", collect)
    .option("--outcome-date <name>", "the column of the dates of those outcomes")
    .option("--count <name>", "in a line list, the column of the cases that each row stands for");
  addTimeUnitOption(command);
  addDataOptions(command);
  addOutputOptions(command);
  addExample(
    command,
    "epikin severity line-list.csv --out severity.html",
    "# From counts of cases and deaths",
    'epikin severity jhu/ --region Germany --to 2020-04-15 --delay "gamma(14, 4)"',
  );
  command.action(async (path: string, second: string | undefined, flags: Flags) => {
    const start = flags.start ?? flags.dateColumn;
    const data = await loadSeverityData(path, second, flags);
    const { delay, admissionDelay, period, timeUnit, outcome, died, outcomeDate, count } = flags;
    if ("header" in data)
      refuseOptions(
        flags,
        ["by", "reportColumn", "kind", "countBy", "absent", "triangle"],
        "is for counts, but this is a line list, whose rows are chosen with --where",
      );
    const forCounts = {
      delay,
      admissionDelay,
      period,
      timeUnit,
      outcome,
      died,
      outcomeDate,
      count,
      start: flags.start,
    };
    const result = severity(data, "header" in data ? { ...flags, start } : forCounts);
    await emit(result, async () => (await import("../../report/views/severity.ts")).severityView(result), flags);
  });
}
