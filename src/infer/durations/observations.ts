import { checkNumber } from "../../errors/checks.ts";
import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";

/**
 * What is known of one duration: it is longer than `lower` and at most `upper`. Equal ends mean an exact time, and a
 * null `upper` that it had not ended when last seen.
 */
export interface Duration {
  lower: number;
  upper: number | null;
}

/** Durations with the same ends, and how many there are. An open upper end is Infinity. */
export interface Tally {
  lower: number;
  upper: number;
  count: number;
}

/** Refuses a duration that no law could give. `place` names it in the message. */
export function checkDuration({ lower, upper }: Duration, place: string, resolution?: number): void {
  checkNumber(`${place}: the time`, lower, { min: 0 });
  if (upper === null || upper === Infinity) return;
  if (checkNumber(`${place}: the upper end`, upper) < lower) {
    throw new InputError(
      `${place}: the upper end, ${upper}, is below the lower end, ${lower}. Check ${option("lower")} and ${option("upper")}.`,
    );
  }
  if (upper === 0 && resolution === undefined) {
    throw new InputError(
      `${place}: the time is exactly 0, which no law can be fitted to. If times are rounded, say to what: ${option("resolution", 1)} for whole days.`,
    );
  }
}

/** Checks and groups the durations. With a resolution, an exact time stands for the half step on either side of it. */
export function tallyDurations(durations: readonly (number | Duration)[], resolution?: number): Tally[] {
  const tallies = new Map<string, Tally>();
  for (const [index, given] of durations.entries()) {
    const duration = typeof given === "object" && given !== null ? given : { lower: given, upper: given };
    checkDuration(duration, `Duration ${index + 1}`, resolution);
    const margin = duration.lower === duration.upper ? (resolution ?? 0) / 2 : 0;
    const [lower, upper] = [Math.max(0, duration.lower - margin), (duration.upper ?? Infinity) + margin];
    const key = `${lower} ${upper}`;
    const tally = tallies.get(key) ?? { lower, upper, count: 0 };
    tally.count++;
    tallies.set(key, tally);
  }
  return [...tallies.values()].sort((a, b) => a.lower - b.lower);
}

/** The last time at which a duration was looked at. */
export const lastSeen = ({ lower, upper }: Tally): number => (upper < Infinity ? upper : lower);

/** How many durations pass the test. */
export function countWhere(tallies: readonly Tally[], holds: (tally: Tally) => boolean): number {
  return tallies.reduce((total, tally) => total + (holds(tally) ? tally.count : 0), 0);
}
