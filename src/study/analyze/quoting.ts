import { formatRoughly } from "../../errors/wording.ts";
import { formatMoment, timeUnitOf } from "../../infer/fit/calendar.ts";
import type { Fit, FitResult } from "../../infer/fit/result.ts";
import type { Estimate } from "../../numerics/estimate.ts";

type Range = Pick<Estimate, "lower" | "upper">;

/** An interval whose ends differ by more than this ratio is reported as not known. */
const WIDEST_RATIO = 4;

/** Whether the data pin a quantity down well enough to quote it. */
export function isKnown(value: Estimate | null | undefined): value is Estimate & { lower: number; upper: number } {
  return !!value?.lower && !!value.upper && value.upper / value.lower <= WIDEST_RATIO;
}

/** The first estimate, with an interval that holds those of all. */
export function envelope(values: readonly Estimate[]): Estimate {
  const extreme = (side: keyof Range, pick: (...ends: number[]) => number): number | null => {
    const ends = values.map((value) => value[side]);
    return ends.every((end) => end !== null) ? pick(...ends) : null;
  };
  return { estimate: values[0].estimate, lower: extreme("lower", Math.min), upper: extreme("upper", Math.max) };
}

export function quoteRange({ lower, upper }: Range, format = formatRoughly, [less, more] = ["less", "more"]): string {
  if (lower === null) return upper === null ? "any value" : `${format(upper)} or ${less}`;
  return upper === null ? `${format(lower)} or ${more}` : `${format(lower)} to ${format(upper)}`;
}

/** "2.5 days (2.1 to 3)". An interval of no width is left out. */
export function quote(value: Estimate, format = formatRoughly, unit = "", openWords?: [string, string]): string {
  const { estimate, lower, upper } = value;
  const isExact = lower !== null && upper !== null && format(lower) === format(upper);
  return `${format(estimate)}${unit && ` ${unit}`}${isExact ? "" : ` (${quoteRange(value, format, openWords)})`}`;
}

/** A time on a model's clock, as a date or as "week 12". */
export function quoteMoment(result: FitResult, fit: Fit, moment: Estimate): string {
  const unit = typeof result.timeOrigin === "string" ? "" : `${timeUnitOf(result).replace(/( unit)?s$/, "")} `;
  return unit + quote(moment, (time) => formatMoment(result, fit, time), "", ["earlier", "later"]);
}
