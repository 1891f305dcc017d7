import type { Notice, NoticeKind } from "../../../errors/notice.ts";

/** A few words for each concern, by its code. Null for one that is no problem with a region's data. */
const BY_CODE = new Map<string, string | null>([
  ["no-estimate", null],
  ["no-forecast", null],
  ["incomplete-end", "latest counts incomplete"],
  ["missing-end", "latest counts missing"],
  ["paused-end", "reports paused"],
  ["no-recent-cases", "no recent cases"],
  ["short-series", "short series"],
  ["interpolated", "missing days"],
  ["backlog", "backlog"],
  ["skipped-reports", "skipped reports"],
  ["wild-lulls", "erratic counts"],
]);

/** For any other code. */
const BY_KIND: Partial<Record<NoticeKind, string>> = {
  failed: "estimate failed",
  impossible: "implausible estimate",
  "poor-fit": "erratic counts",
  "not-identified": "little information",
  autocorrelation: "uneven reporting",
  data: "note on the data",
};

/** What is wrong with a region's data, gravest first and each thing once. */
export function problemsOf(concerns: readonly Notice[]): string[] {
  const words = concerns.map(({ code, kind }) => (BY_CODE.has(code) ? BY_CODE.get(code) : BY_KIND[kind]));
  return [...new Set(words.filter((each) => typeof each === "string"))];
}
