import type { Series } from "../../data/series.ts";
import { daysInUnit } from "../../data/time-unit.ts";
import { attempt, type Attempt } from "../../errors/attempt.ts";
import { InputError } from "../../errors/input-error.ts";
import { type Job, runJob, type RunControl } from "../../numerics/jobs.ts";
import { toReports } from "../../observe/reports.ts";
import { toRegions } from "../by-region.ts";
import { nowcastOf } from "../nowcast/nowcast.ts";
import type { Nowcast, NowcastOptions } from "../nowcast/result.ts";
import type { Assumed, RegionCourse } from "./course.ts";
import { failedCourse, ownCourse, type OwnCourse, regionCourses } from "./regions.ts";
import { mergedWarnings } from "./warnings.ts";
import { type TimingOptions, type Timings, timingsOf } from "./timings.ts";
import { chooseSerialInterval, estimateWindows, type WindowOptions, type Windows } from "./windows.ts";

export interface RtOptions extends WindowOptions, NowcastOptions, Pick<TimingOptions, "delay" | "delayRange"> {}

/** The course is that of `situation`, with the serial interval as the generation time. Its `warnings` end with the windows'. */
export interface RtResult extends RegionCourse, Windows {
  region: string | null;
  /** The name in full, where `region` is a code and the table of populations has its name. */
  regionName: string | null;
  assumed: Assumed;
}

export interface RtByRegionOptions extends RtOptions {
  /** False estimates each region from its own counts alone. */
  borrow?: boolean;
}

export interface RtByRegion {
  /** In the order given. One whose counts allow no windows has none, and its `failure` says why. */
  regions: RtResult[];
  warnings: string[];
}

type OwnRt = Windows & Pick<RtResult, "region" | "regionName"> & { course: OwnCourse };

/** A window is marked once a count in it is expected to change by more than this share. */
const NEARLY_FINAL = 0.05;
/** The least and the most that the renewal model takes as the sd of a generation time over its mean. */
const VARIATIONS = [0.05, 3];

function timingsFor(series: Series, options: RtOptions): Timings {
  const { mean, sd } = chooseSerialInterval(options, []);
  const { delay, delayRange, timeUnit } = options;
  const generationTime = mean / daysInUnit(series, timeUnit);
  const variation = Math.min(0.999 * VARIATIONS[1], Math.max(1.001 * VARIATIONS[0], sd / mean));
  return timingsOf(series, { generationTime, generationSd: variation * generationTime, delay, delayRange, timeUnit });
}

function firstLate(nowcast: Nowcast | null): string | number | undefined {
  const first = nowcast?.counts.find(({ share }) => share === null || share < 1 - NEARLY_FINAL);
  return first && nowcast?.series.time[first.row];
}

const namesOf = ({ region, regionName }: Series): Pick<RtResult, "region" | "regionName"> => ({
  region: region ?? null,
  regionName: regionName ?? null,
});

function ownRt(series: Series, options: RtOptions, timings: Timings, nowcast = nowcastOf(series, options)): OwnRt {
  const windows = estimateWindows(series, options, firstLate(nowcast));
  const reports = toReports(nowcast?.series ?? series, options.timeUnit);
  return { ...namesOf(series), ...windows, course: ownCourse(series, reports, nowcast, timings) };
}

function finish(all: readonly OwnRt[], { assumed }: Timings, borrow?: boolean): RtResult[] {
  const parts = all.map(({ course, ...windows }) => ({ course, windows }));
  const courses = regionCourses(
    parts.map(({ course }) => course),
    assumed,
    borrow,
  );
  return parts.map(({ windows }, at) => ({
    ...windows,
    assumed,
    ...courses[at],
    warnings: [...courses[at].warnings, ...windows.windowWarnings],
  }));
}

/** As `estimateRt`, for a caller with timings and a nowcast of its own. The serial interval then serves the windows alone. */
export function rtWith(series: Series, options: RtOptions, timings: Timings, nowcast: Nowcast | null): RtResult {
  return finish([ownRt(series, options, timings, nowcast)], timings)[0];
}

/**
 * The reproduction number over time, twice over: by date of infection, allowing for late and lumpy reports, with a
 * verdict on the trend; and in `windows`, by the plain method of Cori et al. 2013.
 *
 * @example const { trend, latest, windows } = estimateRt(series, { serialMean: 2.6, serialSd: 1.5 });
 */
export function estimateRt(series: Series, options: RtOptions = {}): RtResult {
  toReports(series, options.timeUnit);
  return rtWith(series, options, timingsFor(series, options), nowcastOf(series, options));
}

export const rtJob: Job<{ options: RtOptions; timings: Timings }, Series, Attempt<OwnRt>> = {
  name: "rt",
  heavy: true,
  prepare:
    ({ options, timings }) =>
    (series) =>
      attempt(() => ownRt(series, options, timings)),
};

/** As `estimateRt`, for many regions, of which the small borrow strength from the rest. */
export async function rtByRegion(
  data: readonly Series[],
  { borrow, ...options }: RtByRegionOptions = {},
  control?: RunControl,
): Promise<RtByRegion> {
  const all = toRegions(data);
  const timings = timingsFor(all[0], options);
  const attempts = await runJob(rtJob, { options, timings }, all, control);
  const like = attempts.find((tried) => "result" in tried)?.result;
  const own = attempts.map((tried, at): OwnRt => {
    if ("result" in tried) return tried.result;
    if (!like) throw new InputError(`${all[at].region ?? "Series 1"}: ${tried.refusal}`);
    return { ...like, ...namesOf(all[at]), windows: [], windowWarnings: [], course: failedCourse(tried.refusal) };
  });
  const regions = finish(own, timings, borrow);
  return { regions, warnings: mergedWarnings(regions) };
}
