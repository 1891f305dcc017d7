import { solveLinear } from "../../numerics/linear.ts";
import type { Rates } from "./rates.ts";

const MOST_STEPS = 400;
/** Counts beyond this many starting populations are taken to grow for ever. */
const RUNAWAY = 1e12;

/** With more free counts than this, each group's are moved as if the others' were held. */
const MOST_TOGETHER = 300;

/** The change in the counts of each block over one implicit Euler step. One nudge gives a column of every block. */
function stepOf(
  netAt: (counts: number[]) => number[],
  [counts, net]: number[][],
  blocks: readonly (readonly number[])[],
  { length, least }: { length: number; least: number },
): number[] {
  const nudges = counts.map((count) => 1e-7 * Math.max(count, least));
  const moved = blocks[0].map((_, column) => {
    const nudged = [...counts];
    for (const block of blocks) nudged[block[column]] += nudges[block[column]];
    return netAt(nudged);
  });
  const next = [...counts];
  for (const block of blocks) {
    const matrix = block.map((row) =>
      block.map((index, column) => (index === row ? 1 / length : 0) - (moved[column][row] - net[row]) / nudges[index]),
    );
    const change = solveLinear(
      matrix,
      block.map((index) => net[index]),
    );
    block.forEach((index, row) => (next[index] += change?.[row] ?? NaN));
  }
  return next;
}

/**
 * Moves the `free` counts to where their flows balance, by implicit Euler steps of growing length (pseudo-transient
 * continuation, Kelley and Keyes 1998). Unlike Newton's method it keeps conserved totals and positive counts, and long
 * steps also reach equilibria that oscillations would circle. Gives nothing if the counts do not settle.
 * A tally need not settle, and one that goes on filling keeps its starting count.
 */
export function relax(
  rates: Rates,
  start: readonly number[],
  free: readonly number[],
  migrating = true,
): number[] | undefined {
  let counts = [...start];
  let { net, gross } = rates.balance(counts, migrating);
  const settling = free.filter((index) => !rates.tallies.has(index));
  const balanced = (margin: number): boolean =>
    settling.every((index) => Math.abs(net[index]) <= margin * gross[index]);
  if (balanced(1e-14)) return counts;
  const population = start.reduce((sum, count) => sum + count) || 1;
  let length = (0.1 * population) / gross.reduce((most, flow) => Math.max(most, flow));
  const longest = 1e12 * length;
  const count = free.length > MOST_TOGETHER ? rates.groupCount : 1;
  const blocks = Array.from({ length: count }, (): number[] => []);
  for (const index of free) blocks[index % count].push(index);
  const netAt = (nudged: number[]): number[] => rates.balance(nudged, migrating).net;
  for (let step = 0; step < MOST_STEPS; step++) {
    const next = stepOf(netAt, [counts, net], blocks, { length, least: 1e-12 * population });
    if (!next.every((count) => count >= -1e-14 * population)) {
      length /= 5;
      continue;
    }
    counts = next.map((count) => (count > 1e-16 * population ? count : 0));
    if (settling.some((index) => counts[index] > RUNAWAY * population)) return undefined;
    ({ net, gross } = rates.balance(counts, migrating));
    if (balanced(1e-12))
      return counts.map((count, index) => (rates.tallies.has(index) && net[index] > 0 ? start[index] : count));
    length = Math.min(longest, 3 * length);
  }
  return undefined;
}
