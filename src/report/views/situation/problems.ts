import type { Notice, NoticeKind } from "../../../errors/notice.ts";

/** A few words for each concern, by its code. Null for one that is no problem with a region's data. */
const BY_CODE = new Map<string, string | null>([
  ["no-estimate", null],
  ["no-forecast", null],
  ["incomplete-end", "latest counts incomplete"],
  ["backlogs", "backlog"],
  ["skipped-reports", "skipped reports"],
  ["wild-lulls", "erratic counts"],
]);

/** For any other code. */
const BY_KIND: Partial<Record<NoticeKind, string>> = {
  failed: "estimate failed",
  impossible: "implausible estimate",
  "poor-fit": "poor fit",
  "not-identified": "little information",
  autocorrelation: "uneven reporting",
  data: "see the notes",
};

/** What is wrong with a region's data, gravest first and each thing once. */
export function problemsOf(concerns: readonly Notice[]): string[] {
  const words = concerns.map(({ code, kind }) => (BY_CODE.has(code) ? BY_CODE.get(code) : BY_KIND[kind]));
  return [...new Set(words.filter((each) => typeof each === "string"))];
}
