import { type Notice, PASSED_ON } from "../../errors/notice.ts";
import { mergeCautions } from "../by-region.ts";
import type { RegionCourse } from "./course.ts";

export const NO_ESTIMATE = "There is no estimate. The region's own row has the reason.";

/** What each concern says of any region that has it, without one region's dates and numbers. */
const IN_GENERAL = new Map([
  ["no-estimate", NO_ESTIMATE],
  ["no-forecast", "There is no forecast, as the counts are too few, too old or too coarse."],
  ["few-recent-cases", "There are too few recent cases to tell a trend."],
  ["no-recent-cases", "No cases have been reported lately."],
  ["stale-counts", "There has been no report for over two weeks, so nothing says what the trend is now."],
  [
    "late-backlog",
    "A very high last count was left out as a backlog. If it is a real surge, the trend is understated.",
  ],
  ["backlog", "Part of the last fortnight was left out as a backlog. If it is a real surge, the forecast is too low."],
  ["backlogs", "Counts far above those around them were left out, as backlogs of unknown date."],
  ["skipped-reports", "Some zeros were taken as days without a report, whose cases come with the next."],
  ["holidays", "Days on which reports dropped at a stroke, or caught up, were left out as holidays."],
  [
    "possible-lull",
    "The last counts dropped at a stroke, and are left out. If the drop is real, the trend is overstated.",
  ],
  ["incomplete-end", "The last counts look incomplete, and no trend is read from them."],
  ["late-reports", "The last counts are still being reported. This is allowed for."],
  ["given-delay", "Late reports are allowed for, by the delay that was given."],
  ["delay-too-long", "The given reporting delay looks too long, which would overstate growth."],
  ["unseen-delays", "The reports cannot yet show long delays, so every eventual count is uncertain."],
  ["reports-paused", "Nothing has been reported for some days. That is taken as a pause, not as a fall."],
  ["reports-slowed", "Reporting has slowed, so the latest counts are less sure, and no fall is read from them."],
  ["reports-stopped", "Nothing has been reported for over two weeks. That is taken to mean no more cases."],
  ["imported-cases", "Some recent cases were imported. Rt is that of local spread alone."],
  ["borrowed-strength", "Its own counts say little, so its Rt leans on that of the other regions."],
]);

/**
 * The warnings of all regions, with each kind given once. Where regions share a kind but not its facts, it is put in
 * general words. Odd reports of long ago are left to each region's own warnings.
 */
export function mergedWarnings(
  regions: readonly (RegionCourse & { region: string | null; regionName?: string | null })[],
): string[] {
  if (regions.length === 1) return regions[0].warnings;
  const bearing = regions.map(({ concerns }) => concerns.filter(({ facts }) => facts.recent !== 0));
  const messages = new Map<string, Set<string>>();
  for (const { code, message } of bearing.flat()) messages.set(code, (messages.get(code) ?? new Set()).add(message));
  const shared = (concern: Notice): Notice => {
    if (messages.get(concern.code)?.size === 1 || concern.code === PASSED_ON) return concern;
    const message = IN_GENERAL.get(concern.code);
    return message ? { ...concern, message } : { ...concern, code: PASSED_ON };
  };
  return mergeCautions(
    regions.flatMap(({ region, regionName }, at) =>
      bearing[at]
        .map(shared)
        .map(({ code, message }) => ({ region: regionName ?? region ?? `Series ${at + 1}`, kind: code, message })),
    ),
  );
}
