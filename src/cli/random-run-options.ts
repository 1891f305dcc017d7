import type { Command } from "commander";
import { InputError } from "../errors/input-error.ts";
import type { StochasticOptions } from "../solve/stochastic/simulate-stochastic.ts";
import { addRunOptions, parseNumber, parseWhole, type RunOptions } from "./options.ts";

export interface RandomRunFlags extends RunOptions, Pick<StochasticOptions, "runs" | "method" | "step"> {
  stochastic?: boolean;
}

const ONLY_AT_RANDOM = ["runs", "method", "step", "queue", "checkpoint", "shard"] as const;

export function addStochasticOptions(command: Command): Command {
  return command
    .option("--stochastic", "run the model as a random process on whole people")
    .option("--runs <count>", "how many random runs (default: 200)", parseWhole)
    .option("--method <name>", "exact or leap (default: exact up to 100,000 people)")
    .option("--step <time>", "the length of a leap (default: about a 64th of a generation)", parseNumber);
}

export function addRandomRunOptions(command: Command): Command {
  return addRunOptions(addStochasticOptions(command), { queue: true });
}

/** Refuses an option that would have no effect. */
export function checkRandomRunFlags(flags: RandomRunFlags & { tolerance?: number }): void {
  const idle = ONLY_AT_RANDOM.find((name) => flags[name] !== undefined);
  if (!flags.stochastic && idle) throw new InputError(`--${idle} applies to random runs. Add --stochastic.`);
  if (flags.stochastic && flags.tolerance !== undefined) {
    throw new InputError("A random run has no --tolerance. For closer bands, raise --runs.");
  }
}
