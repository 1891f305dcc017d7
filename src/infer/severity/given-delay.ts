import { InputError } from "../../errors/input-error.ts";
import { notice, type Notice } from "../../errors/notice.ts";
import { option } from "../../errors/option.ts";
import { formatPercent } from "../../errors/wording.ts";
import { readDelay, waitingShare, type Delay } from "../../observe/delay.ts";
import type { Outcome } from "./result.ts";

/** How much longer and shorter a given delay is tried, and the change in the ratio that is then worth a word. */
const [STRETCH, NOTABLE] = [1.25, 1.1];

/** The share of outcomes that come within so many whole steps of the case's date. */
export type SeenBy = (steps: number) => number;

/** The option that gives an outcome's delay, and the law if it was given. */
export interface DelayChoice {
  key: "delay" | "admissionDelay";
  given?: { text: string; law: Delay | undefined };
}

export function chooseDelay(key: DelayChoice["key"], text: string | number | undefined): DelayChoice {
  if (text === undefined) return { key };
  try {
    return { key, given: { text: String(text).trim(), law: readDelay(text, key) } };
  } catch (error) {
    if (!(error instanceof InputError) || key === "delay") throw error;
    throw new InputError(`In ${option(key)}, which is written as for ${error.text}`);
  }
}

/** A case falls anywhere in its `step` of days. With no law, the outcome is known at once. */
export function seenUnder(law: Delay | undefined, step = 1): SeenBy {
  if (!law) return (steps) => Number(steps >= 0);
  const waiting = waitingShare(law);
  const known: number[] = [];
  return (steps) => (steps < 0 ? 0 : (known[steps] ??= 1 - waiting(steps * step, (steps + 1) * step)));
}

/** Says how far the ratio rests on a given delay. `ratioAt` gives it for days that count so many times as long. */
export function givenDelayConcerns(outcome: Outcome, ratioAt: (pace: number) => number): Notice[] {
  const [shorter, longer] = [STRETCH, 1 / STRETCH].map(ratioAt);
  if (!(longer / shorter > NOTABLE && longer < Infinity)) return [];
  const message = `The interval takes the delay to ${outcome} as exact. Were that a fifth shorter or a quarter longer, the ratio would be about ${formatPercent(shorter, 2)} or ${formatPercent(longer, 2)}.`;
  return [notice("assumed", "given-delay", message, { outcome, shorter, longer })];
}

/** The remedy for a delay that the data cannot show. */
export const askForDelay = ({ key }: DelayChoice): string =>
  `Give it with ${option(key)}, as a law such as "gamma(${key === "delay" ? "14, 4" : "5, 3"})" (mean in days, and shape), from a study or from \`durations\` on a line list.`;
