import { sum } from "../../numerics/statistics.ts";
import type { DatedDelay, DatedDelays } from "./from-dates.ts";
import type { Sample } from "./likelihood.ts";
import { countBy, edgeAfter, tallyDifferences } from "./whole-days.ts";

/** The delays that have ended. */
export const endedIn = <Delay extends Pick<DatedDelay, "length">>(
  delays: readonly Delay[],
): (Delay & { length: number })[] =>
  delays.filter((delay): delay is Delay & { length: number } => delay.length !== null);

/**
 * Delays as the likelihood takes them. One that has not ended is either listed, and counts by its chance of lasting so
 * long, or is missing, and each of the others is divided by its chance of having ended in time. Never both.
 */
export function delaySample(
  { step, unended }: Pick<DatedDelays, "step" | "unended">,
  delays: readonly DatedDelay[],
): Sample {
  const ended = endedIn(delays);
  const waiting = countBy(
    delays.filter(({ length }) => length === null),
    ({ limit }) => limit,
  );
  const limits = unended === "truncated" ? [...countBy(ended, ({ limit }) => limit)] : [];
  return {
    tallies: [
      ...tallyDifferences(
        countBy(ended, ({ length }) => length),
        step,
      ),
      ...tallyDifferences(waiting, step, false),
    ],
    typical:
      step * (0.25 + sum(ended.map(({ length, count }) => length * count)) / sum(ended.map(({ count }) => count))),
    step,
    selection: (law) =>
      limits.reduce((total, [limit, count]) => total - count * Math.log(law.cumulative(edgeAfter(limit, step))), 0),
  };
}

/** Cuts delays by their start into so many groups, or fewer, with about equal numbers that have ended. */
export function splitByStart<Delay extends DatedDelay>(delays: readonly Delay[], groups: number): Delay[][] {
  const starts = [...countBy(endedIn(delays), ({ start }) => start)].sort(([a], [b]) => a - b);
  const total = sum(starts.map(([, count]) => count));
  const firsts = [-Infinity];
  let before = 0;
  for (const [start, count] of starts) {
    if (before + count / 2 >= (firsts.length * total) / groups && before > 0 && firsts.length < groups)
      firsts.push(start);
    before += count;
  }
  return firsts.map((first, i) => delays.filter(({ start }) => start >= first && start < (firsts[i + 1] ?? Infinity)));
}
