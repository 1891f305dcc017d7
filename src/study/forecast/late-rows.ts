// A series' rows where the latest are incomplete: what they will become, and which of them can be scored against.
import type { LateCount, Nowcast } from "../../infer/nowcast/result.ts";
import type { Estimate } from "../../numerics/estimate.ts";
import { mean, quantile, sum } from "../../numerics/statistics.ts";
import type { Report, Reports } from "../../observe/reports.ts";
import { weeklyTotals } from "./weekly-totals.ts";

/** So many of a nowcast's joint draws are carried through a forecast. */
const VERSIONS = 40;
/** A count is as good as final once it is expected to change by less than this share. */
const NEARLY_FINAL = 0.05;

/** Rows with their eventual counts. Those of which nothing can be said are left out, as missing days are. */
export interface EventualRows {
  central: Report[];
  /** Equally likely, and none if no count is corrected. */
  versions: Report[][];
  /** A week that may be incomplete or a real turn, with the count that stands in for it. */
  plateau?: Report;
}

function byLastDay({ dayOf }: Reports, nowcast: Nowcast | null): Map<number, LateCount> {
  return new Map(nowcast?.counts.map((count) => [Math.round(dayOf(nowcast.series.time[count.row])), count]));
}

/**
 * A weekly count that looks incomplete, yet is over half of the one before, is often a real peak. To leave it out would
 * carry on the rise that led there, and to believe it would read it as a fall. It is taken as level with that week.
 */
function plateauAfter(whole: readonly Report[], doubted: Report | undefined): Report | undefined {
  const before = whole.at(-1);
  if (before?.days !== 7 || doubted?.days !== 7 || doubted.count <= before.count / 2) return undefined;
  return { ...doubted, count: Math.max(doubted.count, before.count) };
}

/**
 * A count that is hardly reported yet has draws that follow the counts before it, and so weighs little. The central
 * counts are the mean of the middle half of the draws: medians of small counts would add up to too little.
 */
export function eventualRows(reports: Reports, nowcast: Nowcast | null): EventualRows {
  const late = byLastDay(reports, nowcast);
  const rows = reports.rows.filter(({ end }) => late.get(end)?.share !== null);
  const plateau = nowcast?.basis === "looks-incomplete" ? plateauAfter(rows, reports.rows[rows.length]) : undefined;
  if (plateau) return { central: [...rows, plateau], versions: [rows, reports.rows], plateau };
  const drawn = rows.flatMap(({ end }) => late.get(end)?.draws ?? []);
  if (drawn.length === 0) return { central: rows, versions: [] };
  const totals = drawn[0].map((_, draw) => sum(drawn.map((draws) => draws[draw])));
  const order = [...totals.keys()].sort((a, b) => totals[a] - totals[b]);
  const withCounts = (countOf: (draws: Float64Array) => number): Report[] =>
    rows.map((row) => {
      const draws = late.get(row.end)?.draws;
      return draws ? { ...row, count: countOf(draws) } : row;
    });
  const middle = order.slice(order.length >> 2, order.length - (order.length >> 2));
  const isWhole = rows.every(({ count }) => Number.isInteger(count));
  let carried = 0;
  const central = withCounts((draws) => {
    const exact = carried + mean(middle.map((draw) => draws[draw]));
    const count = isWhole ? Math.max(0, Math.round(exact)) : exact;
    carried = exact - count;
    return count;
  });
  const versions = Array.from({ length: VERSIONS }, (_, version) =>
    withCounts((draws) => draws[order[Math.floor(((version + 0.5) * order.length) / VERSIONS)]]),
  );
  return { central, versions };
}

/** The reports up to the first whose count may still change much. The last day stays, so that weeks end as before. */
export function settledReports(reports: Reports, nowcast: Nowcast | null): Reports {
  const isOpen = ({ share }: LateCount): boolean => share === null || Math.abs(share - 1) >= NEARLY_FINAL;
  const [firstOpen = Infinity] = [...byLastDay(reports, nowcast)].find(([, count]) => isOpen(count)) ?? [];
  return { ...reports, rows: reports.rows.filter(({ end }) => end < firstOpen) };
}

/** What the week that ends on a day will come to. Undefined if it is complete, and null if that cannot be said. */
export function eventualWeek(reports: Reports, nowcast: Nowcast | null, end: number): Estimate | null | undefined {
  const late = byLastDay(reports, nowcast);
  const own = reports.rows.slice(-late.size).flatMap((row) => {
    const count = late.get(row.end);
    return count && row.end <= end && row.end > end - 7
      ? { count, part: Math.min(1, (row.end - end + 7) / row.days) }
      : [];
  });
  if (own.length === 0) return undefined;
  const [reported = NaN] = weeklyTotals(reports.rows, end, 1);
  if (Number.isNaN(reported) || own.some(({ count }) => count.share === null)) return null;
  const totals = own[0].count.draws.map(
    (_, draw) => reported + sum(own.map(({ count, part }) => part * (count.draws[draw] - count.reported))),
  );
  const tidy = (total: number): number =>
    Number.isInteger(reported) ? Math.round(total) : Number(total.toPrecision(6));
  const [estimate, lower, upper] = [0.5, 0.025, 0.975].map((level) => tidy(quantile(totals, level)));
  return { estimate, lower, upper };
}
