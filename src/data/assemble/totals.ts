// Finds, from their numbers alone, the places or groups that already add up others.
import { logGamma } from "../../numerics/gamma.ts";
import { sum } from "../../numerics/statistics.ts";

const MOST_CANDIDATES = 40;
const MOST_TIMES_SEARCHED = 30;
const MOST_TRIES = 3000;
/** A match must be this many nats less likely than chance, after allowing for the choice of parts. */
const LEAST_EVIDENCE = 5;
const ROUNDING = 1e-9;

const known = (value: number): number => (Number.isFinite(value) ? value : 0);

/** The share of the times at which a track's ratio to the sum of all the others lies between two bounds. */
function shareWithin(tracks: Float64Array[], index: number, low: number, high: number): number {
  const sums = new Float64Array(tracks[0].length);
  for (const values of tracks) values.forEach((value, slot) => (sums[slot] += known(value)));
  const ratios = [...sums.keys()].flatMap((slot) =>
    sums[slot] > 0 ? tracks[index][slot] / (sums[slot] - tracks[index][slot]) : [],
  );
  return ratios.filter((ratio) => ratio >= low && ratio <= high).length / ratios.length;
}

/** Whether a track is, at most times and within a few percent, the sum of all the others. */
export const isAboutTheRest = (tracks: Float64Array[], index: number): boolean =>
  shareWithin(tracks, index, 0.94, 1.06) > 0.7;

const sizeOf = (values: Float64Array): number => values.reduce((size, value) => size + known(value), 0);

/**
 * Whether the largest track adds up all the others: surely, probably (as where some cases have no known place), or
 * perhaps. Women and men are about equal, and with a few of unknown sex either is about the rest: that is no total.
 */
function judgeLargest(
  tracks: Float64Array[],
): { index: number; verdict: "sure" | "probable" | "possible" } | undefined {
  if (tracks.length < 3 || tracks[0].length < 3) return undefined;
  const sizes = tracks.map(sizeOf);
  const [index, second] = [...sizes.keys()].sort((a, b) => sizes[b] - sizes[a]);
  const evidence = sum(tracks[index].map((value) => Math.log1p(Math.sqrt(Math.max(0, known(value))))));
  if (evidence >= 4 && shareWithin(tracks, index, 1 - ROUNDING, 1 + ROUNDING) > 0.8) return { index, verdict: "sure" };
  if (evidence < 8 || sizes[second] > 0.85 * sizes[index]) return undefined;
  const holdsRest = shareWithin(tracks, index, 0.99, 1.2) >= 0.9;
  const isClose = isAboutTheRest(tracks, index);
  if (holdsRest && isClose && tracks.length > 4) return { index, verdict: "probable" };
  return holdsRest || isClose ? { index, verdict: "possible" } : undefined;
}

/** Minus the log of the chance that other counts of about the same size would match these exactly. */
function evidenceIn(values: Float64Array): number {
  const steps = values.map((value, slot) => Math.min(known(value), Math.abs(known(value) - known(values[slot - 1]))));
  return sum(steps.map((step) => Math.log1p(Math.sqrt(Math.max(0, step)))));
}

/** Two or more of `pool`, which runs from the largest down, that add up to `total`: a search that tries the largest first. */
function findParts(total: number[], pool: number[][]): number[] | undefined {
  const sizes = pool.map((values) => sum(values));
  const after = sizes.slice();
  for (let index = after.length - 2; index >= 0; index--) after[index] += after[index + 1];
  const slack = ROUNDING * sum(total);
  const chosen: number[] = [];
  const rests = [total];
  let next = 0;
  for (let tries = MOST_TRIES + pool.length; tries > 0; tries--) {
    const rest = rests[chosen.length];
    const left = sum(rest);
    if (left <= slack && chosen.length > 1) return chosen;
    if (left > slack && next < pool.length && after[next] >= left - slack) {
      const values = pool[next];
      if (rest.every((value, slot) => values[slot] <= value + slack))
        rests[chosen.push(next)] = rest.map((value, slot) => value - values[slot]);
      next++;
    } else if (chosen.length === 0) return undefined;
    else next = (chosen.pop() as number) + 1;
  }
  return undefined;
}

/** Counts in exact proportion, as in a made-up table, add up to one another by mere arithmetic. */
function areInProportion(first: number[], second: number[]): boolean {
  const ratio = sum(first) / sum(second);
  return first.every((value, slot) => Math.abs(value - ratio * second[slot]) <= ROUNDING * Math.abs(value));
}

/** Each track that is exactly the sum of some others, largest first, with those others. Totals may nest. */
function findSubtotals(tracks: Float64Array[]): Map<number, number[]> {
  const found = new Map<number, number[]>();
  if (tracks.length < 3) return found;
  const sizes = tracks.map(sizeOf);
  const order = [...tracks.keys()].filter((index) => sizes[index] > 0).sort((a, b) => sizes[b] - sizes[a]);
  for (const [rank, index] of order.slice(0, MOST_CANDIDATES).entries()) {
    const values = tracks[index];
    const filled = [...values.keys()].filter((slot) => Number.isFinite(values[slot]));
    const slots = filled.toSorted((a, b) => values[b] - values[a]).slice(0, MOST_TIMES_SEARCHED);
    const pick = (track: number): number[] => slots.map((slot) => known(tracks[track][slot]));
    const pool = order.slice(rank + 1).filter((other) => slots.some((slot) => tracks[other][slot] > 0));
    const parts = findParts(pick(index), pool.map(pick))?.map((place) => pool[place]);
    if (!parts || parts.every((part) => areInProportion(pick(index), pick(part)))) continue;
    const gap = (slot: number): number => Math.abs(values[slot] - sum(parts.map((part) => known(tracks[part][slot]))));
    const choices = logGamma(pool.length + 1) - logGamma(parts.length + 1) - logGamma(pool.length - parts.length + 1);
    if (sum(filled.map(gap)) <= 0.01 * sizes[index] && evidenceIn(values) >= choices + LEAST_EVIDENCE)
      found.set(index, parts);
  }
  return found;
}

/** Two tracks with the same numbers, too many of them for chance. */
export function findTwins(tracks: Float64Array[]): [number, number] | undefined {
  const bySize = new Map<number, number>();
  for (const [index, values] of tracks.entries()) {
    const size = values.reduce((total, value, slot) => total + known(value) * Math.sqrt(slot + 2), 0);
    const other = bySize.get(size);
    if (other !== undefined && evidenceIn(values) >= 2 * (LEAST_EVIDENCE + Math.log(tracks.length)))
      return [other, index];
    bySize.set(size, index);
  }
  return undefined;
}

/** What to add up so that nothing counts twice, and the totals found on the way. */
export interface Pruned {
  kept: number[];
  /** The one track that holds all the others, if there is one. It is then all that is kept. */
  whole?: number;
  /** Whether that one is only near the sum of the others. */
  isNear?: boolean;
  /** One that may hold all the others, and is kept with them. */
  suspect?: number;
  subtotals: Map<number, number[]>;
}

/** With `isLoose`, a total need not be exactly the sum of the rest. */
export function withoutTotals(tracks: Float64Array[], isLoose = true): Pruned {
  const subtotals = findSubtotals(tracks);
  const leaves = [...tracks.keys()].filter((index) => !subtotals.has(index));
  const [top] = subtotals.keys();
  const within = (index: number): number[] => subtotals.get(index)?.flatMap(within) ?? [index];
  const covered = new Set(top === undefined ? [] : within(top));
  if (top !== undefined && leaves.every((index) => covered.has(index) || sizeOf(tracks[index]) === 0))
    return { kept: [top], whole: top, subtotals };
  const { index = -1, verdict } = (isLoose && judgeLargest(leaves.map((leaf) => tracks[leaf]))) || {};
  if (verdict === undefined || verdict === "possible") return { kept: leaves, suspect: leaves[index], subtotals };
  return { kept: [leaves[index]], whole: leaves[index], isNear: verdict === "probable", subtotals };
}
