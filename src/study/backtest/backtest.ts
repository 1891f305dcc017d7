import type { Series } from "../../data/series.ts";
import { InputError } from "../../errors/input-error.ts";
import { notice, passedOn, type Notice } from "../../errors/notice.ts";
import { option } from "../../errors/option.ts";
import { savedNotices } from "../../errors/saved-notices.ts";
import { countOf } from "../../errors/wording.ts";
import { nowcastOf } from "../../infer/nowcast/nowcast.ts";
import type { NowcastOptions } from "../../infer/nowcast/result.ts";
import { localOnly } from "../../observe/local-only.ts";
import { runJob, type Job, type RunControl } from "../../numerics/jobs.ts";
import { weeklyReports } from "../forecast/forecast.ts";
import { Forecaster } from "../forecast/forecaster.ts";
import { settledReports } from "../forecast/late-rows.ts";
import {
  BASELINE,
  checkHorizon,
  chooseMethods,
  isFitted,
  METHOD_NAMES,
  methodFor,
  nameOf,
  type Choice,
  type MethodOptions,
} from "../forecast/methods.ts";
import { attempt, type Attempt } from "../../errors/attempt.ts";
import { toRegions } from "../../infer/by-region.ts";
import { gather } from "../forecast/regions.ts";
import { replay, type PastForecast } from "../forecast/replay.ts";
import { addTallies, summarize, wholeScore, type Scores, type Tally } from "../forecast/scoring.ts";
import { chooseOrigins, type OriginOptions } from "./origins.ts";

export interface BacktestOptions extends MethodOptions, OriginOptions, NowcastOptions {
  /** Each as a forecast's `model`. By default, the ensemble and its members. The baseline is always scored. */
  models?: readonly Choice[];
}

export interface BacktestResult {
  /** The first and last origins with a scored forecast, and the most that any region had. */
  origins: { first: string | number; last: string | number; count: number };
  /** Best first. */
  models: (Scores & { model: string })[];
  byHorizon: (Scores & { model: string; horizon: number })[];
  byRegion: (Scores & { model: string; region: string | null })[];
  /** For a single region, the first model's forecasts beside what happened. Null for several regions. */
  history: { model: string; forecasts: PastForecast[] } | null;
  warnings: string[];
}

interface Plan extends Omit<BacktestOptions, "models"> {
  choices: Choice[];
  keepsHistory: boolean;
}

interface RegionTallies {
  region: string | null;
  origins: (string | number)[];
  /** By model, then by horizon. */
  tallies: Tally[][];
  history: PastForecast[];
  concerns: Notice[];
}

function backtestRegion(series: Series, plan: Plan): RegionTallies {
  const all = weeklyReports(series, plan.timeUnit);
  const reports = settledReports(all, nowcastOf(series, plan));
  const [firstLate] = all.rows.slice(reports.rows.length).map(({ end }) => all.timeOf(end));
  const leftOut =
    firstLate === undefined
      ? ""
      : `The counts from ${firstLate} on may be incomplete, and are neither scored nor forecast from.`;
  const forecaster = new Forecaster(reports.rows, checkHorizon(plan), series.population);
  const origins = chooseOrigins(all, plan);
  const context = { population: series.population, daysPerUnit: reports.daysPerUnit };
  const replays = plan.choices.map((choice) => {
    const { method, failure } = methodFor(choice, forecaster, plan, context);
    return { ...replay(method, forecaster, reports, origins), reason: failure() };
  });
  const possible = replays[plan.choices.indexOf(BASELINE)];
  if (possible.history.length === 0)
    throw new InputError(
      `No forecast can be scored on data from ${series.time[0]} to ${series.time.at(-1)}. An origin needs complete ` +
        `weeks before it (four by default, two at least) and one after. Give more data, or move ${option("firstOrigin")} and ${option("lastOrigin")}. ${leftOut}`.trimEnd(),
    );
  const concerns = [...passedOn("data", reports.warnings), ...localOnly(series)];
  if (leftOut && origins[origins.length - 1] + 7 * forecaster.horizon >= all.rows[reports.rows.length].end)
    concerns.push(notice("data", "incomplete-end", leftOut, { from: firstLate }));
  for (const [index, { failures, reason }] of replays.entries())
    if (failures > 0)
      concerns.push(
        notice(
          "failed",
          `no-forecast-by-${nameOf(plan.choices[index])}`,
          `${nameOf(plan.choices[index])} gave no forecast from ${countOf(failures, "origin")}, and is scored on any others. ${reason}`,
          { failures },
        ),
      );
  if (possible.history.some(({ observed }) => observed < 0))
    concerns.push(
      notice(
        "data",
        "negative-totals",
        "Some weekly totals are negative after corrections, and were scored as reported.",
      ),
    );
  if (replays.some(({ tallies, history }) => history.length > 0 && wholeScore(addTallies(tallies)) === 0))
    concerns.push(
      notice(
        "data",
        "zero-score",
        "A score is 0, as when the counts never change, so no relative score comes from it.",
      ),
    );
  return {
    region: series.region ?? null,
    origins: [...new Set(possible.history.map(({ origin }) => origin))],
    tallies: replays.map(({ tallies }) => tallies),
    history: plan.keepsHistory ? replays[0].history : [],
    concerns,
  };
}

export const backtestJob: Job<Plan, Series, Attempt<RegionTallies>> = {
  name: "backtest",
  prepare: (plan) => (series) => attempt(() => backtestRegion(series, plan)),
  migrate(saved) {
    if ("refusal" in saved || saved.result.concerns) return undefined;
    const { warnings, ...result } = saved.result as RegionTallies & { warnings: string[] };
    return { result: { ...result, concerns: savedNotices(warnings) } };
  },
};

/** A row of scores, or none if the tallies hold no forecast. */
function rowOf<Labels>(labels: Labels, tallies: Tally[]): (Labels & Scores)[] {
  const scores = summarize(tallies);
  return scores ? [{ ...labels, ...scores }] : [];
}

function originRange(regions: readonly RegionTallies[]): BacktestResult["origins"] {
  const ends = regions.flatMap(({ origins }) => [origins[0], origins[origins.length - 1]]);
  return {
    first: ends.reduce((a, b) => (b < a ? b : a)),
    last: ends.reduce((a, b) => (b > a ? b : a)),
    count: regions.reduce((most, { origins }) => Math.max(most, origins.length), 0),
  };
}

/**
 * Forecasts from rolling origins, each time with only the data up to the origin, and scores the forecasts against
 * what was reported and against the forecast hubs' flat baseline.
 *
 * @example const { models } = await backtest(regions, { firstOrigin: "2020-07-04", every: 4 });
 */
export async function backtest(
  data: Series | readonly Series[],
  { models = METHOD_NAMES, ...options }: BacktestOptions = {},
  control?: RunControl,
): Promise<BacktestResult> {
  const regions = toRegions(data);
  const horizon = checkHorizon(options);
  const choices = chooseMethods([...models, BASELINE], options);
  const plan = { ...options, choices, keepsHistory: regions.length === 1 };
  const attempts = await runJob({ ...backtestJob, heavy: choices.some(isFitted) }, plan, regions, control);
  const { results, warnings } = gather(regions, attempts, ({ concerns }) => concerns);

  const names = choices.map(nameOf);
  const byRegion = (index: number): Tally[] => results.map(({ tallies }) => addTallies(tallies[index]));
  const atHorizon = (index: number, week: number): Tally[] => results.map(({ tallies }) => tallies[index][week]);
  const weeks = Array.from({ length: horizon }, (_, week) => week);
  return {
    origins: originRange(results),
    models: names
      .flatMap((model, index) => rowOf({ model }, byRegion(index)))
      .sort((a, b) => (a.relative ?? 0) - (b.relative ?? 0) || a.wis - b.wis),
    byHorizon: names.flatMap((model, index) =>
      weeks.flatMap((week) => rowOf({ model, horizon: week + 1 }, atHorizon(index, week))),
    ),
    byRegion: results.flatMap(({ region, tallies }) =>
      names.flatMap((model, index) => rowOf({ model, region }, [addTallies(tallies[index])])),
    ),
    history: plan.keepsHistory ? { model: names[0], forecasts: results[0].history } : null,
    warnings,
  };
}
