// What is still to come of each count, learnt from when earlier ones were reported.
import { sum } from "../../numerics/statistics.ts";
import { chain, longTally, type Outlook, recentChange, shortTally, usualRises, weekdayOfPlace } from "./ladder.ts";
import { type Pending, SETTLED, UNKNOWN } from "./pending.ts";
import { type Attempt, correlationOf, errorsOf, missesOf } from "./replay.ts";
import { type Slowdown, slowdownIn, whileSlow } from "./slowdown.ts";
import { smoothDelay } from "./smooth-delay.ts";
import type { Snapshot } from "./snapshots.ts";

/** The steps that are replayed. */
const REPLAYED = 80;
/** Any copy's newest count may be revised by about this part, however steady the earlier ones were; and its log's sd. */
const [REVISION, REVISION_SD] = [0.015, 1.2];

export interface LearntDelays {
  /** For the count of a step. */
  pendingAt(place: number): Pending;
  /** For a count of each age, over all weekdays. */
  typical: Pending[];
  correlation: number;
  /** The part of a count that is put down to delays longer than any count has been followed. */
  unseen: number;
  slowdown?: Slowdown;
}

interface Ladder extends Omit<LearntDelays, "pendingAt" | "slowdown"> {
  /** For the count of a step, at an age in steps. */
  pendingOf(place: number, age: number): Pending;
  attempts: Attempt[];
}

const weekdaysOf = (days: number): number => (days === 1 ? 7 : 1);

/** The ages to follow: half as long again as it takes for all but a thousandth of the changes. 0 if nothing changes. */
function agesOf(snapshots: readonly Snapshot[]): number {
  const all = longTally(1, snapshots[snapshots.length - 1].counts.length - 1);
  snapshots.slice(1).forEach((after, index) => all.add(snapshots[index], after));
  const changes = all.rises.map((rise, age) => rise + all.falls[age]);
  let [last, left] = [changes.length, sum(changes) / 1000];
  if (!(left > 0)) return 0;
  while ((left -= changes[last - 1]) > 0) last--;
  return Math.min(all.ages, Math.ceil(1.5 * last) + 2);
}

/** Adds a revision of about this size, as likely up as down. */
function withDoubt({ rise, fall, riseSd, fallSd }: Pending, size: number): Pending {
  const mixed = (own: number, sd: number): number => (own * sd + size * REVISION_SD) / (own + size);
  return { rise: rise + size, fall: fall + size, riseSd: mixed(rise, riseSd), fallSd: mixed(fall, fallSd) };
}

function ladderOf(snapshots: readonly Snapshot[], days: number, areCopies: boolean): Ladder | undefined {
  const ages = agesOf(snapshots);
  if (ages === 0) return undefined;
  const now = snapshots[snapshots.length - 1];
  const weekdays = weekdaysOf(days);
  const whole = longTally(1, ages);
  snapshots.slice(1).forEach((after, index) => whole.add(snapshots[index], after));
  const smooth = smoothDelay(whole, days);
  const [long, recent] = [longTally(weekdays, ages), shortTally(weekdays, ages)];
  const attempts: Attempt[] = [];
  for (const [index, snapshot] of snapshots.entries()) {
    if (index === 0) continue;
    for (const tally of [long, recent]) tally.add(snapshots[index - 1], snapshot);
    if (snapshot.place <= now.place - REPLAYED) continue;
    const usual = usualRises(long, smooth.rises);
    attempts.push({ snapshot, outlook: chain(long, usual, recentChange(recent, usual), smooth.beyond) });
  }
  const { outlook } = attempts[attempts.length - 1];
  const [riseMisses, fallMisses] = (["rises", "falls"] as (keyof Outlook)[]).map((side) =>
    missesOf(attempts, now, weekdays, side),
  );
  const [up, down] = [errorsOf(riseMisses, ages), errorsOf(fallMisses, ages)];
  const pendingOf = (day: number, age: number): Pending => {
    const [cell, known] = [day * (ages + 1) + age, Math.min(age, ages - 1)];
    const rise = outlook.rises[cell];
    // An error in the unseen tail multiplies the whole count.
    const tailSd = (smooth.beyondSd * smooth.beyond * (1 + rise)) / ((1 + smooth.beyond) * rise);
    const pending = {
      rise: rise * Math.exp(up.biases[known]),
      fall: (outlook.falls[cell] / Math.max(0.01, 1 + rise - outlook.falls[cell])) * Math.exp(down.biases[known]),
      riseSd: Math.hypot(up.sds[known], tailSd || 0),
      fallSd: down.sds[known],
    };
    return areCopies ? withDoubt(pending, REVISION / (1 + (age * days) / 7) ** 2) : pending;
  };
  const typical = Array.from({ length: ages + 1 }, (_, age): Pending => {
    const each = Array.from({ length: weekdays }, (_, day) => pendingOf(day, age));
    const share = sum(each.map(({ rise }) => 1 / (1 + rise))) / weekdays;
    return { ...each[0], rise: 1 / share - 1, fall: sum(each.map(({ fall }) => fall)) / weekdays };
  });
  return {
    pendingOf(place, age) {
      if (age < 0) return UNKNOWN;
      return age > ages ? SETTLED : pendingOf(weekdayOfPlace(place, weekdays), age);
    },
    attempts,
    typical,
    correlation: correlationOf(riseMisses, up),
    unseen: smooth.beyond / (1 + smooth.beyond),
  };
}

/** From two snapshots or more. Undefined if no count has ever changed after its first report. */
export function learnDelays(
  snapshots: readonly Snapshot[],
  days: number,
  areCopies: boolean,
): LearntDelays | undefined {
  const ladder = ladderOf(snapshots, days, areCopies);
  if (!ladder) return undefined;
  const now = snapshots[snapshots.length - 1];
  const slowdown = areCopies ? undefined : slowdownIn(ladder.attempts, weekdaysOf(days), days);
  const lastUsual = snapshots.findIndex(({ place }) => place === slowdown?.since);
  const usual = slowdown && ladderOf(snapshots.slice(0, lastUsual + 1), days, areCopies);
  const plain = (place: number): Pending => ladder.pendingOf(place, now.place - place);
  if (!slowdown || !usual) return { ...ladder, pendingAt: plain };
  return { ...usual, slowdown, pendingAt: whileSlow(snapshots.slice(lastUsual), slowdown, usual.pendingOf, plain) };
}
