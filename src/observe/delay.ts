import { checkNumber } from "../errors/checks.ts";
import { InputError } from "../errors/input-error.ts";
import { option } from "../errors/option.ts";
import type { LawCall } from "../model/expression.ts";
import { checkLawValues, lawNamed } from "../model/laws/law-table.ts";
import { evaluateConstant } from "../model/parameters.ts";
import { parseLaw } from "../model/parse-expression.ts";
import { FormulaError } from "../model/tokens.ts";

/** The law of the time from an event to its report. */
export interface Delay {
  law: string;
  values: number[];
  /** The parameter that stands for the law's first value. A table has none. */
  parameter?: string;
  /** The parameter that stands for the delay's standard deviation, where that is set or estimated. */
  sdParameter?: string;
}

/** The laws whose first value is the mean, with their second value for a standard deviation. */
const SECOND_VALUE: Partial<Record<string, (mean: number, sd: number) => number>> = {
  gamma: (mean, sd) => (mean / sd) ** 2,
  lognormal: (_, sd) => sd,
};

const EXAMPLE = 'Give a number, or a law such as "gamma(7, 4)", which has mean 7 and shape 4.';
/** The model starts early enough for this share of the delays to fit in before the first value. */
const LEAD_SHARE = 0.95;
/** Longer delays are cut off once this share of reports is left. */
const NEGLIGIBLE = 1e-7;
/** The two-point Gauss rule on [0, 1]. */
const NODES = [0.5 - 0.5 / Math.sqrt(3), 0.5 + 0.5 / Math.sqrt(3)];

function readLaw(text: string): LawCall {
  try {
    return parseLaw(text, (name) => `"${name}" is not a number.`);
  } catch (error) {
    if (error instanceof FormulaError) throw new InputError(`${option("delay", text)}: ${error.text} ${EXAMPLE}`);
    throw error;
  }
}

/** A number is a fixed delay, and 0 is none. `set` may give the law's first value under the name `parameter`. */
export function readDelay(
  given: string | number,
  parameter: string,
  set: Record<string, number> = {},
): Delay | undefined {
  const text = String(given).trim();
  const isNumber = text !== "" && !Number.isNaN(Number(text));
  if (isNumber && checkNumber(option("delay"), Number(text), { min: 0 }) === 0) return undefined;
  const { name, arguments: parts } = readLaw(isNumber ? `fixed(${Number(text)})` : text);
  const law = lawNamed(name);
  if (!("distribution" in law || "points" in law))
    throw new InputError(`${option("delay", text)}: ${name} is not the distribution of a time. ${EXAMPLE}`);
  const values = parts.map((part) => evaluateConstant(part, {}));
  const isTable = law.arguments.length === 0;
  if (!isTable) values[0] = set[parameter] ?? values[0];
  checkLawValues(name, values, option("delay"));
  return { law: name, values, ...(!isTable && { parameter }) };
}

/** The standard deviation of a delay that has a parameter for it. */
export const delaySd = ({ law, values: [mean, second] }: Delay): number =>
  law === "gamma" ? mean / Math.sqrt(second) : second;

/** The delay with a parameter for its standard deviation, to which `sd` gives a value. */
export function withSdParameter(delay: Delay | undefined, sdParameter: string, sd?: number): Delay {
  if (!delay || !SECOND_VALUE[delay.law])
    throw new InputError(
      `${sdParameter} is the standard deviation of a gamma or lognormal delay, and its series has ${delay ? `a ${delay.law} one` : "none"}. Give it one, such as ${option("delay", "gamma(7, 4)")}.`,
    );
  if (sd === undefined) return { ...delay, sdParameter };
  const given = delayAt({ ...delay, sdParameter }, { [sdParameter]: checkNumber(sdParameter, sd, { above: 0 }) });
  checkLawValues(given.law, given.values, option("delay"));
  return given;
}

/** The delay at a fit's current parameters. */
export function delayAt(delay: Delay, parameters: Readonly<Record<string, number>>): Delay {
  const [first, sd] = [delay.parameter, delay.sdParameter].map((name) => (name ? parameters[name] : undefined));
  const values = first === undefined ? delay.values : delay.values.with(0, first);
  const second = sd === undefined ? undefined : SECOND_VALUE[delay.law]?.(values[0], sd);
  return { ...delay, values: second === undefined ? values : values.with(1, second) };
}

/** A function that gives the mean share not yet reported, over a range of times since the event. */
export function waitingShare({ law: name, values }: Delay): (from: number, to: number) => number {
  const law = lawNamed(name);
  if ("distribution" in law) {
    const { survival } = law.distribution(values);
    return (from, to) => (survival(from + NODES[0] * (to - from)) + survival(from + NODES[1] * (to - from))) / 2;
  }
  const points = "points" in law ? law.points(values) : [];
  return (from, to) =>
    points.reduce(
      (share, { duration, probability }) =>
        share + probability * Math.min(1, Math.max(0, (duration - from) / (to - from))),
      0,
    );
}

/** Infinite where the tail is too heavy to have one. */
export function meanDelay({ law: name, values }: Delay): number {
  const law = lawNamed(name);
  if ("distribution" in law) return law.distribution(values).mean;
  const points = "points" in law ? law.points(values) : [];
  return points.reduce((mean, { duration, probability }) => mean + duration * probability, 0);
}

/** How long before the first value the model must start, in whole steps, for the events behind that value to be in it. */
export function leadTime(delay: Delay, step: number, duration: number): number {
  const waiting = waitingShare(delay);
  for (let lead = step; lead <= 3 * duration; lead += step)
    if (waiting(lead, lead + step / 100) < 1 - LEAD_SHARE) return lead;
  throw new InputError(
    `${option("delay")}: the longest delays are over three times as long as the data. Check the delay's unit, or give a law with a shorter tail.`,
  );
}

/**
 * Delays a curve that is known at equal steps, and 0 before the first. The weights share each delay between the two
 * nearest steps, which keeps the mean exact.
 */
export function delayedCurve(delay: Delay, step: number, curve: Float64Array): Float64Array {
  const waiting = waitingShare(delay);
  const delayed = new Float64Array(curve.length);
  for (let lag = 0, left = 1; lag < curve.length && left > NEGLIGIBLE; lag++) {
    const weight = left - (left = waiting(lag * step, (lag + 1) * step));
    if (weight > 0) for (let at = lag; at < curve.length; at++) delayed[at] += weight * curve[at - lag];
  }
  return delayed;
}

/** The events up to the last time that are not yet reported then, from their running total at rising times. */
export function stillAwaited(delay: Delay, times: readonly number[], totals: ArrayLike<number>): number {
  const waiting = waitingShare(delay);
  const now = times[times.length - 1];
  let awaited = 0;
  for (let at = times.length - 1, share = 1; at > 0 && share > NEGLIGIBLE; at--)
    awaited += (totals[at] - totals[at - 1]) * (share = waiting(now - times[at], now - times[at - 1]));
  return awaited;
}
