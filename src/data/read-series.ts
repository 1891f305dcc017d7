import { InputError, type Place } from "../errors/input-error.ts";
import { option } from "../errors/option.ts";
import { readJhuFolder } from "./assemble/jhu-folder.ts";
import { readPopulations } from "./assemble/populations.ts";
import type { Order } from "./assemble/plans.ts";
import { readFile } from "./assemble/read-file.ts";
import { cutToWindow } from "./assemble/window.ts";
import { filesOf, type Source } from "./bytes/source.ts";
import { checkHealth } from "./health.ts";
import { isJhuSeries, isPopulationLookup } from "./layout/file-names.ts";
import { quote } from "./names.ts";
import { checkOptions, type ColumnRequest, type DataOptions, type RegionsOptions } from "./options.ts";
import { ChoiceError, type DataChoices, type DataSettings, type Reading, startReading } from "./reading.ts";
import type { Series } from "./series.ts";
import { chooseFile } from "./table/open-table.ts";

/** A series with its full account of how it was read. */
export type AnnotatedSeries = Series & Required<Pick<Series, "decisions" | "health" | "sources" | "warnings">>;

function wantedRegions({ region }: RegionsOptions): Order["regions"] {
  const names = [...new Set([region ?? []].flat().map(String))];
  return names.some((name) => name.trim().toLowerCase() === "all") ? "all" : names;
}

/** Where several regions can be read, `by` alone asks for them all. */
const allIfSplit = (options: RegionsOptions = {}): RegionsOptions =>
  options.by !== undefined && [options.region ?? []].flat().length === 0 ? { ...options, region: "all" } : options;

/** Why nothing of a series is left to analyse. */
function emptiness({ name = "", region, time, values }: Series): ChoiceError {
  const subject = `${quote(name)}${region === undefined ? "" : ` in ${region}`}`;
  const known = time.filter((_, row) => values[row] !== null);
  if (known.length > 0)
    return new ChoiceError(
      "from",
      `No value of ${subject} lies within ${option("from")} and ${option("to")}. They run from ${known[0]} to ${known.at(-1)}.`,
    );
  return new ChoiceError(
    "column",
    `There are no values for ${subject}. Choose another ${option("column")}, or check ${option("kind")}.`,
  );
}

/** Cuts each series to --from and --to, and checks its health. One region's emptiness does not fail the others. */
function finish(regions: Series[][], areAll: boolean, { options, sources }: Reading): AnnotatedSeries[][] {
  const finished = regions.flatMap((wholes) => {
    const cut = wholes.map((whole) => cutToWindow(whole, options));
    if (areAll && cut.some(({ time }) => time.length === 0)) return [];
    return [
      cut.map((series, index) => {
        const warnings = [...new Set(series.warnings)];
        if (series.values.every((value) => value === null)) {
          if (regions.length === 1 || series.time.length === 0) throw emptiness(wholes[index]);
          warnings.push(emptiness(wholes[index]).message);
        }
        const health = [...(series.health ?? []), ...checkHealth(series)];
        return { ...series, decisions: [...new Set(series.decisions)], health, sources, warnings };
      }),
    ];
  });
  if (finished.length === 0) throw emptiness(regions[0][0]);
  return finished;
}

async function read(
  source: Source,
  columns: (string | ColumnRequest)[],
  reading: Reading,
): Promise<AnnotatedSeries[][]> {
  const { options } = reading;
  checkOptions(options);
  const requests = columns.map((column) => ({
    kind: options.kind,
    runningTotal: options.runningTotal,
    ...(typeof column === "string" ? { column } : column),
  }));
  const all = filesOf(source);
  const lookup = all.length > 1 ? all.find(({ name }) => isPopulationLookup(name)) : undefined;
  const files = all.filter((file) => file !== lookup);
  const table = options.populations ?? lookup;
  const order = {
    requests,
    regions: wantedRegions(options),
    populations: table === undefined ? undefined : await readPopulations(table, reading),
  };
  const series = files.filter(({ name }) => isJhuSeries(name));
  const regions =
    series.length > 1 && options.sheet === undefined
      ? await readJhuFolder(series, order, reading)
      : await readFile(chooseFile(files, reading), order, reading);
  if (regions.length === 0)
    throw new ChoiceError(
      "region",
      `No region has the rows that were asked for. Check ${option("column")} and ${option("mainland")}.`,
    );
  // The data come first among the sources, though their populations were read before them.
  if (table !== undefined) reading.sources.push(...reading.sources.splice(0, 1));
  return finish(regions, order.regions === "all", reading);
}

function readOneRegion(
  source: Source,
  columns: (string | ColumnRequest)[],
  reading: Reading,
): Promise<AnnotatedSeries[]> {
  const regions = wantedRegions(reading.options);
  if (regions === "all" || regions.length > 1)
    return Promise.reject(
      new ChoiceError(
        "region",
        `One region is read here. Name it with ${option("region")}, or add them all up with ${option("sum")}.`,
      ),
    );
  return read(source, columns, reading).then(([region]) => region);
}

/**
 * Reads one series from a case file as it was published: its bytes, its text, a stream, or the files of a JHU CSSE
 * folder. Every choice made is listed in `decisions`; what the file cannot settle is refused, naming the option.
 *
 * @example
 * await readSeries("date,new_cases\n2021-03-01,5\n2021-03-02,9\n"); // { kind: "incidence", values: [5, 9], … }
 */
export async function readSeries(source: Source, options: DataOptions = {}): Promise<AnnotatedSeries> {
  return (await readOneRegion(source, [{ column: options.column }], startReading(options)))[0];
}

/** Reads several regions, or "all", in one pass. */
export async function readRegions(source: Source, options: RegionsOptions = {}): Promise<AnnotatedSeries[]> {
  return (await read(source, [{ column: options.column }], startReading(allIfSplit(options)))).flat();
}

/** Reads several columns of one region in one pass. */
export function readColumns(
  source: Source,
  options: DataOptions,
  columns: (string | ColumnRequest)[],
): Promise<AnnotatedSeries[]> {
  return readOneRegion(source, columns, startReading(options));
}

/** Reads several columns of several regions in one pass: for each region, a series for each column. */
export function readRegionColumns(
  source: Source,
  options: RegionsOptions,
  columns: (string | ColumnRequest)[],
): Promise<AnnotatedSeries[][]> {
  return read(source, columns, startReading(allIfSplit(options)));
}

/** A read that can be corrected: its outcome, what was settled, and what else could be chosen. */
export interface DataInspection {
  /** Null if the read was refused. */
  series: AnnotatedSeries | null;
  /** Why it was refused, and the option that would settle it, if one would. */
  refusal: { message: string; option?: keyof DataOptions; place?: Place } | null;
  /** As far as the read got. Passed back as options, they give the same series. */
  settings: DataSettings;
  choices: DataChoices;
}

function refusalOf(error: unknown): DataInspection["refusal"] {
  if (!(error instanceof InputError)) throw error;
  return { message: error.text, option: error instanceof ChoiceError ? error.option : undefined, place: error.place };
}

/** As `readSeries`, for a form in which a user corrects the options: a refusal is returned, and not thrown. */
export async function inspectData(source: Source, options: DataOptions = {}): Promise<DataInspection> {
  const reading = startReading(options);
  const { settings, choices } = reading;
  try {
    const [series] = await readOneRegion(source, [{ column: options.column }], reading);
    const region = options.region ?? (choices.regions.includes(series.region ?? "") ? series.region : undefined);
    return { series, refusal: null, settings: region === undefined ? settings : { ...settings, region }, choices };
  } catch (error) {
    return { series: null, refusal: refusalOf(error), settings, choices };
  }
}

/** As `inspectData`, for every region at once. There are no `regions` if the read was refused. */
export async function inspectRegions(
  source: Source,
  options: DataOptions,
): Promise<DataInspection & { regions?: AnnotatedSeries[] }> {
  const reading = startReading({ ...options, region: "all" });
  const { settings, choices } = reading;
  try {
    const regions = (await read(source, [{ column: options.column }], reading)).flat();
    return { series: null, regions, refusal: null, settings: { ...settings, region: "all" }, choices };
  } catch (error) {
    return { series: null, refusal: refusalOf(error), settings, choices };
  }
}
