// Which week each of a hub's horizons is, and which round the data are for.
import { indexOfName, quote } from "../../data/names.ts";
import type { DataTable } from "../../data/table/read-table.ts";
import { isIsoDate, toDayNumber, toIsoDate } from "../../data/time-axis.ts";
import { weekdayOf } from "../../data/time/calendar.ts";
import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import type { Round, Task } from "./tasks.ts";

export const END_COLUMNS = ["target_end_date", "target_date"];
/** The most weeks by which data may fall short of the last week that a round expects. */
export const LONGEST_LAG = 4;

const WEEKDAYS = ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];
/** At RespiCast, a round is dated on a Wednesday, and horizon 1 ended on the Sunday before. */
const RESPICAST_OFFSET = -10;

/** One dated round, whose horizon `h` is the week that ends on `day + offset + 7 h`. */
export interface DatedRound {
  round: Round;
  day: number;
  offset: number;
  /** Whether nothing in the hub's files or its known conventions settles the offset. */
  isGuess: boolean;
  /** The end of the last week that the round expects data for. */
  lastWeek: number;
}

export const daysPast = (day: number, weekEnd: number): number => (((day - weekEnd) % 7) + 7) % 7;
export const weekdayName = (day: number): string => WEEKDAYS[weekdayOf(day)];

export const horizonsOf = ({ columns }: Task): number[] =>
  (columns.get("horizon")?.all ?? []).map(Number).sort((a, b) => a - b);

const daysIn = ({ columns }: Task, names: readonly (string | undefined)[]): number[] =>
  names
    .flatMap((name) => columns.get(name ?? "")?.all ?? [])
    .filter(isIsoDate)
    .sort()
    .map(toDayNumber);

export const endsOf = (task: Task): number[] => daysIn(task, END_COLUMNS);

/** The offset in a hub's own table of rounds, horizons and weeks, at the round nearest to `day`. */
function tabledOffset(tables: readonly DataTable[], dateColumn: string, day: number): number | undefined {
  const entries = tables.flatMap(({ header, rows }) => {
    const places = [dateColumn, "horizon", END_COLUMNS[0]].map((name) => indexOfName(header, name));
    return rows.flatMap((cells) => {
      const [date, horizon, end] = places.map((place) => cells[place]);
      if (!isIsoDate(date) || !isIsoDate(end) || horizon === "" || !Number.isInteger(Number(horizon))) return [];
      const origin = toDayNumber(date);
      return { distance: Math.abs(origin - day), offset: toDayNumber(end) - origin - 7 * Number(horizon) };
    });
  });
  return entries.sort((a, b) => a.distance - b.distance).at(0)?.offset;
}

/** `weekEnd` is the weekday on which the data's own weeks end, where they are weekly. */
function offsetOf(round: Round, task: Task, day: number, weekEnd?: number): Pick<DatedRound, "offset" | "isGuess"> {
  const [origins, horizons, ends] = [daysIn(task, [round.dateColumn]), horizonsOf(task), endsOf(task)];
  if (ends.length === 0) {
    const past = daysPast(day, weekEnd ?? day);
    return { offset: -past, isGuess: past > 0 };
  }
  const [first, last] = [0, -1].map(
    (at) => (ends.at(at) ?? NaN) - (origins.at(at) ?? day) - 7 * (horizons.at(at) ?? NaN),
  );
  if (first === last && Math.abs(first) < 14) return { offset: first, isGuess: false };
  const past = daysPast(day, ends[0]);
  if (weekdayName(day) === "Wednesday" && past === 3) return { offset: RESPICAST_OFFSET, isGuess: false };
  return { offset: -past, isGuess: past > 0 };
}

/**
 * Every date on which a task can be submitted. The first week to forecast is horizon 0 where there is one and it ends on
 * or after the round's date, as at the CDC's hubs, and otherwise horizon 1.
 */
export function datedRounds(round: Round, task: Task, tables: readonly DataTable[], weekEnd?: number): DatedRound[] {
  const days = round.dateColumn ? daysIn(task, [round.dateColumn]) : round.days;
  return days.map((day) => {
    const tabled = tabledOffset(tables, round.dateColumn ?? "", day);
    const { offset, isGuess } =
      tabled === undefined ? offsetOf(round, task, day, weekEnd) : { offset: tabled, isGuess: false };
    const startsAtZero = horizonsOf(task).includes(0) && offset >= 0;
    return { round, day, offset, isGuess, lastWeek: day + offset - (startsAtZero ? 7 : 0) };
  });
}

function askedRound(rounds: readonly DatedRound[], asked: string, lastDay: number): DatedRound {
  const found = rounds.find(({ round, day }) => toIsoDate(day) === asked || round.id === asked);
  if (found) return found;
  const near = isIsoDate(asked) ? toDayNumber(asked) : lastDay;
  const [nearest] = rounds.toSorted((a, b) => Math.abs(a.day - near) - Math.abs(b.day - near));
  throw new InputError(
    `The hub has no round ${quote(asked)} for this target. The nearest is ${option("round", toIsoDate(nearest.day))}.`,
  );
}

/** The round asked for, or else the first whose forecast weeks all lie after the data. */
export function chooseRound(candidates: readonly DatedRound[], lastDay: number, asked?: string): DatedRound {
  const rounds = candidates.toSorted((a, b) => a.day - b.day);
  const last = rounds.at(-1);
  if (!last) throw new InputError("The hub's tasks.json gives no round a date, so its horizons cannot be placed.");
  const chosen =
    asked === undefined ? rounds.find(({ lastWeek }) => lastWeek + 7 > lastDay) : askedRound(rounds, asked, lastDay);
  if (!chosen)
    throw new InputError(
      `The data run to ${toIsoDate(lastDay)}, which is past the hub's last round. Update the hub's folder, ` +
        `or give ${option("round", toIsoDate(last.day))} to forecast from the data up to that round.`,
    );
  if (chosen.lastWeek - lastDay > 7 * LONGEST_LAG)
    throw new InputError(
      `The data end on ${toIsoDate(lastDay)}, but the hub's ${asked === undefined ? "next " : ""}round, ${toIsoDate(chosen.day)}, expects data to ` +
        `${toIsoDate(chosen.lastWeek)}. A forecast bridges at most ${LONGEST_LAG} weeks. Give later data${asked === undefined ? "" : `, or an earlier ${option("round")}`}.`,
    );
  return chosen;
}
