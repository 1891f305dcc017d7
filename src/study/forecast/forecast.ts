import type { Series } from "../../data/series.ts";
import { attempt, type Attempt } from "../../errors/attempt.ts";
import { savedNotices } from "../../errors/saved-notices.ts";
import { toRegions } from "../../infer/by-region.ts";
import { runJob, type Job, type RunControl } from "../../numerics/jobs.ts";
import { finishForecasts } from "./finish.ts";
import { chooseMethods, ENSEMBLE, isSlow } from "./methods.ts";
import { type ForecastShortcuts, type OwnOptions, ownPart, type OwnPart, type Reach } from "./own-part.ts";
import { gather } from "./regions.ts";
import type { ForecastResult } from "./result.ts";
import { sharingOf, type SharingOptions } from "./sharing.ts";

export interface ForecastOptions extends OwnOptions, SharingOptions {}

/** As `forecast`, for one series alone and on the calling thread. */
export function forecastSeries(
  series: Series,
  options: OwnOptions = {},
  shortcuts?: ForecastShortcuts,
): ForecastResult {
  return finishForecasts([ownPart(series, options, shortcuts)])[0];
}

/** Earlier releases saved a finished forecast for each region. It is kept as it is. */
export const forecastJob: Job<OwnOptions & Reach, Series, Attempt<OwnPart | ForecastResult>> = {
  name: "forecast",
  prepare: (options) => (series) => attempt(() => ownPart(series, options)),
  migrate(saved) {
    if ("refusal" in saved || "made" in saved.result) return undefined;
    const regions = saved.result.regions.map((region) => ({
      ...region,
      concerns: region.concerns ?? savedNotices(region.warnings),
    }));
    return { result: { ...saved.result, regions } };
  },
};

/**
 * Weekly totals for the weeks after the data, as the forecast hubs' 23 quantiles, with the method's recent track record.
 * Weeks end on the last date read. Late counts are first corrected by a nowcast. The ensemble learns from earlier years
 * and from the other regions. For current counts, such as beds in use, it gives the count on each week's last day.
 *
 * @example const { forecasts } = await forecast(series, { horizon: 4 });
 */
export async function forecast(
  data: Series | readonly Series[],
  options: ForecastOptions = {},
  control?: RunControl,
): Promise<ForecastResult> {
  return forecastAhead(data, options, control);
}

/** As `forecast`, with a `reach`. */
export async function forecastAhead(
  data: Series | readonly Series[],
  { borrow, related, ...options }: ForecastOptions & Reach,
  control?: RunControl,
): Promise<ForecastResult> {
  const regions = toRegions(data);
  const choices = chooseMethods([options.model ?? ENSEMBLE], options);
  const sharing = sharingOf({ borrow, related }, regions, choices);
  const own = await runJob({ ...forecastJob, heavy: choices.some(isSlow) }, options, regions, control);
  const parts = own.flatMap((tried) => ("result" in tried && "made" in tried.result ? tried.result : []));
  const finished = finishForecasts(parts, sharing);
  const attempts = own.map((tried) =>
    "refusal" in tried
      ? tried
      : { result: "made" in tried.result ? finished[parts.indexOf(tried.result)] : tried.result },
  );
  const { results, warnings } = gather(regions, attempts, (result) => result.regions[0].concerns);
  return {
    ...results[0],
    forecasts: results.flatMap((result) => result.forecasts),
    regions: results.flatMap((result) => result.regions),
    warnings,
  };
}
