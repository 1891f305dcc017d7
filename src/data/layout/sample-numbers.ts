// What the opening rows of a table show about how its columns of numbers relate.
import type { Frame } from "../table/frame.ts";
import { parseNumber } from "../table/numbers.ts";
import type { Cell, Row } from "../table/rows.ts";
import type { Layout } from "./layout.ts";

const MOST_ROWS = 120;
const WINDOWS = [3, 4, 5, 7, 14, 28];
const FEWEST_MATCHES = 3;

/** A column's numbers in the rows of one place or group, in the file's order. NaN where there is none. */
export type NumbersOf = (name: string) => number[];

/** 1.204 may be a count, whichever mark the file has. */
function wholeIfPossible(cell: Cell): number {
  const readings = [parseNumber(cell, "."), parseNumber(cell, ",")].filter((number) => number !== undefined);
  return readings.find(Number.isInteger) ?? readings[0] ?? NaN;
}

export function sampleNumbers({ header, sample }: Frame, { labels }: Layout): NumbersOf {
  const groups = new Map<string, Row[]>();
  const known = new Map<string, number[]>();
  let rows: Row[] | undefined;
  const longestGroup = (): Row[] => {
    for (const row of sample) {
      const key = labels.map(({ column }) => row.cells[column]).join("\0");
      if (!groups.get(key)?.push(row)) groups.set(key, [row]);
    }
    const longest = [...groups.values()].reduce((best, group) => (group.length > best.length ? group : best));
    return (longest.length < FEWEST_MATCHES ? sample : longest).slice(-MOST_ROWS);
  };
  return (name) => {
    const column = header.indexOf(name);
    const numbers =
      known.get(name) ?? (rows ??= longestGroup()).map(({ cells }) => wholeIfPossible(cells[column] ?? ""));
    known.set(name, numbers);
    return numbers;
  };
}

const share = (numbers: number[], holds: (number: number) => boolean): number =>
  numbers.filter(holds).length / Math.max(1, numbers.filter((number) => Math.abs(number) > 0).length);

export const hasFractions = (numbers: number[]): boolean => share(numbers, (number) => number % 1 > 0) > 0.25;
export const isOftenNegative = (numbers: number[]): boolean => share(numbers, (number) => number < 0) > 0.15;

const differences = (numbers: number[]): number[] => numbers.map((number, row) => number - numbers[row - 1]);

/** Whether a column is too long to have run one way throughout, unless it is a running total. */
export function neverFalls(numbers: number[]): boolean {
  const changes = differences(numbers).filter(Boolean);
  return changes.length >= 30 && new Set(changes.map(Math.sign)).size === 1;
}

/** Whether two columns agree, to within `slack`, in nearly every row where both are known and either is not 0. */
function agree(first: number[], second: number[], slack: number): boolean {
  const gaps = first.map((number, row) => (number === 0 && second[row] === 0 ? NaN : Math.abs(number - second[row])));
  const compared = gaps.filter((gap) => gap >= 0);
  return compared.length >= FEWEST_MATCHES && compared.filter((gap) => gap <= slack).length >= 0.9 * compared.length;
}

/** A file may run from its latest date to its first. */
function eitherWay(
  test: (derived: number[], base: number[]) => boolean,
): (derived: number[], base: number[]) => boolean {
  return (derived, base) => test(derived, base) || test(derived.toReversed(), base.toReversed());
}

/** Whether a column is the change in another that rises and falls, and so is no running total. */
export const isChangeIn = eitherWay((derived, base) => {
  const changes = differences(base);
  return agree(derived, changes, 0) && isOftenNegative(changes) && changes.some((change) => change > 0);
});

/** Whether a column is a moving sum or average of another, or of another's increments. */
export const isWindowOver = eitherWay((derived, base) =>
  [base, differences(base)].some(
    (counts) =>
      !agree(derived, counts, 1) &&
      WINDOWS.some((width) => {
        let [sum, gaps] = [0, 0];
        const sums = counts.map((count, row) => {
          const leaving = row < width ? 0 : counts[row - width];
          [sum, gaps] = [
            sum + (count || 0) - (leaving || 0),
            gaps + Number(Number.isNaN(count)) - Number(Number.isNaN(leaving)),
          ];
          return row + 1 < width || gaps > 0 ? NaN : sum;
        });
        const means = sums.map((sum) => sum / width);
        return agree(derived, sums, 1e-6) || agree(derived, means, 0.5) || agree(derived, means.slice(width >> 1), 0.5);
      }),
  ),
);

/** Whether a column is a fixed multiple of another, to within the rounding of a rate. */
export function isMultipleOf(derived: number[], base: number[]): boolean {
  const rows = [...base.keys()].filter((row) => base[row] >= 0 && derived[row] >= 0);
  const top = rows.reduce((best, row) => (base[row] > base[best] ? row : best), rows[0]);
  const scaled = base.map((number) => (number * derived[top]) / base[top]);
  const varies = rows.some((row) => base[row] < 0.8 * base[top]);
  return varies && agree(derived, scaled, Math.max(0.02 * derived[top], hasFractions(derived) ? 0.06 : 1));
}
