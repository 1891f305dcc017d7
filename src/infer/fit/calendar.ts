import { toDayNumber } from "../../data/time-axis.ts";
import { unitOfTime } from "../../data/time-unit.ts";
import { formatNumber } from "../../errors/wording.ts";
import { writeTime } from "../../observe/clock.ts";
import type { Fit, FitResult } from "./result.ts";

/** A time on a model's clock, written as the data write theirs: a date, or the file's own number. */
export function formatMoment({ timeOrigin }: FitResult, { definition }: Fit, time: number): string {
  const moment = toDayNumber(timeOrigin) + time - Number(definition.start ?? 0);
  return typeof timeOrigin === "string" ? String(writeTime(moment, true)) : formatNumber(moment);
}

/** What the models' periods are measured in. */
export function timeUnitOf({ series }: Pick<FitResult, "series">): string {
  const unit = unitOfTime(series[0]);
  return unit ? `${unit}s` : "time units";
}
