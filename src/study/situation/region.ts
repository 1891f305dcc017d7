// All that can be said of one region from its own counts.
import type { Series } from "../../data/series.ts";
import { timeAxis } from "../../data/time-axis.ts";
import { notice } from "../../errors/notice.ts";
import { nowcastOf } from "../../infer/nowcast/nowcast.ts";
import type { Nowcast, NowcastOptions } from "../../infer/nowcast/result.ts";
import type { RegionCourse } from "../../infer/rt/course.ts";
import type { Timings } from "../../infer/rt/timings.ts";
import { failedCourse, ownCourse, type OwnCourse } from "../../infer/rt/regions.ts";
import type { Job } from "../../numerics/jobs.ts";
import { quantileOfSorted } from "../../numerics/statistics.ts";
import { toReports } from "../../observe/reports.ts";
import { horizonConcerns } from "../forecast/cautions.ts";
import { LEVELS } from "../forecast/levels.ts";
import { ownPart, type OwnPart } from "../forecast/own-part.ts";
import { peopleLeft, peopleLeftConcerns } from "../forecast/people-left.ts";
import { attempt } from "../../errors/attempt.ts";
import { countedIn } from "./counted.ts";
import { latestWeekOf } from "./latest-week.ts";
import type { NowcastRow, RegionSituation } from "./result.ts";

export interface SituationSettings {
  timings: Timings;
  late: NowcastOptions;
  horizon?: number;
}

/** Plain data, so that it can leave a thread or be saved. */
export interface OwnSituation extends Omit<RegionSituation, keyof RegionCourse | "isTotal" | "rank"> {
  course: OwnCourse;
  /** What `forecasts` are made from once every region is in. Earlier releases saved the forecasts themselves. */
  ahead?: OwnPart;
}

function nowcastRows({ counts, series }: Nowcast): NowcastRow[] {
  return counts.map(({ row, reported, draws }) => {
    const sorted = draws.toSorted();
    return { date: series.time[row], reported, quantiles: LEVELS.map((level) => quantileOfSorted(sorted, level)) };
  });
}

const unknown = (series: Series): Omit<OwnSituation, "course"> => ({
  region: series.region ?? null,
  regionName: series.regionName ?? null,
  name: series.name ?? null,
  counted: countedIn(series),
  population: series.population ?? null,
  counts: [],
  latestWeek: null,
  nowcast: [],
  late: null,
  forecasts: [],
});

function situationOf(given: Series, { timings, late, horizon }: SituationSettings): OwnSituation {
  toReports(given, late.timeUnit);
  const nowcast = nowcastOf(given, late);
  const series = nowcast?.series ?? given;
  const reports = toReports(series, late.timeUnit);
  const course = ownCourse(given, reports, nowcast, timings);
  const ahead = attempt(() => ownPart(given, { ...late, horizon }, { nowcast, trackRecord: false }));
  // What the forecast says of its own record and members belongs to `forecast`.
  const aboutForecast =
    "refusal" in ahead
      ? [notice("data", "no-forecast", `There is no forecast. ${ahead.refusal}`)]
      : [
          ...ahead.result.basis.concerns.filter(({ code }) => code === "backlog"),
          ...horizonConcerns(ahead.result.horizon),
        ];
  const isOfPeople = series.kind !== "prevalence" && countedIn(given) !== "rate";
  const left = peopleLeft(reports.rows, reports.rows[reports.rows.length - 1].end, series.population);
  const tooMany = isOfPeople && left < 0 ? peopleLeftConcerns([], left, series.population) : [];
  const { spans } = timeAxis(series);
  return {
    ...unknown(given),
    counts: series.values.map((count, row) => ({
      date: series.time[row],
      days: Math.max(1, Math.round(spans[row] * reports.daysPerUnit)),
      count: Number.isNaN(count) ? null : count,
    })),
    latestWeek: latestWeekOf(given, reports, nowcast),
    nowcast: nowcast ? nowcastRows(nowcast) : [],
    late: nowcast && { basis: nowcast.basis, asOf: nowcast.asOf, delay: nowcast.delay },
    ...("result" in ahead && { ahead: ahead.result }),
    course: { ...course, concerns: [...tooMany, ...course.concerns, ...aboutForecast] },
  };
}

export const situationJob: Job<SituationSettings, Series, OwnSituation> = {
  name: "situation",
  heavy: true,
  prepare: (settings) => (series) => {
    const tried = attempt(() => situationOf(series, settings));
    return "result" in tried ? tried.result : { ...unknown(series), course: failedCourse(tried.refusal) };
  },
};
