// The patches file: each patch's name and size, and perhaps its position and its people by age.
import { InputError } from "../../errors/input-error.ts";
import { checkNumber } from "../../errors/checks.ts";
import { suggestName } from "../../errors/nearest-name.ts";
import { formatNumber } from "../../errors/wording.ts";
import { sum } from "../../numerics/statistics.ts";
import { nameKey, quote } from "../names.ts";
import type { DataTable } from "../table/read-table.ts";
import type { Position } from "./commuting.ts";
import { comparable, failAt, fullColumn, labelOf, SIZE_HEADER, sizeColumn } from "./group-tables.ts";
import { MOST_PATCHES } from "./patches.ts";

const LABEL_HEADERS = [/^(patch|place|name)$/i, /name/i, /patch|place|region|town|city|district|county|area|location/i];
const AXES = [/^lat(itude)?_?$/i, /^(lon|long|lng|longitude)_?$/i, /^(x|easting)$/i, /^(y|northing)$/i];

export interface Places {
  names: string[];
  sizes: number[];
  positions?: Position[];
  byAge?: number[][];
  warnings: string[];
  /** The patch of a name in any spelling, or of a code in another column. −1 if there is none. */
  indexOf(label: string): number;
}

function readPositions(table: DataTable, [north, east, x, y]: number[]): Position[] | undefined {
  if (north < 0 || east < 0) {
    if (x < 0 || y < 0) return undefined;
    const ys = fullColumn(table, y, false);
    return fullColumn(table, x, false).map((value, row) => ({ x: value, y: ys[row] }));
  }
  const longitudes = fullColumn(table, east, false);
  return fullColumn(table, north, false).map((latitude, row) => {
    const longitude = longitudes[row];
    if (Math.abs(latitude) > 90 || Math.abs(longitude) > 360)
      failAt(
        table,
        row,
        `has latitude ${latitude} and longitude ${longitude}, which is nowhere. Give them in degrees.`,
      );
    return { latitude, longitude };
  });
}

function peopleIn(table: DataTable, column: number): number[] {
  const sizes = fullColumn(table, column, true);
  const row = sizes.findIndex((size) => size <= 0);
  if (row >= 0)
    failAt(
      table,
      row,
      `has ${sizes[row]} people in column ${column + 1}. Give a number above 0, or merge it with another.`,
    );
  return sizes;
}

/** The columns named after the age groups: all of them, or none. */
function ageColumns({ header }: DataTable, ages: readonly string[]): number[] {
  const columns = ages.map((age) => header.map(comparable).indexOf(comparable(age)));
  if (columns.every((column) => column < 0)) return [];
  if (!columns.includes(-1)) return columns;
  throw new InputError(
    `It has columns for some age groups, but none for ${quote(ages[columns.indexOf(-1)])}. Give one for each, or none.`,
  );
}

function finderOf(table: DataTable, names: string[], columns: number[]): Places["indexOf"] {
  const lists = [names, ...columns.map((column) => table.rows.map((row) => labelOf(row[column])))];
  const spellings = [(label: string) => label, (label: string) => nameKey(label).replace(/^0+(?=\d+$)/, "")];
  const indexes = spellings.flatMap((spell) =>
    lists.flatMap((list) => {
      const places = new Map(list.map((label, place) => [spell(label), place]));
      return places.size === list.length ? { spell, places } : [];
    }),
  );
  return (label) => {
    for (const { spell, places } of indexes) {
      const place = places.get(spell(label));
      if (place !== undefined) return place;
    }
    return -1;
  };
}

export function readPlaces(table: DataTable, ages: readonly string[]): Places {
  const { header, rows, types } = table;
  checkNumber("The number of patches", rows.length, { max: MOST_PATCHES });
  const axes = AXES.map((axis) => header.findIndex((name) => axis.test(name)));
  const ofAges = ageColumns(table, ages);
  const free = [...header.keys()].filter((column) => !axes.includes(column) && !ofAges.includes(column));
  const hasSizes = ofAges.length === 0 || free.slice(1).some((column) => /pop|size|total/i.test(header[column]));
  const column = hasSizes ? sizeColumn(table, [...axes, ...ofAges]) : -1;
  const others = free.filter((other) => other !== column);
  const [label] = [...LABEL_HEADERS.flatMap((words) => others.filter((other) => words.test(header[other]))), ...others];
  const names = rows.map((row, index) => (label === undefined ? String(index + 1) : labelOf(row[label])));
  names.forEach((name, row) => {
    if (name === "") failAt(table, row, "has no name for its patch. Give it one.");
    if (names.indexOf(name) < row) failAt(table, row, `repeats the patch ${quote(name)}. Give each patch one row.`);
  });
  const counts = ofAges.map((age) => peopleIn(table, age));
  const byAge = counts.length > 0 ? names.map((_, row) => counts.map((people) => people[row])) : undefined;
  const sizes = hasSizes || !byAge ? peopleIn(table, column) : byAge.map(sum);
  byAge?.forEach((people, row) => {
    const total = sum(people);
    if (![sizes[row], 1, 100].some((whole) => Math.abs(total / whole - 1) < 0.02))
      failAt(
        table,
        row,
        `has ${formatNumber(total)} people by age, but a size of ${formatNumber(sizes[row])}. Make them agree.`,
      );
  });
  const codes = others.filter((other) => types[other] !== "number" || /code|id$|fips|key/i.test(header[other]));
  const isOdd = table.hasHeader && table.lines[0] > 2 && hasSizes && !SIZE_HEADER.test(header[column]);
  const warnings = isOdd
    ? [
        `In the patches file, the line with ${quote(header.join(", "))} was read as the header. If it is a patch, give it a number for its size.`,
      ]
    : [];
  return {
    names,
    sizes,
    byAge,
    warnings,
    positions: readPositions(table, axes),
    indexOf: finderOf(table, names, codes),
  };
}

/** The patch that a label on some line means. */
export function placeOf({ names, indexOf }: Places, label: string, line: number): number {
  const place = indexOf(label);
  if (place >= 0) return place;
  throw new InputError(
    `Line ${line} has the unknown patch ${quote(label)}, which is not in the patches file. ${suggestName(label, names)}`,
    { line },
  );
}
