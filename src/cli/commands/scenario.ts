import { type Command, Option } from "commander";
import { InputError } from "../../errors/input-error.ts";
import type { FitResult } from "../../infer/fit/result.ts";
import type { View } from "../../report/page.ts";
import { type ScenarioOptions, SEARCHES } from "../../study/scenario/options.ts";
import { checkSavedFit } from "../../study/scenario/saved-fit.ts";
import { scenario } from "../../study/scenario/scenario.ts";
import { loadGroups, loadScenarios } from "../load-setting.ts";
import { loadDocument, loadModel } from "../model-options.ts";
import {
  addExample,
  addRunOptions,
  collect,
  parseNumber,
  parseSettings,
  parseWhole,
  readNumber,
  type RunOptions,
  withRunControl,
} from "../options.ts";
import { addOutputOptions, emit, type OutputOptions } from "../output.ts";
import { addGroupOptions, type GroupFlags } from "../setting-options.ts";

type Capacity = number | Record<string, number>;

interface Flags
  extends
    OutputOptions,
    RunOptions,
    GroupFlags,
    Pick<ScenarioOptions, "from" | "until" | "every" | "watch" | "find" | "draws" | "tolerance"> {
  model?: string[];
  fit?: string;
  set?: string[];
  capacity?: Capacity[];
  total?: string[];
}

const parseMoment = (text: string): number | string => readNumber(text) ?? text;

function collectCapacity(text: string, earlier: Capacity[] = []): Capacity[] {
  const at = text.indexOf("=");
  return [...earlier, at < 0 ? parseNumber(text) : { [text.slice(0, at).trim()]: parseNumber(text.slice(at + 1)) }];
}

function parseSavedFit(text: string): FitResult {
  let saved: unknown;
  try {
    saved = JSON.parse(text);
  } catch {
    throw new InputError("This is not JSON, or is cut short. Make a saved fit with `epikin fit DATA --out fit.json`.");
  }
  return checkSavedFit(saved, "Make one with `epikin fit DATA --out fit.json`.");
}

export function define(command: Command): void {
  command
    .argument("<file>", "a scenario file")
    .option("--model <model>", "a catalogue name or a model file; with --fit, one of its models; repeats", collect)
    .option("--fit <file>", "the JSON that fit or analyze saved; by default, every model that the data support is used")
    .option("--set <name=value>", "give a parameter a value in the models that have it; repeats", collect)
    .option(
      "--from <time>",
      "count outcomes from this time or date (default: the start, or the end of a fit's data)",
      parseMoment,
    )
    .option(
      "--until <time>",
      "the last time or date (default: 365 after the start, or after a fit's data)",
      parseMoment,
    )
    .option("--every <time>", "the time between the points of a curve (default: 1)", parseNumber)
    .option(
      "--watch <name>",
      "the compartment, defined value or flow whose peak matters (default: the first with a capacity, or the model's own choice)",
    )
    .option(
      "--capacity <people>",
      "the most that it should reach, or NAME=PEOPLE for any value; repeats",
      collectCapacity,
    )
    .option("--total <name>", "also total this flow, or sum this level over time; repeats", collect)
    .addOption(
      new Option("--find <what>", "the weakest strength or the latest start that keeps within capacity").choices(
        SEARCHES,
      ),
    )
    .option("--draws <count>", "sets of parameters drawn from a fit, or 0 for no intervals (default: 400)", parseWhole)
    .option("--tolerance <share>", "the error allowed, as in simulate", parseNumber);
  addGroupOptions(command);
  addRunOptions(command, { queue: true });
  addOutputOptions(command);
  addExample(
    command,
    "# measures.yaml holds: scenarios: { lockdown: [{ reduce: 0.6, from: 30, until: 90 }] }",
    "epikin scenario measures.yaml --model sir --model sir-delay --capacity 100000 --out scenarios.html",
    "# With the uncertainty of a fit",
    "epikin fit cases.csv --population 500000 --out fit.json",
    "epikin scenario measures.yaml --fit fit.json --capacity 20000 --find weakest",
    "# Beds, with admissions and deaths averted",
    "epikin scenario measures.yaml --model seir-hospital --capacity beds=2000 --capacity intensiveCare=300",
  );
  command.action(async (location: string, flags: Flags) => {
    const { from, until, every, watch, capacity, find, draws, seed, tolerance } = flags;
    const scenarios = await loadScenarios(location);
    const source =
      flags.fit === undefined
        ? await Promise.all((flags.model ?? []).map(loadModel))
        : await loadDocument(flags.fit, parseSavedFit);
    const options: ScenarioOptions = {
      ...(await loadGroups(flags)),
      ...{ from, until, every, watch, capacity, find, draws, seed, tolerance },
      totals: flags.total,
      parameters: parseSettings(flags.set),
      models: flags.fit === undefined ? undefined : flags.model,
    };
    const result = await withRunControl(flags, "Drawing", (control) => scenario(source, scenarios, options, control));
    const view = async (): Promise<View> => (await import("../../report/views/scenario.ts")).scenarioView(result);
    await emit(result, view, flags);
  });
}
