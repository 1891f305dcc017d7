// Whether the last counts of a series with one date look incomplete. Reports that are still due make counts dwindle
// ever faster up to the very last day; a real fall is steady, and can begin on any day. Both are weighed by Bayes' rule.
import { gammaP } from "../numerics/gamma.ts";
import { mean, median, sum } from "../numerics/statistics.ts";
import { asCount, type Count, CountFilter } from "./count-filter.ts";
import { isCutShort, isDifferenced, isLineList } from "./how-read.ts";
import { saysEventDate, saysOnset, saysReportDate, saysTarget } from "./layout/time-words.ts";
import { anyOf } from "./layout/word-tests.ts";
import { scaleOf } from "./count-scale.ts";
import type { Series } from "./series.ts";
import type { TimeAxis } from "./time-axis.ts";
import { unitOfTime } from "./time-unit.ts";

/** The days, and the fewest rows, that are looked at. */
const [DAYS_SEEN, ROWS_SEEN] = [70, 16];
/** In days: the most that may be incomplete, those in which a real change is looked for, and the finest step for delays. */
const [LONGEST_TAIL, CHANGE_DAYS, SHORTEST_STEP] = [35, 21, 0.5];
/** The delays that are tried: gamma laws with these means in days, so weighted, and these shapes. */
const [MEANS, WEIGHTS, SHAPES] = [
  [1.5, 2.5, 4, 6, 9, 13],
  [0.12, 0.18, 0.28, 0.3, 0.1, 0.02],
  [1.5, 4, 12],
];
/** The sds that are tried: of a day's change in the daily rate of growth, and of a count's logarithm about the path. */
const [DRIFTS, SCATTERS] = [
  [0.002, 0.007, 0.02],
  [0.04, 0.12, 0.25, 0.5, 1],
];
/** A row is incomplete if it lacks more than the first part; up to the second where that is lost in counting noise. */
const LACKING = [0.05, 0.08];
/** Against a smooth course, the odds of a recent bend in it, a jump, a pause in reports, and one short count. */
const ODDS = { bend: 0.2, jump: 0.05, pause: 0.05, shortDay: 0.01, shortWeek: 0.06 };
/** The sds of a bend, in growth a day, of a jump, in the logarithm, and of a share's logarithm, as a part of it. */
const [BEND, JUMP, DOUBT] = [0.1, 0.7, 0.2];
/** The parts of one short count that are tried. */
const SHORT_SHARES = [0.05, 0.1, 0.2, 0.3, 0.45];
/** Below this part of its peak, an outbreak may be ending, and late reports are thought the less likely. */
const WANING = 0.4;

const saysOtherEvent = anyOf(`death died dod deces *sterbe* *todes* obito defunc* fallec* decesso overlijden ingreso
  internac* ricovero *aufnahme* opname* *entnahme* prelievo *発症* *发病* *발병* *검체*`);

export interface Tail {
  /** How many of the last rows. */
  rows: number;
  /** They dwindle as with late reports; or the last alone is short; or they are all 0, as when reports pause. */
  look: "late" | "short" | "paused";
  probability: number;
}

/** Whether the name of the times says that they date an event, which is reported only later. */
const datesEvents = ({ timeName = "" }: Series): boolean =>
  saysOnset(timeName) ||
  (!saysReportDate(timeName) && !saysTarget(timeName) && (saysEventDate(timeName) || saysOtherEvent(timeName)));

/** Before the counts are seen: the odds that late reports have left the last of them incomplete. */
function oddsOfLate(series: Series): number {
  if (datesEvents(series)) return isCutShort(series) ? 0.1 : 3;
  if (saysReportDate(series.timeName ?? "")) return 0.001;
  if (isDifferenced(series)) return 0.01;
  return isLineList(series) && !isCutShort(series) ? 1 : 0.15;
}

/** The logarithms of the weekdays' factors, by row modulo 7, from the counts over the means of the weeks about them. */
function weekdayOffsets(counts: readonly number[]): number[] {
  const ratios: number[][] = Array.from({ length: 7 }, () => []);
  const means: number[] = [];
  for (let row = 3; row + 7 < counts.length; row++) {
    const usual = mean(counts.slice(row - 3, row + 4));
    if (!(usual >= 3)) continue;
    ratios[row % 7].push(Math.log((counts[row] + 0.5) / (usual + 0.5)));
    means.push(usual);
  }
  if (means.length < 12 || ratios.some(({ length }) => length === 0)) return ratios.map(() => 0);
  const typical = ratios.map((each) => median(each));
  const scatter = mean(ratios.flatMap((each, day) => each.map((ratio) => Math.abs(ratio - typical[day]))));
  const noise = (2.5 * scatter ** 2) / (means.length / 7 - 1);
  const centred = typical.map((offset) => offset - mean(typical));
  const kept = Math.max(0, 1 - noise / (sum(centred.map((offset) => offset ** 2)) / 6 + 1e-9));
  return centred.map((offset) => kept * offset);
}

function latestCounts({ values }: Series, { spans, step }: TimeAxis, days: number): Count[] {
  const from = Math.max(0, values.length - Math.max(ROWS_SEEN, Math.min(100, Math.ceil(DAYS_SEEN / days))));
  const start = values.findIndex((value, row) => row >= from && (value ?? 0) > 0);
  if (start < 0) return [];
  const raw = values.slice(start).map((value) => (value === null || value < 0 ? NaN : value));
  const scale = scaleOf(values);
  const counts = raw.map((value) => scale * value);
  const weekdays = days === 1 ? weekdayOffsets(counts) : [];
  return counts.map((count, row) => asCount(count, Math.log(spans[start + row] / step) + (weekdays[row % 7] ?? 0)));
}

/** A law of delay, with its weight, and the share of each row that is in, from the last back to one that is whole. */
interface Law {
  weight: number;
  shares: number[];
}

const lawsByStep = new Map<number, Law[]>();

function delayLaws(days: number): Law[] {
  const known = lawsByStep.get(days);
  if (known) return known;
  const parts = Math.ceil(days);
  const laws = MEANS.flatMap((average, index) =>
    SHAPES.map((shape) => {
      const shares: number[] = [];
      for (let back = 0; back * days < LONGEST_TAIL && !(shares[back - 1] > 0.99); back++) {
        const ages = Array.from({ length: parts }, (_, part) => days * (back + (part + 0.5) / parts));
        shares.push(Math.max(0.01, mean(ages.map((age) => gammaP(shape, (shape * (age + 0.5)) / average)))));
      }
      return { weight: WEIGHTS[index] / SHAPES.length, shares };
    }),
  );
  lawsByStep.set(days, laws);
  return laws;
}

/** The filter as it stood before each row and after the last, for each pair of sds that suits the earlier counts. */
function plainCourses(counts: readonly Count[], days: number): CountFilter[][] {
  const courses = DRIFTS.flatMap((drift) =>
    SCATTERS.map((scatter) => {
      const filter = new CountFilter(Math.log(counts[0].count), drift ** 2 * Math.min(days, 10) ** 3, scatter ** 2);
      filter.slopeVariance = (0.1 * Math.min(days, 10)) ** 2;
      const states = [filter.copy()];
      for (const count of counts) {
        filter.take(count);
        states.push(filter.copy());
      }
      return states;
    }),
  );
  const before = Math.max(0, counts.length - Math.ceil(10 / days));
  const bestAt = (row: number): number => Math.max(...courses.map((states) => states[row].logLikelihood));
  const checks = [Math.max(0, counts.length - Math.ceil(CHANGE_DAYS / days)), before, counts.length];
  const bests = checks.map(bestAt);
  return courses.filter((states) => checks.some((row, index) => states[row].logLikelihood > bests[index] - 3));
}

/** The largest week among the last two over the largest of all. An outbreak that is all but over dwindles by itself. */
function partOfPeak(rates: readonly number[], days: number): number {
  const rows = Math.ceil(7 / days);
  const weeks = rates.map((_, row) => sum(rates.slice(Math.max(0, row + 1 - rows), row + 1)));
  return Math.max(...weeks.slice(-1 - rows)) / Math.max(...weeks);
}

/** The counts' likelihood, as a multiple of the best plain course's, under some change to their last `rows`. */
type Weigh = (rows: number, shares: readonly number[], change?: (filter: CountFilter) => void) => number;

/** `shares` go from the last row back. A row with a share of 0 is passed over. */
function weigher(counts: readonly Count[], courses: readonly CountFilter[][]): Weigh {
  const size = counts.length;
  const best = Math.max(...courses.map((states) => states[size].logLikelihood));
  return (rows, shares, change) =>
    sum(
      courses.map((states) => {
        const filter = states[size - rows].copy();
        change?.(filter);
        for (let back = rows - 1; back >= 0 && shares[back] !== 0; back--) {
          const logShare = Math.log(shares[back] ?? 1);
          filter.take(counts[size - 1 - back], logShare, (DOUBT * logShare) ** 2);
        }
        return Math.exp(Math.min(600, filter.logLikelihood - best));
      }),
    );
}

/** The weight of complete counts, whose course may have bent or jumped in the last `reach` rows. */
function weighComplete(weigh: Weigh, reach: number, days: number): number {
  const stride = days < 2 ? 2 : 1;
  const starts = Array.from({ length: Math.ceil(reach / stride) }, (_, index) => Math.min(reach, stride * (index + 1)));
  const bend = (filter: CountFilter): void => void (filter.slopeVariance += (BEND * Math.min(days, 4)) ** 2);
  const jump = (filter: CountFilter): void => void (filter.levelVariance += JUMP ** 2);
  return (
    weigh(0, []) +
    ODDS.bend * mean(starts.map((rows) => weigh(rows, [], bend))) +
    ODDS.jump * mean(starts.map((rows) => weigh(rows, [], jump)))
  );
}

/** How many rows are incomplete by the mean of these laws, where counts are of about this size. */
function rowsLacking(laws: readonly Law[], usual: number, most: number): number {
  const lacking = Math.max(LACKING[0], Math.min(LACKING[1], 0.4 / Math.sqrt(usual)));
  const shareAt = (back: number): number =>
    sum(laws.map(({ weight, shares }) => weight * (shares[back] ?? 1))) / sum(laws.map(({ weight }) => weight));
  let rows = 1;
  while (rows < most && shareAt(rows) < 1 - lacking) rows++;
  return rows;
}

/** Whether a row is as large as those before it lead one to expect. */
function isUpToTrend(courses: readonly CountFilter[][], row: number, rate: number): boolean {
  const [{ level, slope }] = courses.map((states) => states[row]).sort((a, b) => b.logLikelihood - a.logLikelihood);
  return rate >= (1 - LACKING[0]) * Math.exp(level + slope);
}

/** Undefined where the counts look complete, or are too few to say. */
export function incompleteTail(series: Series, axis: TimeAxis, daysPerUnit?: number): Tail | undefined {
  const days = axis.step * (daysPerUnit ?? (unitOfTime(series) === "week" ? 7 : 1));
  if (series.kind !== "incidence" || !(days > 0)) return undefined;
  const counts = latestCounts(series, axis, days);
  const size = counts.length;
  if (size < 4 || !(counts[size - 1].count >= 0)) return undefined;
  const rates = counts.map(({ count, offset }) => count / Math.exp(offset) || 0);
  const reach = Math.min(size - 2, Math.max(2, Math.ceil(CHANGE_DAYS / days)));
  if (days < 7 && rates[size - 1] >= 0.9 * Math.max(...rates.slice(-1 - reach, -1))) return undefined;

  const courses = plainCourses(counts, days);
  const weigh = weigher(counts, courses);
  const zeros = size - 1 - counts.findLastIndex(({ count }) => count > 0);
  const paused = zeros > 0 ? (ODDS.pause * weigh(zeros, Array<number>(zeros).fill(0))) / zeros : 0;
  const short = (days < 2 ? ODDS.shortDay : ODDS.shortWeek) * mean(SHORT_SHARES.map((share) => weigh(1, [share])));
  const odds = oddsOfLate(series) * Math.min(1, partOfPeak(rates, days) / WANING) ** 4;
  // A law must leave the last row plainly short, and at least three rows nearly whole.
  const laws = (days >= SHORTEST_STEP && days <= LONGEST_TAIL ? delayLaws(days) : [])
    .filter(({ shares }) => shares[0] < 0.8 && (shares[size - 3] ?? 1) > 0.8)
    .map(({ weight, shares }) => ({ shares, weight: odds * weight * weigh(Math.min(size, shares.length), shares) }));
  const late = sum(laws.map(({ weight }) => weight));
  const probability = (late + short + paused) / (late + short + paused + weighComplete(weigh, reach, days));
  if (!(probability > 0.5)) return undefined;
  if (paused > late + short) return { rows: zeros, look: "paused", probability };
  const rows = short > late ? 1 : rowsLacking(laws, mean(rates.slice(-reach)), size - 3);
  // A part week looks like a delay of some days, but leaves the week before it whole.
  const isShort = rows === 1 || (rows === 2 && !datesEvents(series) && isUpToTrend(courses, size - 2, rates[size - 2]));
  return isShort ? { rows: 1, look: "short", probability } : { rows, look: "late", probability };
}
