import type { Command } from "commander";
import { equilibriaView } from "../../report/views/equilibria.ts";
import { equilibria } from "../../solve/equilibria.ts";
import { loadModel } from "../model-options.ts";
import { addExample, collect, parseSettings } from "../options.ts";
import { addOutputOptions, emit, type OutputOptions } from "../output.ts";
import { addGroupOptions, type GroupFlags, applySetting } from "../setting-options.ts";

export function define(command: Command): void {
  command
    .argument("<model>", "a catalogue name or a model file")
    .option("--set <name=value>", "give a parameter a value; repeats", collect);
  addGroupOptions(command);
  addOutputOptions(command, { formats: ["csv", "json", "html"] });
  addExample(command, "epikin equilibria sir-fractional-recovery --set birthRate=0.001 --set deathRate=0.001");
  command.action(async (name: string, flags: OutputOptions & GroupFlags & { set?: string[] }) => {
    const parameters = parseSettings(flags.set);
    const result = equilibria(await applySetting(await loadModel(name), flags, parameters), { parameters });
    await emit(result, () => equilibriaView(result), flags);
  });
}
