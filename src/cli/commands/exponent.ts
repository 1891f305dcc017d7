import type { Command } from "commander";
import type { ColumnRequest } from "../../data/options.ts";
import { ChoiceError } from "../../data/reading.ts";
import { InputError } from "../../errors/input-error.ts";
import { exponent, type ExponentOptions } from "../../infer/exponent/exponent.ts";
import type { CaseCounts } from "../../infer/exponent/levels.ts";
import { addDataOptions, loadRegionColumns, type DataFlags } from "../data-options.ts";
import { addExample, parseNumber } from "../options.ts";
import { addOutputOptions, emit, type OutputOptions } from "../output.ts";

type Options = ExponentOptions & DataFlags & OutputOptions & { activeColumn?: string };
type Wanted = { [Part in Exclude<keyof CaseCounts, "cases">]?: ColumnRequest };

const RECOVERIES_STOPPED =
  "The data give active cases at other dates but not at these, as when the recovered series has stopped.";

/** The sets of further columns that would serve, the best first. */
function columnChoices(data: string, { against, activeDays, activeColumn, column }: Options): Wanted[] {
  const total = { total: { column, runningTotal: true } };
  if (activeDays !== undefined) return [{}];
  if (against === "cumulative") return [total];
  const active: Wanted = { active: { column: activeColumn ?? "active", kind: "prevalence" } };
  const recovered = { column: "recovered", kind: undefined, runningTotal: true };
  const insists = against !== undefined || activeColumn !== undefined;
  // Standard input can be read only once.
  if (data === "-") return [insists ? active : total];
  return (insists ? [active] : [active, total]).flatMap((wanted) => [{ ...wanted, recovered }, wanted]);
}

async function loadCounts(
  data: string,
  options: Options,
  [wanted, ...fallbacks]: Wanted[],
  warnings: Set<string>,
): Promise<CaseCounts[]> {
  try {
    const regions = await loadRegionColumns(data, options, [{ column: options.column }, ...Object.values(wanted)]);
    return regions.map(([cases, ...others]) => ({
      cases,
      ...Object.fromEntries(Object.keys(wanted).map((part, i) => [part, others[i]])),
    }));
  } catch (error) {
    if (!(error instanceof InputError) || fallbacks.length === 0) throw error;
    if (wanted.active && error instanceof ChoiceError && error.option === "from") warnings.add(RECOVERIES_STOPPED);
    return loadCounts(data, options, fallbacks, warnings);
  }
}

export function define(command: Command): void {
  command
    .option("--against <cases>", "active or cumulative (default: active, if the data give them)")
    .option("--active-column <name>", "the column of active cases (default: found by meaning)")
    .option("--active-days <days>", "count each case as active for this long instead", parseNumber)
    .option("--split <date>", "also compare the days before this date with those from it on");
  addOutputOptions(addDataOptions(command, { manyRegions: true }));
  addExample(
    command,
    "epikin exponent jhu/ --region Italy --to 2020-04-30 --split 2020-03-10",
    "# A file of new cases alone",
    "epikin exponent cases.csv --active-days 10 --out exponent.png",
  );
  command.action(async (data: string, options: Options) => {
    if (options.activeColumn !== undefined && (options.activeDays !== undefined || options.against === "cumulative")) {
      throw new InputError("--active-column has no use with --active-days or --against cumulative. Leave one out.");
    }
    const warnings = new Set<string>();
    const result = exponent(await loadCounts(data, options, columnChoices(data, options), warnings), options);
    result.warnings.push(...warnings);
    await emit(result, async () => (await import("../../report/views/exponent.ts")).exponentView(result), options);
  });
}
