// One region's part in one week's forecasts.
import type { Outset } from "../track.ts";

/** Below this weekly total, chance hides much of a region's growth. */
const TELLING_TOTAL = 50;
const STALE_WEIGHT = 1e-3;

export interface Entry {
  region: number;
  outset: Outset;
  /** Its say in what the regions share. */
  weight: number;
}

/** How an entry's forecast turned out, as the outcome less the centre. */
export interface Miss extends Entry {
  ofFirst: number;
  ofCorrected: number;
  /** The spread that was expected before calibration, and the error's size against that. */
  scale: number;
  size: number;
}

/** Larger regions say more, but not in proportion: each has ups and downs of its own. */
export function entryOf(region: number, outset: Outset): Entry {
  const total = Math.exp(outset.level);
  const weight = (total / (total + TELLING_TOTAL)) * total ** 0.25;
  return { region, outset, weight: outset.staleDays > 0 ? STALE_WEIGHT * weight : weight };
}

export function weightedMean<Item extends Entry>(
  items: readonly Item[],
  valueOf: (item: Item, at: number) => number,
): number {
  let [total, weight] = [0, 0];
  for (let at = 0; at < items.length; at++) {
    total += items[at].weight * valueOf(items[at], at);
    weight += items[at].weight;
  }
  return total / weight;
}
