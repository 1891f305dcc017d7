import type { EventDraws } from "../../numerics/event-draws.ts";
import { Source } from "../program/generate.ts";
import type { Guide } from "./guide.ts";
import type { Process, Route } from "./process.ts";
import type { Layout } from "./run-layout.ts";

/** With more operations and flows than this, the loop is too long for the engine to optimise. */
const MOST_WRITTEN = 1000;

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

/** One event of a flow. `left` is uniform on [0, 1), and picks where it leads. */
function eventOf({ from, to }: Route, route: number, left: string, { totalsAt }: Layout): string {
  const shares = to.slice(0, -1).map(({ compartment, shareAt }) => `if ((left -= o${shareAt}) < 0) y${compartment}++;`);
  const last = to.length > 0 ? [`y${to[to.length - 1].compartment}++;`] : [];
  return [
    `y${totalsAt + route}++;`,
    from >= 0 ? `y${from}--;` : "",
    to.length > 1 ? `let left = ${left};` : "",
    [...shares, ...last].join(" else "),
  ].join(" ");
}

/** Code for a choice among flows: the running sums of their rates, named by `prefix`, and the event that `u` picks. */
function choiceOf(
  { routes }: Process,
  layout: Layout,
  among: readonly number[],
  prefix: string,
): { sums: string; total: string; isAllowed: string; event: string } {
  const rates = among.map((route) => `o${routes[route].rateAt}`);
  const sum = (count: number): string => (count > 0 ? `${prefix}${count}` : "0");
  const total = sum(among.length);
  const events = among.map((route, at) => {
    const event = eventOf(routes[route], route, `(mark - ${sum(at)}) / (${sum(at + 1)} - ${sum(at)})`, layout);
    return `${at < among.length - 1 ? `if (mark < ${sum(at + 1)}) ` : ""}{ ${event} }`;
  });
  const sums = rates.map((rate, at) => `const ${sum(at + 1)} = ${at > 0 ? `${sum(at)} + ` : ""}${rate};`);
  const isAllowed = [...rates.map((rate) => `${rate} >= 0`), `${total} < Infinity`].join(" && ");
  return { sums: sums.join("\n"), total, isAllowed, event: `const mark = u * ${total};\n${events.join(" else ")}` };
}

/** The rest of the loop, once the rates are known: the wait, and the event. */
function stepOf(process: Process, layout: Layout, guide?: Guide): string {
  const { routes } = process;
  const free = choiceOf(process, layout, [...routes.keys()], "s");
  const checked = ({ sums, isAllowed }: typeof free): string =>
    `${sums}\nif (!(${isAllowed})) { events = -1; break running; }`;
  const draw = "const wait = values[used], u = values[used + 1];\nused += 2;";
  if (!guide)
    return `${checked(free)}
if (${free.total} === 0) break running;
${draw}
t += wait / ${free.total};
if (t >= until) break running;
${free.event}`;
  const forced = choiceOf(process, layout, guide.routes, "h");
  return `${checked(forced)}
${guide.routes.map((route) => `o${routes[route].rateAt} *= 1 - guide.share;`).join("\n")}
${checked(free)}
${draw}
if (due !== due) { due = guide.nextDue(t, wait); events--; continue; }
const drawn = t + wait / ${free.total}, next = Math.min(drawn, due, until);
guide.logWeight -= guide.share * ${forced.total} * (next - t);
t = next;
if (t === due) {
guide.force(${forced.total});
if (${forced.total} === 0) break running;
due = NaN;
${forced.event}
continue;
}
if (t === until) break running;
${free.event}`;
}

/**
 * The exact run of a plain process, written out as one loop with the counts in local variables. Nothing if the process
 * is not plain, or the host forbids generated code. Only a `full` run follows the peak and the totals that are not
 * read. It uses the same random numbers.
 */
export function generateRun(
  process: Process,
  layout: Layout,
  draws: EventDraws,
  { full, guide }: { full: boolean; guide?: Guide },
): GeneratedRun | undefined {
  const { open, routes, outputs, prevalenceAt } = process;
  const size = open.graph.needed(outputs).reduce((count, id) => count + open.graph.nodes[id].parts.length, 0);
  if (!isPlain(process) || size + 2 * routes.length > MOST_WRITTEN) return undefined;
  const source = new Source(open.graph);
  const { width, peakAt, readingsAt, readings } = layout;
  const slot = (at: number): string => `y${at}`;
  const totals = readings.flatMap((reading) => ("routes" in reading ? reading.routes : []));
  const isKept = (at: number): boolean =>
    full || at < layout.totalsAt || at >= readingsAt || totals.includes(at - layout.totalsAt);
  const slots = Array.from({ length: width }, (_, at) => at);
  const isRead = (at: number): boolean => isKept(at) && (at < readingsAt || at >= layout.notesAt);
  const { length } = draws.values;
  const emptied = routes.flatMap(({ from, rateAt }) => (from >= 0 ? `if (y${from} === 0) o${rateAt} = 0;` : []));
  const read = readings.map((reading, index) =>
    "level" in reading
      ? source.block([reading.level], slot, () => slot(readingsAt + index))
      : `y${readingsAt + index} = ${reading.routes.map((route) => slot(layout.totalsAt + route)).join(" + ")};`,
  );
  const peak = `if (o${prevalenceAt} > y${peakAt}) { y${peakAt} = o${prevalenceAt}; y${peakAt + 1} = t; }`;
  // The refill is outside the inner loop, so that the counts can stay in registers.
  return source.build<GeneratedRun>(
    () => `function run(source, from, target, to, time, end, limit) {
const c = ${source.calling(process.constants)}, draws = ${source.calling(draws)}, values = draws.values;
const until = +end, most = Math.min(limit, 1e9) | 0, guide = ${source.calling(guide)};
let ${slots.map((at) => `y${at} = ${isRead(at) ? `source[from + ${at}]` : 0}`).join(", ")};
let t = +time, due = NaN, used = draws.used | 0, events = 0;
running: while (events < most) {
if (used === ${length}) { draws.refill(); used = 0; }
for (; used < ${length}; events++) {
let ${outputs.map((_, at) => `o${at} = 0`).join(", ")};
${source.block(outputs, slot, (at) => `o${at}`)}
${full ? peak : ""}
${emptied.join("\n")}
${stepOf(process, layout, guide)}
}
}
draws.used = used;
t = until;
${read.join("\n")}
${slots
  .filter(isKept)
  .map((at) => `target[to + ${at}] = y${at};`)
  .join("\n")}
return events < most ? events : most;
}`,
  );
}
