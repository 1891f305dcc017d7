// Links between patches that can be read as they stand, but were probably written in another unit.
import { option } from "../../errors/option.ts";
import { formatNumber } from "../../errors/wording.ts";
import { median, sum } from "../../numerics/statistics.ts";
import { distanceBetween, type Gravity, type Position } from "./commuting.ts";

type Rows = readonly (readonly number[])[];

/** Nobody has so many contacts, though a matrix may be on any scale. */
const CROWD = 200;
/** Patches are as good as apart when a smaller share of the people commutes by gravity. */
const HARDLY_ANY = 1e-4;

const spreadOf = (values: readonly number[]): number => Math.log(Math.max(...values) / Math.min(...values));
const between = (flows: Rows): number[] => flows.flatMap((row, a) => row.filter((people, b) => a !== b && people > 0));
const greatest = (values: readonly number[]): number => values.reduce((most, value) => Math.max(most, value), 0);

/** Whether a matrix's rows or columns add up to the patches' sizes, or are large and grow with them, as workers do. */
export function holdsHeadCounts(sizes: readonly number[], matrix: Rows): boolean {
  if (sizes.length < 2) return false;
  return [matrix.map(sum), sizes.map((_, b) => sum(matrix.map((row) => row[b])))].some((totals) => {
    const perHead = totals.map((total, a) => total / sizes[a]);
    const differ = spreadOf(totals) > Math.log(1.2);
    const isLarge = greatest(totals) > CROWD;
    if (perHead.every((share) => Math.abs(share - 1) < 0.02)) return differ || isLarge;
    return isLarge && differ && spreadOf(perHead) < spreadOf(totals) / 2;
  });
}

export function commuterWarnings(sizes: readonly number[], commuters: Rows): string[] {
  const flows = between(commuters);
  const [most, all, people] = [greatest(flows), sum(flows), sum(sizes)];
  if (most === 0 || most > 100 || all > (most <= 1 ? 1e-2 : 1e-3) * people) return [];
  return [
    `The mixing file is read as numbers of people, so only ${formatNumber(all)} of ${formatNumber(people)} commute, and the patches are hardly linked. If it holds ${most <= 1 ? "shares" : "percentages or thousands"}, turn each into the number of people who leave that patch.`,
  ];
}

export function migrantWarnings(sizes: readonly number[], migrants: Rows): string[] {
  const flows = between(migrants);
  const [most, all, people] = [greatest(flows), sum(flows), sum(sizes)];
  if (most === 0 || most >= 1 || all > 1e-5 * people) return [];
  return [
    `The migration file is read as numbers of people, so only ${formatNumber(all)} of ${formatNumber(people)} move in a unit of time. If it holds shares or rates, multiply each by the size of the patch that is left.`,
  ];
}

export function gravityWarnings(
  sizes: readonly number[],
  positions: readonly Position[],
  { power, distance }: Gravity,
  commuters: Rows,
): string[] {
  if (sizes.length < 2 || power === 0) return [];
  const distances = positions.map((home, a) => positions.toSpliced(a, 1).map((place) => distanceBetween(home, place)));
  const nearest = median(distances.map((row) => Math.min(...row)));
  const farthest = greatest(distances.map(greatest));
  const isFlat = "x" in positions[0];
  const [unit, commuting] = [isFlat ? "" : " km", sum(between(commuters))];
  const rule = `the gravity rule's distance is ${formatNumber(distance)}${unit}`;
  const other = `give ${option("gravity")} a distance that suits them, as in gravity(${power}, ${Number(nearest.toPrecision(1))})`;
  if (nearest > 100 * distance || (nearest > distance && commuting < HARDLY_ANY * sum(sizes)))
    return [
      `A patch is typically ${formatNumber(nearest)}${unit} from the next, but ${rule}, so only ${formatNumber(commuting)} of ${formatNumber(sum(sizes))} people commute. ${isFlat ? "If x and y are in metres, turn them into kilometres" : "Check the positions"}, or ${other}.`,
    ];
  if (isFlat && farthest < distance / 4)
    return [
      `No two patches are more than ${formatNumber(farthest)} apart, but ${rule}, so distance hardly matters. If x and y are in degrees, name those columns longitude and latitude, or else ${other}.`,
    ];
  return [];
}
