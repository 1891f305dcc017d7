// When a measure acts and how much, as formulas of time. The solver finds their switches and lands on each.
import { InputError } from "../../errors/input-error.ts";
import { productOf } from "../editing.ts";
import { call, constant, type Expression } from "../expression.ts";
import { type Clock, modelTime } from "./clock.ts";
import { amountOf, type Measure } from "./measure.ts";

/** When a measure starts, on the model's clock. A table is off before its first row. */
export function startOf(measure: Measure, modelStart: number, clock: Clock): number {
  const amount = amountOf(measure);
  const stated = [measure.from, typeof amount === "number" ? undefined : amount.times[0]].filter(
    (moment) => moment !== undefined,
  );
  return stated.length > 0
    ? Math.max(...stated.map((moment) => modelTime(moment, clock)))
    : (clock.present ?? modelStart);
}

/** When a measure's last change by the calendar is over, and most of a vaccine's protection against infection has waned. */
export function lastMoment(measure: Measure, modelStart: number, clock: Clock): number {
  const { until, duration = 0, rampUp = 0, rampDown = 0, delay = 0, waning = 0 } = measure;
  const [from, amount] = [startOf(measure, modelStart, clock), amountOf(measure)];
  const stated = [until, typeof amount === "number" ? undefined : amount.times.at(-1)].filter(
    (moment) => moment !== undefined,
  );
  const end = Math.max(from + Math.max(duration, rampUp), ...stated.map((moment) => modelTime(moment, clock)));
  return end + rampDown + delay + 2 * waning;
}

/** 0 before `from`, and 1 from `length` after it. */
function rise(time: Expression, from: number, length = 0): Expression {
  if (from + length === from) return call(">=", time, constant(from));
  return call("interpolate", time, ...[from, from + length, 0, 1].map(constant));
}

/** How far a measure is in force by the calendar, from 0 to 1. */
export function levelOf(measure: Measure, time: Expression, from: number, clock: Clock): Expression {
  const { until, duration, rampUp, rampDown, repeat } = measure;
  const end = until === undefined ? from + (duration ?? Infinity) : modelTime(until, clock);
  if (end < from) throw new InputError(`It ends at ${until}, before it starts. For a length of time, use "duration".`);
  // A measure that ends on its way up fades from the level that it has reached.
  const cutShort = end < from + (rampUp ?? 0);
  const factors = [rise(cutShort ? call("min", time, constant(end)) : time, from, rampUp)];
  if (end < Infinity) factors.push(call("-", constant(1), rise(time, end, rampDown)));
  if (repeat?.off) {
    const phase = call("mod", call("-", time, constant(from)), constant(repeat.on + repeat.off));
    factors.push(call("<", phase, constant(repeat.on)));
  }
  return productOf(factors);
}

/** A measure's amount at each time. */
export function amountAt(measure: Measure, time: Expression, clock: Clock): Expression {
  const amount = amountOf(measure);
  if (typeof amount === "number") return constant(amount);
  const entries = [...amount.times.map((moment) => modelTime(moment, clock)), ...amount.values];
  return call(amount.between === "linear" ? "interpolate" : "steps", time, ...entries.map(constant));
}
