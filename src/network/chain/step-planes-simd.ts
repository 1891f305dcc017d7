import compile from "watr/compile";
import type { Offset } from "../graphs/grid.ts";
import { DIGITS_AT, MOVES_AT, SURE_TOSSES, TILE_ROWS, type BitPlanes } from "./bit-planes.ts";
import { NEXT_WORDS_TEXT } from "./random-words.ts";
import { each, get, set, sum, whole } from "./wasm-text.ts";

const GENERATOR = ["a", "b", "c", "counter"];
const MOVES = ["infections", "recoveries", "wanings"];

const and = (a: string, b: string): string => `(v128.and ${a} ${b})`;
const without = (a: string, b: string): string => `(v128.andnot ${a} ${b})`;
const or = (...parts: string[]): string => parts.reduce((all, part) => `(v128.or ${all} ${part})`);
const xor = (...parts: string[]): string => parts.reduce((all, part) => `(v128.xor ${all} ${part})`);
const NONE = "(v128.const i32x4 0 0 0 0)";

/** The infections at an offset from this tile. $source points one strip and one tile back, as offsets cannot be negative. */
function infectedAt({ stripSize }: BitPlanes, [columns, down]: Offset): string {
  const load = (strip: number): string =>
    `(v128.load offset=${2 * ((strip + 1) * stripSize + TILE_ROWS + down)} ${get("source")})`;
  const [strip, shift] = [columns >> 4, columns & 15];
  if (shift === 0) return load(strip);
  return or(`(i16x8.shr_u ${load(strip)} ${whole(shift)})`, `(i16x8.shl ${load(strip + 1)} ${whole(16 - shift)})`);
}

/** Finds the nodes that could move, and leaves the tile if there are none. */
function findLive(planes: BitPlanes): string {
  const near = planes.offsets.map((_, index) => get(`near${index}`));
  return `
    ${each(planes.offsets, (offset, index) => set(`near${index}`, infectedAt(planes, offset)))}
    ${set("real", `(v128.load offset=${2 * planes.present} ${get("place")})`)}
    ${set("class0", `(v128.load offset=${2 * planes.recovered} ${get("place")})`)}
    ${set("class1", and(infectedAt(planes, [0, 0]), get("real")))}
    ${set("tossing", and(or(...near, get("class0"), get("class1")), get("real")))}
    (if (i32.eqz (v128.any_true ${get("tossing")}))
      (then (v128.store ${sum(get("to"), get("place"))} ${get("tossing")}) (br $tileDone)))`;
}

/** Class 1 + k first collects the nodes with at least k infected neighbours, and is then cut to those with exactly k. */
function classify({ offsets }: BitPlanes): string {
  const atLeast = (count: number): string => `class${count + 1}`;
  const lines = [set("exposed", xor(get("tossing"), get("class0"), get("class1")))];
  for (let seen = 0; seen < offsets.length; seen++) {
    lines.push(set("word", and(get(`near${seen}`), get("exposed"))));
    for (let count = seen + 1; count >= 1; count--) {
      const raised = count === 1 ? get("word") : and(get(atLeast(count - 1)), get("word"));
      lines.push(set(atLeast(count), count > seen ? raised : or(get(atLeast(count)), raised)));
    }
  }
  for (let count = 1; count < offsets.length; count++) {
    lines.push(set(atLeast(count), without(get(atLeast(count)), get(atLeast(count + 1)))));
  }
  return lines.join("\n");
}

function toss(movers: string[]): string {
  return `${NEXT_WORDS_TEXT}
    ${set("word", and(get("word"), get("tossing")))}
    ${set("tossing", xor(get("tossing"), get("word")))}
    ${movers.length > 0 ? set("moving", or(get("moving"), and(get("word"), or(...movers)))) : ""}`;
}

/** The sure tosses have their digits written into the code. Any more read theirs from memory. */
function tossCoins({ digits }: BitPlanes, classes: string[]): string {
  const ifDigitSet = (name: string, kind: number): string =>
    and(get(name), `(i32x4.shr_s (i32x4.shl ${get("digit")} ${whole(31 - kind)}) ${whole(31)})`);
  return `
    ${set("moving", NONE)}
    ${each(digits.slice(0, SURE_TOSSES), (digit) => toss(classes.filter((_, kind) => (digit >> kind) & 1).map(get)))}
    (if (v128.any_true ${get("tossing")}) (then
      ${set("digitAt", whole(4 * (DIGITS_AT + SURE_TOSSES)))}
      (loop $toss
        ${set("digit", `(v128.load32_splat ${get("digitAt")})`)}
        ${toss(classes.map(ifDigitSet))}
        (if (i32.lt_u ${get("digitAt")} ${whole(4 * (DIGITS_AT + digits.length - 1))})
          (then ${set("digitAt", sum(get("digitAt"), whole(4)))}))
        (br_if $toss (v128.any_true ${get("tossing")})))))`;
}

function move({ recovered }: BitPlanes): string {
  const count = (name: string, half: number): string => `(i64.popcnt (i64x2.extract_lane ${half} ${get(name)}))`;
  return `
    ${set("wanings", and(get("moving"), get("class0")))}
    ${set("recoveries", and(get("moving"), get("class1")))}
    ${set("infections", xor(get("moving"), get("wanings"), get("recoveries")))}
    (v128.store ${sum(get("to"), get("place"))} ${xor(get("class1"), get("moving"), get("wanings"))})
    (v128.store offset=${2 * recovered} ${get("place")} ${xor(get("class0"), get("recoveries"), get("wanings"))})
    ${each(MOVES, (name) => set(`${name}Count`, `(i64.add ${get(`${name}Count`)} (i64.add ${count(name, 0)} ${count(name, 1)}))`))}`;
}

/** Addresses are in bytes, two to a row. */
function moduleText(planes: BitPlanes): string {
  const { offsets, strips, stripSize, tilesInStrip } = planes;
  const classes = Array.from({ length: offsets.length + 2 }, (_, kind) => `class${kind}`);
  const near = offsets.map((_, index) => `near${index}`);
  const vectors = [
    ...GENERATOR,
    ...MOVES,
    ...classes,
    ...near,
    "word",
    "real",
    "exposed",
    "tossing",
    "moving",
    "digit",
  ];
  const firstTile = 2 * (stripSize + TILE_ROWS);
  return `(module (import "planes" "memory" (memory 1))
    (func (export "step") (param $from i32) (param $to i32)
      ${each(vectors, (name) => `(local $${name} v128)`)}
      ${each(MOVES, (name) => `(local $${name}Count i64)`)}
      ${each(["place", "source", "stripEnd", "digitAt"], (name) => `(local $${name} i32)`)}
      ${each(GENERATOR, (name, index) => set(name, `(v128.load ${whole(16 * index)})`))}
      ${set("from", sum(sum(get("from"), get("from")), whole(-firstTile)))}
      ${set("to", sum(get("to"), get("to")))}
      ${set("place", whole(firstTile))}
      (loop $strip
        ${set("stripEnd", sum(get("place"), whole(2 * TILE_ROWS * tilesInStrip)))}
        (loop $tile
          ${set("source", sum(get("from"), get("place")))}
          (block $tileDone ${findLive(planes)} ${classify(planes)} ${tossCoins(planes, classes)} ${move(planes)})
          ${set("place", sum(get("place"), whole(2 * TILE_ROWS)))}
          (br_if $tile (i32.lt_u ${get("place")} ${get("stripEnd")})))
        ${set("place", sum(get("place"), whole(2 * (stripSize - TILE_ROWS * tilesInStrip))))}
        (br_if $strip (i32.lt_u ${get("place")} ${whole(2 * (strips + 1) * stripSize)})))
      ${each(GENERATOR, (name, index) => `(v128.store ${whole(16 * index)} ${get(name)})`)}
      ${each(MOVES, (name, index) => `(i64.store32 ${whole(4 * (MOVES_AT + index))} ${get(`${name}Count`)})`)}))`;
}

/** The step of `step-planes.ts` as a WebAssembly module for one grid and one set of chances, 128 nodes at a time. */
export function assembleStep(planes: BitPlanes): Uint8Array<ArrayBuffer> {
  return new Uint8Array(compile(moduleText(planes)));
}
