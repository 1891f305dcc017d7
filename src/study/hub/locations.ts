// Finds the hub's code for a region, by code, name or abbreviation.
import { bareCode, otherNames } from "../../data/assemble/place-names.ts";
import { isPopulation } from "../../data/layout/vocabulary.ts";
import { nameKey } from "../../data/names.ts";
import type { DataTable } from "../../data/table/read-table.ts";
import { cellText } from "../../data/table/rows.ts";
import { otherPlaces, usStates } from "./place-codes.ts";
import type { Value } from "./tasks.ts";

/** The share of a hub's codes that must be of US states for "CA" to be California, and not Canada. */
const MOSTLY = 0.75;

export interface Location {
  code: Value;
  /** The hub's own figure, where it has a table of locations. */
  population?: number;
  /** Keys of its spellings: the code, those in the hub's table, and those known otherwise. */
  spellings: string[][];
}

const keyOf = (text: Value): string => bareCode(String(text)) ?? nameKey(String(text));

/** The rows of the hub's table of locations, by code. It is the table with the column that holds most of the codes. */
function tabled(codes: readonly Value[], tables: readonly DataTable[]): Map<string, { names: string[]; size: number }> {
  const wanted = new Set(codes.map(keyOf));
  const [best] = tables
    .flatMap((table) =>
      table.header.map((_, column) => {
        const keys = table.rows.map((cells) => keyOf(cellText(cells[column])));
        return { table, keys, found: new Set(keys.filter((key) => wanted.has(key))).size };
      }),
    )
    .filter(({ found }) => 2 * found > wanted.size)
    .sort((a, b) => b.found - a.found);
  if (!best) return new Map();
  const { header, rows, types } = best.table;
  const sizeColumn = header.findIndex(isPopulation);
  return new Map(
    rows.map((cells, row) => {
      const names = cells.filter((_, column) => types[column] !== "number" || /fips|code/i.test(header[column]));
      return [best.keys[row], { names: names.map(cellText).filter(Boolean), size: Number(cells[sizeColumn]) }];
    }),
  );
}

export function locationsOf(codes: readonly Value[], tables: readonly DataTable[]): Location[] {
  const rows = tabled(codes, tables);
  const namesIn = (places: typeof usStates, code: Value): readonly string[] | undefined =>
    places.find((names) => names.some((name) => keyOf(name) === keyOf(code)));
  const isAmerican = codes.filter((code) => namesIn(usStates, code)).length >= MOSTLY * codes.length;
  return codes.map((code) => {
    const { names = [], size = NaN } = rows.get(keyOf(code)) ?? {};
    const known = namesIn(isAmerican ? usStates : otherPlaces, code)?.map(keyOf) ?? otherNames(String(code));
    return {
      code,
      population: size > 0 ? size : undefined,
      spellings: [[keyOf(code)], names.map(keyOf), known],
    };
  });
}

/**
 * The location of each region, given by its names. A closer spelling wins, and no location goes to two regions.
 * A name that fits several locations fits none.
 */
export function matchLocations(regions: readonly string[][], locations: readonly Location[]): (Location | undefined)[] {
  const matched = regions.map((): Location | undefined => undefined);
  const assign = (fits: (location: Location, names: string[]) => boolean): void =>
    regions.forEach((names, index) => {
      const found = matched[index] ? [] : locations.filter((location) => fits(location, names));
      if (found.length === 1 && !matched.includes(found[0])) matched[index] = found[0];
    });
  assign(({ code }, names) => names.includes(String(code)));
  for (const tier of [0, 1, 2])
    assign(({ spellings }, names) => names.some((name) => spellings[tier].includes(keyOf(name))));
  const countries = new Map(regions.map((names) => [names, names.flatMap((name) => otherNames(name))]));
  assign(({ spellings }, names) => spellings[0].some((key) => countries.get(names)?.includes(key)));
  return matched;
}
