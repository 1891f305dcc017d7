// What `severity` reads: a line list, or series of cases and outcomes from one file or two.
import { createWriteStream } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import {
  daysCovered,
  measureOf,
  placeLevel,
  saysAdmissions,
  saysAverage,
  saysRate,
} from "../data/layout/vocabulary.ts";
import { indexOfName, listSome, quote } from "../data/names.ts";
import { ChoiceError } from "../data/reading.ts";
import type { DataTable } from "../data/table/read-table.ts";
import { cellText } from "../data/table/rows.ts";
import { InputError } from "../errors/input-error.ts";
import { isLineList, labelsIn, type OutcomeColumnNames } from "../infer/severity/outcome-columns.ts";
import type { SeverityCounts } from "../infer/severity/severity.ts";
import { loadColumns, loadSeries, loadTable, type DataFlags } from "./data-options.ts";

type Flags = DataFlags & OutcomeColumnNames;
type Wanted = [key: "deaths" | "admissions", column: string | undefined][];

/** A folder, or a file that is no single table, is left to the reader of series, which says what is wrong with it. */
async function tableIfAny(path: string, flags: Flags): Promise<DataTable | undefined> {
  try {
    return await loadTable(path, flags);
  } catch (error) {
    if (error instanceof InputError && (flags.start ?? flags.outcome) === undefined) return undefined;
    throw error;
  }
}

/** The outcomes that were named; or else the deaths, and the admissions if just one column plainly counts them. */
function wantedOutcomes({ deaths, admissions }: Flags, table: DataTable | undefined): Wanted {
  const named: Wanted = [
    ["deaths", deaths],
    ["admissions", admissions],
  ];
  if ((deaths ?? admissions) !== undefined) return named.filter(([, column]) => column !== undefined);
  const counts = table?.header.filter((_, column) => table.types[column] === "number") ?? [];
  const admitted = counts.filter(
    (name) => saysAdmissions(name) && !saysRate(name) && !saysAverage(name) && !daysCovered(name) && !/icu/i.test(name),
  );
  if (admitted.length !== 1) return [["deaths", "deaths"]];
  const hasDeaths = counts.some((name) => measureOf(name) === "deaths");
  return [...(hasDeaths ? ([["deaths", "deaths"]] satisfies Wanted) : []), ["admissions", admitted[0]]];
}

/** The reader of series knows only of --column. */
function withRemedy(error: unknown): never {
  if (!(error instanceof ChoiceError) || error.option !== "column") throw error;
  throw new InputError(
    `${error.text} Here --column names the cases, --deaths or --admissions their outcome, and --region a place that has its own columns. For a line list, give --start.`,
    error.place,
  );
}

function refuseAllRegions({ region }: Flags): void {
  if (String(region).trim().toLowerCase() === "all")
    throw new InputError(
      "severity estimates one region at a time. Name one with --region; or for all of them together, give --sum in its place.",
    );
}

/** A line list's places are chosen with --where, so the refusal of --region spells that out. */
function withoutRegion(table: DataTable, flags: Flags): DataTable {
  if (flags.region === undefined) return table;
  const places = table.header.flatMap((name, column) =>
    placeLevel(name) === undefined ? [] : { name, values: labelsIn(table, column).map(cellText).filter(Boolean) },
  );
  const asked = String(flags.region);
  const place =
    places.find(({ values }) => indexOfName(values, asked) >= 0) ?? places.find(({ values }) => values.length > 0);
  const value = place?.values[Math.max(0, indexOfName(place.values, asked))];
  const one = place
    ? `--where ${quote(`${place.name}=${value}`)}. The places are ${listSome(place.values.map(quote))}`
    : "--where COLUMN=VALUE";
  throw new InputError(
    `severity takes a line list as one group. For all its cases together, leave out --region. For one place, give ${one}.`,
  );
}

async function readOnce(path: string, second: string | undefined, flags: Flags): Promise<DataTable | SeverityCounts> {
  if (second !== undefined) {
    refuseAllRegions(flags);
    const wanted = wantedOutcomes(flags, await tableIfAny(second, flags));
    const counts: SeverityCounts = { cases: await loadSeries(path, flags) };
    for (const [key, column] of wanted) counts[key] = await loadSeries(second, { ...flags, column });
    return counts;
  }
  const table = await tableIfAny(path, flags);
  if (table && flags.column === undefined && isLineList(table, flags)) return withoutRegion(table, flags);
  refuseAllRegions(flags);
  const wanted = wantedOutcomes(flags, table);
  const columns = [flags.column, ...wanted.map(([, column]) => column)].map((column) => ({ column }));
  const [cases, ...outcomes] = await loadColumns(path, { ...flags, column: undefined }, columns).catch(withRemedy);
  if (outcomes.some(({ name }) => name === cases.name))
    throw new InputError(
      `"${cases.name}" would be both the cases and their outcome. Name the cases with --column, or give their file first and this one second.`,
    );
  return { cases, ...Object.fromEntries(wanted.map(([key], index) => [key, outcomes[index]])) };
}

/** Standard input is kept in a file meanwhile, since it is read once to see what it is. */
export async function loadSeverityData(
  data: string,
  second: string | undefined,
  flags: Flags,
): Promise<DataTable | SeverityCounts> {
  if (![data, second].includes("-") || process.stdin.isTTY) return readOnce(data, second, flags);
  const folder = await mkdtemp(join(tmpdir(), "epikin-"));
  try {
    const copy = join(folder, "standard input");
    await pipeline(process.stdin, createWriteStream(copy));
    return await readOnce(data === "-" ? copy : data, second === "-" ? copy : second, flags);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
