// Days on which reports drop at a stroke and stay low for a while, as over Christmas, and the days that catch up after
// them. Transmission reaches the counts only gradually, so such a step is the work of the reporting.
import { median } from "../numerics/statistics.ts";

/** A holiday begins with a fall of at least this much, in the logarithm and in sds, after a day that was as usual. */
const [LEAST_FALL, FALL_SDS] = [0.5, 3.5];
/** A day that is off by less than this, in the logarithm or in sds, is as usual. */
const [USUAL, USUAL_SDS] = [0.3, 2];
/** A longer fall is believed. */
const LONGEST = 10;
const LONGEST_CATCH_UP = 7;
/** A day says nothing if fewer cases than this are expected. */
const FEWEST_EXPECTED = 10;
const DAYS_JUDGED = 28;

/**
 * What a day would have had, from the two weeks before `start`: the lesser of its weekday's counts, carried on at their
 * growth. One high count moves neither.
 */
function expectedFrom(counts: Float64Array, start: number): (day: number) => number {
  const ratios = Array.from({ length: 7 }, (_, day) => (counts[start - 7 + day] + 1) / (counts[start - 14 + day] + 1));
  const growth = median(ratios.filter(Number.isFinite));
  return (day) => {
    const [weeks, at] = [1 + Math.floor((day - start) / 7), start - 7 + ((day - start) % 7)];
    return Math.min(counts[at], growth * counts[at - 7]) * growth ** weeks;
  };
}

const missOf = (count: number, expected: number): number =>
  expected >= FEWEST_EXPECTED ? Math.log((count + 0.5) / (expected + 0.5)) : NaN;

/** The days of each holiday with its catch-up, in daily counts. NaN is missing. Any with a day of no report is left to `inBatches`. */
export function holidaysIn(given: Float64Array): number[][] {
  const counts = given.slice();
  const [holidays, misses]: [number[][], number[]] = [[], []];
  for (let start = 14, previous = 0; start < counts.length; start++) {
    const expected = expectedFrom(counts, start);
    const missAt = (day: number): number => missOf(counts[day], expected(day));
    const first = missAt(start);
    const judged = misses.slice(-DAYS_JUDGED);
    const sd = Math.max(judged.length < 7 ? Infinity : 1.48 * median(judged), 1 / Math.sqrt(expected(start)));
    const usual = Math.max(USUAL, USUAL_SDS * sd);
    const isStep = first < -Math.max(LEAST_FALL, FALL_SDS * sd) && first - Math.min(0, previous) < -LEAST_FALL;
    if (!Number.isNaN(first)) misses.push(Math.abs((previous = first)));
    if (!isStep) continue;
    let end = start + 1;
    while (end < counts.length && end <= start + LONGEST && !(missAt(end) >= -usual)) end++;
    const isSkipped = (count: number, day: number): boolean => count === 0 && expected(start + day) >= FEWEST_EXPECTED;
    if (end > start + LONGEST || counts.subarray(start, end).some(isSkipped)) continue;
    for (const last = end + LONGEST_CATCH_UP; end < last && missAt(end) > usual;) end++;
    holidays.push(Array.from({ length: end - start }, (_, day) => start + day));
    for (let day = start; day < end; day++) counts[day] = expected(day);
    [start, previous] = [end - 1, 0];
  }
  return holidays;
}
