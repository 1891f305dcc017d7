// A second column of dates that follows the counted one, as reports follow their events.
import { option } from "../../errors/option.ts";
import { median } from "../../numerics/statistics.ts";
import { quote } from "../names.ts";
import type { Frame } from "../table/frame.ts";
import type { Cell } from "../table/rows.ts";
import { daysMeant, stampIn } from "./column-sample.ts";
import type { TimeColumns } from "./time-columns.ts";
import { saysCopy, saysFileDate, saysKnownDate, saysOutcomeDate, saysReportDate } from "./time-words.ts";

/** The shares of dated rows that must have the later date, and of those in which it must not be the earlier. */
const [FILLED, IN_ORDER] = [0.8, 0.95];
const [FEWEST_ROWS, MOST_ROWS, LONGEST_USUAL_DELAY] = [10, 500, 60];

/** The usual days from the counted date to a column's, if it nearly always follows by a delay that varies. */
function usualDelay(frame: Frame, time: TimeColumns, column: number): number | undefined {
  const daysIn = (cell: Cell | undefined): number[] => daysMeant(stampIn(cell, frame));
  const rows = frame.sample
    .slice(0, MOST_ROWS)
    .map(({ cells }) => [daysIn(time.cellOf(cells)), daysIn(cells[column])])
    .filter(([from]) => from.length > 0);
  const pairs = rows.filter(([, to]) => to.length > 0);
  if (pairs.length < Math.max(FEWEST_ROWS, FILLED * rows.length)) return undefined;
  if (new Set(pairs.map(([, to]) => to[0])).size === 1) return undefined;
  // Dates such as 01/02/21 are tried with the day first, and then with the month first.
  return [0, -1]
    .map((order) => pairs.map(([from, to]) => (to.at(order) ?? NaN) - (from.at(order) ?? NaN)))
    .filter(
      (delays) => new Set(delays).size > 1 && delays.filter((delay) => delay >= 0).length >= IN_ORDER * delays.length,
    )
    .map(median)
    .find((delay) => delay <= LONGEST_USUAL_DELAY);
}

/** Of some columns, those that could say when each row became known, with the latest first. */
export function laterDates(frame: Frame, time: TimeColumns, columns: number[]): number[] {
  if (saysReportDate(time.name) || saysCopy(time.name)) return [];
  const isApart = (name: string): boolean =>
    saysCopy(name) ||
    saysFileDate(name) ||
    (saysOutcomeDate(name) && !(saysOutcomeDate(time.name) && saysKnownDate(name)));
  return columns
    .filter((column) => !isApart(frame.header[column]))
    .flatMap((column) => {
      const delay = usualDelay(frame, time, column);
      return delay === undefined ? [] : { column, delay };
    })
    .sort((a, b) => b.delay - a.delay)
    .map(({ column }) => column);
}

/** By these words the warning is known again. */
export const UNUSED_LATER_DATE = "A later date was not used: ";

export const unusedLaterDate = (name: string, time: TimeColumns): string =>
  `${UNUSED_LATER_DATE}${quote(name)} nearly always follows ${quote(time.name)}. If it is when each case became known, give ${option("reportColumn", name)}, so that late reports are allowed for; if not, ${option("reportColumn", "none")}.`;
