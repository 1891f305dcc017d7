// What the reader's decisions say of a series' last rows.
import type { Series } from "./series.ts";

const hasDecided = ({ decisions = [] }: Series, pattern: RegExp): boolean =>
  decisions.some((decision) => pattern.test(decision));

/** Whether the rows after a date were left out. Their counts are then unknown, and not 0. */
export const isCutShort = (series: Series): boolean => hasDecided(series, /^Kept the rows (from \S+ )?to /);

/** Whether its counts are the rises of a running total, which is seldom revised back to the dates of events. */
export const isDifferenced = (series: Series): boolean => hasDecided(series, /^New counts are the differences\b/);

/** Whether it counts a list of cases. That ends at its last case, and so has no 0 at its end. */
export const isLineList = (series: Series): boolean => hasDecided(series, /^Each row is one case\b/);
