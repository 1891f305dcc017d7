// What a series' times count. Every label of a time, and every number that is known in days, goes through here.
import { checkChoice } from "../errors/checks.ts";
import { option } from "../errors/option.ts";
import { saysDay, saysMonth, saysWeek, saysYear } from "./layout/time-words.ts";
import type { Series, TimeUnit } from "./series.ts";

export const DAYS_IN = { day: 1, week: 7, hour: 1 / 24, month: 365.25 / 12, year: 365.25 };

export type NamedUnit = keyof typeof DAYS_IN;

export const NAMED_UNITS = Object.keys(DAYS_IN) as NamedUnit[];

const IN_OTHER_WORDS = [
  ["day", saysDay],
  ["week", saysWeek],
  ["month", saysMonth],
  ["year", saysYear],
] as const;

type Timed = Pick<Series, "time" | "timeName" | "timeUnit">;

const unitInHeading = (heading: string): NamedUnit | undefined =>
  NAMED_UNITS.find((unit) => heading.toLowerCase().includes(unit)) ??
  IN_OTHER_WORDS.find(([, says]) => says(heading))?.[0];

/** Dates count days. Plain numbers count what is `given`, or what the series or its heading says, if anything does. */
export function unitOfTime({ time, timeName, timeUnit }: Timed, given = timeUnit): NamedUnit | undefined {
  if (given !== undefined) checkChoice(option("timeUnit"), given, ["day", "week"]);
  if (typeof time?.[0] === "string") return "day";
  return given ?? (timeName ? unitInHeading(timeName) : undefined);
}

/** The days in a unit of a series' time. Numbers of no known unit are taken as days. */
export const daysInUnit = (series: Timed, given?: TimeUnit): number => DAYS_IN[unitOfTime(series, given) ?? "day"];

/** A series that holds the unit given for its plain numbers, so that a result made from it does too. */
export function inUnit(series: Series, given: TimeUnit | undefined): Series {
  if (given === undefined) return series;
  unitOfTime(series, given);
  return typeof series.time?.[0] === "string" ? series : { ...series, timeUnit: given };
}

/** What to say where days are needed, and the unit is either not known or given in vain. */
export function unitDoubt(series: Timed, given?: TimeUnit): string | undefined {
  if (unitOfTime(series, given) === undefined)
    return `Times are plain numbers, taken as days. If they are weeks, give ${option("timeUnit", "week")}.`;
  if (given === "week" && typeof series.time?.[0] === "string")
    return `The data have dates, so ${option("timeUnit", given)} does nothing: every length of time, given or estimated, is in days.`;
  return undefined;
}
