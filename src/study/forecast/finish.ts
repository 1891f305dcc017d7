// Turns the regions' own parts into their forecasts, each with its track record and its warnings.
import { messagesOf, type Notice } from "../../errors/notice.ts";
import { borrowingConcerns, horizonConcerns, recordConcerns, runawayConcerns } from "./cautions.ts";
import { type Draft, finishDrafts, type Finished, type Sharing } from "./ensemble.ts";
import { carriedOn } from "./far-weeks.ts";
import type { Method } from "./forecaster.ts";
import type { Shifts } from "./learning/corrections.ts";
import { LEVELS } from "./levels.ts";
import type { OwnPart } from "./own-part.ts";
import { ceilingConcerns, peopleLeftConcerns } from "./people-left.ts";
import { replay } from "./replay.ts";
import type { Adjustments, ForecastResult, TrackRecord } from "./result.ts";
import { addTallies, summarize } from "./scoring.ts";

const SHORTEST_RECORD = 4;

function trackRecordOf(method: Method, { rounds, horizon, isRevised }: OwnPart): TrackRecord | null {
  const { tallies, history } = replay(method, rounds, horizon);
  const scores = summarize([addTallies(tallies)]);
  if (!scores || tallies[0].forecasts < SHORTEST_RECORD) return null;
  const byHorizon = tallies.flatMap((tally, week) => {
    const own = summarize([tally]);
    return own ? { horizon: week + 1, ...own } : [];
  });
  return { ...scores, byHorizon, history, ...(isRevised && { revised: true }) };
}

function adjustmentsOf({ shifts, others }: Finished, horizon: number): Adjustments {
  const factors = (cause: keyof Shifts): number[] => shifts.slice(0, horizon).map((own) => Math.exp(own[cause]));
  return { season: factors("season"), regions: factors("regions"), record: factors("record"), otherRegions: others };
}

function limitConcerns(forecast: readonly number[][], limit: OwnPart["limit"]): Notice[] {
  if (!limit) return [];
  const { population, left } = limit;
  return left === undefined ? ceilingConcerns(forecast, population) : peopleLeftConcerns(forecast, left, population);
}

function resultOf(part: OwnPart, method: Method, finished?: Finished): ForecastResult {
  const { model, basis, lastDay, ends, horizon, allWeeks, limit } = part;
  const near = (method(lastDay) ?? []).slice(0, horizon);
  const quantiles = allWeeks ? carriedOn(near, allWeeks, ends.length) : near;
  const trackRecord = trackRecordOf(method, part);
  const adjusted = finished && { adjustments: adjustmentsOf(finished, horizon) };
  const concerns = [
    ...basis.concerns,
    ...limitConcerns(near, limit),
    ...(adjusted ? borrowingConcerns(adjusted.adjustments) : []),
    ...runawayConcerns(near, part.largestWeek),
    ...(trackRecord ? recordConcerns(trackRecord) : []),
    ...horizonConcerns(ends.length),
  ];
  const warnings = messagesOf(concerns);
  return {
    model,
    levels: [...LEVELS],
    forecasts: quantiles.map((own, week) => ({
      region: basis.region,
      horizon: week + 1,
      targetEndDate: ends[week],
      quantiles: own,
    })),
    regions: [{ ...basis, ...adjusted, trackRecord, concerns, warnings }],
    warnings,
  };
}

/** One result for each part. */
export function finishForecasts(parts: readonly OwnPart[], sharing?: Sharing): ForecastResult[] {
  const drafts = parts.flatMap(({ made }): Draft[] => (Array.isArray(made) ? [] : [made]));
  const finished = new Map(finishDrafts(drafts, sharing).map((byDay, at) => [drafts[at], byDay]));
  return parts.map((part) => {
    if (Array.isArray(part.made)) {
      const byDay = new Map(part.made);
      return resultOf(part, (day) => byDay.get(day));
    }
    const byDay = finished.get(part.made);
    return resultOf(part, (day) => byDay?.get(day)?.quantiles, byDay?.get(part.lastDay));
  });
}
