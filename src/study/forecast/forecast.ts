import { saysRate } from "../../data/layout/vocabulary.ts";
import type { Series } from "../../data/series.ts";
import { InputError } from "../../errors/input-error.ts";
import { messagesOf, notice, passedOn, type Notice } from "../../errors/notice.ts";
import { option } from "../../errors/option.ts";
import { savedNotices } from "../../errors/saved-notices.ts";
import { countOf } from "../../errors/wording.ts";
import { nowcastOf } from "../../infer/nowcast/nowcast.ts";
import type { Nowcast, NowcastOptions } from "../../infer/nowcast/result.ts";
import type { Estimate } from "../../numerics/estimate.ts";
import { localOnly } from "../../observe/local-only.ts";
import { firstDayOf, toReports, usualDays, type Report, type Reports, type TimeUnit } from "../../observe/reports.ts";
import { runJob, type Job, type RunControl } from "../../numerics/jobs.ts";
import { plateauConcern, recordConcerns, runawayConcerns, situationConcerns, summedRate } from "./cautions.ts";
import { LONGEST_PAUSE_DAYS } from "../../observe/cleaning.ts";
import { Forecaster, type Method } from "./forecaster.ts";
import { eventualRows, settledReports, totalOf } from "./late-rows.ts";
import { LEVELS } from "./levels.ts";
import { MEMBERS } from "./members/member-table.ts";
import {
  checkHorizon,
  chooseMethods,
  ENSEMBLE,
  isFitted,
  type Choice,
  methodFor,
  nameOf,
  TESTED_HORIZON,
  type MethodOptions,
} from "./methods.ts";
import { peopleLeftConcerns } from "./people-left.ts";
import { attempt, type Attempt } from "../../errors/attempt.ts";
import { toRegions } from "../../infer/by-region.ts";
import { gather } from "./regions.ts";
import { replay, type PastForecast } from "./replay.ts";
import { addTallies, summarize, type Scores } from "./scoring.ts";
import { FEWEST_WEEKS, situationOn } from "./situation.ts";
import { weeklyTotals } from "./weekly-totals.ts";

export interface ForecastOptions extends MethodOptions, NowcastOptions {
  /** "ensemble" (the default), one of its members, "baseline", a catalogue model's name, or a model. */
  model?: Choice;
}

/** A forecast's options, where a hub needs it to run on to the end of a season. */
export interface ReachOptions extends ForecastOptions {
  /** The weeks to forecast, in place of `horizon`, and up to a year. */
  reach?: number;
}

/** What a caller that forecasts as part of a larger result has already made, or can do without. */
export interface ForecastShortcuts {
  /** The series' nowcast, or null if it has none. The weeks then follow the nowcast's last row. */
  nowcast?: Nowcast | null;
  /** False leaves out the track record, which takes most of the time. */
  trackRecord?: boolean;
}

/** The distribution of one week's eventual total. Horizon 1 is the first week after the data. */
export interface WeekForecast {
  region: string | null;
  horizon: number;
  targetEndDate: string | number;
  /** One for each of the result's levels. */
  quantiles: number[];
}

/** How the same method did on the same series, from each recent week and with only the data up to that week. */
export interface TrackRecord extends Scores {
  byHorizon: (Scores & { horizon: number })[];
  history: PastForecast[];
}

/** What stands behind one region's forecast. */
export interface ForecastBasis {
  region: string | null;
  /** What was counted. */
  name: string | null;
  /**
   * The latest weeks as reported. The total is null where a day is missing. A week with reports still to come has
   * `eventual`. That is null only in results of earlier versions, where nothing said how many.
   */
  weeks: { end: string | number; total: number | null; eventual?: Estimate | null }[];
  /** Each member's share of the ensemble and its central total for each horizon. Empty for any other model. */
  members: { name: string; weight: number; totals: number[] }[];
  /** Null where the series is too short to have one. */
  trackRecord: TrackRecord | null;
  /** Its own, with their messages in `warnings`. The result's warnings merge those of all regions. */
  concerns: Notice[];
  warnings: string[];
}

export interface ForecastResult {
  model: string;
  levels: number[];
  forecasts: WeekForecast[];
  regions: ForecastBasis[];
  warnings: string[];
}

const SHOWN_WEEKS = 30;
const RECORD_WEEKS = 26;
const FITTED_RECORD_WEEKS = 8;
const SHORTEST_RECORD = 4;

/** A series' reports, if they come often enough to give weekly totals. */
export function weeklyReports(series: Series, timeUnit?: TimeUnit): Reports {
  const reports = toReports(series, timeUnit);
  const step = usualDays(reports.rows);
  if (step > 7)
    throw new InputError(
      `Most counts cover ${step} days, but a forecast of weekly totals needs daily or weekly counts.`,
    );
  return reports;
}

function refuseTooFew({ rows, lastDay, timeOf }: Reports, usable: readonly Report[]): never {
  if (usable.length < rows.length && situationOn(rows, lastDay))
    throw new InputError(
      `Without its last ${countOf(rows.length - usable.length, "count")}, which may be incomplete, the series has too little for a forecast. ` +
        `Give more data, or ${option("reportDelay")} if it is known.`,
    );
  const lastCount = rows[rows.length - 1].end;
  if (lastDay - lastCount > LONGEST_PAUSE_DAYS)
    throw new InputError(
      `The last count is at ${timeOf(lastCount)}, over ${LONGEST_PAUSE_DAYS} days before the series ends. ` +
        `Give ${option("to", timeOf(lastCount))} to forecast from there.`,
    );
  const days = lastCount - firstDayOf(rows.find(({ end }) => end > lastDay - 364) ?? rows[0]) + 1;
  throw new InputError(
    `The series is too short: its counts cover ${countOf(days, "day")}, and a forecast needs ${7 * FEWEST_WEEKS}. ` +
      `Give more data, or ${option("timeUnit", "week")} if its times count weeks.`,
  );
}

function trackRecordOf(method: Method, forecaster: Forecaster, reports: Reports, weeks: number): TrackRecord | null {
  const origins = Array.from({ length: weeks }, (_, week) => reports.lastDay - 7 * (weeks - week));
  const { tallies, history } = replay(method, forecaster, reports, origins);
  const scores = summarize([addTallies(tallies)]);
  if (!scores || tallies[0].forecasts < SHORTEST_RECORD) return null;
  const byHorizon = tallies.flatMap((tally, week) => {
    const own = summarize([tally]);
    return own ? { horizon: week + 1, ...own } : [];
  });
  return { ...scores, byHorizon, history };
}

function membersOf(forecaster: Forecaster, origin: number): ForecastBasis["members"] {
  const [weights, totals] = [forecaster.weights(origin), forecaster.memberTotals(origin)];
  return MEMBERS.map(({ name }, index) => ({ name, weight: weights[index], totals: totals[index] }));
}

/** As `forecast`, for one series and on the calling thread. */
export function forecastSeries(
  series: Series,
  options: ReachOptions = {},
  shortcuts: ForecastShortcuts = {},
): ForecastResult {
  const horizon = options.reach ?? checkHorizon(options);
  const [choice] = chooseMethods([options.model ?? ENSEMBLE], options);
  const reports = weeklyReports(shortcuts.nowcast?.series ?? series, options.timeUnit);
  const { rows, lastDay, timeOf, daysPerUnit } = reports;
  const { nowcast = nowcastOf(series, options) } = shortcuts;
  const { central, versions, plateau, least } = eventualRows(reports, nowcast);
  const forecaster = new Forecaster(central, horizon, series.population, { origin: lastDay, rows: versions, least });
  const situation = forecaster.situation(lastDay) ?? refuseTooFew(reports, central);
  const { method, failure } = methodFor(choice, forecaster, options, { population: series.population, daysPerUnit });
  const quantiles = method(lastDay);
  if (!quantiles)
    throw new InputError(
      `${nameOf(choice)} gives no forecast. ${failure()} Leave out ${option("model")} for the ensemble.`,
    );

  const region = series.region ?? null;
  const recordWeeks = isFitted(choice) ? FITTED_RECORD_WEEKS : RECORD_WEEKS;
  const trackRecord =
    shortcuts.trackRecord === false
      ? null
      : trackRecordOf(method, forecaster, settledReports(reports, nowcast), recordWeeks);
  const weeks = weeklyTotals(rows, lastDay, SHOWN_WEEKS).map((total, week, all) => {
    const end = lastDay - 7 * (all.length - 1 - week);
    const eventual = nowcast && !Number.isNaN(total) ? totalOf(reports, nowcast, end).eventual : undefined;
    return { end: timeOf(end), total: Number.isNaN(total) ? null : total, ...(eventual && { eventual }) };
  });
  const members = choice === ENSEMBLE ? membersOf(forecaster, lastDay) : [];
  const concerns = [
    ...passedOn("data", reports.warnings),
    ...localOnly(series),
    ...(saysRate(series.name ?? "") && usualDays(rows) === 1 ? [summedRate()] : []),
    ...(nowcast?.concerns ?? []),
    ...(plateau ? [plateauConcern(timeOf(plateau.end), plateau.count)] : []),
    ...situationConcerns(situation, central.at(-1)?.end !== rows[rows.length - 1].end),
    ...(weeks.slice(-4).some(({ total }) => total === null)
      ? [notice("data", "interpolated", "Recent weeks lack days, which were interpolated.")]
      : []),
    ...peopleLeftConcerns(quantiles, forecaster.peopleLeft(lastDay), series.population),
    ...runawayConcerns(quantiles, situation),
    ...(trackRecord ? recordConcerns(trackRecord) : []),
    ...(horizon > TESTED_HORIZON
      ? [
          notice("model", "untested-horizon", `Forecasts beyond ${TESTED_HORIZON} weeks have not been validated.`, {
            horizon,
          }),
        ]
      : []),
  ];
  const warnings = messagesOf(concerns);
  return {
    model: nameOf(choice),
    levels: [...LEVELS],
    forecasts: quantiles.map((own, week) => ({
      region,
      horizon: week + 1,
      targetEndDate: timeOf(lastDay + 7 * (week + 1)),
      quantiles: own,
    })),
    regions: [{ region, name: series.name ?? null, weeks, members, trackRecord, concerns, warnings }],
    warnings,
  };
}

export const forecastJob: Job<ForecastOptions, Series, Attempt<ForecastResult>> = {
  name: "forecast",
  prepare: (options) => (series) => attempt(() => forecastSeries(series, options)),
  migrate(saved) {
    if ("refusal" in saved || saved.result.regions[0].concerns) return undefined;
    const regions = saved.result.regions.map((region) => ({ ...region, concerns: savedNotices(region.warnings) }));
    return { result: { ...saved.result, regions } };
  },
};

/**
 * Weekly totals for the weeks after the data, as the forecast hubs' 23 quantiles, with the method's recent track record.
 * Weeks end on the last date read. Late counts are first corrected by a nowcast. Each region is forecast from its own counts alone.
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
  options: ReachOptions,
  control?: RunControl,
): Promise<ForecastResult> {
  const regions = toRegions(data);
  const heavy = chooseMethods([options.model ?? ENSEMBLE], options).some(isFitted);
  const attempts = await runJob({ ...forecastJob, heavy }, options, regions, control);
  const { results, warnings } = gather(regions, attempts, (result) => result.regions[0].concerns);
  return {
    ...results[0],
    forecasts: results.flatMap((result) => result.forecasts),
    regions: results.flatMap((result) => result.regions),
    warnings,
  };
}
