import type { Command } from "commander";
import { backtest } from "../../study/backtest/backtest.ts";
import type { OriginOptions } from "../../study/backtest/origins.ts";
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
import { addExample, addRunOptions, parseWhole, readNumber, withRunControl, type RunOptions } from "../options.ts";
import { addOutputOptions, emit, type OutputOptions } from "../output.ts";

type Flags = DataFlags &
  OutputOptions &
  RunOptions &
  MethodFlags &
  SharingFlags &
  LateFlags &
  OriginOptions & { realTime?: boolean };

const parseTime = (text: string): string | number => readNumber(text) ?? text;

export function define(command: Command): void {
  addMethodOptions(command, "a model to score, as in `forecast`; repeats (default: the ensemble and its members)");
  command
    .option("--first-origin <date>", "the last day of data for the first forecast (default: four weeks in)", parseTime)
    .option("--last-origin <date>", "the latest such day (default: a week before the data end)", parseTime)
    .option("--every <weeks>", "the weeks from one origin to the next (default: 1)", parseWhole)
    .option("--no-real-time", "forecast from the revised counts, even where the file shows what was known at the time");
  addSharingOptions(command);
  addLateOptions(command);
  addDataOptions(command, { manyRegions: true });
  addRunOptions(command, { seed: false, queue: true });
  addOutputOptions(command);
  addExample(
    command,
    "epikin backtest cases.csv --out backtest.html",
    "epikin backtest jhu/ --region Italy --region Spain --first-origin 2020-07-04 --every 4",
  );
  command.action(async (data: string, flags: Flags) => {
    const { firstOrigin, lastOrigin, every, realTime } = flags;
    const options = {
      ...methodOptions(flags),
      ...lateOptions(flags),
      models: await loadMethods(flags),
      firstOrigin,
      lastOrigin,
      every,
      realTime,
      ...(await loadSharing(flags)),
    };
    const regions = await loadRegions(data, flags);
    const result = await withRunControl(flags, "Backtesting", (control) => backtest(regions, options, control));
    const view = async (): Promise<View> => (await import("../../report/views/backtest.ts")).backtestView(result);
    await emit(result, view, flags);
  });
}
