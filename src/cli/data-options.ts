import { type Command, InvalidArgumentError } from "commander";
import type { Source } from "../data/bytes/source.ts";
import type {
  ColumnRequest,
  DataOptions,
  DateOrder,
  DecimalMark,
  RegionsOptions,
  TableOptions,
} from "../data/options.ts";
import type { AnnotatedSeries } from "../data/read-series.ts";
import type { DataKind } from "../data/series.ts";
import type { DataTable } from "../data/table/read-table.ts";
import { InputError } from "../errors/input-error.ts";
import type { SourceOptions } from "../node/sources.ts";
import { collect, parseNumber } from "./options.ts";

/** The flags of `addTableOptions`. */
export interface TableFlags extends Omit<TableOptions, "where"> {
  where?: string[];
  timeout?: number;
}

/** The flags of `addDataOptions`. */
export interface DataFlags extends TableFlags, Omit<RegionsOptions, "where" | "populations"> {
  populations?: string;
  only?: string[];
  lookup?: boolean;
}

/** The flags of `addDataOptions` with `manyColumns`. */
export interface ColumnsFlags extends Omit<DataFlags, "column" | "kind"> {
  column?: string[];
  kind?: DataKind[];
}

type Columns = (string | ColumnRequest)[];

function parseWord<Value extends string>(spellings: Record<Value, string[]>): (text: string) => Value {
  return (text) => {
    const values = Object.keys(spellings) as Value[];
    const found = values.find((value) => [value, ...spellings[value]].includes(text.toLowerCase()));
    if (found === undefined)
      throw new InvalidArgumentError(`Give one of: ${values.map((value) => `"${value}"`).join(", ")}.`);
    return found;
  };
}

const parseDecimal = parseWord<DecimalMark>({ ".": ["point", "dot", "period"], ",": ["comma"] });
const parseDateOrder = parseWord<DateOrder>({ dmy: ["day-first"], mdy: ["month-first"], ymd: ["year-first"] });
const lowerCase = (text: string): string => text.toLowerCase();

function parseOneRegion(text: string, earlier: string | undefined): string {
  if (earlier !== undefined) throw new InvalidArgumentError("This command reads one region.");
  return text;
}

/** Adds the options that any table takes. */
export function addTableOptions(command: Command): Command {
  return command
    .option("--sheet <name>", "a workbook's sheet, by name or by number from 1")
    .option("--where <column=value>", "keep only the rows with this value; repeats", collect)
    .option("--decimal <mark>", 'the decimal mark, "." or ","', parseDecimal)
    .option("--encoding <name>", "the text's encoding, such as windows-1252")
    .option("--missing <text>", "a further spelling of a missing value; repeats", collect)
    .option("--timeout <seconds>", "how long a server may stay silent (default: 30)", parseNumber);
}

/** Adds the <data> argument, and the options that say what to read from it, under a heading of their own in --help. */
export function addDataOptions(
  command: Command,
  { manyRegions = false, manyColumns = false }: { manyRegions?: boolean; manyColumns?: boolean } = {},
): Command {
  const column = "the column; or cases, deaths, recovered or active";
  const kind = "what the numbers count: incidence, cumulative or prevalence";
  if (command.registeredArguments.length === 0)
    command.argument("<data>", "a file, a folder of JHU CSSE files, an http(s) URL, or - for standard input");
  command.optionsGroup("Reading the data:");
  if (manyColumns)
    command
      .option("--column <name>", `${column}; repeats, to fit several series together (default: new cases)`, collect)
      .option("--kind <kind>", `${kind}; once, or once for each column`, (text, earlier?: string[]) =>
        collect(lowerCase(text), earlier),
      );
  else command.option("--column <name>", `${column} (default: new cases)`).option("--kind <kind>", kind, lowerCase);
  command.option("--date-column <name>", "the column of dates or times");
  command.option("--report-column <name>", 'the column that says when each row became known, or "none"');
  if (manyRegions) command.option("--region <name>", 'a name or code; repeats, or "all"', collect);
  else command.option("--region <name>", "a name or code, in any letter case", parseOneRegion);
  command
    .option("--by <column>", "the column whose values are the regions, such as age groups in a file with places too")
    .option("--imported <column>", "the counts of imported cases, or the column that marks them in a line list")
    .option("--cases-are <scope>", "beside --imported, whether the other counts are local or total", lowerCase)
    .option("--mainland", "keep a country's own row, without its provinces")
    .option("--sum", "add up the rows that share a date")
    .option("--count-by <period>", "count rows as cases, or total daily counts, by day, week or month", lowerCase)
    .option(
      "--absent <meaning>",
      "what a blank or an absent row means: zero, missing, or later (in the next count)",
      lowerCase,
    )
    .option("--as-of <date>", "with report dates or dated copies, use only what was known then (default: the latest)")
    .option("--triangle <form>", "whether a date's later reports are increments or totals", lowerCase)
    .option("--from <date>", "the first date or time to keep")
    .option("--to <date>", "the last date or time to keep")
    .option("--population <number>", "the population (default: from the file, or the JHU lookup table)", parseNumber)
    .option("--populations <file>", "a table of regions and their populations")
    .option("--no-lookup", "do not look for JHU's lookup table beside the data")
    .option("--only <file>", "in a folder, read this file and no unnamed one; repeats", collect)
    .option("--date-order <order>", "how to read 01/02/2021: dmy, mdy or ymd", parseDateOrder)
    .option("--weeks <system>", "how weeks are numbered: iso or mmwr", lowerCase);
  return addTableOptions(command).optionsGroup("Options:");
}

function parseWhere(conditions: string[] | undefined): TableOptions["where"] {
  if (conditions === undefined) return undefined;
  const values = new Map<string, string[]>();
  for (const condition of conditions) {
    const cut = condition.indexOf("=");
    if (cut < 1)
      throw new InputError(`--where ${condition}: give a column and a value, as in --where indicator=cases.`);
    const name = condition.slice(0, cut).trim();
    values.set(name, [...(values.get(name) ?? []), condition.slice(cut + 1)]);
  }
  return Object.fromEntries(values);
}

async function open(location: string, { timeout, only, lookup }: SourceOptions): Promise<Source> {
  return (await import("../node/sources.ts")).openSource(location, { timeout, only, lookup });
}

/** Opens the data and any table of populations, and hands them to a reader that is loaded only now. */
async function load<Result>(
  data: string,
  flags: DataFlags,
  read: (reader: typeof import("../data/read-series.ts"), source: Source, options: DataOptions) => Promise<Result>,
): Promise<Result> {
  const populations =
    flags.populations === undefined ? undefined : await open(flags.populations, { timeout: flags.timeout });
  const options = { ...flags, where: parseWhere(flags.where), populations } as DataOptions;
  return read(await import("../data/read-series.ts"), await open(data, flags), options);
}

export function loadSeries(data: string, flags: DataFlags): Promise<AnnotatedSeries> {
  return load(data, flags, ({ readSeries }, source, options) => readSeries(source, options));
}

export function loadRegions(data: string, flags: DataFlags): Promise<AnnotatedSeries[]> {
  return load(data, flags, ({ readRegions }, source, options) => readRegions(source, options));
}

export function loadColumns(data: string, flags: DataFlags, columns: Columns): Promise<AnnotatedSeries[]> {
  return load(data, flags, ({ readColumns }, source, options) => readColumns(source, options, columns));
}

/** One series for each --column. */
export async function loadEachColumn(
  data: string,
  { column: columns = [], kind: kinds = [], ...flags }: ColumnsFlags,
): Promise<AnnotatedSeries[]> {
  if (kinds.length > 1 && kinds.length !== columns.length)
    throw new InputError(`--kind is given ${kinds.length} times. Give it once, or once for each --column.`);
  if (columns.length < 2) return [await loadSeries(data, { ...flags, column: columns[0], kind: kinds[0] })];
  const series = await loadColumns(
    data,
    flags,
    columns.map((column, index) => ({ column, kind: kinds[index] ?? kinds[0] })),
  );
  const repeated = series.find(({ name }, index) => series.findIndex((other) => other.name === name) < index);
  if (repeated)
    throw new InputError(
      `--column gives "${repeated.name}" twice, which would count the same evidence twice. Drop one.`,
    );
  return series;
}

export function loadRegionColumns(data: string, flags: DataFlags, columns: Columns): Promise<AnnotatedSeries[][]> {
  return load(data, flags, ({ readRegionColumns }, source, options) => readRegionColumns(source, options, columns));
}

export async function loadTable(path: string, flags: TableFlags = {}): Promise<DataTable> {
  const { readTable } = await import("../data/table/read-table.ts");
  const { sheet, decimal, encoding, missing, header } = flags;
  return readTable(await open(path, { timeout: flags.timeout }), {
    sheet,
    decimal,
    encoding,
    missing,
    header,
    where: parseWhere(flags.where),
  });
}
