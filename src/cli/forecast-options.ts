import { existsSync } from "node:fs";
import { Option, type Command } from "commander";
import { InputError } from "../errors/input-error.ts";
import { option } from "../errors/option.ts";
import { curveNoiseNames } from "../observe/noise/table.ts";
import { METHOD_NAMES, type Choice, type MethodOptions } from "../study/forecast/methods.ts";
import type { SharingOptions } from "../study/forecast/sharing.ts";
import { loadRegions, type TableFlags } from "./data-options.ts";
import { loadModel } from "./model-options.ts";
import { collect, parseSettings, parseWhole } from "./options.ts";
import { addTimeUnitOption } from "./time-unit-option.ts";

export interface MethodFlags extends Omit<MethodOptions, "set"> {
  model?: string[];
  set?: string[];
}

export interface SharingFlags extends Pick<TableFlags, "timeout"> {
  borrow?: boolean;
  related?: string;
  relatedColumn?: string;
  relatedRegion?: string[];
}

/** Adds the options that `forecast` and `backtest` share. */
export function addMethodOptions(command: Command, modelHelp: string): Command {
  const fitted = "with a catalogue model or file,";
  command
    .option("--horizon <weeks>", "the weeks ahead (default: 4)", parseWhole)
    .option("--model <model>", modelHelp, collect)
    .option("--window <weeks>", `${fitted} the latest weeks to fit (default: the current wave)`, parseWhole)
    .option("--set <name=value>", `${fitted} fix a parameter; repeats`, collect)
    .option("--free <name>", `${fitted} estimate a parameter; repeats`, collect)
    .addOption(new Option("--noise <noise>", `${fitted} how the data scatter`).choices(curveNoiseNames));
  return addTimeUnitOption(command);
}

/** Adds the options that say what the ensemble may learn from. */
export function addSharingOptions(command: Command): Command {
  return command
    .option("--no-borrow", "forecast each region from its own counts alone")
    .option("--related <data>", "a longer series with like seasons, from which the yearly shape is learnt too")
    .option("--related-column <name>", "its column (default: new cases)")
    .option("--related-region <name>", "its region; repeats (default: all)", collect);
}

export async function loadSharing(flags: SharingFlags): Promise<SharingOptions> {
  const { borrow, related, relatedColumn: column, relatedRegion, timeout } = flags;
  if (related === undefined) {
    if (column === undefined && relatedRegion === undefined) return { borrow };
    throw new InputError("--related-column and --related-region describe a second file. Name it with --related.");
  }
  try {
    return { borrow, related: await loadRegions(related, { column, region: relatedRegion ?? ["all"], timeout }) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const text = error.text
      .replaceAll(option("column"), option("relatedColumn"))
      .replaceAll(option("region"), option("relatedRegion"));
    throw new InputError(
      `In --related ${related}: ${text} For any other way of reading it, first save it with \`epikin read --out\`.`,
    );
  }
}

export function methodOptions({ horizon, timeUnit, window, set, free, noise }: MethodFlags): MethodOptions {
  return { horizon, timeUnit, window, set: parseSettings(set), free, noise };
}

/** Reads each --model that is a file. Names are left for the library, which knows both methods and the catalogue. */
export async function loadMethods({ model }: MethodFlags): Promise<Choice[] | undefined> {
  const isFile = (word: string): boolean =>
    !METHOD_NAMES.includes(word) && (/[./\\]|^-$/.test(word) || existsSync(word));
  return model && Promise.all([...new Set(model)].map((word) => (isFile(word) ? loadModel(word) : word)));
}
