import type { Command } from "commander";
import { InputError } from "../../errors/input-error.ts";
import { flagOf } from "../../network/options.ts";
import { simulateNetwork } from "../../network/simulate-network.ts";
import { sweepNetwork } from "../../network/sweep-network.ts";
import { addNetworkOptions, loadNetworkOptions, parseList, type NetworkFlags } from "../network-options.ts";
import { addExample, addRunOptions, collect, parseWhole, withRunControl, type RunOptions } from "../options.ts";
import { addOutputOptions, emit, type OutputOptions } from "../output.ts";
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

async function runOnce(flags: Flags): Promise<void> {
  const options = await loadNetworkOptions(flags);
  options.snapshots ??= flags.out?.some((path) => /\.(html|svg|png)$/i.test(path));
  const result = await withRunControl(flags, "runs", (control) => simulateNetwork(options, control));
  await emit(result, async () => (await import("../../report/views/network.ts")).networkView(result), flags);
}

export function define(command: Command): void {
  addNetworkOptions(command)
    .option("--vary <name=values>", "sweep an option, as in transmission=0.1,0.2 or nearest=4:10:1; repeats", collect)
    .option("--snapshots <steps>", "steps at which to picture the first run", (text) => parseList(text).map(parseWhole))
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
    "# Your own contacts",
    "epikin network --graph contacts.csv --initial-nodes anna,ben --transmission 0.1",
  );
}
