import type { EventDraws } from "../../numerics/event-draws.ts";
import { Source } from "../program/generate.ts";
import type { Process, Route } from "./process.ts";
import type { Layout } from "./run-layout.ts";

/** With more operations and flows than this, the loop is too long for the engine to optimise. */
const MOST_WRITTEN = 500;

/**
 * Copies a run's row and takes it from one time to another, between which no formula of time switches. Returns the
 * number of events, which is `most` if it was cut short, or −1 if it stopped at a rate that is not allowed.
 */
export type GeneratedRun = (
  source: Float64Array,
  from: number,
  target: Float64Array,
  to: number,
  time: number,
  until: number,
  most: number,
) => number;

/** Whether the counts are all there is to know of a run, and the rates stand still between events and switches. */
function isPlain({ drifts, triggers, state, wards }: Process): boolean {
  return !drifts && triggers.length === 0 && state.length === wards.length && !wards.some(({ stay }) => stay);
}

/** One event of a flow. `mark` is uniform over the flow's part of the total rate, so it can pick the destination too. */
function eventOf({ from, to, rateAt }: Route, route: number, { totalsAt }: Layout): string {
  const shares = to.slice(0, -1).map(({ compartment, shareAt }) => `if ((left -= o${shareAt}) < 0) y${compartment}++;`);
  const last = to.length > 0 ? [`y${to[to.length - 1].compartment}++;`] : [];
  return [
    `y${totalsAt + route}++;`,
    from >= 0 ? `y${from}--;` : "",
    to.length > 1 ? `let left = (mark - s${route}) / o${rateAt};` : "",
    [...shares, ...last].join(" else "),
  ].join(" ");
}

/**
 * The exact run of a plain process, written out as one loop with the counts in local variables. Nothing if the process
 * is not plain, or the host forbids generated code. With `peaks` it follows the peak too, on the same random numbers.
 */
export function generateRun(
  process: Process,
  layout: Layout,
  draws: EventDraws,
  peaks: boolean,
): GeneratedRun | undefined {
  const { open, routes, outputs, prevalenceAt } = process;
  if (!isPlain(process) || open.graph.needed(outputs).length + routes.length > MOST_WRITTEN) return undefined;
  const source = new Source(open.graph);
  const { width, peakAt, readingsAt, readings } = layout;
  const slot = (at: number): string => `y${at}`;
  const slots = Array.from({ length: width }, (_, at) => at);
  const { length } = draws.values;
  const total = `s${routes.length}`;
  const rates = routes.map(({ from, rateAt }, route) =>
    [
      from >= 0 ? `if (y${from} === 0) o${rateAt} = 0;` : "",
      `const s${route + 1} = ${route > 0 ? `s${route} + ` : ""}o${rateAt};`,
    ].join(" "),
  );
  const events = routes.map(
    (flow, route) =>
      `${route < routes.length - 1 ? `if (mark < s${route + 1}) ` : ""}{ ${eventOf(flow, route, layout)} }`,
  );
  const read = readings.map((reading, index) =>
    "level" in reading
      ? source.block([reading.level], slot, () => slot(readingsAt + index))
      : `y${readingsAt + index} = ${reading.routes.map((route) => slot(layout.totalsAt + route)).join(" + ")};`,
  );
  const peak = `if (o${prevalenceAt} > y${peakAt}) { y${peakAt} = o${prevalenceAt}; y${peakAt + 1} = t; }`;
  // The inner loop calls nothing, so that its variables can stay in registers.
  return source.build<GeneratedRun>(
    () => `function run(source, from, target, to, time, end, limit) {
let t = +time;
const until = +end, most = Math.min(limit, 1e9) | 0;
const c = ${source.calling(process.constants)}, draws = ${source.calling(draws)}, values = draws.values, s0 = 0;
let ${slots.map((at) => `y${at} = source[from + ${at}]`).join(", ")};
let used = draws.used | 0, events = 0;
running: while (events < most) {
if (used === ${length}) { draws.refill(); used = 0; }
for (; used < ${length}; events++) {
let ${outputs.map((_, at) => `o${at} = 0`).join(", ")};
${source.block(outputs, slot, (at) => `o${at}`)}
${peaks ? peak : ""}
${rates.join("\n")}
if (!(${routes.map(({ rateAt }) => `o${rateAt} >= 0 && `).join("")}${total} < Infinity)) { events = -1; break running; }
if (${total} === 0) break running;
t += values[used] / ${total};
const mark = values[used + 1] * ${total};
used += 2;
if (t >= until) break running;
${events.join(" else ")}
}
}
draws.used = used;
t = until;
${read.join("\n")}
${slots.map((at) => `target[to + ${at}] = y${at};`).join("\n")}
return events < most ? events : most;
}`,
  );
}
