// Each region's course: first from its own counts, which can be done anywhere, and then beside the others.
import type { Series } from "../../data/series.ts";
import { attempt } from "../../errors/attempt.ts";
import { notice, type Notice, noticed, passedOn } from "../../errors/notice.ts";
import { formatPercent } from "../../errors/wording.ts";
import { median } from "../../numerics/statistics.ts";
import type { Reports } from "../../observe/reports.ts";
import type { Nowcast } from "../nowcast/result.ts";
import { borrowStrength, unborrowed } from "./borrow.ts";
import { RECENT_DAYS, staleNotice } from "./concerns.ts";
import type { Assumed, RegionCourse } from "./course.ts";
import type { Timings } from "./timings.ts";
import { estimateTransmission, type Transmission } from "./transmission.ts";
import { courseOf, NO_COURSE } from "./verdict.ts";

/** Plain data, so that it can leave a thread or be saved. */
export interface OwnCourse {
  transmission: Transmission | null;
  failure: string | null;
  concerns: Notice[];
}

/** Other regions are said to weigh in an estimate from this share on. */
const NOTABLE_BORROWING = 0.25;

export const failedCourse = (failure: string): OwnCourse => ({ transmission: null, failure, concerns: [] });

/** `reports` are those of the nowcast's series, if there is one. */
export function ownCourse(series: Series, reports: Reports, nowcast: Nowcast | null, timings: Timings): OwnCourse {
  const tried = attempt(() => estimateTransmission(series, reports, nowcast, timings));
  const concerns = [...(nowcast?.concerns ?? []), ...passedOn("data", reports.warnings)];
  if ("refusal" in tried) return { ...failedCourse(tried.refusal), concerns };
  return { transmission: tried.result, failure: null, concerns };
}

function borrowingConcerns(borrowed = 0): Notice[] {
  const message = `Its own counts say little, so ${formatPercent(borrowed, 2)} of the weight in its latest Rt is that of the other regions.`;
  return borrowed >= NOTABLE_BORROWING ? [notice("assumed", "borrowed-strength", message, { borrowed })] : [];
}

/** A region whose rows end long before the others' has no verdict to set beside theirs. */
function withStaleBarred(all: readonly (Transmission | null)[]): (Transmission | null)[] {
  const ends = all.map((own) => (own ? own.firstDay + own.dates.length : NaN));
  const usual = median(ends.filter(Number.isFinite));
  return all.map((own, at) => {
    if (!own || own.bears === "none" || !(usual - ends[at] > RECENT_DAYS)) return own;
    return { ...own, bears: "none", concerns: [staleNotice(Math.round(usual - ends[at])), ...own.concerns] };
  });
}

export function regionCourses(all: readonly OwnCourse[], assumed: Assumed, borrow = true): RegionCourse[] {
  const own = withStaleBarred(all.map(({ transmission }) => transmission));
  const transmissions = borrow ? borrowStrength(own) : own.map(unborrowed);
  return all.map(({ failure, concerns }, at) => {
    const transmission = transmissions[at];
    return {
      ...(transmission ? courseOf(transmission, assumed) : NO_COURSE),
      failure,
      ...noticed([
        ...(failure === null ? [] : [notice("failed", "no-estimate", failure)]),
        ...concerns,
        ...(transmission?.concerns ?? []),
        ...borrowingConcerns(transmission?.borrowed),
      ]),
    };
  });
}
