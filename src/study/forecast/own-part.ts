// All that one region's own counts give towards its forecast. This is the slow part, and threads can share it.
import { saysRate } from "../../data/layout/vocabulary.ts";
import type { Series } from "../../data/series.ts";
import { InputError } from "../../errors/input-error.ts";
import { notice, passedOn, type Notice } from "../../errors/notice.ts";
import { option } from "../../errors/option.ts";
import { countOf } from "../../errors/wording.ts";
import { nowcastOf } from "../../infer/nowcast/nowcast.ts";
import type { Nowcast, NowcastOptions } from "../../infer/nowcast/result.ts";
import { LONGEST_PAUSE_DAYS } from "../../observe/cleaning.ts";
import { localOnly } from "../../observe/local-only.ts";
import { firstDayOf, usualDays, type Report, type Reports } from "../../observe/reports.ts";
import { fastConcerns, largestWeek, plateauConcern, situationConcerns, summedRate } from "./cautions.ts";
import type { Draft } from "./ensemble.ts";
import type { Forecaster } from "./forecaster.ts";
import { settledReports, totalOf } from "./late-rows.ts";
import {
  checkHorizon,
  type Choice,
  chooseMethods,
  ENSEMBLE,
  isSlow,
  methodFor,
  type MethodOptions,
  nameOf,
  TESTED_HORIZON,
} from "./methods.ts";
import { type Round, roundsOf } from "./replay.ts";
import type { ForecastBasis } from "./result.ts";
import { FEWEST_WEEKS, situationOn } from "./situation.ts";
import { LONGEST_HORIZON } from "./track.ts";
import { presentForecaster, subjectOf, weeklyReports } from "./weekly-reports.ts";
import { weeklyTotals } from "./weekly-totals.ts";

export interface OwnOptions extends MethodOptions, NowcastOptions {
  /** "ensemble" (the default), one of its members, "baseline", a catalogue model's name, or a model. */
  model?: Choice;
}

export interface Reach {
  /** The weeks to forecast, in place of `horizon`, where a hub needs the rest of a season. Up to a year. */
  reach?: number;
}

/** What a caller that forecasts as part of a larger result has already made, or can do without. */
export interface ForecastShortcuts {
  /** The series' nowcast, or null if it has none. The weeks then follow the nowcast's last row. */
  nowcast?: Nowcast | null;
  /** False leaves out the track record. */
  trackRecord?: boolean;
}

/** Plain data. */
export interface OwnPart {
  model: string;
  basis: Omit<ForecastBasis, "trackRecord" | "warnings">;
  lastDay: number;
  /** The ends of the weeks to forecast. */
  ends: (string | number)[];
  /** How many of those the method itself forecasts. The rest are carried on from `allWeeks`. */
  horizon: number;
  allWeeks?: (number | null)[];
  /** The ensemble's draft, or any other method's forecasts by day. */
  made: Draft | [number, number[][]][];
  /** Of the track record. */
  rounds: Round[];
  isRevised: boolean;
  largestWeek: number;
  /** `left` is absent for current counts, which only the population limits. */
  limit?: { population: number; left?: number };
}

const SHOWN_WEEKS = 30;
const RECORD_WEEKS = 26;
const FITTED_RECORD_WEEKS = 8;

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

function shownWeeks(reports: Reports, nowcast: Nowcast | null): ForecastBasis["weeks"] {
  const { rows, lastDay, timeOf } = reports;
  return weeklyTotals(rows, lastDay, SHOWN_WEEKS).map((total, week, all) => {
    const end = lastDay - 7 * (all.length - 1 - week);
    const eventual = nowcast && !Number.isNaN(total) ? totalOf(reports, nowcast, end).eventual : undefined;
    return { end: timeOf(end), total: Number.isNaN(total) ? null : total, ...(eventual && { eventual }) };
  });
}

function madeBy(
  choice: Choice,
  forecaster: Forecaster,
  options: OwnOptions,
  { daysPerUnit, lastDay }: Reports,
  { population, kind }: Series,
  rounds: readonly Round[],
): OwnPart["made"] {
  const past = rounds.map(({ day }) => day);
  if (choice === ENSEMBLE) return forecaster.draft([...past, lastDay]);
  const { method, failure } = methodFor(choice, forecaster, options, { population, daysPerUnit, kind });
  if (!method(lastDay))
    throw new InputError(
      `${nameOf(choice)} gives no forecast. ${failure()} Leave out ${option("model")} for the ensemble.`,
    );
  return [...past, lastDay].flatMap((day): [number, number[][]][] => {
    const quantiles = method(day);
    return quantiles ? [[day, quantiles]] : [];
  });
}

export function ownPart(series: Series, options: OwnOptions & Reach, shortcuts: ForecastShortcuts = {}): OwnPart {
  const weeksAhead = options.reach ?? checkHorizon(options);
  const isFar = weeksAhead > LONGEST_HORIZON;
  const horizon = isFar ? TESTED_HORIZON : weeksAhead;
  const [choice] = chooseMethods([options.model ?? ENSEMBLE], options);
  const reports = weeklyReports(shortcuts.nowcast?.series ?? series, options.timeUnit);
  const { rows, lastDay, timeOf } = reports;
  const { nowcast = nowcastOf(series, options), trackRecord = !isFar } = shortcuts;
  const { forecaster, central, plateau } = presentForecaster(reports, nowcast, subjectOf(series, horizon));
  const situation = forecaster.situation(lastDay) ?? refuseTooFew(reports, central);
  const recordWeeks = !trackRecord ? 0 : isSlow(choice) ? FITTED_RECORD_WEEKS : RECORD_WEEKS;
  const origins = Array.from({ length: recordWeeks }, (_, week) => lastDay - 7 * (recordWeeks - week));
  const rounds = roundsOf(forecaster, settledReports(reports, nowcast), origins);
  const weeks = shownWeeks(reports, nowcast);
  const concerns: Notice[] = [
    ...passedOn("data", reports.warnings),
    ...localOnly(series),
    ...(saysRate(series.name ?? "") && usualDays(rows) === 1 ? [summedRate()] : []),
    ...(nowcast?.concerns ?? []),
    ...(plateau ? [plateauConcern(timeOf(plateau.end), plateau.count)] : []),
    ...situationConcerns(situation, central.at(-1)?.end !== rows[rows.length - 1].end, series.kind === "prevalence"),
    ...(choice === ENSEMBLE ? fastConcerns(situation) : []),
    ...(weeks.slice(-4).some(({ total }) => total === null)
      ? [notice("data", "interpolated", "Recent weeks lack days, which were interpolated.")]
      : []),
  ];
  const { region = null, name = null, kind, population } = series;
  return {
    model: nameOf(choice),
    basis: { region, name, kind, weeks, members: choice === ENSEMBLE ? forecaster.shares(lastDay) : [], concerns },
    lastDay,
    ends: Array.from({ length: weeksAhead }, (_, week) => timeOf(lastDay + 7 * (week + 1))),
    horizon,
    ...(isFar && { allWeeks: weeklyTotals(central, lastDay).map((total) => (Number.isNaN(total) ? null : total)) }),
    made: madeBy(choice, forecaster, options, reports, series, rounds),
    rounds,
    isRevised: series.triangle !== undefined,
    largestWeek: largestWeek(situation),
    ...(population !== undefined && {
      limit: { population, left: kind === "incidence" ? forecaster.peopleLeft(lastDay) : undefined },
    }),
  };
}
