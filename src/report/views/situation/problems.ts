import type { Notice, NoticeKind } from "../../../errors/notice.ts";

/** A few words for each concern, by its code. Null for one that is no problem with a region's data. */
const BY_CODE = new Map<string, string | null>([
  ["no-estimate", null],
  ["no-forecast", null],
  ["late-reports", null],
  ["unused-delay", null],
  ["incomplete-end", "latest counts incomplete"],
  ["stale-counts", "no recent counts"],
  ["reports-paused", "reports paused"],
  ["reports-slowed", "reports slowed"],
  ["reports-stopped", "reports stopped"],
  ["unseen-delays", "long delays unknown"],
  ["delay-too-long", "given delay looks too long"],
  ["few-recent-cases", "too few recent cases"],
  ["no-recent-cases", null],
  ["possible-lull", "sudden drop, perhaps a holiday"],
  ["holidays", "holiday"],
  ["late-backlog", "backlog or surge"],
  ["backlog", "backlog or surge"],
  ["backlogs", "backlog"],
  ["skipped-reports", "skipped reports"],
  ["erratic-counts", "erratic counts"],
  ["wild-lulls", "erratic counts"],
  ["imported-cases", "imported cases"],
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
  // Lumps in reporting matter to a reader of the table only if they are recent, and a late backlog is said once.
  const isLate = concerns.some(({ code }) => code === "late-backlog" || code === "backlog");
  const words = concerns
    .filter(({ code, facts }) => facts.recent !== 0 && !(isLate && code === "backlogs"))
    .map(({ code, kind }) => (BY_CODE.has(code) ? BY_CODE.get(code) : BY_KIND[kind]));
  return [...new Set(words.filter((each) => typeof each === "string"))];
}
