import { isIsoDate, LATEST_DAY, toDayNumber, toIsoDate } from "../data/time-axis.ts";
import { InputError } from "../errors/input-error.ts";
import { option } from "../errors/option.ts";
import { formatNumber } from "../errors/wording.ts";

/** What stands in place of a time that is to be estimated. */
const ESTIMATE = "estimate";
const MOST_CHANGES = 12;

/** A day number or a plain time, as the data would write it. */
export const writeTime = (time: number, dated: boolean): string | number =>
  dated ? toIsoDate(Math.min(time, LATEST_DAY)) : time;

export const formatTime = (time: number, dated: boolean): string =>
  dated ? String(writeTime(time, dated)) : formatNumber(time, 6);

/** A date, or a time in the data's own numbers, as a day number or that number. */
export function readTime(subject: string, given: string | number, dated: boolean): number {
  const text = String(given).trim();
  if (!dated) {
    if (text !== "" && Number.isFinite(Number(text))) return Number(text);
    throw new InputError(`${subject} ${text}: the data's times are plain numbers, so give a number.`);
  }
  if (isIsoDate(text)) return toDayNumber(text);
  throw new InputError(
    `${subject} ${text}: the data have dates, so give a date as year-month-day, such as 2020-03-09.`,
  );
}

/** Each change's time from the origin, or null where it is to be estimated. */
export function readChanges(
  given: readonly (string | number)[],
  { dated, origin, duration }: { dated: boolean; origin: number; duration: number },
): (number | null)[] {
  if (given.length > MOST_CHANGES)
    throw new InputError(`${option("changeAt")} is given ${given.length} times, and the limit is ${MOST_CHANGES}.`);
  let latest = 0;
  return given.map((text) => {
    if (text === ESTIMATE) return null;
    const time = readTime(option("changeAt"), text, dated) - origin;
    if (!(time > 0 && time < duration))
      throw new InputError(
        `${option("changeAt", text)}: the data can show a change only between ${formatTime(origin, dated)} and ${formatTime(origin + duration, dated)}. Give a time between them, or "${ESTIMATE}".`,
      );
    if (time <= latest)
      throw new InputError(
        `${option("changeAt", text)} is not later than the change before it. Give the changes in order, each once.`,
      );
    return (latest = time);
  });
}
