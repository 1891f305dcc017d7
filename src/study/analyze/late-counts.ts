// The models of an analysis take counts as complete, so they are given what the late ones will become.
import type { Series } from "../../data/series.ts";
import { notice, type Notice } from "../../errors/notice.ts";
import { countOf, listWords } from "../../errors/wording.ts";
import type { LateCount, Nowcast } from "../../infer/nowcast/result.ts";
import { mean } from "../../numerics/statistics.ts";

/** A count is corrected if at least this share of it is in. Any other would be more guess than count. */
const LEAST_SHARE = 0.5;

const isUsable = ({ share }: LateCount): boolean => share !== null && share >= LEAST_SHARE;

/** The series with its late counts corrected, and null from the first that is too early to correct. */
export function completed(series: Series, nowcast: Nowcast | null): { series: Series; notices: Notice[] } {
  if (!nowcast) return { series, notices: [] };
  const end = Math.min(series.time.length, nowcast.counts.find((count) => !isUsable(count))?.row ?? Infinity);
  const values = series.values.map((value, row) => (row < end ? value : null));
  for (const { row, draws } of nowcast.counts) {
    const value = values[row] ?? null;
    if (value !== null) values[row] = draws.every(Number.isInteger) ? Math.round(mean(draws)) : mean(draws);
  }
  const corrected = values.filter((value, row) => row < end && value !== series.values[row]).length;
  const dropped = values.length - end;
  const done = [
    ...(corrected > 0 ? [`take ${countOf(corrected, "count")} at the size expected in the end`] : []),
    ...(dropped > 0 ? [`leave out the last ${dropped > 1 ? `${dropped} counts` : "count"}`] : []),
  ];
  const message = `Reports${series.name ? ` of ${series.name}` : ""} are still coming in, so the models ${listWords(done)}.`;
  const facts = { series: series.name ?? null, corrected, dropped };
  return {
    series: { ...series, values, health: series.health?.filter(({ kind }) => kind !== "incomplete") },
    notices: done.length > 0 ? [notice("data", "late-counts-corrected", message, facts)] : [],
  };
}
