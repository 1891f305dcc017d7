// What is still to come of each count, by a law of delay that the user gives.
import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import { sum } from "../../numerics/statistics.ts";
import { type Delay, readDelay, waitingShare } from "../../observe/delay.ts";
import { type Pending, SETTLED, UNKNOWN } from "./pending.ts";

/** A delay given as one number is the mean of a gamma law of this shape: real reports never all take equally long. */
const USUAL_SHAPE = 3;
/** The true delays may all be longer or shorter by a factor with this sd in the logarithm. */
const STRETCH_SD = 0.15;
/** The sd of the logarithm of what is to come, where the shape of the law is off. */
const SHAPE_SD = 0.2;
/** The three-point Gauss rule for a normal law. */
const [NODES, WEIGHTS] = [
  [-Math.sqrt(3), 0, Math.sqrt(3)],
  [1 / 6, 2 / 3, 1 / 6],
];
/** A smaller share depends too much on the law's very first hours to be used. */
const LEAST_SHARE = 0.02;

export const isPlainNumber = (given: string | number): boolean => String(given).trim() !== "" && Number(given) > 0;

/** Undefined for a delay of 0. */
export function readReportDelay(given: string | number): Delay | undefined {
  try {
    return readDelay(isPlainNumber(given) ? `gamma(${Number(given)}, ${USUAL_SHAPE})` : given, "reportDelay");
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      error.text
        .replaceAll(option("delay", String(given).trim()), option("reportDelay", given))
        .replaceAll(option("delay"), option("reportDelay")),
    );
  }
}

/** For a count that covers `span` days and ended `age` days ago. */
export type GivenDelays = (age: number, span: number) => Pending;

export function givenDelays(delay: Delay): GivenDelays {
  const waiting = waitingShare(delay);
  return (age, span) => {
    const parts = Math.min(31, Math.ceil(span));
    const [short, usual, long] = NODES.map((node) => {
      const pace = Math.exp(-STRETCH_SD * node);
      let total = 0;
      for (let part = 0; part < parts; part++) {
        const from = age + (part * span) / parts;
        total += from < 0 ? 1 : waiting(pace * from, pace * (from + span / parts));
      }
      return total / parts;
    });
    const left = sum([short, usual, long].map((share, node) => share * WEIGHTS[node]));
    if (left > 1 - LEAST_SHARE) return UNKNOWN;
    if (left === 0) return SETTLED;
    const logOdds = (share: number): number => Math.log((share + left / 20) / (1 - share + (1 - left) / 20));
    const riseSd = Math.hypot(SHAPE_SD, (logOdds(long) - logOdds(short)) / (2 * NODES[2]));
    return { ...SETTLED, rise: left / (1 - left), riseSd };
  };
}
