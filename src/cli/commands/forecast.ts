import type { Command } from "commander";
import type { Series } from "../../data/series.ts";
import { InputError } from "../../errors/input-error.ts";
import { forecast, type ForecastOptions } from "../../study/forecast/forecast.ts";
import type { Hub } from "../../study/hub/setting.ts";
import type { View } from "../../report/page.ts";
import { addDataOptions, loadRegions, type DataFlags } from "../data-options.ts";
import {
  addMethodOptions,
  addSharingOptions,
  loadMethods,
  loadSharing,
  methodOptions,
  type MethodFlags,
  type SharingFlags,
} from "../forecast-options.ts";
import { addLateOptions, type LateFlags, lateOptions } from "../late-options.ts";
import { addExample, addRunOptions, collect, splitSettings, withRunControl, type RunOptions } from "../options.ts";
import { addOutputOptions, emit, type OutputOptions } from "../output.ts";

interface HubFlags {
  hub?: string;
  target?: string[];
  location?: string;
  outputType?: string[];
  round?: string;
  taskId?: string[];
}

type Flags = DataFlags & OutputOptions & RunOptions & MethodFlags & SharingFlags & LateFlags & HubFlags;

function addHubOptions(command: Command): void {
  command
    .optionsGroup("Submitting to a hub:")
    .option("--hub <folder>", "a hubverse hub: --out FILE.csv then meets its hub-config/tasks.json")
    .option(
      "--target <name>",
      "the CSV's target (default: by the column). With --hub it repeats, and only these are written (default: all that follow from the data)",
      collect,
    )
    .option("--location <code>", "the CSV's location (default: the region)")
    .option(
      "--output-type <type>",
      'with --hub, an optional output type to write, such as sample; repeats, or "all" (default: all, but none with --target)',
      collect,
    )
    .option("--round <date>", "with --hub, the round (default: the first after the data)")
    .option(
      "--task-id <column=value>",
      "with --hub, the value of a further column, such as age_group; repeats",
      collect,
    )
    .optionsGroup("Options:");
}

function checkHubFlags({ hub, outputType, round, taskId }: HubFlags): void {
  const stray = Object.entries({ "--output-type": outputType, "--round": round, "--task-id": taskId }).find(
    ([, given]) => given !== undefined,
  );
  if (stray && hub === undefined)
    throw new InputError(`${stray[0]} applies only to a hub's submission. Give --hub FOLDER too.`);
}

async function submit(regions: Series[], hub: Hub, options: ForecastOptions, flags: Flags): Promise<void> {
  const { target, location, outputType, round, out = [] } = flags;
  const taskId = Object.fromEntries(splitSettings(flags.taskId ?? [], "--task-id", "age_group=65+"));
  const { forecastForHub } = await import("../../study/hub/submission.ts");
  const made = await withRunControl(flags, "Forecasting", (control) =>
    forecastForHub(regions, hub, { ...options, target, location, outputType, round, taskId }, control),
  );
  const isSaved = out.some((path) => /\.csv$/i.test(path));
  const view = async (): Promise<View> =>
    (await import("../../report/views/submission.ts")).submissionView(made, isSaved);
  await emit(made.result, view, flags);
}

export function define(command: Command): void {
  addMethodOptions(command, "ensemble (default), one of its members, baseline, a catalogue model or a model file");
  addSharingOptions(command);
  addHubOptions(command);
  addLateOptions(command);
  addDataOptions(command, { manyRegions: true });
  addRunOptions(command, { seed: false });
  addOutputOptions(command);
  addExample(
    command,
    "epikin forecast cases.csv --out forecast.png",
    "# A submission to a hub, from a copy of its repository",
    "epikin forecast admissions.csv --region all --hub FluSight-forecast-hub --out 2025-01-11-team-epikin.csv",
    "# A hubverse file without a hub, from data up to a Saturday",
    "epikin forecast jhu/ --region Italy --to 2021-10-30 --location IT --out 2021-11-06-epikin.csv",
  );
  command.action(async (data: string, flags: Flags) => {
    const [model, ...others] = (await loadMethods(flags)) ?? [];
    if (others.length > 0)
      throw new InputError("A forecast takes one --model. To compare several, use `epikin backtest`.");
    checkHubFlags(flags);
    const hub =
      flags.hub === undefined ? undefined : await (await import("../../node/hub-folder.ts")).readHub(flags.hub);
    const regions = await loadRegions(data, flags);
    if (!hub && flags.location !== undefined && regions.length > 1)
      throw new InputError(`--location names one place, but ${regions.length} regions were read. Leave it out.`);
    const options = { ...methodOptions(flags), ...lateOptions(flags), ...(await loadSharing(flags)), model };
    if (hub) return submit(regions, hub, options, flags);
    const result = await withRunControl(flags, "Forecasting", (control) => forecast(regions, options, control));
    const view = async (): Promise<View> =>
      (await import("../../report/views/forecast.ts")).forecastView(result, {
        target: flags.target?.at(-1),
        location: flags.location,
      });
    await emit(result, view, flags);
  });
}
