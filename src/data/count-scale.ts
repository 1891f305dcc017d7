import { mean } from "../numerics/statistics.ts";

/** Values that are not whole are scaled to about this size, at which counting noise is slight. */
const NOMINAL_COUNT = 1000;
const ROWS_SEEN = 150;

/** What the latest values are multiplied by, to be treated as counts. */
export function scaleOf(values: readonly (number | null)[]): number {
  const recent = values.slice(-ROWS_SEEN).filter((value): value is number => Number.isFinite(value));
  return recent.every(Number.isInteger) ? 1 : Math.max(1, NOMINAL_COUNT / mean(recent.map(Math.abs)));
}
