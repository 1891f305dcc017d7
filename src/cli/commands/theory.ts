import type { Command } from "commander";
import type { TheoryOptions } from "../../study/theory/question.ts";
import { theory } from "../../study/theory/theory.ts";
import { addExample, collect, parseNumber } from "../options.ts";
import { addOutputOptions, emit, type OutputOptions } from "../output.ts";

export function define(command: Command): void {
  command
    .option("--period <time>", "the mean infectious period that the models share", parseNumber)
    .option("--generation-time <time>", "or the mean generation time that they share", parseNumber)
    .option("--R0 <number>", "the basic reproduction number", parseNumber)
    .option("--doubling <time>", "or the early doubling time; negative for halving", parseNumber)
    .option("--growth-rate <rate>", "or the early exponential growth rate", parseNumber)
    .option("--peak-cap <share>", "or the largest share that may be infectious at once", parseNumber)
    .option("--susceptible <share>", "the share not immune at the start (default: 1)", parseNumber)
    .option("--initial-fraction <share>", "the share first infected, for the peak's time (default: 1e-5)", parseNumber)
    .option("--law <law>", 'a further dwell law, such as "gamma(period, 3)"; repeats', collect);
  addOutputOptions(command);
  addExample(
    command,
    "epikin theory --period 8.4 --doubling 2.3",
    "# The largest R0 that keeps the peak under 5%, with 30% immune",
    'epikin theory --period 8.4 --peak-cap 0.05 --susceptible 0.7 --law "gamma(period, 3)"',
  );
  command.action(async (options: TheoryOptions & OutputOptions & { law?: string[] }) => {
    const result = theory({ ...options, laws: options.law });
    await emit(result, async () => (await import("../../report/views/theory.ts")).theoryView(result), options);
  });
}
