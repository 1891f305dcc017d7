import type { Command } from "commander";
import { fit, fitInParallel } from "../../infer/fit/fit.ts";
import { patientRunner } from "../../node/running/patient-runner.ts";
import type { View } from "../../report/page.ts";
import { addDataOptions } from "../data-options.ts";
import {
  addDriftOption,
  addEvidenceOptions,
  addFitOptions,
  addIntervalOptions,
  loadEvidence,
  toFitOptions,
  usualModel,
  type EvidenceFlags,
  type FitFlags,
  type IntervalFlags,
} from "../fit-options.ts";
import { type GroupedDataFlags, loadGroupedData } from "../grouped-data.ts";
import { loadModel } from "../model-options.ts";
import { addExample, addRunOptions, commandLine, withRunControl, type RunOptions } from "../options.ts";
import { addOutputOptions, emit, type OutputOptions } from "../output.ts";
import { addGroupOptions, applySetting, type GroupFlags } from "../setting-options.ts";

type Flags = FitFlags & GroupedDataFlags & GroupFlags & RunOptions & OutputOptions & IntervalFlags & EvidenceFlags;

export function define(command: Command): void {
  command.argument("<data>", "a case file, - for standard input, a URL, or a folder of JHU CSSE files");
  addDriftOption(addFitOptions(command, "sir, or renewal with --generation-sd or --disease"));
  addEvidenceOptions(
    command,
    'a prior for --method bayes or particle, or --drift, such as "R0=lognormal(2.5, 1)", by mean and sd',
  ).option("--no-intervals", "give the estimates alone, which is quicker");
  addIntervalOptions(command);
  addRunOptions(command);
  addGroupOptions(command);
  addDataOptions(command, { manyColumns: true, manyRegions: true });
  addOutputOptions(command);
  addExample(
    command,
    "# Compare two models at the same generation time, and save the fit",
    "epikin fit examples/outbreak.csv --population 500000 --model sir --model sir-delay --generation-time 5 --out fit.json",
    "# Let transmission change over time",
    "epikin fit examples/outbreak.csv --population 500000 --generation-time 5 --drift",
    "# A posterior, with its draws and plots",
    'epikin fit examples/outbreak.csv --population 500000 --method bayes --prior "infectiousPeriod=lognormal(5, 1)" --out draws.csv --out fit.html',
    "# Towns linked by commuters, each against its own counts",
    "epikin fit examples/town-cases.csv --region all --patches examples/towns.csv --mixing examples/commuters.csv --start-in Kingsport",
    "# A small outbreak in which every case was counted: is it over?",
    "epikin fit examples/care-home.csv --population 60 --method particle --noise binomial --set reporting=1 --set infectiousPeriod=3",
  );
  command.action(async (data: string, flags: Flags) => {
    const { method = "likelihood", draws, chains, particles, seed } = flags;
    const asked = { ...toFitOptions(flags), ...(await loadEvidence(flags)), method, draws, chains, particles, seed };
    const models = await Promise.all(
      (flags.model ?? [usualModel(flags)]).map(async (name) =>
        applySetting(await loadModel(name), flags, asked.set ?? {}),
      ),
    );
    const { series, options } = await loadGroupedData(data, flags, models, asked);
    if (method === "likelihood" && models.length > 1) (await import("../compiler-settings.ts")).compileForManyFits();
    const result =
      method === "likelihood" && flags.threads === undefined
        ? fit(models, series, options)
        : await withRunControl(flags, "Fitting", ({ runner, onProgress }) => {
            const mayBeQuick = runner && method === "bayes" && flags.threads === undefined;
            return fitInParallel(models, series, options, {
              runner: mayBeQuick ? patientRunner(runner) : runner,
              onProgress,
            });
          });
    const view = async (): Promise<View> =>
      (await import("../../report/views/fit.ts")).fitView(result, { command: commandLine(result) });
    await emit(result, view, flags);
  });
}
