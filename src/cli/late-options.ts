import type { Command } from "commander";
import type { NowcastOptions } from "../infer/nowcast/result.ts";

/** The flag of `addLateOptions`, with the data option that says when the file was drawn up. */
export type LateFlags = Pick<NowcastOptions, "reportDelay" | "asOf">;

/** Adds the option that says how late the counts are, in a file without dates of report. */
export function addLateOptions(command: Command): Command {
  return command.option(
    "--report-delay <law>",
    'in a file with one date: the days from it until a case is in the file, as 6 or "gamma(6, 4)"',
  );
}

export function lateOptions({ reportDelay, asOf }: LateFlags): LateFlags {
  return { reportDelay, asOf };
}
