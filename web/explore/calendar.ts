// Explore's settings count time from the chart's start. A fit puts that start on its data's own dates or numbers.
import { isIsoDate, toDayNumber } from "../../src/data/time-axis.ts";
import { formatNumber } from "../../src/errors/wording.ts";
import { writeTime } from "../../src/observe/clock.ts";
import { timeStepFor } from "../parts/time-step.ts";
import type { Curve } from "./settings.ts";

export interface Calendar {
  dated: boolean;
  /** The day number, or the data's own number, of the chart's start. */
  shift: number;
  /** The end of a fit's data. */
  end?: number;
  unit?: string;
}

const EARLIEST_DAY = toDayNumber("1000-01-01");
const DATE = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "short", year: "numeric", timeZone: "UTC" });

/** Without a fit, the unit is the one that the models' own `units` agree on. */
export function calendarOf(curves: readonly Curve[], units: readonly (string | undefined)[] = []): Calendar {
  const fits = curves.flatMap(({ fit }) => fit ?? []);
  const ends = fits.flatMap(({ end }) => end ?? []);
  const unit = fits.length > 0 ? fits[0].unit : new Set(units).size === 1 ? units[0] : undefined;
  if (ends.length === 0) return { dated: false, shift: 0, unit };
  const { origin } = fits[0];
  const dated = isIsoDate(origin);
  return { dated, shift: dated ? toDayNumber(origin) : Number(origin) || 0, end: Math.max(...ends), unit };
}

export const stepOf = ({ dated }: Calendar, until: number): number => Math.max(Number(dated), timeStepFor(until));

/** "days", or nothing if the unit is not known. */
export const unitsOf = ({ unit }: Calendar): string | undefined => unit && `${unit}s`;

export const dateAt = ({ shift }: Calendar, time: number): string =>
  String(writeTime(Math.max(EARLIEST_DAY, shift + Math.round(time)), true));

/** "3 Apr 2025", or a bare number. */
export function formatMoment(calendar: Calendar, time: number): string {
  const date = calendar.dated ? new Date((calendar.shift + Math.round(time)) * 864e5) : undefined;
  return date && !Number.isNaN(date.getTime()) ? DATE.format(date) : formatNumber(calendar.shift + time);
}

/** "3 Apr 2025", or "day 93". */
export function describeMoment(calendar: Calendar, time: number): string {
  return `${calendar.dated ? "" : `${calendar.unit ?? "time"} `}${formatMoment(calendar, time)}`;
}
