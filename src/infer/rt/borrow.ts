// Regions' Rt move together, so where a region's own counts are few, the others say something of it. On each day, each
// region's logarithm of Rt is drawn towards the others' mean by how much of its doubt is its own, against how much
// regions differ (Fay and Herriot 1979).
import { NORMAL_95, normalQuantile } from "../../numerics/normal.ts";
import { mean, quantile, sum } from "../../numerics/statistics.ts";
import type { Transmission } from "./transmission.ts";

const FEWEST_REGIONS = 5;
/** Regions differ by at least this sd. */
const LEAST_SPREAD = 0.04;
/** What they have in common is taken to stray from an Rt of 1 by at least this sd. */
const LEAST_COMMON = 0.06;
/** The regions' spread is averaged over so many days on either side. */
const REACH = 7;
/** Of the variance of well-measured regions, this share is taken as an error that all share, such as a turn not yet seen. */
const [WELL_MEASURED, SHARED] = [0.2, 0.5];
/** The chance that a region goes its own way, as with an outbreak of its own, and the sd of how far. */
const [OWN_WAY, OWN_SPREAD] = [0.15, 0.35];
/** In days: estimates so far apart have errors of their own. */
const EARLIER_LOOKS = [14, 28];
/** A region is the total of the others if it is within this share of their sum. */
const TOTAL = 0.03;

/** One region on one day. */
interface Reading {
  region: number;
  at: number;
  estimate: number;
  variance: number;
}

/** A transmission, with the weight of other regions on the latest day that its reports inform. */
export type Borrowed = Transmission & { borrowed: number };

/** A national row beside its states holds nothing that they do not. */
function totalAmong(all: readonly (Transmission | null)[]): number {
  const sizes = all.map((own) => sum(own?.infections.estimate ?? []));
  return sizes.findIndex((size) => Math.abs(2 * size - sum(sizes)) < TOTAL * size);
}

function readingsByDay(all: readonly (Transmission | null)[]): Map<number, Reading[]> {
  const days = new Map<number, Reading[]>();
  const total = totalAmong(all);
  all.forEach((own, region) => {
    if (!own || own.bears === "none" || region === total) return;
    own.logRt.estimate.forEach((estimate, at) => {
      const variance = ((own.logRt.upper[at] - own.logRt.lower[at]) / (2 * NORMAL_95)) ** 2;
      const day = own.firstDay + at;
      if (!days.has(day)) days.set(day, []);
      days.get(day)?.push({ region, at, estimate, variance });
    });
  });
  return new Map([...days].filter(([, readings]) => readings.length >= FEWEST_REGIONS).sort(([a], [b]) => a - b));
}

/** The mean and variance of the estimates. Each has been smoothed, so their own errors are not taken off it. */
function momentsOf(readings: readonly Reading[]): { centre: number; spread: number } {
  const weights = readings.map(({ variance }) => 1 / (variance + LEAST_SPREAD ** 2));
  const average = (read: (reading: Reading) => number): number =>
    sum(readings.map((reading, k) => weights[k] * read(reading))) / sum(weights);
  const centre = average(({ estimate }) => estimate);
  const spread = (average(({ estimate }) => (estimate - centre) ** 2) * readings.length) / (readings.length - 1);
  return { centre, spread };
}

/** The log Bayes factor for a region's own way, from its gap to the others and the variance of that if it is like them. */
function evidenceOfOwnWay(gap: number, variance: number): number {
  const wider = variance + OWN_SPREAD ** 2;
  return (Math.log(variance / wider) + gap ** 2 * (1 / variance - 1 / wider)) / 2;
}

/** Having differed before counts against a region's being alike. Having been alike does not count for it. */
function chanceOfOwnWay(evidence: readonly number[], at: number): number {
  const total = evidence[at] + sum(EARLIER_LOOKS.map((back) => Math.max(0, evidence[at - back] ?? 0)));
  return OWN_WAY / (OWN_WAY + (1 - OWN_WAY) * Math.exp(-total));
}

function borrowOn(
  readings: readonly Reading[],
  spread: number,
  results: (Borrowed | null)[],
  evidence: number[][],
): void {
  const variances = readings.map(({ variance }) => variance);
  const shared = Math.min(SHARED * quantile(variances, WELL_MEASURED), ...variances);
  const weights = variances.map((variance) => 1 / (variance - shared + spread));
  const [weight, weighted] = [sum(weights), sum(readings.map(({ estimate }, k) => weights[k] * estimate))];
  readings.forEach(({ region, at, estimate, variance }, k) => {
    const result = results[region] as Borrowed;
    const others = weight - weights[k];
    const gap = (weighted - weights[k] * estimate) / others - estimate;
    const own = variance - shared;
    const apart = spread + 1 / others;
    const share = own / (own + apart);
    const narrowing = Math.sqrt((variance - share * own) / variance);
    evidence[region][at] = evidenceOfOwnWay(gap, own + apart);
    const alone = chanceOfOwnWay(evidence[region], at);
    // The tail of the region's own law that holds 2.5% of the two laws' mixture, in half-widths of its own interval.
    const ownReach = alone > 0.05 ? normalQuantile(1 - 0.025 / alone) / NORMAL_95 : undefined;
    const { logRt } = result;
    const centre = (logRt.estimate[at] = estimate + (1 - alone) * share * gap);
    for (const ends of [logRt.lower, logRt.upper]) {
      const half = ends[at] - estimate;
      const reaches = [centre + narrowing * half, ...(ownReach === undefined ? [] : [estimate + ownReach * half])];
      ends[at] = half > 0 ? Math.max(...reaches) : Math.min(...reaches);
    }
    if (at === result.informed) result.borrowed = (1 - alone) * share;
  });
}

export const unborrowed = (own: Transmission | null): Borrowed | null => own && { ...own, borrowed: 0 };

/** Each region's Rt in the light of the others'. Its infections stay its own. */
export function borrowStrength(all: readonly (Transmission | null)[]): (Borrowed | null)[] {
  const results = all.map((own) => unborrowed(own && { ...own, logRt: structuredClone(own.logRt) }));
  const days = readingsByDay(all);
  const moments = new Map([...days].map(([day, readings]) => [day, momentsOf(readings)]));
  const common = mean([...moments.values()].map(({ centre }) => centre ** 2)) + LEAST_COMMON ** 2;
  const evidence = all.map((): number[] => []);
  for (const [day, readings] of days) {
    const near = Array.from({ length: 2 * REACH + 1 }, (_, k) => moments.get(day - REACH + k)?.spread ?? []).flat();
    const spread = Math.max(mean(near), moments.get(day)?.spread ?? 0) + LEAST_SPREAD ** 2;
    // A region's own fit already knows how far Rt usually strays. The others add only what is closer than that.
    borrowOn(readings, spread * (1 + spread / common), results, evidence);
  }
  return results;
}
