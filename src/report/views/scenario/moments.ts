import { LATEST_DAY, toDayNumber, toIsoDate } from "../../../data/time-axis.ts";
import { formatNumber } from "../../../errors/wording.ts";
import type { ScenarioResult } from "../../../study/scenario/result.ts";

/** A time as a date where there is a time origin. `round` decides which day a time within one belongs to. */
export function formatTime({ timeOrigin }: ScenarioResult, time: number, round = Math.round): string {
  if (timeOrigin === null) return formatNumber(time, 4);
  return toIsoDate(Math.min(LATEST_DAY, toDayNumber(timeOrigin) + round(time)));
}
