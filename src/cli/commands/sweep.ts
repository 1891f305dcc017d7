import type { Command } from "commander";
import { addDataOptions, loadRegions, type DataFlags } from "../data-options.ts";
import { addMethodOptions, loadMethods, methodOptions, type MethodFlags } from "../forecast-options.ts";
import { addNetworkOptions, loadNetworkOptions, type NetworkFlags } from "../network-options.ts";
import { addExample } from "../options.ts";
import { addSweepOptions, runSweep, type SweepFlags } from "../sweep-run.ts";

const DATA_HELP = "a case file, -, a URL, or a folder of JHU CSSE files";

function defineForecast(command: Command): void {
  command.description("forecast each region with each method").argument("<data>", DATA_HELP);
  addMethodOptions(command, "a forecaster, as for `epikin forecast`; repeats (default: ensemble)");
  addSweepOptions(addDataOptions(command, { manyRegions: true }));
  addExample(command, "epikin sweep forecast cases.csv --region all --vary weeks-back=0:3:1 --out forecasts.csv");
  command.action(async (data: string, flags: SweepFlags & MethodFlags & DataFlags) => {
    const [models, series] = [await loadMethods(flags), await loadRegions(data, flags)];
    await runSweep({ of: "forecast", series, models, options: methodOptions(flags) }, flags);
  });
}

function defineNetwork(command: Command): void {
  addSweepOptions(addNetworkOptions(command.description("run an ensemble on a contact graph at each point")));
  addExample(
    command,
    "epikin sweep network --side 50 --vary transmission=0.1:0.5 --vary recovery=0.02:0.2 --samples 200",
  );
  command.action(async (flags: SweepFlags & NetworkFlags) => {
    await runSweep({ of: "network", options: await loadNetworkOptions(flags) }, flags);
  });
}

export function define(command: Command): void {
  defineForecast(command.command("forecast"));
  defineNetwork(command.command("network"));
  addExample(
    command,
    "epikin sweep simulate sir --vary R0=1.2:4 --vary infectiousPeriod=3:10 --samples 1000 --out runs.csv",
    "epikin sweep fit cases.csv --region all --model seir --out fits.csv",
    '\n"epikin sweep simulate --help", and so on, give the options.',
  );
}
