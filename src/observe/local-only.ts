import type { Series } from "../data/series.ts";
import { notice, type Notice } from "../errors/notice.ts";
import { countOf } from "../errors/wording.ts";
import { sum } from "../numerics/statistics.ts";

/** For an analysis that has no place for imported cases: says that they were left out, if there are any. */
export function localOnly({ kind, imported = [] }: Series): Notice[] {
  const counts = imported.filter((count) => count !== null);
  const total = kind === "incidence" ? sum(counts) : (counts.at(-1) ?? 0);
  if (!(total > 0)) return [];
  const message = `Only local cases are used: ${countOf(total, "imported case is", "imported cases are")} left out.`;
  return [notice("data", "local-cases-only", message, { imported: total })];
}
