// Two series laid on one calendar: the cases by day, and their outcomes in stretches.
import { quote } from "../../data/names.ts";
import type { Series, TimeUnit } from "../../data/series.ts";
import { InputError } from "../../errors/input-error.ts";
import { notice, passedOn, type Notice } from "../../errors/notice.ts";
import { option } from "../../errors/option.ts";
import { countOf, formatNumber } from "../../errors/wording.ts";
import { sum } from "../../numerics/statistics.ts";
import { firstDayOf, toReports, type Report, type Reports } from "../../observe/reports.ts";
import { dailyIncidence } from "../rt/daily-incidence.ts";
import type { Outcome } from "./result.ts";

/** With this many days, outcomes are totalled by week, which takes out the weekdays and most lumps. */
const WEEKLY_FROM = 56;
const FEWEST_STRETCHES = 3;

/** Days count from the first on which there is a case. */
export interface PairedCounts {
  cases: Float64Array;
  stretches: Report[];
  /** Whether the series opens with cases, so that there may have been others before it. */
  mayBeMidway: boolean;
  timeOf(day: number): string | number;
  concerns: Notice[];
}

const totalOf = (rows: readonly Report[]): number => sum(rows.map(({ count }) => count));

/** A negative count corrects earlier ones. It is taken from the fewest recent reports that hold twice as much. */
function withCorrections(reported: readonly Report[]): Report[] {
  const rows = reported.map((row) => ({ ...row }));
  rows.forEach((row, index) => {
    if (row.count >= 0) return;
    let [from, held] = [index, 0];
    while (from > 0 && (held < -2 * row.count || row.end - rows[from - 1].end <= 7)) held += rows[--from].count;
    for (; from < index && held > 0; from++) rows[from].count *= Math.max(0, 1 + row.count / held);
    row.count = 0;
  });
  return rows;
}

/** Joins reports that touch, from the last backwards, into stretches of at least so many days. */
function joined(rows: readonly Report[], days: number): Report[] {
  const stretches: Report[] = [];
  for (const row of rows.toReversed()) {
    const later = stretches.at(-1);
    if (later && later.days < days && firstDayOf(later) === row.end + 1) {
      later.days += row.days;
      later.count += row.count;
    } else stretches.push({ ...row });
  }
  return stretches.reverse();
}

function reportsOf(series: Series, what: string, key: string, timeUnit?: TimeUnit): Reports {
  if (series.kind === "prevalence")
    throw new InputError(
      `${quote(series.name ?? what)} counts those who are ill or in hospital at a time, but new ${what} are needed. Name another column with ${option(key)}, or give ${option("kind")} if it is misread.`,
    );
  return toReports(series, timeUnit);
}

export function pairCounts(
  caseSeries: Series,
  outcomeSeries: Series,
  outcome: Outcome,
  timeUnit?: TimeUnit,
): PairedCounts {
  const cases = reportsOf(caseSeries, "cases", "column", timeUnit);
  const outcomes = reportsOf(outcomeSeries, `${outcome}s`, `${outcome}s`, timeUnit);
  if (typeof caseSeries.time[0] !== typeof outcomeSeries.time[0])
    throw new InputError(`The cases and the ${outcome}s must both have dates, or both have plain numbers for time.`);
  const caseRows = withCorrections(cases.rows);
  const opening = caseRows.find(({ count }) => count > 0);
  if (!opening)
    throw new InputError(
      `There are no cases, so there is no ratio. Check ${option("column")} and ${option("region")}.`,
    );
  const first = firstDayOf(opening);
  const all = withCorrections(outcomes.rows);
  const rows = all.filter((row) => firstDayOf(row) >= first && row.end <= caseRows[caseRows.length - 1].end);
  if (rows.length < FEWEST_STRETCHES)
    throw new InputError(
      `The ${outcome}s have ${countOf(rows.length, "count")} between the first case and the last, but at least ${FEWEST_STRETCHES} are needed. Check the dates of both series.`,
    );
  const last = rows[rows.length - 1].end;
  const { firstDay, counts, bridged } = dailyIncidence(caseRows);
  const within = <Values extends Float64Array | Uint8Array>(values: Values): Values =>
    values.slice(first - firstDay, last - firstDay + 1) as Values;

  const concerns = passedOn("data", [...new Set([...cases.warnings, ...outcomes.warnings])]);
  const [gaps, before] = [sum(within(bridged)), totalOf(all.filter((row) => firstDayOf(row) < first))];
  if (gaps > 0)
    concerns.push(
      notice(
        "data",
        "bridged-cases",
        `The cases of ${countOf(gaps, "day")} are missing, and are filled in from the days on either side.`,
        { days: gaps },
      ),
    );
  if (before >= 1) {
    const message = `Left out ${countOf(Math.round(before), outcome)} from before the first case, on ${cases.timeOf(opening.end)}.`;
    concerns.push(notice("data", "outcomes-before-cases", message, { outcome, events: before }));
  }
  const covered = sum(rows.map(({ days }) => days));
  if (covered < 0.9 * (last - first + 1)) {
    const message = `The ${outcome}s are known on only ${formatNumber(covered)} of ${countOf(last - first + 1, "day")}. The ratio allows for that, and the naive ratio does not.`;
    concerns.push(notice("data", "missing-outcomes", message, { outcome, days: covered }));
  }
  return {
    cases: within(counts),
    stretches: joined(rows, last - first + 1 >= WEEKLY_FROM ? 7 : 1).map((row) => ({ ...row, end: row.end - first })),
    mayBeMidway: opening === caseRows[0],
    timeOf: (day) => cases.timeOf(day + first),
    concerns,
  };
}
