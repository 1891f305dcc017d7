// What a reader should know of a nowcast: what was done, and what would make it better.
import type { Tail } from "../../data/incomplete-tail.ts";
import { describeTail, when } from "../../data/late-counts.ts";
import type { Series } from "../../data/series.ts";
import { toDayNumber } from "../../data/time-axis.ts";
import { type Notice, notice } from "../../errors/notice.ts";
import { option } from "../../errors/option.ts";
import { countOf, formatNumber, formatPercent } from "../../errors/wording.ts";
import { sum } from "../../numerics/statistics.ts";
import { isPlainNumber } from "./given-delay.ts";
import type { LateCount } from "./result.ts";
import { LONGEST_PAUSE } from "./snapshots.ts";

/** A change of less than this part of a count is not worth a word. */
const SLIGHT = 0.05;
/** A given delay is doubted where it makes the newest counts so many times those just before. */
const LEAP = 3;

const percent = (share: number): string =>
  share < 0.005 ? "under 1%" : `about ${formatPercent(Math.round(100 * share) / 100)}`;

/** How many counts are still changing, and how far the latest is from its eventual size. */
function extentOf(series: Series, counts: readonly LateCount[]): { rows: number; words: string } | undefined {
  const first = counts.findIndex(({ share }) => Math.abs((share ?? 0) - 1) >= SLIGHT);
  if (first < 0) return undefined;
  const rows = counts.length - first;
  const latest = counts.findLast(({ share }) => share !== null);
  const share = latest?.share ?? 0;
  const outlook =
    share > 1
      ? `will probably be revised down by ${percent(1 - 1 / share)}`
      : `is probably ${percent(share)} of what it will become`;
  const size = latest && share > 0 ? ` The one for ${when(series, latest.row)} ${outlook}.` : "";
  const subject = rows === 1 ? "The last count is" : `The last ${formatNumber(rows)} counts are`;
  return { rows, words: `${subject} still being ${share > 1 ? "revised" : "reported"}.${size}` };
}

export interface Learning {
  /** The part of a count that is put down to delays over `followed` days, the longest that could be seen. */
  unseen: number;
  followed: number;
  /** Whether nothing came in the last step, though much was due. */
  isPaused: boolean;
  /** The days for which reports have come slowly, and the part of what was due in them that came. */
  slow?: { days: number; pace: number };
  now: number;
  unit: number;
}

/** `finding` says since when there has been nothing. */
function pausedNotice(finding: string, last: string | number, days: number): Notice {
  const message = `${finding} That is taken as a pause in reporting, not as a fall. If the file was drawn up then, give ${option("asOf", last)}.`;
  return notice("data", "reports-paused", message, { lastReport: last, days });
}

/** For a list with one date, whose cases stop dead so many days before it was drawn up. */
export const aboutEmptyEnd = (last: string | number, days: number): Notice =>
  pausedNotice(`The list has no case in the ${countOf(days, "day")} after ${last}, though many were due.`, last, days);

function aboutSlowdown({ slow }: Learning): Notice[] {
  if (!slow) return [];
  const message =
    `Reporting has slowed: in the last ${slow.days === 1 ? "day" : countOf(slow.days, "day")}, ${percent(slow.pace)} of the reports that were due for earlier dates came. ` +
    "The rest may be still to come, so the latest counts are less sure than usual, and no fall is read from them.";
  return [notice("not-identified", "reports-slowed", message, slow)];
}

function aboutSilence({ triangle }: Series, { isPaused, now, unit }: Learning): Notice[] {
  if (!triangle || triangle.copies) return [];
  const reported: (string | number)[] = triangle.reported;
  const last = reported.reduce((latest, day) => (day > latest ? day : latest));
  const days = Math.round((now - toDayNumber(last)) * unit);
  const facts = { lastReport: last, days };
  const finding = `Nothing has been reported in the ${countOf(days, "day")} since ${typeof last === "string" ? last : `time ${last}`}.`;
  const remedy = `If the file was drawn up then, give ${option("asOf", last)}.`;
  if (isPaused && days > 0) return [pausedNotice(finding, last, days)];
  return days > LONGEST_PAUSE
    ? [notice("data", "reports-stopped", `${finding} That is taken to mean no more cases. ${remedy}`, facts)]
    : [];
}

export function aboutReportDates(series: Series, counts: readonly LateCount[], learning: Learning): Notice[] {
  const concerns = [...aboutSilence(series, learning), ...aboutSlowdown(learning)];
  const extent = extentOf(series, counts);
  const source = series.triangle?.copies ? "how the file's earlier copies were revised" : "the delays in the file";
  if (extent)
    concerns.push(
      notice("data", "late-reports", `${extent.words} This is allowed for, going by ${source}.`, { rows: extent.rows }),
    );
  const [unseen, days] = [learning.unseen, Math.round(learning.followed)];
  if (unseen >= SLIGHT)
    concerns.push(
      notice(
        "not-identified",
        "unseen-delays",
        `The reports cannot yet show delays of over ${countOf(days, "day")}. The guess is that ${percent(unseen)} of cases take longer, ` +
          `so every eventual count is uncertain. Earlier reports, if there are any, would settle this.`,
        { days, share: unseen },
      ),
    );
  return concerns;
}

/** The newest counts over those of the week before them, once both are corrected. 0 where chance could explain it. */
function leapOf(series: Series, counts: readonly LateCount[], days: number): number {
  const newest = counts.filter(({ share }) => (share ?? 0) < 0.5);
  if (newest.length === 0) return 0;
  const shares = new Map(counts.map(({ row, share }) => [row, share ?? 1]));
  const before = [...series.values.keys()].slice(0, newest[0].row).slice(-Math.ceil(7 / days));
  const level = sum(before.map((row) => (series.values[row] ?? 0) / (shares.get(row) ?? 1))) / before.length;
  const due = level * sum(newest.map(({ share }) => share ?? 0));
  const reported = sum(newest.map((count) => count.reported));
  return reported > 20 && due > 0 ? reported / due : 0;
}

export function aboutGivenDelay(
  series: Series,
  counts: readonly LateCount[],
  given: string | number,
  asOf: string | number,
  days: number,
): Notice[] {
  const extent = extentOf(series, counts);
  const law = isPlainNumber(given) ? ", read as an average number of days that varies from case to case," : "";
  const basis = `Late reports are allowed for by ${option("reportDelay", given)}${law} as of ${asOf}. If the file was drawn up later, give ${option("asOf")}.`;
  const concerns = [
    notice("assumed", "given-delay", extent ? `${extent.words} ${basis}` : basis, { rows: extent?.rows ?? 0, asOf }),
  ];
  const leap = leapOf(series, counts, days);
  if (leap > LEAP)
    concerns.push(
      notice(
        "poor-fit",
        "delay-too-long",
        `With that delay, the newest counts come to ${formatNumber(leap, 2)} times those just before. Unless cases have really leapt, ` +
          `${option("reportDelay")} is too long or the counts are complete, and the growth is overstated.`,
        { leap },
      ),
    );
  return concerns;
}

export function aboutTail(series: Series, tail: Tail): Notice {
  const { rows, look, probability } = tail;
  const message =
    `${describeTail(series, tail)} No trend is read from ${rows === 1 ? "it" : "them"}. To allow for late reports, add a column of report dates or give ${option("reportDelay")}. ` +
    `If the counts are complete, give ${option("reportDelay", 0)}.`;
  return notice("data", "incomplete-end", message, { rows, look, probability });
}

export const unusedDelay = (): Notice =>
  notice(
    "data",
    "unused-delay",
    `${option("reportDelay")} is not used, as the file says when its counts were reported.`,
  );
