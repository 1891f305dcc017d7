import { toDayNumber, toIsoDate } from "../../data/time-axis.ts";
import { formatNumber } from "../../errors/wording.ts";
import type { Fit, FitResult } from "./result.ts";

const LATEST_DAY = toDayNumber("9999-12-31");

/** A time on a model's clock, written as the data write theirs: a date, or the file's own number. */
export function formatMoment({ timeOrigin }: FitResult, { definition }: Fit, time: number): string {
  const moment = toDayNumber(timeOrigin) + time - Number(definition.start ?? 0);
  return typeof timeOrigin === "string" ? toIsoDate(Math.min(moment, LATEST_DAY)) : formatNumber(moment);
}

/** What the models' periods are measured in. */
export function timeUnitOf({ timeOrigin, series }: FitResult): string {
  if (typeof timeOrigin === "string") return "days";
  const unit = /hour|day|week|month|year/i.exec(series[0].timeName ?? "");
  return unit ? `${unit[0].toLowerCase()}s` : "time units";
}
