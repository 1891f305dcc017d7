import type { Command } from "commander";
import { InputError } from "../../errors/input-error.ts";
import { fractal, type FractalOptions } from "../../infer/fractal/fractal.ts";
import { addDataOptions, loadRegions, type DataFlags } from "../data-options.ts";
import { addExample, parseNumber } from "../options.ts";
import { addOutputOptions, emit, type OutputOptions } from "../output.ts";

export function define(command: Command): void {
  command
    .option("--min-cases <count>", "leave out regions whose total does not exceed this", parseNumber)
    .option("--day-zero-cases <count>", "day zero is the first with this many cases in all (default: 1)", parseNumber);
  addOutputOptions(addDataOptions(command, { manyRegions: true }));
  addExample(
    command,
    "epikin fractal cases.csv --population 500000 --out curve.png",
    "# Rank countries as Kosmidis and Macheras did",
    "epikin fractal jhu/ --region all --min-cases 1000 --to 2020-04-04 --out ranking.html",
  );
  command.action(async (data: string, options: FractalOptions & DataFlags & OutputOptions) => {
    if (options.kind === "prevalence")
      throw new InputError("The curve is fitted to new or cumulative cases, not to --kind prevalence.");
    const result = fractal(await loadRegions(data, { ...options, runningTotal: true }), options);
    await emit(result, async () => (await import("../../report/views/fractal.ts")).fractalView(result), options);
  });
}
