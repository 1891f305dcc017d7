import { option } from "../../errors/option.ts";
import { formatNumber } from "../../errors/wording.ts";
import type { Fit } from "../../infer/fit/result.ts";
import { VARIATION } from "../../infer/drift/generation.ts";
import { knowsGeneration } from "./quoting.ts";

/** In days: used where the account gives no generation time. It is near those of influenza and COVID-19. */
const PLACEHOLDER = 5;
/** The standard deviation over the mean, as is typical of measured serial intervals. */
const USUAL_VARIATION = 0.6;
const [SHORTEST, LONGEST] = [1.2, 60];

/** A serial interval for the windows of Rt when the user gives none, and a sentence that says where it came from. */
export function assumedSerialInterval(
  account: Fit,
  days: number,
): { serialMean: number; serialSd: number; basis: string } {
  const own = knowsGeneration(account) ? days * (account.outcomes?.generationTime?.estimate ?? NaN) : NaN;
  const isUsable = own >= SHORTEST && own <= LONGEST;
  const serialMean = Number((isUsable ? own : PLACEHOLDER).toPrecision(2));
  const origin = isUsable ? "the generation time" : "a placeholder, since no generation time is known";
  return {
    serialMean,
    serialSd: (account.fixed[VARIATION] ?? USUAL_VARIATION) * serialMean,
    basis:
      `The serial interval of ${formatNumber(serialMean)} days is ${origin}. It sets how far Rt lies from 1, but hardly ` +
      `which side. Give measured values with ${option("serialMean")} and ${option("serialSd")}.`,
  };
}
