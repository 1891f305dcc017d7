import { option } from "../../errors/option.ts";
import { countOf } from "../../errors/wording.ts";
import { quote } from "../names.ts";
import type { DateOrder } from "../options.ts";
import { ChoiceError, type Reading } from "../reading.ts";
import { toIsoDate } from "../time-axis.ts";
import { dayOf, partsOf } from "./calendar.ts";
import type { Stamp } from "./stamps.ts";

/** With this many dates of each sort, it is no accident that only those up to the 12th were converted. */
const TELLING = 5;

/** A date as it was read, and with its day and month exchanged if that gives a date too. */
interface Entry {
  index: number;
  day: number;
  swapped?: number;
  /** Whether it is still text such as 13/03/2021. */
  isText: boolean;
}

const stepsOf = (days: number[]): number[] => days.slice(1).map((day, index) => day - days[index]);
/** The days travelled in going through the dates in the file's order. */
const distance = (days: number[]): number => stepsOf(days).reduce((sum, step) => sum + Math.abs(step), 0);

function turnsBack(days: number[]): number {
  const steps = stepsOf(days);
  return Math.min(steps.filter((step) => step < 0).length, steps.filter((step) => step > 0).length);
}

function entriesOf(at: (number | undefined)[], stamps: (Stamp | undefined)[]): Entry[] {
  return at.flatMap((day, index) => {
    if (day === undefined) return [];
    const date = partsOf(day);
    const swapped = dayOf(date.year, date.day, date.month);
    return { index, day, swapped, isText: stamps[index]?.type === "unordered" };
  });
}

/** A date that is far out of order, and whose swapped form is the one that its neighbours lack. */
function findStray(entries: Entry[]): Entry | undefined {
  const present = new Set(entries.map(({ day }) => day));
  const fitsIn = (swapped: number, near: (Entry | undefined)[]): boolean =>
    near.every((entry) => entry && [entry.day, entry.swapped ?? NaN].some((day) => Math.abs(day - swapped) <= 7));
  return entries.find(({ day, swapped }, index) => {
    const near = [entries[index - 1], entries[index + 1]];
    const isFar = near.every((entry) => entry && Math.abs(entry.day - day) > 20);
    const isOutOfOrder = isFar && ((near[0]?.day ?? 0) - day) * ((near[1]?.day ?? 0) - day) > 0;
    return swapped !== undefined && isOutOfOrder && !present.has(swapped) && fitsIn(swapped, near);
  });
}

const example = ({ day, swapped = day }: Entry): string => `${toIsoDate(day)} for ${toIsoDate(swapped)}`;

/**
 * A spreadsheet that expects the month first turns 10/03/2021 into 3 October, and leaves 13/03/2021 as text.
 * Where the two sorts of cell show this, the dates are swapped back. Where only their order does, they are refused.
 */
export function unswapDates(
  at: (number | undefined)[],
  stamps: (Stamp | undefined)[],
  { name, order, reading }: { name: string; order?: DateOrder; reading: Reading },
): (number | undefined)[] {
  const entries = entriesOf(at, stamps);
  const fixed = entries.filter(({ swapped }) => swapped === undefined);
  const moving = entries.filter(({ day, swapped = day }) => swapped !== day);
  if (moving.length === 0 || fixed.length === 0) return at;
  const [asRead, exchanged] = [entries.map(({ day }) => day), entries.map(({ day, swapped }) => swapped ?? day)];
  const gain = distance(asRead) / distance(exchanged);
  const isHalfConverted = order !== "ymd" && entries.every(({ isText, swapped }) => isText === (swapped === undefined));
  if (isHalfConverted && gain > 2) {
    reading.warnings.push(
      `A spreadsheet has swapped the day and month of ${countOf(moving.length, "date")} in ${quote(name)}, ` +
        `writing ${example(moving[0])}. They were swapped back: check them against the source.`,
    );
    const mended = [...at];
    for (const { index, swapped } of moving) mended[index] = swapped;
    return mended;
  }
  const isPlain =
    (isHalfConverted && gain > 0.5 && Math.min(moving.length, fixed.length) >= TELLING) ||
    (gain > 3 && 4 * turnsBack(exchanged) < turnsBack(asRead));
  const isLikely = gain > 5 && fixed.length > 1 && 10 * fixed.length >= moving.length;
  const suspect = isPlain || isLikely ? moving[0] : findStray(entries);
  if (!suspect) return at;
  const doubt = `Some dates in ${quote(name)} seem to have their day and month swapped, as in ${example(suspect)}.`;
  if (isPlain && reading.options.dateOrder === undefined)
    throw new ChoiceError(
      "dateOrder",
      `${doubt} Correct them, or read them as written with ${option("dateOrder", order ?? "ymd")}.`,
    );
  reading.warnings.push(`${doubt} They were read as written: check them against the source.`);
  return at;
}
