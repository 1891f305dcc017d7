// Outcomes are the cases of each period, times its ratio, delayed. The logarithm of the ratio is a random walk over the
// periods, and is integrated out by Laplace's approximation.
import { dampedNewton, type Expansion } from "../../numerics/damped-newton.ts";
import { cholesky, dot, solveCholesky, zeroMatrix, zeros, type Matrix } from "../../numerics/linear.ts";
import { sum } from "../../numerics/statistics.ts";
import type { Noise } from "../../observe/noise/noise.ts";
import { firstDayOf } from "../../observe/reports.ts";
import type { SeenBy } from "./given-delay.ts";
import type { PairedCounts } from "./paired-counts.ts";

/** The days before the series from which outcomes may still come, and the sd of the logarithm of how many do. */
const [EARLIER_DAYS, EARLIER_SD] = [150, 0.7];
/** Outcomes a day that no case explains, so that a stray one has a chance. */
const STRAY = 1e-3;
const NEGLIGIBLE = 1e-5;

/** What a delay makes of the cases. Period 0 stands for cases before the series began; the real ones follow. */
export interface Exposure {
  /** For each stretch, the outcomes that periods `from` onwards would give at a ratio of 1. */
  rows: { from: number; values: number[]; stray: number }[];
  /** For each period: its cases, those whose outcome would fall in a stretch, and those whose outcome is yet to come. */
  cases: number[];
  seen: number[];
  waiting: number[];
}

/** A quantity whose logarithm is normal. */
export interface LogNormal {
  log: number;
  sd: number;
}

export interface PathData {
  observed: Float64Array;
  noise: Noise;
}

export interface PathSetting {
  /** The sd of a step of the path. */
  wander: number;
  /** The sd of a trend, which adds the same to every step. */
  trend: number;
  dispersion: number;
}

export interface PathFit {
  logEvidence: number;
  /** The logarithm of each period's ratio. */
  point: number[];
  expected: Float64Array;
  /** The overall ratio and its part so far, each real period's, and the outcomes still to come. */
  describe(): { overall: LogNormal; soFar: LogNormal; periods: LogNormal[]; awaited: number };
}

/** If the series starts midway through an outbreak, its first week is carried backwards, with its growth. */
export function exposureOf(
  { cases, stretches }: PairedCounts,
  spans: readonly [number, number][],
  seenBy: SeenBy,
  isMidway: boolean,
): Exposure {
  const [opening, next] = [0, 7].map((day) => sum(cases.subarray(day, day + 7)) / 7);
  const growth = Math.max(0, Math.log((next + 0.1) / (opening + 0.1)) / 7);
  const exposure: Exposure = {
    rows: stretches.map(({ days }) => ({ from: -1, values: [], stray: STRAY * days })),
    cases: zeros(spans.length + 1),
    seen: zeros(spans.length + 1),
    waiting: zeros(spans.length + 1),
  };
  let firstOpen = 0;
  [[isMidway ? -EARLIER_DAYS : 0, -1], ...spans].forEach(([from, to], period) => {
    for (let day = from; day <= to; day++) {
      const count = day < 0 ? opening * Math.exp(growth * (day - 3)) : cases[day];
      if (day >= 0) {
        exposure.cases[period] += count;
        exposure.waiting[period] += count * (1 - seenBy(cases.length - 1 - day));
      }
      while (stretches[firstOpen].end < day) firstOpen++;
      for (let i = firstOpen; i < stretches.length; i++) {
        const before = seenBy(firstDayOf(stretches[i]) - 1 - day);
        if (before > 1 - NEGLIGIBLE) break;
        const [row, part] = [exposure.rows[i], count * (seenBy(stretches[i].end - day) - before)];
        if (row.from < 0) row.from = period;
        while (row.values.length <= period - row.from) row.values.push(0);
        row.values[period - row.from] += part;
        exposure.seen[period] += part;
      }
    }
  });
  return exposure;
}

/** The likeliest path. Null if it has no peak. */
export function fitPath(
  { rows, cases, seen, waiting }: Exposure,
  { observed, noise }: PathData,
  { wander, trend, dispersion }: PathSetting,
  start: readonly number[],
): PathFit | null {
  const size = cases.length;
  const stiffness = cases.map((_, k) => (k === 1 ? EARLIER_SD : wander) ** -2);
  // With the trend integrated out, the path's whole rise costs less than its steps would (Sherman and Morrison).
  const [last, loosening] = [size - 1, 1 + (size - 2) * (trend / wander) ** 2];
  const springs = [
    ...stiffness.slice(1).map((strength, k) => ({ from: k, to: k + 1, strength })),
    { from: 1, to: last, strength: -((trend / wander ** 2) ** 2) / loosening },
  ];
  const [expected, predictors, scores, weights] = [0, 1, 2, 3].map(() => new Float64Array(rows.length));
  let ratios: number[] = [];
  const value = (point: number[]): number => {
    ratios = point.map(Math.exp);
    rows.forEach(({ from, values, stray }, i) => {
      let mean = stray;
      for (let j = 0; j < values.length; j++) mean += values[j] * ratios[from + j];
      expected[i] = mean;
    });
    predictors.set(expected);
    noise.link(predictors);
    let penalty = 0;
    for (const { from, to, strength } of springs) penalty += (strength * (point[to] - point[from]) ** 2) / 2;
    return penalty - noise.logLikelihood(predictors, dispersion);
  };
  const expand = (point: number[]): Expansion => {
    const here = value(point);
    noise.differentiate(predictors, dispersion, scores, weights);
    const [gradient, curvature] = [zeros(size), zeroMatrix(size)];
    rows.forEach(({ from, values }, i) => {
      const slopes = values.map((part, j) => (part * ratios[from + j]) / expected[i]);
      for (let a = 0; a < slopes.length; a++) {
        gradient[from + a] -= scores[i] * slopes[a];
        const [row, weight] = [curvature[from + a], weights[i] * slopes[a]];
        for (let b = 0; b < slopes.length; b++) row[from + b] += weight * slopes[b];
      }
    });
    for (const { from, to, strength } of springs) {
      const pull = strength * (point[to] - point[from]);
      gradient[to] += pull;
      gradient[from] -= pull;
      curvature[to][to] += strength;
      curvature[from][from] += strength;
      curvature[to][from] -= strength;
      curvature[from][to] -= strength;
    }
    return { value: here, gradient, curvature };
  };
  const { point } = dampedNewton({ value, expand }, start, {
    tolerance: 5e-3,
    maxIterations: 40,
    longestStep: 2,
    damping: 1e-9,
  });
  const peak = expand(point);
  const factor: Matrix | null = cholesky(peak.curvature);
  if (!factor || !Number.isFinite(peak.value)) return null;
  return {
    logEvidence:
      -peak.value -
      (size - 2) * Math.log(wander) -
      Math.log(loosening) / 2 -
      sum(factor.map((row, k) => Math.log(row[k]))),
    point,
    expected,
    describe() {
      const scatter = sum(expected.map((mean) => mean + mean ** 2 / dispersion));
      // The outcomes seen, less those of earlier cases, and with those of the `counted` cases that fall in no stretch.
      const shareOf = (counted: number[]): LogNormal => {
        const unseen = ratios.map((ratio, k) => ratio * (counted[k] - seen[k]));
        const events = Math.max(sum(observed) + sum(unseen), dot(ratios, counted) / 10);
        // The path is fitted to the same counts, so its error goes with theirs.
        const shared = unseen.map((part, k) => part + 2 * ratios[k] * seen[k]);
        const variance = (scatter + dot(shared, solveCholesky(factor, unseen))) / events ** 2;
        return {
          log: Math.log(events / sum(cases)),
          sd: Math.sqrt(Math.max(variance, 1 / Math.max(events, sum(observed)))),
        };
      };
      return {
        overall: shareOf(cases),
        soFar: shareOf(cases.map((count, k) => count - waiting[k])),
        periods: point
          .map((log, k) => ({ log, sd: Math.sqrt(solveCholesky(factor, zeros(size).with(k, 1))[k]) }))
          .slice(1),
        awaited: dot(ratios, waiting),
      };
    },
  };
}
