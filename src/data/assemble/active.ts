import type { ColumnRequest } from "../options.ts";
import type { Series } from "../series.ts";

/** The running totals from which active cases are worked out. */
export const activeIngredients: ColumnRequest[] = ["confirmed", "deaths", "recovered"].map((column) => ({
  column,
  runningTotal: true,
}));

/** Confirmed cases less deaths and recoveries. Missing wherever any of the three is. */
export function activeCases([confirmed, deaths, recovered]: Series[]): Series {
  const ended = [deaths, recovered].map(({ time, values }) => new Map(values.map((value, row) => [time[row], value])));
  const values = confirmed.values.map((total, row) => {
    const [died, healed] = ended.map((byTime) => byTime.get(confirmed.time[row]) ?? null);
    return total === null || died === null || healed === null ? null : total - died - healed;
  });
  const warnings = [confirmed, deaths, recovered].flatMap((series) => series.warnings ?? []);
  if (!recovered.values.some(Boolean) && confirmed.values.some(Boolean))
    warnings.push("No recoveries are reported, so active cases include everyone who has recovered.");
  const decisions = [...(confirmed.decisions ?? []), "Active cases are confirmed cases less deaths and recoveries."];
  return { ...confirmed, name: "active", values, decisions, warnings };
}
