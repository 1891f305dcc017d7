// A series' rows where the latest are incomplete: what they will become, and which of them can be scored against.
import type { LateCount, Nowcast } from "../../infer/nowcast/result.ts";
import type { Estimate } from "../../numerics/estimate.ts";
import { mean, quantileOfSorted, sum } from "../../numerics/statistics.ts";
import type { Report, Reports } from "../../observe/reports.ts";
import { finalTotal, weeklyTotals } from "./weekly-totals.ts";

/** So many of a nowcast's joint draws are carried through a forecast. */
const VERSIONS = 40;
/** A count is as good as final once it is expected to change by less than this share. */
const NEARLY_FINAL = 0.05;

/** Rows with their eventual counts. Those too new for any report to have come are left out, as missing days are. */
export interface EventualRows {
  central: Report[];
  /** Equally likely, and none if no count is corrected. */
  versions: Report[][];
  /** A week that may be incomplete or a real turn, with the count that stands in for it. */
  plateau?: Report;
  /** The lowest median that the week after the rows should be given. */
  least?: number;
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
 * Counts that only look incomplete show no turn. So if the whole weeks before them rose, the week after them is not
 * expected to be below the last of those, nor below what the latest week is taken to be.
 */
function leastAfter(known: readonly Report[], central: readonly Report[]): number | undefined {
  const [last, ...earlier] = weeklyTotals(known, known[known.length - 1].end, 3).reverse();
  const [latest] = weeklyTotals(central, central[central.length - 1].end, 1);
  return earlier.some((total) => last > total) ? Math.max(last, latest || 0) : undefined;
}

/**
 * A count that is hardly reported yet has draws that follow the counts before it, and so weighs little. The central
 * counts are the mean of the middle half of the draws: medians of small counts would add up to too little.
 */
export function eventualRows(reports: Reports, nowcast: Nowcast | null): EventualRows {
  const late = byLastDay(reports, nowcast);
  const known = reports.rows.filter(({ end }) => late.get(end)?.share !== null);
  const isByLook = nowcast?.basis === "looks-incomplete" && known.length > 0;
  const plateau = isByLook ? plateauAfter(known, reports.rows[known.length]) : undefined;
  if (plateau) {
    const central = [...known, plateau];
    return { central, versions: [known, reports.rows], plateau, least: leastAfter(known, central) };
  }
  const rows = isByLook ? reports.rows : known;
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
  return { central, versions, least: isByLook ? leastAfter(known, central) : undefined };
}

/** The reports up to the first whose count may still change much. The last day stays, so that weeks end as before. */
export function settledReports(reports: Reports, nowcast: Nowcast | null): Reports {
  const isOpen = ({ share }: LateCount): boolean => share === null || Math.abs(share - 1) >= NEARLY_FINAL;
  const [firstOpen = Infinity] = [...byLastDay(reports, nowcast)].find(([, count]) => isOpen(count)) ?? [];
  return { ...reports, rows: reports.rows.filter(({ end }) => end < firstOpen) };
}

/** What some days add up to. */
export interface Total {
  /** NaN if a day is missing. */
  reported: number;
  /** What that will come to. Undefined if none of the days is still being reported, or one is missing. */
  eventual?: Estimate;
}

/** The total of the `days` that end on day `end`. A count that lies partly in them gives its share. */
export function totalOf(reports: Reports, nowcast: Nowcast | null, end: number, days = 7): Total {
  const late = byLastDay(reports, nowcast);
  const reported = finalTotal(reports.rows, end, days);
  const own = reports.rows.slice(Math.max(0, reports.rows.length - late.size)).flatMap((row) => {
    const [count, shared] = [late.get(row.end), Math.min(end, row.end) - Math.max(end - days, row.end - row.days)];
    return count && shared > 0 ? { draws: count.draws, count: row.count, part: shared / row.days } : [];
  });
  if (own.length === 0 || Number.isNaN(reported)) return { reported };
  const totals = new Float64Array(own[0].draws.length).fill(reported);
  for (const { draws, count, part } of own) draws.forEach((draw, at) => (totals[at] += part * (draw - count)));
  totals.sort();
  const isWhole = Number.isInteger(reported) && own.every(({ count }) => Number.isInteger(count));
  const tidy = (total: number): number => (isWhole ? Math.round(total) : Number(total.toPrecision(12)));
  const [estimate, lower, upper] = [0.5, 0.025, 0.975].map((level) => tidy(quantileOfSorted(totals, level)));
  return { reported, eventual: { estimate, lower, upper } };
}
