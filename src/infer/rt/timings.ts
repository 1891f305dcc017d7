// The generation time and the delay that Rt rests on: as given, from a disease's defaults, or as is usual.
import type { Series, TimeUnit } from "../../data/series.ts";
import { daysInUnit, inUnit } from "../../data/time-unit.ts";
import { checkNumber } from "../../errors/checks.ts";
import { InputError } from "../../errors/input-error.ts";
import { notice, type Notice } from "../../errors/notice.ts";
import { option } from "../../errors/option.ts";
import { formatNumber } from "../../errors/wording.ts";
import { builtinModel } from "../../model/catalogue.ts";
import { NORMAL_95 } from "../../numerics/normal.ts";
import { meanDelay, readDelay } from "../../observe/delay.ts";
import { GENERATION_SD, USUAL_GENERATION, USUAL_VARIATION, VARIATION } from "../drift/generation.ts";
import { withKnowledge } from "../fit/knowledge.ts";
import type { FitOptions } from "../fit/options.ts";
import type { Assumed } from "./course.ts";

/** Times are in days, or in the file's own unit where its times are plain numbers. */
export interface TimingOptions {
  /** The mean time from one infection to the next, and its standard deviation. */
  generationTime?: number;
  generationSd?: number;
  /** A 95% interval for that mean, where it is uncertain. */
  generationRange?: readonly number[];
  /** From infection to the date by which a case is counted: a number, or a law such as "lognormal(6, 3)". */
  delay?: string | number;
  /** A 95% interval for its mean, where it is uncertain. */
  delayRange?: readonly number[];
  /** A disease with cited defaults for the generation time, its spread and the delay, such as "measles". */
  disease?: string;
  /** What one unit of time is, in a file whose times are plain numbers. */
  timeUnit?: TimeUnit;
}

export interface Timings {
  assumed: Assumed;
  /** The days in a unit of the file's time, in which the law of the delay is written. */
  daysPerUnit: number;
  notices: Notice[];
}

const [SHORTEST_GENERATION, LONGEST_GENERATION] = [0.5, 365];
/** A range may reach this many times above or below its mean. */
const WIDEST = 3;

function rangeAbout(
  mean: number | undefined,
  range: readonly number[] | undefined,
  [key, meanKey]: [string, string],
  days: number,
): [number, number] | null {
  if (range === undefined) return null;
  if (mean === undefined) throw new InputError(`${option(key)} is a range about a mean. Give ${option(meanKey)} too.`);
  const [lower, upper] = range;
  if (range.length !== 2 || !(lower <= mean && mean <= upper && lower >= mean / WIDEST && upper <= mean * WIDEST))
    throw new InputError(
      `${option(key)} is ${range.join(" to ")}. Give two numbers, one below and one above the mean of ${formatNumber(mean)}, and within ${WIDEST} times it.`,
    );
  return lower === upper ? null : [lower * days, upper * days];
}

function unitNotices({ generationTime }: TimingOptions, days: number, mean: number): Notice[] {
  if (days === 1 || generationTime === undefined) return [];
  const message = `The file counts time in units of ${formatNumber(days)} days, so ${option("generationTime", generationTime)} is taken as ${formatNumber(mean)} days.`;
  return [notice("assumed", "generation-unit", message, { days: mean })];
}

/** `series` says what unit times are in, and whether a disease's incubation period is a fair least delay. */
export function timingsOf(series: Series, options: TimingOptions): Timings {
  const { generationTime, generationSd, disease, timeUnit, generationRange, delayRange } = options;
  const days = daysInUnit(series, timeUnit);
  if (generationTime !== undefined)
    checkNumber(option("generationTime"), generationTime, {
      min: SHORTEST_GENERATION / days,
      max: LONGEST_GENERATION / days,
    });
  const given: FitOptions = {
    generationTime,
    generationSd,
    disease,
    delay: options.delay === undefined ? [] : [options.delay],
  };
  const { options: known, notices } = withKnowledge(given, [builtinModel("renewal")], [inUnit(series, timeUnit)]);
  const mean = known.generationTime === undefined ? USUAL_GENERATION : known.generationTime * days;
  const range = rangeAbout(known.generationTime, generationRange, ["generationRange", "generationTime"], days);
  const reach = Math.exp(NORMAL_95 * GENERATION_SD);
  const [law = 0] = known.delay ?? [];
  const delay = readDelay(law, "reportingDelay");
  const lag = delay && meanDelay(delay);
  if (lag === Infinity) throw new InputError(`${option("delay", law)} has no mean. Give a law with a shorter tail.`);
  if (delay && !delay.parameter && delayRange)
    throw new InputError(`A table of delays cannot be given ${option("delayRange")}. Give a law, or leave it out.`);
  const lagRange = rangeAbout(lag, delayRange, ["delayRange", "delay"], days);
  return {
    assumed: {
      generationTime: {
        mean,
        sd: mean * (known.set?.[VARIATION] ?? USUAL_VARIATION),
        range: known.generationTime === undefined ? [mean / reach, mean * reach] : range,
        given: known.generationTime !== undefined,
      },
      delay: lag === undefined ? null : { law: String(law), mean: lag * days, range: lagRange },
    },
    daysPerUnit: days,
    notices: [...notices, ...unitNotices(options, days, mean)],
  };
}
