// Rt and infections on each day, from the catalogue's renewal model fitted with drift.
import type { Series } from "../../data/series.ts";
import type { Notice } from "../../errors/notice.ts";
import { builtinModel } from "../../model/catalogue.ts";
import { NORMAL_95 } from "../../numerics/normal.ts";
import { sum } from "../../numerics/statistics.ts";
import { observe, type Observations } from "../../observe/observations.ts";
import { firstDayOf, type Reports, toReports } from "../../observe/reports.ts";
import { fitWithDrift } from "../drift/fit.ts";
import { PERIOD, VARIATION } from "../drift/generation.ts";
import { bandAt } from "../drift/over-time.ts";
import type { DriftOptions, DriftPlan } from "../drift/plan.ts";
import { mapBand, posteriorOf } from "../drift/posterior.ts";
import { nearValue, reportingBelief } from "../drift/priors.ts";
import type { Band } from "../drift/result.ts";
import { checksOf } from "../drift/row.ts";
import type { Nowcast } from "../nowcast/result.ts";
import { logScale } from "../target/scale.ts";
import { type Soundness, transmissionConcerns } from "./concerns.ts";
import { IMPORT_RATE, importedReports, importsBetween, shiftTo, withImports } from "./imported.ts";
import type { Timings } from "./timings.ts";
import { withHintedTurn, withUnseenChanges } from "./unseen-changes.ts";
import { usableCounts } from "./usable-counts.ts";

/** What a fit finds, before the doubt about the generation time is added. */
export interface Transmission {
  dates: (string | number)[];
  /** The day number of the first. */
  firstDay: number;
  /** The place of the latest day that the reports inform. */
  informed: number;
  logRt: Band;
  /** Where many cases are imported, Rt does not say where cases are going. This is then the Rt of all, as if local. */
  overall?: Band;
  infections: Band;
  bears: Soundness;
  concerns: Notice[];
}

const SMOOTH = 0.25;
/** From this share of recent cases on, imports have a say in the trend. */
const MANY_IMPORTED = 0.05;
const DELAY = "reportingDelay";

function fitOptions({ assumed, daysPerUnit }: Timings, data: Observations, reporting: number): DriftOptions {
  const { generationTime, delay } = assumed;
  const timescale = generationTime.mean / daysPerUnit;
  const set = { reporting, [PERIOD]: timescale, [VARIATION]: generationTime.sd / generationTime.mean };
  const first = data.streams[0].delay?.values[0];
  if (!delay?.range || first === undefined) return { drift: true, pathOnly: true, set, timescale };
  const sd = Math.max(...delay.range.map((end) => Math.abs(Math.log(end / delay.mean)))) / NORMAL_95;
  const belief = { ...nearValue(DELAY, logScale(first / 3, 3 * first), first, sd), isAssumed: true };
  return { drift: true, pathOnly: true, set, timescale, free: [DELAY], beliefs: [belief] };
}

/** The course of imported infections: the imported cases, moved back by the mean delay. */
function importCourses(
  series: Series,
  { origin }: Observations,
  timings: Timings,
  reporting: number,
): DriftOptions["courses"] {
  const { daysPerUnit: days, assumed } = timings;
  const rows = importedReports(series, days > 1 ? "week" : "day");
  if (rows.length === 0) return undefined;
  const between = importsBetween(rows);
  const dayOf = (elapsed: number): number => (origin + elapsed) * days + (assumed.delay?.mean ?? 0);
  return { [IMPORT_RATE]: (from, to) => shiftTo((days * between(dayOf(from), dayOf(to))) / reporting) };
}

/**
 * How far the reports reach, from the origin. A count that is partly in takes them part of the way. One of several
 * days shows only their average, so it reaches to its middle day. `day` is a day in the data's time.
 */
function reachOf({ data }: DriftPlan, day: number): number {
  const { rows, begins, ends, unfinished } = data.streams[0];
  const awaited = rows.map((row, at) => {
    const share = unfinished?.shares[row - unfinished.from] ?? 1;
    return Math.max(0, 1 - 2 * share) * (ends[at] - begins[at]);
  });
  const last = ends.length - 1;
  return ends[last] - Math.max(sum(awaited), (ends[last] - begins[last] - day) / 2);
}

function fitted(given: Series, { lastDay, timeOf }: Reports, nowcast: Nowcast | null, timings: Timings): Transmission {
  const { daysPerUnit: days, assumed } = timings;
  const usable = usableCounts(given, nowcast);
  const { series, unfinished, scale } = usable;
  const observed = observe([series], { delay: assumed.delay ? [assumed.delay.law] : [] });
  const streams = [{ ...observed.streams[0], unfinished }];
  const data = { ...observed, streams, duration: lastDay / days - observed.origin };
  // The share reported only sets how much infections vary by chance.
  const reporting = reportingBelief(streams[0]).median;
  const courses = importCourses(series, data, timings, reporting);
  const model = courses ? withImports(builtinModel("renewal")) : builtinModel("renewal");
  const found = fitWithDrift(model, data, { ...fitOptions(timings, data, reporting), courses });
  const { plan } = found.target;
  const posterior = posteriorOf(found.target, found, true);
  const checks = checksOf(plan, posterior);
  // Counts that are smoother than chance would make them have residuals that are correlated, but too small to matter.
  const isSmooth = checks.scatter < SMOOTH;
  const [inflation, misfits] = isSmooth ? [1, []] : [checks.inflation, checks.misfits];

  const firstDay = firstDayOf(toReports(series, days > 1 ? "week" : "day").rows[0]);
  const middles = Array.from({ length: lastDay - firstDay + 1 }, (_, at) => (firstDay + at - 0.5) / days - data.origin);
  const informedUntil = reachOf(plan, 1 / days) - plan.lag - plan.timescale / 2;
  const infections = bandAt(plan, posterior, (snapshot) => snapshot.infections, middles, inflation);
  const informed = Math.max(
    0,
    middles.findLastIndex((middle) => middle + 0.5 / days <= informedUntil + 1e-9),
  );
  const logRt = withUnseenChanges(
    bandAt(plan, posterior, (snapshot) => snapshot.rt, middles, inflation),
    middles.map((middle) => (middle - informedUntil) / plan.timescale),
  );
  const path = {
    dates: middles.map((_, at) => timeOf(firstDay + at)),
    firstDay,
    informed,
    logRt: withHintedTurn(logRt, informed, plan.data.streams[0], days, assumed.generationTime),
    infections: mapBand(infections, (value) => (reporting * Math.exp(value)) / (days * scale)),
  };
  const isSlow = nowcast?.concerns.some(({ code }) => code === "reports-slowed") ?? false;
  return { ...path, ...transmissionConcerns({ found, usable, days, misfits, isSlow }) };
}

/** The series with the imported cases among the rest. */
function withAllCases({ imported = [], ...series }: Series): Series {
  return {
    ...series,
    values: series.values.map((value, row) => (value === null ? null : value + (imported[row] ?? 0))),
  };
}

/** `reports` are those of the nowcast's series, if there is one. Too few cases or counts are an `InputError`. */
export function estimateTransmission(
  series: Series,
  reports: Reports,
  nowcast: Nowcast | null,
  timings: Timings,
): Transmission {
  const local = fitted(series, reports, nowcast, timings);
  const imported = local.concerns.find(({ code }) => code === "imported-cases");
  if (!imported || Number(imported.facts.share) < MANY_IMPORTED) return local;
  const all = fitted(
    withAllCases(series),
    reports,
    nowcast && { ...nowcast, series: withAllCases(nowcast.series) },
    timings,
  );
  const { informed, bears } = all;
  return { ...local, overall: all.logRt, informed, bears, concerns: [...all.concerns, imported] };
}
