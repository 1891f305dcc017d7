// A value that is within its capacity at the end may only have been held back, so the run goes on to see.
import { BASELINE, measuresOf, type Scenarios } from "../../model/measures/scenarios.ts";
import { lastMoment } from "../../model/measures/schedule.ts";
import { DEFAULT_SPAN } from "../../solve/output-times.ts";
import { SolveError } from "../../solve/solve-error.ts";
import type { Load } from "./load.ts";
import type { Subject } from "./subjects.ts";

/** How often the time beyond the end is doubled, for a value that is still rising. */
export const MOST_DOUBLINGS = 3;
/** A date further off than this many spans stands for never. */
const MOST_SPANS = 10;

/** What a value does after the end. */
export interface Later {
  peak: number;
  /** When it passes its capacity. */
  firstOver: number | null;
  /** Whether it was still rising when the run gave up, or could not be followed. */
  unsettled: boolean;
}

/** How far to look: a further span past the end and past every date in the plans, in the model's time. */
export function horizonOf({ model, clock, start }: Subject, file: Scenarios, until: number): number {
  const measures = [BASELINE, ...Object.keys(file.scenarios)].flatMap((name) => measuresOf(file, name));
  const last = Math.max(until, ...measures.map(({ measure }) => lastMoment(measure, model.start, clock)));
  const span = Math.max(DEFAULT_SPAN, until - start);
  return Math.min(last, until + MOST_SPANS * span) + span;
}

/** `follow` solves as far as a time, and gives each value's load from the end on. */
export function lookAhead(
  follow: (horizon: number) => Load[],
  peaks: readonly number[],
  { until, horizon, tolerance }: { until: number; horizon: number; tolerance: number },
): Later[] {
  let found = peaks.map((peak): Later => ({ peak, firstOver: null, unsettled: true }));
  for (let round = 0; round <= MOST_DOUBLINGS; round++) {
    const end = until + (horizon - until) * 2 ** round;
    let loads: Load[];
    try {
      loads = follow(end);
    } catch (error) {
      if (error instanceof SolveError) break;
      throw error;
    }
    // Waves that come and go below their record, as with the seasons, have settled.
    const isOpen = ({ rising, firstOver, last, peak, turnedAt }: Load): boolean =>
      rising && firstOver === Infinity && (last >= peak || turnedAt < end - DEFAULT_SPAN);
    found = loads.map((load, index) => ({
      peak: load.peak,
      firstOver: load.firstOver < Infinity ? load.firstOver : null,
      // Far below the peak, a rise may be the solver's own error.
      unsettled: isOpen(load) && load.last > (tolerance * peaks[index]) / 10,
    }));
    if (!loads.some(isOpen)) break;
  }
  return found;
}
