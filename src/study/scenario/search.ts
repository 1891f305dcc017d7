// The least effort that keeps a peak within capacity. More is not always better: a closure that ends can be too strong
// or too early, and leave a second wave. So the range is scanned before anything is bisected.
import { amountsOf, type Measure } from "../../model/measures/measure.ts";
import { minimizeScalar } from "../../numerics/roots.ts";

const SCAN_POINTS = 32;
const BISECTIONS = 12;
/** A measure with no natural limit, such as vaccination, is tried up to this many times as written. */
const MOST_STRENGTH = 20;

export interface Least {
  /** The least effort that suffices, from 0 to 1. If none `holds`, the one that comes nearest. */
  effort: number;
  holds: boolean;
  /** A greater effort that fails. */
  failsAgainAt: number | null;
}

/** `peakAt` gives the peak as a share of capacity, which is over 1 at no effort. Unless the search is `thorough`, nothing beyond the answer is tried. */
export function leastEffort(peakAt: (effort: number) => number, thorough: boolean): Least {
  const scanned: number[] = [Infinity];
  let first = -1;
  for (let point = 1; point <= SCAN_POINTS && (first < 0 || thorough); point++) {
    scanned.push(peakAt(point / SCAN_POINTS));
    if (first < 0 && scanned[point] <= 1) first = point;
  }
  let [low, high] = [(first - 1) / SCAN_POINTS, first / SCAN_POINTS];
  if (first < 0) {
    const best = scanned.indexOf(Math.min(...scanned));
    low = (best - 1) / SCAN_POINTS;
    const { x, value } = minimizeScalar(peakAt, low, Math.min(1, (best + 1) / SCAN_POINTS), 1e-4);
    if (value > 1) return { effort: value < scanned[best] ? x : best / SCAN_POINTS, holds: false, failsAgainAt: null };
    high = x;
  }
  const again = scanned.findIndex((value, point) => point / SCAN_POINTS > high && value > 1);
  let failsAgainAt = again < 0 ? null : again / SCAN_POINTS;
  for (let round = 0, holds = Math.max(high, (again - 1) / SCAN_POINTS); round < BISECTIONS; round++) {
    const middle = (low + high) / 2;
    if (peakAt(middle) <= 1) high = middle;
    else low = middle;
    if (failsAgainAt === null || !thorough) continue;
    const further = (holds + failsAgainAt) / 2;
    if (peakAt(further) <= 1) holds = further;
    else failsAgainAt = further;
  }
  return { effort: high, holds: true, failsAgainAt };
}

/** The greatest multiple of these measures that still means something: no share above 1, and no factor below 0. */
export function greatestStrength(measures: readonly Measure[]): number {
  const limits = measures.map((measure) => {
    if (measure.to !== undefined) return 1;
    if ((measure.reduce ?? measure.cutTravel) !== undefined) return 1 / Math.max(...amountsOf(measure));
    const least = measure.factor === undefined ? 1 : Math.min(...amountsOf(measure));
    return least < 1 ? 1 / (1 - least) : Infinity;
  });
  const limit = Math.min(...limits);
  return limit < Infinity ? limit : MOST_STRENGTH;
}

/** A measure's amount at a strength. `usual` is the value that its parameter has without it. */
export function amountAtStrength(
  { reduce, vaccinate, factor, to, import: imports }: Measure,
  strength: number,
  usual: number,
): number | null {
  const amount = reduce ?? vaccinate ?? factor ?? to ?? imports;
  if (typeof amount !== "number") return null;
  const neutral = to !== undefined ? usual : factor !== undefined ? 1 : 0;
  return imports === undefined ? neutral + strength * (amount - neutral) : amount;
}
