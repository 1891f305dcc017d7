import type { Command } from "commander";
import type { Model } from "../../model/model.ts";
import { addDataOptions, loadRegions, type DataFlags } from "../data-options.ts";
import {
  addDriftOption,
  addFitOptions,
  addIntervalOptions,
  loadEvidence,
  toFitOptions,
  usualModel,
  type EvidenceFlags,
  type FitFlags,
  type IntervalFlags,
} from "../fit-options.ts";
import { addMethodOptions, loadMethods, methodOptions, type MethodFlags } from "../forecast-options.ts";
import { loadModel } from "../model-options.ts";
import { addNetworkOptions, loadNetworkOptions, type NetworkFlags } from "../network-options.ts";
import { addExample, collect, parseNumber, parseSettings } from "../options.ts";
import { addStochasticOptions, checkRandomRunFlags, type RandomRunFlags } from "../random-run-options.ts";
import { addSettingOptions, applySetting, type SettingFlags } from "../setting-options.ts";
import { addSweepOptions, runSweep, type SweepFlags } from "../sweep-run.ts";
import { parseVary } from "../vary.ts";

interface SimulateFlags extends SweepFlags, SettingFlags, RandomRunFlags {
  set?: string[];
  until?: number;
  tolerance?: number;
}

/** The model under the measures and age groups, which must know each parameter that is set or varied. */
async function loadInSetting(name: string, flags: SimulateFlags): Promise<Model> {
  const model = await loadModel(name);
  const firsts = Object.entries(parseVary(flags.vary)).map(([factor, values]): [string, number] => [
    factor,
    Array.isArray(values) ? values[0] : values.min,
  ]);
  const given = [...firsts, ...Object.entries(parseSettings(flags.set))];
  const own = given.filter(([parameter]) => model.parameters.some((declared) => declared.name === parameter));
  return applySetting(model, flags, Object.fromEntries(own));
}

/** Leaves out what was not given, so that the inputs of a sweep without it keep their fingerprint. */
const given = <Options extends object>(options: Options): Partial<Options> =>
  Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)) as Partial<Options>;

function defineSimulate(command: Command): void {
  command
    .description("solve each model at each point")
    .argument("<models...>", "catalogue names or model files")
    .option("--set <name=value>", "give a parameter a value, in the models that have it; repeats", collect)
    .option("--until <time>", "the last time (default: 365 after the start)", parseNumber)
    .option("--tolerance <share>", "the error allowed, as for `epikin simulate`", parseNumber);
  addStochasticOptions(command);
  addSettingOptions(command);
  addExample(
    addSweepOptions(command),
    "epikin sweep simulate sir sir-delay --vary R0=1.5:4:0.25 --out peaks.png",
    "epikin sweep simulate sir --stochastic --set population=200 --set initialInfected=1 --vary R0=1:3:0.5",
  );
  command.action(async (names: string[], flags: SimulateFlags) => {
    const { until, tolerance, stochastic, runs, method, step } = flags;
    checkRandomRunFlags({ tolerance, stochastic, runs, method, step });
    const options = {
      parameters: parseSettings(flags.set),
      until,
      tolerance,
      ...given({ stochastic, runs, method, step }),
    };
    const models = await Promise.all(names.map((name) => loadInSetting(name, flags)));
    await runSweep({ of: "simulate", models, options }, flags);
  });
}

function defineFit(command: Command): void {
  command.description("fit each region, or fit again with each value held fixed");
  addDriftOption(addFitOptions(command, "sir, or renewal with --generation-sd or --disease")).option(
    "--no-intervals",
    "give the estimates alone, which is much faster",
  );
  addIntervalOptions(command).option(
    "--prior <name=law>",
    'a prior for --method bayes or particle, or --drift, such as "R0=lognormal(2.5, 1)"; repeats',
    collect,
  );
  addSweepOptions(addDataOptions(command, { manyRegions: true }));
  addExample(command, "epikin sweep fit cases.csv --population 500000 --vary infectiousPeriod=3:9:1 --out fits.csv");
  command.action(async (data: string, flags: SweepFlags & FitFlags & IntervalFlags & EvidenceFlags & DataFlags) => {
    const models = await Promise.all((flags.model ?? [usualModel(flags)]).map(loadModel));
    const { method, draws, chains, particles } = flags;
    const prior = flags.prior && (await loadEvidence(flags)).prior;
    const options = { ...toFitOptions(flags), ...given({ method, draws, chains, particles, prior }) };
    await runSweep({ of: "fit", models, series: await loadRegions(data, flags), options }, flags);
  });
}

function defineForecast(command: Command): void {
  command.description("forecast each region with each method");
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
  defineSimulate(command.command("simulate"));
  defineFit(command.command("fit"));
  defineForecast(command.command("forecast"));
  defineNetwork(command.command("network"));
  addExample(
    command,
    "epikin sweep simulate sir --vary R0=1.2:4 --vary infectiousPeriod=3:10 --samples 1000 --out runs.csv",
    "epikin sweep fit cases.csv --region all --model seir --out fits.csv",
    '\n"epikin sweep simulate --help", and so on, give the options.',
  );
}
