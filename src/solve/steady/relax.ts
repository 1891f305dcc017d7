import { solveLinear } from "../../numerics/linear.ts";
import type { Rates } from "./rates.ts";

const MOST_STEPS = 400;
/** Counts beyond this many starting populations are taken to grow for ever. */
const RUNAWAY = 1e12;

/**
 * Moves the `free` counts to where their flows balance, by implicit Euler steps of growing length (pseudo-transient
 * continuation, Kelley and Keyes 1998). Unlike Newton's method it keeps conserved totals and positive counts, and long
 * steps also reach equilibria that oscillations would circle. Gives nothing if the counts do not settle.
 * A tally need not settle, and one that goes on filling keeps its starting count.
 */
export function relax(rates: Rates, start: readonly number[], free: readonly number[]): number[] | undefined {
  let counts = [...start];
  let { net, gross } = rates.balance(counts);
  const settling = free.filter((index) => !rates.tallies.has(index));
  const balanced = (margin: number): boolean =>
    settling.every((index) => Math.abs(net[index]) <= margin * gross[index]);
  if (balanced(1e-14)) return counts;
  const population = start.reduce((sum, count) => sum + count) || 1;
  let length = (0.1 * population) / Math.max(...gross);
  const longest = 1e12 * length;
  for (let step = 0; step < MOST_STEPS; step++) {
    const columns = free.map((column) => {
      const nudge = 1e-7 * Math.max(counts[column], 1e-12 * population);
      const moved = rates.balance(counts.with(column, counts[column] + nudge)).net;
      return free.map((row) => (moved[row] - net[row]) / nudge);
    });
    const matrix = free.map((_, row) => columns.map((column, index) => (index === row ? 1 / length : 0) - column[row]));
    const change = solveLinear(
      matrix,
      free.map((index) => net[index]),
    );
    const next = [...counts];
    free.forEach((index, row) => (next[index] += change?.[row] ?? NaN));
    if (!next.every((count) => count >= -1e-14 * population)) {
      length /= 5;
      continue;
    }
    counts = next.map((count) => (count > 1e-16 * population ? count : 0));
    if (settling.some((index) => counts[index] > RUNAWAY * population)) return undefined;
    ({ net, gross } = rates.balance(counts));
    if (balanced(1e-12))
      return counts.map((count, index) => (rates.tallies.has(index) && net[index] > 0 ? start[index] : count));
    length = Math.min(longest, 3 * length);
  }
  return undefined;
}
