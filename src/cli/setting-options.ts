// The options that turn a model into another before it is run. Each loads its code only when it is used.
import type { Command } from "commander";
import type { Model } from "../model/model.ts";
import type { Values } from "../model/parameters.ts";
import { parseChanges } from "./change-option.ts";
import { collect } from "./options.ts";

export interface SettingOptions {
  change?: string[];
}

export function addSettingOptions(command: Command): Command {
  return command.option("--change <name=value@time>", "give a parameter a new value from a time on; repeats", collect);
}

/** The model as the options alter it. `given` are the values of --set. */
export async function applySetting(model: Model, { change }: SettingOptions, given: Values): Promise<Model> {
  if (!change) return model;
  return (await import("../model/measures/changes.ts")).withChanges(model, parseChanges(change), given);
}
