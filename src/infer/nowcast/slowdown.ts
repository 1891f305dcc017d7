// Whether reporting itself has just slowed, as when staff are away. A fall in cases leaves the earlier counts growing
// as they always do; a slowdown holds back the reports of every date alike.
import { median, sum } from "../../numerics/statistics.ts";
import { weekdayOfPlace } from "./ladder.ts";
import { type Pending, UNKNOWN } from "./pending.ts";
import type { Attempt } from "./replay.ts";
import type { Snapshot } from "./snapshots.ts";

/** The days in which a slowdown may have begun. */
const LONGEST = 14;
/** A shortfall in reports begins to count at the first number of sds, and counts fully at the second. */
const SDS = [2.2, 4];
/** The most weight, where reports all but stop and where they only thin. Over a holiday the cases may be fewer too. */
const [WHEN_STOPPED, WHEN_THIN] = [0.95, 0.55];
/** The sd of the logarithm of the pace, beyond chance: the least, and what stands until so many dates have shown it. */
const [LEAST_SD, PRIOR_SD, FEWEST_DATES] = [0.08, 0.25, 10];
/** A step's own pace leans on that of the whole slowdown, which is worth so many reports. */
const POOLED_REPORTS = 10;
/** The most that reports are expected to grow in a week. */
const MOST_GROWTH = 2;
/** A new count that is to grow by more than this says nothing. */
const MOST_RISE = 50;

/** The reports that came and that were due. The latter is also the variance of their difference. */
interface Flow {
  came: number;
  due: number;
}

/** Mantel and Haenszel's sums over the counts of one snapshot, given by how much each should grow until a later one. */
function flowOf(before: Snapshot, after: Snapshot, oddsAt: (age: number) => number): Flow {
  const gap = after.place - before.place;
  const flow = { came: 0, due: 0 };
  for (let age = 0; age + gap < after.counts.length && age < before.counts.length; age++) {
    const odds = oddsAt(age);
    if (!(odds > 0 && odds < Infinity)) continue;
    flow.came += (after.added[age + gap] - before.added[age]) / (1 + odds);
    flow.due += (before.counts[age] * odds) / (1 + odds);
  }
  return flow;
}

function flowSince({ snapshot, outlook: { rises } }: Attempt, after: Snapshot, weekdays: number): Flow {
  const width = rises.length / weekdays;
  return flowOf(snapshot, after, (age) => {
    const first = weekdayOfPlace(snapshot.place - age, weekdays) * width;
    const later = Math.min(width - 1, age + after.place - snapshot.place);
    return age < later ? (1 + rises[first + age]) / (1 + rises[first + later]) - 1 : 0;
  });
}

/** How far the pace over so many attempts has strayed before `end`, beyond what chance explains. */
function usualSd(attempts: readonly Attempt[], end: number, steps: number, weekdays: number): number {
  const flows = attempts
    .slice(0, Math.max(0, end + 1 - steps))
    .map((attempt, index) => flowSince(attempt, attempts[index + steps].snapshot, weekdays))
    .filter(({ due }) => due > 0);
  if (flows.length < FEWEST_DATES) return PRIOR_SD;
  const spread = 1.4826 * median(flows.map(({ came, due }) => Math.abs(Math.log((came + 0.5) / (due + 0.5)))));
  return Math.sqrt(Math.max(LEAST_SD ** 2, spread ** 2 - 1 / (median(flows.map(({ due }) => due)) + 0.5)));
}

/**
 * The reports of all dates in the first days after an attempt, over those that the weeks before lead one to expect. A
 * slowdown cuts them at once. Delays that have shortened also leave less to come of each count, but do not cut them.
 */
function stepInReports(attempts: readonly Attempt[], index: number, weekdays: number): number {
  const arrivedIn = (from: number, to: number): number =>
    sum(
      attempts.slice(1).map(({ snapshot: { place, added } }, at) => {
        if (place <= from || place > to) return 0;
        const before = attempts[at].snapshot;
        return sum(added) - sum(before.added.subarray(0, Math.max(0, added.length - place + before.place)));
      }),
    );
  const since = attempts[index].snapshot.place;
  const until = Math.min(since + weekdays, attempts[attempts.length - 1].snapshot.place);
  const growth = (arrivedIn(since - weekdays, since) + 1) / (arrivedIn(since - 2 * weekdays, since - weekdays) + 1);
  const usual = arrivedIn(since - weekdays, until - weekdays) * Math.min(MOST_GROWTH, growth);
  return arrivedIn(since, until) / usual;
}

export interface Slowdown {
  /** The last step at the usual pace. */
  since: number;
  /** The part of what was due since then that has come. */
  pace: number;
  /** How far it is believed, from 0 to 1. */
  weight: number;
}

/** The last of `attempts` is the present, and a step has so many `days`. */
export function slowdownIn(attempts: readonly Attempt[], weekdays: number, days: number): Slowdown | undefined {
  const last = attempts.length - 1;
  const now = attempts[last].snapshot;
  let [found, most]: [Slowdown | undefined, number] = [undefined, 0];
  for (let index = last - 1; index >= 0 && (last - index) * days <= LONGEST; index--) {
    const { came, due } = flowSince(attempts[index], now, weekdays);
    if (!(came < due)) continue;
    const deviance = 2 * (due - came + (came > 0 ? came * Math.log(came / due) : 0));
    if (!(deviance > Math.max(SDS[0] ** 2, most))) continue;
    const sds = Math.sqrt(deviance / (1 + due * usualSd(attempts, index, last - index, weekdays) ** 2));
    if (!(sds > SDS[0] && stepInReports(attempts, index, weekdays) < (1 + came / due) / 2)) continue;
    const weight =
      Math.max(WHEN_THIN, WHEN_STOPPED - (2 * came) / due) * Math.min(1, (sds - SDS[0]) / (SDS[1] - SDS[0]));
    [found, most] = [{ since: attempts[index].snapshot.place, pace: came / due, weight }, deviance];
  }
  return found;
}

/**
 * What is pending of each step's count, where what did not come is still owed. `snapshots` run from the last at the
 * usual pace, and `usual` gives what would be pending of a step's count at an age. It is mixed with the `plain`
 * account, which knows of no slowdown.
 */
export function whileSlow(
  snapshots: readonly Snapshot[],
  { pace, weight }: Slowdown,
  usual: (place: number, age: number) => Pending,
  plain: (place: number) => Pending,
): (place: number) => Pending {
  const [first, now] = [snapshots[0], snapshots[snapshots.length - 1]];
  const usualShare = (place: number, at: Snapshot): number => 1 / (1 + usual(place, at.place - place).rise);
  const places = Array.from(now.counts, (_, age) => now.place - age);
  const shares = new Map(places.map((place) => [place, usualShare(place, first)]));
  for (const [index, after] of snapshots.slice(1).entries()) {
    const before = snapshots[index];
    const gainOf = (place: number): number => Math.max(0, usualShare(place, after) - usualShare(place, before));
    const { came, due } = flowOf(
      before,
      after,
      (age) => gainOf(before.place - age) / (shares.get(before.place - age) ?? 0),
    );
    const own = (came + POOLED_REPORTS * pace) / (due + POOLED_REPORTS);
    for (const [place, share] of shares)
      shares.set(place, Math.min(usualShare(place, after), share + own * gainOf(place)));
  }
  return (place) => {
    const [pending, share] = [plain(place), shares.get(place)];
    if (share === undefined || !(pending.rise > 0 && pending.rise < Infinity) || !(1 / share - 1 > pending.rise))
      return pending;
    const apart = Math.log((1 / Math.max(share, 1e-6) - 1) / pending.rise);
    const rise = pending.rise * Math.exp(weight * apart);
    if (place > first.place && !(rise < MOST_RISE)) return UNKNOWN;
    return {
      ...pending,
      rise: Math.min(rise, Math.max(MOST_RISE, pending.rise)),
      riseSd: Math.hypot(pending.riseSd, Math.sqrt(weight * (1 - weight)) * apart),
    };
  };
}
