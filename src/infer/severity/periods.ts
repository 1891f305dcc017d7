import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import type { Estimate } from "../../numerics/estimate.ts";
import type { SeverityPeriod } from "./result.ts";

const WEEKS = [1, 2, 4, 8, 13, 26, 52];
const [USUAL_PERIODS, MOST_PERIODS] = [42, 200];
/** By default a period is long enough to hold this many outcomes, on average. */
const FEWEST_EVENTS = 8;
/** Below these shares of its outcomes seen, a period is marked as unresolved, and has no ratio. */
const [RESOLVED, TOO_EARLY] = [0.9, 0.25];

/** The first and last days of equal periods that end on the `last` day. The first takes in any odd days. */
export function periodsOver(first: number, last: number, events: number, given?: number): [number, number][] {
  const span = last - first + 1;
  const most = Math.min(USUAL_PERIODS, Math.max(4, events / FEWEST_EVENTS));
  const length =
    given ?? 7 * (WEEKS.find((weeks) => span / (7 * weeks) < most + 0.5) ?? 52 * Math.ceil(span / 364 / most));
  const count = Math.max(1, Math.round(span / length));
  if (count > MOST_PERIODS)
    throw new InputError(
      `${option("period", length)} makes ${count} periods, and the most is ${MOST_PERIODS}. Give a longer one, or fewer dates with ${option("from")}.`,
    );
  return Array.from({ length: count }, (_, i) => {
    const end = last - (count - 1 - i) * length;
    return [i === 0 ? first : end - length + 1, end];
  });
}

/** Marks a period whose outcomes are partly to come, and withholds its ratio if most are. */
export function describePeriod(
  period: Pick<SeverityPeriod, "start" | "end" | "cases" | "events" | "resolved">,
  ratio: () => Estimate,
): SeverityPeriod {
  const { cases, events, resolved } = period;
  return {
    ...period,
    naive: cases > 0 ? events / cases : null,
    unresolved: resolved < RESOLVED,
    ratio: cases > 0 && resolved >= TOO_EARLY ? ratio() : null,
  };
}
