import { LATEST_DAY, toDayNumber, toIsoDate } from "../../../data/time-axis.ts";
import { countOf, formatNumber } from "../../../errors/wording.ts";
import type { ScenarioResult } from "../../../study/scenario/result.ts";
import { timeInWords } from "../situation/words.ts";

/** A time as a date where there is a time origin. `round` decides which day a time within one belongs to. */
export function formatTime({ timeOrigin }: ScenarioResult, time: number, round = Math.round): string {
  if (timeOrigin === null) return formatNumber(time, 4);
  return toIsoDate(Math.min(LATEST_DAY, toDayNumber(timeOrigin) + round(time)));
}

/** "3 April 2025", or "day 93". */
export function momentInWords(result: ScenarioResult, moment: number | string): string {
  if (typeof moment === "number" && result.timeOrigin === null)
    return `${result.timeUnit ?? "time"} ${formatNumber(moment, Math.abs(moment) < 10 ? 2 : 1 + Math.floor(Math.log10(Math.abs(moment))))}`;
  return timeInWords(typeof moment === "string" ? moment : formatTime(result, moment), { days: 1, unit: "day" });
}

/** "3 Apr 2025", for a table. */
export const shortMoment = (result: ScenarioResult, time: number): string =>
  momentInWords(result, time).replace(/(?<=\d [A-Z][a-z]{2})[a-z]+/, "");

/** "14 days". */
export const lengthInWords = ({ timeUnit }: ScenarioResult, length: number): string =>
  timeUnit === null ? countOf(length, "unit of time", "units of time") : countOf(length, timeUnit);

/** "Days", to head a row. */
export const unitHeading = ({ timeUnit }: ScenarioResult): string =>
  timeUnit === null ? "Time" : `${timeUnit[0].toUpperCase()}${timeUnit.slice(1)}s`;
