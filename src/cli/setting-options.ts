// The options that turn a model into another before it is run. Each loads its code only when it is used.
import type { Command } from "commander";
import type { Model } from "../model/model.ts";
import type { Values } from "../model/parameters.ts";
import { collect, parseNumber } from "./options.ts";

export interface GroupFlags {
  patches?: string;
  mixing?: string;
  daytimeShare?: number;
  migration?: string;
  stay?: string[];
  startIn?: string[];
  contacts?: string;
  ages?: string;
  byGroup?: string[];
  atRisk?: string[];
}

export interface SettingFlags extends GroupFlags {
  change?: string[];
  scenario?: string;
  scenarioName?: string;
}

const SETTING_FLAGS = [
  ...["change", "scenario", "scenarioName", "contacts", "ages", "byGroup", "atRisk"],
  ...["patches", "mixing", "daytimeShare", "migration", "stay", "startIn"],
] as (keyof SettingFlags)[];

export function addGroupOptions(command: Command): Command {
  return command
    .optionsGroup("Ages and places:")
    .option("--contacts <file>", "a contact matrix: row a, column b is one person of group a's contacts with group b")
    .option("--ages <file>", "the age groups' names and sizes")
    .option("--patches <file>", "the places' names and sizes, and perhaps their latitude and longitude")
    .option(
      "--mixing <file>",
      'what links patches: a matrix oriented as --contacts, a list of commuters (from, to, people), or "gravity(power, km)"',
    )
    .option(
      "--daytime-share <share>",
      "with commuters or gravity, the share of contacts made where the day is spent (default: 1/3)",
      parseNumber,
    )
    .option("--migration <file>", "the people who move between patches for good in a unit of time (from, to, people)")
    .option("--stay <compartment>", "its members do not migrate (default: the dead and patients); repeats", collect)
    .option("--start-in <group>", "a patch or group that has the first cases (default: all, by size); repeats", collect)
    .option(
      "--by-group <name=values>",
      "a parameter's value in each group (a,b,…) or in some (value@first..last); repeats",
      collect,
    )
    .option(
      "--at-risk <name>",
      "in an infection, take this parameter from the person at risk, not the infector; repeats",
      collect,
    )
    .optionsGroup("Options:");
}

export function addSettingOptions(command: Command): Command {
  command
    .option("--change <name=value@time>", "give a parameter a new value from a time on; repeats", collect)
    .option("--scenario <file>", "apply the measures in a scenario file")
    .option("--scenario-name <name>", "which of the file's scenarios, or baseline");
  return addGroupOptions(command);
}

/** The model as the options alter it. `given` are the values of --set. */
export async function applySetting(model: Model, flags: SettingFlags, given: Values): Promise<Model> {
  if (!model.strata && SETTING_FLAGS.every((flag) => flags[flag] === undefined)) return model;
  return (await import("./load-setting.ts")).loadSetting(model, flags, given);
}
