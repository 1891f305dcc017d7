import type { Series } from "../../data/series.ts";
import { timeAxis } from "../../data/time-axis.ts";
import { daysInUnit } from "../../data/time-unit.ts";
import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import { formatNumber } from "../../errors/wording.ts";
import type { Caution } from "../by-region.ts";
import { caseTotals } from "../case-totals.ts";

/** Cases this many days old would show as recoveries, if recoveries were still reported. */
const RECOVERED_WITHIN = 28;
const TELLING_CASES = 50;

/** One region's series. Read `total` and `recovered` with the option `runningTotal`. */
export interface CaseCounts {
  /** New cases. */
  cases: Series;
  /** Cumulative cases. By default, the sum of the new ones. */
  total?: Series;
  active?: Series;
  /** Only to check that recoveries were still being counted. */
  recovered?: Series;
}

type Counts = (number | null)[];

/** Another series' numbers, at the times of the cases. */
function alignWith(cases: Series, other: Series, values: Counts): Counts {
  const byTime = new Map(other.time.map((time, row) => [time, values[row]]));
  return cases.time.map((time) => byTime.get(time) ?? null);
}

/** Warns if recoveries stop being counted, after which the active cases only grow. */
export function checkRecoveries(counts: CaseCounts, cautions: Caution[]): void {
  if (!counts.recovered) return;
  const { cases } = counts;
  const recovered = alignWith(cases, counts.recovered, caseTotals(counts.recovered, []));
  const casesAtStart = (counts.active ?? counts.total)?.values[0] ?? 0;
  const [{ ends }, days] = [timeAxis(cases), daysInUnit(cases)];
  let [most, lastRise] = [0, -1];
  recovered.forEach((total, row) => {
    if (total !== null && total > most) [most, lastRise] = [total, row];
  });
  const overdue = cases.values.reduce<number>(
    (total, value, row) =>
      total + (row > lastRise && ends[row] <= ends[ends.length - 1] - RECOVERED_WITHIN / days ? (value ?? 0) : 0),
    0,
  );
  const latest = recovered.findLast((total) => total !== null) ?? 0;
  const abandoned = latest <= 0 && (most >= TELLING_CASES || casesAtStart >= 100 * TELLING_CASES);
  if (!abandoned && overdue < TELLING_CASES) return;
  const state = lastRise < 0 ? "is zero throughout" : `has stopped: it last rose on ${cases.time[lastRise]}`;
  const earlier = lastRise < 0 ? "" : `${option("to", cases.time[lastRise])}, `;
  cautions.push({
    kind: "recovered",
    message: `The recovered series ${state}, so active cases are overstated or unknown, and a γ that rests on them is unreliable. Use ${earlier}${option("activeDays", Math.ceil(14 / days))} or ${option("against", "cumulative")}.`,
  });
}

/** The cases reported in the last `days`; null until that long has been seen, and where a count is missing. */
function recentCases(cases: Series, days: number): Counts {
  const { ends, spans, step } = timeAxis(cases);
  if (days < 2 * step) {
    throw new InputError(
      `${option("activeDays")} is ${days}, but must cover at least two reports, which is ${formatNumber(2 * step)}.`,
    );
  }
  return ends.map((end, last) => {
    let [total, reached] = [0, end];
    for (let row = last; row >= 0 && reached > end - days; row--) {
      const value = cases.values[row];
      if (value === null || ends[row] < reached - step / 2) continue;
      total += value * Math.min(1, (ends[row] - end + days) / spans[row]);
      reached = ends[row] - spans[row];
    }
    return reached > end - days ? null : total;
  });
}

/** The cumulative cases at each time of `cases`. */
export function cumulativeCases({ cases, total = cases }: CaseCounts, cautions: Caution[]): Counts {
  return alignWith(cases, total, caseTotals(total, cautions));
}

/** The active cases at each time of `cases`. With `activeDays`, each case is active for that long. */
export function activeCases({ cases, active }: CaseCounts, activeDays?: number): Counts {
  if (activeDays !== undefined) return recentCases(cases, activeDays);
  if (!active)
    throw new InputError(
      `Active cases are not known. Give ${option("activeColumn")} or ${option("activeDays")}, or use ${option("against", "cumulative")}.`,
    );
  return alignWith(cases, active, active.values);
}
