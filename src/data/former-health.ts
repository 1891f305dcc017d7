// A saved run knows its inputs by a fingerprint, which covers each series' health notes. Folders that were saved when
// "incomplete" was judged by the last count alone are recognised by giving their series that note again, and
// by taking off the warning of an unused later date, which they lacked.
import { option } from "../errors/option.ts";
import { formatNumber } from "../errors/wording.ts";
import { isDaily, LEAST_TELLING_COUNT, ratesOf } from "./health.ts";
import { when } from "./late-counts.ts";
import { UNUSED_LATER_DATE } from "./layout/later-dates.ts";
import type { HealthNote, Series } from "./series.ts";
import { timeAxis } from "./time-axis.ts";

/** Its wording is part of the fingerprint, and must not change. */
function formerNote(series: Series): HealthNote[] {
  const axis = timeAxis(series);
  const rates = ratesOf(series, axis);
  const row = rates.length - 1;
  const [last, previous, earlier] = [rates[row], rates[row - 1], rates[row - 2]];
  if (series.kind !== "incidence" || row < 3 || last === null || last < 0 || !previous || !earlier) return [];
  const weeksBefore = isDaily(axis) ? [rates[row - 7] ?? Infinity, rates[row - 14] ?? Infinity] : [];
  const expected = Math.min(previous, earlier, (previous * previous) / earlier, ...weeksBefore);
  if (expected < LEAST_TELLING_COUNT || last >= expected / 2) return [];
  const remedy = `${option("to", series.time[row - 1])} leaves it out`;
  const message = `The last count, ${formatNumber(series.values[row] ?? 0)} at ${when(series, row)}, is under half of those before it, and may be incomplete; ${remedy}.`;
  return [{ kind: "incomplete", message }];
}

const isRead = (value: object): value is Series & { health: HealthNote[] } =>
  ["time", "values", "health"].every((key) => Array.isArray((value as Record<string, unknown>)[key]));

/** Plain data, with each series in it as those releases read it. */
export function withFormerHealth(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withFormerHealth);
  if (typeof value !== "object" || value === null || Object.getPrototypeOf(value) !== Object.prototype) return value;
  if (!isRead(value))
    return Object.fromEntries(Object.entries(value).map(([key, own]) => [key, withFormerHealth(own)]));
  const warnings = value.warnings?.filter((warning) => !warning.startsWith(UNUSED_LATER_DATE));
  const series = { ...value, ...(warnings && { warnings }) };
  // What report dates show is worded as it was.
  if (value.triangle && value.health.some(({ kind }) => kind === "incomplete")) return series;
  return { ...series, health: [...value.health.filter(({ kind }) => kind !== "incomplete"), ...formerNote(value)] };
}
