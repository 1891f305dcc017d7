import { checkNumber } from "../../errors/checks.ts";
import { InputError } from "../../errors/input-error.ts";
import { countOf, formatPercent } from "../../errors/wording.ts";

/** A population in groups, and who meets whom. */
export interface AgeGroups {
  names: string[];
  /** The people in each group. */
  sizes: number[];
  /** Row a, column b: the contacts that one person of group a has with group b. */
  contacts: number[][];
  /** What was doubtful in the files. */
  warnings?: string[];
}

export const MOST_GROUPS = 101;
/** Surveys seldom leave more than this share of contacts unmatched. */
const FAR_FROM_RECIPROCAL = 0.1;

/** The share of contacts that the other side does not report: 0 when N_a M[a][b] = N_b M[b][a] throughout. */
function unmatchedShare(sizes: readonly number[], entry: (row: number, column: number) => number): number {
  let [unmatched, all] = [0, 0];
  sizes.forEach((size, a) =>
    sizes.forEach((other, b) => {
      const [there, back] = [size * entry(a, b), other * entry(b, a)];
      unmatched += Math.abs(there - back);
      all += a === b ? 0 : there + back;
    }),
  );
  return all > 0 ? unmatched / all : 0;
}

/** The share of contacts that is unmatched in a matrix and in its transpose, and whether that one is far better. */
export function reciprocityOf(
  sizes: readonly number[],
  contacts: readonly (readonly number[])[],
): { share: number; turned: number; looksTurned: boolean } {
  const share = unmatchedShare(sizes, (a, b) => contacts[a][b]);
  const turned = unmatchedShare(sizes, (a, b) => contacts[b][a]);
  return { share, turned, looksTurned: share > FAR_FROM_RECIPROCAL / 5 && turned < share / 3 };
}

function reciprocityWarnings({ sizes, contacts }: AgeGroups): string[] {
  const { share, turned, looksTurned } = reciprocityOf(sizes, contacts);
  if (share <= FAR_FROM_RECIPROCAL && !looksTurned) return [];
  const remedy = looksTurned
    ? `Its transpose leaves ${formatPercent(Number(turned.toFixed(3)), 2)}, so rows and columns may be swapped: row a, column b must be the contacts of one person of group a with group b.`
    : "Check that the matrix and the ages are of one population, with the groups in the same order.";
  return [
    `The contact matrix is not reciprocal: ${formatPercent(share, 2)} of the contacts between groups are not matched by the other side. ${remedy}`,
  ];
}

/** Refuses groups that no population can have, and returns what is doubtful about the others. */
export function checkAgeGroups(groups: AgeGroups): string[] {
  const { names, sizes, contacts } = groups;
  if (![names, sizes, contacts].every(Array.isArray))
    throw new InputError("Age groups need the lists names, sizes and contacts.");
  checkNumber("The number of age groups", names.length, { min: 1, max: MOST_GROUPS });
  if ([sizes, contacts, ...contacts].some((list) => list?.length !== names.length))
    throw new InputError(
      `With ${countOf(names.length, "age group")}, there must be as many sizes, rows of contacts, and numbers in each row.`,
    );
  names.forEach((name, a) => {
    if (typeof name !== "string" || names.indexOf(name) < a)
      throw new InputError(`Each age group needs a name of its own, in text. Check "${name}".`);
    checkNumber(`The size of the age group ${name}`, sizes[a], { above: 0 });
    names.forEach((other, b) =>
      checkNumber(`The number of contacts of ${name} with ${other}`, contacts[a][b], { min: 0 }),
    );
  });
  const alone = names.find(
    (_, a) => contacts[a].every((count) => count === 0) || contacts.every((row) => row[a] === 0),
  );
  if (alone !== undefined)
    throw new InputError(
      `The age group ${alone} has a row or a column of zeros in the contact matrix. Remove the group, or merge it with another.`,
    );
  return [...(groups.warnings ?? []), ...reciprocityWarnings(groups)];
}
