import { type Command, InvalidArgumentError } from "commander";
import type { TimingOptions } from "../infer/rt/timings.ts";
import { diseases } from "../model/diseases.ts";
import { parseNumber } from "./options.ts";

function parseRange(text: string): number[] {
  const ends = text.split(",");
  if (ends.length !== 2) throw new InvalidArgumentError("Give two numbers with a comma between them, as in 4,6.");
  return ends.map((end) => parseNumber(end));
}

/** The delay from infection, which `rt` and `situation` share. */
export function addDelayOptions(command: Command): Command {
  return command
    .option(
      "--delay <law>",
      'from infection to the date that cases are counted by: a time, or a law such as "gamma(7, 4)"',
    )
    .option("--delay-range <low,high>", "a 95% interval for its mean, if that is uncertain", parseRange);
}

export function addTimingOptions(command: Command): Command {
  command
    .option(
      "--generation-time <time>",
      "the mean time from one infection to the next, in days or the file's own unit",
      parseNumber,
    )
    .option("--generation-sd <time>", "its standard deviation (default: 0.6 of the mean)", parseNumber)
    .option("--generation-range <low,high>", "a 95% interval for that mean, if it is uncertain", parseRange);
  return addDelayOptions(command).option(
    "--disease <name>",
    `cited defaults for the generation time and the delay: ${diseases.map(({ name }) => name).join(", ")}`,
  );
}

export function timingOptions(flags: TimingOptions): TimingOptions {
  const { generationTime, generationSd, generationRange, delay, delayRange, disease, timeUnit } = flags;
  return { generationTime, generationSd, generationRange, delay, delayRange, disease, timeUnit };
}
