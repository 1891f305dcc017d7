import { sum } from "../../numerics/statistics.ts";
import { growthOf, type Pending } from "./pending.ts";
import type { ReportDelay } from "./result.ts";

/** The delay, from what is pending at each age. A report counts from the age at which it is first in. */
export function describeDelay(pendings: readonly Pending[], daysAt: (age: number) => number): ReportDelay {
  const days = pendings.map((_, age) => daysAt(age));
  /** Counts that are revised down have no law of delay, so the times are those of the rises alone. */
  const arrived = (sds: number): number[] => {
    let most = 0;
    return pendings.map((pending) => (most = Math.max(most, 1 / growthOf({ ...pending, fall: 0 }, sds))));
  };
  const meanAt = (sds: number): number =>
    Math.max(
      0,
      days[0] + sum(arrived(sds).map((share, age) => (1 - share) * ((days[age + 1] ?? days[age]) - days[age]))),
    );
  const reaching = (share: number): number => Math.max(0, days.at(arrived(0).findIndex((each) => each >= share)) ?? 0);
  return {
    mean: { estimate: meanAt(0), lower: meanAt(-1.96), upper: meanAt(1.96) },
    median: reaching(0.5),
    nearlyAll: reaching(0.95),
    days,
    shares: pendings.map((pending) => (pending.rise < Infinity ? 1 / growthOf(pending) : 0)),
  };
}
