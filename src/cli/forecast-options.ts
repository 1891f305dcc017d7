import type { Command } from "commander";
import type { MethodOptions } from "../study/forecast/methods.ts";
import { collect, parseWhole } from "./options.ts";
import { addTimeUnitOption } from "./time-unit-option.ts";

export type MethodFlags = MethodOptions & { model?: string[] };

/** Adds the options that `forecast` and `backtest` share. */
export function addMethodOptions(command: Command, modelHelp: string): Command {
  command
    .option("--horizon <weeks>", "the weeks ahead (default: 4)", parseWhole)
    .option("--model <name>", modelHelp, collect);
  return addTimeUnitOption(command);
}

export function methodOptions({ horizon, timeUnit }: MethodFlags): MethodOptions {
  return { horizon, timeUnit };
}

export async function loadMethods({ model }: MethodFlags): Promise<string[] | undefined> {
  return model;
}
