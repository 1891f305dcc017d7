// Blanks that cannot be taken as unknown without risking a wrong total, so that the user must say what they mean.
import { option } from "../../errors/option.ts";
import { countOf } from "../../errors/wording.ts";
import { median, sum } from "../../numerics/statistics.ts";
import { listSome } from "../names.ts";
import type { HealthNote } from "../series.ts";
import { toIsoDate } from "../time-axis.ts";
import { WEEKDAYS } from "../health.ts";
import { weekdayOf } from "../time/calendar.ts";
import { blankRuns, type Draft } from "./absent.ts";

const RECENT_DAYS = 28;
const HABIT_WEEKS = 8;
const SMALL_COUNT = 5;

type Gap = { start: number; end: number };

/** The weekdays that are blank week after week: in most of the last few weeks, or in six running. */
function habitualDays({ times }: Draft, gaps: Gap[]): number[] {
  const blank = new Set(gaps.flatMap(({ start, end }) => (end - start < 7 ? times.slice(start, end) : [])));
  const days = WEEKDAYS.flatMap((_, weekday) => {
    const weeks = times.slice(1, -1).flatMap((time) => (weekdayOf(time) === weekday ? Number(blank.has(time)) : []));
    const recent = weeks.slice(-HABIT_WEEKS);
    const blanks = recent.filter(Boolean).length;
    const isHabit = (blanks >= 2 && blanks >= 0.75 * recent.length) || weeks.join("").includes("111111");
    return isHabit ? { weekday, isBrief: weeks.length < 4 } : [];
  });
  return days.length === 1 && days[0].isBrief ? [] : days.map(({ weekday }) => weekday);
}

/** The counts near a gap, other than the one that ends it. */
function countsAround({ values }: Draft, { start, end }: Gap): number[] {
  const isPlain = (row: number): boolean => Number.isFinite(values[row]) && !Number.isNaN(values[row - 1]);
  return [start - 3, start - 2, start - 1, end + 1, end + 2].filter(isPlain).map((row) => values[row]);
}

/** Whether the count after a gap is large enough to hold the gap's cases, and too large for chance. */
function pilesUp(draft: Draft, gap: Gap): boolean {
  const around = countsAround(draft, gap);
  const [count, high] = [draft.values[gap.end], Math.max(...around)];
  const expected = Math.min(gap.end - gap.start + 1, 4) * median(around);
  return around.length > 1 && count >= 0.8 * expected && count > 1.4 * high && count > high + 3 * Math.sqrt(high);
}

/** The question to put before the counts are used, if their blanks follow the week, pile up, or may be zeros left out. */
export function absentQuestion(draft: Draft, dated: boolean): HealthNote | undefined {
  const { times, values, spans } = draft;
  const gaps = blankRuns(values).filter(
    ({ start, end }) => start > 0 && end < values.length && spans[end] <= 1.5 * (times[end] - times[end - 1]),
  );
  if (gaps.length === 0) return undefined;
  const when = (row: number): string => (dated ? toIsoDate(times[row]) : `time ${times[row]}`);
  const isDaily = dated && times[times.length - 1] - times[times.length - 2] === 1;
  const habit = dated && spans.includes(1) ? habitualDays(draft, gaps) : [];
  const piled = gaps.filter((gap) => pilesUp(draft, gap));
  const recent = piled.findLast(({ end }) => isDaily && times[end] > times[times.length - 1] - RECENT_DAYS);
  const pile = recent ?? (piled.length >= 3 && 2 * piled.length >= gaps.length ? piled.at(-1) : undefined);
  const small = gaps.filter(({ start, end }) => Math.min(values[start - 1], values[end]) <= SMALL_COUNT);
  const blanks = small.reduce((count, { start, end }) => count + end - start, 0);
  const known = values.filter(Number.isFinite);
  const zerosDue = sum(known.map((_, row) => Math.exp(-median(known.slice(Math.max(0, row - 2), row + 3)))));
  const omitsZeros =
    !known.includes(0) && small.length >= 3 && blanks >= 0.1 * values.length && zerosDue >= 0.08 * known.length;
  const absent = sum(gaps.map(({ start, end }) => (end - start < 14 ? end - start : 0)));
  const sign =
    habit.length > 0
      ? `Week after week there is no count on ${listSome(habit.toSorted((a, b) => ((a + 6) % 7) - ((b + 6) % 7)).map((day) => `${WEEKDAYS[day]}s`))}.`
      : pile
        ? `There is no count just before ${when(pile.end)}, whose own is much larger than those around it.`
        : omitsZeros
          ? `No count is 0, while ${countOf(blanks, "is", "are")} absent among small ones, the first at ${when(small[0].start)}.`
          : absent >= 6 && absent > known.length
            ? `Between the counts, ${countOf(absent, "is", "are")} blank or absent, the first at ${when(gaps[0].start)}.`
            : undefined;
  if (sign === undefined) return undefined;
  return {
    kind: "absent",
    message:
      `${sign} The totals depend on what that means. Give ${option("absent", "later")} if those cases are in the next count, ` +
      `${option("absent", "zero")} if there were none, or ${option("absent", "missing")} if they are unknown.`,
  };
}
