import { measureOf, saysRate } from "../../data/layout/vocabulary.ts";
import type { Series } from "../../data/series.ts";
import type { RegionSituation } from "./result.ts";

/** Whether values are a rate or a share: their name says so, or they have fractions and it names nothing that is counted. */
function isRate({ name = "", values }: Series): boolean {
  return saysRate(name) || (measureOf(name) === undefined && values.some((value) => !Number.isInteger(value ?? 0)));
}

export function countedIn(series: Series): RegionSituation["counted"] {
  return isRate(series) ? "rate" : series.imported?.some((count) => (count ?? 0) > 0) ? "local-cases" : "cases";
}
