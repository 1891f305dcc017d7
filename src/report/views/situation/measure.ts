// A region's totals in the file's own terms: whole cases, cases with fractions, or a rate.
import { countOf, formatNumber, formatRoughly } from "../../../errors/wording.ts";
import { median } from "../../../numerics/statistics.ts";
import type { RegionSituation } from "../../../study/situation/result.ts";
import { capitalised, nounOf, roughCount } from "./words.ts";

/** Each `total` is for so many `days`, by default 7. */
export interface Measure {
  isRate: boolean;
  isWhole: boolean;
  /** The days that one of the file's values usually covers. */
  span: number;
  /** "Cases", "Local deaths", or a rate's own name. */
  label: string;
  /** The label inside a sentence. */
  noun: string;
  exact(total: number, days?: number): string;
  /** Without digits that mean nothing, but not rounded to less than is `reported` already. */
  rough(total: number, reported?: number, days?: number): string;
  range(lower: number | null, upper: number | null, reported?: number, days?: number): string;
  /** "1 case", "240 local cases". */
  counted(total: number): string;
}

/** A sum of daily percentages means nothing, so a daily rate is given as its average, on the scale of the file's values. */
export function measureOf(region: Partial<Pick<RegionSituation, "name" | "counted" | "counts">>): Measure {
  const { name, counted, counts = [] } = region;
  const isRate = counted === "rate";
  const isWhole = !isRate && counts.every(({ count }) => Number.isInteger(count ?? 0));
  const span = isRate && counts.length > 0 ? median(counts.map(({ days }) => days)) : 1;
  const scaled = (total: number, days = 7): number => (isRate && span < 7 ? (total * span) / days : total);
  const noun = isRate ? `“${name || "value"}”` : `${counted === "local-cases" ? "local " : ""}${nounOf(region)}`;
  const rough: Measure["rough"] = (total, reported, days) =>
    isWhole ? roughCount(total, reported) : formatRoughly(scaled(total, days));
  return {
    isRate,
    isWhole,
    span,
    label: isRate ? name || "Value" : capitalised(noun),
    noun,
    exact: (total, days) => formatNumber(isWhole ? Math.round(total) : scaled(total, days)),
    rough,
    range: (lower, upper, reported, days) =>
      `${rough(lower ?? 0, reported, days)} to ${upper === null ? "open" : rough(upper, reported, days)}`,
    counted: (total) => countOf(isWhole ? Math.round(total) : total, noun.slice(0, -1)),
  };
}
