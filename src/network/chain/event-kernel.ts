import compile from "watr/compile";
import type { Graph } from "../graph.ts";
import type { Calendar } from "./calendar.ts";
import { allocate, eventLengths, type EventArrays } from "./event-arrays.ts";
import { eventText, WAITS, type KernelArrays } from "./event-text.ts";
import { GENERATOR_WORDS, type RandomWords } from "./random-words.ts";
import { CELLS, type WaitingTime } from "./waiting-time.ts";
import { PAGE_BYTES } from "./wasm-text.ts";

/** Addresses are whole numbers with a sign. */
const MOST_BYTES = 2 ** 31 - PAGE_BYTES;

/** A chain's source of chance. */
export type Draws = Record<(typeof WAITS)[number], WaitingTime> & { words: RandomWords };

/** An `EventChain`'s inner loops in WebAssembly, on arrays in its own memory. They change no result. */
export interface EventKernel {
  arrays: EventArrays;
  infectDue(now: number): number;
  /** Exposes the neighbours of the cases from `from` on, while the calendar has room. Returns the first case left. */
  spread(graph: Graph, calendar: Calendar, now: number, from: number, count: number): number;
}

type Exports = Record<"infectDue" | "spread", (...given: number[]) => number>;

function kernelOf(exports: Exports, arrays: KernelArrays, words: RandomWords): EventKernel {
  let held: Graph | undefined;
  return {
    arrays,
    infectDue(now) {
      words.save(arrays.generator, 0);
      const count = exports.infectDue(now);
      words.load(arrays.generator, 0);
      return count;
    },
    spread(graph, calendar, now, from, count) {
      if (held !== graph) {
        arrays.offsets.set((held = graph).offsets);
        arrays.neighbours.set(graph.neighbours.subarray(0, graph.offsets[graph.nodes]));
      }
      words.save(arrays.generator, 0);
      arrays.used[0] = calendar.used;
      const left = exports.spread(now, from, count);
      calendar.used = arrays.used[0];
      words.load(arrays.generator, 0);
      return left;
    },
  };
}

/** For this graph, and any made by removing edges from it. Nothing where WebAssembly is forbidden or short of room. */
export async function assembleKernel(graph: Graph, steps: number, draws: Draws): Promise<EventKernel | undefined> {
  const table = CELLS / Int32Array.BYTES_PER_ELEMENT;
  const lengths = {
    ...{ generator: GENERATOR_WORDS, used: 1, toTransmit: table, toRecover: table, toWane: table },
    ...eventLengths(graph.nodes, steps),
    ...{ offsets: graph.nodes + 1, neighbours: graph.offsets[graph.nodes] },
  };
  const bytes = Int32Array.BYTES_PER_ELEMENT * Object.values(lengths).reduce((total, length) => total + length);
  if (bytes > MOST_BYTES) return undefined;
  try {
    const memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES) });
    let last = new Int32Array(memory.buffer, 0, 0);
    const arrays = allocate(
      lengths,
      (length) => (last = new Int32Array(memory.buffer, last.byteOffset + last.byteLength, length)),
    );
    for (const kind of WAITS) new Uint8Array(memory.buffer).set(draws[kind].table, arrays[kind].byteOffset);
    const within = (kind: number, bits: number, high: number, low: number): number =>
      draws[WAITS[kind]].within(bits, high, low);
    const code = new Uint8Array(compile(eventText(arrays, steps)));
    const instance = await WebAssembly.instantiate(await WebAssembly.compile(code), { events: { memory, within } });
    return kernelOf(instance.exports as Exports, arrays, draws.words);
  } catch {
    // A page's security policy, or a cap on address space: JavaScript carries on.
    return undefined;
  }
}
