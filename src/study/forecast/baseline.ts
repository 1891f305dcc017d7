import { randomStream } from "../../numerics/random.ts";
import { severalQuantiles } from "../../numerics/several-quantiles.ts";
import { quantileOfSorted } from "../../numerics/statistics.ts";
import { LEVELS, quantileAt } from "./levels.ts";

const PATHS = 4096;

const orders: Uint16Array[] = [];

/** A fixed shuffle for each step, so that the baseline needs no seed. */
function orderOfStep(step: number): Uint16Array {
  if (orders[step]) return orders[step];
  const random = randomStream(0, step);
  const order = Uint16Array.from({ length: PATHS }, (_, path) => path);
  for (let i = PATHS - 1; i > 0; i--) {
    const j = Math.floor(random() * (i + 1));
    [order[i], order[j]] = [order[j], order[i]];
  }
  return (orders[step] = order);
}

/** Kept between calls, since a track record or a backtest makes thousands. */
const [steps, walks] = [new Float64Array(PATHS), new Float64Array(PATHS)];
const quantilesOf = severalQuantiles(PATHS, LEVELS);

/** Makes the steps evenly spaced quantiles of some sorted changes. */
function spaceSteps(sorted: Float64Array): void {
  const last = sorted.length - 1;
  for (let path = 0; path < PATHS; path++) {
    const place = (path / (PATHS - 1)) * last;
    const below = Math.floor(place);
    steps[path] = sorted[below] + (place - below) * (sorted[Math.min(last, below + 1)] - sorted[below]);
  }
}

function takeStep(order: Uint16Array): void {
  for (let path = 0; path < PATHS; path++) walks[path] += steps[order[path]];
}

/**
 * The forecast hubs' flat baseline (COVIDhub-baseline): a random walk from the last weekly total, whose steps are all
 * past weekly changes and their negatives. Its median is that total, and it is cut off at zero.
 * Returns the quantiles for each week ahead, or undefined if no two weeks in a row are complete. NaN is missing.
 */
export function flatBaseline(totals: readonly number[], weeks: number): number[][] | undefined {
  const changes = totals.map((total, week) => total - totals[week - 1]).filter(Number.isFinite);
  if (changes.length === 0) return undefined;
  const both = Float64Array.from([...changes, ...changes.map((change) => -change)]).sort();
  spaceSteps(both);
  const last = totals.findLastIndex(Number.isFinite);
  const skipped = totals.length - 1 - last;
  walks.fill(0);
  return Array.from({ length: skipped + weeks }, (_, step) => {
    takeStep(orderOfStep(step));
    const spread = step === 0 ? LEVELS.map((level) => quantileOfSorted(steps, level)) : quantilesOf(walks);
    return spread.map((change) => Math.max(0, totals[last] + (change - quantileAt(spread, 0.5))));
  }).slice(skipped);
}
