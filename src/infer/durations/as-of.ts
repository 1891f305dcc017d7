// The day up to which a line list is known. Were one stray date to set it, every delay would seem to have had time to end.
import { sum } from "../../numerics/statistics.ts";

/** The last dates are a token if they are in this few cases, or this share of all; but never in over a tenth. */
const [TOKEN_CASES, TOKEN_SHARE, MOST_SHARE] = [2, 0.01, 0.1];
/** A silence is telling if it lasts this many days, and the days before it would have brought this many dates. */
const [SHORTEST_SILENCE, DATES_MISSED] = [4, 20];
/** The pace is that of the last week; but a silence as long as a mistyped year's is set against the whole list. */
const [PACE_DAYS, LONG_SILENCE] = [7, 180];

/** The latest of some columns' days, without a few that follow a silence too long for chance. `counts` weigh the rows. */
export function lastSoundDay(columns: readonly (number | null)[][], counts: readonly number[]): number {
  const [dates, lasts] = [new Map<number, number>(), new Map<number, number>()];
  for (const [row, count] of counts.entries()) {
    const own = columns.flatMap((days) => days[row] ?? []);
    for (const day of own) dates.set(day, (dates.get(day) ?? 0) + count);
    const last = Math.max(...own);
    lasts.set(last, (lasts.get(last) ?? 0) + count);
  }
  const days = [...dates.keys()].sort((a, b) => a - b);
  const cases = sum(counts);
  const token = Math.min(MOST_SHARE * cases, Math.max(TOKEN_CASES, TOKEN_SHARE * cases));
  let sound = days[days.length - 1];
  for (let next = days.length - 1, later = 0; next > 0; next--) {
    later += lasts.get(days[next]) ?? 0;
    if (later > token) break;
    const [before, silence] = [days[next - 1], days[next] - days[next - 1] - 1];
    if (silence < SHORTEST_SILENCE || later === 0) continue;
    const reach = silence > LONG_SILENCE ? Math.max(PACE_DAYS, before - days[0] + 1) : PACE_DAYS;
    const recent = days.filter((day) => day <= before && day > before - reach);
    if ((silence * sum(recent.map((day) => dates.get(day) ?? 0))) / reach >= DATES_MISSED) sound = before;
  }
  return sound;
}
