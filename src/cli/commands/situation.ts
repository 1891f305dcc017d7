import type { Command } from "commander";
import { situation, type SituationOptions } from "../../study/situation/situation.ts";
import { addDataOptions, loadRegions, type DataFlags } from "../data-options.ts";
import { addRunOptions, parseWhole, withRunControl, type RunOptions } from "../options.ts";
import { addOutputOptions, emit, type OutputOptions } from "../output.ts";
import { addTimeUnitOption } from "../time-unit-option.ts";
import { addTimingOptions, timingOptions } from "../timing-options.ts";

type Flags = DataFlags & OutputOptions & RunOptions & SituationOptions;

export function define(command: Command): void {
  addTimingOptions(command)
    .option("--report-delay <law>", "with one date only: the days from it until a case is in the file")
    .option("--horizon <weeks>", "the weeks to forecast (default: 4)", parseWhole)
    .option("--no-borrow", "estimate each region from its own counts alone");
  addTimeUnitOption(command);
  addDataOptions(command, { manyRegions: true });
  addRunOptions(command, { seed: false, queue: true });
  addOutputOptions(command);
  command.action(async (data: string, flags: Flags) => {
    const { reportDelay, asOf, horizon, borrow } = flags;
    const options = { ...timingOptions(flags), reportDelay, asOf, horizon, borrow };
    const regions = await loadRegions(data, flags);
    const result = await withRunControl(flags, "Estimating", (control) => situation(regions, options, control));
    await emit(result, () => ({ page: () => ({ title: "Situation", blocks: [] }) }), flags);
  });
}
