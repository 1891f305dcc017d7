import type { Series } from "../../data/series.ts";
import { InputError } from "../../errors/input-error.ts";
import { messagesOf } from "../../errors/notice.ts";
import type { NowcastOptions } from "../../infer/nowcast/result.ts";
import { type TimingOptions, timingsOf } from "../../infer/rt/timings.ts";
import { regionCourses } from "../../infer/rt/regions.ts";
import { runJob, type RunControl } from "../../numerics/jobs.ts";
import { finishForecasts } from "../forecast/finish.ts";
import { LEVELS } from "../forecast/levels.ts";
import { checkHorizon } from "../forecast/methods.ts";
import { toRegions } from "../../infer/by-region.ts";
import { ranksOf } from "./ranking.ts";
import { situationJob } from "./region.ts";
import type { SituationResult } from "./result.ts";
import { totalAmong } from "./total.ts";
import { mergedWarnings } from "../../infer/rt/warnings.ts";

export interface SituationOptions extends TimingOptions, NowcastOptions {
  /** The weeks to forecast; 4 by default. */
  horizon?: number;
  /** False estimates each region from its own counts alone. */
  borrow?: boolean;
}

/**
 * Whether an epidemic is growing now, in each region: Rt and infections by date of infection, what the latest counts
 * will become, and a forecast. It needs no seed, and the result is the same on any number of threads.
 *
 * @example const { regions } = await situation(series, { generationTime: 5, delay: "lognormal(6, 3)" });
 */
export async function situation(
  data: Series | readonly Series[],
  options: SituationOptions = {},
  control?: RunControl,
): Promise<SituationResult> {
  const all = toRegions(data);
  const { reportDelay, asOf, timeUnit } = options;
  const timings = timingsOf(all[0], options);
  const settings = { timings, late: { reportDelay, asOf, timeUnit }, horizon: checkHorizon(options) };
  const found = await runJob(situationJob, settings, all, control);
  const parts = found.flatMap(({ ahead }) => ahead ?? []);
  const finished = finishForecasts(parts, { borrow: options.borrow });
  const own = found.map(({ course, ahead, ...rest }) => ({
    course,
    rest: ahead ? { ...rest, forecasts: finished[parts.indexOf(ahead)].forecasts } : rest,
  }));
  const courses = regionCourses(
    own.map(({ course }) => course),
    timings.assumed,
    options.borrow,
  );
  if (own.every(({ rest }) => rest.counts.length === 0)) throw new InputError(courses[0].failure ?? "");
  const total = totalAmong(own.map(({ rest }) => rest.counts));
  const unranked = own.map(({ rest: { region, regionName, name, population, ...rest } }, at) => ({
    region,
    regionName,
    name,
    population,
    isTotal: at === total,
    ...courses[at],
    ...rest,
  }));
  const ranks = ranksOf(unranked);
  const regions = unranked.map((region, at) => ({ ...region, rank: ranks[at] }));
  const warnings = [...mergedWarnings(regions), ...messagesOf(timings.notices)];
  return { format: 1, levels: [...LEVELS], assumed: timings.assumed, regions, warnings };
}
