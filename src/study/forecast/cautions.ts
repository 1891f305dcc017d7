import { notice, type Notice } from "../../errors/notice.ts";
import { option } from "../../errors/option.ts";
import { countOf, formatNumber, formatPercent } from "../../errors/wording.ts";
import { quantileAt } from "./levels.ts";
import { HANDFUL } from "./members/member.ts";
import { TESTED_HORIZON } from "./methods.ts";
import type { Adjustments } from "./result.ts";
import type { Scores } from "./scoring.ts";
import type { Situation } from "./situation.ts";

const SHORT_HISTORY_WEEKS = 8;
/** A track record says little about a method until it has this many forecasts. */
const TELLING_RECORD = 20;
const POOR_COVERAGE = 0.8;
const RUNAWAY = 10;
const MUCH_BORROWED = 2;

/** Whether any of the last three weeks differs threefold from the one before, beyond what chance would do. */
function isFast(totals: readonly number[]): boolean {
  const padded = totals.slice(-4).map((total) => total + 2 * HANDFUL);
  return padded.slice(1).some((total, week) => Math.abs(Math.log(total / padded[week])) > Math.log(3));
}

/** What was done to the latest counts, and what they are too few to show. */
export function situationConcerns(
  { totals, backlog, missingDays, pausedDays, unit }: Situation,
  endsIncomplete: boolean,
  isCurrent: boolean,
): Notice[] {
  const fortnight = totals[totals.length - 1] + totals[totals.length - 2];
  return [
    totals.length < SHORT_HISTORY_WEEKS &&
      notice(
        "data",
        "short-series",
        `The series has only ${countOf(totals.length, "week")}, so the intervals rest on errors typical of COVID-19 ` +
          "counts, not on its own.",
        { weeks: totals.length },
      ),
    missingDays > 0 &&
      notice(
        "data",
        "missing-end",
        `No ${endsIncomplete ? "complete " : ""}count covers the last ${countOf(missingDays, "day")}; the forecast starts from those before.`,
        { days: missingDays },
      ),
    pausedDays > 0 &&
      notice(
        "data",
        "paused-end",
        isCurrent
          ? "The last count is an unusual 0, taken as a pause in reporting. If it is real, the forecast is too high."
          : `The series ends in unusual zeros (${countOf(pausedDays, "day")}), taken as a pause in reporting. ` +
              "If cases really stopped, the forecast is too high.",
        { days: pausedDays },
      ),
    backlog > 0.05 * fortnight &&
      notice(
        "data",
        "backlog",
        `${formatNumber(Math.round(backlog) * unit)} of the last fortnight's count was taken as a backlog and left out. ` +
          "If it is a real surge, the forecast is too low.",
        { count: Math.round(backlog) * unit },
      ),
    fortnight === 0 &&
      notice("data", "no-recent-cases", "The last fortnight had no cases. The forecast cannot foresee a new outbreak."),
  ].filter((concern) => concern !== false);
}

/** For the ensemble. */
export function fastConcerns({ totals }: Situation): Notice[] {
  const message =
    "Weekly totals have lately changed over threefold in a week. Such change mostly slows within weeks, and the " +
    "forecast expects it to. If it goes on unchecked, the later weeks will be far off.";
  return isFast(totals) ? [notice("model", "fast-change", message)] : [];
}

/** Where the other regions, and not its own counts, account for much of a forecast. */
export function borrowingConcerns({ regions }: Adjustments): Notice[] {
  const factor = regions[regions.length - 1];
  if (Math.abs(Math.log(factor)) < Math.log(MUCH_BORROWED)) return [];
  const message = `The other regions' course ${factor > 1 ? "raised" : "lowered"} the forecast for ${countOf(regions.length, "week")} ahead ${formatNumber(Math.max(factor, 1 / factor), 2)}-fold. If this one is not like them, give ${option("borrow", false)}.`;
  return [notice("model", "much-borrowed", message, { factor })];
}

export function plateauConcern(end: string | number, count: number): Notice {
  const message = `The week ending ${end} may be incomplete or a real turn. The forecast takes it as ${formatNumber(count)}, no lower than the week before, and is wider for the doubt.`;
  return notice("data", "possible-turn", message, { end, count });
}

export const summedRate = (): Notice =>
  notice(
    "data",
    "summed-rate",
    "Each week's total is the sum of seven daily rates. Divide by 7 for the file's own scale.",
  );

export function horizonConcerns(horizon: number): Notice[] {
  const message = `Forecasts beyond ${TESTED_HORIZON} weeks have not been validated.`;
  return horizon > TESTED_HORIZON ? [notice("model", "untested-horizon", message, { horizon })] : [];
}

/** Of the past year, and never 0. */
export function largestWeek({ totals, unit }: Situation): number {
  return unit * (Math.max(...totals) + HANDFUL);
}

/** A model with nothing to stop its growth can run on to absurd totals. */
export function runawayConcerns(forecast: readonly number[][], largest: number): Notice[] {
  const highest = Math.max(...forecast.map((quantiles) => quantileAt(quantiles, 0.5)));
  const times = highest / largest;
  if (times <= RUNAWAY) return [];
  return [
    notice(
      "model",
      "runaway",
      `The median reaches about ${formatNumber(times, 2)} times the largest week of the past year. Such growth seldom lasts.`,
      { times },
    ),
  ];
}

/** Where the method's recent record on this series speaks against it. */
export function recordConcerns({ forecasts, relative, coverage95 }: Scores): Notice[] {
  if (forecasts < TELLING_RECORD) return [];
  return [
    relative !== null &&
      relative > 1.1 &&
      notice(
        "poor-fit",
        "worse-than-baseline",
        `On this series, recent forecasts scored ${formatNumber(relative, 2)} times the flat baseline, which is worse.`,
        { relative },
      ),
    coverage95 < POOR_COVERAGE &&
      notice(
        "poor-fit",
        "poor-coverage",
        `On this series, recent 95% intervals held only ${formatPercent(coverage95, 2)} of the weeks.`,
        { coverage95 },
      ),
  ].filter((concern) => concern !== false);
}
