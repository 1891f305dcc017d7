import type { Command } from "commander";
import { InputError } from "../../errors/input-error.ts";
import { simulateNetwork, type NetworkResult } from "../../network/simulate-network.ts";
import { sweepNetwork } from "../../network/sweep-network.ts";
import { checkWritable, writeFileAtomically } from "../../node/atomic-file.ts";
import { inputAt } from "../../node/input-files.ts";
import { flagOf } from "../flag-wording.ts";
import { addNetworkOptions, loadNetworkOptions, parseList, type NetworkFlags } from "../network-options.ts";
import { addExample, addRunOptions, collect, parseWhole, withRunControl, type RunOptions } from "../options.ts";
import { addOutputOptions, emit, type OutputOptions } from "../output.ts";
import { printNote } from "../terminal.ts";
import { parseVary } from "../vary.ts";

type Flags = NetworkFlags & RunOptions & OutputOptions & { vary?: string[]; modelOut?: string };

function listedValues(settings: string[]): Record<string, number[]> {
  const entries = Object.entries(parseVary(settings)).map(([name, values]) => {
    if (Array.isArray(values)) return [name, values];
    throw new InputError(`--vary ${name} needs a list (0.1,0.2,0.3) or a range with a step (0.1:0.3:0.1).`);
  });
  return Object.fromEntries(entries);
}

async function runSweep(flags: Flags): Promise<void> {
  for (const name of ["shard", "modelOut", "snapshots", "keepRuns"] as const) {
    if (flags[name] !== undefined) throw new InputError(`${flagOf(name)} does not apply with --vary. Leave one out.`);
  }
  const vary = listedValues(flags.vary ?? []);
  const options = await loadNetworkOptions(flags);
  const sweep = await withRunControl(flags, "runs", (control) => sweepNetwork({ ...options, vary }, control));
  await emit(sweep, async () => (await import("../../report/views/network-sweep.ts")).networkSweepView(sweep), flags);
}

function checkModelOut(path: string, { graph = "grid" }: Flags): void {
  if (!/\.ya?ml$/i.test(path))
    throw new InputError(`--model-out ${path}: a model file is YAML. End its name in .yaml.`);
  checkWritable(path);
  if (inputAt(path, [graph]))
    throw new InputError(`--model-out ${path} would overwrite the graph. Choose another name.`);
}

async function writeModel(path: string, { equations, warnings }: NetworkResult): Promise<void> {
  if (!equations) throw new InputError(`There is no model for --model-out. ${warnings.join(" ")}`);
  await writeFileAtomically(path, equations.modelFile);
  printNote(`Wrote ${path}`);
}

async function runOnce(flags: Flags): Promise<void> {
  if (flags.modelOut !== undefined) checkModelOut(flags.modelOut, flags);
  const options = await loadNetworkOptions(flags);
  options.snapshots ??= flags.out?.some((path) => /\.(html|svg|png)$/i.test(path));
  const result = await withRunControl(flags, "runs", (control) => simulateNetwork(options, control));
  if (flags.modelOut !== undefined) await writeModel(flags.modelOut, result);
  await emit(result, async () => (await import("../../report/views/network.ts")).networkView(result), flags);
}

export function define(command: Command): void {
  addNetworkOptions(command)
    .option("--vary <name=values>", "sweep an option, as in transmission=0.1,0.2 or nearest=4:10:1; repeats", collect)
    .option("--snapshots <steps>", "steps at which to picture the first run", (text) => parseList(text).map(parseWhole))
    .option("--model-out <file>", "write a sir-power model file with the fitted exponents")
    .option("--keep-runs <count>", "runs to give whole in the JSON, with their fits (default: 10)", parseWhole);
  addOutputOptions(addRunOptions(command, { queue: true })).action((flags: Flags) =>
    flags.vary ? runSweep(flags) : runOnce(flags),
  );
  addExample(
    command,
    "# The paper's experiment, with its charts",
    "epikin network --graph grid --side 100 --transmission 0.3 --recovery 0.05 --waning 0.01 --out grid.html",
    "# How long edges bring back mass action",
    "epikin network --graph mixture --vary long-edges=0,100,300,700 --runs 30",
    "# A small world in which a third are immune",
    "epikin network --graph grid --long-edges 200 --initial-immune 0.33",
    "# Your own contacts",
    "epikin network --graph contacts.csv --initial-nodes anna,ben --transmission 0.1",
  );
}
