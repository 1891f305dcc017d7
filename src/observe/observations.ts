import type { Series } from "../data/series.ts";
import { weekdayOf } from "../data/time/calendar.ts";
import { daysInUnit } from "../data/time-unit.ts";
import { checkChoice } from "../errors/checks.ts";
import { InputError } from "../errors/input-error.ts";
import { option } from "../errors/option.ts";
import { countOf, formatNumber } from "../errors/wording.ts";
import { checkSeries } from "./check-series.ts";
import { leadTime, readDelay, withSdParameter, type Delay } from "./delay.ts";
import { formatTime, readChanges, readTime } from "./clock.ts";
import { isForCounts, noiseModels, noiseNames, type NoiseName } from "./noise/table.ts";
import type { Noise } from "./noise/noise.ts";
import type { Unfinished } from "./unfinished.ts";

/** What the options of a fit say about its data. */
export interface ObservationOptions {
  noise?: NoiseName | NoiseName[];
  method?: string;
  weekday?: boolean;
  delay?: (string | number)[];
  changeAt?: (string | number)[];
  timeOrigin?: string | number;
  set?: Record<string, number>;
  free?: string[];
  /** How long before the first value the models must start, beyond what its delay needs. */
  leadIn?: number;
}

/** The usable values of one series. Missing values and negative corrections are left out. */
export interface Stream {
  series: Series;
  /** The series' row for each value. */
  rows: number[];
  observed: Float64Array;
  /** When each value's interval begins and ends, counted from the time origin. */
  begins: number[];
  ends: number[];
  /** Each value's day of the week, from 0 for Monday, if weekday factors are fitted. */
  weekdays?: number[];
  noise: Noise;
  noiseName: NoiseName;
  delay?: Delay;
  /** Given where the last counts are still being reported. Only a fit with drift allows for it. */
  unfinished?: Unfinished;
  /** What follows `reporting`, `dispersion` and `sigma` in this stream's parameter names. */
  suffix: string;
}

/** The data of a fit, which every model shares. */
export interface Observations {
  streams: Stream[];
  dated: boolean;
  /** The day number or time at which models start. */
  origin: number;
  /** From the origin to the last value. */
  duration: number;
  /** How much earlier than usual the models start, for the sake of a delay or at the user's word. */
  lead: number;
  /** When transmission changes, counted from the origin. Null for a time to be estimated. */
  changes: (number | null)[];
  count: number;
  population?: number;
}

const MOST_VALUES = 10_000;
const LONGEST_LEAD = 10;
const FEWEST_DAYS_FOR_WEEKDAYS = 21;

function usableRows(series: Series, noise: NoiseName): number[] {
  const rows: number[] = [];
  let largest = 0;
  series.values.forEach((value, row) => {
    if (value === null || !(value >= 0)) return;
    largest = Math.max(largest, value);
    rows.push(row);
  });
  const label = series.name ? `The series "${series.name}"` : "The series";
  if (rows.length > MOST_VALUES)
    throw new InputError(
      `${label} has ${formatNumber(rows.length)} values, and a fit takes at most ${formatNumber(MOST_VALUES)}. Choose a stretch with ${option("from")} and ${option("to")}.`,
    );
  if (largest === 0)
    throw new InputError(
      `${label} has no cases, so there is nothing to fit. Check ${option("column")}, ${option("from")} and ${option("to")}.`,
    );
  if (largest < 1 && isForCounts(noise))
    throw new InputError(
      `${label} holds fractions, but ${noise} noise is for counts. Use ${option("noise", "lognormal")} or ${option("noise", "least-squares")}.`,
    );
  const fraction = noise === "binomial" ? rows.find((row) => !Number.isInteger(series.values[row])) : undefined;
  if (fraction !== undefined)
    throw new InputError(
      `${label} has ${series.values[fraction]} at ${series.time[fraction]}, but binomial noise counts whole people. Correct it, or use ${option("noise", "lognormal")}.`,
    );
  return rows;
}

function hasWeekdayEffect(series: Series, dailyCount: number, wanted: boolean | undefined): boolean {
  const possible = dailyCount >= FEWEST_DAYS_FOR_WEEKDAYS;
  if (wanted && !possible)
    throw new InputError(
      `${option("weekday")} needs at least ${FEWEST_DAYS_FOR_WEEKDAYS} daily counts of new cases, but there are ${dailyCount}.`,
    );
  return wanted ?? (possible && !!series.health?.some(({ kind }) => kind === "weekday"));
}

const suffixOf = (index: number): string => (index === 0 ? "" : String(index + 1));

function readDelays(count: number, { delay = [], set = {}, free = [] }: ObservationOptions): (Delay | undefined)[] {
  if (delay.length > 0 && delay.length !== count)
    throw new InputError(
      `There ${count === 1 ? "is" : "are"} ${count} series but ${countOf(delay.length, "delay")}. Give ${option("delay")} once for each ${option("column")}, in the same order, with 0 for none.`,
    );
  return Array.from({ length: count }, (_, index) => {
    const [own, sd] = [
      readDelay(delay[index] ?? 0, `reportingDelay${suffixOf(index)}`, set),
      `reportingDelaySd${suffixOf(index)}`,
    ];
    return Object.hasOwn(set, sd) || free.includes(sd) ? withSdParameter(own, sd, set[sd]) : own;
  });
}

function readNoises(count: number, { noise = "negative-binomial", method, weekday }: ObservationOptions): NoiseName[] {
  const names = [noise].flat().map((name) => checkChoice("noise", name, noiseNames));
  if (names.includes("binomial") && method !== "particle")
    throw new InputError(
      `Binomial noise reports each event of a random outbreak, and a smooth curve has no events. Fit with ${option("method", "particle")}, or use ${option("noise", "poisson")}.`,
    );
  if (names.includes("binomial") && weekday)
    throw new InputError(
      `With binomial noise every event has the same chance of being reported, so there are no weekday factors. Drop ${option("weekday")}, or use ${option("noise", "poisson")}.`,
    );
  if (names.length !== 1 && names.length !== count)
    throw new InputError(
      `There ${count === 1 ? "is" : "are"} ${count} series but ${countOf(names.length, "kind")} of noise. Give ${option("noise")} once for all, or once for each ${option("column")}, in the same order.`,
    );
  return Array.from({ length: count }, (_, index) => names[index] ?? names[0]);
}

/** The user's origin, which must leave room for the first value: a level can be read at the origin itself. */
function givenOrigin(given: string | number, dated: boolean, latest: number, last: number): number {
  const origin = readTime(option("timeOrigin"), given, dated);
  if (latest - origin > LONGEST_LEAD * (last - latest))
    throw new InputError(
      `${option("timeOrigin", given)} is too early: over ${LONGEST_LEAD} times the length of the data before they begin. Give a later one.`,
    );
  if (origin <= latest) return origin;
  throw new InputError(
    `${option("timeOrigin", given)} is too late for the first value. Give ${formatTime(latest, dated)} or earlier, or drop values with ${option("from")}.`,
  );
}

/** Checks the series and puts them on one clock, which as a rule starts one reporting interval before the first value. */
export function observe(all: readonly Series[], options: ObservationOptions): Observations {
  if (all.length === 0) throw new InputError("Give at least one series to fit.");
  const axes = all.map(checkSeries);
  const noises = readNoises(all.length, options);
  const parts = all.map((series, index) => ({ series, rows: usableRows(series, noises[index]), ...axes[index] }));
  const { dated } = parts[0];
  if (parts.some((part) => part.dated !== dated))
    throw new InputError(
      "One series has dates and another has plain times. Series fitted together need the same clock.",
    );
  const delays = readDelays(all.length, options);
  const firsts = parts.map(({ rows, ends, spans }) => ends[rows[0]] - spans[rows[0]]);
  const last = Math.max(...parts.map(({ rows, ends }) => ends[rows[rows.length - 1]]));
  const leads = parts.map(({ step }, index) => {
    const delay = delays[index];
    return (
      step * Math.ceil((options.leadIn ?? 0) / step) + (delay ? leadTime(delay, step, last - Math.min(...firsts)) : 0)
    );
  });
  const latest = parts.map(({ series, rows, ends }, index) =>
    series.kind === "incidence" ? firsts[index] : ends[rows[0]],
  );
  const origin =
    options.timeOrigin === undefined
      ? Math.min(...firsts.map((first, index) => first - leads[index]))
      : givenOrigin(options.timeOrigin, dated, Math.min(...latest), last);
  const duration = last - origin;

  const streams = parts.map(({ series, rows, ends, spans, step }, index): Stream => {
    const observed = new Float64Array(rows.map((row) => series.values[row] ?? 0));
    const daily =
      series.kind === "incidence" &&
      step === 1 &&
      daysInUnit(series) === 1 &&
      rows.every((row) => Number.isInteger(ends[row]));
    const weekday = noises[index] !== "binomial" && hasWeekdayEffect(series, daily ? rows.length : 0, options.weekday);
    return {
      series,
      rows,
      observed,
      begins: rows.map((row) => Math.max(0, ends[row] - spans[row] - origin)),
      ends: rows.map((row) => ends[row] - origin),
      // The calendar counts from Sunday.
      weekdays: weekday ? rows.map((row) => weekdayOf(ends[row] - 1)) : undefined,
      noise: noiseModels[noises[index]](observed),
      noiseName: noises[index],
      delay: delays[index],
      suffix: suffixOf(index),
    };
  });
  return {
    streams,
    dated,
    origin,
    duration,
    lead: Math.max(0, Math.min(...firsts) - origin),
    changes: readChanges(options.changeAt ?? [], { dated, origin, duration }),
    count: streams.reduce((total, { rows }) => total + rows.length, 0),
    population: all.find((series) => series.population !== undefined)?.population,
  };
}

/** A stream of daily counts on dates, with its weekdays if it is long enough to show them. Any other stays as it is. */
export function withWeekdays(stream: Stream, { dated, origin }: Observations): Stream {
  const { series, begins, ends, weekdays } = stream;
  const daily = ends.filter((end, row) => end - begins[row] === 1).length;
  if (weekdays || !dated || series.kind !== "incidence" || daily < Math.max(FEWEST_DAYS_FOR_WEEKDAYS, ends.length / 2))
    return stream;
  return { ...stream, weekdays: ends.map((end) => weekdayOf(origin + end - 1)) };
}
