// One region's part of a backtest. Every method is scored here but the ensemble, which waits for the other regions.
import type { Series } from "../../data/series.ts";
import { attempt, type Attempt } from "../../errors/attempt.ts";
import { InputError } from "../../errors/input-error.ts";
import { notice, passedOn, type Notice } from "../../errors/notice.ts";
import { option } from "../../errors/option.ts";
import { savedNotices } from "../../errors/saved-notices.ts";
import { countOf } from "../../errors/wording.ts";
import { nowcastOf } from "../../infer/nowcast/nowcast.ts";
import type { NowcastOptions } from "../../infer/nowcast/result.ts";
import type { Job } from "../../numerics/jobs.ts";
import { localOnly } from "../../observe/local-only.ts";
import type { Reports } from "../../observe/reports.ts";
import { Forecaster } from "../forecast/forecaster.ts";
import { settledReports } from "../forecast/late-rows.ts";
import { checkHorizon, type Choice, ENSEMBLE, methodFor, type MethodOptions, nameOf } from "../forecast/methods.ts";
import { type PastForecast, replay, type Round, roundsOf } from "../forecast/replay.ts";
import { addTallies, type Tally, wholeScore } from "../forecast/scoring.ts";
import { presentForecaster, subjectOf, weeklyReports } from "../forecast/weekly-reports.ts";
import { type LinkedDraft, linkDrafts } from "./linked-drafts.ts";
import { chooseOrigins, type OriginOptions } from "./origins.ts";
import { vintagesOf } from "./real-time.ts";

export interface Plan extends MethodOptions, OriginOptions, NowcastOptions {
  choices: Choice[];
  keepsHistory: boolean;
  /** Given only if false. */
  realTime?: boolean;
}

export interface RegionTallies {
  region: string | null;
  origins: (string | number)[];
  /** By model, then by horizon. */
  tallies: Tally[][];
  history: PastForecast[];
  concerns: Notice[];
  /** Whether each forecast used the counts as they then stood. Earlier releases saved none, and scored the ensemble alone. */
  realTime?: boolean;
  /** What is needed to score the ensemble, whose tallies are empty until then. */
  waiting?: { drafts: LinkedDraft[]; rounds: Round[] };
}

/** One state of the data, and the rounds that are forecast from it. */
interface Stage {
  forecaster: Forecaster;
  rounds: Round[];
  published?: number;
}

/** One stage for each origin that has a copy. They are made one by one, since each keeps a whole history. */
function* realTimeStages(series: Series, plan: Plan, outcomes: Reports, origins: readonly number[]): Generator<Stage> {
  if (!series.triangle || plan.realTime === false) return;
  const vintageOf = vintagesOf(series, series.triangle, outcomes);
  let earlier: Forecaster | undefined;
  for (const origin of origins.filter((day) => day + 7 <= (outcomes.rows.at(-1)?.end ?? -Infinity))) {
    const vintage = vintageOf(origin);
    if (!vintage) continue;
    const tried = attempt(() => {
      const nowcast = nowcastOf(vintage.series, { reportDelay: plan.reportDelay, timeUnit: plan.timeUnit });
      const reports = weeklyReports(vintage.series, plan.timeUnit, origin);
      return presentForecaster(reports, nowcast, subjectOf(series, checkHorizon(plan)), earlier).forecaster;
    });
    if ("refusal" in tried) continue;
    earlier = tried.result;
    const rounds = roundsOf(earlier, outcomes, [origin]);
    if (rounds.length > 0) yield { forecaster: earlier, rounds, published: vintage.published };
  }
}

function timingConcerns(series: Series, plan: Plan, isRealTime: boolean, skipped: number): Notice[] {
  if (!series.triangle?.copies || plan.realTime === false) return [];
  if (!isRealTime) {
    const message =
      "No origin has a copy of its own week, so forecasts were made from the revised counts, which flatters them.";
    return [notice("data", "revised-counts", message)];
  }
  const message = `${countOf(skipped, "origin")} had no copy of that week, and ${skipped === 1 ? "was" : "were"} left out. ${option("realTime", false)} forecasts from the revised counts instead.`;
  return skipped > 0 ? [notice("data", "no-copy", message, { skipped })] : [];
}

function backtestRegion(series: Series, plan: Plan): RegionTallies {
  const horizon = checkHorizon(plan);
  const all = weeklyReports(series, plan.timeUnit);
  const reports = settledReports(all, nowcastOf(series, plan));
  const [firstLate] = all.rows.slice(reports.rows.length).map(({ end }) => all.timeOf(end));
  const leftOut =
    firstLate === undefined
      ? ""
      : `The counts from ${firstLate} on may be incomplete, and are neither scored nor forecast from.`;
  const origins = chooseOrigins(all, plan);
  const context = { population: series.population, kind: series.kind, daysPerUnit: reports.daysPerUnit };
  const made = plan.choices.map(() => ({ byDay: new Map<number, number[][] | undefined>(), reason: "" }));
  const [rounds, drafts, link] = [[] as Round[], [] as LinkedDraft[], linkDrafts()];
  const take = ({ forecaster, rounds: own, published }: Stage): void => {
    rounds.push(...own);
    const days = own.map(({ day }) => day);
    for (const [index, choice] of days.length > 0 ? plan.choices.entries() : []) {
      if (choice === ENSEMBLE) drafts.push(link({ ...forecaster.draft(days), published }));
      else {
        const { method, failure } = methodFor(choice, forecaster, plan, context);
        for (const day of days) made[index].byDay.set(day, method(day));
        made[index].reason = failure() || made[index].reason;
      }
    }
  };
  for (const stage of realTimeStages(series, plan, reports, origins)) take(stage);
  const realTime = rounds.length > 0;
  if (!realTime && reports.rows.length > 0) {
    const forecaster = new Forecaster(reports.rows, subjectOf(series, horizon));
    take({ forecaster, rounds: roundsOf(forecaster, reports, origins) });
  }
  const scored = rounds.flatMap(({ weeks }) => weeks);
  if (scored.length === 0)
    throw new InputError(
      `No forecast can be scored on data from ${series.time[0]} to ${series.time.at(-1)}. An origin needs complete ` +
        `weeks before it (four by default, two at least) and one after. Give more data, or move ${option("firstOrigin")} and ${option("lastOrigin")}. ${leftOut}`.trimEnd(),
    );
  const replays = made.map(({ byDay }, index) =>
    replay((day) => byDay.get(day), plan.choices[index] === ENSEMBLE ? [] : rounds, horizon),
  );
  const skipped = origins.filter((day) => day < rounds[rounds.length - 1].day).length - (rounds.length - 1);
  const concerns = [
    ...passedOn("data", reports.warnings),
    ...localOnly(series),
    ...timingConcerns(series, plan, realTime, skipped),
  ];
  if (leftOut && origins[origins.length - 1] + 7 * horizon >= all.rows[reports.rows.length].end)
    concerns.push(notice("data", "incomplete-end", leftOut, { from: firstLate }));
  for (const [index, { failures }] of replays.entries()) {
    const name = nameOf(plan.choices[index]);
    const message = `${name} gave no forecast from ${countOf(failures, "origin")}, and is scored on any others. ${made[index].reason}`;
    if (failures > 0) concerns.push(notice("failed", `no-forecast-by-${name}`, message, { failures }));
  }
  if (scored.some(({ observed }) => observed < 0)) {
    const message = "Some weekly totals are negative after corrections, and were scored as reported.";
    concerns.push(notice("data", "negative-totals", message));
  }
  if (replays.some(({ tallies, history }) => history.length > 0 && wholeScore(addTallies(tallies)) === 0)) {
    const message = "A score is 0, as when the counts never change, so no relative score comes from it.";
    concerns.push(notice("data", "zero-score", message));
  }
  return {
    region: series.region ?? null,
    origins: [...new Set(scored.map(({ origin }) => origin))],
    tallies: replays.map(({ tallies }) => tallies),
    history: plan.keepsHistory ? replays[0].history : [],
    concerns,
    realTime,
    ...(drafts.length > 0 && { waiting: { drafts, rounds } }),
  };
}

export const backtestJob: Job<Plan, Series, Attempt<RegionTallies>> = {
  name: "backtest",
  prepare: (plan) => (series) => attempt(() => backtestRegion(series, plan)),
  migrate(saved) {
    if ("refusal" in saved || saved.result.realTime !== undefined) return undefined;
    const { warnings = [], ...result } = saved.result as RegionTallies & { warnings?: string[] };
    return { result: { ...result, concerns: result.concerns ?? savedNotices(warnings), realTime: false } };
  },
};
