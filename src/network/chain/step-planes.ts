import { MOVES_AT, SURE_TOSSES, TILE_ROWS, type BitPlanes, type StepPlanes } from "./bit-planes.ts";
import { RandomWords } from "./random-words.ts";

/** A tile is four 32-bit lanes, each of two rows. */
const LANES = 4;

function countBits(word: number): number {
  word -= (word >>> 1) & 0x55555555;
  word = (word & 0x33333333) + ((word >>> 2) & 0x33333333);
  return Math.imul((word + (word >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/**
 * The grid's step in JavaScript. `step-planes-simd.ts` makes the same draws in the same order.
 *
 * Each node tosses a fair coin until it shows heads; if that is toss j, the node moves when binary digit j of its
 * chance is 1. That has probability Σ digit_j / 2^j, the chance itself, and one random word is a toss for 32 nodes.
 */
export function stepPlanesInScript(planes: BitPlanes, memory: ArrayBuffer): StepPlanes {
  const { offsets, digits, stripSize, present, recovered } = planes;
  const rows = new Uint16Array(memory);
  const words = new Int32Array(memory);
  const classCount = offsets.length + 2;
  const classes = new Int32Array(LANES * classCount);
  const generators = Array.from({ length: LANES }, () => new RandomWords());
  const tossing = new Int32Array(LANES);
  const moving = new Int32Array(LANES);
  const shifts = Int32Array.from(offsets, ([columns]) => columns & 15);
  const strides = Int32Array.from(offsets, ([columns, down]) => (columns >> 4) * stripSize + down);

  const rowAt = (row: number, shift: number): number =>
    ((rows[row] | (rows[row + stripSize] << 16)) >>> shift) & 0xffff;

  /** Sorts one lane's nodes into classes, and returns those that could move. */
  function classify(from: number, place: number, lane: number): number {
    const at = lane * classCount;
    const real = words[(present + place) >> 1];
    const immune = (classes[at] = words[(recovered + place) >> 1]);
    const infected = (classes[at + 1] = words[(from + place) >> 1] & real);
    const susceptible = real & ~(immune | infected);
    for (let kind = 2; kind < classCount; kind++) classes[at + kind] = 0;
    let exposed = 0;
    for (let index = 0; susceptible !== 0 && index < shifts.length; index++) {
      const row = from + place + strides[index];
      const reached = susceptible & (rowAt(row, shifts[index]) | (rowAt(row + 1, shifts[index]) << 16));
      if (reached === 0) continue;
      for (let kind = at + 2 + index; kind > at + 2; kind--) {
        classes[kind] = (classes[kind] & ~reached) | (classes[kind - 1] & reached);
      }
      classes[at + 2] = (classes[at + 2] & ~reached) | (reached & ~exposed);
      exposed |= reached;
    }
    return immune | infected | exposed;
  }

  function tossCoins(): void {
    for (let toss = 0, left = 1; toss < SURE_TOSSES || left !== 0; toss++) {
      const digit = digits[Math.min(toss, digits.length - 1)];
      left = 0;
      for (let lane = 0; lane < LANES; lane++) {
        const heads = tossing[lane] & generators[lane].next();
        left |= tossing[lane] ^= heads;
        for (let kinds = heads && digit; kinds !== 0; kinds &= kinds - 1) {
          moving[lane] |= heads & classes[lane * classCount + 31 - Math.clz32(kinds & -kinds)];
        }
      }
    }
  }

  function move(to: number, place: number, lane: number): void {
    const immune = classes[lane * classCount];
    const infected = classes[lane * classCount + 1];
    const wanings = moving[lane] & immune;
    const recoveries = moving[lane] & infected;
    const infections = moving[lane] ^ wanings ^ recoveries;
    words[(to + place) >> 1] = infected ^ infections ^ recoveries;
    words[(recovered + place) >> 1] = immune ^ recoveries ^ wanings;
    if (moving[lane] === 0) return;
    words[MOVES_AT] += countBits(infections);
    words[MOVES_AT + 1] += countBits(recoveries);
    words[MOVES_AT + 2] += countBits(wanings);
    moving[lane] = 0;
  }

  return (from, to) => {
    words.fill(0, MOVES_AT, MOVES_AT + 3);
    generators.forEach((generator, lane) => generator.load(words, lane));
    for (let strip = 1; strip <= planes.strips; strip++) {
      for (let tile = 1; tile <= planes.tilesInStrip; tile++) {
        const place = strip * stripSize + tile * TILE_ROWS;
        let live = 0;
        for (let lane = 0; lane < LANES; lane++) live |= tossing[lane] = classify(from, place + 2 * lane, lane);
        if (live !== 0) tossCoins();
        for (let lane = 0; lane < LANES; lane++) move(to, place + 2 * lane, lane);
      }
    }
    generators.forEach((generator, lane) => generator.save(words, lane));
  };
}
