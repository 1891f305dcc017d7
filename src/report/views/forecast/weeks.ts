import type { ForecastBasis } from "../../../study/forecast/result.ts";
import type { SavedForecast } from "../../../study/saved-results.ts";

export type Basis = SavedForecast["regions"][number];
export type Week = ForecastBasis["weeks"][number];

/** A week is shown as incomplete if it is to change by more than this share. */
const VISIBLE_CHANGE = 0.02;

export const isLate = ({ total, eventual }: Week): boolean =>
  eventual === null ||
  (eventual !== undefined && total !== null && Math.abs(eventual.estimate - total) > VISIBLE_CHANGE * total);

/** Whether each weekly figure is the number present on the week's last day, and not a total. */
export const isCurrentCount = (basis: Basis): boolean => basis.kind === "prevalence";
