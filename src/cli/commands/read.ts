import type { Command } from "commander";
import { addDataOptions, type DataFlags, loadSeries } from "../data-options.ts";
import { addExample } from "../options.ts";
import { addOutputOptions, emit, type OutputOptions } from "../output.ts";

export function define(command: Command): void {
  addDataOptions(command);
  addOutputOptions(command);
  addExample(
    command,
    "epikin read examples/outbreak.csv",
    "# One country's deaths from an agency's download, saved as a tidy table",
    "epikin read WHO-COVID-19-global-data.csv --region IT --column deaths --out italy.csv",
  );
  command.action(async (data: string, options: DataFlags & OutputOptions) => {
    const series = await loadSeries(data, options);
    await emit(series, async () => (await import("../../report/views/read.ts")).readView(series), options);
  });
}
