// The season of a hub's peak targets, and the peak of each path through it.
import { isIsoDate, toDayNumber } from "../../data/time-axis.ts";
import type { DatedRound } from "./calendar.ts";
import type { Request } from "./targets.ts";

/** A season's rounds may start so many days before its first week. */
const EARLIEST_ROUND = 140;
/** Rounds further apart than this are of different seasons. */
const LONGEST_BREAK = 35;
/** A longer run of rounds is a hub that works all year, and marks no season. */
const LONGEST_SEASON = 308;

/** The week ends that a peak-week target lists, if they are of the round's season. */
export function listedSeason({ task }: Request, { lastWeek }: DatedRound): number[] | undefined {
  const ids = task.outputs.find(({ name }) => name === "pmf")?.ids.all ?? [];
  if (ids.length === 0 || !ids.every(isIsoDate)) return undefined;
  const ends = ids.map(toDayNumber).sort((a, b) => a - b);
  const isOpen = lastWeek >= ends[0] - EARLIEST_ROUND && lastWeek <= ends[ends.length - 1] + LONGEST_BREAK;
  return isOpen && ends.every((end) => (end - lastWeek) % 7 === 0) ? ends : undefined;
}

/** The first forecast week of each round in the unbroken run that holds this one. */
export function seasonOfRounds({ round: { days }, day, lastWeek }: DatedRound): number[] | undefined {
  let [first, last] = [days.indexOf(day), days.indexOf(day)];
  while (first > 0 && days[first] - days[first - 1] <= LONGEST_BREAK) first--;
  while (last < days.length - 1 && days[last + 1] - days[last] <= LONGEST_BREAK) last++;
  const length = days[last] - days[first];
  if (length > LONGEST_SEASON || length <= LONGEST_BREAK) return undefined;
  const start = lastWeek + 7 * (1 - Math.round((day - days[first]) / 7));
  return Array.from({ length: Math.round(length / 7) + 1 }, (_, week) => start + 7 * week);
}

/** For each path, the place of its highest week and that week's value. `weeks[w][path]` is NaN where it is not known. */
export function peaksOf(weeks: readonly Float64Array[]): { places: Int32Array; sizes: Float64Array } {
  const [places, sizes] = [new Int32Array(weeks[0].length), new Float64Array(weeks[0].length).fill(-Infinity)];
  weeks.forEach((values, week) =>
    values.forEach((value, path) => {
      if (value > sizes[path]) [places[path], sizes[path]] = [week, value];
    }),
  );
  return { places, sizes };
}
