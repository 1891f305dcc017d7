// Cases infected elsewhere. They infect others here, but are nobody's work here, so they must not raise Rt.
import type { Series, TimeUnit } from "../../data/series.ts";
import { constant, named } from "../../model/expression.ts";
import type { Model } from "../../model/model.ts";
import { mean } from "../../numerics/statistics.ts";
import { bridgeGaps, dailyCounts, type Report, toReports } from "../../observe/reports.ts";

export const IMPORT_RATE = "importRate";
/** The parameter's own value: so few that they stand for none. */
const NONE = 1e-9;
/** Before and after the counts, imports are taken to go on as over this many days. */
const USUAL_DAYS = 7;

/** The renewal model, with a flow from outside into its infectious. */
export function withImports(model: Model): Model {
  const to = [{ compartment: "C", share: constant(1) }];
  return {
    ...model,
    parameters: [...model.parameters, { name: IMPORT_RATE, value: constant(NONE), min: 0, fit: false }],
    flows: [...model.flows, { name: "importation", to, rate: named(IMPORT_RATE) }],
  };
}

/** None if the series has no imported case. */
export function importedReports(series: Series, timeUnit?: TimeUnit): Report[] {
  const { imported: values } = series;
  return values?.some((count) => (count ?? 0) > 0) ? toReports({ ...series, values }, timeUnit).rows : [];
}

/** The mean number a day that are counted between two moments. Day `d` is the time from `d − 1` to `d`. */
export function importsBetween(rows: readonly Report[]): (from: number, to: number) => number {
  const first = rows[0].end - rows[0].days + 1;
  const counts = dailyCounts(rows, first, rows[rows.length - 1].end);
  bridgeGaps(counts);
  const [before, after] = [mean(counts.subarray(0, USUAL_DAYS)), mean(counts.subarray(-USUAL_DAYS))];
  return (from, to) => {
    let total = 0;
    for (let day = Math.floor(from) + 1; day < to + 1; day++)
      total += (counts[day - first] ?? (day < first ? before : after)) * (Math.min(to, day) - Math.max(from, day - 1));
    return total / (to - from);
  };
}

/** The shift of `IMPORT_RATE` that gives this rate. */
export const shiftTo = (rate: number): number => Math.log1p(rate / NONE);
