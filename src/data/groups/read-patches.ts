import { checkNumber } from "../../errors/checks.ts";
import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import { countOf, formatNumber, listWords } from "../../errors/wording.ts";
import { sum } from "../../numerics/statistics.ts";
import type { Source } from "../bytes/source.ts";
import { quote, wordsOf } from "../names.ts";
import { type DataTable, readTable } from "../table/read-table.ts";
import type { AgeGroups } from "./age-groups.ts";
import { commutersByGravity, type Gravity, mixingOfCommuters } from "./commuting.ts";
import { amountColumn, areUnnamed, labelOf, reading, readMatrix } from "./group-tables.ts";
import { checkPatches, type Patches } from "./patches.ts";
import { placeOf, type Places, readPlaces } from "./read-places.ts";
import { commuterWarnings, gravityWarnings, migrantWarnings } from "./unit-warnings.ts";

const FROM = /\b(from|origin|orig|home|residence|source)\b/;
const TO = /\b(to|destination|dest|work|workplace|target)\b/;
const AMOUNT = /flow|commut|people|persons|count(?![ry])|number|trips|migra|worker|value|total|weight|^n$/i;
const DAYTIME_SHARE = 1 / 3;

export interface ReadPatchesOptions {
  /** A matrix of contacts, or a list of commuters with the columns from, to and people. */
  mixing?: Source;
  /** In place of `mixing`: commuting by size and distance. By default the power is 3 and the distance 10. */
  gravity?: Partial<Gravity>;
  /** With commuters or gravity: the share of contacts that is made where the day is spent. A third by default. */
  daytimeShare?: number;
  /** The people who move for good in a unit of time, as a list or as a matrix from rows to columns. */
  migration?: Source;
  /** The patches file may then have a column for each of these. */
  ageGroups?: AgeGroups;
}

/** The columns of a list of flows. Nothing for a matrix. */
function flowColumns({ header, types }: DataTable, places: Places): number[] | undefined {
  const [isFrom, isTo] = [FROM, TO].map((words) =>
    header.map((name) => words.test(wordsOf(name)) && places.indexOf(name) < 0),
  );
  const named = [isFrom.findIndex((is, k) => is && !isTo[k]), isTo.findIndex((is, k) => is && !isFrom[k])];
  const texts = [...header.keys()].filter((column) => types[column] === "text");
  const ends = named.includes(-1) ? texts : named;
  if (ends.length !== 2 || (ends === texts && header.length > 3 && header.length >= places.names.length))
    return undefined;
  const others = [...header.keys()].filter((column) => !ends.includes(column));
  const numeric = others.length > 1 ? others.filter((column) => types[column] === "number") : others;
  const likely = numeric.length > 1 ? numeric.filter((column) => AMOUNT.test(header[column])) : numeric;
  if (likely.length === 1) return [...ends, likely[0]];
  throw new InputError(
    `It is not clear which of ${listWords(header)} holds the numbers of people. Keep three columns: from, to and people.`,
  );
}

/** Rows of one pair are added up. */
function readFlows(table: DataTable, [from, to, amount]: number[], places: Places): number[][] {
  // A first row without a number is taken for the header, and would be lost.
  const { header, lines } = table;
  if (table.hasHeader && [from, to].every((column) => places.indexOf(header[column]) >= 0))
    throw new InputError(
      `Line ${lines[0] - 1} has ${quote(header[amount])} in place of a number of people. Correct it.`,
      {
        line: lines[0] - 1,
      },
    );
  const flows = places.names.map(() => places.names.map(() => 0));
  amountColumn(table, amount, true).forEach((people, row) => {
    const [a, b] = [from, to].map((column) => placeOf(places, labelOf(table.rows[row][column]), table.lines[row]));
    flows[a][b] += people;
  });
  return flows;
}

function matrixOf(table: DataTable, places: Places): number[][] {
  const { names, indexOf } = places;
  return readMatrix(table, {
    names,
    counted: `the patches file has ${countOf(names.length, "patch", "patches")}`,
    noun: "patch",
    isKnown: (label) => indexOf(label) >= 0,
    positions(labels, lineOf) {
      const inOrder = labels.every((label, place) => Number(label.replace(/^\D/, "")) - place <= 1);
      const isPlain = (areUnnamed(labels) && inOrder) || names.every((name, place) => name === String(place + 1));
      if (isPlain && labels.some((label) => indexOf(label) < 0)) return [...names.keys()];
      const found = labels.map((label, place) => placeOf(places, label, lineOf(place)));
      const twice = found.findIndex((patch, place) => found.indexOf(patch) < place);
      if (twice >= 0)
        throw new InputError(`Line ${lineOf(twice)} has the patch ${quote(labels[twice])} again. Give each one once.`, {
          line: lineOf(twice),
        });
      return names.map((_, patch) => found.indexOf(patch));
    },
  });
}

function checkCommuters(commuters: number[][], { names, sizes }: Places): number[][] {
  commuters.forEach((row, a) => {
    const leaving = sum(row) - row[a];
    if (leaving > sizes[a])
      throw new InputError(
        `${formatNumber(leaving)} people commute from ${names[a]}, but only ${formatNumber(sizes[a])} live there. Give the people who travel on one day, and sizes in people.`,
      );
  });
  return commuters;
}

async function mixingOf(
  places: Places,
  { mixing, gravity, daytimeShare }: ReadPatchesOptions,
): Promise<{ mixing: number[][]; warnings: string[] }> {
  const { names, sizes, positions } = places;
  const daytime = checkNumber(option("daytimeShare"), daytimeShare ?? DAYTIME_SHARE, { min: 0, max: 1 });
  if (gravity) {
    if (mixing) throw new InputError(`Give ${option("mixing")} or ${option("gravity")}, not both.`);
    if (!positions)
      throw new InputError(
        "A gravity rule needs each patch's position. Add the columns latitude and longitude, or x and y, to the patches file.",
      );
    const power = checkNumber("The power of the gravity rule", gravity.power ?? 3, { min: 0, max: 20 });
    const distance = checkNumber("The distance of the gravity rule", gravity.distance ?? 10, { above: 0 });
    const commuters = commutersByGravity(sizes, positions, { power, distance });
    const warnings = gravityWarnings(sizes, positions, { power, distance }, commuters);
    return { mixing: mixingOfCommuters(sizes, commuters, daytime), warnings };
  }
  return reading("The mixing file", async () => {
    const table = mixing && (await readTable(mixing));
    const columns = table && flowColumns(table, places);
    if (table && columns) {
      const commuters = checkCommuters(readFlows(table, columns, places), places);
      return { mixing: mixingOfCommuters(sizes, commuters, daytime), warnings: commuterWarnings(sizes, commuters) };
    }
    if (daytimeShare !== undefined)
      throw new InputError(
        `${option("daytimeShare")} is only for a list of commuters or a gravity rule. Leave it out.`,
      );
    const matrix = table ? matrixOf(table, places) : names.map((_, a) => names.map((__, b) => Number(a === b)));
    return { mixing: matrix, warnings: [] };
  });
}

/**
 * Reads a table of the patches' names and sizes, and what links them: mixing, migration or both.
 *
 * @example await readPatches(towns, { mixing: commuters });
 */
export async function readPatches(source: Source, options: ReadPatchesOptions = {}): Promise<Patches> {
  const { mixing, gravity, migration: moves, ageGroups } = options;
  const places = await reading("The patches file", async () =>
    readPlaces(await readTable(source), ageGroups?.names ?? []),
  );
  const { names, sizes, byAge, warnings } = places;
  if (names.length > 1 && !mixing && !gravity && !moves)
    throw new InputError(
      `Nothing links the patches. Give ${option("mixing")}, ${option("gravity")} or ${option("migration")}.`,
    );
  const migration =
    moves &&
    (await reading("The migration file", async () => {
      const table = await readTable(moves);
      const columns = flowColumns(table, places);
      return columns ? readFlows(table, columns, places) : matrixOf(table, places);
    }));
  const links = await mixingOf(places, options);
  const patches = {
    names,
    sizes,
    mixing: links.mixing,
    ...(migration && { migration }),
    ...(byAge && { byAge }),
    warnings: [...warnings, ...links.warnings, ...(migration ? migrantWarnings(sizes, migration) : [])],
  };
  checkPatches(patches);
  return patches;
}
