// What to know of an estimate of Rt, and whether it can bear a verdict.
import { notice, type Notice } from "../../errors/notice.ts";
import { countOf, formatPercent } from "../../errors/wording.ts";
import { sum } from "../../numerics/statistics.ts";
import { batchConcerns, lullConcerns } from "../drift/concerns.ts";
import type { DriftFit } from "../drift/fit.ts";
import type { DriftPlan } from "../drift/plan.ts";
import type { UsableCounts } from "./usable-counts.ts";

/** Which verdicts a fit can bear. */
export type Soundness = "any" | "no-fall" | "none";

/** The latest counts are those of so many days, or of so many generations if that is longer. */
export const [RECENT_DAYS, RECENT_GENERATIONS] = [14, 2];
const FEWEST_RECENT_CASES = 5;
/** Counts whose noise has this dispersion scatter by their own size. */
const WILD_DISPERSION = 1;
/** A high count is plainly no surge once so many days after it are as before. */
const DAYS_TO_CONFIRM = 4;
/** A skipped report or a backlog before the latest so many days has no bearing on the verdict. */
const BEARING_DAYS = 28;

interface Subject {
  found: DriftFit;
  usable: UsableCounts;
  /** The days in a unit of time. */
  days: number;
  /** What the checks of the residuals found. */
  misfits: Notice[];
  /** Whether reporting has just slowed, which looks like a fall. */
  isSlow: boolean;
}

const recentSpan = ({ timescale }: DriftPlan, days: number): number =>
  Math.max(RECENT_DAYS / days, RECENT_GENERATIONS * timescale);

function fewRecentCases({ found: { target }, days }: Subject): Notice[] {
  const { observed, ends } = target.plan.data.streams[0];
  const span = recentSpan(target.plan, days);
  const cases = sum(observed.filter((_, row) => ends[row] > ends[ends.length - 1] - span));
  if (cases >= FEWEST_RECENT_CASES) return [];
  const period = `the last ${countOf(Math.round(span * days), "day")} with a report`;
  if (cases === 0)
    return [
      notice("not-identified", "no-recent-cases", `Cases have fallen to none: there were none in ${period}.`, {
        days: Math.round(span * days),
      }),
    ];
  const message = `Too few cases to tell a trend: ${countOf(cases, "case")} in ${period}.`;
  return [notice("not-identified", "few-recent-cases", message, { cases })];
}

export function staleNotice(days: number): Notice {
  const message = `The last ${countOf(days, "day")} have no report, so nothing says what the trend is now.`;
  return notice("not-identified", "stale-counts", message, { days });
}

function staleCounts({ found: { target }, usable, days }: Subject): Notice[] {
  const { duration, streams } = target.plan.data;
  const { begins, ends } = streams[0];
  const last = ends.length - 1;
  const silent = Math.round((duration - usable.awaited - ends[last]) * days);
  return silent > Math.max(RECENT_DAYS, 2 * days * (ends[last] - begins[last])) ? [staleNotice(silent)] : [];
}

/** A surge that was left out as a backlog may be real. */
function lateBacklog({ found: { target }, days }: Subject): Notice[] {
  const { backlogs, stream } = target.plan.batches[0];
  const row = backlogs.at(-1);
  const after = stream.rows.flatMap((own, at) => (own > (row ?? Infinity) ? stream.ends[at] - stream.begins[at] : []));
  if (row === undefined || sum(after) * days >= DAYS_TO_CONFIRM) return [];
  const when = stream.series.time[row];
  const message = `The count at ${when} is far above those before it, and was left out as a backlog. If it is a real surge, the trend is understated.`;
  return [notice("not-identified", "late-backlog", message, { time: when })];
}

function roughFit({ found: { target, peak }, misfits }: Subject): Notice[] {
  const values = target.valuesAt(peak.point);
  const estimates = Object.entries(values).map(([name, estimate]) => [name, { estimate, lower: null, upper: null }]);
  const isErratic =
    values.dispersion < WILD_DISPERSION || lullConcerns(target.plan, Object.fromEntries(estimates)).length > 0;
  if (isErratic) {
    const message = "The counts are erratic, as when reports come in irregular batches. Treat the trend as rough.";
    return [notice("poor-fit", "erratic-counts", message, { dispersion: values.dispersion })];
  }
  if (!misfits.some(({ kind }) => kind === "poor-fit")) return [];
  const message =
    "The counts stray from a smooth course for longer than chance would explain, as when the way of reporting changes. Treat the trend as rough.";
  return [notice("poor-fit", "misfit", message)];
}

function importedShare({ found: { target }, days, usable: { scale } }: Subject): Notice[] {
  const { series, rows, observed, ends } = target.plan.data.streams[0];
  const since = ends[ends.length - 1] - recentSpan(target.plan, days);
  const recent = [...rows.keys()].filter((at) => ends[at] > since);
  const imported = sum(recent.map((at) => series.imported?.[rows[at]] ?? 0));
  if (!(imported > 0)) return [];
  const share = imported / (imported + sum(recent.map((at) => observed[at])));
  const message =
    `Lately ${formatPercent(share, 2)} of cases were imported. They infect others here, but do not count as anyone's infections. ` +
    "So Rt is that of local spread alone, and cases can stay level or grow although it is below 1.";
  return [notice("assumed", "imported-cases", message, { imported: imported / scale, share })];
}

/** Those of skipped reports and backlogs, each saying whether it bears on the verdict. */
function lumps({ found: { target }, days }: Subject): Notice[] {
  const { batches, data } = target.plan;
  const [{ stream, skipped, backlogs }] = batches;
  const first = stream.rows[stream.ends.findIndex((end) => end > data.duration - BEARING_DAYS / days)] ?? 0;
  return batchConcerns(target.plan).map((concern) => {
    const rows = concern.code === "backlogs" ? backlogs : skipped;
    return { ...concern, facts: { ...concern.facts, recent: rows.filter((row) => row >= first).length } };
  });
}

function holidays({ usable: { series, holidays: rows } }: Subject): Notice[] {
  if (rows.length === 0) return [];
  const { time, values } = series;
  const recent = rows.filter((row) => row >= time.length - BEARING_DAYS).length;
  const from = rows.findLast((row) => !rows.includes(row - 1)) ?? 0;
  if (values.slice(from).every((value) => value === null)) {
    const message = `Reports dropped at a stroke on ${time[from]}, as over a holiday, so the counts from then on are left out. If the drop is real, the trend is overstated.`;
    return [notice("not-identified", "possible-lull", message, { from: time[from] })];
  }
  const message = `Left out as holidays, when reports dropped at a stroke or caught up: ${countOf(rows.length, "day")}, the latest from ${time[from]}.`;
  return [notice("data", "holidays", message, { count: rows.length, recent })];
}

const UNSETTLED = notice(
  "failed",
  "not-converged",
  "The estimate of Rt did not settle, so there is no verdict. Try a shorter stretch of the latest data.",
);

export function transmissionConcerns(subject: Subject): { bears: Soundness; concerns: Notice[] } {
  const barring = [
    ...(subject.found.peak.converged ? [] : [UNSETTLED]),
    ...fewRecentCases(subject),
    ...staleCounts(subject),
  ];
  const surge = lateBacklog(subject);
  return {
    bears: barring.length > 0 ? "none" : surge.length > 0 || subject.isSlow ? "no-fall" : "any",
    concerns: [...barring, ...surge, ...[holidays, roughFit, importedShare, lumps].flatMap((check) => check(subject))],
  };
}
