import type { Command } from "commander";
import type { View } from "../../report/page.ts";
import { simulate } from "../../solve/simulate.ts";
import { loadModel } from "../model-options.ts";
import { addExample, collect, parseNumber, parseSettings } from "../options.ts";
import { addOutputOptions, emit, type OutputOptions } from "../output.ts";
import { addRandomRunOptions, checkRandomRunFlags, type RandomRunFlags } from "../random-run-options.ts";
import { addSettingOptions, applySetting, type SettingFlags } from "../setting-options.ts";

interface Flags extends OutputOptions, SettingFlags, RandomRunFlags {
  set?: string[];
  until?: number;
  every?: number;
  tolerance?: number;
}

export function define(command: Command): void {
  command
    .argument("<model>", "a catalogue name or a model file")
    .option("--set <name=value>", "give a parameter a value; repeats", collect)
    .option("--until <time>", "the last time (default: 365 after the start)", parseNumber)
    .option("--every <time>", "the time between outputs (default: 1)", parseNumber)
    .option(
      "--tolerance <share>",
      "the error allowed, as a share of the population (default: 1e-6, or 1e-4 with memory)",
      parseNumber,
    );
  addSettingOptions(command);
  addRandomRunOptions(command);
  addOutputOptions(command);
  addExample(
    command,
    "epikin simulate sir-delay --set R0=3 --until 150 --out curves.svg",
    "epikin simulate seir --contacts contacts.csv --ages ages.csv --scenario measures.yaml --scenario-name lockdown",
    "epikin simulate seir --patches towns.csv --mixing commuters.csv --start-in Kingsport --out towns.html",
    "epikin simulate sir --set population=500 --set initialInfected=1 --stochastic --runs 1000 --seed 1",
  );
  command.action(async (name: string, flags: Flags) => {
    const parameters = parseSettings(flags.set);
    const model = await applySetting(await loadModel(name), flags, parameters);
    const { until, every, tolerance } = flags;
    checkRandomRunFlags(flags);
    if (flags.stochastic)
      return (await import("../random-runs.ts")).runAtRandom(model, { parameters, until, every }, flags);
    const run = simulate(model, { parameters, until, every, tolerance });
    const view = async (): Promise<View> =>
      (await import("../../report/views/simulation.ts")).simulationView(run, model);
    await emit(run, view, flags);
  });
}
