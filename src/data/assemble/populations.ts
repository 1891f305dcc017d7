import { InputError } from "../../errors/input-error.ts";
import { suggestName } from "../../errors/nearest-name.ts";
import { option } from "../../errors/option.ts";
import type { Source } from "../bytes/source.ts";
import type { LabelColumn } from "../layout/layout.ts";
import { saysYear } from "../layout/time-words.ts";
import { isPopulation, placeLevel, placeLevels, saysCode } from "../layout/vocabulary.ts";
import { indexOfName, listSome, nameKey, quote } from "../names.ts";
import { ChoiceError, type Reading } from "../reading.ts";
import { parseNumber } from "../table/numbers.ts";
import { type DataTable, numberColumn, readTable } from "../table/read-table.ts";
import { cellText } from "../table/rows.ts";
import type { Part } from "./gather.ts";
import { bareCode, otherNames } from "./place-names.ts";
import type { Region } from "./regions.ts";
import type { Subdivision } from "./subdivisions.ts";

/** A table of regions and their populations. */
export interface Populations {
  name: string;
  /** Country codes, with the names that the table has for them. */
  codes: Map<string, string>;
  /** The name that the table has beside a code. */
  nameOf?(code: string): string | undefined;
  /** The region's population, or the reason why the table does not give one. */
  find(region: Region, subdivisions: Subdivision[], labels: LabelColumn[]): number | string;
}

const keyOf = (text: string): string => bareCode(text) ?? nameKey(text);

/** JHU CSSE's lookup table, in which countries, provinces and counties are mixed. */
function jhuLookup(table: DataTable, sizes: (number | null)[]): Omit<Populations, "name"> | undefined {
  const [iso2, iso3, ...path] = ["iso2", "iso3", "Country_Region", "Province_State", "Admin2"].map((name) =>
    indexOfName(table.header, name),
  );
  if (path.includes(-1)) return undefined;
  const keys = new Map<string, string>();
  const cachedKey = (text: string): string => keys.get(text) ?? keys.set(text, nameKey(text)).get(text) ?? "";
  const byPath = new Map<string, number | null>();
  const codes = new Map<string, string>();
  table.rows.forEach((cells, row) => {
    const names = path.map((column) => cellText(cells[column]));
    byPath.set(names.map(cachedKey).join("/"), sizes[row]);
    for (const code of [iso2, iso3].map((column) => cachedKey(cellText(cells[column]))))
      if (code && (names[1] === "" || !codes.has(code))) codes.set(code, names[1] || names[0]);
  });
  const find: Populations["find"] = (region, subdivisions, labels) => {
    const sizeOf = (part: Part, depth: number): number | null | undefined => {
      const names = [placeLevels.country, placeLevels.province, placeLevels.county].map((level) => {
        const label = labels.findIndex((each) => each.level === level && !saysCode(each.name));
        return level <= depth ? nameKey(part.labels[label] ?? "") : "";
      });
      return byPath.get(names.join("/"));
    };
    const country = otherNames(region.name ?? "", codes)
      .map((key) => byPath.get(`${key}//`))
      .find(Boolean);
    const own =
      sizeOf(subdivisions[0].parts[0], region.level) ?? (region.level <= placeLevels.province ? country : undefined);
    if (!own) return `The lookup table has no population for ${quote(region.name ?? "the region")}.`;
    // Beside a mainland row the provinces are overseas territories, which the country's own figure leaves out.
    const territories = subdivisions.some(({ name }) => name === "")
      ? subdivisions.filter(({ name }) => name !== "")
      : [];
    return territories.reduce((sum, { parts }) => sum + (sizeOf(parts[0], placeLevels.county) ?? 0), own);
  };
  return { codes, find };
}

/** Any table with names or codes in some columns, and populations in one. */
function plainLookup(table: DataTable, sizes: (number | null)[], sizeColumn: number): Omit<Populations, "name"> {
  const { header, types } = table;
  const isKey = (name: string): boolean =>
    saysCode(name) || (placeLevel(name) !== undefined && !/pop|area/i.test(name));
  const columns = [...header.keys()].filter(
    (column) => column !== sizeColumn && (types[column] !== "number" || column === 0 || isKey(header[column])),
  );
  const nameColumn = columns.find((column) => types[column] === "text" && /name/i.test(header[column]));
  const fullNames = new Map<string, string>();
  if (nameColumn !== undefined)
    for (const cells of table.rows)
      for (const column of columns.filter((other) => other !== nameColumn))
        fullNames.set(keyOf(cellText(cells[column])), cellText(cells[nameColumn]));
  const byName = new Map<string, Set<number>>();
  table.rows.forEach((cells, row) => {
    const size = sizes[row];
    for (const key of columns.map((column) => keyOf(cellText(cells[column]))))
      if (key && size) byName.set(key, (byName.get(key) ?? new Set<number>()).add(size));
  });
  const find: Populations["find"] = ({ name, level }, [{ parts }], labels) => {
    if (name === undefined)
      return table.rows.length === 1 && sizes[0] ? sizes[0] : "The data name no region to look up.";
    const aliases = parts[0].labels.filter((_, label) => labels[label].level === level);
    const found = [...[name, ...aliases].map(keyOf), ...otherNames(name)].map((key) => byName.get(key)).find(Boolean);
    if (found?.size === 1) return [...found][0];
    if (found) return `The table has several populations for ${quote(name)}: ${listSome([...found].map(String), 3)}.`;
    const names = table.rows.flatMap((cells) => columns.map((column) => cellText(cells[column])));
    return `The table has no population for ${quote(name)}. ${suggestName(name, new Set(names.filter(Boolean)))}`;
  };
  return { codes: new Map(), find, nameOf: (code) => fullNames.get(keyOf(code)) };
}

async function openPopulations(source: Source, reading: Reading): Promise<Populations> {
  const table = await readTable(source, { limits: reading.options.limits });
  const { header, types, sources } = table;
  const isOther = (name: string): boolean => saysCode(name) || saysYear(name) || placeLevel(name) !== undefined;
  const named = [...header.keys()].filter((column) => isPopulation(header[column]));
  const numeric = [...header.keys()].filter(
    (column) => column > 0 && types[column] === "number" && !isOther(header[column]),
  );
  const [column, ...rest] = named.length > 0 ? named : numeric;
  if (column === undefined || rest.length > 0)
    throw new ChoiceError("populations", 'Give it one column of regions and one named "population".');
  reading.sources.push(...sources);
  const sizes = numberColumn(table, column, { isCount: true });
  return { name: sources[0].name, ...(jhuLookup(table, sizes) ?? plainLookup(table, sizes, column)) };
}

export async function readPopulations(source: Source, reading: Reading): Promise<Populations> {
  try {
    return await openPopulations(source, reading);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new ChoiceError(
      "populations",
      `The table of populations (${option("populations")}) cannot be read. ${error.text}`,
    );
  }
}

/** The sum of the places' populations, where the data file gives every one of them. */
export function populationInFile(subdivisions: Subdivision[], { options, settings }: Reading): number | undefined {
  let total = 0;
  for (const { parts } of subdivisions) {
    const sizes = parts.flatMap(({ population = "" }) => {
      const readings = [parseNumber(population, "."), parseNumber(population, ",")].filter(
        (size) => size !== undefined,
      );
      return readings.find(Number.isInteger) ?? (settings.decimal === "," ? readings.at(-1) : readings[0]) ?? [];
    });
    if (sizes.length === 0) return undefined;
    const areGroups = options.sum && new Set(sizes).size > 1;
    total += areGroups ? sizes.reduce((sum, size) => sum + size) : sizes[sizes.length - 1];
  }
  return total > 0 ? total : undefined;
}
