// The two inner loops of `event-chain.ts` in WebAssembly text. They use the random words in the same order.
import type { EventArrays } from "./event-arrays.ts";
import { CELLS } from "./waiting-time.ts";
import { each, get, set, sum, whole } from "./wasm-text.ts";

/** Beside the chain's own: the graph, the generator, the calendar's next entry, and a table for each kind of wait. */
export type KernelArrays = EventArrays &
  Record<"offsets" | "neighbours" | "generator" | "used" | (typeof WAITS)[number], Int32Array>;

export const WAITS = ["toTransmit", "toRecover", "toWane"] as const;
const GENERATOR = ["a", "b", "c", "counter"];

const address = (index: string): string => `(i32.shl ${index} ${whole(2)})`;
const load = (array: Int32Array, index: string): string => `(i32.load offset=${array.byteOffset} ${address(index)})`;
const store = (array: Int32Array, index: string, value: string): string =>
  `(i32.store offset=${array.byteOffset} ${address(index)} ${value})`;
const less = (a: string, b: string): string => `(i32.lt_s ${a} ${b})`;
const raise = (name: string, by = whole(1)): string => set(name, sum(get(name), by));
const whileHolds = (label: string, condition: string, body: string): string =>
  `(if ${condition} (then (loop $${label} ${body} (br_if $${label} ${condition}))))`;

/** `RandomWords.next`, into a local. */
const nextWord = (name: string): string => `
  ${set(name, sum(sum(get("a"), get("counter")), get("b")))}
  ${raise("counter")}
  ${set("a", `(i32.xor ${get("b")} (i32.shr_u ${get("b")} ${whole(9)}))`)}
  ${set("b", sum(get("c"), `(i32.shl ${get("c")} ${whole(3)})`))}
  ${set("c", sum(`(i32.rotl ${get("c")} ${whole(21)})`, get(name)))}`;

/** `WaitingTime.from`, into $wait. */
function drawWait(arrays: KernelArrays, kind: (typeof WAITS)[number], bits: string): string {
  return `
    ${set("wait", `(i32.load8_u offset=${arrays[kind].byteOffset} (i32.and ${bits} ${whole(CELLS - 1)}))`)}
    (if (i32.eqz ${get("wait")}) (then ${nextWord("high")} ${nextWord("low")}
      ${set("wait", `(call $within ${whole(WAITS.indexOf(kind))} ${bits} ${get("high")} ${get("low")})`)}))`;
}

/** A function of whole numbers, with the generator's state in locals while it runs. */
function drawing({ generator }: KernelArrays, name: string, given: string[], locals: string[], body: string): string {
  return `(func (export "${name}") ${each(given, (part) => `(param $${part} i32)`)} (result i32)
    ${each([...GENERATOR, "bits", "wait", "high", "low", "result", ...locals], (part) => `(local $${part} i32)`)}
    ${each(GENERATOR, (part, index) => set(part, load(generator, whole(4 * index))))}
    ${body}
    ${each(GENERATOR, (part, index) => store(generator, whole(4 * index), get(part)))}
    ${get("result")})`;
}

function infectDue(arrays: KernelArrays, steps: number): string {
  const { dueAt, cases, recoversAt, recoveriesByStep, firstToWane, nextToWane } = arrays;
  const [node, recovery, waning] = ["node", "recovery", "waning"].map(get);
  const infect = `
    ${store(dueAt, node, whole(0))}
    ${store(cases, get("result"), node)}
    ${raise("result")}
    ${nextWord("bits")}
    ${drawWait(arrays, "toRecover", get("bits"))}
    ${set("recovery", sum(get("now"), get("wait")))}
    ${drawWait(arrays, "toWane", `(i32.shr_s ${get("bits")} ${whole(16)})`)}
    ${set("waning", sum(recovery, get("wait")))}
    ${store(recoversAt, node, recovery)}
    ${store(recoveriesByStep, recovery, sum(load(recoveriesByStep, recovery), whole(1)))}
    (if ${less(waning, whole(steps + 1))} (then
      ${store(nextToWane, node, load(firstToWane, waning))}
      ${store(firstToWane, waning, node)}))`;
  const visit = `
    ${set("node", load(arrays.entryNodes, get("entry")))}
    ${set("entry", load(arrays.nextEntry, get("entry")))}
    (if (i32.eq ${load(dueAt, node)} ${get("now")}) (then ${infect}))`;
  const body = `${set("entry", load(arrays.firstEntry, get("now")))} ${whileHolds("entries", get("entry"), visit)}`;
  return drawing(arrays, "infectDue", ["now"], ["entry", "node", "recovery", "waning"], body);
}

function spread(arrays: KernelArrays): string {
  const { dueAt, offsets, firstEntry, nextEntry, used } = arrays;
  const [other, step, entry, index] = ["other", "step", "entry", "result"].map(get);
  const expose = `
    ${set("other", load(arrays.neighbours, get("edge")))}
    ${raise("edge")}
    ${nextWord("bits")}
    ${drawWait(arrays, "toTransmit", get("bits"))}
    ${set("step", sum(get("now"), get("wait")))}
    (if ${less(`(i32.and (i32.sub ${step} ${get("tooLate")}) (i32.sub ${step} ${load(dueAt, other)}))`, whole(0))} (then
      ${store(dueAt, other, step)}
      ${store(arrays.entryNodes, entry, other)}
      ${store(nextEntry, entry, load(firstEntry, step))}
      ${store(firstEntry, step, entry)}
      ${raise("entry")}))`;
  const visit = `
    ${set("other", load(arrays.cases, index))}
    ${set("tooLate", sum(load(arrays.recoversAt, other), whole(1)))}
    ${set("edge", load(offsets, other))}
    ${set("end", load(offsets, sum(other, whole(1))))}
    (br_if $full ${less(`(i32.sub ${whole(nextEntry.length)} ${entry})`, `(i32.sub ${get("end")} ${get("edge")})`)})
    ${whileHolds("edges", less(get("edge"), get("end")), expose)}
    ${raise("result")}`;
  const body = `
    ${set("result", get("from"))}
    ${set("entry", load(used, whole(0)))}
    (block $full ${whileHolds("cases", less(index, get("count")), visit)})
    ${store(used, whole(0), entry)}`;
  const locals = ["other", "step", "entry", "tooLate", "edge", "end"];
  return drawing(arrays, "spread", ["now", "from", "count"], locals, body);
}

export function eventText(arrays: KernelArrays, steps: number): string {
  return `(module
    (import "events" "memory" (memory 1))
    (import "events" "within" (func $within (param i32 i32 i32 i32) (result i32)))
    ${infectDue(arrays, steps)}
    ${spread(arrays)})`;
}
