import { isIsoDate, toDayNumber } from "../../data/time-axis.ts";
import { InputError } from "../../errors/input-error.ts";

/** A time as a number, or an ISO date. */
export type Moment = number | string;

/** How the times that users write relate to a model's own. */
export interface Clock {
  /** The date of the users' time 0. */
  timeOrigin?: string;
  /** The users' time, less the model's. */
  offset: number;
  /** When a measure that states no time starts, in the model's time: by default, when the model does. */
  present?: number;
}

/** A moment on the model's clock. */
export function modelTime(moment: Moment, { timeOrigin, offset }: Clock): number {
  if (typeof moment === "number") return moment - offset;
  if (!isIsoDate(moment)) throw new InputError(`"${moment}" is no time. Give a number, or a date such as 2025-03-01.`);
  if (timeOrigin !== undefined) return toDayNumber(moment) - toDayNumber(timeOrigin) - offset;
  throw new InputError(
    `The date ${moment} needs the date of time 0. Add "timeOrigin" to the scenario file, use a fit to dated counts, or give a number.`,
  );
}
