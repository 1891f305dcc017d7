import type { Series } from "../../data/series.ts";
import type { Attempt } from "../../errors/attempt.ts";
import { toRegions } from "../../infer/by-region.ts";
import type { NowcastOptions } from "../../infer/nowcast/result.ts";
import { runJob, type RunControl } from "../../numerics/jobs.ts";
import { finishDrafts, type Sharing } from "../forecast/ensemble.ts";
import {
  BASELINE,
  checkHorizon,
  type Choice,
  chooseMethods,
  ENSEMBLE,
  isSlow,
  type MethodOptions,
  nameOf,
  QUICK_METHODS,
} from "../forecast/methods.ts";
import { gather } from "../forecast/regions.ts";
import { replay, type PastForecast } from "../forecast/replay.ts";
import { addTallies, summarize, type Scores, type Tally } from "../forecast/scoring.ts";
import { sharingOf, type SharingOptions } from "../forecast/sharing.ts";
import { wholeDrafts } from "./linked-drafts.ts";
import type { OriginOptions } from "./origins.ts";
import { backtestJob, type Plan, type RegionTallies } from "./region.ts";

export interface BacktestOptions extends MethodOptions, OriginOptions, NowcastOptions, SharingOptions {
  /** Each as a forecast's `model`. By default, the ensemble and its members that need no fit. The baseline is always scored. */
  models?: readonly Choice[];
  /** False forecasts from the counts as they now stand, even where dated copies or report dates show what was known. */
  realTime?: boolean;
}

export interface BacktestResult {
  /** Whether every forecast was made from the counts as they stood at its origin. Earlier versions have none. */
  realTime?: boolean;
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

/** Fills in the ensemble's tallies, now that every region's drafts are in. */
function withEnsemble(
  attempts: readonly Attempt<RegionTallies>[],
  plan: Plan,
  sharing: Sharing,
): Attempt<RegionTallies>[] {
  const own = attempts.map((tried) => wholeDrafts(("result" in tried && tried.result.waiting?.drafts) || []));
  const finished = finishDrafts(own.flat(), sharing);
  const index = plan.choices.indexOf(ENSEMBLE);
  return attempts.map((tried, at) => {
    const byDay = new Map(finished.splice(0, own[at].length).flatMap((each) => [...each]));
    if ("refusal" in tried || !tried.result.waiting) return tried;
    const { waiting, ...region } = tried.result;
    const { tallies, history } = replay((day) => byDay.get(day)?.quantiles, waiting.rounds, checkHorizon(plan));
    const shown = plan.keepsHistory && index === 0 ? history : region.history;
    return { result: { ...region, tallies: region.tallies.with(index, tallies), history: shown } };
  });
}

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
 * what was reported and against the forecast hubs' flat baseline. With dated copies or report dates, those data are
 * as they stood at the time.
 *
 * @example const { models } = await backtest(regions, { firstOrigin: "2020-07-04", every: 4 });
 */
export async function backtest(
  data: Series | readonly Series[],
  { models = QUICK_METHODS, borrow, related, realTime, ...options }: BacktestOptions = {},
  control?: RunControl,
): Promise<BacktestResult> {
  const regions = toRegions(data);
  const horizon = checkHorizon(options);
  const choices = chooseMethods([...models, BASELINE], options);
  const sharing = sharingOf({ borrow, related }, regions, choices);
  const plan = { ...options, choices, keepsHistory: regions.length === 1, ...(realTime === false && { realTime }) };
  const heavy = choices.some(isSlow) || (realTime !== false && regions.some(({ triangle }) => triangle));
  const attempts = withEnsemble(await runJob({ ...backtestJob, heavy }, plan, regions, control), plan, sharing);
  const { results, warnings } = gather(regions, attempts, ({ concerns }) => concerns);

  const names = choices.map(nameOf);
  const byRegion = (index: number): Tally[] => results.map(({ tallies }) => addTallies(tallies[index]));
  const atHorizon = (index: number, week: number): Tally[] => results.map(({ tallies }) => tallies[index][week]);
  const weeks = Array.from({ length: horizon }, (_, week) => week);
  return {
    realTime: results.every((region) => region.realTime),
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
