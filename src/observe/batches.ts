// Reports that came in lumps: days without a report, whose cases come with the next, and backlogs of unknown date.
import { backlogRows } from "../data/health.ts";
import { sum } from "../numerics/statistics.ts";
import { noiseModels } from "./noise/table.ts";
import type { Stream } from "./observations.ts";
import { isAwaited } from "./unfinished.ts";

/** Zeros are days without a report if cases spread evenly would all fall after them less often than this. */
const UNLIKELY = 0.004;
/** Where so many runs of zeros, and this share of them, are plainly such days, the rest are taken to be too. */
const [FEWEST_FOR_A_HABIT, HABIT] = [2, 0.05];
/** A longer run of zeros is believed. */
const LONGEST_PAUSE = 28;
/** Chance cannot bring so many cases a day to none. */
const BUSY = 20;
/** A daily count below this share of the mean in the weeks on both sides is as good as no report. */
const TOKEN = 0.02;
/** A backlog may be of any size up to this many times the usual count, evenly in the logarithm. */
const LARGEST_BACKLOG = 1000;

export interface Batched {
  /** A count that follows days without a report covers them too. Backlogs and a pause at the end are left out. */
  stream: Stream;
  /** The series' rows that had no report, and those that are backlogs. */
  skipped: number[];
  backlogs: number[];
  /** The log-probability of that pattern, which makes a likelihood of these counts one of all the rows. */
  logProbability: number;
}

/** The log-probability that these rows of so many are chosen, each with the best common chance. */
const chosen = (some: number, all: number): number =>
  some === 0 ? 0 : some * Math.log(some / all) + (all - some) * Math.log1p(-some / all);

/** How many zeros at the end are a pause: no more than is usual between reports, or any after busy days. */
function pauseAtEnd({ observed, rows, unfinished }: Stream, usualGap: number): number {
  if (isAwaited(unfinished, rows[rows.length - 1])) return 0;
  const reported = observed.findLastIndex((count) => count > 0) + 1;
  const zeros = observed.length - reported;
  const usual = Math.min(
    ...[3, 7].map((rows) => sum(observed.subarray(Math.max(0, reported - rows), reported)) / rows),
  );
  return zeros <= usualGap || (zeros <= LONGEST_PAUSE && usual >= BUSY) ? zeros : 0;
}

/** A count, and the zeros just before it. */
interface Gap {
  index: number;
  zeros: number;
}

/** Zeros before the first case, across a missing value or among counts still being reported are no part of a gap. */
function gapsIn({ observed, rows, begins, ends, unfinished }: Stream): Gap[] {
  const gaps: Gap[] = [];
  const first = observed.findIndex((count) => count > 0);
  for (let index = first, zeros = 0; index < observed.length && !isAwaited(unfinished, rows[index]); index++) {
    if (observed[index] > 0 && zeros > 0 && zeros <= LONGEST_PAUSE) gaps.push({ index, zeros });
    zeros = observed[index] === 0 && begins[index + 1] === ends[index] ? zeros + 1 : 0;
  }
  return gaps;
}

/** A few cases from a minor source, on a day when the main one was silent, are moved to the next real report. */
function withoutTokens(stream: Stream): Stream {
  const { observed, rows, begins, ends, unfinished } = stream;
  const isToken = (count: number, at: number): boolean => {
    if (count === 0 || ends[at] - begins[at] !== 1 || isAwaited(unfinished, rows[at])) return false;
    const weeks = [observed.subarray(Math.max(0, at - 7), at), observed.subarray(at + 1, at + 8)];
    return at >= 7 && weeks.every((week) => week.length < 7 || count < (TOKEN * sum(week)) / 7);
  };
  let carried = 0;
  const moved = observed.map((count, at) => {
    const isSilent = count === 0 || isToken(count, at);
    const total = carried + count;
    carried = isSilent ? total : 0;
    return isSilent ? 0 : total;
  });
  return { ...stream, observed: moved };
}

/** Only new cases come in lumps, and only counts show it. */
export function inBatches(given: Stream): Batched {
  if (given.series.kind !== "incidence" || !given.observed.every(Number.isInteger))
    return { stream: given, skipped: [], backlogs: [], logProbability: 0 };
  const stream = withoutTokens(given);
  const { rows, observed, begins, ends, weekdays } = stream;
  const gaps = gapsIn(stream);
  const isPlain = ({ index, zeros }: Gap): boolean => (zeros + 1) ** -observed[index] < UNLIKELY;
  const plain = gaps.filter(isPlain);
  const isHabit = plain.length >= FEWEST_FOR_A_HABIT && plain.length >= HABIT * gaps.length;
  const covered = new Map((isHabit ? gaps : plain).map(({ index, zeros }) => [index, zeros]));
  const length = rows.length - pauseAtEnd(stream, isHabit ? Math.max(...covered.values()) : 0);
  const skipped = rows.slice(length);
  let kept: { index: number; begin: number }[] = [];
  for (let index = 0; index < length; index++) {
    const zeros = covered.get(index) ?? 0;
    if (zeros > 0) skipped.push(...kept.splice(-zeros).map((zero) => rows[zero.index]));
    kept.push({ index, begin: begins[index - zeros] });
  }
  const rates = kept.map(({ index, begin }) => observed[index] / (ends[index] - begin));
  const step = Math.min(...kept.map(({ index }) => ends[index] - begins[index]));
  const dumps = backlogRows(
    rates.map((rate) => rate * step),
    step === 1 ? 7 : 4,
    // The first series shows how the outbreak began, so a further one cannot begin with a burst of its own.
    given.suffix ? 0 : undefined,
  ).map((place) => kept[place].index);
  kept = kept.filter(({ index }) => !dumps.includes(index));
  const values = Float64Array.from(kept, ({ index }) => observed[index]);
  return {
    stream: {
      ...stream,
      rows: kept.map(({ index }) => rows[index]),
      observed: values,
      begins: kept.map(({ begin }) => begin),
      ends: kept.map(({ index }) => ends[index]),
      weekdays: weekdays && kept.map(({ index }) => weekdays[index]),
      noise: noiseModels[given.noiseName](values),
    },
    skipped: skipped.sort((a, b) => a - b),
    backlogs: dumps.map((index) => rows[index]),
    logProbability:
      chosen(skipped.length, rows.length) +
      chosen(dumps.length, rows.length) -
      sum(dumps.map((index) => Math.log(observed[index] * Math.log(LARGEST_BACKLOG)))),
  };
}
