import type { Command } from "commander";
import { findPaperData } from "../../node/paper-data.ts";
import { reproduce, type PaperName } from "../../study/reproduce/reproduce.ts";
import { addExample, addRunOptions, parseWhole, withRunControl, type RunOptions } from "../options.ts";
import { addOutputOptions, emit, type OutputOptions } from "../output.ts";

export function define(command: Command): void {
  command
    .argument("[paper]", "taghvaei, kosmidis, nikolaou or mcgann (default: all four)", (name) => name.toLowerCase())
    .option("--data <folder>", "a folder that holds the public data; a part that lacks its file names it")
    .option("--runs <count>", "runs for each epidemic on a graph (default: 100)", parseWhole);
  addOutputOptions(addRunOptions(command), { formats: ["html", "csv", "json"], defaultOut: "papers.html" });
  addExample(
    command,
    "epikin reproduce --data public-data --seed 1",
    "# One paper, and its comparisons as a table",
    "epikin reproduce nikolaou --out nikolaou.csv",
  );
  command.action(
    async (paper: PaperName | undefined, options: { data?: string; runs?: number } & RunOptions & OutputOptions) => {
      const found = options.data === undefined ? undefined : await findPaperData(options.data);
      const { seed, runs } = options;
      const result = await withRunControl(options, "Recomputing", (control) =>
        reproduce({ paper, data: found?.data, seed, runs }, control),
      );
      result.warnings.push(...(found?.warnings ?? []));
      await emit(
        result,
        async () => (await import("../../report/views/reproduce/report.ts")).reproduceView(result),
        options,
      );
    },
  );
}
