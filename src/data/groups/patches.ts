import { checkNumber, obeys } from "../../errors/checks.ts";
import { InputError } from "../../errors/input-error.ts";
import { countOf, formatNumber } from "../../errors/wording.ts";
import { sum } from "../../numerics/statistics.ts";
import { listSome } from "../names.ts";
import { reciprocityOf } from "./age-groups.ts";
import { holdsHeadCounts } from "./unit-warnings.ts";

/** A population in places, and how they are linked. */
export interface Patches {
  names: string[];
  /** The people who live in each. */
  sizes: number[];
  /** Row a, column b: the contacts that one person of patch a has with the people of patch b. */
  mixing: number[][];
  /** Row a, column b: the people who move from a to b for good in a unit of time, at these sizes. */
  migration?: number[][];
  /** A row for each patch, with its people in each age group. By default, all have the ages' own shares. */
  byAge?: number[][];
  /** What was doubtful in the files. */
  warnings?: string[];
}

export const MOST_PATCHES = 1000;

function checkMatrix(names: readonly string[], matrix: number[][], key: string, words: [string, string]): void {
  if (!Array.isArray(matrix) || [matrix, ...matrix].some((list) => list?.length !== names.length))
    throw new InputError(
      `With ${countOf(names.length, "patch", "patches")}, ${key} must have as many rows, and as many numbers in each.`,
    );
  const rule = { min: 0 };
  matrix.forEach((row, a) => {
    const b = row.findIndex((value) => !obeys(value, rule));
    if (b >= 0) checkNumber(`${words[0]} ${names[a]} ${words[1]} ${names[b]}`, row[b], rule);
  });
}

function mixingWarnings({ names, sizes, mixing, migration }: Patches): string[] {
  const isLinked = (a: number): boolean =>
    [mixing, migration ?? []].some((links) => links.some((row, b) => a !== b && row[a] + links[a][b] > 0));
  const alone = names.length > 1 ? names.filter((_, a) => !isLinked(a)) : [];
  const strangers = names.filter((_, a) => mixing[a][a] === 0);
  const isCounts = holdsHeadCounts(sizes, mixing);
  return [
    isCounts &&
      "The mixing matrix seems to hold numbers of people, since its totals follow the patches' sizes. It is read as the contacts of one person, so people in large patches get more contacts, and small patches are spared. Give commuters as a list with the columns from, to and people, or divide each patch's numbers by its size.",
    alone.length > 0 && `Nothing links ${listSome(alone)} to any other patch.`,
    strangers.length > 0 &&
      `In the mixing matrix the people of ${listSome(strangers)} never meet each other, since its diagonal is 0 there. If its numbers are commuters, give them as a list with the columns from, to and people.`,
    !isCounts &&
      reciprocityOf(sizes, mixing).looksTurned &&
      "The mixing matrix is far nearer to reciprocal when transposed, so rows and columns may be swapped: row a, column b must be the contacts of one person of patch a with patch b.",
  ].filter((warning) => warning !== false);
}

/** Refuses patches that no population can have, and returns what is doubtful about the others. */
export function checkPatches(patches: Patches): string[] {
  const { names, sizes, mixing, migration } = patches;
  checkNumber("The number of patches", names.length, { min: 1, max: MOST_PATCHES });
  if (sizes.length !== names.length)
    throw new InputError(`With ${countOf(names.length, "patch", "patches")}, there must be as many sizes.`);
  names.forEach((name, a) => {
    if (name.trim() === "" || names.indexOf(name) < a)
      throw new InputError(`Each patch needs a name of its own. Check "${name}".`);
    checkNumber(`The size of the patch ${name}`, sizes[a], { above: 0 });
  });
  checkMatrix(names, mixing, "mixing", ["The mixing of", "with"]);
  const idle = names.find((_, a) => sum(mixing[a]) === 0);
  if (idle !== undefined)
    throw new InputError(`The people of ${idle} meet nobody: its row of the mixing matrix is all zeros. Fill it in.`);
  if (migration) checkMatrix(names, migration, "migration", ["The migration from", "to"]);
  migration?.forEach((row, a) => {
    const leaving = sum(row) - row[a];
    if (leaving > sizes[a])
      throw new InputError(
        `${formatNumber(leaving)} people migrate from ${names[a]} in each unit of time, but only ${formatNumber(sizes[a])} live there. Give the people who move in one unit of the model's time, such as a day.`,
      );
  });
  return [...(patches.warnings ?? []), ...mixingWarnings(patches)];
}
