import { Option, type Command } from "commander";
import { InputError } from "../../errors/input-error.ts";
import type { RegionMap } from "../../report/map/region-map.ts";
import type { View } from "../../report/page.ts";
import type { SituationViewOptions } from "../../report/views/situation.ts";
import { situation, type SituationOptions } from "../../study/situation/situation.ts";
import { addDataOptions, loadRegions, type DataFlags } from "../data-options.ts";
import { addLateOptions, lateOptions } from "../late-options.ts";
import { addExample, addRunOptions, commandLine, parseWhole, withRunControl, type RunOptions } from "../options.ts";
import { addOutputOptions, emit, type OutputOptions } from "../output.ts";
import { addTimeUnitOption } from "../time-unit-option.ts";
import { addTimingOptions, timingOptions } from "../timing-options.ts";

type Flags = DataFlags &
  OutputOptions &
  RunOptions &
  SituationOptions &
  Pick<SituationViewOptions, "table"> & { map?: string; mapKey?: string };

async function loadMap(
  { map, mapKey, timeout }: Flags,
  regions: { region?: string }[],
): Promise<RegionMap | undefined> {
  if (map === undefined) return undefined;
  const file = await (await import("../../node/sources.ts")).openFile(map, { timeout });
  const text = await (await import("../../data/map/read-map.ts")).readMapText(file);
  const names = regions.map(({ region }) => region);
  return (await import("../../report/map/region-map.ts")).regionMap(text, names, { mapKey });
}

export function define(command: Command): void {
  addLateOptions(addTimingOptions(command))
    .option("--horizon <weeks>", "the weeks to forecast (default: 4)", parseWhole)
    .option("--no-borrow", "estimate each region from its own counts alone")
    .option("--map <file>", "a GeoJSON file of the regions' boundaries, for a map in .html, .svg or .png")
    .option("--map-key <property>", "the property that names each shape's region (default: the one that fits best)")
    .addOption(
      new Option("--table <rows>", "what the rows of a .csv are (default: dates)").choices(["dates", "regions"]),
    );
  addTimeUnitOption(command);
  addDataOptions(command, { manyRegions: true });
  addRunOptions(command, { seed: false, queue: true });
  addOutputOptions(command);
  addExample(
    command,
    "# Is a simulated outbreak growing, once late reports are allowed for?",
    "epikin situation examples/line-list.csv --generation-time 5 --delay 4 --out situation.html",
    "# Every region, ranked by concern, with a map and a table for a spreadsheet",
    "epikin situation cases.csv --region all --map regions.geojson --out situation.html --table regions --out ranked.csv",
  );
  command.action(async (data: string, flags: Flags) => {
    if (flags.mapKey !== undefined && flags.map === undefined)
      throw new InputError("--map-key names a property of a map's shapes. Give --map FILE.geojson too.");
    if (flags.map === "-" && data === "-")
      throw new InputError("The data and --map cannot both come from standard input. Give one as a file.");
    const { horizon, borrow, table } = flags;
    const options = { ...timingOptions(flags), ...lateOptions(flags), horizon, borrow };
    const regions = await loadRegions(data, flags);
    // A map that cannot be used is refused before the long work.
    const map = await loadMap(flags, regions);
    const result = await withRunControl(flags, "Estimating", (control) => situation(regions, options, control));
    const isDrawn = flags.out?.some((path) => /\.(html|svg|png)$/i.test(path));
    const unseen =
      map && !isDrawn ? ["The map is drawn only in a file. Add --out situation.html, or .svg or .png."] : [];
    const view = async (): Promise<View> =>
      (await import("../../report/views/situation.ts")).situationView(result, { map, table, command: commandLine() });
    await emit({ ...result, warnings: [...result.warnings, ...(map?.warnings ?? []), ...unseen] }, view, flags);
  });
}
