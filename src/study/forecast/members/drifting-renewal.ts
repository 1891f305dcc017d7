// The model behind `situation`, as a forecaster. It reads a steep rise from the shape of single days, where the trends
// see only that one week's total is larger than another's.
import type { Series } from "../../../data/series.ts";
import { attempt } from "../../../errors/attempt.ts";
import { timingsOf } from "../../../infer/rt/timings.ts";
import { estimateTransmission } from "../../../infer/rt/transmission.ts";
import { toReports } from "../../../observe/reports.ts";
import type { Situation } from "../situation.ts";
import { steepness } from "../take-off.ts";
import { GENERATION, renewFrom } from "./renewal.ts";

export const DRIFTING_RENEWAL = "drifting-renewal";

/** The latest counts that are fitted. */
const FITTED = { days: 28, weeks: 8 };
const GREATEST_WEIGHT = 0.25;

/** Its share of the ensemble. Elsewhere than in a steep rise of daily counts it adds little, and it costs a fit. */
export function steepWeight(situation: Situation): number {
  return situation.perWeek === 7 ? GREATEST_WEIGHT * steepness(situation.totals) : 0;
}

/** Fits the renewal equation with a drifting R, and runs on from its last R and infections as `renewal` does. */
export function driftingRenewal(
  { counts, perWeek, trend, totals, usualTotal }: Situation,
  weeks: number,
): number[] | undefined {
  const values = Array.from(counts.subarray(perWeek === 7 ? -FITTED.days : -FITTED.weeks), Math.round);
  const series: Series = { kind: "incidence", time: values.map((_, row) => ((row + 1) * 7) / perWeek), values };
  const timings = timingsOf(series, { generationTime: GENERATION.mean, generationSd: GENERATION.sd, timeUnit: "day" });
  const tried = attempt(() => estimateTransmission(series, toReports(series, "day"), null, timings));
  if ("refusal" in tried) return undefined;
  const { logRt, infections } = tried.result;
  const usual = Math.max(usualTotal, steepness(totals) * totals[totals.length - 1]);
  const path = renewFrom(infections.estimate, trend.level, logRt.estimate[logRt.estimate.length - 1], usual, weeks);
  return path.every(Number.isFinite) ? path : undefined;
}
